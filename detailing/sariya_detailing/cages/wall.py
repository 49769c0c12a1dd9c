"""A wall pier's cage: two curtains, with heavier bars at each end, in hoops where they form a boundary element."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.codes import is2502, is13920
from sariya_design.codes.is456 import bond, shear, walls
from sariya_design.codes.is2502 import bar_area
from sariya_design.members.column import PLACES, LiftDemand, column_section
from sariya_design.members.wall import (
    boundary_load,
    boundary_needed,
    end_steel,
    hinge_top,
    joint_steel,
    shear_stress,
    spanning_steel,
)
from sariya_design.recognise.walls import junctions
from sariya_design.structure.building import Structure
from sariya_design.structure.columns import ColumnStack, Lift
from sariya_design.units import Array
from sariya_detailing.bars import BarSet, merged, place
from sariya_detailing.cages.column import BOOSTS, runs_on
from sariya_detailing.cages.seats import Seats, head_turn, level_leg
from sariya_detailing.cages.steps import down, mat_for, size_for, spread, up
from sariya_detailing.shapes import cross_tie_corners, link_corners, shortest_leg
from sariya_detailing.verify.column import lap_needed
from sariya_detailing.verify.wall import concrete_shear, least_steel, spacing_limit

# The share of the length that each end zone takes, and the spacing of the web's bars, from light to heavy.
PATTERNS = ((0.0, 300.0), (0.15, 250.0), (0.25, 150.0), (0.25, 100.0))
END_SPACING = 150.0
OUTER_BAR = 12.0  # the room left outside the vertical bars for horizontal ones and hoops


@dataclass(frozen=True, eq=False)
class _Curtains:
    lift: Lift
    cover: float
    end_bars: int  # on each face, at each end
    spacing: float
    end_size: int = 12
    web_size: int = 8

    @cached_property
    def along(self) -> Array:
        """Of one curtain's bars: the end zones first."""
        last = self.lift.sides[0] / 2 - self.cover - OUTER_BAR - 40
        ends = last - min(END_SPACING, self.spacing) * np.arange(self.end_bars)
        web = np.linspace(-ends[-1], ends[-1], max(math.ceil(2 * ends[-1] / self.spacing), 1) + 1)[1:-1]
        return np.asarray(np.r_[-ends, ends, web].round())

    @property
    def sizes(self) -> Array:
        return np.tile(np.where(np.arange(len(self.along)) < 2 * self.end_bars, self.end_size, self.web_size), 2)

    @property
    def points(self) -> Array:
        across = self.lift.sides[1] / 2 - self.cover - OUTER_BAR - self.sizes / 2
        return np.asarray(np.c_[np.tile(self.along, 2), across * np.repeat([1, -1], len(self.along))])

    @cached_property
    def inward(self) -> Array:
        """From each bar of an end zone to the one that laps with it: across the wall, or from a hoop's corner."""
        along, count = np.zeros(len(self.along)), self.end_bars
        along[[0, count - 1, count, 2 * count - 1]] = 1, -1, -1, 1
        ways = np.c_[np.tile(along, 2), np.repeat([-1, 1], len(along))]
        return np.asarray(ways / np.hypot(*ways.T)[:, None])

    @property
    def ratio(self) -> float:
        return float(bar_area(self.sizes).sum() / self.lift.area)

    @property
    def end_length(self) -> float:
        """From the wall's end to the outside of the hoop."""
        return float(self.lift.sides[0] / 2 - self.along[2 * self.end_bars - 1] + 24)


def wall_cages(
    stack: ColumnStack, demands: Sequence[LiftDemand], structure: Structure, basis: Basis
) -> Iterator[list[BarSet]]:
    alike = [(i, i + 1) for i, (a, b) in enumerate(pairwise(demands)) if runs_on(a.lift, b.lift, 1.0)]
    bounded = dict(zip(demands, boundary_needed(demands)))
    for boost in BOOSTS:
        bars, hopeful = [], True
        for group in plan.groups(len(demands), alike):
            run = [demands[i] for i in group]
            for pattern in PATTERNS[any(bounded[demand] for demand in run) :]:
                chosen, strong = _choose(stack, run, bounded, pattern, boost, basis)
                if strong:
                    break
            hopeful &= strong
            bars += _verticals(stack, run, chosen, structure, basis)
            for demand, curtains in zip(run, chosen):
                bars += _horizontals(stack, demand, curtains, structure, basis) + _hoops(
                    demand, curtains, bounded[demand], basis
                )
        yield merged(bars)
        if not hopeful:
            return


