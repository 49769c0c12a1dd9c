"""The one bar model that every output reads: a shape, its placements, its hosts and its role."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Literal, TypeVar

import numpy as np

from sariya_design.arrays import alike_rows
from sariya_design.check import Check
from sariya_design.codes.is2502 import bar_area
from sariya_design.units import Array
from sariya_detailing.model.shapes import Shape, through_corners
from sariya_detailing.model.tendons import TendonSet

Role = Literal[
    "bottom",
    "top",
    "side",
    "distribution",
    "link",
    "hanger",
    "vertical",
    "starter",
    "tie",
    "cross-tie",
    "horizontal",
    "diagonal",
    "diagonal link",
    "carrier",
    "outer link",
    "trimmer",
    "drop",
    "chair",
    "punching link",
    "hoop",
    "radial",
    "bursting",
    "tendon support",
]
MANY = 200  # bars in a set
FACES: tuple[Role, Role] = ("bottom", "top")
ROUND_BARS = (
    "link",
    "hanger",
    "tie",
    "cross-tie",
    "diagonal link",
    "outer link",
    "chair",
    "punching link",
    "bursting",
    "tendon support",
)


@dataclass(frozen=True, eq=False)
class BarSet:
    """Bars of one shape. A point of the shape lies at origin + point @ axes."""

    role: Role
    guids: tuple[str, ...]
    shape: Shape
    origins: Array  # (n, 3)
    axes: Array  # (n, 3, 3)
    spacing: float = 0.0  # centre to centre, where the bars are called up by it
    group: str = ""  # sets that one choice made, such as a slab's zone, share this
    developed: "BarSet | None" = None  # in a curved or sloping beam, the same bars laid out straight and level

    def __len__(self) -> int:
        return len(self.origins)

    def __getitem__(self, which: Array | slice) -> "BarSet":
        return BarSet(
            self.role, self.guids, self.shape, self.origins[which], self.axes[which], self.spacing, self.group
        )

    def moved(self, by: Array) -> "BarSet":
        return self._at(self.origins + by, self.axes)

    def turned(self, turn: Array, centre: Array) -> "BarSet":
        return self._at(centre + (self.origins - centre) @ turn, self.axes @ turn)

    def _at(self, origins: Array, axes: Array) -> "BarSet":
        return BarSet(self.role, self.guids, self.shape, origins, axes, self.spacing, self.group, self.developed)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Another process is sent none of what is worked out from it."""
        return BarSet, _FIELDS(self)

    @property
    def diameter(self) -> float:
        return self.shape.diameter

    @property
    def mass(self) -> float:
        return len(self) * self.shape.mass

    @property
    def points(self) -> Array:
        """Every bar's centre line: (bar, point, 3)."""
        return _points(self) if len(self) <= MANY else _many_points(self)

    def points_of(self, which: slice) -> Array:
        return np.asarray(self.origins[which, None] + self.shape.points @ self.axes[which])

    @cached_property
    def corners(self) -> Array:
        return np.asarray(self.origins[:, None] + self.shape.corners @ self.axes)

    @cached_property
    def levels(self) -> tuple[float, float]:
        """Of the lowest origin and the highest."""
        return float(self.origins[:, 2].min(initial=np.inf)), float(self.origins[:, 2].max(initial=-np.inf))

    @cached_property
    def _extent(self) -> tuple[float, float]:
        return float(self.points[..., 2].min(initial=np.inf)), float(self.points[..., 2].max(initial=-np.inf))

    def reaches(self, bottom: float, top: float) -> bool:
        """Whether its bars, taken together, come between two levels."""
        return self._extent[0] <= top and self._extent[1] >= bottom

    @cached_property
    def _stacked(self) -> list[list[int]]:
        return alike_rows(np.concatenate((self.origins[:, :2], self.axes.reshape(-1, 9)), 1).round(2))

    def between(self, bottom: float, top: float) -> list[Array]:
        """The indices of the bars whose origins lie between two levels, grouped by their places in plan."""
        if self.levels[1] <= bottom or self.levels[0] >= top:
            return []
        levels = self.origins[:, 2].tolist()
        return [np.array(own) for alike in self._stacked if (own := [k for k in alike if bottom < levels[k] < top])]

    @cached_property
    def _runs(self) -> dict[bytes, Array]:
        return {}

    def runs(self, direction: Array) -> Array:
        """A row of the fields of `Runs` for each bar that runs along a direction in plan."""
        if (key := direction.tobytes()) not in self._runs:
            along, run = self.points[..., :2] @ direction, self.shape.run
            steps = along[:, 1:] - along[:, :-1]
            main, bar = np.abs(steps).argmax(1), np.arange(len(self))
            step, at, before = steps[bar, main], along[bar, main], run[main]
            table, after, onward = np.empty((len(self), 9)), run[-1] - before, step > 0
            table[:, :3], table[:, 3], table[:, 4] = self.points[bar, main], along.min(1), along.max(1)
            table[:, 5] = np.where(onward, before, after) - (at - table[:, 3])
            table[:, 6] = np.where(onward, after, before) - (table[:, 4] - at)
            table[:, 7:] = self.diameter, self.spacing
            self._runs[key] = table[np.abs(step) > 0.999 * self.shape.steps[main]]
        return self._runs[key]


