"""Fixes the upright part of each bar of a column or wall. That comes before the beams' bars."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.structure.columns import ColumnStack
from sariya_design.units import UP, Array
from sariya_detailing.model.bars import BarSet, merged, place
from sariya_detailing.model.room import SHAPED, Room
from sariya_detailing.model.shapes import centre_radius

UPRIGHT = ("vertical", "starter")


class Upright(NamedTuple):
    planned: BarSet  # that it is one of
    stem: Array  # corners, from the bottom, without the legs
    legs: tuple[Array | None, Array | None]

    def held(self) -> BarSet:
        """What stands for it in the room until it has its legs."""
        size, foot = self.planned.diameter, self.legs[0] is not None
        short = np.concatenate((self.stem[:1] + UP * foot * centre_radius(size), self.stem[1:]))
        return place(self.planned.role, (), short, size)


@dataclass(frozen=True, eq=False)
class Stems:
    bars: list[Upright]
    held: list[BarSet]  # for all of them
    left_out: list[BarSet]


def fix_stems(stack: ColumnStack, sets: Sequence[BarSet], room: Room, soft: Room) -> Stems:
    """`soft` holds ties and the horizontal bars of walls, which cannot move aside."""
    near, bars, held, left_out = room.copy(), [], [], []
    for one, index in ((own, k) for own in sets for k in range(len(own))):
        corners = one.corners[index]
        corners = corners[:: 1 if corners[-1, 2] > corners[0, 2] else -1]
        foot, head = (len(corners) > 2 and abs(a[2] - b[2]) < 5 for a, b in (corners[:2], corners[-2:]))
        legs = corners[0] - corners[1] if foot else None, corners[-1] - corners[-2] if head else None
        planned = Upright(one, corners[int(foot) : len(corners) - int(head)], legs)
        for rooms, stem in ((r, s) for r in ((near, soft), (near,)) for s in _stems(stack, planned)):
            own = (bar := Upright(one, stem, legs)).held()
            if not any(room.hit(own.points[0], one.diameter, SHAPED) for room in rooms):
                near.add([own])
                bars.append(bar)
                held.append(own)
                break
        else:
            left_out.append(one[index : index + 1])
    return Stems(bars, merged(held), left_out)


def _stems(stack: ColumnStack, bar: Upright) -> Iterator[Array]:
    """As planned; moved along a wall; or with the part that is anchored in the lift below cranked aside."""
    stem, size = bar.stem, bar.planned.diameter
    yield stem
    lift = stack.lift_at(max(stem[0, 2] + 50, stem[-1, 2] - 300))
    if stack.wall and abs((stem[-1, :2] - lift.centre) @ lift.axes[0]) < lift.sides[0] / 2 - 150:
        for by in (10.0, -10, 20, -20, 30, -30, 45, -45):
            yield stem + by * np.r_[lift.axes[0], 0]
    floors = [one for one in stack.lifts if stem[0, 2] + 200 < one.bottom < stem[1, 2] - 100]
    for own in floors[:1]:
        inward = stack.lift_at(own.bottom - 10).centre - stem[0, :2]
        for by, degrees in product((size + 4, 2 * size + 4, 3 * size + 4), (0, 45, -45, 22, -22)):
            aside = np.r_[by * inward @ plan.axes_at(np.radians(degrees)) / max(np.linalg.norm(inward), 1.0), 0]
            crank = np.array([[*stem[0, :2], own.bottom - 80 + rise] for rise in (0, 6 * by)])
            if (
                bar.planned.role == "starter"
                and by < 3 * size
                and own.footprint.contains(shapely.Point((stem[0] + aside)[:2]).buffer(48 + size / 2))
            ):
                yield stem + aside
            if crank[1, 2] < stem[1, 2] - 50:
                yield np.r_[[stem[0] + aside, crank[0] + aside, crank[1]], stem[1:]]
