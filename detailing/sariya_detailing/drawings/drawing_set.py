"""The set of sheets for a building, in order."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from operator import call
from typing import TypeVar

import numpy as np

from sariya_design.basis import Basis
from sariya_design.members.beam import BeamDemand
from sariya_design.members.building import Demands
from sariya_design.members.slab import cover_of
from sariya_design.structure.bodies import Body
from sariya_design.structure.floors import Floor
from sariya_design.units import Array
from sariya_design.workers import meanwhile
from sariya_detailing.drawings import likeness, notes
from sariya_detailing.drawings.beam import beam_details
from sariya_detailing.drawings.beam_tendons import as_drawn, tendon_details
from sariya_detailing.drawings.column import column_details
from sariya_detailing.drawings.cuts import Board
from sariya_detailing.drawings.drafting import Drafting
from sariya_detailing.drawings.earth_walls import basement_section, free_wall_details
from sariya_detailing.drawings.grid import choose_grid
from sariya_detailing.drawings.joints import joint_details
from sariya_detailing.drawings.lettering import metres
from sariya_detailing.drawings.pad import pad_detail
from sariya_detailing.drawings.paper import Paper
from sariya_detailing.drawings.plans import column_layout, foundation_plan, framing_plan, level_of
from sariya_detailing.drawings.sections import strip_detail
from sariya_detailing.drawings.sheets import Sheet, pack
from sariya_detailing.drawings.slab import floor_plans
from sariya_detailing.drawings.view import Detail
from sariya_detailing.model.names import natural
from sariya_detailing.model.tendons import TendonSet
from sariya_detailing.schedule.items import Item
from sariya_detailing.verify.verdict import Verdict

Member = TypeVar("Member")
Draw = Callable[[Drafting], list[Detail]]


def start_drawing_set(
    demands: Demands,
    items: list[Item],
    verdicts: Mapping[str, Verdict],
    basis: Basis,
    paper: Paper,
    axes: Sequence[tuple[str, Array]],
    design: Sequence[str],
    tendons: Mapping[str, Sequence[TendonSet]] | None = None,
) -> Callable[[], list[Sheet]]:
    """Other processes may draw while this one does something else. Call what it gives for the sheets.

    `axes` are the model's grid lines, and `design` the notes on what it is designed for.
    """
    drafting = Drafting(demands.structure, choose_grid(demands.structure, axes), _held(verdicts), paper.room)
    parts = _Parts(demands, items, basis, tendons or {}).all()
    drawn = meanwhile(call, zip(chain(*parts)), drafting)

    def sheets() -> list[Sheet]:
        details = iter(drawn())
        joints, *rest = (list(chain(*islice(details, len(part)))) for part in parts)
        return _numbered(rest, notes.building_notes(drafting, design, items, verdicts, basis) + joints, paper)

    return sheets


def works_set(
    draw: Callable[[Board], Iterable[Sequence[Detail]]],
    bodies: Sequence[Body],
    items: list[Item],
    verdicts: Mapping[str, Verdict],
    basis: Basis,
    paper: Paper,
    design: Sequence[str],
) -> list[Sheet]:
    """The same for a structure that is described by numbers."""
    board = Board(items, _held(verdicts), paper.room, basis)
    return _numbered(draw(board), notes.works_notes(board, design, bodies, verdicts), paper)


def _held(verdicts: Mapping[str, Verdict]) -> frozenset[str]:
    return frozenset(guid for guid, verdict in verdicts.items() if verdict.status in ("fails", "unsupported"))


def _numbered(parts: Iterable[Sequence[Detail]], general: Sequence[Detail], paper: Paper) -> list[Sheet]:
    rest, first = pack(parts, paper), list[Sheet]()
    while True:  # the index lists its own sheets too
        numbered = [replace(sheet, number=f"S{k:02}") for k, sheet in enumerate([*first, *rest], 1)]
        before, first = len(first), pack([[*notes.index(numbered, paper.room), *general]], paper)
        if len(first) <= before:
            return [replace(new, number=old.number) for new, old in zip(first, numbered)] + numbered[before:]


class _Parts:
    """Lists what is to be drawn, as functions that other processes can run."""

    def __init__(
        self,
        demands: Demands,
        items: Sequence[Item],
        basis: Basis,
        tendons: Mapping[str, Sequence[TendonSet]],
    ) -> None:
        self.tendons = tendons
        self.demands, self.basis, self.of = demands, basis, dict[str, list[Item]]()
        for item in items:
            self.of.setdefault(item.cage, []).append(item)

    def all(self) -> list[list[Draw]]:
        """The joints of the first sheet, and then each part of the set."""
        strips = [strip for strip in self.demands.structure.strips if strip.name in self.of]
        walls: list[list[Draw]] = [
            [partial(free_wall_details, free=free, demand=demand, of=self.of, basis=self.basis)]
            for free, demand in self.demands.free_walls.items()
        ]
        below: list[list[Draw]] = [
            [partial(joint_details, of=self.of)],
            [foundation_plan, *self._footings()],
            [column_layout, *self._uprights(wall=False)],
            list(self._uprights(wall=True)),
        ]
        above: list[list[Draw]] = [
            *self._floors(),
            [partial(strip_detail, strip=own, items=self.of[own.name]) for own in strips],
        ]
        return [*map(_fitted, below), *walls, *map(_fitted, above)]

    def _alike(self, members: Mapping[str, Member], form: Callable[[Member, list[Item]], object]) -> list[list[str]]:
        groups: dict[object, list[str]] = {}
        for name in sorted(members.keys() & self.of.keys(), key=natural):
            groups.setdefault(form(members[name], self.of[name]), []).append(name)
        return list(groups.values())

    def _footings(self) -> Iterator[Draw]:
        standing = {s.base_on: self.of.get(s.name, []) for s in self.demands.stacks}
        pads = {demand.pad.name: demand for demand in self.demands.pads if not demand.plate}
        for names in self._alike(pads, lambda d, own: likeness.of_pad(d, own, standing.get(d.pad.name, []))):
            own, column = self.of[names[0]], standing.get(names[0], [])
            yield partial(pad_detail, demand=pads[names[0]], items=own, column=column, names=names)
        yield from (self._slab([own.plate.floor], "FOOTINGS") for own in self.demands.pads if own.plate)

    def _uprights(self, wall: bool) -> Iterator[Draw]:
        stacks = {stack.name: stack for stack in self.demands.stacks if stack.wall == wall}
        for names in self._alike(stacks, likeness.of_stack):
            yield partial(
                column_details, lifts=self.demands.stacks[stacks[names[0]]], items=self.of[names[0]], names=names
            )
            for own in (own for own in self.demands.structure.basements if own.name in names):
                yield partial(basement_section, wall=own, stack=stacks[own.name], items=self.of[own.name])

    def _slab(self, floors: Sequence[Floor], subject: str) -> Draw:
        own, cover = self.of.get(floors[0].name, []), cover_of(floors[0], self.basis)
        return partial(floor_plans, floors=floors, items=own, cover=cover, subject=subject)

    def _beam_form(self, demand: BeamDemand, items: list[Item]) -> object:
        marks = [(one.mark, len(one), demand.line.facing) for one in self.tendons.get(demand.line.name, ())]
        loops = (demand.line.position(item.bars.points[:, 0, :2]) for item in items if item.bars.role == "bursting")
        places = sorted(round((at - demand.line.start) / 5) for own in loops for at in own)  # they are drawn exactly
        return likeness.of_beam(demand, items), *marks, *places

    def _beams(self, demands: Sequence[BeamDemand], at: str) -> Iterator[Draw]:
        line = demands[0].line
        items, ducts = self.of[line.name], as_drawn(line, self.tendons.get(line.name, ()))
        subject = f"{at}: {'PRESTRESSED ' * bool(ducts)}BEAMS"
        yield partial(beam_details, demands=demands, items=items, subject=subject, ducts=ducts)
        if ducts:
            yield partial(tendon_details, demands=demands, tendons=self.tendons, items=items, subject=subject)

    def _floors(self) -> Iterator[list[Draw]]:
        """Level by level. Members that are alike are drawn at the lowest of them."""
        structure = self.demands.structure
        beams, floors = {beam.line.name: beam for beam in self.demands.beams}, {f.name: f for f in self.demands.floors}
        like = {
            names[0]: names for names in (*self._alike(beams, self._beam_form), *self._alike(floors, likeness.of_floor))
        }
        levels = np.array([level_of(deck) for deck in structure.decks] + [f.top for f in structure.ground_floors])
        order = np.argsort(levels, kind="stable")
        for part in np.split(order, 1 + np.flatnonzero(np.diff(levels[order]) > 700)) if len(order) else ():
            decks = [k for k in part.tolist() if k < len(structure.decks)]
            at = f"LEVEL {metres(levels[part].max())}"
            found: list[Draw] = [partial(framing_plan, index=k, subject=f"{at}: FRAMING") for k in decks]
            for name in sorted(
                {line.name for k in decks for line in structure.decks[k].lines} & like.keys(), key=natural
            ):
                found += self._beams([beams[other] for other in like[name]], at)
            slabs = [structure.ground_floors[k - len(structure.decks)] for k in part if k not in decks]
            slabs += (floor for k in decks for floor in structure.decks[k].floors)
            found += (self._slab([floors[n] for n in like[f.name]], f"{at}: SLABS") for f in slabs if f.name in like)
            yield found


def _fitted(part: Iterable[Draw]) -> list[Draw]:
    return [partial(Drafting.fit, draw=draw) for draw in part]
