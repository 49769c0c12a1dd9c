"""Fixes the ties of a column, or the horizontal bars of a wall, between the beams' bars."""

from collections.abc import Sequence

import numpy as np

from sariya_design.basis import Basis
from sariya_design.structure.columns import ColumnStack
from sariya_design.units import UP
from sariya_detailing.clearing.hoops import clear_of, families, relay
from sariya_detailing.clearing.lanes import Finish, centre_line, joined, split, trims
from sariya_detailing.model.bars import BarSet, Fitted, place
from sariya_detailing.model.room import Room


def fix_ties(stack: ColumnStack, sets: Sequence[BarSet], room: Room, soft: Room, basis: Basis) -> Fitted:
    """Those on either side of a lift that has no bars are kept apart, so that none fills the gap."""
    runs, room, found = dict[int, list[BarSet]](), room.copy(), Fitted()
    for one in sorted(sets, key=lambda one: one.role != "tie"):
        below = sum(bool(lift.problem) and lift.top < one.levels[1] for lift in stack.lifts)
        runs.setdefault(below, []).append(one)
    for family in (family for own in runs.values() for family in families(own, UP, by_group=False)):
        levels = np.concatenate([one.origins[:, 2] for one in family])
        foot, head = stack.lift_at(levels.min() + 20), stack.lift_at(levels.max() - 20)
        top = head.top - basis.cover("beam", guids=head.guids) * (head is stack.lifts[-1]) - family[0].diameter / 2
        extent = min(levels.min() - 20 * (levels.min() < foot.bottom), foot.bottom + 8), top
        found += _ties(family, extent, room, soft, basis)
    return found


def _ties(family: list[BarSet], extent: tuple[float, float], room: Room, soft: Room, basis: Basis) -> Fitted:
    """A wall's horizontal bars are first trimmed to clear what stands in their way."""
    first = family[0]
    if first.role == "horizontal":
        shifts = np.arange(*extent, 10.0) - first.origins[0, 2]
        near = room.around(first.points[0] + shifts[[0, -1], None, None] * UP, 20.0)
        middle, *ends = split(first.corners[0])
        picked = []
        for end in ends:
            offered = trims(end, first.diameter)
            clear = (
                f
                for f in offered
                if near.free([centre_line(f.corners, first.diameter)], first.diameter, UP, shifts).mean() > 0.4
            )
            picked.append(next(clear, Finish(0.0, end)))
        if picked[0].price or picked[1].price:
            corners = joined(middle, (picked[0], picked[1]))
            family = [
                place(o.role, o.guids, corners, o.diameter, o.origins - first.origins[0], o.spacing, o.group)
                for o in family
            ]
    free = [clear_of(own, family[0], UP, extent) for own in (room, soft)]
    found = relay(family, UP, extent, basis.ductile, *free)
    room.add(found.bars)
    return found
