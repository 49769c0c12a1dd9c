"""Finds where each member and support of another analysis lies in the structure."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from sariya_design.analysis.forces import Forces
from sariya_design.members.beam import BeamRules, beam_demand
from sariya_design.outside.records import Member, Outside, Support
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.building import Structure
from sariya_design.structure.columns import ColumnStack
from sariya_design.units import UP, Array

BESIDE = 300.0  # in plan, from a member's face: analyses are drawn on grid lines
LEVEL = 300.0  # above a beam's top or below its soffit
FOUNDED = 1500.0  # between a support and a column's foot
LONGER = 700.0  # than the member of its name, or shorter
SHORT_OF = 1300.0  # its ends: a program may start at a support's face, and stop at a soffit


class Placed(NamedTuple):
    """`start` and `end` are positions along a beam line, or levels."""

    member: Member
    start: float
    end: float
    length: float  # of its stations
    across: Array  # its axes 2 and 3, in the engine's

    def positions(self, stations: Array) -> Array:
        return self.start + (self.end - self.start) * stations / self.length


class _Target(NamedTuple):
    owner: BeamLine | ColumnStack
    start: float
    end: float


@dataclass
class Matches:
    """By the name of each beam line or stack."""

    members: dict[str, list[Placed]] = field(default_factory=dict)
    supports: dict[str, list[Support]] = field(default_factory=dict)
    matched: dict[str, str] = field(default_factory=dict)
    unmatched: dict[str, str] = field(default_factory=dict)


class _Unmatched(Exception):
    """Its text says why."""


def match(outside: Outside, structure: Structure, forces: Forces) -> Matches:
    finder, found = _Finder(outside, structure, forces), Matches()
    for member in outside.members:
        try:
            owner, placed = finder.place(member)
            low, high = sorted((placed.start, placed.end))
            for other in found.members.get(owner, ()):
                shared = min(high, max(other.start, other.end)) - max(low, min(other.start, other.end))
                if shared > max(0.5 * (high - low), 1.0):
                    raise _Unmatched(f"It lies where {other.member.name} does, on {owner}.")
        except _Unmatched as reason:
            found.unmatched[member.name] = str(reason)
        else:
            found.members.setdefault(owner, []).append(placed)
            found.matched[member.name] = owner
    for support in outside.supports:
        try:
            owner = finder.foot(support)
        except _Unmatched as reason:
            found.unmatched[f"support {support.name}"] = str(reason)
        else:
            found.supports.setdefault(owner, []).append(support)
            found.matched[f"support {support.name}"] = owner
    return found


class _Finder:
    def __init__(self, outside: Outside, structure: Structure, forces: Forces) -> None:
        self.outside, self.structure, self.forces = outside, structure, forces
        self.lines = [line for line in structure.lines if line.name in forces.beams]
        self.stacks = [stack for stack in structure.stacks if stack.name in forces.stacks]
        self.lifts = [(stack, lift) for stack in self.stacks for lift in stack.lifts]
        self.beams = shapely.STRtree([line.footprint for line in self.lines])
        self.uprights = shapely.STRtree([lift.footprint for _, lift in self.lifts])
        self.east = structure.frame.axes @ outside.east
        self.named = self._targets() if any(member.target for member in outside.members) else {}

    def _complete(self, cases: Mapping[str, Array], rows: int) -> None:
        if lacking := [name for name in self.outside.roles if len(cases.get(name, ())) < rows]:
            raise _Unmatched(f'It has too few rows for the case "{lacking[0]}".')

    def place(self, member: Member) -> tuple[str, Placed]:
        self._complete(member.cases, 2)
        ranges = np.array([(rows[:, 0].min(), rows[:, 0].max()) for rows in member.cases.values()])
        if np.ptp(ranges, axis=0).max() > 0.01 * member.last:
            raise _Unmatched("Its stations do not reach as far in one case as in another. Export it again.")
        if member.target:
            target = self._by_name(member)
            length = abs(target.end - target.start)
            if not member.shares and abs(member.last - length) > LONGER:
                raise _Unmatched(
                    f"It is {member.last / 1000:.2f} m long, but {member.target} is {length / 1000:.2f} m."
                )
        elif member.ends is None:
            raise _Unmatched("It has no coordinates, and is not in the name map.")
        else:
            ends = self.structure.frame.to_local(member.ends)
            length = float(np.linalg.norm(ends[1] - ends[0]))
            if member.last > length + LONGER and not member.shares:
                raise _Unmatched("Its stations run beyond its ends. Check the units.")
            if not member.shares and max(ranges[0, 0], length - member.last) > SHORT_OF:
                raise _Unmatched("Its stations stop well short of its ends. Check the units, and export them all.")
            upright = abs(ends[1, 2] - ends[0, 2]) > 0.98 * length
            target = self._upright(ends, member) if upright else self._beam(ends)
        owner, start, end = target
        way = 1.0 if end > start else -1.0
        if isinstance(owner, BeamLine):
            along, second = np.r_[way * owner.direction_at((start + end) / 2), 0.0], UP
        else:
            along, second, lift = (
                way * UP,
                self.east * (-way if member.westward else 1),
                owner.lift_at((start + end) / 2),
            )
            if owner.wall and member.angle is None and not member.westward:
                east = lift.axes[0] @ (self.east[:2] + 1e-3 * np.cross(UP, self.east)[:2])
                second = np.r_[lift.axes[0] * np.sign(east), 0.0]
        return owner.name, Placed(member, start, end, 1.0 if member.shares else length, member.across(along, second))

    def _beam(self, ends: Array) -> _Target:
        found = []
        for line in (
            self.lines[k] for k in self.beams.query(shapely.Point(ends.mean(0)), "dwithin", distance=2 * BESIDE)
        ):
            at, off = line.position(ends[:, :2]), np.abs(line.beside(ends[:, :2]))
            below, middle = line.top + line.rise_at(at) - ends[:, 2], float(at.mean())
            along = abs(at[1] - at[0]) > 0.9 * np.linalg.norm(ends[1] - ends[0])
            level = ((below > -LEVEL) & (below < line.depth_at(at) + LEVEL)).all()
            if along and level and off.max() <= line.width / 2 + BESIDE and line.start < middle < line.end:
                found.append((off.sum() + np.abs(below).sum(), line.name, _Target(line, *at.tolist())))
        if not found:
            raise _Unmatched(f"No beam lies {self._between(ends)}.")
        return min(found)[2]

    def _upright(self, ends: Array, member: Member) -> _Target:
        middle, found = ends.mean(0), []
        for stack, lift in (
            self.lifts[k] for k in self.uprights.query(shapely.Point(middle), "dwithin", distance=BESIDE)
        ):
            off = float(np.linalg.norm(lift.centre - middle[:2]))
            fits = abs(member.width - lift.sides[0]) < 0.25 * lift.sides[0] if member.width and stack.wall else True
            if lift.bottom <= middle[2] <= lift.top and off < lift.thickness / 2 + 2 * BESIDE and fits:
                found.append((off, stack.name, lift.top, _Target(stack, *ends[:, 2].tolist())))
        if not found:
            raise _Unmatched(f"No column, nor a wall of its length, stands {self._between(ends)}.")
        return min(found)[3]

    def _between(self, ends: Array) -> str:
        a, b = (", ".join(f"{v:.2f}" for v in point) for point in self.structure.frame.to_model(ends) / 1000)
        return f"from ({a}) to ({b}) m"

    def _by_name(self, member: Member) -> _Target:
        found = self.named.get(member.target) or self.named.get(member.target.casefold(), [])
        if len(found) != 1:
            many = f"{len(found)} members, not one" if found else "no beam, span or lift that is analysed"
            raise _Unmatched(f'"{member.target}" names {many}.')
        owner, start, end = found[0]
        return _Target(owner, end, start) if member.backwards else found[0]

    def _targets(self) -> dict[str, list[_Target]]:
        """Each from the left or the bottom, between the centres of its supports. Our own names come first."""
        ours: dict[str, list[_Target]] = {}
        theirs: dict[str, list[_Target]] = {}

        def element(guid: str, target: _Target) -> None:
            for name in {guid, self.structure.solids[guid].name.casefold()}:
                theirs.setdefault(name, []).append(target)

        for line in self.lines:
            own = self.forces.beams[line.name]
            stretches = {line.name: [float(own.stations[0]), float(own.stations[-1])]}
            for span in beam_demand(line, own, BeamRules()).spans:
                stretches[span.name] = [j.at if j else at for j, at in zip(span.supports, (span.start, span.end))]
            ours |= {name.casefold(): [_Target(line, *ends[:: line.facing])] for name, ends in stretches.items()}
            for piece in line.segments:
                ends = [
                    next((j.at for j in line.joints if j.start - 50 <= at <= j.end + 50), at)
                    for at in (piece.start, piece.end)
                ]
                element(piece.guid, _Target(line, *ends[:: line.facing]))
        for stack in self.stacks:
            for index, lift in enumerate(stack.lifts, 1):
                ours[f"{stack.name}/{index}".casefold()] = [_Target(stack, lift.bottom, lift.top)]
            for guid in stack.guids:
                lifts = [lift for lift in stack.lifts if guid in lift.guids]
                element(guid, _Target(stack, lifts[0].bottom, lifts[-1].top))
        return theirs | ours

    def foot(self, support: Support) -> str:
        self._complete(support.cases, 1)
        stacks = [stack for stack in self.stacks if stack.base in ("pad", "ground")]
        if support.target:
            for stack in stacks:
                first = self.structure.solids[stack.lifts[0].guids[0]]
                if support.target == first.guid or support.target.casefold() in (
                    stack.name.casefold(),
                    first.name.casefold(),
                ):
                    return stack.name
            raise _Unmatched(f'"{support.target}" names no column or wall on a footing.')
        if support.point is None:
            raise _Unmatched("It has no coordinates, and is not in the name map.")
        point = self.structure.frame.to_local(support.point)
        near = [
            (foot.footprint.distance(shapely.Point(point)), stack.wall, stack.name)
            for stack in stacks
            if abs((foot := stack.lifts[0]).bottom - point[2]) < FOUNDED
        ]
        if not near or min(near)[0] > BESIDE:
            raise _Unmatched("No column or wall has its foot there.")
        return min(near)[2]
