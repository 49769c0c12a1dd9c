"""For each place that fails, the smallest size that passes under the same forces."""

from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from operator import call
from typing import Any

import numpy as np
import shapely

from sariya_design import plan, titles
from sariya_design.analysis.forces import BeamForces, PanelForces
from sariya_design.basis import Basis
from sariya_design.check import Check, Checker, failures
from sariya_design.given import Arrangement
from sariya_design.lateral.limits import ADVICE as WHOLE
from sariya_design.members.beam import BeamDemand, beam_demand
from sariya_design.members.building import Demands
from sariya_design.members.column import LiftDemand
from sariya_design.members.footing import Carried
from sariya_design.members.joint import check_joint, check_size
from sariya_design.members.pad import PadDemand
from sariya_design.members.pad_checks import check_soil
from sariya_design.members.slab import PanelDemand, panel_demand
from sariya_design.members.stair import StripDemand
from sariya_design.recognise.free_walls import footing_for
from sariya_design.rounding import down
from sariya_design.search import smallest
from sariya_design.structure.building import Structure
from sariya_design.structure.columns import ColumnStack
from sariya_design.structure.footings import Pad, Step
from sariya_design.workers import each
from sariya_detailing.building.plans import detail_strip, plan_beam, plan_floor, plan_pad, plan_stack
from sariya_detailing.cages.beam_laying import Obstacles
from sariya_detailing.cages.column import GREATEST_CRANK
from sariya_detailing.model.bars import BarSet, Cage
from sariya_detailing.model.room import Room
from sariya_detailing.verify.building import BEYOND_BARS, Cages, standing_on
from sariya_detailing.verify.pad import verify_pad
from sariya_detailing.verify.slab import verify_floor
from sariya_detailing.verify.unbend import levelled

NO_SIZE = "No larger size that was tried would pass."
TOO_SOON = "No size is offered until the unsupported members are mended, since that will change its forces."
CROWDED = "crowded"  # in place of a size: it passes as it is, but for the bars of other members
UNLAPPED_MEND = "Bring its faces within those of the column below, or deepen the floor under it."
PRESTRESSED = (
    "Its tendons are the nearest to passing of those tried. Deepen it for stress, strength or deflection; widen it and "
    "its columns for anchorages, or for room among the bars."
)
FIXED = "An override fixes its bars: give others, or take `bars` out to have them designed."
PUNCHED = "Spread the load over an area, put a beam under it, or thicken the slab."
IN_DOUBT = 0.2  # of the members


