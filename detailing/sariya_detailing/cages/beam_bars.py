"""Chooses one face's bars along a stretch of beam: bars that run through, and extras where those fall short."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from sariya_design import plan
from sariya_design.arrays import distinct_rows
from sariya_design.basis import Basis
from sariya_design.codes import is2502, is13920
from sariya_design.codes.is456 import bond
from sariya_design.codes.is2502 import bar_area
from sariya_design.rounding import down, up
from sariya_design.units import Array
from sariya_detailing.cages.beam_slots import Ranges, packed, slots, spread_over, without
from sariya_detailing.model.shapes import centre_radius, corner_saving, shortest_leg

LAYER_GAP = 25.0  # a spacer bar, through which a crossing beam's bars can pass
SMALLEST, SMALLEST_DUCTILE = 10, 12
PRICE_OF_A_BAR = 30_000.0  # mm3 of steel that one bar fewer is worth
PRICE_OF_A_MARK = 30_000.0
PRICE_OF_A_SIZE = 10_000.0  # for extras that are not the size of the through bars
PRICE_OF_A_BEND = 15_000.0
PRICE_OF_A_LAYER = 1.2  # on the extras' steel


class End(NamedTuple):
    """How a face's bars finish. `outward` is -1 at the start of the stretch."""

    outward: int
    face: float  # of the support, or the tip
    stop: float  # the furthest that a bar may go
    room: float  # for a leg, from the outer layer's surface
    share: float  # of the development length to provide beyond the face
    tip: bool = False  # of a cantilever: bars go all the way
    inboard: float = 0.0  # of the other face's legs
    ductile: bool = False  # bars go to the far side and have ten diameters more, folding back if they must

    def headroom(self, diameter: float, layer: int) -> float:
        return down(self.room - layer * (diameter + LAYER_GAP) - diameter / 2, 5)

    def finish(self, diameter: float, development: float, layer: int) -> tuple[float, float]:
        """Where a bar stops, and the length of its leg. Inner layers bend inside the outer ones."""
        stop = self.stop - self.outward * layer * (diameter + LAYER_GAP)
        straight, wanted = self.outward * (stop - self.face), self.share * development
        wanted += 10 * diameter * self.ductile
        if straight >= wanted:
            return stop if self.tip else self.face + self.outward * min(straight, up(max(wanted, 150.0))), 0.0
        room = self.headroom(diameter, layer)
        leg = up(max(wanted - straight + corner_saving(diameter), shortest_leg(diameter)))
        if self.ductile and leg > room > 2 * centre_radius(diameter):
            return stop, room + up(max(leg - room + corner_saving(diameter), shortest_leg(diameter)))
        leg = min(leg, room)
        return stop, leg if leg >= shortest_leg(diameter) - 2 * diameter else 0.0


@dataclass(frozen=True)
class Row:
    """Bars of one size and length, side by side. A missing start or end is at the end of the stretch."""

    diameter: int
    layer: int
    beside: tuple[float, ...]
    start: float | None = None
    end: float | None = None


@dataclass(frozen=True, eq=False)
class Stretch:
    stations: Array
    need: Array  # developed area
    least: float  # that runs through
    bridge: Array  # stations within supports
    ends: tuple[End, End]
    inner_width: float  # between the link's legs
    link: int
    depth: float
    fck: float
    largest: float  # bar
    widest_gap: float
    ductile: bool
    stems: Array  # upright bars in its way: rows of their extents along and across, and whether they pass this face
    price: float = PRICE_OF_A_BAR
    sizes: tuple[int, ...] = ()  # if they are given
    paired: bool = False  # an even number is preferred, so that long bars lap in two halves and not in three

    extents: dict[bytes, dict[tuple[int, float], tuple[float, float]]] = field(default_factory=dict)  # of `_Reach`
    _lanes: dict[object, Ranges] = field(default_factory=dict)

    def lanes(self, diameter: float, start: float = -np.inf, end: float = np.inf, corners: bool = False) -> Ranges:
        """Where a bar could lie between two places. Corner bars, which the links close on, suit both faces."""
        if (asked := (diameter, start, end, corners)) not in self._lanes:
            own = (self.stems[:, 1] > start) & (self.stems[:, 0] < end) & ((self.stems[:, 4] > 0) | corners)
            if (key := (diameter, own.tobytes())) not in self._lanes:
                barred = distinct_rows(self.stems[own, 2:4]) + np.array([-0.5, 0.5]) * diameter
                self._lanes[key] = without(((-self.corner(diameter), self.corner(diameter)),), barred.tolist())
            self._lanes[asked] = self._lanes[key]
        return self._lanes[asked]

    def corner(self, diameter: float) -> float:
        """A corner bar sits where the link's bend leaves its straight."""
        return self.inner_width / 2 - max(is2502.link_radius(self.link), diameter / 2)


