"""Lays a beam's top and bottom bars among the column bars and crossing bars that are already fixed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, product

import numpy as np

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.codes import is2502
from sariya_design.codes.is456 import bond
from sariya_design.structure.beams import BeamLine
from sariya_design.units import Array
from sariya_detailing.bars import FACES, BarSet, Fitted, runs_along
from sariya_detailing.cages.beam_bars import LAYER_GAP, Row, Stretch
from sariya_detailing.cages.beam_laps import BARRED, NO_LEG, Leg, LongBar, end_profile
from sariya_detailing.cages.steps import down, up
from sariya_detailing.fit.lanes import STUB, Finish, Lanes
from sariya_detailing.room import Room
from sariya_detailing.shapes import centre_radius, link_corners, shortest_leg

HOOP_SLOT = 40.0  # between the layers of a ductile beam: a crossing bar, and a hoop
FURTHEST_IN = 125.0  # that an outer layer moves to pass under crossing bars


@dataclass(frozen=True, eq=False)
class Obstacles:
    """What a line's bars must clear, as it lies beside the line's developed twin."""

    fixed: Room = field(default_factory=Room)
    hoops: Room = field(default_factory=Room)  # they can move up or down, so only a leg must miss them
    stems: Array = field(default_factory=lambda: np.zeros((0, 6)))  # of upright bars: along, across and level extents
    bands: Array = field(default_factory=lambda: np.zeros((0, 4)))  # of crossing bars: along and level extents
    ceiling: float = np.inf  # the underside of the slab's top bars
    largest_bar: float = 40.0  # that the columns allow, in a ductile frame

    def stems_at(self, start: float, end: float, line: BeamLine, middle: float, face: int) -> Array:
        """Those in a stretch and its supports, each with whether it passes one face's half of the depth."""
        start, end = (
            f([at, *(f(j.start, j.end) for j in line.joints if j.start - 1 <= at <= j.end + 1)])
            for f, at in ((min, start), (max, end))
        )
        own = self.stems[(self.stems[:, 1] > start) & (self.stems[:, 0] < end)]
        return np.unique(np.c_[own[:, :4], own[:, 5] > middle if face else own[:, 4] < middle].round(1), axis=0)

    def clear(
        self,
        surface: float,
        face: int,
        least: float,
        diameter: float,
        link: float,
        extent: Sequence[float] = (-np.inf, np.inf),
    ) -> float:
        """From a face to the surface of a layer: as little as the bars that it crosses allow."""
        least = offset = max(least, surface - self.ceiling + link) if face else least
        own = self.bands[(self.bands[:, 1] > extent[0]) & (self.bands[:, 0] < extent[1]), 2:]
        for near, far in sorted((surface - own[:, ::-1] if face else own - surface).tolist()):
            if near < offset + diameter - 0.2 and far > offset + 0.2 and far < least + FURTHEST_IN:
                offset = far
        return float(math.ceil(offset - 0.2))

    def admit(self, bars: Sequence[BarSet], line: BeamLine) -> bool:
        """Whether another line's cage would be clear here."""
        if max(one.points[..., 2].max() + one.diameter / 2 for one in bars if one.role == "link") > self.ceiling + 1:
            return False
        main = [one for one in bars if one.role in FACES]
        runs = runs_along(main, line.direction)
        low, high = (at[:, None] - line.origin @ line.direction for at in (runs.low, runs.high))
        level, half = runs.point[:, 2:], runs.diameter[:, None] / 2 - 0.5
        start, end, bottom, top = self.bands.T
        return not ((low < end) & (high > start) & (level - half < top) & (level + half > bottom)).any() and not any(
            self.fixed.hit(points, one.diameter)
            or any(self.hoops.hit(leg, one.diameter) for leg in upright_parts(points))
            for one in main
            for points in one.points
        )


def upright_parts(points: Array) -> list[Array]:
    """The legs of a centre line."""
    steps = np.diff(points, axis=0)
    return [points[a : b + 2] for a, b in plan.runs(np.abs(steps[:, 2]) > 0.75 * np.linalg.norm(steps, axis=1))]