def advise(demands: Demands, cages: Cages, obstacles: Mapping[str, Obstacles], basis: Basis) -> dict[str, str]:
    """A sentence for each failing span, lift, panel and pad, by its name."""
    unsure = {*demands.account.aside, *demands.account.doubts}
    checks = (check for cage in cages.cages.values() for check in cage.checks)
    failed = [check for check in checks if not check.passes and not unsure.issuperset(check.guids)]
    designed = {guid for cage in cages.cages.values() for check in cage.checks for guid in check.guids}
    if len(designed & demands.account.doubts.keys()) > IN_DOUBT * len(designed):
        return dict.fromkeys((check.place for check in failed), TOO_SOON)
    weak = {c.place: f"Use M{c.demand:.0f} or better." for c in failed if c.title.startswith(titles.LEAST_GRADE_FOR)}
    weak |= {c.place: f"Make it no deeper than {c.capacity:.0f}." for c in failed if c.title == titles.DEPTH_OVER_SPAN}
    weak |= {c.place: UNLAPPED_MEND for c in failed if c.title == titles.LAPPED_FROM_BELOW}
    weak |= {
        c.place: "Carry the flight's waist through to its landing." for c in failed if c.title == titles.FLIGHT_JOINED
    }
    mendable = (c for c in failed if c.unit != "soil" and c.title not in BEYOND_BARS)
    weak = {c.place: FIXED for c in mendable if basis.own(c.place, *c.guids).bars != Arrangement()} | weak
    weak |= {c.place: PUNCHED for c in failed if c.title == titles.POINT_LOAD}
    weak |= {
        c.place: f"Give a cover of {c.demand:.0f} or more." for c in failed if c.title == titles.LEAST_NOMINAL_COVER
    }
    failing = {check.place for check in failed if check.title not in WHOLE} - weak.keys()
    weak = {c.place: WHOLE[c.title] for c in failed if c.title in WHOLE and c.place not in failing} | weak
    weak |= {s.name: PRESTRESSED for beam in demands.beams if beam.stressed for s in beam.spans if s.name in failing}
    piled = {check.place for check in failed if check.title in (titles.PILE_LOAD, titles.PILE_PULL)} & failing
    weak |= dict.fromkeys(piled, "Add piles, or give their capacity under [soil].")
    found = _sizes(demands, cages, obstacles, failing - weak.keys(), basis)
    for free in demands.free_walls:
        if parts := failing.intersection(free.parts):
            weak |= dict.fromkeys(parts, footing_for(free.wall, free.ground))
    for cage in cages.cages.values():
        for check in reversed(failures(cage.checks)):
            if (size := found.get(check.place, "")) == CROWDED:
                weak[check.place] = _crowding(cage, check, demands)
            elif check.place in found:
                weak[check.place] = f"With the same forces, {size} would pass." if size else NO_SIZE
    return weak


def _sizes(
    demands: Demands, cages: Cages, obstacles: Mapping[str, Obstacles], failing: set[str], basis: Basis
) -> dict[str, str]:
    """For each of those places: a size, CROWDED, or nothing."""
    structure, forces, bars = demands.structure, demands.forces, {name: cage.bars for name, cage in cages.cages.items()}
    tasks: dict[tuple[str, ...], tuple[Any, ...]] = {}
    for strip in (own for own in demands.strips if own.strip.name in failing):
        tasks[strip.strip.name,] = _strip, strip
    for beam, name in ((beam, beam.line.name) for beam in demands.beams):
        if spans := tuple(span.name for span in beam.spans if span.name in failing):
            tasks[spans] = _beam, beam, spans, forces.beams[name], obstacles[name]
    for panel in (own for panels in demands.floors.values() for own in panels if own.panel.name in failing):
        tasks[panel.panel.name,] = _panel, panel, forces.panels[panel.panel.name]
    for pad in (own.pad for own in demands.pads if own.pad.name in failing):
        tasks[pad.name,] = _pad, pad, demands.carried[pad.name], standing_on(pad, demands, bars)
    stacks = [(s, cages.lifts[s.name]) for s in demands.stacks if any(d.name in failing for d in cages.lifts[s.name])]
    sizes = each(call, tasks.values(), structure, basis)
    found = {name: size for names, size in zip(tasks, sizes) for name in names}
    return found | dict(ChainMap(*each(_columns, stacks, failing, structure, basis)))


def _crowding(cage: Cage, check: Check, demands: Demands) -> str:
    """Where the bars of a member that is large enough cannot be fixed, and the mend."""
    structure = demands.structure
    if own := [one for one in cage.left_out if set(one.guids) & set(check.guids)]:
        what = f"There is no room for {len(own[0])}-T{own[0].diameter:g} {own[0].role} among the other bars"
    else:
        what = "Its bars lose depth or anchorage in passing other bars"
    joints = [j.other for b in demands.beams for s in b.spans if s.name == check.place for j in s.supports if j]
    lift = next((d.lift for lifts in demands.stacks.values() for d in lifts if d.name == check.place), None)
    if lift:
        joints = [
            line.name
            for line in structure.lines
            if any(j.other == cage.name for j in line.joints) and lift.bottom - 100 < line.top < lift.top + 100
        ]
    elif own and not joints:
        return "{}, near {:.2f}, {:.2f}, {:.2f} m. Make it thicker there.".format(
            what, *structure.frame.to_model(own[0].points[0].mean(0)) / 1000
        )
    where = f" at {', '.join(dict.fromkeys(joints))}" if joints else ""
    return f"{what}{where}. Its size would pass alone: make it, or what it meets, wider or deeper."


