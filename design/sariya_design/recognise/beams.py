"""Joins beam elements into lines, and finds where each line meets columns, pads and other lines."""

from dataclasses import replace

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.recognise.beam_shapes import continues, line_of, stretches_of
from sariya_design.recognise.columns import touches
from sariya_design.recognise.floors import contact
from sariya_design.structure.beams import BeamLine, Joint
from sariya_design.structure.building import Account
from sariya_design.structure.columns import ColumnStack
from sariya_design.structure.floors import Floor, SlabPart
from sariya_design.structure.footings import Pad

SMALLEST_SECTION = 100.0
IN_LINE = 5.0  # beams further out of line than this cannot share straight bars
LONGEST_SUPPORT = 4000.0
LONGEST_IN_WALL = 2200.0  # that a beam's bars run into the end of a wall
LONGEST_BRIDGE, LONGEST_OVERLAP = 900.0, 400.0  # between sloping beams in line
LEAST_CROSSING = np.sin(np.radians(10))
IN_WALL = 100.0  # from a wall's end to where it holds a beam fixed
FLUSH = 30.0  # a slab this near a beam's top acts as its flange


def restore_depth(piece: BeamLine, slabs: list[SlabPart], account: Account) -> BeamLine:
    """A beam that a slab cuts, or that stops at its soffit, reaches its top. One on a slab reaches its soffit."""
    slabs = [slab for slab in slabs if not slab.drop and slab.outline.intersects(piece.footprint)]

    def covers(own: list[SlabPart]) -> bool:
        return bool(plan.union(slab.outline & piece.footprint for slab in own).area > 0.93 * piece.footprint.area)

    def deepened(up: float, down: float) -> BeamLine:
        face = "top" if up else "soffit"
        account.note("repaired", f"A slab cuts it, so its depth is taken to the {face} of that slab.", *piece.guids)
        segments = []
        for one in piece.segments:
            square = up * (1 - float(np.cos(piece.pitch_at((one.start + one.end) / 2))))
            surplus = (*one.surplus[:2], max(one.surplus[2] - up, 0.0))
            segments.append(replace(one, bottom=one.bottom - down + round(square), surplus=surplus))
        return replace(piece, top=piece.top + up, segments=tuple(segments))

    if sloping := [slab for slab in slabs if slab.sloping]:
        along = np.linspace(piece.start, piece.end, 7)[1:-1]
        points = piece.point(np.tile(along, 2), np.repeat([-0.5, 0.5], len(along)) * piece.width)
        tops = Floor("", tuple(sloping), False, None).top_at(points).reshape(2, -1).min(0)
        rises = tops - piece.top - piece.rise_at(along)
        within = rises.min() > 1 and rises.max() < sloping[0].thickness * sloping[0].steepness + 10
        if within and np.ptp(rises) < 20 and covers(sloping):
            return deepened(round(float(rises.min()), 1), 0.0)
    level = [] if piece.profile else [slab for slab in slabs if not slab.sloping]
    over = [s for s in level if s.bottom - 10 <= piece.top < s.top - 1 and piece.bottom < s.bottom]
    for top in sorted({slab.top for slab in over}, reverse=True):
        if covers([slab for slab in over if slab.top >= top]):
            return deepened(top - piece.top, 0.0)
    under = [s for s in level if s.bottom + 1 < piece.bottom <= s.top + 10 and piece.top > s.top + 50]
    return deepened(0.0, piece.bottom - max(s.bottom for s in under)) if under and covers(under) else piece


