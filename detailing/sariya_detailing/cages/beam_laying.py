"""Lays a beam's top and bottom bars among the column bars and crossing bars that are already fixed."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from sariya_design import plan
from sariya_design.arrays import alike_rows, distinct_rows
from sariya_design.basis import Basis
from sariya_design.codes import is2502
from sariya_design.codes.is456 import bond
from sariya_design.codes.is2502 import bar_area
from sariya_design.members.beam import Span
from sariya_design.memo import remembered
from sariya_design.rounding import down, up
from sariya_design.structure.beams import BeamLine
from sariya_design.units import Array, Ratio
from sariya_detailing.cages.beam_bars import LAYER_GAP, End, Row, Stretch
from sariya_detailing.cages.beam_laps import BARRED, NO_LEG, Leg, LongBar, end_profile
from sariya_detailing.clearing.lanes import STUB, Finish, Lanes, centre_line
from sariya_detailing.model.bars import FACES, BarSet, Fitted, runs_along
from sariya_detailing.model.room import Room
from sariya_detailing.model.segments import segments_of
from sariya_detailing.model.shapes import centre_radius, link_corners

DISTORTION = 2.0  # added to each bar's radius where a line is straightened
SHIFT = 30.0  # by which threading may close the gap between laps
BACK = (-20, -10, *range(0, 70, 10), 75, 90, 110, 135, 160, 200, 250, 300)  # by which an end may be drawn back
Ending = tuple[float, float, Leg]  # a price, where the bar stops, and its leg
MOVES = (0, 10, 20, 32, 45, 60)  # inward, where a row cannot pass at its planned level
LEFT_OUT = 5000.0  # the price of a bar that has no room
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
    wall_hoops: Sequence[BarSet] = ()  # which diagonals must leave room for

    def stems_at(self, spans: Sequence[Span], layers: Sequence[tuple[float, float]], face: int) -> Array:
        """Those in some spans and their supports that pass either face's levels, and whether they pass this one's."""
        first, last = spans[0].supports[0], spans[-1].supports[1]
        start, end = first.start if first else spans[0].start, last.end if last else spans[-1].end
        own = self.stems[(self.stems[:, 1] > start) & (self.stems[:, 0] < end)]
        passes = np.array([(own[:, 5] > low) & (own[:, 4] < high) for low, high in layers])
        return distinct_rows(np.column_stack((own[:, :4], passes[face]))[passes.any(0)].round(1))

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
        for near, far in _crossing(self.bands, surface, face, least, *extent):
            if near < offset + diameter - 0.2 and far > offset + 0.2:
                offset = far
        return float(math.ceil(offset - 0.2))

    def cross(self, start: Ratio, end: Ratio, level: Ratio, diameter: Ratio) -> bool:
        """Whether any of these level bars would meet one that crosses the line."""
        first, last, bottom, top = self.bands.T[..., None]
        half = diameter / 2 - 0.5
        return bool(((start < last) & (end > first) & (level - half < top) & (level + half > bottom)).any())

    def admit(self, bars: Sequence[BarSet], line: BeamLine) -> bool:
        """Whether another line's cage would be clear here."""
        if max(one.points[..., 2].max() + one.diameter / 2 for one in bars if one.role == "link") > self.ceiling + 1:
            return False
        main = [one for one in bars if one.role in FACES]
        runs = runs_along(main, line.direction)
        start = line.origin @ line.direction
        return not self.cross(runs.low - start, runs.high - start, runs.point[:, 2], runs.diameter) and not any(
            self.fixed.hit(one.points, one.diameter)
            or any(self.hoops.hit(one.points[:, leg], one.diameter) for leg in _upright_parts(one))
            for own in main
            for one in (own[np.array(alike)] for alike in alike_rows(own.axes.reshape(-1, 9).round(3)))
        )


@remembered(256)
def _crossing(bands: Array, surface: float, face: int, least: float, start: float, end: float) -> list[list[float]]:
    """From a face, in order: the near and far sides of the bars that a layer could pass under."""
    own = bands[(bands[:, 1] > start) & (bands[:, 0] < end), 2:]
    own = surface - own[:, ::-1] if face else own - surface
    return list(distinct_rows(own[(own[:, 1] > least) & (own[:, 1] < least + FURTHEST_IN)]).tolist())


