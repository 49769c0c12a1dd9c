"""The verdict on a wall pier's bars, storey by storey. IS 456 cl 32, and IS 13920 cl 10 where it is ductile."""

from collections.abc import Sequence

import numpy as np

from sariya_design.basis import Basis
from sariya_design.check import Check, Checker
from sariya_design.codes import is13920
from sariya_design.codes.is456 import bond, shear, walls
from sariya_design.codes.is2502 import bar_area
from sariya_design.codes.is13920 import clause
from sariya_design.members.column import LiftDemand
from sariya_design.members.wall import (
    boundary_load,
    boundary_needed,
    end_steel,
    hinge_top,
    joint_steel,
    shear_stress,
    spanning_steel,
)
from sariya_design.structure.columns import ColumnStack
from sariya_design.units import Array
from sariya_detailing.bars import BarSet, runs_along
from sariya_detailing.verify.column import check_cover, check_laps, check_strength, cut_at
from sariya_detailing.verify.common import GRADE, TOLERANCE, check_general, check_hooks


def verify_wall(
    stack: ColumnStack, demands: Sequence[LiftDemand], bars: Sequence[BarSet], basis: Basis
) -> tuple[Check, ...]:
    checks: list[Check] = []
    for demand, bounded in zip(demands, boundary_needed(demands)):
        lift, (length, thickness) = demand.lift, demand.lift.sides
        checker = Checker(demand.name, lift.guids, list(demand.limits))
        check_strength(checker, stack, demand, bars, basis)
        check_laps(checker, stack, demand, bars, basis)
        _bearing(checker, demand)
        check_cover(checker, lift, bars, basis.cover("beam"))
        level = lift.above_laps
        cut = cut_at(bars, level)
        own = cut.above >= min(cut.above.max(initial=0), lift.clear_top - level) - 100
        points, sizes = (cut.points[own] - lift.centre) @ lift.axes.T, cut.diameter[own]
        checker.rule(
            "Two curtains of bars", "cl 32.5.1", 2, min((points[:, 1] > 0).sum(), (points[:, 1] < 0).sum()), "bars"
        )
        if len(sizes) >= 4:
            horizontal = _curtains(checker, stack, demand, bars, points, sizes, basis)
            _shear(checker, stack, demand, bar_area(sizes).sum() / lift.area, horizontal, basis)
            if tie := spanning_steel(stack, demand, basis.fy):
                checker.limit_state("Tie of a wall that spans", "cl 29.2, 29.3.1", 100 * tie, 100 * horizontal, "%")
            _ends(checker, demand, bars, points, sizes, bounded, basis)
        checker.rule(
            "Least thickness",
            clause("10.1.2") if demand.least_grade else "cl 32.1",
            is13920.WALL_THICKNESS if demand.least_grade else walls.THINNEST,
            thickness,
            "mm",
        )
        if demand.least_grade:
            checker.rule(f"{GRADE} ductility", clause("5.2"), demand.least_grade, lift.fck, "MPa")
            checker.rule("Largest bar", clause("10.1.8"), sizes, thickness / 10, "mm")
            feet = np.concatenate([np.zeros(0), *(one.points[..., 2].min(1) for one in bars if one.role == "vertical")])
            feet = (
                feet[(feet > max(lift.bottom - 1, stack.lifts[0].bottom + 100)) & (feet < lift.top - 1)]
                - stack.lifts[0].bottom
            )
            checker.rule(
                "Laps above the hinge",
                clause("10.8.2"),
                hinge_top(stack, length) - stack.lifts[0].bottom,
                feet + TOLERANCE,
                "mm",
            )
        check_general(checker, "slab", thickness, lift.fck, False, bars, basis)
        checks += checker.checks
    return tuple(checks)


def _bearing(checker: Checker, demand: LiftDemand) -> None:
    """The empirical strength holds for a wall under gravity load that is in compression all through."""
    (length, thickness), load = demand.lift.sides, demand.load[:, 0]
    checker.rule("Slenderness", "cl 32.2.3", demand.effective[1] / thickness, walls.SLENDERNESS, "")
    offsets = np.abs(demand.moment).max(1) / np.maximum(load, 1.0)[:, None]
    pressed = (offsets / demand.lift.sides).sum(1) <= 1 / 6
    pressed[demand.seismic] = False
    strength = walls.axial_strength(thickness, offsets[:, 1], demand.effective[1], demand.lift.fck)
    greatest = load / length * (1 + 6 * offsets[:, 0] / length)
    checker.limit_state(
        "Bearing strength",
        "cl 32.2.5",
        greatest[pressed],
        strength[pressed].clip(0),
        "N/mm",
        demand.combinations[pressed],
    )


