"""Fixes the bars of the columns, walls and beams among each other."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np

from sariya_design import titles
from sariya_design.basis import Basis
from sariya_design.check import Check, failures
from sariya_design.members.beam import BeamDemand
from sariya_design.members.building import Demands
from sariya_design.members.column import LiftDemand
from sariya_design.structure.columns import ColumnStack
from sariya_design.workers import each
from sariya_detailing.building.batches import apart
from sariya_detailing.building.plans import plan_beam, plan_stack
from sariya_detailing.building.twins import Twins
from sariya_detailing.building.uprights import Uprights
from sariya_detailing.cages.beam import sketch
from sariya_detailing.cages.beam_laying import Obstacles
from sariya_detailing.cages.beam_tendons import building_tendons, tendon_bars
from sariya_detailing.cages.bending import along_line
from sariya_detailing.fit.beams import fix_lesser, fix_links, obstacles_of, reach_of
from sariya_detailing.fit.floors import straights
from sariya_detailing.model.bars import FACES, BarSet, Cage, Fitted, main_straight
from sariya_detailing.model.room import Room
from sariya_detailing.model.tendons import TendonSet
from sariya_detailing.verify.building import BEYOND_BARS, asked_of_columns, verify_upright

PASSES = 3
MOST_BROUGHT_FORWARD = 10
BEYOND_MORE_STEEL = 2.0


@dataclass(frozen=True, eq=False)
class Framing:
    """By member name. `obstacles` have only what would stay if a beam had another size."""

    room: Room = field(default_factory=Room)
    fitted: dict[str, Fitted] = field(default_factory=dict)
    obstacles: dict[str, Obstacles] = field(default_factory=dict)
    planned: dict[str, Cage] = field(default_factory=dict)  # the beams, straight and level
    tendons: Mapping[str, Sequence[TendonSet]] = field(default_factory=dict)


def detail_frame(
    demands: Demands, slabs: Sequence[BarSet], mats: Mapping[str, Sequence[BarSet]], basis: Basis
) -> Framing:
    """`slabs` and `mats` are planned, and fixed later.

    In each further pass, the columns that lost anchorage are stronger, and the beams that found no room go first.
    """
    structure, kept = demands.structure, Room(slabs)
    beams, tendons = in_laying_order(demands.beams), building_tendons(demands.beams)
    sketches, outer = _sketches(beams, demands, kept, basis)
    asked = asked_of_columns(demands, sketches, basis)
    planned = dict(zip(demands.stacks, each(plan_stack, zip(demands.stacks, asked.values()), structure, basis)))
    stacks = Twins(basis).stacks(planned, asked, structure)
    later = straights(one for own in (slabs, *mats.values()) for one in own if one.role in FACES)
    tried, more, cages = list[tuple[int, int, Framing]](), dict[str, float](), dict[str, Cage]()
    done: dict[object, Any] = {}
    for round_ in range(PASSES):
        frame = Framing(Room(one for own in tendons.values() for one in own), planned=cages, tendons=tendons)
        uprights = Uprights(stacks, structure, basis, frame.room, done)
        uprights.fix_stems()
        _fix_main(frame, stacks, uprights.hoops, beams, outer, kept, demands, basis)
        _fix_rest(frame, uprights, beams, mats, kept, later, basis)
        met = asked_of_columns(demands, {name: cage.bars for name, cage in cages.items()}, basis)
        strong = [stack for stack in stacks if not _weak(planned[stack].checks)]
        tasks = ((stack, met[stack.name], frame.fitted[stack.name].bars) for stack in strong)
        failed = dict(zip(strong, each(_mendable_in, tasks, basis)))
        checks = [*(own for own in failed.values()), *(_mendable(cage.checks) for cage in cages.values())]
        tried.append((len({check.place for own in checks for check in own}), round_, frame))
        tried = [min(tried)]
        if round_ == PASSES - 1 or tried[0][1] != round_:
            break
        short = {
            s: uses for s, own in failed.items() if (uses := _weak(own)) and max(uses.values()) < BEYOND_MORE_STEEL
        }
        crowded = list(islice((b for b in beams if _crowded(b, cages[b.line.name], basis)), MOST_BROUGHT_FORWARD))
        if not (short or crowded):
            break
        for stack, uses in short.items():
            more |= {place: more.get(place, 1.0) * 1.05 * use for place, use in uses.items()}
            factors = [more.get(lift.name, 1.0) for lift in asked[stack.name]]
            lifts = [replace(d, moment=k * d.moment, strong=k * d.strong) for d, k in zip(asked[stack.name], factors)]
            # At the top, more bars serve better than larger ones, which would be anchored worse.
            largest = max(one.diameter for one in stacks[stack]) if basis.ductile and lifts[-1].name in uses else np.inf
            stacks[stack] = plan_stack(stack, lifts, structure, replace(basis, bar_sizes=basis.sizes(0, largest))).bars
        beams = crowded + [beam for beam in beams if beam not in crowded]
        cages = {beam.line.name: cages[beam.line.name] for beam in beams[len(crowded) :]}
    return min(tried)[2]


def _mendable(checks: Sequence[Check]) -> list[Check]:
    return [check for check in failures(checks) if check.title not in BEYOND_BARS]


def _mendable_in(stack: ColumnStack, lifts: Sequence[LiftDemand], bars: Sequence[BarSet], basis: Basis) -> list[Check]:
    return _mendable(verify_upright(stack, lifts, bars, basis))


def _weak(checks: Sequence[Check]) -> dict[str, float]:
    """The utilisation of each lift that is not strong enough."""
    return {
        check.place: check.utilisation
        for check in failures(checks)[::-1]
        if check.title in (titles.COLUMN_STRENGTH, titles.STRONG_COLUMN)
    }


def _crowded(beam: BeamDemand, cage: Cage, basis: Basis) -> bool:
    """Whether it fails only for the bars that it meets, and rests on no beam whose bars must come first."""
    if cage.passes or any(check.title in BEYOND_BARS for check in failures(cage.checks)) or _carried(beam):
        return False
    return plan_beam(beam, Obstacles(), basis).passes


def _carried(beam: BeamDemand) -> bool:
    return any(joint and joint.kind == "beam" for span in beam.spans for joint in span.supports)


def _fix_main(
    frame: Framing,
    stacks: Mapping[ColumnStack, Sequence[BarSet]],
    hoops: Room,
    beams: Sequence[BeamDemand],
    outer: Mapping[str, Sequence[BarSet]],
    slabs: Room,
    demands: Demands,
    basis: Basis,
) -> None:
    """The beams' main bars, among the stems of the upright ones. A beam keeps an earlier cage that still fits."""
    room, twins, kept = frame.room, Twins(basis), Room(one for bars in outer.values() for one in bars)

    def surroundings(beam: BeamDemand) -> Obstacles:
        for one in outer.get(beam.line.name, ()):
            kept.remove(one)
        levels = Room() if beam.line.name in outer else kept
        around = obstacles_of(beam, demands, room, slabs, levels, hoops, basis)
        if not any(span.diagonal_shear for span in beam.spans):
            return around
        walls = (stacks[s] for s in stacks if any(joint.other == s.name for joint in beam.line.joints))
        return replace(around, wall_hoops=[one for bars in walls for one in bars if one.role == "tie"])

    for batch in apart(beams, lambda beam: reach_of(beam.placed), twins.form):
        around = {beam: surroundings(beam) for beam in batch}
        earlier = {beam: frame.planned.get(beam.line.name) for beam in batch}
        fresh = {b: around[b] for b, cage in earlier.items() if not (cage and around[b].admit(cage.bars, b.line))}
        frame.planned.update((beam.line.name, cage) for beam, cage in twins.beams(fresh).items())
        for beam, name in ((beam, beam.line.name) for beam in batch):
            cage, frame.obstacles[name] = frame.planned[name], replace(around[beam], fixed=Room(), hoops=Room())
            main = [one for one in cage.bars if one.role in (*FACES, "diagonal")]
            frame.fitted[name] = Fitted(along_line(main, beam.placed), along_line(cage.left_out, beam.placed))
            room.add(frame.fitted[name].bars)


