"""Threads the bars of a mat between those already fixed: sideways first, then with trimmed ends, then further in."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sariya_design.arrays import cross
from sariya_design.units import Array
from sariya_detailing.clearing.lanes import Lanes, joined, split, trims
from sariya_detailing.model.bars import BarSet, Fitted, main_straight, merged, place
from sariya_detailing.model.room import SHAPED, Room
from sariya_detailing.model.shapes import shortest_leg

KEEPS_ANCHORAGE = 400.0  # a bar moves in before it pays this much
REACH = 110.0  # the most that a bar moves sideways
PITCH = 2.0


@dataclass(frozen=True, eq=False)
class Sheet:
    """The concrete that a mat lies in."""

    inward: Callable[[Array], Array]  # at a point: the unit vector square to the face, towards mid-depth
    allowed: Callable[[list[Array], float, Array, Array], Array]  # as `Room.free`, but for their cover
    widest: Callable[[BarSet], float]  # the spacing that its bars must keep within
    moves: tuple[float, ...] = (0, 1, 2, 3)  # inward, in diameters
    folds: bool = False


def thread(sets: Iterable[BarSet], room: Room, sheet: Sheet) -> Fitted:
    """Each row joins the room as it is fixed."""
    rows = [row for bars in sets for row in _rows(bars, sheet)]
    rows.sort(key=lambda row: sheet.folds and abs(row.way[2]) < 0.01)  # those that cross a fold have less freedom
    neighbours, found = _Neighbours(rows), Fitted()
    for row in rows:
        own = _thread(row, room, sheet, neighbours)
        found += own
    return Fitted(merged(found.bars), found.left_out)


@dataclass(frozen=True, eq=False)
class _Row:
    """Bars that differ only by `shifts` along `side` from the first, which has these corners."""

    bars: BarSet
    corners: Array
    way: Array
    side: Array
    inward: Array
    shifts: Array

    @cached_property
    def in_plan(self) -> float:
        """The share of a shift that shows in plan."""
        return max(float(np.hypot(*self.side[:2])), 0.1)


def _rows(bars: BarSet, sheet: Sheet) -> Iterator[_Row]:
    waiting, corners = np.arange(len(bars)), bars.corners
    while len(waiting):
        first = corners[waiting[0]]
        middle, way = main_straight(first, in_plan=True)
        inward = sheet.inward(middle)
        side = cross(inward * np.sign(inward @ (0.01, 0.003, 1)), way)
        side = (side / np.linalg.norm(side)).round(9)
        shifts = (corners[waiting, 0] - first[0]) @ side
        alike = np.abs(corners[waiting] - first - shifts[:, None, None] * side).max((1, 2)) < 0.5
        order = np.argsort(shifts[alike], kind="stable")
        yield _Row(bars[waiting[alike][order]], first, way, side, inward, shifts[alike][order])
        waiting = waiting[~alike]


class _Neighbours:
    """Where each bar was planned and where it now is, so that no gap opens too far."""

    def __init__(self, rows: Sequence[_Row]) -> None:
        self._tables: dict[_Row, tuple[Array, int]] = {}
        self._beside: tuple[_Row | None, Array, list[float]] = None, np.zeros(0), []
        alike: dict[object, list[_Row]] = {}
        for row in rows:
            alike.setdefault((row.bars.role, *row.way.round(2)), []).append(row)
        for same in alike.values():
            parts = []
            for row in same:
                along, level = row.corners @ row.way, row.side * (1, 1, 0) / row.in_plan
                at = row.corners[0] @ level + row.shifts * row.in_plan
                parts.append(np.c_[np.tile([along.min(), along.max(), 0], (len(at), 1)), at, at])
            table, starts = np.concatenate(parts), np.cumsum([0, *map(len, parts)]).tolist()
            self._tables |= {row: (table, start) for row, start in zip(same, starts)}

    def limits(self, row: _Row, index: int, widest: float) -> tuple[float, float]:
        """The least and the greatest shift of one bar."""
        table, start = self._tables[row]
        low, high, _, planned, _ = table[start + index].tolist()
        if self._beside[0] is not row:  # the bars of a row have one middle
            middle = (low + high) / 2
            own = ((table[:, 0] < middle) & (table[:, 1] > middle)).nonzero()[0]
            own = own[table[own, 3].argsort()]
            self._beside = row, own, table[own, 3].tolist()
        _, own, places = self._beside
        first, last = bisect_left(places, planned - widest - 1), bisect_right(places, planned + widest + 1)
        near = table[own[first:last], 2:].tolist()
        most = max((now for _, at, now in near if at - planned < -20), default=np.inf) + widest
        least = min((now for fixed, at, now in near if fixed and at - planned > 20), default=-np.inf) - widest
        return (least - planned) / row.in_plan, (most - planned) / row.in_plan

    def fix(self, row: _Row, index: int, shift: float) -> None:
        table, start = self._tables[row]
        table[start + index, 2] += 1
        table[start + index, 4] += shift * row.in_plan


def _thread(row: _Row, room: Room, sheet: Sheet, neighbours: _Neighbours) -> Fitted:
    bars, size, waiting = row.bars, row.bars.diameter, list(range(len(row.shifts)))
    reach = float(np.clip(0.45 * (bars.spacing or np.inf), 20.0, REACH))
    steps = np.arange(-(reach // PITCH), reach // PITCH + 1) * PITCH
    grid = np.unique((row.shifts[:, None] + steps).round(1))
    widest, found = sheet.widest(bars), list[BarSet]()

    def free(lines: list[Array]) -> Array:
        return np.asarray(near.free(lines, size, row.side, grid) & sheet.allowed(lines, size, row.side, grid))

    first = bars.points[0] - row.shifts[0] * row.side
    clear = room.free([first], size, row.side, row.shifts.round(1), SHAPED).all()
    if clear and all(low <= 0.5 and high >= -0.5 for low, high in (neighbours.limits(row, k, widest) for k in waiting)):
        for index in waiting:
            neighbours.fix(row, index, 0.0)
        room.add([bars])
        return Fitted([bars])
    near, lost = room.around(row.corners + grid[[0, -1], None, None] * row.side, 8 * size), list[BarSet]()
    for most, move in [
        *((KEEPS_ANCHORAGE, move) for move in sheet.moves[:3]),
        *((np.inf, move) for move in sheet.moves),
    ]:
        middle, *ends = split(_moved_in(row, move * size, sheet))
        lanes = Lanes(free, size, [middle], [trims(end, size) for end in ends])
        lanes.open(np.abs(grid - row.shifts[waiting, None]) <= min(reach, 40))
        prices, taken = lanes.prices, list[int]()
        for index in list(waiting):
            shifts = grid - row.shifts[index]
            own = np.where((np.abs(shifts) <= reach) & (prices < most), prices + np.abs(shifts), np.inf)
            low, high = neighbours.limits(row, index, widest)
            best = int((own + 1000 * ((shifts < low - 0.5) | (shifts > high + 0.5))).argmin())
            if own[best] == np.inf:
                continue
            lanes_here = [best]
            for limit, way in ((low, 1), (high, -1)):  # one more bar closes a gap that has opened
                if way * (limit - shifts[best]) > 0.5:
                    between = np.where(
                        way * (shifts - shifts[best]) > 2 * size, prices + np.abs(shifts - limit), np.inf
                    )
                    between[np.abs(shifts - limit - way * widest / 2) > widest / 2] = np.inf
                    lanes_here += [int(between.argmin())] * bool(between.min() < np.inf)
            if len(lanes_here) == 1 and not low - 0.5 <= shifts[best] <= high + 0.5 and most < np.inf:
                continue  # it may keep its place further in
            for lane in lanes_here:
                prices[np.abs(grid - grid[lane]) < size + 1] = np.inf
            taken += lanes_here
            neighbours.fix(row, index, float(shifts[best]))
            waiting.remove(index)
        sets = [
            place(
                bars.role,
                bars.guids,
                joined(middle, finishes),
                size,
                np.outer(grid[own], row.side),
                bars.spacing,
                bars.group,
            )
            for finishes, own in lanes.finishes(sorted(taken)).values()
        ]
        for one in [one for one in sets if len(one.shape.turns) > 1 or one.shape.turns[:1] not in ((), (90,), (-90,))]:
            nudged = _nudged(one, near, row)
            sets, lost = [own for own in sets if own is not one] + nudged.bars, lost + nudged.left_out
        near.add(sets)
        found += sets
        if not waiting:
            break
    room.add(found)
    return Fitted(found, [*lost, bars[np.array(waiting)]] if waiting else lost)


def _nudged(bars: BarSet, near: Room, row: _Row) -> Fitted:
    """Legs are whole millimetres, so a bar with several bends may lie a little off the line that was found for it."""
    shifts = np.concatenate([[0.0], np.outer(np.arange(1.0, 6), (1, -1)).ravel()])
    order = np.argsort(shifts)
    free = near.free(list(bars.points), bars.diameter, row.side, shifts[order], SHAPED)[:, np.argsort(order)]
    moved, clear = bars.moved(np.outer(shifts[free.argmax(1)], row.side)), np.asarray(free.any(1))
    return Fitted(*([moved[own]] * bool(own.any()) for own in (clear, ~clear)))


def _moved_in(row: _Row, by: float, sheet: Sheet) -> Array:
    """Legs that point inward keep their tips, or go if too little is left of them."""
    corners, least = row.corners + by * row.inward, shortest_leg(row.bars.diameter) - 2 * row.bars.diameter
    if sheet.folds and by:  # a bar may bend over a fold, or cross there and run on in the other face
        corners = row.corners + np.array([0, 0, by / row.inward[2]])
        for tip, bend in ((0, 1), (-1, -2)):
            tail = row.corners[tip] - row.corners[bend]
            if sheet.inward(row.corners[bend]) @ row.inward < 0 and abs(tail @ row.inward) > 0.2 * np.linalg.norm(tail):
                corners[[tip, bend]] = row.corners[[tip, bend]] + tail * by / (tail @ row.inward)
    for _ in range(2):
        leg = corners[0] - corners[1]
        if by and len(corners) > 2 and leg @ row.inward > 0.8 * np.linalg.norm(leg) > 0:
            length = float(np.linalg.norm(leg))
            corners = np.r_[[corners[0] - by * leg / length], corners[1:]][int(length - by < least) :]
        corners = corners[::-1]
    return np.asarray(corners)