def _upright_parts(bars: BarSet) -> list[slice]:
    """The points of each leg of the first bar."""
    return [slice(a, b + 2) for a, b in plan.runs(np.abs(np.diff(bars.points[0, :, 2])) > 0.75 * bars.shape.steps)]


class _Trial(NamedTuple):
    price: float
    bar: LongBar
    lanes: Lanes
    taken: dict[float, int]  # each bar's lane, by its planned place


@dataclass
class Laying:
    placed: BeamLine
    obstacles: Obstacles
    link: int
    basis: Basis
    crowded: Sequence[tuple[float, float]]  # the extents of the bottom's inner layers
    threads: bool  # if not, bars lie as planned, which is quicker while their sizes are being settled
    cautious: bool  # laps allow for bars that threading brings close together
    fitted: Fitted = field(default_factory=Fitted)
    _laid: list[tuple[float, ...]] = field(default_factory=list)  # start, end, beside, level, diameter, face and layer

    def __post_init__(self) -> None:
        self._room = self.obstacles.fixed.copy()

    def lay(self, stretch: Stretch, rows: list[Row], face: int, surface: float, offset: float, barred: Array) -> None:
        """`barred` is the further crowding of the stations where a ductile beam may yield."""
        inward, line, basis = -1 if face else 1, self.placed.developed, self.basis
        outer = max(row.diameter for row in rows if row.layer == 0)
        for row in sorted(rows, key=lambda row: row.layer):
            size, inset = row.diameter, offset
            extent = (row.start or stretch.ends[0].stop, row.end or stretch.ends[1].stop)
            if not row.layer and row is not rows[0] and self._laid and self._laid[-1][5:] == (face, 0):
                inset = max(
                    offset, inward * (self._laid[-1][3] - surface) - self._laid[-1][4] / 2
                )  # beside the through bars
            if row.layer:
                outside = [
                    inward * (z - surface) + d / 2
                    for a, b, _, z, d, own, layer in self._laid
                    if own == face and layer < row.layer and a < extent[1] and b > extent[0]
                ]
                gap = max(LAYER_GAP, size, outer, HOOP_SLOT * stretch.ductile)
                inset = self.obstacles.clear(surface, face, max([offset, *outside]) + gap, size, 0.0, extent)
            gaps = 0.0 if self.cautious else np.diff(row.beside).min(initial=np.inf) - size
            cover = min(inset + size / 2, line.width / 2 - max(np.abs(row.beside))) - size / 2
            lap = up(
                bond.lap_length(size, line.fck, basis.fy, cover - 1, gaps - SHIFT, top_cast=bool(face))
                / self.placed.inside,
                50,
            )
            bar = LongBar(FACES[face], size, 0.0, 0.0, surface + inward * (inset + size / 2), inward, lap)
            ends = [partial(self._ends, stretch, row, side, inset - offset) for side in range(2)]
            bar = _ended(bar, next(ends[0](0.0))[1:], next(ends[1](0.0))[1:])
            crowding = stretch.need + BARRED * stretch.bridge + barred
            # No more than half the bars lap at one place in a ductile frame, or where they work hard.
            pieces = bar.pieces(stretch.stations, crowding, basis.stock_length)
            needs = [stretch.need[(stretch.stations >= b[0]) & (stretch.stations <= a[1])] for a, b in pairwise(pieces)]
            worked = any((own > 0.5 * len(row.beside) * bar_area(size)).any() for own in needs)
            lapped = bool(needs) and (barred.any() or worked or self.cautious)
            count = 2 + len(row.beside) % 2 if lapped else 1
            for k, beside in enumerate(filter(None, (row.beside[k::count] for k in range(count)))):
                pieces = bar.pieces(stretch.stations, crowding, basis.stock_length) if k else pieces
                for (_, lap_end), (lap_start, _) in pairwise(pieces):
                    crowding[(stretch.stations >= lap_start) & (stretch.stations <= lap_end)] += BARRED
                self._thread(bar, pieces, list(beside), ends, stretch, row, row is rows[0])

    def _ends(self, stretch: Stretch, row: Row, side: int, deeper: float, moved: float) -> Iterator[Ending]:
        """As planned; then drawn back, or with less room for its leg, by how much anchorage that costs."""
        end, size, at = stretch.ends[side], row.diameter, (row.start, row.end)[side]
        if at is not None:
            yield 0.0, at, NO_LEG
            return
        length = bond.development_length(size, stretch.fck, self.basis.fy)
        end = end._replace(room=end.room - deeper - moved + row.layer * (size + LAYER_GAP))
        yield 0.0, *_ending(end, size, length, row.layer)
        yield from _other_endings(end, size, length, row.layer, stretch.depth)

    def _thread(
        self,
        bar: LongBar,
        pieces: list[tuple[float, float]],
        beside: list[float],
        ends: Sequence[Callable[[float], Iterator[Ending]]],
        stretch: Stretch,
        row: Row,
        through: bool,
    ) -> None:
        line, size, face = self.placed.developed, bar.size, int(bar.inward < 0)
        if not self.threads:
            self._laid += [(bar.start, bar.end, y, bar.level, size, face, row.layer) for y in beside]
            self.fitted.bars += bar.sets(line, pieces, beside)
            return
        left, edge = np.array((*line.left, 0.0)), stretch.corner(size)
        outer = [y for a, b, y, *_ in self._laid if a < bar.end and b > bar.start]
        low, high = (-edge, edge) if through or not outer else (max(min(outer), -edge), min(max(outer), edge))
        grid = np.unique(np.concatenate((np.arange(low, high, 1.0), (high, *beside))).round(1))
        hooks, middle = self._hooks(bar, row), (bar.start + bar.end) / 2

        def free(lines: list[Array]) -> Array:
            clear = self._room.free(lines, size, left, grid)
            for room in hooks:
                clear &= room.free(lines, size, left, grid)
            legged = [k for k, points in enumerate(lines) if abs(points.item(-1) - points.item(2)) > 50]
            near = (line.position(np.array([lines[k][0, :2] for k in legged])) < middle).tolist() if legged else []
            for end in ([k for k, own in zip(legged, near) if own == first] for first in (0, 1)):
                if end:  # each on its own, or all the hoops between them would be looked at
                    clear[end] &= self.obstacles.hoops.free([lines[k] for k in end], size, left, grid, legs=True)
            return clear

        def tried(move: float) -> _Trial:
            own = replace(bar, level=bar.level + bar.inward * move)
            stubs = (
                bar.start + min(STUB, (pieces[0][1] - bar.start) * 0.49),
                bar.end - min(STUB, (bar.end - pieces[-1][0]) * 0.49),
            )
            body = replace(own, legs=(NO_LEG, NO_LEG)).profiles(_between(pieces, *stubs))
            offered = [_finishes(own, line, ends[side](move), stubs[side], 1 - 2 * side) for side in range(2)]
            lanes = Lanes(free, size, (own.corners(line, profile) for profile in body), offered)
            spaced, taken, total = self._spaced(own, grid), dict[float, int](), 8.0 * move * len(beside)
            for target in sorted(beside, key=lambda y: -abs(y)):
                corner, away = through and target in (row.beside[0], row.beside[-1]), np.abs(grid - target)
                lanes.open((spaced & (away <= (3 if corner else 8)))[None])
                if lanes.prices[spaced].min(initial=np.inf) > 1000:
                    lanes.open(spaced[None])
                prices = np.where(spaced, lanes.prices + (12 * away + 150 * (away > 5) if corner else 2 * away), np.inf)
                total += min(prices.min(), LEFT_OUT)
                if prices.min() < np.inf:
                    taken[target] = int(prices.argmin())
                    spaced &= (
                        np.abs(grid - grid[taken[target]]) >= size + bond.least_gap(size, self.basis.aggregate) - 0.5
                    )
            return _Trial(total, own, lanes, taken)

        while beside:
            trials: list[_Trial] = []
            for move in MOVES:
                if min((trial.price for trial in trials), default=np.inf) <= (8 * move + 100) * len(beside):
                    break
                if not (move and self.obstacles.cross(bar.start, bar.end, bar.level + bar.inward * move, size)):
                    trials.append(tried(move))
            _, own, lanes, taken = min(trials, key=lambda trial: trial.price)
            if not taken:
                self.fitted.left_out += bar.sets(line, pieces, beside)
                return
            self._laid += [(bar.start, bar.end, grid[k], own.level, size, face, row.layer) for k in taken.values()]
            beside = [y for y in beside if y not in taken]
            for (first, last), chosen in lanes.finishes(sorted(taken.values())).values():
                ended = _ended(own, first.key, last.key)
                sets = ended.sets(line, _between(pieces, ended.start, ended.end), grid[chosen].tolist())
                for one in sets:  # bending the cage to its member brings bars a little closer
                    self._room.put(segments_of(one) + np.eye(7)[6] * DISTORTION * (not self.placed.plain))
                self.fitted.bars += sets

    def corners(self) -> Array:
        """For each face, its furthest bars to the right and to the left."""
        own = [[bar[2] for bar in self._laid if bar[5] == face and not bar[6]] or [0.0] for face in range(2)]
        return np.array([(min(beside), max(beside)) for beside in own])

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
        tops = [own for own in self._laid if own[5] and own[0] < bar.end and own[1] > bar.start]
        if not (row.layer and bar.inward < 0 and tops and any(a < bar.end and b > bar.start for a, b in self.crowded)):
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