def _fix_rest(
    frame: Framing,
    uprights: Uprights,
    beams: Sequence[BeamDemand],
    mats: Mapping[str, Sequence[BarSet]],
    slabs: Room,
    later: Room,
    basis: Basis,
) -> None:
    """Side bars, ties, links, the bars that serve tendons, and last the legs of the upright bars."""
    for beam in beams:
        frame.fitted[beam.line.name] += fix_lesser(frame.planned[beam.line.name].bars, beam, frame.room, slabs)
    uprights.fix_ties(later)
    for beam in beams:
        frame.fitted[beam.line.name] += fix_links(frame.planned[beam.line.name].bars, beam, frame.room)
    for name, beam in ((beam.line.name, beam) for beam in beams if beam.stressed):
        frame.fitted[name] += Fitted(tendon_bars(beam, frame.tendons[name], frame.fitted[name].bars, frame.room, basis))
    frame.fitted.update(uprights.fix_legs(mats, later))


def _sketches(
    beams: Sequence[BeamDemand], demands: Demands, slabs: Room, basis: Basis
) -> tuple[dict[str, list[BarSet]], dict[str, list[BarSet]]]:
    """The beams' bars before threading, for which a ductile column is sized; and the outer layers among them.

    On each deck, the lines that run the way of the hardest worked have those layers. But a beam's bottom bars lie on
    those of the beam that carries it.
    """
    by_line, leading = {beam.placed: beam for beam in beams}, set()
    for deck in demands.structure.decks:
        own = [by_line[line] for line in deck.lines if line in by_line and line.plain]
        if own:
            way = max(own, key=_peak).line.direction
            leading |= {beam for beam in own if abs(beam.line.direction @ way) > 0.7}

    def sketched(own: Sequence[BeamDemand], kept: Room) -> dict[str, list[BarSet]]:
        tasks = ((beam, obstacles_of(beam, demands, Room(), slabs, kept, Room(), basis)) for beam in own)
        return dict(zip((beam.line.name for beam in own), each(sketch, tasks, basis)))

    first = [beam for beam in beams if beam in leading]
    found, outer = sketched(first, Room()), {}
    for beam, bars in zip(first, found.values()):
        levels = [float(main_straight(one.corners[0])[0][2]) for one in bars]
        ends = max(levels), -np.inf if _carried(beam) else min(levels)
        outer[beam.line.name] = [one for one, z in zip(bars, levels) if min(abs(z - end) for end in ends) < 8]
    if basis.ductile:
        found |= sketched([b for b in beams if b not in leading], Room(one for own in outer.values() for one in own))
    return found, outer


