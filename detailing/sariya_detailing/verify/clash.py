"""Finds every place where one bar passes through another.

Boxes are compared from the top down: round runs of bars, each bar, a few pieces of it, and each piece.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sariya_design.units import Array
from sariya_design.workers import each
from sariya_detailing.model.segments import Lines, gaps, limits_of, segments_of

TOUCHING = 1.5  # mm of overlap, from the rounding of legs
RUN, PIECES = 4, 7  # bars in a run, and pieces in a group
CUBE = 700.0
CHUNK = 100_000  # pairs
BAND, UNEVEN = 300_000, 0.75  # pieces that are compared together; and the share of them that makes a half too large


class Clash(NamedTuple):
    sets: tuple[int, int]
    bars: tuple[int, int]  # numbered through all the sets
    at: Array
    overlap: float


class _Level(NamedTuple):
    """Boxes as `limits_of` gives them. Each holds some of the level below."""

    boxes: Array
    first: Array
    sizes: Array


def find_clashes(sets: Sequence[Lines]) -> list[Clash]:
    """The deepest for each pair of bars."""
    firsts = np.cumsum([0, *map(len, sets)]).tolist()
    bands = list(_bands(sets))
    found: dict[tuple[int, int], Clash] = {}
    for band, clashes in zip(bands, each(_among, [([sets[k] for k in band],) for band in bands])):
        for (a, i), (b, j), at, overlap in clashes:
            pair = firsts[band[a]] + i, firsts[band[b]] + j
            if pair not in found or overlap > found[pair].overlap:
                found[pair] = Clash((band[a], band[b]), pair, at, overlap)
    return [found[key] for key in sorted(found)]


def _bands(sets: Sequence[Lines]) -> Iterator[list[int]]:
    """Groups of sets. Any two that meet are together in one."""
    own = np.flatnonzero([len(one) for one in sets])
    rows = []
    for one in (sets[k] for k in own.tolist()):
        points = one.points.reshape(-1, 3).T.copy()
        rows.append([*(points.min(1) - one.diameter), *(points.max(1) + one.diameter), points.shape[1]])
    return _halved(own, np.transpose(rows)) if len(own) else iter(())


def _halved(own: Array, table: Array) -> Iterator[list[int]]:
    """Again and again, by the plane that cuts the fewest pieces. `table` has rows of their boxes and their pieces."""
    pieces, cuts = table[6], []
    for low, high in zip(table[:3], table[3:6]) if pieces.sum() > BAND else ():
        at = np.quantile(high, 0.5, weights=pieces, method="inverted_cdf")
        cuts.append((low < at, high > at))
    best = min(cuts, key=lambda sides: sum(pieces @ side for side in sides), default=())
    if best and max(pieces @ side for side in best) < UNEVEN * pieces.sum():
        for side in best:
            yield from _halved(own[side], table[:, side])
    else:
        yield own.tolist()


def _among(sets: Sequence[Lines]) -> list[tuple[tuple[int, int], tuple[int, int], Array, float]]:
    """For each pair of pieces: each one's set and bar, the place, and the overlap."""
    counts = np.array([len(one) for one in sets])
    columns = np.concatenate([segments_of(one).T for one in sets], 1)
    boxes = limits_of(columns) + TOUCHING / 2 - 1e-6
    groups, in_each = _split(boxes, np.repeat([one.points.shape[1] - 1 for one in sets], counts), PIECES)
    bars = _holding(groups.boxes, in_each)
    runs, _ = _split(bars.boxes, counts, RUN)
    bar_of = np.arange(len(in_each)).repeat(in_each).repeat(groups.sizes)
    set_of, within = _counted(counts)
    found = []
    for top in _sharing_a_cube(runs.boxes):
        for i, j in _descend(*top, runs, bars.boxes):
            for pairs in _descend(i[i < j], j[i < j], bars, groups.boxes):
                for m, n in _descend(*pairs, groups, boxes):
                    a, b = columns.take(m, 1).T, columns.take(n, 1).T
                    overlap = a[:, 6] + b[:, 6] - gaps(a[:, :3], a[:, 3:6], b[:, :3], b[:, 3:6])
                    for k in np.flatnonzero(overlap > TOUCHING).tolist():
                        shared = np.maximum(boxes[:, m[k]], boxes[:, n[k]])
                        first, second = ((int(set_of[bar]), int(within[bar])) for bar in bar_of[[m[k], n[k]]])
                        found.append((first, second, _place(a[k], b[k], shared), float(overlap[k])))
    return found


