"""The set of sheets for a building, in order."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from sariya_design.basis import Basis
from sariya_design.members.building import Demands
from sariya_design.members.slab import cover_of
from sariya_design.structure.floors import Floor
from sariya_detailing.drawings.beam import beam_details
from sariya_detailing.drawings.column import column_details
from sariya_detailing.drawings.pad import pad_detail
from sariya_detailing.drawings.plans import framing_plans
from sariya_detailing.drawings.sections import strip_detail
from sariya_detailing.drawings.sheets import Sheet, pack
from sariya_detailing.drawings.slab import floor_plans
from sariya_detailing.drawings.view import Detail
from sariya_detailing.schedule import Item, natural
from sariya_detailing.verdict import Verdict

Member = TypeVar("Member")


def drawing_set(demands: Demands, items: list[Item], verdicts: Mapping[str, Verdict], basis: Basis) -> list[Sheet]:
    structure = demands.structure
    of: dict[str, list[Item]] = {}
    for item in items:
        of.setdefault(item.cage, []).append(item)

    def alike(
        members: Mapping[str, Member], more: Callable[[Member], object]
    ) -> Iterable[tuple[Member, list[str], list[Item]]]:
        """For each group with the same bars and the same `more`: its first member, their names, and their bars."""
        groups: dict[object, list[str]] = {}
        for name in sorted(members.keys() & of.keys(), key=natural):
            groups.setdefault((_signature(of[name]), more(members[name])), []).append(name)
        return [(members[names[0]], names, [item for name in names for item in of[name]]) for names in groups.values()]

    standing = {stack.base_on: of.get(stack.name, []) for stack in demands.stacks}
    pads = alike(
        {demand.pad.name: demand for demand in demands.pads if not demand.plate},
        lambda d: (
            d.pad.bottom,
            tuple((*s.low, *s.high, s.top, s.sloped) for s in d.pad.steps),
            tuple(tuple((pile.centre - d.pad.centre).round()) for pile in d.pad.piles),
            d.pad.proposed,
            tuple(d.loaded.low.round()),
            tuple(d.loaded.high.round()),
            _signature(i for i in standing.get(d.pad.name, []) if i.bars.points[..., 2].min() < d.pad.top),
        ),
    )
    stacks = alike(
        {stack.name: stack for stack in demands.stacks},
        lambda s: tuple((lift.size, lift.corners, lift.bottom, lift.top) for lift in s.lifts),
    )

    def plans(floor: Floor) -> list[Detail]:
        return floor_plans(floor, of.get(floor.name, []), structure, cover_of(floor, basis))

    sheets = pack("FRAMING PLANS", framing_plans(structure))
    sheets += pack(
        "FOOTINGS",
        [pad_detail(d, of[d.pad.name], standing.get(d.pad.name, []), names, shown) for d, names, shown in pads]
        + [one for d in demands.pads if d.plate for one in plans(d.plate.floor)],
    )
    for title, wall in (("COLUMN SCHEDULE", False), ("WALLS", True)):
        own = [(stack, names, shown) for stack, names, shown in stacks if stack.wall == wall]
        sheets += pack(
            title,
            [one for s, names, shown in own for one in column_details(s, demands.stacks[s], of[s.name], names, shown)],
        )
    held = {guid for guid, verdict in verdicts.items() if verdict.status != "ok"}
    beams = sorted(demands.beams, key=lambda beam: natural(beam.line.name))
    sheets += pack("BEAMS", [one for beam in beams for one in beam_details(beam, of[beam.line.name], held)])
    sheets += pack("SLABS", [detail for floor in demands.floors for detail in plans(floor)])
    sheets += pack("STAIRS", [strip_detail(strip, of[strip.name]) for strip in structure.strips if strip.name in of])
    return sheets


def _signature(items: Iterable[Item]) -> tuple[tuple[str, str, int, float, bool], ...]:
    return tuple(
        sorted(
            (item.member.partition("/")[2], item.mark, len(item.bars), item.bars.spacing, item.hold) for item in items
        )
    )
