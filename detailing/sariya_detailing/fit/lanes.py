"""The places side by side that a bar could take, and how its ends would have to change in each."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from sariya_design.units import Array
from sariya_detailing.bars import place
from sariya_detailing.shapes import centre_radius, shortest_leg

STUB = 450.0  # of the main straight, which belongs to each end


class Finish(NamedTuple):
    """One way to end a bar. Its price is in mm of sideways shift."""

    price: float
    corners: Array  # from the main straight to the tip
    key: Any = None


def centre_line(corners: Array, diameter: int) -> Array:
    return np.asarray(corners if len(corners) == 2 else place("top", (), corners, diameter).points[0])


class Lanes:
    """`free` says, for a centre line, at which shifts it is clear. Each end offers its cheapest finish first."""

    def __init__(
        self, free: Callable[[Array], Array], diameter: int, body: Iterable[Array], ends: Sequence[Iterable[Finish]]
    ) -> None:
        self._free, self._diameter, self._offered = free, diameter, [iter(end) for end in ends]
        self._body = np.all([free(centre_line(corners, diameter)) for corners in body], axis=0)
        self._tried: list[list[tuple[Finish, Array]]] = [[], []]
        self._prices = np.full((2, len(self._body)), np.inf)

    def open(self, wanted: Array) -> None:
        """Tries finishes until each row of `wanted`, a mask of shifts, has one that the bar could take."""
        wanted = wanted[(wanted & self._body).any(1)] & self._body
        for end in (0, 1, 0):
            usable = wanted & np.isfinite(self._prices[1 - end]) if self._tried[1 - end] else wanted
            usable = usable[usable.any(1)] if self._tried[end] else usable
            while not self._tried[end] or not (usable & np.isfinite(self._prices[end])).any(1).all():
                if (finish := next(self._offered[end], None)) is None:
                    break
                clear = self._free(centre_line(finish.corners, self._diameter))
                self._tried[end].append((finish, clear))
                self._prices[end, clear] = np.minimum(self._prices[end, clear], finish.price)

    @property
    def prices(self) -> Array:
        return np.asarray(np.where(self._body, self._prices.sum(0), np.inf))

    def finishes(self, lanes: Sequence[int]) -> dict[tuple[int, int], tuple[tuple[Finish, Finish], list[int]]]:
        """The bars in these lanes, grouped by their ends. Where one finish suits them all, all take it."""
        picks = []
        for tried in self._tried:
            clear = np.array([mask[list(lanes)] for _, mask in tried]).reshape(len(tried), len(lanes))
            picks.append(np.full(len(lanes), clear.all(1).argmax()) if clear.all(1).any() else clear.argmax(0))
        found: dict[tuple[int, int], tuple[tuple[Finish, Finish], list[int]]] = {}
        for lane, a, b in zip(lanes, *(own.tolist() for own in picks)):
            found.setdefault((a, b), ((self._tried[0][a][0], self._tried[1][b][0]), []))[1].append(lane)
        return found


def split(corners: Array) -> tuple[Array, Array, Array]:
    """A bar as its middle, and its two ends from there out."""
    lengths = np.linalg.norm(np.diff(corners, axis=0), axis=1)
    inner = np.flatnonzero(lengths >= min(lengths.max(), 2 * STUB))
    stubs = []
    for k, (a, b) in ((inner[0], (0, 1)), (inner[-1], (1, 0))):
        stubs.append(corners[k + a] + (corners[k + b] - corners[k + a]) * min(STUB / lengths[k], 0.49))
    middle = np.r_[[stubs[0]], corners[inner[0] + 1 : inner[-1] + 1], [stubs[1]]]
    return middle, np.r_[[stubs[0]], corners[inner[0] :: -1]], np.r_[[stubs[1]], corners[inner[-1] + 1 :]]


def trims(end: Array, diameter: int) -> Iterator[Finish]:
    """An end as it is; then drawn back with its legs; then with less and less of them; then cut short."""
    yield Finish(0.0, end)
    length = float(np.linalg.norm(end[1] - end[0]))
    back, legs = (end[0] - end[1]) / length, len(end) > 2

    def drawn_back(corners: Array, by: float) -> Array:
        return np.asarray(np.r_[corners[:1], corners[1:] + by * back])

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
            yield Finish(60.0 + 500 * legs + 2 * by, drawn_back(end[:2], by))


def joined(middle: Array, ends: tuple[Finish, Finish]) -> Array:
    return np.asarray(np.r_[ends[0].corners[:0:-1], middle[1:-1], ends[1].corners[1:]])
