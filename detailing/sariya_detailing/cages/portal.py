"""A portal's column, whose bars rise between the beam's ducts and bars and turn into its top."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from sariya_design.alone.column import SIZES, SPARE, Column, tie_for
from sariya_design.basis import Basis
from sariya_design.codes.is456 import bond, columns
from sariya_design.members.column import LiftDemand, column_section
from sariya_design.rounding import up
from sariya_design.units import UP, Array
from sariya_detailing.cages.column_layout import Layout
from sariya_detailing.cages.column_ties import hoops, ties
from sariya_detailing.model.bars import BarSet, merged, place
from sariya_detailing.model.room import Room

UNDER_THE_TOP = 110.0  # of the highest leg: below the beam's links and top bars
KNEE_PITCH = 200.0
LAST_TIE = -60.0  # below the beam


def layouts(demand: LiftDemand, taken: Array, basis: Basis) -> Iterator[Layout]:
    """Those that are strong enough, the cheapest first; and then the heaviest.

    `taken` has rows of lane and diameter, for what runs along the beam. Cover is added where that clears them.
    """
    lift, column, offered = demand.lift, Column(demand, basis.fy), []
    for size, along, across in product(SIZES, range(2, 12), range(2, 8)):
        for cover in basis.cover("column") + np.arange(0, 45, 5):
            layout = Layout(lift, (along, across), size, tie_for(size), float(cover))
            if (
                layout.steel < columns.LEAST_STEEL * lift.area
                or layout.spacings.max() > columns.GREATEST_BAR_SPACING + 90
            ):
                break
            gaps = np.abs(layout.points[:, 1, None] - taken[:, 0]) - (taken[:, 1] + size) / 2
            if gaps.min() >= 3 and layout.spacings.max() <= columns.GREATEST_BAR_SPACING:
                offered += [layout] * layout.fits(basis.aggregate)
                break
    offered.sort(key=lambda layout: layout.cost)
    weak = 0.0
    for layout in (layout for layout in offered if layout.steel > weak):
        use = column.use(
            column_section(
                lift, layout.points, np.full(len(layout.points), layout.steel / len(layout.points)), basis.fy
            )
        ).max()
        if use <= SPARE:
            yield layout
        elif use > 1.3:
            weak = 1.1 * layout.steel
    yield offered[-1] if offered else Layout(lift, (2, 2), SIZES[-1], tie_for(SIZES[-1]), basis.cover("column"))


def column_bars(demand: LiftDemand, layout: Layout, inward: int, reach: float, basis: Basis) -> list[BarSet]:
    """Its uprights, and its ties below the beam. Legs turn `inward` along x, one inside another, for up to `reach`.

    The outer face's bars run on for a whole development length, beside the beam's top steel.
    """
    lift, size = demand.lift, layout.diameter
    length, found = float(bond.development_length(size, lift.fck, basis.fy)), []
    rows = _rows(layout, inward)
    for (x, y), row in zip(layout.points.tolist(), rows.tolist(), strict=True):
        level = lift.top - UNDER_THE_TOP - row * (size + 25)
        leg = up(max(length - (level if row else 0.0) + 4 * size, 12 * size), 50)
        corners = [(x, y, lift.bottom + basis.cover("column")), (x, y, level)]
        corners += [(x + inward * min(leg, reach - inward * x), y, level)] * (not row or level < length + 10)
        found.append(place("vertical", lift.guids, np.add(corners, [*lift.centre, 0]), size, group=demand.name))
    below = replace(layout, lift=replace(lift, bottom=lift.bottom + 40, top=20.0))
    tied = ties(replace(demand, lift=below.lift), below, 0.0, basis)
    if tied[0].origins[:, 2].max() < 2 * LAST_TIE:  # the even pitch has stopped short of the beam
        tied += hoops(below, np.array([LAST_TIE]), tied[0].spacing, demand.name)
    return merged(found) + tied


def _rows(layout: Layout, inward: int) -> Array:
    """Each bar's place in the order from the outer face."""
    along = inward * layout.points[:, 0]
    return np.asarray(((along - along.min()) / np.ptp(along) * (layout.pattern[0] - 1)).round().astype(int))


def knee_ties(demand: LiftDemand, layout: Layout, room: Room, plates: float) -> list[BarSet]:
    """Round the bars within the beam's depth, at levels that are clear of their legs and of what is in the room.

    They stop under `plates`, the level from which the anchorages' own loops take over.
    """
    tie, size = hoops(layout, np.zeros(1), KNEE_PITCH, demand.name)[0], layout.diameter
    highest = demand.lift.top - UNDER_THE_TOP - (layout.pattern[0] - 1) * (size + 25) - 5 * size
    levels = np.arange(10.0, max(min(highest, plates), 20.0), 5.0)
    free, kept = levels[room.free([tie.points[0]], layout.tie + 2, UP, levels)[0]], [LAST_TIE]
    widest = columns.greatest_tie_pitch(demand.lift.thickness, size) - 20
    while len(above := free[(free >= kept[-1] + KNEE_PITCH / 2) & (free <= kept[-1] + widest)]):
        kept.append(float(above[above <= kept[-1] + KNEE_PITCH].max(initial=above[0])))
    return hoops(layout, np.array(kept[1:]), 0.0, demand.name)[:1] if kept[1:] else []
