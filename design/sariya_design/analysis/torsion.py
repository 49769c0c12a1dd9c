"""Tells the beams that equilibrium twists from those that only compatibility would. IS 456 cl 41.1."""

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.analysis.model import BuildingModel, bays
from sariya_design.structure.beams import BeamLine, Joint
from sariya_design.structure.building import Structure
from sariya_design.structure.floors import Deck, Panel
from sariya_design.units import Array

# A released beam that twists this much has nothing else to hold it: floors and beams in bending turn far less.
RUNAWAY = 0.05
LEAST_PROJECTION = 300.0


def twisted_by_layout(structure: Structure, built: BuildingModel) -> Array:
    """Bays that curve; or carry a cantilever with no span behind it, or a column with no beam across."""
    twisted = np.zeros(len(built.twisted), bool)
    for index, deck in enumerate(structure.decks):
        columns = plan.union(lift.footprint for lift in structure.under(index).values())
        roots = {(line.name, root.other) for line in deck.lines if (root := _root(line, columns.convex_hull))}
        posts = [joint.other for line in deck.lines for joint in line.joints if joint.kind == "post" and not joint.wall]
        lone = {name for name in posts if posts.count(name) == 1}
        for line in deck.lines:
            for start, end in bays(line):
                bracket = any((joint.other, line.name) in roots and start <= joint.at <= end for joint in line.joints)
                bracket |= any(j.other in lone and start <= j.at <= end for j in line.joints)
                if bracket or line.curvature or _one_sided_cantilever(line, start, end, deck):
                    twisted[_elements(built, line, start, end)] = True
    return twisted


def _root(line: BeamLine, within_columns: plan.Region) -> Joint | None:
    """For a bracket, a beam that juts out from another with no span behind it: its joint with that other."""
    if any(joint.firm for joint in line.joints):
        return None
    held = [
        j
        for j in line.joints
        if j.kind == "beam" and within_columns.distance(shapely.Point(line.point(j.at))) < LEAST_PROJECTION
    ]
    return held[0] if len(held) == 1 else None


def twisted_by_load(structure: Structure, built: BuildingModel, displacements: Array) -> Array:
    """Bays that run away in twist when released. `displacements` are (case, node, 6)."""
    twisted = np.zeros(len(built.twisted), bool)
    for line in structure.lines:
        for start, end in bays(line):
            elements = _elements(built, line, start, end)
            twist = displacements[:, built.model.frames.nodes[elements].ravel(), 3:5] @ line.direction_at(start)
            if twist.size and np.ptp(twist, axis=1).max() > RUNAWAY:
                twisted[elements] = True
    return twisted


def _elements(built: BuildingModel, line: BeamLine, start: float, end: float) -> Array:
    beam = built.beams[line.name]
    middles = (beam.stations[1:] + beam.stations[:-1]) / 2
    return np.asarray(beam.elements[(middles > start) & (middles < end)])


def _one_sided_cantilever(line: BeamLine, start: float, end: float, deck: Deck) -> bool:
    """The slab behind a cantilever balances it only if it reaches another support, or is twice as long."""
    panels = [panel for floor in deck.floors for panel in floor.panels if panel.outline.distance(line.footprint) < 5]
    if all(panel.overhang.is_empty for panel in panels):
        return False
    unbalanced = 0
    for at in np.arange(start + 250, end - 249, 250.0):
        sides = [_slab_beside(line, float(at), sign, panels) for sign in (1, -1)]
        for (length, hangs, _), (behind, _, held) in (sides, sides[::-1]):
            unbalanced += hangs and length > LEAST_PROJECTION and behind < (0.5 if held else 2) * length
    return unbalanced > 1


def _slab_beside(line: BeamLine, at: float, sign: int, panels: list[Panel]) -> tuple[float, bool, bool]:
    """How far the slab runs from one side of a line, and whether it ends as an overhang or on a support."""
    face, away = line.point(at, sign * line.width / 2), sign * plan.left_of(line.direction)
    for panel in panels:
        for near, far in plan.chords(plan.edges(panel.outline), face, away):
            if abs(near) < 5:
                tip = shapely.Point(face + far * away)
                return (
                    far,
                    bool(panel.overhang.distance(tip) < 20 and panel.held.distance(tip) > 0.7 * far),
                    bool(panel.held.distance(tip) < 5),
                )
    return 0.0, False, False
