"""The verdict on a pad: on the soil, on its mat, and on the starters that stand in it."""

from collections.abc import Sequence

import numpy as np
import shapely
import shapely.affinity

from sariya_design import plan
from sariya_design.analysis.cases import CASES, PERMANENT
from sariya_design.basis import Basis
from sariya_design.check import Check, Checker
from sariya_design.codes.is456 import bond, flexure, footings, shear, walls
from sariya_design.codes.is875 import CONCRETE_WEIGHT
from sariya_design.codes.is2502 import bar_area
from sariya_design.members.pad import PadDemand, loaded_area
from sariya_design.sections.bending import resistance
from sariya_design.sections.punching import perimeters
from sariya_design.sections.soil import Piles
from sariya_design.structure.columns import Lift
from sariya_design.structure.footings import Pad
from sariya_design.units import Array
from sariya_detailing.bars import BarSet, runs_along
from sariya_detailing.verify.column import Cut, cut_at
from sariya_detailing.verify.common import TOLERANCE, check_general
from sariya_detailing.verify.slab import verify_floor

ONE_WAY = "One-way shear"
LEAST_OUTSTAND = 100.0  # a shorter one is only cover
DOWELS = ("Bearing and dowels", "Least dowels")


def verify_pad(
    demand: PadDemand, bars: Sequence[BarSet], starters: Sequence[BarSet], basis: Basis
) -> tuple[Check, ...]:
    pad = demand.pad
    checker = Checker(pad.name, pad.guids)
    check_soil(checker, demand, basis)
    if demand.plate:
        checker.checks += verify_floor(demand.plate.floor, [demand.plate], bars, basis)
    else:
        levels = [check_direction(checker, demand, bars, axis, basis) for axis in range(2)]
        _punching(checker, demand, float(np.mean(levels)))
        _pile_punching(checker, demand, float(np.mean(levels)))
        check_general(checker, "footing", 0.0, pad.fck, True, bars, basis)
    for column, load in zip(demand.columns, demand.column_loads.T):
        _transfer(checker, demand, column, load, starters, basis)
    least = footings.LEAST_OVER_PILES if pad.piles else footings.LEAST_EDGE
    checker.rule("Thickness at the edge", "cl 34.1.2", least, pad.steps[0].top - pad.seat, "mm")
    return tuple(checker.checks)


def _check_piles(checker: Checker, demand: PadDemand, increase: Array, basis: Basis) -> None:
    service, piles = demand.loading.service, demand.pad.piles
    capacity = np.array([basis.pile_capacity or footings.PILE_STRESS * pile.area for pile in piles])
    sideways = np.hypot(*service.of(demand.loading.actions[:, 3:]).T).max(initial=0) / len(piles)
    checker.limit_state(
        "Load on a pile",
        "cl 34.1",
        demand.piles,
        np.outer(increase, capacity),
        "N",
        service.names[:, None],
        sideways_kn=sideways / 1e3,
    )
    checker.limit_state(
        "Pull on a pile", "cl 20.1", (-demand.piles).clip(0), basis.pile_uplift, "N", service.names[:, None]
    )


def check_soil(checker: Checker, demand: PadDemand, basis: Basis) -> None:
    increase = 1 + (basis.site.bearing_increase if basis.site else 0.0) * demand.loading.service.lateral
    if demand.pad.piles:
        _check_piles(checker, demand, increase, basis)
        return
    load, half = demand.service[:, :1], demand.pad.sides / 2
    checker.limit_state(
        "Bearing pressure",
        "cl 34.1",
        demand.peak,
        basis.bearing_capacity * increase,
        "soil",
        demand.loading.service.names,
        load_kn=load[:, 0] / 1e3,
        share_in_contact=demand.contact,
    )
    holding = 0.9 * CONCRETE_WEIGHT * demand.pad.volume
    checker.limit_state(
        "Uplift", "cl 20.1", max(-demand.loading.tipping, 0.0), holding, "N", "0.9DL, with 1.2DL+1.4IL on overhangs"
    )
    lateral, names = demand.loading.strength.lateral, demand.loading.strength.names
    checker.limit_state("Uplift", "cl 20.1", (-demand.factored[lateral, 0]).clip(0), holding, "N", names[lateral])
    if basis.site:
        service = demand.loading.service
        dead = PERMANENT.of(demand.loading.actions[:, 0]) + CONCRETE_WEIGHT * demand.pad.volume
        pressing = (
            dead * 0.9
            + service.factors[:, len(CASES) :] @ demand.loading.actions[len(CASES) : service.factors.shape[1], 0]
        )
        pushing = np.hypot(*service.of(demand.loading.actions[:, 3:]).T)
        checker.limit_state(
            "Sliding", "cl 20.2", 1.4 * pushing, basis.site.friction * pressing.clip(0), "N", service.names
        )
    # Every overturning moment is given the factor of imposed load. A pad that is lifted has no restoring moment.
    overturning = 1.4 * np.abs(demand.service[:, 1:]) + (load <= 0)
    checker.limit_state(
        "Overturning", "cl 20.1", overturning, 0.9 * load.clip(0) * half, "Nmm", demand.loading.service.names[:, None]
    )


