"""Details some members again, among the bars of others that stay as they are."""

from collections.abc import Iterable, Mapping, Sequence

import shapely

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.members.beam import BeamDemand
from sariya_design.members.building import Demands
from sariya_design.structure.floors import Floor
from sariya_detailing.building.framing import in_laying_order
from sariya_detailing.building.plans import detail_floor, pad_floor, plan_beam, plan_floor, plan_stack, under
from sariya_detailing.building.uprights import Uprights
from sariya_detailing.fit.beams import fix_lesser, fix_links, obstacles_of
from sariya_detailing.fit.floors import fix_floor, straights
from sariya_detailing.model.bars import FACES, BarSet, Cage, Fitted
from sariya_detailing.model.room import Room
from sariya_detailing.revisions.mending import meets, mended
from sariya_detailing.verify.building import Cages

Bars = Mapping[str, Sequence[BarSet]]  # by member


def refit(fresh: Cages, kept: Bars, loose: Bars, demands: Demands, basis: Basis) -> dict[str, Fitted]:
    """Every member's bars. `kept` stay. Of `loose`, a beam is mended and a mat's bars may move aside.

    The other columns, walls, straight beams and mats are detailed anew. The rest are as in `fresh`.
    """
    structure = demands.structure
    found = {name: Fitted(list(kept.get(name, cage.bars)), list(cage.left_out)) for name, cage in fresh.cages.items()}
    found |= {name: Fitted(list(bars)) for name, bars in loose.items()}
    stacks = [stack for stack in demands.stacks if stack.name not in kept]
    beams = [beam for beam in in_laying_order(demands.beams) if beam.line.name not in kept and _ordinary(beam)]
    floors = {floor.name: floor for floor in demands.floors}
    pads = {own.pad.name: pad_floor(own) for own in demands.pads}
    relinked = {}
    for beam in (beam for beam in beams if beam.line.name in loose):
        name = beam.line.name
        others = Room(one for other in sorted({*kept, *loose} - {name}) for one in found[other].bars)
        found[name].bars, relinked[beam] = mended(beam, loose[name], others, basis)
    beams = [beam for beam in beams if beam not in relinked]

    def bars_of(names: Iterable[str]) -> list[BarSet]:
        return [one for name in sorted(names) for one in found[name].bars]

    mats = floors.keys() | pads.keys()
    laid = {beam.line.name for beam in demands.beams if beam not in beams}
    waiting = {*(stack.name for stack in stacks), *(beam.line.name for beam in demands.beams), *mats}
    room = Room([*bars_of(found.keys() - waiting), *(one for cage in fresh.cages.values() for one in cage.tendons)])
    slabs, later, staying = Room(bars_of(floors)), straights(bars_of(mats - kept.keys())), bars_of(mats & kept.keys())
    planned = {stack: plan_stack(stack, fresh.lifts[stack.name], structure, basis).bars for stack in stacks}
    uprights = Uprights(planned, structure, basis, room, {})
    uprights.fix_stems()
    room.add(bars_of(laid))  # only now, for a beam can give way to a column, but not a column to a beam
    cages: dict[BeamDemand, Cage] = {}
    for beam in beams:
        around = obstacles_of(beam, demands, room, slabs, Room(), uprights.hoops, basis)
        around.fixed.add(staying)
        cages[beam] = cage = plan_beam(beam, around, basis)
        found[cage.name] = Fitted([one for one in cage.bars if one.role in FACES], list(cage.left_out))
        room.add(found[cage.name].bars)
    room.add(staying)
    for beam, cage in cages.items():
        found[cage.name] += fix_lesser(cage.bars, beam, room, slabs)
    uprights.fix_ties(later)
    for beam, sets in (*relinked.items(), *((beam, cage.bars) for beam, cage in cages.items())):
        found[beam.line.name] += fix_links(sets, beam, room)
    found |= uprights.fix_legs({name: found[name].bars for name in pads}, later)
    for name, floor in ((name, floor) for name, floor in (pads | floors).items() if name not in kept):
        below = shapely.Polygon() if name in pads else plan.union(line.footprint for line in under(floor, structure))
        if name in loose or name in pads:
            found[name] = _moved_aside(found[name].bars, floor, below, room, basis)
        else:
            panels = demands.floors[floor]
            found[name] = detail_floor(
                floor, panels, plan_floor(floor, panels, structure, basis), room, structure, basis
            )
        room.add(found[name].bars)
    return found


def _ordinary(beam: BeamDemand) -> bool:
    return beam.placed.plain and not beam.stressed and not any(span.diagonal_shear for span in beam.spans)


def _moved_aside(bars: Sequence[BarSet], floor: Floor, below: plan.Region, room: Room, basis: Basis) -> Fitted:
    """Only the sets that meet another bar are threaded again."""
    meeting = [one for one in bars if meets(one, room)]
    clear, near = [one for one in bars if one not in meeting], room.copy()
    near.add(clear)
    return Fitted(clear) + fix_floor(meeting, floor, below, near, basis)
