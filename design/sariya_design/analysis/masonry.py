"""Bearing masonry in the model: a row of props under each wall's load, which hold it up but do not clamp it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sariya_design import plan
from sariya_design.analysis.cases import SERVICE
from sariya_design.recognise.columns import NEAR_GROUND
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.building import Account, Structure
from sariya_design.units import Array

MODULUS = 2200.0  # 550 times a prism strength of 4 MPa. IS 1893 cl 7.9.2.1.
REACH = 500.0  # from a wall's foot to the node of the deck that it stands on
SLIGHT_PULL = 1.0  # N/mm
CLAMPING = 0.005  # of the wall's bending stiffness: enough to keep a beam from rolling


class Prop(NamedTuple):
    head: int
    foot: int | None  # None: on the ground, or on `pad`
    level: float  # of its foot
    pad: str
    axes: Array
    rigidity: tuple[float, ...]


def props(structure: Structure, wall: BeamLine, points: Array, by_deck: dict[int, Array]) -> Iterator[Prop]:
    """`by_deck` are the nodes of each deck's beams and plates. Columns, where there are any, take all the sway."""
    for index, nodes in by_deck.items():
        deck = structure.decks[index]
        lines = [line for line in deck.lines if any(joint.other == wall.name for joint in line.joints)]
        if not (lines or any(abs(floor.bottom - wall.top) < plan.GAP for floor in deck.floors)):
            continue
        heads = nodes[plan.holds(plan.grow(wall.footprint, 20.0), points[nodes])]
        others = np.concatenate([np.zeros(0, int), *(own for k, own in by_deck.items() if k != index)])
        others = others[np.abs(points[others, 2] - wall.bottom + 100) < REACH]
        along = wall.position(points[heads, :2])
        order = np.argsort(along, kind="stable")
        stops = np.r_[
            along.min(initial=0) - 100, (along[order][1:] + along[order][:-1]) / 2, along.max(initial=0) + 100
        ]
        axes = np.array([[0, 0, 1], [*wall.direction, 0], [*plan.left_of(wall.direction), 0]])
        for head, length in zip(heads[order].tolist(), np.maximum(np.diff(stops), 10.0).tolist()):
            area, gaps = wall.width * length, np.linalg.norm(points[others, :2] - points[head, :2], axis=1)
            shear = np.inf if structure.under(index) else 0.4 * MODULUS * area
            rigidity = (MODULUS * area, 0.0, 0.0, CLAMPING * MODULUS * area * wall.width**2 / 12, shear, np.inf)
            pads = [p for p in structure.pads if plan.holds(p.footprint, points[head]) and wall.bottom < p.top + 300]
            if gaps.min(initial=np.inf) < REACH:
                yield Prop(head, int(others[gaps.argmin()]), wall.bottom, "", axes, rigidity)
            elif pads or wall.bottom <= structure.founding_level + NEAR_GROUND:
                yield Prop(head, None, wall.bottom, pads[0].name if pads else "", axes, rigidity)


def doubt_lifting(structure: Structure, elements: dict[str, list[int]], thrusts: Array, account: Account) -> None:
    """A prop can pull, but a wall cannot. `thrusts` are (case, element), and the last case tips the building."""
    for wall in (wall for wall in structure.masonry if wall.name in elements):
        own = thrusts[:, elements[wall.name]].sum(1)
        if min(SERVICE.of(own).min(), own[-1]) < -SLIGHT_PULL * max(wall.end - wall.start, 3000.0):
            solid = structure.solids[wall.guids[0]]
            guids = [
                g for line in structure.lines if any(j.other == wall.name for j in line.joints) for g in line.guids
            ]
            on_it = [f for f in structure.floors if abs(f.bottom - wall.top) < plan.GAP]
            guids += [
                g for f in on_it for p in f.panels if p.outline.dwithin(wall.footprint, plan.GAP) for g in p.guids
            ]
            account.doubt(
                f"It would lift off {solid.name} ({solid.guid}), which cannot hold it down. "
                "Shorten the span or overhang beside that wall.",
                *guids,
            )
