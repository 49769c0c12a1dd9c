"""Finds the masonry walls that hold up slabs and beams. Any other masonry is only weight."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sariya_design import plan
from sariya_design.recognise.columns import NEAR_GROUND, reaches
from sariya_design.recognise.decks import joined
from sariya_design.recognise.measure import lengthwise
from sariya_design.structure.beams import BeamLine, Joint, Segment
from sariya_design.structure.building import Account
from sariya_design.structure.columns import ColumnStack
from sariya_design.structure.floors import Floor
from sariya_design.structure.solid import Solid

THINNEST, FULL_BRICK = 100.0, 150.0
BEARS = (
    "It holds up concrete, and where no column does so, it steadies it too. The masonry is not checked: "
    "design it to IS 1905 and IS 4326."
)
INFILL = (
    "Masonry under a floor that has columns is taken as infill, and holds nothing up. If it does, mark it LoadBearing, "
    'or give it as "load-bearing masonry" in materials.treat_as.'
)


def find_masonry(
    solids: Sequence[Solid],
    lines: list[BeamLine],
    floors: list[Floor],
    stacks: list[ColumnStack],
    lowest: float,
    account: Account,
) -> tuple[list[BeamLine], list[BeamLine]]:
    """The bearing walls, each from its foot or the last floor up to a soffit; and the lines with their joints on them.

    Where there are columns, a wall bears only if it is marked so and stands on the ground or on another that does.
    """
    walls = [(solid, axis) for solid in solids if solid.kind == "wall" and (axis := _axis(solid))]
    lines, found = list(lines), list[BeamLine]()
    groups = joined(lines, floors, stacks)
    for own_lines, own_floors in sorted(
        groups, key=lambda group: min([m.bottom for m in group[0]] + [m.bottom for m in group[1]])
    ):
        framed = any(j.firm for line in own_lines for j in line.joints)
        framed |= any(reaches(s, floor) and s.lifts[0].bottom < floor.bottom for s in stacks for floor in own_floors)
        sloping = any(line.profile for line in own_lines) or any(floor.sloping for floor in own_floors)
        under = [(s, a, z) for s, a in walls if not sloping and (z := _soffit(a, own_lines, own_floors)) is not None]
        if framed:
            if any(solid.load_bearing is None for solid, _, _ in under):
                account.note("assumed", INFILL)
            under = [
                w for w in under if w[0].load_bearing and (w[0].bottom <= lowest + NEAR_GROUND or _on(w[1], found))
            ]
        else:
            likely = [w for w in under if w[0].load_bearing or (w[0].load_bearing is None and w[1].width >= FULL_BRICK)]
            under = likely or [w for w in under if w[1].width >= FULL_BRICK] or under
        for solid, axis, soffit in under:
            foot = max([solid.bottom, *(wall.top for wall in found if wall.guids == axis.guids)])
            wall = replace(
                axis, name=f"M{len(found) + 1}", top=soffit, segments=(replace(axis.segments[0], bottom=foot),)
            )
            found.append(wall)
            account.note("warning", BEARS, solid.guid)
            for index, line in enumerate(lines):
                if line.name in {own.name for own in own_lines} and (joint := _joint(line, wall)):
                    lines[index] = replace(line, joints=tuple(sorted((*line.joints, joint), key=lambda j: j.at)))
    return found, lines


def _axis(solid: Solid) -> BeamLine | None:
    box = lengthwise(solid.hull)
    length, width = box.sides.tolist()
    if solid.material not in ("masonry", "unknown") or width < THINNEST or solid.footprint.area < 0.6 * length * width:
        return None
    segment = Segment(solid.guid, -length / 2, length / 2, solid.bottom)
    return BeamLine("", solid.storey, box.centre, plan.unit(box.angle), width, solid.top, (segment,), 0.0)


def _soffit(wall: BeamLine, lines: Sequence[BeamLine], floors: Sequence[Floor]) -> float | None:
    """The highest of those over the wall, leaving out beams that span between columns and the slabs on them."""

    def over(region: plan.Region, bottom: float) -> bool:
        return bool(wall.bottom + 300 < bottom <= wall.top + plan.GAP and (region & wall.footprint).area > 1e4)

    beams = [line for line in lines if line.bottom <= wall.top + plan.GAP and over(line.footprint, line.bottom)]
    bare = plan.drop_slivers(wall.footprint - plan.union(plan.grow(line.footprint, 50.0) for line in lines), 50.0)
    levels = [line.bottom for line in beams if _joint(line, wall)]
    return max(levels + [floor.bottom for floor in floors if over(floor.outline & bare, floor.bottom)], default=None)


def _on(wall: BeamLine, below: Sequence[BeamLine]) -> bool:
    return any(
        (wall.guids == other.guids or -plan.GAP < wall.bottom - other.top < 800)
        and (wall.footprint & other.footprint).area > 0.4 * wall.footprint.area
        for other in below
    )


def _joint(line: BeamLine, wall: BeamLine) -> Joint | None:
    shared = line.footprint & wall.footprint
    if shared.area < 1e4 or not wall.bottom + 300 < line.bottom <= wall.top + plan.GAP:
        return None
    along = line.position(plan.edges(shared)[:, 0])
    start, end = float(along.min()), float(along.max())
    columns = [joint.at for joint in line.joints if joint.kind in ("column", "pad")]
    if columns and min(columns) < (start + end) / 2 < max(columns):
        return None
    return Joint("masonry", wall.name, start, end, float(np.mean([start, end])), line.bottom, line.top)
