"""Fixes a column's or wall's bars in three steps: stems before the beams' bars, and then ties and legs after them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.rounding import down, up
from sariya_design.structure.building import Structure
from sariya_design.structure.columns import ColumnStack
from sariya_design.units import Array
from sariya_detailing.cages.seats import Seats, head_turn
from sariya_detailing.clearing.hoops import clear_of, families, relay
from sariya_detailing.clearing.lanes import Finish, centre_line, joined, split, trims
from sariya_detailing.model.bars import BarSet, Fitted, merged, place
from sariya_detailing.model.room import SHAPED, Room
from sariya_detailing.model.shapes import centre_radius, shortest_leg

UP = np.array([0.0, 0.0, 1.0])
UPRIGHT = ("vertical", "starter")
LEG_TURNS = (0, 180, 45, -45, 90, -90, 135, -135, 22, -22, 68, -68, 158, -158, 112, -112)


@dataclass(eq=False)
class _Bar:
    planned: BarSet
    stem: Array  # corners, from the bottom, without the legs
    legs: tuple[Array | None, Array | None]
    held: BarSet | None = None  # what stands for it in the room


@dataclass
class Uprights:
    stack: ColumnStack
    sets: Sequence[BarSet]
    structure: Structure
    basis: Basis
    room: Room
    fitted: Fitted = field(default_factory=Fitted)
    _bars: list[_Bar] = field(default_factory=list)
    _edges: dict[object, Array] = field(default_factory=dict)

    def fix_stems(self, soft: Room) -> None:
        """`soft` holds ties and the horizontal bars of walls, which cannot move aside."""
        own = [one for one in self.sets if one.role in UPRIGHT]
        if not own:
            return
        extent = np.concatenate([one.corners.reshape(-1, 3) for one in own])
        near, soft = self.room.around(extent, 100.0), soft.around(extent, 100.0)
        for one, index in ((bars, k) for bars in own for k in range(len(bars))):
            corners = one.corners[index]
            corners = corners[:: 1 if corners[-1, 2] > corners[0, 2] else -1]
            foot, head = (len(corners) > 2 and abs(a[2] - b[2]) < 5 for a, b in (corners[:2], corners[-2:]))
            legs = corners[0] - corners[1] if foot else None, corners[-1] - corners[-2] if head else None
            bar = _Bar(one[index : index + 1], corners[int(foot) : len(corners) - int(head)], legs)
            for rooms, stem in ((r, s) for r in ((near, soft), (near,)) for s in self._stems(bar)):
                short = np.concatenate((stem[:1] + UP * foot * centre_radius(one.diameter), stem[1:]))
                held = place(one.role, (), short, one.diameter)
                if not any(room.hit(held.points[0], one.diameter, SHAPED) for room in rooms):
                    bar.stem, bar.held = stem, held
                    near.add([held])
                    self.room.add([held])
                    self._bars.append(bar)
                    break
            else:
                self.fitted.left_out.append(bar.planned)

    def _stems(self, bar: _Bar) -> Iterator[Array]:
        """As planned; moved along a wall; or with the part that is anchored in the lift below cranked aside."""
        stem, size = bar.stem, bar.planned.diameter
        yield stem
        lift = self.stack.lift_at(max(stem[0, 2] + 50, stem[-1, 2] - 300))
        if self.stack.wall and abs((stem[-1, :2] - lift.centre) @ lift.axes[0]) < lift.sides[0] / 2 - 150:
            for by in (10.0, -10, 20, -20, 30, -30, 45, -45):
                yield stem + by * np.r_[lift.axes[0], 0]
        floors = [one for one in self.stack.lifts if stem[0, 2] + 200 < one.bottom < stem[1, 2] - 100]
        for own in floors[:1]:
            inward = self.stack.lift_at(own.bottom - 10).centre - stem[0, :2]
            for by, degrees in product((size + 4, 2 * size + 4, 3 * size + 4), (0, 45, -45, 22, -22)):
                aside = np.r_[by * inward @ plan.axes_at(np.radians(degrees)) / max(np.linalg.norm(inward), 1.0), 0]
                crank = np.array([[*stem[0, :2], own.bottom - 80 + rise] for rise in (0, 6 * by)])
                if (
                    bar.planned.role == "starter"
                    and by < 3 * size
                    and own.footprint.contains(shapely.Point((stem[0] + aside)[:2]).buffer(48 + size / 2))
                ):
                    yield stem + aside
                if crank[1, 2] < stem[1, 2] - 50:
                    yield np.r_[[stem[0] + aside, crank[0] + aside, crank[1]], stem[1:]]

    def fix_ties(self, soft: Room) -> None:
        """Those on either side of a lift that has no bars are kept apart, so that none fills the gap."""
        runs: dict[int, list[BarSet]] = {}
        for one in sorted((one for one in self.sets if one.role not in UPRIGHT), key=lambda one: one.role != "tie"):
            below = sum(bool(lift.problem) and lift.top < one.levels[1] for lift in self.stack.lifts)
            runs.setdefault(below, []).append(one)
        for family in (family for own in runs.values() for family in families(own, UP, by_group=False)):
            levels = np.concatenate([one.origins[:, 2] for one in family])
            foot, head = self.stack.lift_at(levels.min() + 20), self.stack.lift_at(levels.max() - 20)
            top = (
                head.top
                - self.basis.cover("beam", guids=head.guids) * (head is self.stack.lifts[-1])
                - family[0].diameter / 2
            )
            extent = min(levels.min() - 20 * (levels.min() < foot.bottom), foot.bottom + 8), top
            self.fitted += self._ties(family, extent, soft)

    def _ties(self, family: list[BarSet], extent: tuple[float, float], soft: Room) -> Fitted:
        """A wall's horizontal bars are first trimmed to clear what stands in their way."""
        first = family[0]
        if first.role == "horizontal":
            shifts = np.arange(*extent, 10.0) - first.origins[0, 2]
            near = self.room.around(first.points[0] + shifts[[0, -1], None, None] * UP, 20.0)
            middle, *ends = split(first.corners[0])
            picked = []
            for end in ends:
                offered = trims(end, first.diameter)
                clear = (
                    f
                    for f in offered
                    if near.free([centre_line(f.corners, first.diameter)], first.diameter, UP, shifts).mean() > 0.4
                )
                picked.append(next(clear, Finish(0.0, end)))
            if picked[0].price or picked[1].price:
                corners = joined(middle, (picked[0], picked[1]))
                family = [
                    place(o.role, o.guids, corners, o.diameter, o.origins - first.origins[0], o.spacing, o.group)
                    for o in family
                ]
        free = [clear_of(room, family[0], UP, extent) for room in (self.room, soft)]
        found = relay(family, UP, extent, self.basis.ductile, *free)
        self.room.add(found.bars)
        return found

    def fix_legs(self, footing: Sequence[BarSet], soft: Room) -> None:
        """The feet stand on the bottom bars of the footing."""
        lowest = (one for one in footing if one.role == "bottom")
        mat = max((float(one.points[..., 2].min()) + one.diameter / 2 for one in lowest), default=None)
        for bar in self._bars:
            assert bar.held is not None
            self.room.remove(bar.held)
            size, stem = bar.planned.diameter, bar.stem
            ends = [
                self._end(stem[::-1] if side else stem, side, leg, size, mat, soft) for side, leg in enumerate(bar.legs)
            ]
            corners = np.r_[ends[0][::-1], stem[1:-1], ends[1]]
            own = bar.planned
            found = place(own.role, own.guids, corners, size, group=own.group)
            self.room.add([found])
            self.fitted.bars.append(found)
        self.fitted.bars[:] = merged(self.fitted.bars)

    def _end(self, stem: Array, side: int, leg: Array | None, size: float, mat: float | None, soft: Room) -> Array:
        """The corners from where `stem` starts to the tip."""
        if leg is None:
            return stem[:1]
        inward, corner, radius = UP * (1 - 2 * side), stem[0].copy(), centre_radius(size)
        wanted, planned = float(np.linalg.norm(leg)), leg[:2] / np.linalg.norm(leg)
        if not side and mat is not None and corner[2] < self.stack.lifts[0].bottom:
            corner[2] = mat + size / 2 + 0.5  # a leg may be rounded up by that much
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
        reach = np.array((wanted + 300, wanted + 300, radius + size + 260))
        near = Room.of(*(room.near(corner, reach) for room in (self.room, soft)))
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