def _choose(
    stack: ColumnStack,
    run: list[LiftDemand],
    bounded: dict[LiftDemand, bool],
    pattern: tuple[float, float],
    boost: float,
    basis: Basis,
) -> tuple[list[_Curtains], bool]:
    """From the top down, the lightest sizes that are strong enough and no smaller than those above."""
    length, thickness = run[0].lift.sides
    spacing = down(min(pattern[1], spacing_limit(run[0])))
    count = max(round(pattern[0] * length / min(END_SPACING, spacing)), 2)
    chosen: list[_Curtains] = []
    strong = True
    for demand in run[::-1]:
        plain = _Curtains(demand.lift, basis.cover("beam"), count, spacing)
        ends = basis.sizes(chosen[0].end_size if chosen else 12, thickness / 10)
        webs = basis.sizes(chosen[0].web_size if chosen else 8, min(thickness / 10, 16))
        offered = sorted(
            (replace(plain, end_size=e, web_size=w) for e, w in product(ends, webs) if w <= e), key=lambda c: c.ratio
        )
        enough = [
            c
            for c in offered
            if c.ratio >= least_steel(stack, demand, True, c.web_size)
            and 2 * bar_area(c.web_size) / spacing / thickness >= (is13920.WEB_STEEL if demand.least_grade else 0.0012)
            and 2 * count * bar_area(c.end_size) >= is13920.BOUNDARY_STEEL * c.end_length * thickness * bounded[demand]
        ] or offered[-1:]
        found = next(
            (c for c in enough if _ductile(demand, c, bounded[demand], basis) and _strong(demand, c, boost, basis)),
            None,
        )
        strong &= found is not None
        chosen.insert(0, found or enough[-1])
    return chosen, strong


def _ductile(demand: LiftDemand, curtains: _Curtains, bounded: bool, basis: Basis) -> bool:
    (length, thickness), reach = demand.lift.sides, curtains.end_length - 6
    inset, areas = length / 2 - curtains.points[:, 0], bar_area(curtains.sizes)
    strength = is13920.boundary_strength(reach * thickness, areas[inset < reach].sum(), demand.lift.fck, basis.fy)
    return bool(
        curtains.ratio >= joint_steel(demand, basis.fy).max()
        and areas[inset + curtains.end_size <= 2 * thickness].sum() >= end_steel(demand)
        and (not bounded or boundary_load(demand, reach).max() <= strength)
    )


def _strong(demand: LiftDemand, curtains: _Curtains, boost: float, basis: Basis) -> bool:
    section = column_section(demand.lift, curtains.points, bar_area(curtains.sizes), basis.fy)
    actions = [demand.actions(section, place)[:2] for place in range(len(PLACES))]
    loads, moments = (1.01 * np.concatenate(parts) for parts in zip(*actions))
    return bool((boost * np.hypot(*moments.T) <= section.moment_capacity(loads, moments)).all())


def _verticals(
    stack: ColumnStack, run: list[LiftDemand], chosen: list[_Curtains], structure: Structure, basis: Basis
) -> list[BarSet]:
    """Bars that lap above each floor; in a ductile wall, only above its hinge."""
    clear_of = hinge_top(stack, run[0].lift.sides[0]) if run[0].least_grade else -np.inf
    starts = [
        k for k, d in enumerate(run) if not k or (d.lift.bottom >= clear_of and d.lift.clear_top - d.lift.bottom > 1800)
    ]
    seats, found = Seats(stack, run[0].lift, structure, basis), []
    for piece, (first, after) in enumerate(pairwise([*starts, len(run)])):
        demand, curtains, lift = run[first], chosen[first], run[first].lift
        hosts = tuple(dict.fromkeys(guid for d in run[first:after] for guid in d.lift.guids))
        head = head_turn(stack, run[-1].lift, structure, basis) if after == len(run) else None
        for index, (local, size) in enumerate(zip(curtains.points, curtains.sizes.tolist())):
            at_end = index % len(curtains.along) < 2 * curtains.end_bars
            point = lift.centre + (local - [0 if at_end else chosen[0].web_size * (piece % 2), 0]) @ lift.axes
            ways, length = (
                np.outer([-1, 1], np.sign(local[1]) * lift.axes[1]),
                bond.development_length(size, lift.fck, basis.fy),
            )
            corners = [[*point, lift.bottom]]
            if not piece:
                corners = seats.anchor(point, ways[::-1], size, length) or [[*point, lift.bottom + 40]]
            if head:
                corners.append([*point, head[0]])
                leg = level_leg(point, ways, length - (head[0] - head[1]), head[2], size, 0.0)
                corners += [[*(point + leg), head[0]]] if leg is not None else []
            else:
                above = min(size, chosen[after].sizes[index])
                lap = lap_needed(
                    run[after],
                    above,
                    curtains.cover + OUTER_BAR - 1,
                    min(curtains.spacing, END_SPACING) / 1.5,
                    basis.fy,
                )
                floor = run[after].lift.bottom
                if at_end:  # cranked inside the bar above, which then stands in the hoop
                    apart = (size + chosen[after].sizes[index]) / 2
                    target = lift.centre + (chosen[after].points[index] + apart * curtains.inward[index]) @ lift.axes
                    ways = np.array([point - target, target - point]) / np.linalg.norm(target - point)
                    if not piece:
                        corners = seats.anchor(point, ways, size, length) or corners
                    corners += [[*point, floor - up(9 * size)], [*target, floor - size]]
                corners.append([*corners[-1][:2], floor + up(max(lap, length), 50)])
            found.append(place("vertical", hosts, np.array(corners), size, group=demand.name))
    return found


