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
LINTEL, NARROW_OPENING = 150.0, 600.0
OVERHANG = 2000.0  # the most that a frame's floor is taken to have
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
        framed = framed and not _mostly_beyond(own_floors, stacks)
        sloping = any(line.profile for line in own_lines) or any(floor.sloping for floor in own_floors)
        under = [(s, a, z) for s, a in walls if not sloping and (z := _soffit(a, own_lines, own_floors)) is not None]
        if framed:
            if any(solid.load_bearing is None for solid, _, _ in under):
                account.note("assumed", INFILL)
            under = [
                w for w in under if w[0].load_bearing and (w[0].bottom <= lowest + NEAR_GROUND or _on(w[1], found))
            ]
        else:
            likely = [wall for wall in under if could_bear(wall[0])]
            under = likely or [w for w in under if w[1].width >= FULL_BRICK] or under
        for solid, axis, soffit in ((s, part, z) for s, a, z in under for part in _solid_parts(s, a, z, own_lines)):
            foot = max([solid.bottom, *(wall.top for wall in found if wall.guids == axis.guids and wall.top < soffit)])
            wall = replace(
                axis, name=f"M{len(found) + 1}", top=soffit, segments=(replace(axis.segments[0], bottom=foot),)
            )
            found.append(wall)
            account.note("warning", BEARS, solid.guid)
            for index, line in enumerate(lines):
                if line.name in {own.name for own in own_lines} and (joint := _joint(line, wall)):
                    lines[index] = replace(line, joints=tuple(sorted((*line.joints, joint), key=lambda j: j.at)))
    return found, lines


def could_bear(solid: Solid) -> bool:
    """A wall that is marked so, or that is not marked and is thicker than a partition."""
    axis = _axis(solid) if solid.kind == "wall" else None
    return bool(axis and (solid.load_bearing or (solid.load_bearing is None and axis.width >= FULL_BRICK)))


def _mostly_beyond(floors: Sequence[Floor], stacks: list[ColumnStack]) -> bool:
    """Whether their columns are too few to hold them, as where those only make a veranda."""
    outline = plan.union(floor.outline for floor in floors)
    columns = plan.union(s.lifts[-1].footprint for s in stacks if any(reaches(s, floor) for floor in floors))
    return bool(not columns.is_empty and (outline - columns.convex_hull.buffer(OVERHANG)).area > outline.area / 2)


def _solid_parts(solid: Solid, axis: BeamLine, soffit: float, lines: Sequence[BeamLine]) -> list[BeamLine]:
    """The stretches of a wall in which no opening comes so near the soffit as to leave no room for a lintel."""
    stops = np.linspace(axis.start, axis.end, int((axis.end - axis.start) / 50) + 2)
    points = axis.point((stops[1:] + stops[:-1]) / 2)
    heads = np.full(len(points), min(soffit, solid.top))
    for line in lines:
        heads = np.where(plan.holds(plan.grow(line.footprint, 50.0), points), np.minimum(heads, line.bottom), heads)
    whole = solid.contains(np.c_[points, heads - LINTEL])
    for a, b in plan.runs(~whole):
        whole[a : b + 1] = stops[b + 1] - stops[a] < NARROW_OPENING
    parts = [(float(stops[a]), float(stops[b + 1])) for a, b in plan.runs(whole)]
    return [
        replace(axis, segments=(replace(axis.segments[0], start=a, end=b),)) for a, b in parts if b - a >= axis.width
    ]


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