@dataclass
class Laying:
    placed: BeamLine
    obstacles: Obstacles
    link: int
    basis: Basis
    fitted: Fitted = field(default_factory=Fitted)
    _own: Room = field(default_factory=Room)
    _laid: list[tuple[float, ...]] = field(default_factory=list)  # start, end, beside, level, diameter, face and layer

    def lay(self, stretch: Stretch, rows: list[Row], face: int, surface: float, offset: float, barred: Array) -> None:
        """`barred` is the further crowding of the stations where a ductile beam may yield."""
        inward, line, basis = -1 if face else 1, self.placed.developed, self.basis
        outer = max(row.diameter for row in rows if row.layer == 0)
        for row in sorted(rows, key=lambda row: row.layer):
            size, inset = row.diameter, offset
            extent = (row.start or stretch.ends[0].stop, row.end or stretch.ends[1].stop)
            if row.layer:
                outside = [
                    inward * (z - surface) + d / 2
                    for a, b, _, z, d, own, layer in self._laid
                    if own == face and layer < row.layer and a < extent[1] and b > extent[0]
                ]
                gap = max(LAYER_GAP, size, outer, HOOP_SLOT * stretch.ductile)
                inset = self.obstacles.clear(surface, face, max([offset, *outside]) + gap, size, 0.0, extent)
            gaps = np.diff(row.beside).min(initial=np.inf) - size
            cover = min(inset + size / 2, line.width / 2 - max(np.abs(row.beside))) - size / 2
            lap = up(
                bond.lap_length(size, line.fck, basis.fy, cover - 1, gaps - 1, top_cast=bool(face))
                / self.placed.inside,
                50,
            )
            bar = LongBar(FACES[face], size, 0.0, 0.0, surface + inward * (inset + size / 2), inward, lap)
            ends = [list(self._ends(stretch, row, side, inset - offset)) for side in range(2)]
            bar = _ended(bar, ends[0][0][1:], ends[1][0][1:])
            crowding = stretch.need + BARRED * stretch.bridge + barred
            # In a ductile frame no more than half the bars lap at one place.
            lapped = barred.any() and len(bar.pieces(stretch.stations, crowding, basis.stock_length)) > 1
            count = 2 + len(row.beside) % 2 if lapped else 1
            for beside in filter(None, (row.beside[k::count] for k in range(count))):
                pieces = bar.pieces(stretch.stations, crowding, basis.stock_length)
                for (_, lap_end), (lap_start, _) in pairwise(pieces):
                    crowding[(stretch.stations >= lap_start) & (stretch.stations <= lap_end)] += BARRED
                self._thread(bar, pieces, list(beside), ends, stretch, row, row is rows[0])

    def _ends(self, stretch: Stretch, row: Row, side: int, deeper: float) -> Iterator[tuple[float, float, Leg]]:
        """A price, where the bar stops and its leg: as planned, then drawn back, then with less room for the leg."""
        end, size, at = stretch.ends[side], row.diameter, (row.start, row.end)[side]
        if at is not None:
            yield 0.0, at, NO_LEG
            return
        length = bond.development_length(size, stretch.fck, self.basis.fy)
        end = replace(end, room=end.room - deeper + row.layer * (size + LAYER_GAP))
        seen = set()
        for share, back in product((1.0, 0.6, 0.35, 0.0), (0, 10, 20, 30, 45, 60, 80, 100, 130, 170, 230)):
            own = replace(end, stop=end.stop - end.outward * back, room=end.room * share)
            stop, leg = own.finish(size, length, row.layer)
            room = own.headroom(size, row.layer)
            if (key := (stop, leg, min(leg, room))) not in seen and (
                not back or end.tip or end.outward * (stop - end.face) > 40
            ):
                seen.add(key)
                yield back + 20 * bool(back) + 600 * (1 - share), stop, (leg, room) if leg else NO_LEG

    def _thread(
        self,
        bar: LongBar,
        pieces: list[tuple[float, float]],
        beside: list[float],
        ends: list[list[tuple[float, float, Leg]]],
        stretch: Stretch,
        row: Row,
        through: bool,
    ) -> None:
        line, size, face = self.placed.developed, bar.size, int(bar.inward < 0)
        left, edge = np.r_[plan.left_of(line.direction), 0], stretch.corner(size)
        outer = [y for a, b, y, *_ in self._laid if a < bar.end and b > bar.start]
        low, high = (-edge, edge) if through or not outer else (max(min(outer), -edge), min(max(outer), edge))
        grid = np.unique(np.r_[np.arange(low, high, 1.0), high, beside].round(1))
        rooms = [self.obstacles.fixed, self._own, *self._hooks(bar, row)]

        def free(points: Array) -> Array:
            clear = np.all([room.free(points, size, left, grid) for room in rooms], axis=0)
            for leg in upright_parts(points):
                clear &= self.obstacles.hoops.free(leg, size, left, grid)
            return np.asarray(clear)

        for move in (0, 6, 12, 20, 30, 45, 60):
            own = replace(bar, level=bar.level + bar.inward * move)
            stubs = (
                bar.start + min(STUB, (pieces[0][1] - bar.start) * 0.49),
                bar.end - min(STUB, (bar.end - pieces[-1][0]) * 0.49),
            )
            body = replace(own, legs=(NO_LEG, NO_LEG)).profiles(_between(pieces, *stubs))
            offered = [_finishes(own, line, ends[side], stubs[side], 1 - 2 * side, move) for side in range(2)]
            lanes = Lanes(free, size, (own.corners(line, profile) for profile in body), offered)
            taken: list[int] = []
            for target in sorted(beside, key=lambda y: -abs(y)):
                corner = through and target in (row.beside[0], row.beside[-1])
                spaced = self._spaced(own, grid)
                lanes.open((spaced & (np.abs(grid - target) <= (1 if corner else 8)))[None])
                if not np.isfinite(lanes.prices[spaced]).any():
                    lanes.open(spaced[None])
                prices = np.where(spaced, lanes.prices + np.abs(grid - target) * (6 if corner else 2), np.inf)
                if prices.min() < np.inf:
                    taken.append(int(prices.argmin()))
                    self._laid.append((bar.start, bar.end, grid[taken[-1]], own.level, size, face, row.layer))
                    beside.remove(target)
            for (first, last), chosen in lanes.finishes(sorted(taken)).values():
                ended = _ended(own, first.key, last.key)
                sets = ended.sets(line, _between(pieces, ended.start, ended.end), grid[chosen].tolist())
                self._own.add(sets)
                self.fitted.bars += sets
            if not beside:
                return
        self.fitted.left_out += bar.sets(line, pieces, beside)

    def _spaced(self, bar: LongBar, grid: Array) -> Array:
        """Clear of the line's other bars by the gaps of IS 456 cl 26.3.2."""
        clear = np.ones(len(grid), bool)
        for start, end, beside, level, size, *_ in self._laid:
            larger, reach = max(size, bar.size), (size + bar.size) / 2
            above = abs(level - bar.level) - reach
            if (
                start < bar.end - 300
                and end > bar.start + 300
                and above < bond.least_layer_gap(larger, self.basis.aggregate) - 0.5
            ):
                clear &= np.abs(grid - beside) >= (
                    reach + bond.least_gap(larger, self.basis.aggregate) - 0.5 if above < 0 else np.inf
                )
        return clear

    def _hooks(self, bar: LongBar, row: Row) -> list[Room]:
        """A link's hooks can turn to the other face, unless that has inner bars too: then these must miss them."""
        near = [own for own in self._laid if own[0] < bar.end and own[1] > bar.start]
        tops = [own for own in near if own[5]]
        if not (row.layer and bar.inward < 0 and tops and any(own[6] for own in near if not own[5])):
            return []
        line, (*_, beside, level, size, _, _) = self.placed.developed, min(tops, key=lambda own: own[2])
        side = 400.0
        outline = link_corners(side, side, self.link)
        outline += (
            beside - is2502.link_radius(self.link) - self.link + side / 2,
            level + size / 2 + self.link - side / 2,
        )
        ends = np.c_[line.point((bar.start + bar.end) / 2, outline[:, 0]), outline[:, 1]]
        return [Room.of(np.c_[ends[[0, -1]], ends[[1, -2]], [self.link / 2 + 1] * 2])]


