"""The places side by side that a bar could take, and how its ends would have to change in each."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice, pairwise, product
from typing import Any, NamedTuple

import numpy as np

from sariya_design.units import Array
from sariya_detailing.model.shapes import centre_radius, shortest_leg

ONE_MARK = 130.0  # the most that a bar pays to be like its neighbours
STUB = 450.0  # of the main straight, which belongs to each end


class Finish(NamedTuple):
    """One way to end a bar. Its price is in mm of sideways shift."""

    price: float
    corners: Array  # from the main straight to the tip
    key: Any = None
    rounded: bool = False  # its corners already follow its bends

    def line(self, diameter: float) -> Array:
        return self.corners if self.rounded else centre_line(self.corners, diameter)


_ARC = np.linspace(0, 1, 7)[:, None]


def centre_line(corners: Array, diameter: float) -> Array:
    """Through the corners of a main bar, with its bends."""
    if len(corners) == 2:
        return corners
    ways = []
    for (a, b, c), (x, y, z) in pairwise(corners.tolist()):
        length = math.hypot(x - a, y - b, z - c) or math.nan
        ways.append((round((x - a) / length, 9), round((y - b) / length, 9), round((z - c) / length, 9)))
    bends = (corner + _bend(*pair, diameter) for corner, pair in zip(corners[1:-1], pairwise(ways)))
    return np.concatenate([corners[:1], *bends, corners[-1:]])


@lru_cache(maxsize=4096)
def _bend(before: tuple[float, ...], after: tuple[float, ...], diameter: float) -> Array:
    """Its points, from the corner."""
    first, second = np.array(before) + 0.0, np.array(after) + 0.0
    turn = math.acos(max(min(float(first @ second), 1.0), -1.0))
    if not turn > 1e-3:
        return np.zeros((0, 3))
    inward = (second - first * math.cos(turn)) / math.sin(turn)
    arc = (np.sin(_ARC * turn) - math.tan(turn / 2)) * first + (1 - np.cos(_ARC * turn)) * inward
    return np.asarray(centre_radius(diameter) * arc)


class Lanes:
    """`free` says, for some centre lines, at which shifts each is clear. Each end offers its cheapest finish first."""

    def __init__(
        self,
        free: Callable[[list[Array]], Array],
        diameter: float,
        body: Iterable[Array],
        ends: Sequence[Iterable[Finish]],
    ) -> None:
        self._free, self._diameter, self._offered = free, diameter, [iter(end) for end in ends]
        first = [list(islice(end, 1)) for end in self._offered]
        clear = free(
            [*(f.line(diameter) for own in first for f in own), *(centre_line(corners, diameter) for corners in body)]
        )
        self._body = np.asarray(clear[sum(map(len, first)) :].all(0))
        self._tried: list[list[tuple[Finish, Array]]] = [[], []]
        self._prices = np.full((2, len(self._body)), np.inf)
        for end, own in enumerate(first):
            self._record(end, own, clear[end * len(first[0]) :])

    def _record(self, end: int, finishes: list[Finish], masks: Array) -> None:
        if finishes:
            self._tried[end] += zip(finishes, masks)
            prices = np.where(masks[: len(finishes)], np.array([[finish.price] for finish in finishes]), np.inf)
            self._prices[end] = np.minimum(self._prices[end], prices.min(0))

    def open(self, wanted: Array) -> None:
        """Tries finishes until each row of `wanted`, a mask of shifts, has one that the bar could take."""
        wanted = wanted[(wanted & self._body).any(1)] & self._body
        for batch, end in product((10, 30, 200), range(2)):
            waiting = wanted[~(wanted & np.isfinite(self.prices)).any(1)]
            if not len(waiting):
                return
            if (waiting & np.isinf(self._prices[end])).any() and (more := list(islice(self._offered[end], batch))):
                self._record(end, more, self._free([one.line(self._diameter) for one in more]))

    @property
    def prices(self) -> Array:
        return np.asarray(np.where(self._body, self._prices.sum(0), np.inf))

    def finishes(self, lanes: Sequence[int]) -> dict[tuple[int, int], tuple[tuple[Finish, Finish], list[int]]]:
        """The bars in these lanes, grouped by their ends. Where one slight change suits them all, all take it."""
        picks = []
        for tried in self._tried:
            clear = np.array([mask[list(lanes)] for _, mask in tried]).reshape(len(tried), len(lanes))
            prices = np.where(clear, np.array([finish.price for finish, _ in tried])[:, None], np.inf)
            common = prices.max(1, initial=0.0)
            alike = len(common) and common.min() <= min(prices.min(0).max(initial=0.0) + 30, ONE_MARK)
            picks.append(
                np.full(len(lanes), common.argmin()) if alike else prices.argmin(0) if len(tried) else np.zeros(0, int)
            )
        found: dict[tuple[int, int], tuple[tuple[Finish, Finish], list[int]]] = {}
        for lane, a, b in zip(lanes, *(own.tolist() for own in picks)):
            found.setdefault((a, b), ((self._tried[0][a][0], self._tried[1][b][0]), []))[1].append(lane)
        return found


def split(corners: Array) -> tuple[Array, Array, Array]:
    """A bar as its middle, and its two ends from there out."""
    steps = corners[1:] - corners[:-1]
    lengths, in_plan = np.sqrt((steps * steps).sum(1)), np.hypot(steps[:, 0], steps[:, 1])
    inner = np.flatnonzero(in_plan >= min(in_plan.max(), 2 * STUB))
    stubs = []
    for k, (a, b) in ((inner[0], (0, 1)), (inner[-1], (1, 0))):
        stubs.append(corners[k + a] + (corners[k + b] - corners[k + a]) * min(STUB / lengths[k], 0.49))
    first, last = stubs[0][None], stubs[1][None]
    middle = np.concatenate((first, corners[inner[0] + 1 : inner[-1] + 1], last))
    return middle, np.concatenate((first, corners[inner[0] :: -1])), np.concatenate((last, corners[inner[-1] + 1 :]))


def trims(end: Array, diameter: float) -> Iterator[Finish]:
    """An end as it is; then drawn back with its legs; then with less and less of them; then cut short."""
    yield Finish(0.0, end)
    length = float(np.linalg.norm(end[1] - end[0]))
    back, legs = (end[0] - end[1]) / length, len(end) > 2

    def drawn_back(corners: Array, by: float) -> Array:
        return np.concatenate((corners[:1], corners[1:] + by * back))

    for by in (10, 20, 30, 45, 60, 80, 105) if legs else ():
        if by < length - 2 * centre_radius(diameter):
            yield Finish(40.0 + by, drawn_back(end, by))
    for count in range(len(end), 2, -1):
        leg = end[count - 1] - end[count - 2]
        size, least = float(np.linalg.norm(leg)), shortest_leg(diameter) - 2 * diameter
        for keep in sorted({max(size / 2, least), least} if size > least + 10 else (), reverse=True):
            yield Finish(150.0 + size - keep, np.r_[end[: count - 1], [end[count - 2] + leg * keep / size]])
        if count > 3:
            yield Finish(300.0 + size, end[: count - 1])
    for by in (0, 25, 50, 100, 150, 200, 275, 350)[not legs :]:
        if by < length - 20:
            yield Finish(60.0 + 500 * legs + 6 * by, drawn_back(end[:2], by))


def joined(middle: Array, ends: tuple[Finish, Finish]) -> Array:
    return np.concatenate((ends[0].corners[:0:-1], middle[1:-1], ends[1].corners[1:]))