def spacing_limit(demand: LiftDemand) -> float:
    length, thickness = demand.lift.sides
    return float(
        is13920.greatest_wall_spacing(length, thickness) if demand.least_grade else walls.greatest_spacing(thickness)
    )


def least_steel(stack: ColumnStack, demand: LiftDemand, vertical: bool, diameter: float) -> float:
    least = walls.least_steel(vertical, diameter)
    if demand.least_grade and vertical:
        return float(max(least, is13920.least_vertical_steel(stack.height, *demand.lift.sides)))
    return max(least, is13920.WEB_STEEL * bool(demand.least_grade))


def _curtains(
    checker: Checker,
    stack: ColumnStack,
    demand: LiftDemand,
    bars: Sequence[BarSet],
    points: Array,
    sizes: Array,
    basis: Basis,
) -> float:
    """Amounts, spacing and cover. Gives the horizontal steel's ratio."""
    lift, source = demand.lift, clause("10.1") if demand.least_grade else "cl 32.5"
    length, thickness = lift.sides
    checker.rule(
        "Least vertical steel",
        source,
        least_steel(stack, demand, True, sizes.min()) * lift.area,
        bar_area(sizes).sum(),
        "mm2",
    )
    runs = runs_along((one for one in bars if one.role == "horizontal"), lift.axes[0])
    runs = runs[
        (runs.point[:, 2] > lift.bottom)
        & (runs.point[:, 2] < lift.top)
        & (runs.high - runs.low > min(length - 150, 3000))
    ]
    across, ratio = (runs.point[:, :2] - lift.centre) @ lift.axes[1], 0.0
    for side in (1, -1):
        gaps = np.diff(np.sort(points[side * points[:, 1] > 0, 0]))
        checker.rule("Bar spacing", source, gaps, spacing_limit(demand) + TOLERANCE, "mm")
        checker.rule(
            "Least gap between bars",
            "cl 26.3.2",
            bond.least_gap(sizes.max(), basis.aggregate),
            gaps - sizes.max(),
            "mm",
        )
        own = runs[side * across > 0]
        widest = np.diff(
            [lift.bottom, *np.sort(own.point[:, 2]), max(lift.clear_top, own.point[:, 2].max(initial=-np.inf))]
        ).max()
        checker.rule("Bar spacing", source, widest, spacing_limit(demand) + TOLERANCE, "mm")
        ratio += (own.area.min() if len(own) else 0.0) / (widest - 0.01) / thickness
    checker.rule(
        "Least horizontal steel",
        source,
        100 * least_steel(stack, demand, False, runs.diameter.max(initial=0)),
        100 * ratio,
        "%",
    )
    checker.rule(
        "Cover", "cl 26.4", basis.cover("beam"), thickness / 2 - np.abs(across) - runs.diameter / 2 + TOLERANCE, "mm"
    )
    return ratio


def concrete_shear(stack: ColumnStack, demand: LiftDemand, vertical: float) -> Array:
    """The concrete's stress in the wall's plane, by combination. It has none under net tension."""
    lift = demand.lift
    stress = (
        shear.concrete_strength(100 * vertical, lift.fck)
        if demand.least_grade
        else walls.shear_strength(stack.height, lift.sides[0], lift.fck)
    )
    return np.asarray(stress * (demand.load.min(1) >= 0))


def _shear(
    checker: Checker, stack: ColumnStack, demand: LiftDemand, vertical: float, horizontal: float, basis: Basis
) -> None:
    lift, names = demand.lift, demand.combinations
    stress, source = shear_stress(demand), clause("10.2") if demand.least_grade else "cl 32.4"
    # In a squat wall the vertical bars carry shear as much as the horizontal ones.
    steel = min(horizontal, vertical) if stack.height <= lift.sides[0] else horizontal
    checker.limit_state(
        "Shear",
        source,
        stress,
        concrete_shear(stack, demand, vertical) + shear.link_stress(basis.fy) * steel,
        "MPa",
        names,
    )
    checker.limit_state(
        "Shear stress",
        source,
        stress,
        shear.greatest_stress(lift.fck) if demand.least_grade else walls.GREATEST_SHEAR * lift.fck,
        "MPa",
        names,
    )
    if demand.least_grade:
        needed = 100 * joint_steel(demand, basis.fy)
        checker.limit_state("Steel across a construction joint", clause("10.7"), needed, 100 * vertical, "%", names)
    across = np.abs(demand.shear[:, 1]) / (lift.sides[0] * (lift.sides[1] - 45))
    checker.limit_state(
        "Shear across the wall", "cl 40.2", across, shear.concrete_strength(50 * vertical, lift.fck), "MPa", names
    )


