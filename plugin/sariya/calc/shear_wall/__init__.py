"""`sariya calc shear-wall`."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from sariya.calc.kind import IS_456, IS_1893, IS_13920, Build, Kind
from sariya.calc.shared.cautions import warn_of_elongation, warn_of_sway
from sariya.calc.shear_wall import coupling, piers
from sariya.calc.shear_wall.keys import Keys
from sariya_design.alone.walls import LoadedWall, Wall
from sariya_design.check import Checker, failures
from sariya_design.codes import is1893, is13920
from sariya_design.codes.is456.columns import UNSTABLE
from sariya_design.errors import InputError
from sariya_design.members import wall as rules
from sariya_design.members.column import LiftDemand
from sariya_design.search import smallest
from sariya_design.steps import Steps
from sariya_design.units import KN, METRE
from sariya_detailing.cages.wall_choice import END_SPACING, OUTER_BAR, width_for_diagonals

if TYPE_CHECKING:
    from sariya_detailing.works.works import Works

DOOR = 2100.0
_THICKNESSES = (200.0, 230.0, *np.arange(250.0, 1001, 50).tolist())
_EASY_STRESS = 0.45  # of fck at the edge, for a proposed size: with more, its ends are crowded
_EASY_STEEL = 0.02  # at a tensile edge, likewise


@dataclass(frozen=True, eq=False)
class _Trial:
    given: Keys
    wall: Wall

    @cached_property
    def loaded(self) -> LoadedWall | None:
        if self.given.actions is not None:
            return None
        dead, imposed, sideways = map(self.given.by_floor, ("dead_kn_per_m", "imposed_kn_per_m", "loads_kn"))
        return LoadedWall(self.wall, dead, imposed, sideways * KN)

    @cached_property
    def demands(self) -> list[tuple[LiftDemand, ...]]:
        if self.loaded:
            found = [self.loaded.demands(pier) for pier in range(len(self.wall.lengths))]
        else:
            found = [self.wall.from_base(np.asarray(self.given.actions))]
        return [tuple(replace(demand, wall_bars=self.given.bars) for demand in own) for own in found]

    @cached_property
    def piers(self) -> list[list[piers.Storey]]:
        return [piers.storeys_of(*own, self.given.basis()) for own in zip(self.wall.stacks, self.demands)]

    @cached_property
    def beams(self) -> coupling.Beams | None:
        return coupling.Beams(self.loaded, self.given.basis()) if self.loaded and self.wall.coupled else None

    @property
    def roomy_thickness(self) -> float:
        """In which its diagonals and their links are easily fixed."""
        sizes = self.beams.diagonal_sizes.tolist() if self.beams else []
        ends = [max(own.curtains.end_size for own in storey) for storey in zip(*self.piers)]
        return max((width_for_diagonals(*own, self.given.basis()) for own in zip(sizes, ends) if own[0]), default=0.0)

    def check_drift(self, checker: Checker) -> None:
        if self.loaded:
            limit = is1893.DRIFT * self.wall.heights
            checker.limit_state("Storey drift", "IS 1893 cl 7.11.1", np.diff(self.loaded.sway), limit, "mm")

    def promising(self) -> bool:
        """By what needs no interaction surface."""
        self.check_drift(checker := Checker("", ()))
        if self.beams:
            self.beams.check(checker)
        for stack, demands in zip(self.wall.stacks, self.demands):
            for demand in demands:
                (length, thickness), area = demand.lift.sides, demand.lift.area
                rules.check_bearing(checker, demand)
                rules.check_shear(checker, stack, demand, _EASY_STEEL / 2, 2.5 / thickness, self.given.basis())
                mean, bending = demand.load / area, 6 * np.abs(demand.moment[..., 0]) / (length * area)
                checker.rule("", "", mean + bending, _EASY_STRESS * self.wall.fck, "")
                checker.rule("", "", bending - mean, _EASY_STEEL * 0.87 * self.given.fy, "")
        return not failures(checker.checks)


def _sized(given: Keys) -> _Trial:
    heights, count = given.heights, 2 if given.opening_m else 1
    grade = is13920.least_grade(heights.sum(), given.zone) * given.ductile
    depth = given.beam_depth_mm or float(np.clip((heights.min() - DOOR) // 50 * 50, 300, 1000))
    least = is13920.COUPLED_THICKNESS if given.ductile and given.opening_m else 0.0

    def at(length: float, thickness: float) -> _Trial:
        lengths = (
            METRE * np.array(given.each("lengths_m", count, "walls")) if given.lengths_m else np.full(count, length)
        )
        opening = (given.opening_m or 0.0) * METRE
        return _Trial(given, Wall(lengths, opening, depth * bool(opening), thickness, heights, given.fck, grade))

    thick = [size for size in _THICKNESSES if size >= max(least, 2 * given.basis().cover("beam") + 120)]
    length = 0.0
    if not given.lengths_m:
        usual = given.thickness_mm or max(thick[0], 250.0)
        lengths = np.arange(500 * math.ceil(max(is13920.WALL_SHAPE * usual, 1500) / 500), 9001, 500.0).tolist()
        length = smallest(lengths, lambda own: at(own, usual).promising()) or lengths[-1]
    if given.thickness_mm:
        return at(length, given.thickness_mm)
    shortest = at(length, 0.0).wall.lengths.min()
    thick = [size for size in thick if size <= shortest / is13920.WALL_SHAPE] or thick[:1]
    first = smallest(thick, lambda own: at(length, own).promising()) or thick[-1]
    for size in [size for size in thick if size >= first][:3]:
        trial = at(length, size)
        if size >= trial.roomy_thickness and not any(failures(piers.worst(own)) for own in trial.piers):
            return trial
    return trial


def _refuse(given: Keys, wall: Wall) -> None:
    cover, bars = given.basis().cover("beam"), given.bars
    if wall.lengths.min() < is13920.WALL_SHAPE * wall.thickness:
        raise InputError("lengths_m is under four times the thickness, which makes a column. Use `sariya calc column`.")
    if wall.thickness < 2 * (cover + OUTER_BAR + (bars.end_size if bars else 12)) + 30:
        raise InputError("thickness_mm has no room for two curtains of bars inside their cover. Increase it.")
    if bars and 2 * bars.end_bars * min(END_SPACING, bars.spacing) + 2 * cover + 40 > wall.lengths.min():
        raise InputError("end_bars are too many for the wall's length: its two ends would meet. Give fewer.")


def _analysis(loaded: LoadedWall, steps: Steps) -> None:
    wall = loaded.wall
    steps.part("Analysis, under the service sideways load")
    steps.say(
        "It is fixed at its base. Walls have 0.7 of their stiffness in bending and shear, and beams 0.35 "
        "(IS 1893 cl 6.4.3.1). Each floor holds it across its plane."
    )
    steps.table(
        "storeys",
        "Storeys",
        storey=range(1, len(wall.heights) + 1),
        shear_kn=loaded.sideways[::-1].cumsum()[::-1],
        overturning_knm=(wall.levels[1:] - wall.levels[:-1, None]).clip(0) @ loaded.sideways,
        sway_mm=loaded.sway[1:],
        drift_mm=np.diff(loaded.sway),
    )
    steps.step("stability_index", "Stability index Q. Over 0.04, 1 / (1 - Q) is applied", loaded.stability, "Annex E-2")
    if loaded.stability > UNSTABLE:
        steps.doubt(f"It is close to buckling in its own plane: the stability index is {loaded.stability:.2f}.")
    warn_of_sway(steps, loaded.sway[-1], wall.levels[-1])
    steps.warn("Sway counts only the wall's own gravity load, and not that on the columns which it steadies.")


def _work(given: Keys, steps: Steps) -> Build:
    given.check()
    trial = _sized(given)
    wall = trial.wall
    _refuse(given, wall)
    steps.part("Sizes")
    steps.step("height_m", "Height", wall.levels[-1])
    for stack, length in zip(wall.stacks, wall.lengths):
        steps.step(f"{stack.name.lower()}_length_m", f"Length of {stack.name}", length)
    steps.step("thickness_mm", "Thickness", wall.thickness)
    if wall.coupled:
        steps.step("beam_depth_mm", "Depth of the coupling beams", wall.beam_depth)
    if not (given.lengths_m and given.thickness_mm):
        steps.say("Sizes that were not given are proposed, so that drift and stresses are moderate.")
    if trial.loaded:
        _analysis(trial.loaded, steps)
        trial.check_drift(steps.at("the worst storey"))
    else:
        steps.say("Above the base, the load and the moment are taken to fall evenly to the top, and the shear to stay.")
        steps.warn(
            "Drift is not checked. The actions must include any effect of sway, and the combination with least load."
        )
    if trial.beams:
        coupling.record(trial.beams, steps)
    if wall.thickness < trial.roomy_thickness:
        steps.warn(
            f"The diagonals and their links are crowded between the wall's end bars, and may not fit. "
            f"A wall {10 * math.ceil(trial.roomy_thickness / 10)} thick has room. -o tries them."
        )
    for own in trial.piers:
        piers.record(own, steps)
    first = wall.levels[wall.levels >= rules.hinge_top(wall.stacks[0], wall.lengths.max())].min(initial=wall.levels[-1])
    if given.ductile and first + 3000 > given.basis().stock_length:
        steps.warn(
            "Bars may not lap in the hinge, so the lowest may be longer than the stock. They then need couplers."
        )
    steps.warn("The wall has no flanges, and no load on its face. Its foundation and its overturning are not checked.")
    if given.ductile:
        warn_of_elongation(steps, given.steel)
    return partial(_build, trial)


def _build(trial: _Trial) -> "Works":
    from sariya_detailing.works.shear_wall import wall_works

    largest = max(own[0].curtains.sizes.max() for own in trial.piers)
    return wall_works(trial.wall, trial.demands, trial.loaded, float(largest), trial.given.basis())


calculate = Kind(
    "shear-wall",
    Keys,
    _work,
    {
        "heights_m": 3.0,
        "lengths_m": [3.0, 3.0],
        "opening_m": 1.2,
        "beam_depth_mm": 900,
        "thickness_mm": 350,
        "loads_kn": [10, 35, 80, 140, 220, 260],
        "dead_kn_per_m": 45,
        "imposed_kn_per_m": 15,
        "zone": "IV",
        "concrete": "M30",
        "steel": "Fe500D",
    },
    (IS_456, IS_13920, IS_1893),
)