_FIELDS = attrgetter(*BarSet.__dataclass_fields__)


def _all_points(bars: BarSet) -> Array:
    return bars.points_of(slice(None))


# Those of a whole tower would take gigabytes, so only the latest are kept.
_points, _many_points = lru_cache(maxsize=2048)(_all_points), lru_cache(maxsize=64)(_all_points)


@dataclass
class Fitted:
    """Bars that are clear of all others, and those for which there was no room."""

    bars: list[BarSet] = field(default_factory=list)
    left_out: list[BarSet] = field(default_factory=list)

    def __add__(self, other: "Fitted") -> "Fitted":
        return Fitted(self.bars + other.bars, self.left_out + other.left_out)


@dataclass(frozen=True, eq=False)
class Cage:
    """A member's bars, and the verifier's checks on them."""

    name: str
    bars: tuple[BarSet, ...]
    checks: tuple[Check, ...]
    left_out: tuple[BarSet, ...] = ()  # for want of room
    tendons: tuple[TendonSet, ...] = ()

    @property
    def steel(self) -> tuple[BarSet | TendonSet, ...]:
        return *self.bars, *self.tendons

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)


def place(
    role: Role,
    guids: tuple[str, ...],
    corners: Array,
    diameter: float,
    offsets: Array | None = None,
    spacing: float = 0.0,
    group: str = "",
) -> BarSet:
    """The bar through these corners, repeated at each offset."""
    shape, origin, axes = through_corners(np.asarray(corners, float), diameter, role in ROUND_BARS)
    origins = origin + (np.zeros((1, 3)) if offsets is None else offsets)
    return BarSet(role, guids, shape, origins, np.repeat(axes[None], len(origins), 0), spacing, group)


Steel = TypeVar("Steel", BarSet, TendonSet)


@dataclass(frozen=True, eq=False)
class Axes:
    """A member's own: a point in them lies at origin + point @ rows."""

    origin: Array
    rows: Array

    def local(self, points: Array) -> Array:
        return np.asarray((points - self.origin) @ self.rows.T)

    def out(self, steel: Steel) -> Steel:
        return replace(steel, origins=self.origin + steel.origins @ self.rows, axes=steel.axes @ self.rows)

    def back(self, steel: Steel) -> Steel:
        return replace(steel, origins=self.local(steel.origins), axes=steel.axes @ self.rows.T)


def main_straight(corners: Array, in_plan: bool = False) -> tuple[Array, Array]:
    """The middle and the direction of a bar's longest leg, or of that which is longest in plan."""
    steps = corners[1:] - corners[:-1]
    lengths = np.sqrt((steps * steps).sum(1))
    k = int((np.hypot(*steps[:, :2].T) if in_plan else lengths).round().argmax())
    way = (steps[k] / lengths[k]).round(9)
    return corners[k] + steps[k] / 2, way * (1 if way @ (1, 0.37, 0.11) > 0 else -1)


def merged(sets: Iterable[BarSet]) -> list[BarSet]:
    """Joins the sets that differ only in their placements."""
    alike: dict[tuple[object, ...], list[BarSet]] = {}
    for bars in sets:
        alike.setdefault((bars.role, bars.guids, bars.shape, bars.spacing, bars.group), []).append(bars)
    return [
        same[0]._at(np.concatenate([s.origins for s in same]), np.concatenate([s.axes for s in same]))
        if len(same) > 1
        else same[0]
        for same in alike.values()
    ]


@dataclass(frozen=True, eq=False)
class Runs:
    """The bars that run along one direction, one entry for each. `low` and `high` are their extents along it."""

    point: Array  # on the bar's longest straight
    low: Array
    high: Array
    beyond_low: Array  # the length that its bends add at each end
    beyond_high: Array
    diameter: Array
    spacing: Array

    def __len__(self) -> int:
        return len(self.low)

    def __getitem__(self, which: Array) -> "Runs":
        return Runs(*(values[which] for values in vars(self).values()))

    @property
    def area(self) -> Array:
        return np.asarray(bar_area(self.diameter))

    def anchored(self, at: Array) -> Array:
        """The shorter length of bar either side of each place: (bar, place). Nothing where the bar is absent."""
        before, after = at - self.low[:, None], self.high[:, None] - at
        shorter = np.minimum(before + self.beyond_low[:, None], after + self.beyond_high[:, None])
        return np.asarray(np.where((before >= 0) & (after >= 0), shorter, 0.0))


def runs_along(sets: Iterable[BarSet], direction: Array) -> Runs:
    """Measures, from their centre lines, the bars that run along a direction in plan."""
    table = np.concatenate([np.zeros((0, 9)), *(bars.runs(direction) for bars in sets)])
    return Runs(table[:, :3], *table[:, 3:].T)