def _steps(size: float, step: float, count: int) -> list[float]:
    return [down(size, step) + step * k for k in range(1, count + 1)]


def _clear(cage: Cage, places: Sequence[str]) -> bool:
    return all(check.passes for check in cage.checks if check.place in places and check.title not in WHOLE)


def _beam(
    demand: BeamDemand, places: Sequence[str], forces: BeamForces, obstacles: Obstacles, _: Structure, basis: Basis
) -> str:
    if _clear(plan_beam(demand, Obstacles(), basis), places):
        return CROWDED
    line = demand.placed
    depth = max(span.depth for span in demand.spans if span.name in places)

    def passes(width: float, new_depth: float) -> bool:
        segments = tuple(replace(s, bottom=min(s.bottom, line.top - new_depth)) for s in line.segments)
        larger = beam_demand(replace(line, width=width, segments=segments), forces, demand.rules)
        return _clear(plan_beam(larger, obstacles, basis), places)

    for width in (line.width, *_steps(line.width + 25, 50, 3)):
        depths = [depth] * (width > line.width) + _steps(depth, 25, max(int(depth // 25), 12))
        if found := smallest(depths, partial(passes, width)):
            return f"{width:.0f} x {found:.0f}"
    return ""


def _columns(
    stack: ColumnStack, lifts: Sequence[LiftDemand], failing: set[str], structure: Structure, basis: Basis
) -> dict[str, str]:
    # A ductile column's bars are not cranked, so the size that is offered takes out a slight offset.
    offset = max(float(np.abs(lift.centre - stack.lifts[0].centre).max()) for lift in stack.lifts)
    aligned = basis.ductile and not stack.wall and 0.5 < offset < GREATEST_CRANK

    def grown(demand: LiftDemand, least: float) -> LiftDemand:
        centre = (stack.lifts[0] if aligned else demand.lift).centre
        sides = max(demand.lift.sides[0], least), max(demand.lift.sides[1], least)
        if demand.lift.corners:
            scale = max(least / demand.lift.thickness, 1.0)
            corners = tuple((x * scale, y * scale) for x, y in demand.lift.corners)
            sides = scale * demand.lift.sides[0], scale * demand.lift.sides[1]
            return replace(demand, lift=replace(demand.lift, sides=sides, corners=corners))
        return replace(demand, lift=replace(demand.lift, sides=sides, centre=centre))

    @cache
    def cage(least: float) -> Cage:
        larger = [grown(demand, least) for demand in lifts]
        resized = replace(stack, lifts=tuple(demand.lift for demand in larger))
        return plan_stack(resized, larger, structure, basis)

    def proportioned(demand: LiftDemand) -> bool:
        """The ductile rules that need no bars, which spare detailing the sizes that cannot pass."""
        checker = Checker("", ())
        if demand.least_grade and not stack.wall:
            check_size(checker, demand)
            check_joint(checker, demand, np.full(2, np.inf), True)
        return all(check.passes for check in checker.checks)

    def advice(demand: LiftDemand) -> str:
        if not aligned and proportioned(demand) and _clear(cage(0.0), [demand.name]):
            return CROWDED
        sizes = _steps(demand.lift.thickness, 25, 8 if stack.wall else 30)
        sizes = [size for size in sizes if proportioned(grown(demand, size))]
        found = smallest(sizes, lambda size: _clear(cage(size), [demand.name])) if sizes else None
        return "on one centre line, " * aligned + grown(demand, found).lift.size if found else ""

    return {demand.name: advice(demand) for demand in lifts if demand.name in failing}


def _panel(demand: PanelDemand, forces: PanelForces, structure: Structure, basis: Basis) -> str:
    def passes(thickness: float) -> bool:
        panel = replace(demand.panel, thickness=thickness)
        floor = replace(demand.floor, panels=(panel,))
        own = [panel_demand(floor, panel, forces, demand.strength)]
        bars = levelled(plan_floor(floor, own, structure, basis), floor)
        return not failures(verify_floor(floor, own, bars, basis))

    if passes(demand.panel.thickness):
        return CROWDED
    found = smallest(_steps(demand.panel.thickness, *((25, 20) if demand.panel.posts else (10, 60))), passes)
    return f"a thickness of {found:.0f}" if found else ""


def _strip(demand: StripDemand, _: Structure, basis: Basis) -> str:
    strip = demand.strip

    def passes(thickness: float) -> bool:
        pieces = [
            replace(
                p,
                soffit=float(p.level(p.start, min(p.thickness - thickness, 0.0))),
                thickness=max(p.thickness, thickness),
            )
            for p in strip.pieces
        ]
        added = [
            shapely.Polygon(
                [
                    (at, p.level(at, up))
                    for at, up in ((p.start, 0), (p.end, 0), (p.end, p.thickness), (p.start, p.thickness))
                ]
            )
            for p in pieces
        ]
        thicker = replace(strip, pieces=tuple(pieces), section=plan.close_gaps(plan.union([strip.section, *added])))
        return detail_strip(replace(demand, strip=thicker), Room(), basis).passes

    if passes(0.0):
        return CROWDED
    found = smallest(_steps(min(piece.thickness for piece in strip.pieces), 25, 20), passes)
    return f"a thickness of {found:.0f}" if found else ""


def _pad(pad: Pad, carried: Carried, starters: Sequence[BarSet], _: Structure, basis: Basis) -> str:
    @cache
    def grown(wider: float, deeper: float) -> PadDemand:
        base = Step(pad.steps[0].low - wider / 2, pad.steps[0].high + wider / 2, pad.steps[0].top)
        piles = tuple(replace(pile, top=pile.top - deeper) for pile in pad.piles)
        outline = pad.outline and plan.grow(pad.outline, wider / 2)
        larger = replace(pad, bottom=pad.bottom - deeper, steps=(base, *pad.steps[1:]), outline=outline, piles=piles)
        return carried.demand(larger, basis)

    step = 250.0 if carried.is_plate(pad) else 50.0

    def bears(wider: float, deeper: float) -> bool:
        checker = Checker("", ())
        check_soil(checker, grown(wider, deeper), basis)
        return all(check.passes for check in checker.checks)

    @cache
    def plan_for(deeper: float) -> float | None:
        return smallest([0.0, *_steps(0, step, int(6000 / step))], lambda wider: bears(wider, deeper))

    def passes(deeper: float) -> bool:
        wider = plan_for(deeper)
        lowered = [replace(one, origins=one.origins - np.array([0, 0, min(deeper, 500.0)])) for one in starters]
        if wider is None:
            return False
        larger = grown(wider, deeper)
        return not failures(verify_pad(larger, plan_pad(larger, basis), lowered, basis))

    deeper = smallest([0.0, *_steps(0, step / 2 + 25, 30 if step == 50 else 8)], passes)
    if deeper is None or (wider := plan_for(deeper)) is None:
        return ""
    if not (deeper or wider):
        return CROWDED
    if pad.outline:
        return (
            f"a depth of {pad.steps[0].top - pad.bottom + deeper:.0f}"
            + f", with each edge {wider / 2:.0f} further out," * bool(wider)
        )
    size = "{:.0f} x {:.0f} x {:.0f}".format(*sorted(pad.sides + wider), pad.steps[0].top - pad.bottom + deeper)
    return f"a lowest step of {size}" if len(pad.steps) > 1 else size
