"""The space that bars take up, and where another bar could go."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product

import numpy as np

from sariya_design.units import Array
from sariya_detailing.model.segments import Lines, as_share, boxes, gaps, limits_of, segments_of

EXACT = 0.3  # mm of overlap that is only rounding, for a centre line that is not yet a shape
SHAPED = 1.2  # and for one whose legs are whole millimetres
PART = 400  # segments
FEW = 2000  # parts, which are quicker to scan than to look up
KEPT = 300_000  # segments that a room holds. It works out any more from their bars, when they are asked for
CUBE = 2000.0
_ODD = np.uint64(0x9E3779B97F4A7C15)  # mixes the bits of what it multiplies
_FLAT = np.array([1, 1j, 0])

_Source = tuple[Lines, int, int, int]  # a set, the segments left off its ends, and the range of its bars


class Room:
    """Segments in parts, each with a box round it. A large room finds its parts through a grid of cubes."""

    def __init__(self, sets: Iterable[Lines] = ()) -> None:
        self._parts: list[Array | _Source] = []  # a column for each segment, or where to find those
        self._kept = 0
        self._boxes = np.empty((6, 16))
        self._places: dict[Lines, slice] = {}
        self._cubes: dict[tuple[int, ...], list[int]] = {}
        self._gridded = 0
        self._last: tuple[list[int], Array, Array] = [], np.zeros((7, 0)), np.zeros((6, 0))
        self.add(sets)

    @classmethod
    def of(cls, *segments: Array) -> "Room":
        room = cls()
        columns = np.concatenate([own.T for own in segments], 1)
        if columns.shape[1] > 100 * PART:  # sorted, so that each part is compact
            long = np.abs(columns[:3] - columns[3:6]).max(0) > CUBE / 2
            tiles = columns[0] // CUBE * 1e6 + columns[1] // CUBE + 1e12 * long
            columns = columns.take(np.lexsort((np.maximum(columns[2], columns[5]), tiles)), 1)
        room.put(columns.T)
        return room

    def copy(self) -> "Room":
        room = Room()
        room._parts, room._boxes, room._last = list(self._parts), self._boxes.copy(), self._last
        room._kept = self._kept
        return room

    def __getstate__(self) -> dict[str, object]:
        """Another process is sent only the segments."""
        return vars(Room()) | {"_parts": [*map(_columns, self._parts)], "_boxes": self._boxes}

    def put(self, segments: Array) -> None:
        columns = segments.T
        self._parts += [columns[:, own] for own in self._boxed(columns, 1)]
        self._kept += len(segments)

    def _boxed(self, columns: Array, together: int) -> list[slice]:
        """Parts new segments, of which each run of so many stays `together`, and records the box of each part."""
        count, first = columns.shape[1], len(self._parts)
        if not count:
            return []
        starts = range(0, count, max(PART // together, 1) * together if count > 5 * PART else count)
        while first + len(starts) > self._boxes.shape[1]:
            self._boxes = np.hstack([self._boxes, self._boxes])
        self._boxes[:, first : first + len(starts)] = np.minimum.reduceat(limits_of(columns), starts, 1)
        return [slice(start, start + starts.step) for start in starts]

    def add(self, sets: Iterable[Lines], less: int = 0) -> None:
        """`less` so many segments at each end of each bar."""
        for bars in sets:
            first, segments = len(self._parts), segments_of(bars, less)
            if self._kept < KEPT or not len(segments):
                self.put(segments)
            else:
                each = len(segments) // len(bars)
                parts = self._boxed(segments.T, each)
                self._parts += [(bars, less, own.start // each, own.stop // each) for own in parts]
            self._places[bars] = slice(first, len(self._parts))

    def remove(self, bars: Lines) -> None:
        self._boxes[0, self._places.pop(bars)] = np.inf

    def _reaching(self, limit: Array) -> list[int]:
        """The parts whose boxes meet one."""
        count, (x1, y1, z1, x0, y0, z0) = len(self._parts), limit.ravel().tolist()
        if count < FEW or not max(x1 + x0, CUBE) * max(y1 + y0, CUBE) * max(z1 + z0, CUBE) < 20 * CUBE**3:
            return list(np.nonzero((self._boxes[:, :count] < limit).all(0))[0].tolist())
        for index, (a, b, c, d, e, f) in enumerate(self._boxes[:, self._gridded : count].T.tolist(), self._gridded):
            for cube in _cubes((a, b, c), (-d, -e, -f)) if a < np.inf else ():
                self._cubes.setdefault(cube, []).append(index)
        self._gridded = count
        listed = set[int]().union(*(self._cubes.get(cube, ()) for cube in _cubes((-x0, -y0, -z0), (x1, y1, z1))))
        near = np.fromiter(listed, int, len(listed))
        return sorted(near[(self._boxes.take(near, 1) < limit).all(0)].tolist())

    def near(self, points: Array, margin: Array | float) -> Array:
        """The segments that reach into the box round some points."""
        points = points.reshape(-1, 3).T.copy()
        return self._within(points.min(1) - margin, points.max(1) + margin)

    def _within(self, low: Array, high: Array) -> Array:
        limit = np.concatenate((high, -low))[:, None]
        parts = self._reaching(limit)
        if not parts:
            return np.zeros((0, 7))
        if parts != self._last[0]:  # the next question is often about the same place
            own = [_columns(self._parts[k]) for k in parts]
            columns = np.concatenate(own, 1) if len(own) > 1 else own[0]
            self._last = parts, columns, limits_of(columns)
        _, columns, limits = self._last
        return columns.take(np.nonzero((limits < limit).all(0))[0], 1).T

    def around(self, points: Array, margin: Array | float) -> "Room":
        """A small room, for many questions about one place."""
        return Room.of(self.near(points, margin))

    def within(self, *corners: Array) -> "Room":
        """The same for some boxes, each given by its lowest and highest corners."""
        return Room.of(np.zeros((0, 7)), *(self._within(*box) for box in corners))

    def digest(self) -> int:
        """The same for the same segments, in any order."""
        bits = np.concatenate([np.zeros((7, 0)), *map(_columns, self._parts)], 1).view(np.uint64)
        mixed = np.zeros(bits.shape[1], np.uint64)
        for row in bits:
            mixed = (mixed ^ row ^ (row >> 32)) * _ODD
            mixed ^= mixed >> 29
        return int(mixed.sum())

    def hit(self, points: Array, diameter: float, slack: float = SHAPED) -> bool:
        """Whether a bar on this centre line, or on any of these, would pass through another."""
        others = self.near(points, diameter / 2)
        if not len(others):
            return False
        p, q = points[..., :-1, :].reshape(-1, 3), points[..., 1:, :].reshape(-1, 3)
        i, j = _meeting((np.minimum(p, q) - diameter / 2, np.maximum(p, q) + diameter / 2), boxes(others))
        others = others[j]
        return bool((gaps(p[i], q[i], others[:, :3], others[:, 3:6]) < diameter / 2 + others[:, 6] - slack).any())

    def free(
        self,
        lines: Sequence[Array],
        diameter: float,
        way: Array,
        shifts: Array,
        slack: float = EXACT,
        legs: bool = False,
    ) -> Array:
        """For each centre line, and each of the rising `shifts` along a unit vector, whether a bar there is clear.

        With `legs`, only its upright parts count.
        Seen along that vector, only what overlaps the bar can stop it, and each such piece bars one range of shifts.
        """
        clear = np.ones((len(lines), len(shifts)), bool)
        if not (len(lines) and self._parts):
            return clear
        points, first, last = np.concatenate(lines), shifts[0] * way, shifts[-1] * way
        columns = points.T.copy()
        others = self._within(
            columns.min(1) + np.minimum(first, last) - diameter / 2,
            columns.max(1) + np.maximum(first, last) + diameter / 2,
        )
        if not len(others):
            return clear
        axes, owner = _axes(*way.tolist()), np.arange(len(lines)).repeat([len(line) for line in lines])
        counted = owner[1:] == owner[:-1]
        if legs:
            steps = np.square(columns[:, 1:] - columns[:, :-1])
            counted &= steps[2] > 0.56 * steps.sum(0)
        points, joined = points @ axes, counted.nonzero()[0]
        p, q = points.take(joined, 0), points.take(joined + 1, 0)
        a, b, reach = axes.T @ others.T[:3], axes.T @ others.T[3:6], others[:, 6] + (diameter / 2 - slack)
        low, high = np.minimum(a[:2], b[:2]) - reach, np.maximum(a[:2], b[:2]) + reach
        i, j = _meeting((np.minimum(p, q), np.maximum(p, q)), (low.T, high.T))
        if not len(i):
            return clear
        p, q, a, b, reach = p.take(i, 0), q.take(i, 0), a.take(j, 1).T, b.take(j, 1).T, reach[j]
        apart = gaps(p[:, :2], q[:, :2], a[:, :2], b[:, :2])
        if not len(close := (apart < reach).nonzero()[0]):
            return clear
        p, q, reach, size = p.take(close, 0), q.take(close, 0), reach[close], len(shifts) + 1
        depth, theirs = np.sqrt(reach**2 - apart[close] ** 2), _depths(a[close], b[close], p, q, reach)
        starts = shifts.searchsorted(np.minimum(*theirs) - np.maximum(p[:, 2], q[:, 2]) - depth, "right")
        ends = shifts.searchsorted(np.maximum(*theirs) - np.minimum(p[:, 2], q[:, 2]) + depth)
        rows, count = size * owner[joined[i[close]]], size * len(lines)
        changes = np.bincount(starts + rows, minlength=count) - np.bincount(ends + rows, minlength=count)
        return np.asarray(changes.reshape(-1, size).cumsum(1)[:, :-1] <= 0)


def _columns(part: Array | _Source) -> Array:
    return _recent(*part) if isinstance(part, tuple) else part


@lru_cache(maxsize=1024)
def _recent(bars: Lines, less: int, first: int, last: int) -> Array:
    return segments_of(bars, less, slice(first, last)).T


def _cubes(low: Sequence[float], high: Sequence[float]) -> Iterable[tuple[int, ...]]:
    return product(*(range(int(a // CUBE), int(b // CUBE) + 1) for a, b in zip(low, high)))


@lru_cache(maxsize=256)
def _axes(x: float, y: float, z: float) -> Array:
    """Columns: two unit vectors square to this one, and itself."""
    first = np.cross((0, 0, 1) if abs(z) < 0.95 else (0, 1, 0), (x, y, z))
    first /= np.linalg.norm(first)
    return np.asarray(np.c_[first, np.cross((x, y, z), first), (x, y, z)])


def _meeting(a: Sequence[Array], b: Sequence[Array]) -> tuple[Array, ...]:
    """The pairs of boxes that overlap in their first two coordinates."""
    meet = a[0][:, :1] < b[1][:, 0]
    meet &= a[1][:, :1] > b[0][:, 0]
    meet &= a[0][:, 1:2] < b[1][:, 1]
    meet &= a[1][:, 1:2] > b[0][:, 1]
    return tuple(np.divmod(meet.ravel().nonzero()[0], meet.shape[1]))


def _depths(a: Array, b: Array, p: Array, q: Array, reach: Array) -> tuple[Array, Array]:
    """The third coordinate at each end of the part of ab that, in the first two, is within reach of pq."""
    step, start, rate = (q - p) @ _FLAT, (a - p) @ _FLAT, (b - a) @ _FLAT
    turn = np.exp(-1j * np.arctan2(step.imag, step.real))
    start, rate = start * turn, rate * turn + (1e-9 + 1e-9j)
    along = (-reach - start.real) / rate.real, (np.abs(step) + reach - start.real) / rate.real
    across = (-reach - start.imag) / rate.imag, (reach - start.imag) / rate.imag
    enters = np.maximum(np.minimum(*along), np.minimum(*across))
    leaves = np.minimum(np.maximum(*along), np.maximum(*across))
    rise = b[:, 2] - a[:, 2]
    return a[:, 2] + as_share(enters) * rise, a[:, 2] + as_share(leaves) * rise