def _ends(
    checker: Checker,
    demand: LiftDemand,
    bars: Sequence[BarSet],
    points: Array,
    sizes: Array,
    bounded: bool,
    basis: Basis,
) -> None:
    """Boundary elements, or the four bars that stand for one; and ties round heavy steel."""
    lift, (length, thickness) = demand.lift, demand.lift.sides
    for side in (1, -1):
        inset = length / 2 - side * points[:, 0]
        hoops = [
            (one, own)
            for one in bars
            if one.role == "tie"
            and (
                own := (one.origins[:, 2] > lift.bottom)
                & (one.origins[:, 2] < lift.top)
                & (side * (one.points[..., :2].mean(1) - lift.centre) @ lift.axes[0] > 0)
            ).any()
        ]
        if demand.least_grade:
            checker.rule(
                "Bars at the wall's end", clause("10.3.3"), 4, ((inset <= 2 * thickness) & (sizes >= 12)).sum(), "bars"
            )
        if wanted := end_steel(demand):
            trimming = bar_area(sizes[inset <= 2 * thickness]).sum()
            checker.rule("Bars beside the opening", clause("10.6"), wanted, trimming, "mm2")
        heavy = bar_area(sizes).sum() > walls.UNTIED_STEEL * lift.area or (demand.least_grade and sizes.max() > 16)
        if not (bounded or heavy):
            continue
        checker.rule(
            "Hoops at the wall's end", clause("10.4") if demand.least_grade else "cl 32.5.2", 1, len(hoops), "sets"
        )
        if not hoops:
            continue
        levels = np.sort(np.concatenate([one.origins[own, 2] for one, own in hoops]))
        pitch, hoop = np.diff([lift.bottom, *levels, max(lift.clear_top, levels[-1])]).max() - 0.01, hoops[0][0]
        reach = length / 2 - (side * (hoop.points[hoops[0][1].argmax(), :, :2] - lift.centre) @ lift.axes[0]).min()
        within = inset < reach
        checker.rule(
            "Pitch of the end hoops",
            clause("10.4.4, 10.8.2"),
            pitch,
            is13920.BOUNDARY_HOOPS if bounded else is13920.BEAM_LAP_HOOPS,
            "mm",
        )
        check_hooks(checker, [hoop])
        if bounded:
            checker.limit_state(
                "Boundary element as a column",
                clause("10.4.2"),
                boundary_load(demand, reach),
                is13920.boundary_strength(reach * thickness, bar_area(sizes[within]).sum(), lift.fck, basis.fy),
                "N",
                demand.combinations[demand.seismic],
            )
            checker.rule(
                "Least steel in the boundary",
                clause("10.4.3"),
                is13920.BOUNDARY_STEEL * reach * thickness,
                bar_area(sizes[within]).sum(),
                "mm2",
            )
            checker.rule(
                "Most steel in the boundary",
                clause("10.4.3"),
                bar_area(sizes[within]).sum(),
                0.06 * reach * thickness,
                "mm2",
            )
            ties = [
                one.points[(one.origins[:, 2] > lift.bottom) & (one.origins[:, 2] < lift.top), :, :2].mean(1)
                for one in bars
                if one.role == "cross-tie"
            ]
            legs = length / 2 - side * (np.concatenate([np.zeros((0, 2)), *ties]) - lift.centre) @ lift.axes[0]
            apart = max(
                np.diff(np.sort([basis.cover("beam"), *legs[legs < reach], reach])).max(),
                thickness - 2 * basis.cover("beam"),
            )
            checker.rule(
                "Area of the boundary's hoops",
                clause("10.4.4"),
                pitch * is13920.boundary_steel(apart, lift.fck, basis.fy),
                bar_area(hoop.diameter),
                "mm2",
            )