def _blocks(pad: Pad, axis: int, at: float) -> Array:
    """Rows of the width and top of each step that a cut across an axis passes through."""
    return np.array(
        [[(s.high - s.low)[1 - axis], s.top] for s in pad.blocks if s.low[axis] < at < s.high[axis]]
    ).reshape(-1, 2)


def check_direction(checker: Checker, demand: PadDemand, bars: Sequence[BarSet], axis: int, basis: Basis) -> float:
    """Checks the bars along one of the pad's axes, and gives their level."""
    pad = demand.pad
    runs = runs_along((one for one in bars if one.role == "bottom"), pad.axes[axis])
    checker.rule("Bars each way", "cl 34.5", 2, len(runs), "bars")
    if len(runs) < 2:
        return pad.bottom
    level, centre = float(runs.point[:, 2].mean()), pad.centre @ pad.axes[axis]
    lengths = bond.development_length(runs.diameter, pad.fck, basis.fy)

    for block in (demand.loaded, *pad.blocks[1:]):
        for side, face in ((-1, block.low[axis]), (1, block.high[axis])):
            blocks = _blocks(pad, axis, face + side)
            if not len(blocks) or pad.sides[axis] / 2 - side * face < LEAST_OUTSTAND:
                continue
            steel = runs.area @ np.clip(runs.anchored(np.array([centre + face]))[:, 0] / lengths, 0, 1)
            moment = demand.beyond(axis, side, face)[1]
            capacity = resistance(
                flexure.Section(blocks[:, 0], blocks[:, 1] - level, pad.fck, basis.fy), steel
            ).moment.max()
            checker.limit_state(
                "Bending",
                "cl 34.2.3, 34.2.4.3",
                moment,
                capacity,
                "Nmm",
                demand.loading.strength.names,
                steel_mm2=steel,
            )
            # Lift-off can leave a side hanging under its own weight, which the plain concrete must hold.
            plain = 0.2 * 0.7 * np.sqrt(pad.fck) * (blocks[:, 0] * (blocks[:, 1] - pad.bottom) ** 2).max() / 6
            checker.rule("Hogging with no top bars", "cl 34.2.3", (-moment).clip(0), plain, "Nmm")

            cut = face + side * (blocks[:, 1].max() - level) / (2 if pad.piles else 1)
            if len(blocks := _blocks(pad, axis, cut)):
                area = blocks[:, 0] @ np.diff([level, *blocks[:, 1]])
                strength = shear.concrete_strength(100 * runs.area.sum() / area, pad.fck)
                checker.limit_state(
                    ONE_WAY,
                    "cl 34.2.4.1(a)",
                    demand.beyond(axis, side, cut)[0] / area,
                    strength,
                    "MPa",
                    demand.loading.strength.names,
                )

    blocks = _blocks(pad, axis, float(demand.loaded.low[axis] + demand.loaded.high[axis]) / 2)
    least = flexure.least_slab_steel(blocks[:, 0] @ np.diff([pad.bottom, *blocks[:, 1]]))
    checker.rule("Least steel", "cl 34.5.1", least, runs.area.sum(), "mm2")
    across = np.sort((runs.point[:, :2] - pad.centre) @ pad.axes[1 - axis])
    checker.rule(
        "Bar spacing",
        "cl 26.3.3(b)",
        np.diff([-pad.sides[1 - axis] / 2, *across, pad.sides[1 - axis] / 2]),
        bond.greatest_slab_spacing(pad.steps[0].top - level) + TOLERANCE,
        "mm",
    )
    covers = np.r_[runs.point[:, 2] - pad.seat, pad.sides[1 - axis] / 2 - np.abs(across)] - runs.diameter.max() / 2
    covers = np.r_[covers, pad.sides[axis] / 2 - np.abs(np.r_[runs.low, runs.high] - centre)]
    checker.rule("Cover", "cl 26.4.2.2", basis.cover("footing", True), covers + TOLERANCE, "mm")
    ratio = pad.sides[1 - axis] / pad.sides[axis]
    if ratio > 1.01:
        depth = pad.top - level
        moment = max(
            demand.beyond(axis, s, f)[1].max()
            for s, f in ((-1, demand.loaded.low[axis]), (1, demand.loaded.high[axis]))
        )
        needed = moment / (0.87 * basis.fy * 0.9 * depth) * footings.central_band_share(ratio)
        shares = np.clip((pad.sides[axis] / 2 - np.abs(across)) / np.gradient(across).clip(1) + 0.5, 0, 1)
        checker.rule("Steel in the central band", "cl 34.3.1(c)", needed, runs.area.min() * shares.sum(), "mm2")
    return level


