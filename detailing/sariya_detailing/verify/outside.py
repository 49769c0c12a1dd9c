"""Finds the bars that leave the concrete. Each member's own checks measure the cover of those within it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.structure.building import Structure
from sariya_design.units import Array
from sariya_detailing.model.bars import ROUND_BARS, BarSet

MARGIN = 10.0  # of concrete above and below a bar's centre
REACH = plan.GAP / 2  # in plan: members that are within a gap of each other meet
SLICE, TALLEST = 4096.0, 2.0**28  # points are sorted by their slice of the plan, and then by level
AT_ONCE = 200_000  # bars, to bound the memory

_Prism = tuple[plan.Region, float, float]


def find_outside(sets: Sequence[BarSet], structure: Structure) -> list[tuple[int, Array]]:
    """For each set that does so, its index and one place. The ends of its straights are tried."""
    prisms, counts = list(_prisms(structure)), np.cumsum([len(one) for one in sets])
    stops = [0, *counts.searchsorted(np.arange(AT_ONCE, counts.max(initial=0), AT_ONCE)).tolist(), len(sets)]
    return [(a + k, at) for a, b in pairwise(stops) for k, at in _outside(sets[a:b], prisms, structure)]


def _outside(sets: Sequence[BarSet], prisms: Sequence[_Prism], structure: Structure) -> list[tuple[int, Array]]:
    rows = [
        (one.origins[:, None] + one.shape.lines.reshape(-1, 3)[:: 3 if one.role in ROUND_BARS else 1] @ one.axes)
        for one in sets
    ]
    owners = np.arange(len(sets)).repeat([row.size // 3 for row in rows])
    table = np.column_stack((np.concatenate([np.zeros((0, 3)), *(row.reshape(-1, 3) for row in rows)]), owners))
    table = np.r_[table + np.array([0, 0, MARGIN, 0]), table - np.array([0, 0, MARGIN, 0])]
    keys = table[:, 0] // SLICE * TALLEST + table[:, 2]
    order = keys.argsort()
    table, keys = table[order], keys[order]
    (x, y), outside = table[:, :2].T.copy(), np.ones(len(table), bool)
    for region, bottom, top in prisms:
        x0, y0, x1, y1 = region.bounds
        for at in range(int(x0 // SLICE), int(x1 // SLICE) + 1) if x0 < x1 else ():
            own = slice(*keys.searchsorted((at * TALLEST + bottom, at * TALLEST + top)))
            near = (
                own.start + (outside[own] & (x[own] > x0) & (x[own] < x1) & (y[own] > y0) & (y[own] < y1)).nonzero()[0]
            )
            outside[near] = ~shapely.contains_xy(region, x[near], y[near])
    table = table[outside]
    table = table[np.lexsort(table[:, :3].T)]
    for solid in (s for s in structure.solids.values() if s.material == "concrete" and len(s.faces) and len(table)):
        near = ((table[:, :3] > solid.vertices.min(0) - REACH) & (table[:, :3] < solid.vertices.max(0) + REACH)).all(1)
        for shift in REACH * np.array([[0, 0, 0], [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0]]):
            if near.any():
                inside = np.flatnonzero(near)[solid.contains(table[near, :3] + shift)]
                table, near = np.delete(table, inside, 0), np.delete(near, inside)
    return [(int(row[3]), row[:3]) for row in table[np.unique(table[:, 3], return_index=True)[1]]]


def _prisms(structure: Structure) -> Iterator[_Prism]:
    """The members as they were repaired. What slopes is left to the solids, but for the joints of a beam."""
    for lift in (lift for stack in (*structure.stacks, *structure.parapets) for lift in stack.lifts):
        yield plan.grow(lift.footprint, 1.0), lift.bottom - MARGIN, lift.top + MARGIN / 2
    for line in structure.lines:
        for start, end in pairwise(line.divides):
            for a, b in pairwise(np.linspace(start, end, 2 + int((end - start) / 100) * bool(line.profile))):
                tops = line.top + line.rise_at(np.array([a, b]))
                depth = line.depth_at(np.linspace(a, b, 5)[1:-1]).max() / np.cos(line.pitch_at((a + b) / 2))
                yield line.strip(a - 1, b + 1), float(tops.min() - depth), float(tops.max())
    for floor in (floor for floor in (*structure.floors, *structure.ground_floors) if not floor.sloping):
        yield floor.concrete, floor.bottom, floor.top
    for pad in structure.pads:
        yield pad.footprint, pad.bottom, pad.steps[0].top
