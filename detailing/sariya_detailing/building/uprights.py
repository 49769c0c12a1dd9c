"""Fixes the bars of columns and walls in three steps: stems before the beams' bars, and ties and legs after them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from sariya_design.basis import Basis
from sariya_design.structure.building import Structure
from sariya_design.structure.columns import ColumnStack
from sariya_design.units import Array
from sariya_design.workers import each
from sariya_detailing.building.batches import apart
from sariya_detailing.fit.beams import hoop_sides
from sariya_detailing.fit.legs import fix_legs, leg_boxes, mat_level
from sariya_detailing.fit.stems import UPRIGHT, Stems, fix_stems
from sariya_detailing.fit.ties import fix_ties
from sariya_detailing.model.bars import BarSet, Fitted, merged
from sariya_detailing.model.room import Room

NEAR = 100.0  # beyond a stack's bars, within which others matter
ASIDE = 150.0  # that one of its bars may move

Found = TypeVar("Found")


class Uprights:
    """Each step adds to the room, and works on the stacks that lie apart at the same time.

    `done` is kept from one pass over a frame to the next, so that a stack with the same bars round it is fixed once.
    """

    def __init__(
        self,
        planned: Mapping[ColumnStack, Sequence[BarSet]],
        structure: Structure,
        basis: Basis,
        room: Room,
        done: dict[object, Any],
    ) -> None:
        self._planned, self._structure, self._basis, self._room = planned, structure, basis, room
        self._done = done
        self.hoops = hoop_sides(one for bars in planned.values() for one in bars)
        self._stems = {stack: Stems([], [], []) for stack in planned}
        self._ties = {stack: Fitted() for stack in planned}

    def _sets(self, upright: bool) -> dict[ColumnStack, tuple[BarSet, ...]]:
        found = {s: tuple(one for one in sets if (one.role in UPRIGHT) == upright) for s, sets in self._planned.items()}
        return {stack: sets for stack, sets in found.items() if sets}

    def _each(self, step: Callable[..., Found], tasks: Iterable[Sequence[object]], *shared: object) -> list[Found]:
        keys = list[object]()

        def fresh() -> Iterator[Sequence[object]]:
            for task in tasks:
                keys.append((step, *(one.digest() if isinstance(one, Room) else one for one in task)))
                if keys[-1] not in self._done:
                    yield task

        found = each(step, fresh(), *shared)
        self._done.update(zip([key for key in keys if key not in self._done], found))
        return [self._done[key] for key in keys]

    def fix_stems(self) -> None:
        sets = self._sets(upright=True)
        boxes = {stack: _box((one.corners for one in own), NEAR) for stack, own in sets.items()}
        order = sorted(sets, key=lambda stack: (stack.wall, stack.lifts[0].bottom))
        for batch in apart(order, lambda stack: _box([boxes[stack]], ASIDE)):
            tasks = ((s, sets[s], self._room.within(boxes[s]), self.hoops.within(boxes[s])) for s in batch)
            for stack, own in zip(batch, self._each(fix_stems, tasks)):
                self._stems[stack] = own
                self._room.add(own.held)

    def fix_ties(self, soft: Room) -> None:
        """`soft` holds bars that are fixed later."""
        sets = self._sets(upright=False)
        boxes = {stack: _shaft(stack, own) for stack, own in sets.items()}
        for batch in apart(sets, boxes.__getitem__):
            tasks = ((s, sets[s], self._room.within(boxes[s]), soft.within(boxes[s])) for s in batch)
            for stack, own in zip(batch, self._each(fix_ties, tasks, self._basis)):
                self._ties[stack] = own
                self._room.add(own.bars)

    def fix_legs(self, footings: Mapping[str, Sequence[BarSet]], soft: Room) -> dict[str, Fitted]:
        """Gives all the bars of each stack, by its name."""
        stems, room, found = self._stems, self._room, {}
        mats = {stack: mat_level(footings.get(stack.base_on, ())) for stack in stems}
        boxes = {stack: leg_boxes(stack, own.bars, mats[stack]) for stack, own in stems.items()}
        whole = {s: _box([*boxes[s], *(one.corners for one in own.held)], 0.0) for s, own in stems.items()}
        for batch in apart(stems, whole.__getitem__):
            for one in (one for stack in batch for one in stems[stack].held):
                room.remove(one)
            tasks = ((s, stems[s], mats[s], room.within(*boxes[s]), soft.within(*boxes[s])) for s in batch)
            for stack, bars in zip(batch, self._each(fix_legs, tasks, self._structure, self._basis)):
                room.add(bars)
                ties = self._ties[stack]
                found[stack.name] = Fitted(merged(ties.bars) + bars, stems[stack].left_out + ties.left_out)
        return found


def _box(points: Iterable[Array], margin: float) -> Array:
    """Its lowest and highest corners."""
    own = np.concatenate([np.zeros((0, 3)), *(one.reshape(-1, 3) for one in points)])
    return np.array([own.min(0, initial=np.inf) - margin, own.max(0, initial=-np.inf) + margin])


def _shaft(stack: ColumnStack, ties: Sequence[BarSet]) -> Array:
    """The box within which they can slide."""
    ends = [np.array((*stack.lifts[0].centre, level)) for level in (stack.lifts[0].bottom, stack.lifts[-1].top)]
    return _box([*ends, *(one.points for one in ties)], NEAR + ASIDE)