def choose_rows(stretch: Stretch, basis: Basis) -> list[Row]:
    """The cheapest arrangement that meets the need; where none does, the one that comes nearest."""
    least = SMALLEST_DUCTILE if stretch.ductile or stretch.depth > 500 else SMALLEST
    sizes = basis.sizes(least, stretch.largest, stretch.sizes)
    developed = {size: _developed(stretch, size, basis) for size in sizes}
    length = stretch.ends[1].stop - stretch.ends[0].stop
    best: tuple[tuple[float, float], list[Row]] | None = None
    for size in sizes:
        stops, legs = zip(
            *(end.finish(size, bond.development_length(size, stretch.fck, basis.fy), 0) for end in stretch.ends)
        )
        edges = stretch.lanes(size, stops[0], stops[1], True) or ((-stretch.corner(size), stretch.corner(size)),)
        right, left = edges[0][0], edges[-1][1]
        reach, pitch = max(left - right, 1.0), size + float(bond.least_gap(size, basis.aggregate))
        lanes = without(stretch.lanes(size, stops[0], stops[1]), [(-np.inf, right), (left, np.inf)])
        fewest = max(math.ceil(reach / (stretch.widest_gap + size)), 1) + 1
        most = len(packed(lanes, pitch))
        fewest = max(fewest, math.ceil(stretch.least / bar_area(size)))
        for count in range(fewest, min(fewest + 2, most) + 1) or [max(most, 2)]:
            laps = length // basis.stock_length * (50 if size < 20 else 85) * size
            cost = count * (bar_area(size) * (length + laps) + stretch.price + np.count_nonzero(legs) * PRICE_OF_A_BEND)
            if best and best[0] <= (0.0, cost):
                break
            through = Row(
                size,
                0,
                spread_over(lanes, count, pitch)
                or tuple(np.linspace(-stretch.corner(size), stretch.corner(size), count).round(1).tolist()),
            )
            lacking = count * bar_area(size) < stretch.least  # so an inner layer must run through too
            need = np.maximum(stretch.need, stretch.least * ~stretch.bridge * lacking)
            extras, extra_cost, shortfall = _extras(replace(stretch, need=need), through, developed, basis)
            shortfall += 0.02 * (np.diff(through.beside).max() - size > stretch.widest_gap)
            shortfall += 0.01 * (stretch.paired and count % 2 and length > basis.stock_length)
            shortfall += 0.01 * lacking + (count > most) * (0.5 + size / 400)
            score = (round(shortfall, 2), cost + extra_cost)
            if best is None or score < best[0]:
                best = score, [through, *extras]
    assert best is not None
    return best[1]


def _developed(stretch: Stretch, size: int, basis: Basis) -> Array:
    """For each layer, the share of a bar that its anchorage at the two ends develops at each station."""
    length = bond.development_length(size, stretch.fck, basis.fy)
    shares = np.ones((3, len(stretch.stations)))
    for layer in range(3):
        for end in stretch.ends:
            stop, leg = end.finish(size, length, layer)
            available = end.outward * (stop - stretch.stations) + (leg - corner_saving(size) if leg else 0.0)
            shares[layer] = np.minimum(shares[layer], np.clip((available - 2) / length, 1e-3, 1))
    return shares


def _extras(
    stretch: Stretch, through: Row, developed: dict[int, Array], basis: Basis
) -> tuple[list[Row], float, float]:
    """Rows, their cost, and the worst share of the need that is left unmet."""
    base = len(through.beside) * bar_area(through.diameter)
    deficit = stretch.need - base * developed[through.diameter][0]
    short = deficit > 0
    humps = [(a, b) for a, b in plan.runs(short | stretch.bridge) if short[a : b + 1].any()]
    over = cache(lambda hump: _over_hump(stretch, through, deficit, hump, developed, basis))
    while True:
        found = [over(hump) for hump in humps]
        spans = [
            (rows[0].start or -np.inf, rows[0].end or np.inf) if rows else (np.inf, -np.inf) for rows, _, _ in found
        ]
        meeting = next((k for k in range(len(humps) - 1) if spans[k][1] + 200 > spans[k + 1][0]), None)
        if meeting is None:
            break
        humps[meeting : meeting + 2] = [(humps[meeting][0], humps[meeting + 1][1])]
    return (
        [row for rows, _, _ in found for row in rows],
        sum(f[1] for f in found),
        max((f[2] for f in found), default=0.0),
    )