def _ending(end: End, size: int, length: float, layer: int) -> tuple[float, Leg]:
    stop, leg = end.finish(size, length, layer)
    return stop, (leg, min(leg, end.headroom(size, layer))) if leg else NO_LEG


@lru_cache(maxsize=1024)
def _other_endings(end: End, size: int, length: float, layer: int, depth: float) -> list[Ending]:
    planned = _ending(end, size, length, layer)
    wanted = min(
        end.outward * (planned[0] - end.face) + planned[1][0],
        end.share * length + 10 * size * end.ductile + 2 * size,
    )
    inner, prices = min(end.room, depth - 150), dict[tuple[float, Leg], float]()
    for room, back in product((end.room, inner, 0.6 * inner, 0.0), BACK[0 if end.inboard else 2 :]):
        stop, leg = own = _ending(end._replace(stop=end.stop - end.outward * back, room=room), size, length, layer)
        lost = max(wanted - end.outward * (stop - end.face) - leg[0] - 5, 0.0)
        if own != planned and (end.outward * (stop - end.face) > 40 or (end.tip and back < 60)):
            price = 20 + abs(back) + 40 * (leg[0] > leg[1]) + 3 * lost + 1500 * bool(lost and end.ductile)
            price += 900 * (end.tip and back > 50)
            prices.setdefault(own, price)
    return sorted((price, *own) for own, price in prices.items())


