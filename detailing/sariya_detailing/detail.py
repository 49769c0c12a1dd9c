"""The stage as a whole: demands in, verified cages out.

Every member is planned first. Bars then take their places in turn, from those with the least freedom to those with the
most, and the verdict is on the bars as they finally lie.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from sariya_design.analysis.raft import as_floor
from sariya_design.basis import Basis
from sariya_design.members.beam import BeamDemand
from sariya_design.members.building import Demands
from sariya_detailing.bars import FACES, BarSet, Fitted
from sariya_detailing.cages.beam import sketch
from sariya_detailing.cages.beam_laying import Obstacles
from sariya_detailing.cages.bending import along_line
from sariya_detailing.fit.beams import fix_lesser, fix_links, hoop_sides, obstacles_of
from sariya_detailing.fit.floors import fix_floor, straights
from sariya_detailing.fit.rows import main_straight
from sariya_detailing.fit.uprights import Uprights
from sariya_detailing.plans import detail_floor, detail_strip, plan_beam, plan_floor, plan_pad, plan_stack
from sariya_detailing.room import Room
from sariya_detailing.twins import Twins
from sariya_detailing.verify.building import Cages, asked_of_columns, verify_building


def detail(demands: Demands, basis: Basis) -> tuple[Cages, dict[str, Obstacles]]:
    """Also gives what each beam line's bars had to clear."""
    structure, room = demands.structure, Room()
    floors = {floor: plan_floor(floor, panels, structure, basis) for floor, panels in demands.floors.items()}
    slabs = Room(one for bars in floors.values() for one in bars)
    beams = _in_laying_order(demands.beams)
    sketches, outer = _sketches(beams, demands, slabs, basis)
    kept = Room(one for bars in outer.values() for one in bars)
    asked = asked_of_columns(demands, sketches, basis)
    twins = Twins(basis)
    stacks = twins.stacks({s: plan_stack(s, asked[s.name], structure, basis) for s in demands.stacks}, asked, structure)
    uprights = {s.name: Uprights(s, bars, structure, basis, room) for s, bars in stacks.items()}
    hoops = hoop_sides(one for bars in stacks.values() for one in bars)
    for stack in sorted(stacks, key=lambda stack: (stack.wall, stack.lifts[0].bottom)):
        uprights[stack.name].fix_stems(hoops)

    fitted, obstacles, planned = {}, {}, {}
    for beam in beams:
        name = beam.line.name
        for one in outer.get(name, ()):
            kept.remove(one)
        obstacles[name] = obstacles_of(beam, demands, room, slabs, Room() if name in outer else kept, hoops, basis)
        planned[name] = twins.beam(beam, plan_beam(beam, obstacles[name], basis), obstacles[name])
        main = [one for one in planned[name].bars if one.role in (*FACES, "diagonal")]
        fitted[name] = Fitted(along_line(main, beam.placed), along_line(planned[name].left_out, beam.placed))
        room.add(fitted[name].bars)
    for beam in beams:
        fitted[beam.line.name] += fix_lesser(planned[beam.line.name].bars, beam, room, slabs)

    mats = twins.pads({pad: plan_pad(pad, basis) for pad in demands.pads})
    later = straights(one for own in (*floors.values(), *mats.values()) for one in own if one.role in FACES)
    for own in uprights.values():
        own.fix_ties(later)
    for beam in beams:
        fitted[beam.line.name] += fix_links(planned[beam.line.name].bars, beam, room)
    for stack in stacks:
        lowest = [one for one in mats.get(stack.base_on, ()) if one.role == "bottom"]
        top = max((float(one.points[..., 2].min()) + one.diameter / 2 for one in lowest), default=None)
        uprights[stack.name].fix_legs(top, later)
        fitted[stack.name] = uprights[stack.name].fitted
    for pad in demands.pads:
        floor = pad.plate.floor if pad.plate else as_floor(pad.pad, pad.columns)
        fitted[pad.pad.name] = fix_floor(mats[pad.pad.name], floor, shapely.Polygon(), room, basis)
    for floor, bars in floors.items():
        fitted[floor.name] = detail_floor(floor, demands.floors[floor], bars, structure, room, basis)
        room.add(fitted[floor.name].bars)
    for strip in demands.strips:
        cage = detail_strip(strip, room, basis)
        fitted[cage.name] = Fitted(list(cage.bars), list(cage.left_out))
        room.add(cage.bars)

    cages = verify_building(demands, {name: own.bars for name, own in fitted.items()}, basis)
    found = {name: replace(cage, left_out=tuple(fitted[name].left_out)) for name, cage in cages.cages.items()}
    return replace(cages, cages=found), obstacles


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
    found, outer, kept = {}, {}, Room()
    for beam in sorted(beams, key=lambda beam: beam not in leading):
        line = beam.line
        if beam in leading or basis.ductile:
            around = obstacles_of(beam, demands, Room(), slabs, Room() if beam in leading else kept, Room(), basis)
            found[line.name] = bars = sketch(beam, around, basis)
        if beam in leading:
            carried = any(joint and joint.kind == "beam" for span in beam.spans for joint in span.supports)
            levels = [float(main_straight(one.corners[0])[0][2]) for one in bars]
            ends = max(levels), -np.inf if carried else min(levels)
            outer[line.name] = [one for one, z in zip(bars, levels) if min(abs(z - end) for end in ends) < 8]
            kept.add(outer[line.name])
    return found, outer


def _peak(beam: BeamDemand) -> float:
    return round(max(envelope.value.max() for envelope in beam.moments), -5)


def _in_laying_order(beams: Sequence[BeamDemand]) -> list[BeamDemand]:
    """A beam comes before those that rest on it, and before those that end in a column that it passes through.

    Otherwise the hardest worked comes first.
    """
    by_name, passing = {beam.line.name: beam for beam in beams}, defaultdict[tuple[str, int], set[str]](set)
    carriers, ending = {}, {}
    for name, beam in by_name.items():
        supports = [joint for span in beam.spans for joint in span.supports]
        carriers[name] = {j.other for j in supports if j and j.kind == "beam" and j.other in by_name}
        joints = [(j.other, round(beam.line.top / 500)) if j else ("", 0) for j in supports]
        ending[name] = joints[0], joints[-1]
        for joint in joints[1:-1]:
            passing[joint].add(name)
    order: dict[str, BeamDemand] = {}
    waiting = sorted(by_name, key=lambda name: -_peak(by_name[name]))

    def held_back(name: str) -> tuple[bool, int]:
        return bool(carriers[name] - order.keys()), sum(bool(passing[end] - order.keys()) for end in ending[name])

    while waiting:
        ready = next((name for name in waiting if not any(held_back(name))), None) or min(waiting, key=held_back)
        waiting.remove(ready)
        order[ready] = by_name[ready]
    return list(order.values())
