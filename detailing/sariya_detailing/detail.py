"""The stage as a whole: demands in, verified cages out."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.check import Check, failures
from sariya_design.codes import is13920
from sariya_design.lateral.limits import ADVICE
from sariya_design.members.beam import BeamDemand
from sariya_design.members.building import Demands
from sariya_design.members.column import LiftDemand, with_beams
from sariya_design.members.pad import PadDemand
from sariya_design.members.slab import PanelDemand
from sariya_design.members.stair import StripDemand
from sariya_design.recognise.floors import contact
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.building import Structure
from sariya_design.structure.columns import ColumnStack
from sariya_design.structure.floors import Floor
from sariya_design.structure.footings import Pad
from sariya_detailing.bars import FACES, BarSet, Cage, runs_along
from sariya_detailing.cages.beam import Obstacles, beam_cages
from sariya_detailing.cages.bending import along_line, over_floor
from sariya_detailing.cages.column import column_cages
from sariya_detailing.cages.pad import pad_cage
from sariya_detailing.cages.seats import SLAB_MAT
from sariya_detailing.cages.slab import floor_cage
from sariya_detailing.cages.stair import strip_cages
from sariya_detailing.cages.wall import wall_cages
from sariya_detailing.verify.beam import verify_beam
from sariya_detailing.verify.beam_ductile import STUBBY
from sariya_detailing.verify.column import verify_stack
from sariya_detailing.verify.joint import BeamEnds
from sariya_detailing.verify.pad import verify_pad
from sariya_detailing.verify.slab import verify_floor
from sariya_detailing.verify.stair import JOINED, verify_strip
from sariya_detailing.verify.wall import verify_wall

# Checks that no choice of bars can mend.
BEYOND_BARS = {
    *ADVICE,
    STUBBY,
    JOINED,
    "Least width",
    "Width over depth",
    "Least side",
    "Short side over long",
    "Least side for the beams' bars",
    "Axial stress with earthquake",
    "Joint shear",
}
BEYOND_STEEL = 2.5  # a utilisation that no heavier cage will mend


@dataclass(frozen=True, eq=False)
class Cages:
    """By member name. `obstacles` are what a line's bars had to clear; `lifts` include what the beams' bars ask."""

    cages: dict[str, Cage]
    obstacles: dict[str, Obstacles]
    lifts: dict[str, tuple[LiftDemand, ...]]


def detail(demands: Demands, basis: Basis) -> Cages:
    structure, cages, obstacles = demands.structure, {}, {}
    for floor, panels in demands.floors.items():
        cages[floor.name] = detail_floor(floor, panels, structure, basis)
    for beam in _in_laying_order(demands.beams):
        obstacles[beam.line.name] = _obstacles(beam.placed, demands, cages, basis)
        cages[beam.line.name] = detail_beam(beam, obstacles[beam.line.name], basis)
    ends, asked = BeamEnds(demands.beams if basis.ductile else (), cages, basis), {}
    for stack, lifts in demands.stacks.items():
        asked[stack.name] = with_beams(
            lifts, [None if stack.wall else ends.at(stack.name, demand.lift) for demand in lifts], structure.storeys
        )
        cages[stack.name] = detail_stack(stack, asked[stack.name], structure, basis)
    for pad in demands.pads:
        cages[pad.pad.name] = detail_pad(pad, standing_on(pad.pad, demands, cages), basis)
    for strip in demands.strips:
        cages[strip.strip.name] = detail_strip(strip, basis)
    # Until here, the bars of curved and sloping members have lain straight and level.
    for beam in demands.beams:
        cages[beam.line.name] = replace(own := cages[beam.line.name], bars=tuple(along_line(own.bars, beam.placed)))
    for floor in demands.floors:
        cages[floor.name] = replace(own := cages[floor.name], bars=tuple(over_floor(own.bars, floor, basis.fy)))
    return Cages(cages, obstacles, asked)


def standing_on(pad: Pad, demands: Demands, cages: dict[str, Cage]) -> list[BarSet]:
    return [bars for stack in demands.stacks if stack.base_on == pad.name for bars in cages[stack.name].bars]


def detail_beam(demand: BeamDemand, obstacles: Obstacles, basis: Basis) -> Cage:
    if not demand.placed.plain:  # bending lengthens some bars
        basis = replace(basis, stock_length=basis.stock_length * demand.placed.inside - 500)
    return _first_to_pass(
        demand.line.name, beam_cages(demand, obstacles, basis), lambda bars: verify_beam(demand, bars, basis)
    )


def detail_stack(stack: ColumnStack, lifts: Sequence[LiftDemand], structure: Structure, basis: Basis) -> Cage:
    lifts = [demand for demand in lifts if not demand.lift.problem]
    if stack.wall:
        return _first_to_pass(
            stack.name, wall_cages(stack, lifts, structure, basis), lambda bars: verify_wall(stack, lifts, bars, basis)
        )
    return _first_to_pass(
        stack.name, column_cages(stack, lifts, structure, basis), lambda bars: verify_stack(stack, lifts, bars, basis)
    )


def detail_floor(floor: Floor, panels: Sequence[PanelDemand], structure: Structure, basis: Basis) -> Cage:
    lines = next((deck.lines for deck in structure.decks if floor.name in {f.name for f in deck.floors}), ())
    walls = [lift for s in structure.stacks if s.wall for lift in s.lifts if lift.bottom < floor.bottom < lift.top]
    walls += [post for panel in floor.panels for post in panel.posts if not (post.round or post.corners)]
    below = [*lines, *(lift.as_line() for lift in walls)]  # what a bar's leg may turn down into
    if floor.sloping:
        below, basis = [], replace(basis, stock_length=(basis.stock_length - 1000) / floor.steepness)
    bars = floor_cage(floor, panels, below, basis)
    return Cage(floor.name, tuple(bars), verify_floor(floor, panels, bars, basis))


def detail_pad(demand: PadDemand, starters: Sequence[BarSet], basis: Basis) -> Cage:
    bars = floor_cage(demand.plate.floor, [demand.plate], (), basis) if demand.plate else pad_cage(demand, basis)
    return Cage(demand.pad.name, tuple(bars), verify_pad(demand, bars, starters, basis))


def detail_strip(demand: StripDemand, basis: Basis) -> Cage:
    """The lightest of those that fail the fewest checks."""
    cages = (
        Cage(demand.strip.name, tuple(bars), verify_strip(demand, bars, basis)) for bars in strip_cages(demand, basis)
    )
    return min(cages, key=lambda cage: len(failures(cage.checks)))


def _first_to_pass(
    name: str, offered: Iterable[list[BarSet]], verify: Callable[[list[BarSet]], tuple[Check, ...]]
) -> Cage:
    """Or else the lightest of those that fail in the fewest places."""
    tried = []
    for bars in offered:
        tried.append(Cage(name, tuple(bars), verify(bars)))
        failed = [check for check in tried[-1].checks if not check.passes]
        lost = [c for c in failed if c.title in BEYOND_BARS or (not c.rule and c.utilisation > BEYOND_STEEL)]
        if {check.place for check in failed} == {check.place for check in lost}:
            break
    return min(tried, key=lambda cage: len({check.place for check in cage.checks if not check.passes}))


def _in_laying_order(beams: Sequence[BeamDemand]) -> list[BeamDemand]:
    """From the outside in: a beam before those that rest on it, and otherwise the hardest worked first."""
    by_name = {beam.line.name: beam for beam in beams}
    carriers = {
        name: {j.other for span in beam.spans for j in span.supports if j and j.kind == "beam" and j.other in by_name}
        for name, beam in by_name.items()
    }
    order: list[BeamDemand] = []
    waiting = sorted(beams, key=lambda beam: -round(max(e.value.max() for e in beam.moments), -5))
    while waiting:
        laid = {beam.line.name for beam in order}
        ready = next((beam for beam in waiting if carriers[beam.line.name] <= laid), waiting[0])
        waiting.remove(ready)
        order.append(ready)
    return order


def _obstacles(line: BeamLine, demands: Demands, cages: dict[str, Cage], basis: Basis) -> Obstacles:
    def crossing(cage: Cage, direction: np.ndarray, roles: Sequence[str]) -> list[tuple[float, float]]:
        """The levels of a cage's bars that run along a direction and pass over the line."""
        sine = plan.cross(line.direction, direction)
        if abs(sine) < 0.2:
            return []
        runs = runs_along((one for one in cage.bars if one.role in roles), direction)
        offset = runs.point[:, :2] - line.origin
        at = offset @ plan.left_of(direction) / -sine
        along = line.point(at) @ direction
        runs = runs[
            (at > line.start)
            & (at < line.end)
            & (runs.low < along + line.width / 2)
            & (runs.high > along - line.width / 2)
        ]
        return list(
            {
                (z - size / 2, z + size / 2)
                for z, size in zip(runs.point[:, 2].round(1).tolist(), runs.diameter.tolist())
            }
        )

    met = {joint.other for joint in line.joints}
    bands = [
        band
        for other in demands.structure.lines
        if other.name in cages
        and line.plain
        and other.plain
        and other.top > line.bottom
        and other.bottom < line.top
        and (other.name in met or met & {j.other for j in other.joints})
        for band in crossing(cages[other.name], other.direction, FACES)
    ]
    over = [floor for floor in demands.floors if abs(floor.top - line.top) < 60 and line.plain and not floor.sloping]
    ceiling = [low for floor in over for axis in floor.axes for low, _ in crossing(cages[floor.name], axis, ("top",))]
    if not line.plain and any(not contact(floor, line).is_empty for floor in demands.structure.floors):
        ceiling.append(line.top - basis.cover("slab") - SLAB_MAT)
    stacks = [s for s, lifts in demands.stacks.items() if s.name in met and lifts[0].least_grade and not s.wall]
    largest = min((stack.lift_at(line.bottom).thickness / is13920.SIDE_IN_BARS for stack in stacks), default=40.0)
    return Obstacles(tuple(sorted(set(bands))), min(ceiling, default=np.inf), largest)