def _over_hump(
    stretch: Stretch, through: Row, deficit: Array, hump: tuple[int, int], developed: dict[int, Array], basis: Basis
) -> tuple[list[Row], float, float]:
    own = hump[0] + (deficit[hump[0] : hump[1] + 1] > 0).nonzero()[0]
    base, (left, right) = len(through.beside) * bar_area(through.diameter), stretch.ends
    best = np.inf, np.inf, list[Row]()
    sizes = [size for size in developed if 0.6 * through.diameter < size < 1.7 * through.diameter]
    lacking, need, reach = deficit[own], stretch.need[own], _Reach(stretch, own, basis)
    peak, shares = float(lacking.max()), cache(lambda size: developed[size].take(own, 1))

    def shortfall_of(rows: list[Row]) -> float:
        given = sum(len(row.beside) * bar_area(row.diameter) * shares(row.diameter)[row.layer] for row in rows)
        return max(float(((lacking - given) / need).max()), 0.0)

    def cost_of(rows: list[Row], area: float, start: float, end: float) -> float:
        cost = area * (min(end, right.stop) - max(start, left.stop)) + count * stretch.price
        cost += PRICE_OF_A_MARK * len(rows)
        cost += PRICE_OF_A_SIZE * len({row.diameter for row in rows} - {through.diameter})
        return float(cost * PRICE_OF_A_LAYER ** (len(layers or ()) - 1))

    for size in sizes:
        # A third of the steel at least runs through. IS 456 cl 26.2.3.3(a) and 26.2.3.4.
        most = int(2 * base / bar_area(size) + 1e-6)
        fewest = math.ceil((lacking / shares(size)[0]).max() / bar_area(size))
        lanes, shortest = stretch.lanes(size, *reach.extent(size, 1.0)), reach.least(size)
        for count in (*range(fewest, min(fewest + 2, most) + 1), *range(min(fewest - 1, most), 0, -1)):
            deepest = 2 + (stretch.depth >= 450)
            layers = slots(through.beside, through.diameter, size, count, lanes, deepest, basis.aggregate)
            if layers is None:
                continue
            plain = [Row(size, layer, beside) for layer, beside in enumerate(layers) if beside]
            shortfall = shortfall_of(plain)
            thinner = () if shortfall or count < 2 else _thinned(plain, [s for s in sizes if 0.6 * size < s < size])
            for rows in (plain, *thinner):
                area = sum(len(row.beside) * bar_area(row.diameter) for row in rows)
                if (shortfall, cost_of(rows, area, *shortest)) >= best[:2]:
                    continue
                if rows is not plain and (area < peak - 1e-6 or shortfall_of(rows)):
                    continue
                start, end = reach.extent(size, base + area)
                if (shortfall, cost := cost_of(rows, area, start, end)) < best[:2]:
                    stops = start if start > left.face + 150 else None, end if end < right.face - 150 else None
                    best = shortfall, cost, [Row(row.diameter, row.layer, row.beside, *stops) for row in rows]
            if not shortfall or count < fewest:
                break
    if not best[2]:
        return [], 0.0, float((lacking / need).max())
    return best[2], best[1], best[0]


def _thinned(rows: list[Row], sizes: list[int]) -> Iterator[list[Row]]:
    """With one or two bars of the innermost row in a smaller size."""
    last = rows[-1]
    inward = sorted(last.beside, key=abs)
    for size, count in product(sizes, range(1, min(len(inward), 2) + 1)):
        parts = [Row(last.diameter, last.layer, tuple(sorted(inward[count:])))] * (count < len(inward))
        yield [*rows[:-1], *parts, Row(size, last.layer, tuple(sorted(inward[:count])))]


class _Reach:
    """How far the extras must run that some stations need."""

    def __init__(self, stretch: Stretch, needed: Array, basis: Basis) -> None:
        stations, self._stretch, self._fy = stretch.stations, stretch, basis.fy
        self._need, self._first, self._last = stretch.need[needed], stations.item(needed[0]), stations.item(needed[-1])
        # The need is known only at stations, so the bar also covers the step to the next.
        self._before, self._after = stations.take(needed - 1, mode="clip"), stations.take(needed + 1, mode="clip")
        self._known = stretch.extents.setdefault(needed.tobytes() + self._need.tobytes(), {})

    def least(self, size: int) -> tuple[float, float]:
        """An extent that lies within theirs, whatever their area."""
        past = float(bond.curtailment_extension(self._stretch.depth - 30, size)) - 1
        return self._before.item(0) - past, self._after.item(-1) + past

    def extent(self, size: int, area: float) -> tuple[float, float]:
        """Where the face then has this area."""
        if (size, area) not in self._known:
            stretch, face = self._stretch, self._stretch.ends[0].face
            length = bond.development_length(size, stretch.fck, self._fy)
            past = np.maximum(
                bond.curtailment_extension(stretch.depth - 30, size), np.minimum(self._need / area, 1.0) * length
            )
            start = face + down(float((self._before - past).min()) - face, 50)
            end = face + up(float((self._after + past).max()) - face, 50)
            if stretch.ductile:  # a bar that ends within a joint has its full anchorage there
                anchorage = is13920.anchorage(length, size)
                inside = np.interp((start, end), stretch.stations, stretch.bridge) > 0.01
                start = min(start, down(self._first - anchorage)) if inside[0] else start
                end = max(end, up(self._last + anchorage)) if inside[1] else end
            self._known[size, area] = start, end
        return self._known[size, area]
