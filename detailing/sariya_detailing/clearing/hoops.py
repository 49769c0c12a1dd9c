"""Slides links, ties and other bars that repeat along a member into the gaps between the bars that they meet."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.arrays import alike_rows, cross
from sariya_design.units import Array
from sariya_detailing.model.bars import BarSet, Fitted, main_straight, place
from sariya_detailing.model.room import SHAPED, Room
from sariya_detailing.model.shapes import lapped_corners

PITCH = 2.0
SQUARE = ((90.0,) * 3, (-90.0,) * 3)
FURTHEST = 150.0  # that a hanger moves


Free = Callable[[BarSet, Array], Array]  # for one bar and some shifts: whether it is clear at each


def clear_of(room: Room, bar: BarSet, way: Array, extent: tuple[float, float]) -> Free:
    swept = bar.points[0] + np.multiply.outer(np.array(extent) - bar.origins[0] @ way, way)[:, None]
    near = room.around(swept, 100.0)
    return lambda turn, shifts: np.asarray(near.free([turn.points[0]], turn.diameter, way, shifts, SHAPED)[0])


def relay(
    sets: Sequence[BarSet], way: Array, extent: tuple[float, float], hooked: bool, free: Free, soft: Free | None = None
) -> Fitted:
    """`sets` have one shape and differ only along `way`. No gap between them grows beyond their spacing.

    `soft` tells of bars that are fixed later, and that are avoided if that can be done. Unless they must be `hooked`,
    links whose hooks find no room are closed by a lap.
    """
    first = sets[0]
    found = _relay(sets, turnings(first[:1], way), way, extent, free, soft)
    if found.left_out and not hooked and first.shape.name == "link" and first.shape.turns[1:-1] in SQUARE:
        lapped = place(first.role, (), lapped_corners(first.corners[0], first.diameter), first.diameter)
        found = _relay(sets, [*turnings(first[:1], way), lapped], way, extent, free, soft)
    return found


def _relay(
    sets: Sequence[BarSet],
    offered: Iterable[BarSet],
    way: Array,
    extent: tuple[float, float],
    free: Free,
    soft: Free | None,
) -> Fitted:
    first = sets[0]
    planned = np.concatenate([one.origins for one in sets]) @ way
    order = np.argsort(planned, kind="stable")
    planned, owners = planned[order], np.arange(len(sets)).repeat([len(one) for one in sets])[order]
    spacing = np.array([one.spacing for one in sets])[owners]
    grid = np.sort(np.concatenate((np.arange(*extent, PITCH), planned)).round(1), kind="stable")
    grid = grid[np.diff(grid, append=np.inf) > 0]
    at, base = np.searchsorted(grid, planned.round(1)), float(first.origins[0] @ way)
    turns, clear = [], list[list[Array]]()
    for turn in offered:
        turns.append(turn)
        clear.append([one(turn, grid - base) for one in (free, soft) if one])
        if np.all(clear, 1).any(0)[at].all():
            break
    places = np.r_[np.all(clear, 1), np.array(clear)[:, 0]]
    chosen, missed = _choose(grid, at, spacing, [np.asarray(own.any(0)) for own in np.split(places, 2)], first.diameter)
    found, (taken, targets) = [], np.array(chosen, int).reshape(-1, 2).T
    origins, axes = np.concatenate([turn.origins for turn in turns]), np.concatenate([turn.axes for turn in turns])
    for index, one in enumerate(sets):
        own = taken[owners[targets] == index]
        picks = places[:, own].argmax(0) % len(turns)
        for shape in dict.fromkeys(turns[k].shape for k in picks.tolist()):
            same = np.array([turn.shape == shape for turn in turns])[picks]
            moved = origins[picks[same]] + (grid[own[same]] - base)[:, None] * way
            found.append(replace(one, shape=shape, origins=moved, axes=axes[picks[same]]))
    return Fitted(found, [first[:1].moved((planned[k] - base) * way) for k in missed])


Chosen = tuple[list[tuple[int, int]], list[int]]  # places on the grid, each with its planned bar; and bars with none


def _choose(grid: Array, at: Array, spacing: Array, free: Sequence[Array], size: float) -> Chosen:
    """Each run of bars that must move keeps to the first mask of free places, or if it cannot to the second."""
    planned = grid[at]
    if not spacing.any():
        return _nearest(grid, at, free[1], size + 4)
    limits = np.r_[spacing[0], np.maximum(np.diff(planned), np.minimum(spacing[1:], spacing[:-1])), spacing[-1]] + 0.005
    chosen, missed = [(int(at[k]), int(k)) for k in np.flatnonzero(free[0][at])], list[int]()
    for run in plan.runs(~free[0][at]):
        tried = [_refilled(grid, planned, run, float(limits[run[0] : run[1] + 2].min()), own, size + 4) for own in free]
        own, lost = min(tried, key=lambda one: len(one[1]))
        chosen, missed = chosen + own, missed + lost
    for target in list(missed):  # the gap stays, but the steel is made up nearby
        away = np.where(free[1], np.abs(grid - planned[target]), np.inf)
        for place_, _ in chosen:
            away[np.abs(grid - grid[place_]) < size + 4] = np.inf
        if (
            away.min() < 2 * FURTHEST
            and (np.abs(grid[[k for k, _ in chosen]] - planned[target]) < 500).sum()
            < (np.abs(planned - planned[target]) < 500).sum()
        ):
            chosen.append((int(away.argmin()), target))
    return sorted(chosen), missed


def _nearest(grid: Array, at: Array, free: Array, apart: float) -> Chosen:
    places, chosen, missed = np.flatnonzero(free), [], []
    for target in np.argsort(~free[at], kind="stable").tolist():
        away = np.abs(grid[places] - grid[at[target]])
        if away.min(initial=np.inf) > FURTHEST:
            missed.append(target)
            continue
        chosen.append((int(places[away.argmin()]), target))
        places = places[np.abs(grid[places] - grid[chosen[-1][0]]) >= apart]
    return sorted(chosen), missed


def _refilled(grid: Array, planned: Array, run: tuple[int, int], limit: float, free: Array, apart: float) -> Chosen:
    """Each bar goes as far on as it may, but the one that closes the gap keeps near its planned place."""
    (a, b), chosen, missed = run, [], []
    last = float(planned[a - 1] if a else planned[0] - limit)
    end, own = float(planned[b + 1] if b + 1 < len(planned) else planned[-1] + limit), planned[a : b + 1].tolist()
    low, high = grid.searchsorted(last), grid.searchsorted(min(end - apart, own[-1] + limit), "right")
    places = low + free[low:high].nonzero()[0]
    at = grid[places].tolist()
    while end - last > limit and last < own[-1] + limit:
        first, beyond = bisect_left(at, last + apart), bisect_right(at, last + limit)
        target = a + min((abs(place - last - limit), k) for k, place in enumerate(own))[1]
        if beyond <= first and not (b + 1 == len(planned) and own[-1] - last < limit / 2):
            missed.append(target)
        if first == len(at):
            break
        closing = range(max(first, bisect_left(at, end - limit)), beyond)
        pick = min((abs(at[k] - own[target - a]), k) for k in closing)[1] if closing else max(beyond - 1, first)
        chosen.append((int(places[pick]), target))
        last = at[pick]
    return chosen, missed


def turnings(bar: BarSet, normal: Array) -> Iterator[BarSet]:
    """One bar, and then the ways to turn it over or round that leave it holding the same bars."""
    yield bar
    name, points = bar.shape.name, bar.points[0]
    if name == "ring":
        arc = points[7:-7]
        centre = np.linalg.lstsq(np.c_[2 * arc[:, :2], np.ones(len(arc))], (arc[:, :2] ** 2).sum(1))[0][:2]
        for degrees in (180, 15, 30, 7, 22, 37, 90, 105, 120):
            turn = np.eye(3)
            turn[:2, :2] = plan.axes_at(np.radians(degrees))
            yield bar.turned(turn, np.r_[centre, 0])
    elif name in ("link", "cross-tie"):
        middle, along = main_straight(bar.corners[0, 1:-1])
        across = cross(normal, along)
        axes = np.array([along, across, normal])
        local = (points - middle) @ axes.T
        centre = middle + (local.min(0) + local.max(0)) / 2 @ axes
        if name == "cross-tie":  # about the line through the centres of its hooks
            centre = middle + across * np.sign(local[0, 1]) * bar.shape.radii[0]
        outline = shapely.linestrings((points - centre) @ axes[:2].T).convex_hull
        for axis in axes[: 1 if name == "cross-tie" else 3]:
            other = bar.turned(2 * np.outer(axis, axis) - np.eye(3), centre)
            same = shapely.linestrings((other.points[0] - centre) @ axes[:2].T).convex_hull
            if name == "cross-tie" or outline.hausdorff_distance(same) < 3:
                yield other


def families(sets: Iterable[BarSet], way: Array, by_group: bool = True) -> list[list[BarSet]]:
    """The sets that repeat one bar along `way`."""
    found: dict[object, list[BarSet]] = {}
    for one in sets:
        aside = one.origins - (one.origins @ way)[:, None] * way
        keys = np.concatenate((aside, 100 * one.axes[:, :2].reshape(-1, 6)), 1).round() + 0.0
        for rows in alike_rows(keys):
            own = one if len(rows) == len(one) else one[np.array(rows)]
            found.setdefault((one.role, by_group and one.group, one.shape, keys[rows[0]].tobytes()), []).append(own)
    return list(found.values())