def _horizontals(
    stack: ColumnStack, demand: LiftDemand, curtains: _Curtains, structure: Structure, basis: Basis
) -> list[BarSet]:
    """Outside the vertical bars, turned across the wall at each end, and carried into any wall that it meets there."""
    lift, (length, thickness), cover = demand.lift, demand.lift.sides, curtains.cover
    stress = shear_stress(demand) - concrete_shear(stack, demand, curtains.ratio)
    ratio = max(1.01 * stress.max() / shear.link_stress(basis.fy), least_steel(stack, demand, False, OUTER_BAR))
    ratio = max(ratio, 1.01 * spanning_steel(stack, demand, basis.fy))
    size, spacing = mat_for(ratio * thickness / 2, basis.sizes(8, OUTER_BAR), min(spacing_limit(demand), 300.0))
    others = [
        one
        for s in structure.stacks
        for one in s.lifts
        if s.name != stack.name and abs(one.top - lift.top) < 300 and one.bottom <= lift.bottom + 300
    ]
    met = [others[j - 1].footprint for i, j in junctions([lift, *others]) if i == 0]
    edges = plan.edges(plan.close_gaps(plan.union([lift.footprint, *met]), 20.0))
    across = thickness / 2 - cover - OUTER_BAR + size / 2
    reaches = [
        next(
            c
            for c in plan.chords(edges, lift.centre + side * thickness * 0.45 * lift.axes[1], lift.axes[0])
            if c[0] < 0 < c[1]
        )
        for side in (1, -1)
    ]
    start = max(reaches[0][0], reaches[1][0], -length / 2 - 600) + cover + size / 2
    end = start + down(min(reaches[0][1], reaches[1][1], length / 2 + 600) - cover - size / 2 - start, 5)
    leg = down(2 * across, 5) * (2 * across >= shortest_leg(size) - 2 * size)
    lap = up(bond.lap_length(size, lift.fck, basis.fy, cover, spacing, top_cast=False), 50)
    count = max(math.ceil((end - start - lap) / (basis.stock_length - 2 * leg - lap - 50)), 1)
    piece = (end - start - lap) / count + lap
    levels, pitch = spread(lift.bottom + size, lift.top - 70, spacing, 40.0)
    found = []
    for side, (index, at) in product((1, -1), enumerate(np.linspace(start, end - piece, count))):
        local = (
            [(at, across - leg)] * bool(leg and not index)
            + [(at, across), (at + piece, across)]
            + [(at + piece, across - leg)] * bool(leg and index == count - 1)
        )
        corners = np.c_[
            lift.centre + np.array(local) * [1, side] @ lift.axes,
            np.full(len(local), size * (side / 2 + 2 * (index % 2))),
        ]
        found.append(place("horizontal", lift.guids, corners, size, np.outer(levels, [0, 0, 1]), pitch, demand.name))
    return found


def _hoops(demand: LiftDemand, curtains: _Curtains, bounded: bool, basis: Basis) -> list[BarSet]:
    lift, thickness, cover = demand.lift, demand.lift.sides[1], curtains.cover
    if not (bounded or curtains.ratio > walls.UNTIED_STEEL or (demand.least_grade and curtains.end_size > 16)):
        return []
    pitch = is13920.BOUNDARY_HOOPS if bounded else is13920.BEAM_LAP_HOOPS
    area = bounded * pitch * is13920.boundary_steel(max(thickness - 2 * cover, END_SPACING + 70), lift.fck, basis.fy)
    sizes = basis.sizes(8, OUTER_BAR)
    size = size_for(area, 1, sizes)
    inset = cover + OUTER_BAR - size
    offsets = np.outer(spread(lift.bottom, lift.top - 60, pitch, 30.0)[0], [0, 0, 1])
    found = []
    for side in (1, -1):
        held = curtains.along[curtains.end_bars : 2 * curtains.end_bars]
        hoop = link_corners(np.ptp(held) + 2 * (is2502.link_radius(size) + size), thickness - 2 * inset, size)
        shapes = [("tie", hoop + np.array([side * held.mean(), 0]), 0)]
        for at in curtains.along[curtains.end_bars + 1 : 2 * curtains.end_bars - 1]:
            shapes.append(("cross-tie", cross_tie_corners(thickness - 2 * inset, size)[:, ::-1] + [side * at, 0], size))
        for role, local, above in shapes:
            corners = np.c_[lift.centre + local @ lift.axes, np.full(len(local), above)]
            found.append(
                place("tie" if role == "tie" else "cross-tie", lift.guids, corners, size, offsets, pitch, demand.name)
            )
    return found