def _peak(beam: BeamDemand) -> float:
    return round(max(float(envelope.value.max()) for envelope in beam.moments), -5)


def in_laying_order(beams: Sequence[BeamDemand]) -> list[BeamDemand]:
    """A beam comes before those that rest on it, and before those that end in a column that it passes through.

    Otherwise the hardest worked comes first. A prestressed one precedes them all, to keep its cage about its ducts.
    """
    by_name, passing = {beam.line.name: beam for beam in beams}, defaultdict[tuple[str, int], set[str]](set)
    carriers, ending = {}, {}
    for name, beam in by_name.items():
        supports = [joint for span in beam.spans for joint in span.supports]
        carriers[name] = {j.other for j in supports if j and j.kind == "beam" and j.other in by_name}
        joints = [(j.other, round(beam.line.top / 500)) if j else ("", 0) for j in supports]
        ending[name] = () if beam.stressed else (joints[0], joints[-1])
        for joint in joints[1:-1]:
            passing[joint].add(name)
    order: dict[str, BeamDemand] = {}
    waiting = sorted(by_name, key=lambda name: (not by_name[name].stressed, -_peak(by_name[name])))

    def held_back(name: str) -> tuple[bool, int]:
        return bool(carriers[name] - order.keys()), sum(bool(passing[end] - order.keys()) for end in ending[name])

    while waiting:
        ready = next((name for name in waiting if not any(held_back(name))), None) or min(waiting, key=held_back)
        waiting.remove(ready)
        order[ready] = by_name[ready]
    return list(order.values())
