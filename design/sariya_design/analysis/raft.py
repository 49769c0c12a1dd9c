"""A footing as a plate on soil springs or piles, under the reactions of a frame whose feet were held still."""

from dataclasses import dataclass, replace

import numpy as np

from sariya_design import plan
from sariya_design.analysis import recovery
from sariya_design.analysis.forces import PanelForces
from sariya_design.analysis.mesh import Mesh, outline_points, triangulate
from sariya_design.codes.is456.materials import POISSON, elastic_modulus
from sariya_design.fe.bed import settle
from sariya_design.fe.plates import Plates, plate_rigidity
from sariya_design.structure.columns import Lift
from sariya_design.structure.floors import Deck, Floor, Panel, SlabPart
from sariya_design.structure.footings import Pad
from sariya_design.units import Array

MOST_NODES = 1500


@dataclass(frozen=True, eq=False)
class Settled:
    """Each array starts with the combination."""

    forces: PanelForces
    peak: Array  # of the soil's pressure
    contact: Array  # the share of the base that bears
    piles: Array


def as_floor(pad: Pad, columns: tuple[Lift, ...]) -> Floor:
    """The footing's lowest step, as one panel that its columns and piles hold."""
    top, outline = pad.steps[0].top, pad.footprint
    part = SlabPart(pad.guids[0], pad.storey, outline, top, top - pad.seat, pad.fck)
    held = plan.grow(plan.union(lift.footprint for lift in columns), 2.0) & outline
    posts = tuple(lift for lift in (*columns, *pad.piles) if not lift.wall)
    panel = Panel(pad.name, pad.guids, outline, held, part.thickness, posts=posts)
    return Floor(pad.name, (part,), False, outline, pad.angle, (panel,), footing=True)


def analyse_raft(
    pad: Pad, floor: Floor, columns: tuple[Lift, ...], places: Array, actions: Array, weights: Array, subgrade: float
) -> Settled:
    """`actions` are (combination, place, 6), on the footing at `places` in space. `weights` are its own, factored."""
    panel, area = floor.panels[0], pad.footprint.area
    size = float(np.round(max(np.sqrt(area / MOST_NODES), np.clip(area / pad.footprint.length / 3, 120, 300)), -1))
    edges = [np.r_[lift.centre[None], outline_points(lift, size)] for lift in columns]
    anchors = np.concatenate([np.zeros((0, 2)), *edges, *(pile.centre[None] for pile in pad.piles)])
    points, _, triangles, owners = triangulate(Deck(0.0, (), (floor,)), anchors, panel.held, size)
    mesh = Mesh(points, np.arange(len(points)), np.zeros(len(points), bool), triangles, owners)
    rigidity = plate_rigidity(elastic_modulus(pad.fck), np.full(len(triangles), panel.thickness), POISSON)
    plates = Plates(triangles, points[triangles], rigidity, POISSON)
    areas = np.bincount(triangles.ravel(), np.repeat(plates.area, 3), len(points))
    areas *= area / areas.sum()
    within = [np.flatnonzero(plan.holds(plan.grow(lift.footprint, 5.0), points)) for lift in columns]
    links = np.array([(own[0], node) for own in within for node in own[1:]], int).reshape(-1, 2)
    heads = [int(np.linalg.norm(points - pile.centre, axis=1).argmin()) for pile in pad.piles]
    springs = subgrade * areas * (not heads)
    # A pile shortens as a column of its own length would, and its toe settles as much again.
    np.add.at(
        springs, heads, [elastic_modulus(pad.fck) * p.area / (2 * max(p.top - p.bottom, 8000)) for p in pad.piles]
    )
    loads = np.zeros((len(actions), len(points), 6))
    loads[..., 2] = -np.outer(weights, areas / area)
    moments = actions[..., 3:] + np.cross(np.outer(places[:, 2] - pad.bottom, [0, 0, 1]), actions[..., :3])
    if len(places):
        found, shares = mesh.locate(places[:, :2])
        applied = np.concatenate([actions[..., 2:3], moments[..., :2]], -1).transpose(1, 0, 2)
        np.add.at(loads.transpose(1, 0, 2)[..., 2:5], triangles[found], shares[..., None, None] * applied[:, None])
    moved, pushes = settle(plates, points, links, springs, loads, not heads)
    pressure = pushes / areas * (not heads)
    punching = []
    for lift in (lift for lift in columns if lift.punching_parts() == [lift]):
        own, near = (
            plan.holds(plan.grow(lift.footprint, 5.0), places),
            plan.grow(lift.footprint, panel.thickness / 2 - 50),
        )
        relief = (pressure[:, plan.holds(near, points)].min(1, initial=1e9) - weights / area) * (
            near & panel.outline
        ).area
        relief += pushes[:, heads] @ [(near & pile.footprint).area / pile.area for pile in pad.piles]
        about = moments[:, own].sum(1)
        force = np.minimum(actions[:, own, 2].sum(1) + relief, 0.0)
        punching.append((lift, np.c_[force, np.c_[-about[:, 1], about[:, 0]] @ lift.axes.T]))
    punching += [(pile, np.c_[pushes[:, head], np.zeros((len(pushes), 2))]) for pile, head in zip(pad.piles, heads)]
    forces = recovery.panel_forces(floor, panel, mesh, np.arange(len(triangles)), plates, moved)
    contact = (pressure > 1e-3 * pressure.max(1, keepdims=True)) @ areas / area
    return Settled(replace(forces, columns=tuple(punching)), pressure.max(1), contact, pushes[:, heads])