def _finishes(bar: LongBar, line: BeamLine, ends: Iterable[Ending], stub: float, back: int) -> Iterator[Finish]:
    axes = np.array([[*(back * line.direction), 0], [0, 0, bar.inward]])
    origin = np.array([*line.origin, bar.level])
    for price, at, leg in ends:
        if back * (stub - at) > centre_radius(bar.size) * bool(leg[0]) + 1:
            local = _end_line(bar.size, leg).copy()
            local[:, 0] += back * at
            local[0, 0] = back * stub
            yield Finish(price, origin + local @ axes, (at, leg), rounded=True)


@lru_cache(maxsize=4096)
def _end_line(size: int, leg: Leg) -> Array:
    """From a point on the straight to the tip: the distance back from the bar's end, and inward."""
    return centre_line(np.pad([(1000.0, 0.0), *end_profile(0.0, leg, 1)], ((0, 0), (0, 1))), size)[:, :2]


def _between(pieces: list[tuple[float, float]], start: float, end: float) -> list[tuple[float, float]]:
    return [(start if k == 0 else a, end if k == len(pieces) - 1 else b) for k, (a, b) in enumerate(pieces)]


def _ended(bar: LongBar, first: tuple[float, Leg], last: tuple[float, Leg]) -> LongBar:
    """With these ends, a whole number of millimetres apart."""
    (start, one), (end, other) = first, last
    spare = (end - start - down(end - start, 1)) / 2
    return replace(bar, start=start + spare, end=end - spare, legs=(one, other))
