"""Turns the legs at the feet and heads of a column's or wall's bars. That comes after all the frame's other bars."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.rounding import down, up
from sariya_design.structure.building import Structure
from sariya_design.structure.columns import ColumnStack
from sariya_design.units import UP, Array
from sariya_detailing.cages.seats import Seats, head_turn
from sariya_detailing.clearing.lanes import centre_line
from sariya_detailing.fit.stems import Stems, Upright
from sariya_detailing.model.bars import BarSet, merged, place
from sariya_detailing.model.room import Room
from sariya_detailing.model.shapes import centre_radius, shortest_leg

LEG_TURNS = (0, 180, 45, -45, 90, -90, 135, -135, 22, -22, 68, -68, 158, -158, 112, -112)
BEYOND, RISE = 300.0, 260.0  # by which a leg may grow, and move up or down


def mat_level(footing: Iterable[BarSet]) -> float | None:
    """The top of a footing's bottom bars, on which the feet stand."""
    lowest = (one for one in footing if one.role == "bottom")
    return max((float(one.points[..., 2].min()) + one.diameter / 2 for one in lowest), default=None)


def leg_boxes(stack: ColumnStack, bars: Iterable[Upright], mat: float | None) -> list[Array]:
    """The corners of a box at each level that has legs. Nothing outside them matters to those legs."""
    found: dict[float, list[Array]] = {}
    for bar in bars:
        size = bar.planned.diameter
        for corner, leg in zip(bar.stem[[0, -1]], bar.legs):
            if leg is not None:
                moved = abs(mat - corner[2]) + size if mat is not None and corner[2] < stack.lifts[0].bottom else 0.0
                level = math.hypot(*leg) + BEYOND
                reach = np.array((level, level, centre_radius(size) + size + RISE)) + moved + 1
                found.setdefault(corner[2] // 1000, []).extend((corner - reach, corner + reach))
    return [np.array([np.min(own, 0), np.max(own, 0)]) for own in found.values()]


def fix_legs(
    stack: ColumnStack,
    stems: Stems,
    mat: float | None,
    room: Room,
    soft: Room,
    structure: Structure,
    basis: Basis,
) -> list[BarSet]:
    """The whole bars. Their stems are not in the room."""
    legs, held, found = _Legs(stack, mat, room.copy(), soft, structure, basis), [bar.held() for bar in stems.bars], []
    legs.room.add(held)
    for (own, stem, planned), standing in zip(stems.bars, held):
        legs.room.remove(standing)
        ends = [legs.end(stem[::-1] if side else stem, side, leg, own.diameter) for side, leg in enumerate(planned)]
        found.append(
            place(
                own.role, own.guids, np.concatenate((ends[0][::-1], stem[1:-1], ends[1])), own.diameter, group=own.group
            )
        )
        legs.room.add(found[-1:])
    return merged(found)


@dataclass
class _Legs:
    stack: ColumnStack
    mat: float | None
    room: Room
    soft: Room
    structure: Structure
    basis: Basis
    _edges: dict[object, Array] = field(default_factory=dict)

    def end(self, stem: Array, side: int, leg: Array | None, size: float) -> Array:
        """The corners from where `stem` starts to the tip."""
        if leg is None:
            return stem[:1]
        inward, corner, radius = UP * (1 - 2 * side), stem[0].copy(), centre_radius(size)
        wanted, planned = float(np.linalg.norm(leg)), leg[:2] / np.linalg.norm(leg)
        if not side and self.mat is not None and corner[2] < self.stack.lifts[0].bottom:
            corner[2] = self.mat + size / 2 + 0.5  # a leg may be rounded up by that much
        wanted += max((corner - stem[0]) @ inward, 0.0)
        furthest = abs(stem[1, 2] - corner[2]) - 2 * radius
        if not side:  # a foot stays within what it stands in
            furthest = min(furthest, max(self.stack.lift_at(corner[2] + 300).bottom - corner[2] - 50, 0.0))
        raised = (
            min(
                self.stack.lift_at(corner[2]).top
                - corner[2]
                - self.basis.cover("column", guids=self.stack.guids)
                - size / 2,
                50.0,
            )
            * side
        )
        reach = np.array((wanted + BEYOND, wanted + BEYOND, radius + size + RISE))
        near = Room.of(*(room.near(corner, reach) for room in (self.room, self.soft)))
        best = np.inf, stem[:1] + inward * radius * (1 - side)
        highest = -down(max(raised, 0), 5)
        bands = [(highest, -25.0)] * (highest <= -25) + [
            (highest, 10),
            (15, 50),
            (55, 200),
        ]  # the first, in a thin slab
        for (rank, degrees), band in product(enumerate(LEG_TURNS), bands):
            floor = 6 * rank + 40 * (rank > 1) + max(band[0], 0)
            if floor >= best[0] or not len(moves := np.arange(band[0], min(band[1], furthest) + 1, 5.0)):
                continue
            way = np.array((*planned @ plan.axes_at(math.radians(degrees)), 0.0))
            edges = self._region(side, float(stem[0, 2]), band if side else (0, 0))
            room = down(5 + next((b for a, b in plan.chords(edges, corner[:2], way[:2]) if a <= 15 and b >= 0), 0.0))
            full = min(up(wanted + band[1] * (band[0] > 0) - 1), room)
            if floor + 3 * max(wanted + band[0] - full - 12, 0) >= best[0]:
                continue
            lengths = np.array(sorted({down(share * full) for share in (1, 0.75, 0.5)}))
            lost = np.maximum(wanted + moves - lengths[:, None] - 12, 0)
            prices = floor + 3 * lost + np.abs(moves) / 2 + 15 * (moves % 25 > 0)
            useful = (lengths >= shortest_leg(size) - 3 * size) & (prices.min(1) < best[0])
            lengths, prices = lengths[useful], prices[useful]
            lines = [
                centre_line(np.array([corner + inward * (radius + 55), corner, corner + own * way]), size)
                for own in lengths
            ]
            prices = np.where(near.free(lines, size, inward, moves), prices, np.inf)
            if prices.min(initial=np.inf) < best[0]:
                length, move = np.unravel_index(prices.argmin(), prices.shape)
                at = corner + moves[move] * inward
                best = prices.min(), np.array([at, at + lengths[length] * way])
        return np.asarray(best[1])

    def _region(self, side: int, level: float, moves: tuple[float, float]) -> Array:
        """The edges within which a leg has its cover."""
        if (side, level, moves) not in self._edges:
            lift = self.stack.lift_at(level if side else max(level + 1, self.stack.lifts[0].bottom + 1))
            self._edges[side, level, moves] = (
                head_turn(self.stack, lift, self.structure, self.basis, moves)[2]
                if side
                else Seats(self.stack, lift, self.structure, self.basis).edges_at(level + 1)
            )
        return self._edges[side, level, moves]