def join_lines(pieces: list[BeamLine], stacks: list[ColumnStack], pads: list[Pad]) -> list[BeamLine]:
    """Beams of one width and top join where only a column, a pad, a crossing beam or a small gap parts them.

    Others in line join only where they meet with no support, so that the same bars must serve both.
    """
    bridges = [(lift.footprint, lift.bottom - plan.GAP, lift.top + plan.GAP) for s in stacks for lift in s.lifts]
    bridges += [(pad.footprint, pad.bottom, pad.top) for pad in pads]
    bridges += [(piece.footprint, piece.bottom, piece.top) for piece in pieces]
    prisms = plan.Prisms([region for region, _, _ in bridges], [(low, high) for _, low, high in bridges])
    uprights = plan.Prisms([shapely.geometrycollections([c.footprint for c in s.lifts]).envelope for s in stacks])
    walls = [stack.lifts[0].footprint for stack in stacks if stack.wall]

    def butts(a: BeamLine, b: BeamLine) -> bool:
        if abs(plan.cross(a.direction, b.direction)) * max(a.end - a.start, b.end - b.start) > IN_LINE:
            return False
        lower, upper = sorted((stretches_of(one, a.developed) for one in (a, b)), key=lambda own: own[0].ends[0])
        gap = upper[0].ends[0] - lower[-1].ends[1]
        if not continues(lower[-1], upper[0]) or gap < -LONGEST_OVERLAP:
            return False
        if a.profile and b.profile:
            return bool(gap < LONGEST_BRIDGE and np.allclose(lower[-1].sides, upper[0].sides, atol=IN_LINE))
        at, top, soffit = (
            shapely.Point(a.developed.point(upper[0].ends[0] - gap / 2)),
            upper[0].tops[0],
            upper[0].bottoms[0],
        )
        near = [bridges[i] for i in prisms.near(at, abs(gap) / 2 + plan.GAP, soffit, top)]
        others = [r for r, low, high in near if low < top and high > soffit and r not in (a.footprint, b.footprint)]
        return bool(gap <= plan.GAP and not others)

    def joins(a: BeamLine, b: BeamLine) -> bool:
        if a.curvature or b.curvature or (a.plain and b.plain and min(a.top, b.top) < max(a.bottom, b.bottom) - 500):
            return False
        ends = b.point(np.array([b.start, b.end]))
        alike = abs(a.top - b.top) <= IN_LINE and abs(a.width - b.width) <= 2 and a.plain and b.plain
        if not alike or np.abs(a.beside(ends)).max() > IN_LINE:
            return butts(a, b)
        start, end = min(a.end, a.position(ends).max()), max(a.start, a.position(ends).min())
        if end - start <= plan.GAP:
            return True
        axis = shapely.LineString(a.point(np.array([start, end])))
        passed = (stacks[i] for i in uprights.near(axis, plan.GAP))
        crossed = [s.lift_at(a.bottom).footprint for s in passed if touches(s, axis, a.bottom, a.top)]
        if len(plan.polygons(plan.close_gaps(plan.union(crossed), 5.0))) > 1:
            return False  # twin columns with air between them stand at a movement joint
        near = [bridges[i] for i in prisms.near(axis, a.width / 2, a.bottom, a.top)]
        level = [r for r, low, high in near if low < a.top and high > max(a.bottom, b.bottom)]
        if any(wall.intersection(axis).length > LONGEST_IN_WALL for wall in walls):
            return False
        return bool(level) and bool(plan.grow(plan.union(level), plan.GAP).covers(axis))

    reach = [piece.strip(piece.start - LONGEST_SUPPORT / 2, piece.end + LONGEST_SUPPORT / 2) for piece in pieces]
    levels = [(low - 500, high) for low, high in (piece.reach for piece in pieces)]
    pairs = [(i, j) for i, j in plan.near_pairs(reach, 0.0, levels) if joins(pieces[i], pieces[j])]
    found = []
    for own in ([pieces[i] for i in group] for group in plan.groups(len(pieces), pairs)):
        line = _merge(own)  # a run of small steps may leave no section that all of them share
        found += [line] if min(line.width, line.least_depth(line.start, line.end)) >= SMALLEST_SECTION else own
    return found


def _merge(pieces: list[BeamLine]) -> BeamLine:
    longest = max(pieces, key=lambda piece: piece.end - piece.start)
    if longest.curvature:
        return longest
    axis, sides = longest.developed, np.array([-0.5, 0.5]) * longest.width
    stretches = sorted((one for piece in pieces for one in stretches_of(piece, axis)), key=lambda one: one.ends[1])
    stretches = [s._replace(sides=sides) if np.allclose(s.sides, sides, atol=IN_LINE + 1) else s for s in stretches]
    return replace(line_of(stretches, axis), fck=min(p.fck for p in pieces), opening=max(p.opening for p in pieces))


