"""Gives a member the bars of a like one that has a little more steel, so that the site has one detail for both."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from sariya_design import titles
from sariya_design.basis import Basis
from sariya_design.members.beam import BeamDemand
from sariya_design.members.column import LiftDemand
from sariya_design.members.pad import PadDemand
from sariya_design.structure.building import Structure
from sariya_design.structure.columns import ColumnStack
from sariya_design.units import Array
from sariya_design.workers import each, on_call
from sariya_detailing.building.plans import plan_beam
from sariya_detailing.cages.beam import LONGEST_LEG
from sariya_detailing.cages.beam_laying import Obstacles
from sariya_detailing.model.bars import BarSet, Cage
from sariya_detailing.verify.beam import verify_beam
from sariya_detailing.verify.building import verify_upright
from sariya_detailing.verify.pad import verify_pad

SAME_FORCES = 0.03  # of the greatest

Member = TypeVar("Member")


@dataclass
class Twins:
    basis: Basis
    _beams: dict[object, dict[BeamDemand, Cage]] = field(default_factory=dict)

    def _worth(self, own: Sequence[BarSet], other: Sequence[BarSet]) -> bool:
        mine, theirs = (sum(one.mass for one in sets) for sets in (own, other))
        if not (self.basis.sharing > 0 and theirs <= (1 + self.basis.sharing) * mine):
            return False
        first, second = (sorted((one.shape.cut_length, len(one)) for one in sets) for sets in (own, other))
        return first != second

    def _shared(
        self,
        planned: Mapping[Member, Sequence[BarSet]],
        form: Callable[[Member], object],
        carried: Callable[[Sequence[BarSet], Member, Member], list[BarSet]],
        passes: Callable[[Member, list[BarSet]], bool],
    ) -> dict[Member, Sequence[BarSet]]:
        """The heaviest of each form first."""
        found, leaders = dict(planned), defaultdict[object, list[Member]](list)
        for member in sorted(planned, key=lambda member: -round(sum(one.mass for one in planned[member]), 1)):
            alike = leaders[form(member)]
            offered = (carried(planned[o], o, member) for o in alike[::-1] if self._worth(planned[member], planned[o]))
            if bars := next((bars for bars in offered if passes(member, bars)), None):
                found[member] = bars
            else:
                alike.append(member)
        return found

    def stacks(
        self, planned: Mapping[ColumnStack, Cage], asked: Mapping[str, Sequence[LiftDemand]], structure: Structure
    ) -> dict[ColumnStack, Sequence[BarSet]]:
        """Their legs are turned later, to suit the concrete round each."""
        seats = {pad.name: pad.seat for pad in structure.pads}

        def form(stack: ColumnStack) -> object:
            own = [
                (
                    c.sides,
                    c.corners,
                    c.round,
                    c.angle,
                    c.bottom,
                    c.top,
                    c.problem,
                    self.basis.own(*c.guids).detailing,
                    *(c.centre - stack.lifts[0].centre).round(),
                )
                for c in stack.lifts
            ]
            return seats.get(stack.base_on, stack.name), stack.wall and stack.name, asked[stack.name][0].ducts, *own

        def carried(bars: Sequence[BarSet], a: ColumnStack, b: ColumnStack) -> list[BarSet]:
            guids = {guid: lift.guids for old, lift in zip(a.lifts, b.lifts) for guid in old.guids}
            return _moved(bars, np.r_[b.lifts[0].centre - a.lifts[0].centre, 0], guids, a.name, b.name)

        def passes(stack: ColumnStack, bars: list[BarSet]) -> bool:
            return all(check.passes for check in verify_upright(stack, asked[stack.name], bars, self.basis))

        return self._shared({stack: cage.bars for stack, cage in planned.items()}, form, carried, passes)

    def pads(self, planned: Mapping[PadDemand, Sequence[BarSet]]) -> dict[str, Sequence[BarSet]]:
        def form(demand: PadDemand) -> object:
            pad = demand.pad
            given = self.basis.own(*pad.guids).detailing
            return demand.plate, given, pad.angle, pad.seat, *((*step.low, *step.high, step.top) for step in pad.steps)

        def carried(bars: Sequence[BarSet], a: PadDemand, b: PadDemand) -> list[BarSet]:
            guids = dict.fromkeys(a.pad.guids, b.pad.guids)
            return _moved(bars, np.r_[b.pad.centre - a.pad.centre, 0], guids, a.pad.name, b.pad.name)

        def passes(demand: PadDemand, bars: list[BarSet]) -> bool:
            return all(c.passes or c.title in titles.DOWELS for c in verify_pad(demand, bars, (), self.basis))

        return {demand.pad.name: bars for demand, bars in self._shared(planned, form, carried, passes).items()}

    def beams(self, around: Mapping[BeamDemand, Obstacles]) -> dict[BeamDemand, Cage]:
        """Cages for lines that are clear of each other. One with the forces of an earlier line tries its bars first."""
        forms = {demand: self.form(demand) for demand in around}
        leaders = list[BeamDemand]()
        for demand, form in forms.items():
            earlier = [*self._alike(form, demand), *(other for other in leaders if forms[other] == form)]
            if not any(self._same_forces(demand, other) for other in earlier):
                leaders.append(demand)
        planned = dict(zip(leaders, each(plan_beam, ((own, around[own]) for own in leaders), self.basis)))
        rest = [demand for demand in around if demand not in planned]
        with on_call(plan_beam, [(own, around[own]) for own in rest], self.basis) as plan:
            return {
                own: self._cage(
                    own, self._alike(forms[own], own), obstacles, planned.get(own), lambda d: plan(rest.index(d))
                )
                for own, obstacles in around.items()
            }

    def _cage(
        self,
        demand: BeamDemand,
        alike: dict[BeamDemand, Cage],
        obstacles: Obstacles,
        own: Cage | None,
        plan: Callable[[BeamDemand], Cage],
    ) -> Cage:
        """That of a line with its forces; or else its own, or one that is a little heavier. Adds to `alike`."""
        twins = [] if own else [other for other in alike if self._same_forces(demand, other)][-2:]
        cage = next(filter(None, (self._carried(alike[o], o, demand, obstacles) for o in twins[::-1])), None)
        if not cage:
            own = own or plan(demand)
            worth = (o for o in alike if own.passes and self._worth(own.bars, alike[o].bars))
            cage = next(filter(None, (self._carried(alike[o], o, demand, obstacles) for o in worth)), own)
        if cage is own and cage.passes:
            alike[demand] = cage
        return cage

    def _alike(self, form: object, demand: BeamDemand) -> dict[BeamDemand, Cage]:
        return self._beams.setdefault(form, {}) if demand.placed.plain else {}

    def _same_forces(self, demand: BeamDemand, other: BeamDemand) -> bool:
        """Nearly, unless no bars are to be shared."""
        if len(demand.stations) != len(other.stations) or demand.stressed or other.stressed or not demand.placed.plain:
            return False
        pairs = zip((*demand.moments, demand.shear), (*other.moments, other.shear))
        share = max(min(self.basis.sharing, SAME_FORCES), 1e-4)
        return all(np.abs(a.value - b.value).max() <= share * b.value.max() for a, b in pairs)

    def form(self, demand: BeamDemand) -> object:
        """The same for lines that could have one cage."""
        line = demand.line
        extents = np.array([(s.start - line.start, s.end - line.start, s.depth) for s in demand.spans]).round()
        # Legs reach into the supports, so those must offer the same room.
        supports = [(j.top - line.top, line.top - j.bottom, j.narrow) for s in demand.spans for j in s.supports if j]
        room = np.minimum(supports, LONGEST_LEG).round()
        given = [self.basis.own(key).detailing for key in (line.guids[0], *(j.other for j in line.joints))]
        shape = line.width, round(line.end - line.start), *line.direction.round(6), *extents.flat, *room.flat
        return tuple(filter(None, given)), *shape

    def _carried(self, theirs: Cage, other: BeamDemand, demand: BeamDemand, obstacles: Obstacles) -> Cage | None:
        """Another line's cage, if it passes here and is clear of the obstacles."""
        line = demand.line
        offset = np.r_[line.point(line.start) - other.line.point(other.line.start), line.top - other.line.top]
        guids = {guid: new.guids for old, new in zip(other.spans, demand.spans) for guid in old.guids}
        bars = _moved(theirs.bars, offset, defaultdict(lambda: line.guids[:1], guids), other.line.name, line.name)
        if not obstacles.admit(bars, line):
            return None
        cage = Cage(line.name, tuple(bars), verify_beam(demand, bars, self.basis))
        return cage if cage.passes else None


def _moved(bars: Sequence[BarSet], by: Array, guids: Mapping[str, tuple[str, ...]], old: str, new: str) -> list[BarSet]:
    return [
        replace(
            one.moved(by),
            guids=tuple(dict.fromkeys(guid for own in one.guids for guid in guids[own])),
            group=one.group.replace(old, new, 1),
        )
        for one in bars
    ]