def _place(a: Array, b: Array, shared: Array) -> Array:
    """The point of one piece that is nearest to another. Only that within a box round both is tried."""
    step = a[3:6] - a[:3]
    corners = np.array([shared[:3] - a[6], a[6] - shared[3:]]) - a[:3]
    first, last = (np.sort(corners * step, axis=0).sum(1) / max(step @ step, 1e-12)).clip(0, 1)
    points = a[:3] + np.linspace(first, last, 200)[:, None] * step
    apart = gaps(points, points, b[None, :3], b[None, 3:6])
    nearest = np.flatnonzero(apart < apart.min() + 1e-3)
    return np.asarray(points[nearest[len(nearest) // 2]])


def _counted(counts: Array) -> tuple[Array, Array]:
    """For as many things as each count: its index, and their number from 0."""
    which = np.arange(len(counts)).repeat(counts)
    return which, np.arange(len(which)) - (counts.cumsum() - counts).repeat(counts)


def _holding(boxes: Array, counts: Array) -> _Level:
    first = counts.cumsum() - counts
    return _Level(np.minimum.reduceat(boxes, first, 1), first, counts)


def _split(boxes: Array, counts: Array, most: int) -> tuple[_Level, Array]:
    """Each stretch of boxes in groups of so many; and the number of groups in each."""
    groups = -(-counts // most)
    which, index = _counted(groups)
    return _holding(boxes, np.minimum(counts[which] - most * index, most)), groups


def _meeting(a: Array, i: Array, b: Array, j: Array) -> tuple[Array, Array]:
    for axis in (2, 1, 0):
        meet = (np.maximum(a[axis].take(i) + b[axis + 3].take(j), a[axis + 3].take(i) + b[axis].take(j)) < 0).nonzero()
        i, j = i[meet], j[meet]
    return i, j


def _descend(i: Array, j: Array, level: _Level, below: Array) -> Iterator[tuple[Array, Array]]:
    """From pairs that meet, the pairs of their parts that do."""
    for start in range(0, len(i), CHUNK // 4):
        a, b = i[start : start + CHUNK // 4], j[start : start + CHUNK // 4]
        which, index = _counted(level.sizes[a])
        a, b = _meeting(below, level.first[a][which] + index, level.boxes, b[which])
        which, index = _counted(level.sizes[b])
        yield _meeting(below, a[which], below, level.first[b][which] + index)


def _sharing_a_cube(boxes: Array) -> Iterator[tuple[Array, Array]]:
    """The pairs that meet, each once with the earlier first; and each box with itself."""
    yield np.arange(boxes.shape[1]), np.arange(boxes.shape[1])
    origin = boxes[:3].min(1, keepdims=True)
    cube = max(CUBE, float(np.cbrt(np.prod(np.abs(boxes[:3] + boxes[3:]) + 1, 0).mean())))
    first, last = (((corner - origin) // cube).astype(np.int64) for corner in (boxes[:3], -boxes[3:]))
    sizes, strides = np.maximum(last - first, 0) + 1, np.cumprod([1, *(np.maximum(first, last).max(1)[:2] + 1)])
    members, index = _counted(sizes.prod(0))
    across, deep = sizes[:2, members]
    steps = np.array([index % across, index // across % deep, index // (across * deep)])
    cubes = strides @ (first[:, members] + steps)
    order = np.argsort(cubes, kind="stable")
    cubes, members = cubes[order], members[order]
    begins = ((1, 2, 4) @ (steps == 0).astype(np.int8))[order]  # a pair counts in the first cube that it shares
    later = np.searchsorted(cubes, cubes, "right") - np.arange(len(cubes)) - 1
    for part in np.split(np.arange(len(cubes)), later.cumsum().searchsorted(np.arange(CHUNK, later.sum(), 4 * CHUNK))):
        which, index = _counted(later[part])
        i, j = part[which], part[which] + index + 1
        own = ((begins[i] | begins[j]) == 7).nonzero()
        yield _meeting(boxes, members[i[own]], boxes, members[j[own]])
