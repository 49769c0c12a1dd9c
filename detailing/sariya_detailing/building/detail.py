"""The stage as a whole: demands in, verified cages out.

Every member is planned first. Bars then take their places in turn, from those with the least freedom to those with the
most, and the verdict is on the bars as they finally lie.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from sariya_design.basis import Basis
from sariya_design.members.building import Demands
from sariya_design.structure.floors import Floor
from sariya_design.units import Array
from sariya_design.workers import each
from sariya_detailing.building.batches import apart
from sariya_detailing.building.framing import detail_frame
from sariya_detailing.building.free_walls import detail_free_wall
from sariya_detailing.building.plans import detail_floor, detail_strip, pad_floor, plan_floor, plan_pad
from sariya_detailing.building.twins import Twins
from sariya_detailing.cages.beam_laying import Obstacles
from sariya_detailing.fit.floors import fix_floor
from sariya_detailing.model.bars import BarSet, Fitted
from sariya_detailing.verify.building import Cages, verify_building

LEG_ROOM = 1000.0  # a leg that is planned again may be this much longer


def detail(demands: Demands, basis: Basis) -> tuple[Cages, dict[str, Obstacles]]:
    """Also gives what each beam line's bars had to clear."""
    structure = demands.structure
    floors = dict(zip(demands.floors, each(plan_floor, demands.floors.items(), structure, basis)))
    mats = Twins(basis).pads(dict(zip(demands.pads, each(plan_pad, zip(demands.pads), basis))))
    frame = detail_frame(demands, [one for bars in floors.values() for one in bars], mats, basis)
    room, fitted = frame.room, dict(frame.fitted)
    for pad in demands.pads:
        fitted[pad.pad.name] = fix_floor(mats[pad.pad.name], pad_floor(pad), shapely.Polygon(), room, basis)
    for free, demand in demands.free_walls.items():
        fitted |= detail_free_wall(free, demand, room, basis)
    reach = {floor: _reach(floor, bars) for floor, bars in floors.items()}
    for batch in apart(floors, reach.__getitem__):
        tasks = ((floor, demands.floors[floor], floors[floor], room.within(reach[floor])) for floor in batch)
        for floor, own in zip(batch, each(detail_floor, tasks, structure, basis)):
            fitted[floor.name] = own
            room.add(own.bars)
    for strip in demands.strips:
        cage = detail_strip(strip, room, basis)
        fitted[cage.name] = Fitted(list(cage.bars), list(cage.left_out))
        room.add(cage.bars)

    cages = verify_building(demands, {name: own.bars for name, own in fitted.items()}, basis, frame.tendons)
    found = {name: replace(cage, left_out=tuple(fitted[name].left_out)) for name, cage in cages.cages.items()}
    return replace(cages, cages=found), frame.obstacles


def _reach(floor: Floor, bars: Sequence[BarSet]) -> Array:
    """The corners of a box that holds a floor's bars, however they are moved or planned again."""
    levels = np.concatenate([[floor.bottom, floor.top], *(one.corners[..., 2].ravel() for one in bars)])
    x0, y0, x1, y1 = floor.concrete.bounds
    return np.array([[x0 - 100, y0 - 100, levels.min() - LEG_ROOM], [x1 + 100, y1 + 100, levels.max() + LEG_ROOM]])