def find_joints(lines: list[BeamLine], stacks: list[ColumnStack], pads: list[Pad], account: Account) -> list[BeamLine]:
    reach = [line.strip(line.start - plan.GAP, line.end + plan.GAP) for line in lines]
    columns = shapely.STRtree([plan.union(lift.footprint for lift in stack.lifts) for stack in stacks])
    footings = shapely.STRtree([pad.footprint for pad in pads])
    joints: list[list[Joint]] = []
    for line, strip in zip(lines, reach):
        on_pads = [
            found for i in sorted(footings.query(strip, "intersects")) if (found := _pad_joint(line, strip, pads[i]))
        ]
        over = [stacks[i] for i in sorted(columns.query(strip, "intersects"))]
        over = [stack for stack in over if stack.base_on not in {joint.other for joint in on_pads}]
        joints.append(
            on_pads + [found for stack in over if (found := _column_joint(line, strip, stack, over, account))]
        )

    for i, j in plan.near_pairs(reach, 0.0, [(low - 10, high) for low, high in (line.reach for line in lines)]):
        a, b = lines[i], lines[j]
        if set(a.guids) & set(b.guids):  # a wall's lintel and the sill above it
            continue
        places = [a.origin] if a.plain and b.plain else map(plan.centre, plan.polygons(reach[i] & reach[j]))
        for place in places:
            here, there = a.near(place), b.near(place)
            if min(here.top, there.top) < max(here.bottom, there.bottom) - 10:
                continue
            if pair := _crossing(here, there) or _butt(here, there):
                pair = _along(a, here, pair[0]), _along(b, there, pair[1])
                if not _within_one_support(pair, joints[i], joints[j]):
                    joints[i].append(pair[0])
                    joints[j].append(pair[1])

    joined = [replace(line, joints=tuple(sorted(own, key=lambda j: j.at))) for line, own in zip(lines, joints)]
    for line in joined:
        for segment in line.segments:
            gaps = [gap for j in line.joints for gap in (j.start - segment.end, segment.start - j.end)]
            if any(2 < gap <= plan.GAP for gap in gaps):
                text = f"It stops short of its support by up to {plan.GAP:.0f} mm, and is taken to reach it."
                account.note("repaired", text, segment.guid)
    return joined


def _along(line: BeamLine, local: BeamLine, joint: Joint) -> Joint:
    """A joint of the straight, level line that another is at one place, as a joint of that other."""
    if line.plain:
        return joint
    start, end, at = line.position(local.point(np.array([joint.start, joint.end, joint.at]))).tolist()
    rise = local.top - line.top
    return replace(joint, start=start, end=end, at=at, bottom=joint.bottom - rise, top=joint.top - rise)


def _through(line: BeamLine, region: plan.Region) -> tuple[float, float, bool]:
    """The stretch of the line within a region, and whether the region is wide enough to hold all the line's bars."""
    region, line = line.develop(region), line.developed
    edges, half = plan.edges(region), max(line.width / 2 - 30, 0.0)
    sides = [plan.chords(edges, line.point(0.0, beside), line.direction) for beside in (-half, half)]
    if all(sides):
        start, end = max(side[0][0] for side in sides), min(side[-1][1] for side in sides)
        if end > start:
            return start, end, True
    along = line.position(shapely.get_coordinates(region.intersection(line.strip(line.start - 1e4, line.end + 1e4))))
    return float(along.min()), float(along.max()), False


def _pad_joint(line: BeamLine, strip: plan.Region, pad: Pad) -> Joint | None:
    here = line.near(pad.centre)
    level = [step for step in pad.steps if step.top >= here.top - IN_LINE] or list(pad.steps[-1:])
    outline = pad.footprint if level[0] is pad.steps[0] else pad.step_outline(level[0])
    if here.bottom > pad.top - 50 or here.top < pad.bottom or not outline.intersection(strip).area:
        return None
    start, end, _ = _through(line, outline)
    return Joint("pad", pad.name, start, end, (start + end) / 2, pad.bottom, max(pad.top, line.top))


def _column_joint(
    line: BeamLine, strip: plan.Region, stack: ColumnStack, met: list[ColumnStack], account: Account
) -> Joint | None:
    here = line.near(stack.lifts[-1].centre)
    lift, rise = stack.lift_at(here.bottom), here.top - line.top
    if not touches(stack, strip, here.bottom, here.top) or lift.footprint.intersection(strip).area < 1:
        return None
    start, end, wide = _through(line, lift.footprint)
    if not wide:
        text = "It is wider than a column that it meets, or overhangs its side: cast the joint to the beam's width."
        account.note("warning", text, *line.hosts(start - 100, end + 100))
    foot, head = stack.lifts[0].bottom - rise, stack.lifts[-1].top - rise
    chords = plan.chords(plan.edges(line.develop(lift.footprint)), line.developed.point(0.0), line.direction)
    post = stack.base in ("beam", "slab", "nothing") and foot >= line.bottom - plan.GAP
    at = float(np.clip(line.position(lift.centre), start, end))
    if stack.wall and end - start > lift.sides[1] + 300:  # a beam in the wall's plane is held at the wall's end
        columns = plan.union(other.lift_at(line.bottom).footprint for other in met if not other.wall)
        runs_to = shapely.dwithin(columns, shapely.points(line.point(np.array([start, end]))), plan.GAP)
        if line.segments[0].start > start - plan.GAP and not runs_to[0]:
            start, at = max(start, end - LONGEST_IN_WALL), end - IN_WALL
        elif line.segments[-1].end < end + plan.GAP and not runs_to[1]:
            end, at = min(end, start + LONGEST_IN_WALL), start + IN_WALL
    return Joint(
        "post" if post else "column",
        stack.name,
        start,
        end,
        at,
        min(foot, line.bottom),
        max(head, line.top),
        stack.wall,
        not wide,
        (max(start - chords[0][0], 0.0), max(chords[-1][1] - end, 0.0)) if chords and not stack.wall else (0.0, 0.0),
    )