def _punching(checker: Checker, demand: PadDemand, level: float) -> None:
    """At d/2 from the column and from each step. A perimeter that leaves the pad loses those sides."""
    pad, half = demand.pad, demand.pad.sides / 2
    for block in (demand.loaded, *pad.blocks[1:]):
        around = [
            s for s in pad.blocks if s is not block and (s.low <= block.low).all() and (s.high >= block.high).all()
        ]
        for step in reversed(around):
            depth = step.top - level
            low, high = block.low - depth / 2, block.high + depth / 2
            if step is not pad.steps[0] and ((low < step.low) | (high > step.high)).any():
                continue
            sides = np.minimum(high, half) - np.maximum(low, -half)
            perimeter = sides[::-1] @ ((low > -half).astype(int) + (high < half))
            if perimeter:
                outside = demand.net(-half, half) - demand.net(low, high)
                moments = outside[:, 1:] - outside[:, :1] * (block.low + block.high) / 2
                stress = outside[:, 0] / (perimeter * depth) + shear.punching_stress_from_moment(
                    moments, sides, sides[::-1], depth
                ).sum(1)
                strength = shear.punching_strength(min(block.high - block.low), max(block.high - block.low), pad.fck)
                checker.limit_state(
                    "Punching",
                    "cl 34.2.4.1(b), 31.6",
                    stress,
                    strength,
                    "MPa",
                    demand.loading.strength.names,
                    d_mm=depth,
                    perimeter_mm=perimeter,
                )
            break


def _pile_punching(checker: Checker, demand: PadDemand, level: float) -> None:
    """Round each pile, but for one whose section would reach the column, which the load then struts straight to."""
    pad = demand.pad
    depth = pad.steps[0].top - level
    for index, pile in enumerate(pad.piles):
        if isinstance(demand.pushing, Piles) and all(
            pile.footprint.distance(c.footprint) > depth / 2 for c in demand.columns
        ):
            loaded, cap = (
                shapely.affinity.translate(region, *-pile.centre) for region in (pile.footprint, pad.footprint)
            )
            for perimeter in perimeters(
                plan.in_frame(loaded, pad.axes), depth / 2, plan.in_frame(cap, pad.axes), shapely.Polygon()
            ):
                stress = demand.pushing.reactions[:, index] / (perimeter.length * depth)
                strength = shear.punching_strength(1.0, 1.0, pad.fck)
                checker.limit_state(
                    "Punching at a pile", "cl 34.2.4.1(b), 31.6", stress, strength, "MPa", demand.loading.strength.names
                )


def _transfer(
    checker: Checker, demand: PadDemand, column: Lift, load: Array, starters: Sequence[BarSet], basis: Basis
) -> None:
    """Bearing under the column, and the starters that take the rest. Cl 34.4."""
    pad = demand.pad
    top, loaded = pad.steps[-1], loaded_area(pad, column)
    room: Array = np.minimum(loaded.low - top.low, top.high - loaded.high).clip(0, 2 * (pad.top - pad.bottom))
    spread = (1 + 2 * room / (loaded.high - loaded.low)).min() ** 2
    concrete = column.area * min(
        footings.bearing_strength(pad.fck, spread, 1.0), footings.bearing_strength(column.fck, 1.0, 1.0)
    )
    cut = cut_at(starters, pad.top - 1)
    cut = Cut(*(values[plan.holds(column.footprint, cut.points)] for values in vars(cut).values()))
    # In compression a bend adds nothing: only the depth to which a bar goes counts. Cl 26.2.2.2.
    share = np.clip(
        (pad.top - cut.lowest + cut.diameter / 2) / bond.development_length(cut.diameter, pad.fck, basis.fy, True), 0, 1
    )
    steel = bar_area(cut.diameter) @ np.minimum(0.87 * share, 0.75) * basis.fy
    checker.limit_state(
        DOWELS[0],
        "cl 34.4",
        load,
        concrete + steel,
        "N",
        demand.loading.strength.names,
        by_concrete_kn=concrete / 1e3,
    )
    least = walls.least_steel(True, 16) if column.wall else footings.LEAST_DOWELS  # the clause is for columns
    embedded = np.clip((cut.below + 5) / bond.development_length(cut.diameter, pad.fck, basis.fy, True), 0, 1)
    checker.rule(DOWELS[1], "cl 34.4.3", least * column.area, bar_area(cut.diameter) @ embedded, "mm2")