def _finishes(
    bar: LongBar, line: BeamLine, ends: list[tuple[float, float, Leg]], stub: float, back: int, moved: float
) -> Iterator[Finish]:
    for price, at, leg in ends:
        leg = _less(leg, moved, bar.size)
        if back * (stub - at) > centre_radius(bar.size) * bool(leg[0]) + 1:
            yield Finish(price, bar.corners(line, [(stub, 0.0), *end_profile(at, leg, back)]), (at, leg))


def _between(pieces: list[tuple[float, float]], start: float, end: float) -> list[tuple[float, float]]:
    return [(start if k == 0 else a, end if k == len(pieces) - 1 else b) for k, (a, b) in enumerate(pieces)]


def _less(leg: Leg, by: float, size: int) -> Leg:
    """The leg of a bar that has moved in, so that it has less room."""
    length, room = leg
    if not by or length <= room - by:
        return leg
    if room - by < (2 * centre_radius(size) if length > room else shortest_leg(size) - 2 * size):
        return NO_LEG
    return (length if length > room else room - by), room - by


def _ended(bar: LongBar, first: tuple[float, Leg], last: tuple[float, Leg]) -> LongBar:
    """With these ends, a whole number of millimetres apart."""
    (start, one), (end, other) = first, last
    spare = (end - start - down(end - start, 1)) / 2
    return replace(bar, start=start + spare, end=end - spare, legs=(one, other))
