"""Slides links, ties and other bars that repeat along a member into the gaps between the bars that they meet."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.units import Array
from sariya_detailing.bars import BarSet, Fitted
from sariya_detailing.fit.rows import main_straight
from sariya_detailing.room import SHAPED, Room

PITCH = 2.0


Free = Callable[[BarSet, Array], Array]  # for one bar and some shifts: whether it is clear at each


def clear_of(room: Room, bar: BarSet, way: Array, extent: tuple[float, float]) -> Free:
    swept = bar.points[0] + np.multiply.outer(np.array(extent) - bar.origins[0] @ way, way)[:, None]
    near = room.around(swept, 100.0)
    return lambda turn, shifts: np.asarray(near.free([turn.points[0]], turn.diameter, way, shifts, SHAPED)[0])


def relay(
    sets: Sequence[BarSet], way: Array, extent: tuple[float, float], free: Free, soft: Free | None = None
) -> Fitted:
    """`sets` have one shape and differ only along `way`. No gap between them grows beyond their spacing.

    `soft` tells of bars that are fixed later, and that are avoided if that can be done.
    """
    first = sets[0]
    table = np.concatenate([np.c_[one.origins @ way, np.full(len(one), k)] for k, one in enumerate(sets)])
    planned, owners = table[np.argsort(table[:, 0], kind="stable")].T
    spacing = np.array([one.spacing for one in sets])[owners.astype(int)]
    grid = np.unique(np.r_[np.arange(*extent, PITCH), planned].round(1))
    at, base = np.searchsorted(grid, planned.round(1)), float(first.origins[0] @ way)
    turns, clear = [], list[list[Array]]()
    for turn in turnings(first[:1], way):
        turns.append(turn)
        clear.append([one(turn, grid - base) for one in (free, soft) if one])
        if np.all(clear, 1).any(0)[at].all():
            break
    places = np.all(clear, 1)
    chosen, missed = _choose(grid, at, spacing, places.any(0), first.diameter)
    if missed and soft:
        places = np.r_[places, np.array(clear)[:, 0]]
        chosen, missed = _choose(grid, at, spacing, places.any(0), first.diameter)
    found = []
    for index, one in enumerate(sets):
        own = np.array([k for k, target in chosen if owners[target] == index], int)
        if len(own):
            picks = [turns[k % len(turns)] for k in places[:, own].argmax(0)]
            origins = np.concatenate([pick.origins for pick in picks]) + np.outer(grid[own] - base, way)
            found.append(replace(one, origins=origins, axes=np.concatenate([pick.axes for pick in picks])))
    return Fitted(found, [first[:1].moved((planned[k] - base) * way) for k in missed])


def _choose(
    grid: Array, at: Array, spacing: Array, free: Array, size: float
) -> tuple[list[tuple[int, int]], list[int]]:
    """Rows of a place on the grid and the planned bar that it stands for; and the bars that found no place."""
    planned, places, apart = grid[at], np.flatnonzero(free), size + 4
    if not spacing.any():  # each goes to the nearest place
        chosen, missed = [], []
        for target in np.argsort(~free[at], kind="stable").tolist():
            away = np.abs(grid[places] - planned[target])
            if away.min(initial=np.inf) > 150:
                missed.append(target)
                continue
            chosen.append((int(places[away.argmin()]), target))
            places = places[np.abs(grid[places] - grid[chosen[-1][0]]) >= apart]
        return sorted(chosen), missed
    limits = np.maximum(np.diff(planned), np.minimum(spacing[1:], spacing[:-1])) + 0.05
    chosen, missed = [(int(at[k]), int(k)) for k in np.flatnonzero(free[at])], []
    for a, b in plan.runs(~free[at]):
        limit = float(limits[max(a - 1, 0) : b + 1].min(initial=max(spacing[a], *limits[max(a - 1, 0) : b + 1])))
        last = planned[a - 1] if a else planned[0] - limit
        end = planned[b + 1] if b + 1 < len(at) else planned[-1] + limit
        while end - last > limit:
            onward = places[(grid[places] >= last + apart) & (grid[places] <= end - apart)]
            within, target = (
                onward[grid[onward] <= last + limit],
                a + int(np.abs(planned[a : b + 1] - last - limit).argmin()),
            )
            if not len(within) and not (b + 1 == len(at) and planned[-1] - last < limit / 2):
                missed.append(target)
            if not len(onward):
                break
            # As far on as it may go; but the last of a run keeps near its planned place if that closes the gap.
            closing = within[grid[within] >= end - limit]
            pick = (
                closing[np.abs(grid[closing] - planned[target]).argmin()]
                if len(closing)
                else within[-1]
                if len(within)
                else onward[0]
            )
            chosen.append((int(pick), target))
            last = grid[pick]
    return sorted(chosen), missed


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
        across = np.cross(normal, along)
        axes = np.array([along, across, normal])
        local = (points - middle) @ axes.T
        centre = middle + (local.min(0) + local.max(0)) / 2 @ axes
        if name == "cross-tie":  # about the line through the centres of its hooks
            centre = middle + across * np.sign(local[0, 1]) * bar.shape.radii[0]
        outline = shapely.MultiPoint((points - centre) @ axes[:2].T).convex_hull
        for axis in axes[: 1 if name == "cross-tie" else 3]:
            other = bar.turned(2 * np.outer(axis, axis) - np.eye(3), centre)
            same = shapely.MultiPoint((other.points[0] - centre) @ axes[:2].T).convex_hull
            if name == "cross-tie" or outline.hausdorff_distance(same) < 3:
                yield other


def families(sets: Iterable[BarSet], way: Array, by_group: bool = True) -> list[list[BarSet]]:
    """The sets that repeat one bar along `way`."""
    found: dict[object, list[BarSet]] = {}
    for one in sets:
        keys = np.c_[one.origins - np.outer(one.origins @ way, way), 100 * one.axes[:, :2].reshape(-1, 6)].round() + 0.0
        for key in np.unique(keys, axis=0):
            own = one[(keys == key).all(1)]
            found.setdefault((one.role, by_group and one.group, one.shape, key.tobytes()), []).append(own)
    return list(found.values())
