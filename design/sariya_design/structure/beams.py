"""A beam line, and where it meets other members."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.codes.is456.flexure import flange_outstand
from sariya_design.units import Array


@dataclass(frozen=True)
class Segment:
    """A stretch of a beam line that one element makes."""

    guid: str
    start: float
    end: float
    bottom: float  # at its start
    taper: float = 0.0  # how much deeper it is at its end
    surplus: tuple[float, float, float] = (0.0, 0.0, 0.0)  # concrete beyond the line's right side, left side and top

    @property
    def lowest(self) -> float:
        return self.bottom - max(self.taper, 0.0)


@dataclass(frozen=True)
class Joint:
    """Where a beam line meets another member. A `post` is a column that stands on the line."""

    kind: Literal["column", "post", "pad", "masonry", "beam"]
    other: str
    start: float
    end: float
    at: float  # the other's centre
    bottom: float  # the levels between which it has concrete
    top: float
    wall: bool = False
    narrow: bool = False  # a column that does not hold all the line's width
    lips: tuple[float, float] = (0.0, 0.0)  # how far a skew face reaches beyond `start` and `end`, on the line's axis

    @property
    def firm(self) -> bool:
        """Whether it holds the line up, however the line bends."""
        return self.kind in ("column", "pad", "masonry")


@dataclass(frozen=True, eq=False)
class BeamLine:
    """Beams that share their bars, end to end. Positions are lengths along its top, from `origin`.

    A line may curve in plan, or slope. Its `top` and the levels of its segments and joints are then those of its
    `developed` twin, which is straight and level, and `local` gives the true ones.
    """

    name: str
    storey: str
    origin: Array
    direction: Array
    width: float
    top: float
    segments: tuple[Segment, ...]
    fck: float
    joints: tuple[Joint, ...] = ()
    buried: bool = False
    facing: int = 1  # -1 where it runs right to left, or down, in the model's plan
    # Rows of: position, slab available to the left and to the right, its thickness, its top.
    wings: Array = field(default_factory=lambda: np.zeros((0, 5)))
    opening: float = 0.0  # the height of the wall's opening that it trims
    upstand: bool = False  # a slab hangs from its lower half
    curvature: float = 0.0  # to the left
    profile: tuple[tuple[float, float], ...] = ()  # corners of a sloping top: plan distance, and rise above `top`

    @cached_property
    def left(self) -> Array:
        return plan.left_of(self.direction)

    @cached_property
    def guids(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(segment.guid for segment in self.segments))

    @cached_property
    def start(self) -> float:
        return min([self.segments[0].start, *(joint.start for joint in self.joints)])

    @cached_property
    def end(self) -> float:
        return max([self.segments[-1].end, *(joint.end for joint in self.joints)])

    @cached_property
    def bottom(self) -> float:
        return min(segment.lowest for segment in self.segments)

    @property
    def reach(self) -> tuple[float, float]:
        """Two levels that hold all of it."""
        return (self.bottom, self.top) if self.plain else (-np.inf, np.inf)

    @cached_property
    def footprint(self) -> plan.Region:
        return self.strip(self.start, self.end)

    @property
    def divides(self) -> list[float]:
        """Its ends, and the places midway between its segments."""
        return [self.start, *((a.end + b.start) / 2 for a, b in pairwise(self.segments)), self.end]

    @property
    def plain(self) -> bool:
        return not (self.curvature or self.profile)

    @property
    def inside(self) -> float:
        """The length of its inner side, over that of its axis."""
        return 1 - abs(self.curvature) * self.width / 2

    @cached_property
    def developed(self) -> "BeamLine":
        return self if self.plain else replace(self, curvature=0.0, profile=())

    @cached_property
    def _path(self) -> Array:
        """Rows of positions, plan distances and rises, carried on far beyond each end."""
        corners = np.array(self.profile or ((0.0, 0.0), (1.0, 0.0)))
        ways = np.diff(corners, axis=0)[[0, -1]]
        ways *= 1e6 / np.hypot(*ways.T)[:, None]
        corners = np.r_[corners[:1] - ways[0], corners[1:-1], corners[-1:] + ways[1]]
        run = np.r_[0, np.cumsum(np.hypot(*np.diff(corners, axis=0).T))]
        return np.array([run - np.interp(0.0, corners[:, 0], run), *corners.T])

    @property
    def kinks(self) -> Array:
        return np.asarray(self._path[0, 1:-1])

    def rise_at(self, position: Array | float) -> Array:
        return np.asarray(np.interp(position, self._path[0], self._path[2]))

    def pitch_at(self, position: Array | float) -> Array:
        return np.asarray(np.arcsin((self.rise_at(position + 1) - self.rise_at(position - 1)) / 2))

    def direction_at(self, position: Array | float) -> Array:
        """In plan."""
        turn = np.multiply(position, self.curvature)[..., None]
        return np.asarray(np.cos(turn) * self.direction + np.sin(turn) * self.left)

    def point(self, position: Array | float, beside: Array | float = 0.0) -> Array:
        if self.profile:
            position = np.interp(position, self._path[0], self._path[1])
        elif self.curvature:
            radius, turn = 1 / self.curvature, np.multiply(position, self.curvature)
            position, beside = (radius - beside) * np.sin(turn), radius - (radius - beside) * np.cos(turn)
        across = np.multiply.outer(beside, self.left)
        return np.asarray(self.origin + np.multiply.outer(position, self.direction) + across)

    def position(self, points: Array) -> Array:
        along = (points - self.origin) @ self.direction
        if self.curvature:
            towards = 1 - self.curvature * ((points - self.origin) @ self.left)
            middle = self.curvature * (self.segments[0].start + self.segments[-1].end) / 2
            turn = (np.arctan2(self.curvature * along, towards) - middle + np.pi) % (2 * np.pi) - np.pi + middle
            return np.asarray(turn / self.curvature)
        return np.asarray(np.interp(along, self._path[1], self._path[0]) if self.profile else along)

    def beside(self, points: Array) -> Array:
        """How far to the left of its axis."""
        if self.curvature:
            radii = np.linalg.norm(points - self.point(0.0, 1 / self.curvature), axis=-1)
            return np.asarray(1 / self.curvature - np.sign(self.curvature) * radii)
        return np.asarray((points - self.origin) @ self.left)

    def develop(self, region: plan.Region) -> plan.Region:
        """What a region near the line is to its developed twin."""
        if self.plain:
            return region
        near = region.intersection(plan.grow(self.strip(self.start - 1500, self.end + 1500), 50.0))
        return shapely.make_valid(
            shapely.transform(near.segmentize(100.0), lambda p: self.developed.point(self.position(p), self.beside(p)))
        )

    def local(self, position: float) -> "BeamLine":
        """The straight, level line that it is at one place."""
        if self.plain:
            return self
        top, direction = self.top + float(self.rise_at(position)), self.direction_at(position)
        bottom = top - float(self.depth_at(position) / np.cos(self.pitch_at(position)))
        segments = tuple(replace(segment, bottom=bottom, taper=0.0) for segment in self.segments)
        origin = self.point(position) - position * direction
        return replace(self.developed, origin=origin, direction=direction, top=top, segments=segments)

    def near(self, point: Array) -> "BeamLine":
        return self if self.plain else self.local(float(np.clip(self.position(point), self.start, self.end)))

    def strip(self, start: float, end: float) -> plan.Region:
        along = np.linspace(start, end, 2 + int(abs(self.curvature * (end - start)) / 0.04))
        return shapely.make_valid(
            shapely.Polygon(np.r_[self.point(along, -self.width / 2), self.point(along[::-1], self.width / 2)])
        )

    def segment_at(self, position: Array | float) -> Array:
        """The index of the nearest."""
        return np.asarray(self._table[0, :-1].searchsorted(position))

    @cached_property
    def _table(self) -> Array:
        """Rows of the segments' divides, starts, lengths, depths and tapers."""
        rows = [(s.start, max(s.end - s.start, 1.0), self.top - s.bottom, s.taper) for s in self.segments]
        return np.array([self.divides[1:], *zip(*rows)])

    @cached_property
    def _tapers(self) -> bool:
        return any(segment.taper for segment in self.segments)

    def depth_at(self, position: Array | float) -> Array:
        """Overall, and square to its top."""
        if not self._tapers:
            return np.asarray(self._table[3].take(self.segment_at(position)))
        _, start, length, depth, taper = self._table[:, self.segment_at(position)]
        return np.asarray(depth + taper * np.clip((position - start) / length, 0, 1))

    def least_depth(self, start: float, end: float) -> float:
        """Along a stretch, but for its very ends."""
        margin = min(plan.GAP, (end - start) / 4)
        stops = [at + side for segment in self.segments for at in (segment.start, segment.end) for side in (-1, 1)]
        return float(self.depth_at(np.clip([start, *stops, end], start + margin, end - margin)).min())

    def short_of(self, side: int) -> list[Joint]:
        """The beams at its start (0) or end (1) that it stops at the face of, and that lack some of its depth."""
        face = self.segments[-1].end if side else self.segments[0].start
        bottom = self.top - float(self.depth_at(face))
        beyond = [j for j in self.joints if (j.end - face if side else face - j.start) > plan.GAP]
        if any(joint.kind != "beam" for joint in beyond):
            return []
        lacking = [joint for joint in beyond if joint.bottom > bottom + 25 or joint.top < self.top - 25]
        return lacking * (len(lacking) == len(beyond))

    def hosts(self, start: float, end: float) -> tuple[str, ...]:
        """The elements along a stretch, or else the nearest."""
        overlap = [min(s.end, end) - max(s.start, start) for s in self.segments]
        own = [s for s, o in zip(self.segments, overlap) if o > 0] or [self.segments[overlap.index(max(overlap))]]
        return tuple(dict.fromkeys(segment.guid for segment in own))

    def flange(self, start: float, end: float, zero_moment_length: float) -> tuple[float, float, float]:
        """The slab that acts with a span: its width beyond the web, its thickness, and its drop below the top."""
        at, left, right, thickness, top = self.wings.T
        middle = np.abs(at - (start + end) / 2) <= 0.35 * (end - start)
        sides = [side[middle].min() for side in (left, right)] if middle.any() else []
        if not any(sides):
            return 0.0, 0.0, 0.0
        flange = float(thickness[middle].min())
        outstand = sum(flange_outstand(zero_moment_length, flange, side) for side in sides)
        return float(outstand), flange, max(self.top - float(top[middle].min()), 0.0)