def _crossing(a: BeamLine, b: BeamLine) -> tuple[Joint, Joint] | None:
    sine = plan.cross(a.direction, b.direction)
    if abs(sine) < LEAST_CROSSING:
        return None
    cosine = abs(float(a.direction @ b.direction))
    places = plan.cross(b.origin - a.origin, b.direction) / sine, plan.cross(b.origin - a.origin, a.direction) / sine
    joints = []
    for line, other, at, other_at in ((a, b, *places), (b, a, *places[::-1])):
        half = max((other.width - (line.width - 60) * cosine) / 2 / abs(sine), 25.0)
        if not line.start - other.width / abs(sine) - plan.GAP <= at <= line.end + other.width / abs(sine) + plan.GAP:
            return None
        bottom = other.top - float(other.depth_at(other_at))
        joints.append(Joint("beam", other.name, at - half, at + half, at, bottom, other.top))
    return joints[0], joints[1]


def _butt(a: BeamLine, b: BeamLine) -> tuple[Joint, Joint] | None:
    """Lines that meet end to end but cannot share bars. Neither gives the other any length to anchor in."""
    ends = [(s, t) for s in (a.start, a.end) for t in (b.start, b.end)]
    s, t = min(ends, key=lambda pair: float(np.linalg.norm(a.point(pair[0]) - b.point(pair[1]))))
    if (
        min(a.top, b.top) - max(a.bottom, b.bottom) < 50
        or np.linalg.norm(a.point(s) - b.point(t)) > (a.width + b.width) / 2 + plan.GAP
    ):
        return None
    return Joint("beam", b.name, s, s, s, b.bottom, b.top), Joint("beam", a.name, t, t, t, a.bottom, a.top)


def _within_one_support(pair: tuple[Joint, Joint], of_a: list[Joint], of_b: list[Joint]) -> bool:
    """Whether two lines meet in a column or pad that holds them both."""

    def around(joint: Joint, others: list[Joint]) -> set[str]:
        solid = [o for o in others if o.kind in ("column", "pad")]
        return {o.other for o in solid if o.start - plan.GAP <= joint.end and joint.start <= o.end + plan.GAP}

    return bool(around(pair[0], of_a) & around(pair[1], of_b))


def add_wings(line: BeamLine, floors: list[Floor]) -> BeamLine:
    """Measures the slab on each side of a line: half of each panel's clear width, or all of a cantilever."""
    panels = [
        (panel, floor.top, line.position(panel.edges[:, 0]))
        for floor in floors
        if -IN_LINE <= line.top - floor.top <= FLUSH and line.plain and not floor.sloping
        for panel in floor.panels
        if panel.outline.distance(line.footprint) < 5
    ]
    rows, extents = [], [(along.min() - 1, along.max() + 1) for _, _, along in panels]
    for at in np.linspace(line.start, line.end, int((line.end - line.start) / 300) + 3)[1:-1]:
        if any(joint.start - 20 <= at <= joint.end + 20 for joint in line.joints):
            continue
        row = [at, 0.0, 0.0, np.inf, np.inf]
        for panel, top, _ in (own for own, (low, high) in zip(panels, extents) if low <= at <= high):
            for start, end in plan.chords(panel.edges, line.point(at), line.left):
                for side, face in ((1, start), (2, -end)):
                    if abs(face - line.width / 2) < 5:
                        row[side] = (end - start) / (1 if panel.cantilever else 2)
                        row[3:] = min(row[3], panel.thickness), min(row[4], top)
        rows.append(row)
    soffit = line.top - line.least_depth(line.start, line.end)
    hung = any(
        floor.top < line.top - 100 and floor.bottom < (soffit + line.top) / 2 and not contact(floor, line).is_empty
        for floor in floors
        if not (floor.sloping or line.profile)
    )
    return replace(line, wings=np.array(rows).reshape(-1, 5), upstand=hung)
