"""What a beam line meets, seen as if it were straight and level; and the fixing of its links and lesser bars."""

from collections.abc import Iterable, Sequence

import numpy as np

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.codes import is13920
from sariya_design.members.beam import BeamDemand
from sariya_design.members.building import Demands
from sariya_design.recognise.floors import contact
from sariya_design.structure.beams import BeamLine
from sariya_design.units import Array
from sariya_detailing.bars import FACES, ROUND_BARS, BarSet, Fitted, merged
from sariya_detailing.cages.beam_laying import Obstacles
from sariya_detailing.cages.bending import along_line
from sariya_detailing.cages.seats import SLAB_MAT
from sariya_detailing.fit.hoops import families, relay, turnings
from sariya_detailing.fit.rows import Sheet, main_straight, thread
from sariya_detailing.room import Room, boxes, chopped, segments_of
from sariya_detailing.verify.unbend import developed

DISTORTION = 2.0  # added to each bar's radius where a line is straightened


def straightened_room(room: Room, line: BeamLine) -> Room:
    """The bars near a line, as they lie beside its developed twin."""
    along = np.linspace(line.start - 600, line.end + 600, 2 if line.plain else 20)
    tops = np.c_[line.point(along), line.top + line.rise_at(along)]
    near = room.near(
        np.r_[tops, tops - [0, 0, 1.5 * (line.top - line.bottom)]], np.array([line.width, line.width, 1500])
    )
    if line.plain:
        return Room.of(near)
    near = chopped(near, 150.0)[0]
    found = np.c_[developed(near[:, :3], line), developed(near[:, 3:6], line), near[:, 6] + DISTORTION]
    return Room.of(
        found[np.linalg.norm(found[:, 3:6] - found[:, :3], axis=1) < 400]
    )  # not those that wrap round an arc


def hoop_sides(sets: Iterable[BarSet]) -> Room:
    """Ties, but for the hooks of hoops, which can turn to another corner."""
    room = Room()
    for one in (one for one in sets if one.role in ("tie", "cross-tie")):
        segments = segments_of(one).reshape(len(one), -1, 7)
        room.put((segments[:, 7:-7] if one.role == "tie" else segments).reshape(-1, 7))
    return room


def obstacles_of(placed: BeamLine, demands: Demands, room: Room, slabs: Room, hoops: Room, basis: Basis) -> Obstacles:
    line, fixed = placed.developed, straightened_room(room, placed)
    own, planned = _within(fixed, line), _within(straightened_room(slabs, placed), line)

    def extents(segments: Array, steep: bool) -> Array:
        step = np.abs(segments[:, 3:6] - segments[:, :3])
        length = np.linalg.norm(step, axis=1)
        kept = step[:, 2] > 0.9 * length if steep else (step[:, 1] > 0.1 * length) & (step[:, 2] < 0.1 * length + 0.5)
        return np.stack(boxes(segments[kept & (length > 25)]), 2).reshape(-1, 6)

    crossing = extents(planned, False)
    over = crossing[crossing[:, 4] > line.top - basis.cover("slab") - 45]
    ceiling = float(over[:, 4].min(initial=np.inf))
    if not placed.plain and any(not contact(floor, placed).is_empty for floor in demands.structure.floors):
        ceiling = min(ceiling, line.top - basis.cover("slab") - SLAB_MAT)
    met = {joint.other for joint in line.joints}
    stacks = [s for s, lifts in demands.stacks.items() if s.name in met and lifts[0].least_grade and not s.wall]
    largest = min((stack.lift_at(line.bottom).thickness / is13920.SIDE_IN_BARS for stack in stacks), default=40.0)
    stems = own[np.abs(own[:, 5] - own[:, 2]) > 100]
    stems = extents(chopped(stems, 100.0)[0], True)
    stems = stems[(stems[:, 5] > line.bottom + 30) & (stems[:, 4] < line.top - 30)]
    bands = np.unique(np.r_[extents(own, False), crossing][:, [0, 1, 4, 5]].round(1), axis=0)
    return Obstacles(fixed, straightened_room(hoops, placed), stems, bands, ceiling, largest)


def _within(room: Room, line: BeamLine) -> Array:
    """The segments that enter a level line's cage: by distance along it, distance to its left, and level."""
    ends = np.c_[line.point(np.array([line.start, line.end])), [line.bottom, line.top]]
    found = room.near(ends, np.array([line.width / 2, line.width / 2, 0]))
    for k in (0, 3):
        found[:, k : k + 2] = np.c_[line.position(found[:, k : k + 2]), line.beside(found[:, k : k + 2])]
    half = line.width / 2 - 30
    found = found[(boxes(found)[0][:, 1] < half) & (boxes(found)[1][:, 1] > -half)]
    across = found[:, 4] - found[:, 1]
    own = np.flatnonzero(np.abs(across) > 2 * half)  # a long bar counts only where it crosses
    shares = ((np.array([-half, half]) - found[own, 1:2]) / across[own, None]).clip(0, 1)
    found[own, :6] = (
        found[own, None, :3] + shares[..., None] * (found[own, None, 3:6] - found[own, None, :3])
    ).reshape(-1, 6)
    low, high = boxes(found)
    return np.asarray(found[(high[:, 0] > line.start + 30) & (low[:, 0] < line.end - 30)])


def fix_lesser(sets: Sequence[BarSet], demand: BeamDemand, room: Room, slabs: Room) -> Fitted:
    """Side bars move up or down, and carriers and diagonals inwards."""
    line, found = demand.line, Fitted()
    own = [one for one in sets if one.role not in (*FACES, *ROUND_BARS)]
    if not own:
        return found
    left, near = np.r_[plan.left_of(line.direction), 0], straightened_room(room, demand.placed)
    planned = _within(straightened_room(slabs, demand.placed), line)
    for k in (0, 3):
        planned[:, k : k + 2] = line.point(planned[:, k], planned[:, k + 1])
    near.put(planned[np.abs(planned[:, 5] - planned[:, 2]) < 5])
    for one in own:
        beside, way = line.beside(one.origins[:, :2]), main_straight(one.corners[0])[1]
        normal = np.cross(way, left) * np.sign(np.cross(way, left)[2])
        middle = line.top - float(line.depth_at(line.position(one.corners[0, :, :2].mean(0)))) / 2

        def inward(at: Array, side: bool = one.role == "side", normal: Array = normal, middle: float = middle) -> Array:
            return np.asarray(
                -left * np.sign(line.beside(at[:2]) + 1e-6) if side else normal * (1 if at[2] < middle else -1)
            )

        def allowed(points: Array, size: float, way: Array, shifts: Array, beside: Array = beside) -> Array:
            at = line.beside(points[:1, :2]) + shifts * (way @ left)
            return np.asarray(
                (at >= beside.min() - 0.5) & (at <= beside.max() + 0.5) & ((np.abs(shifts) <= 50) | (abs(way[2]) < 0.9))
            )

        found += thread([one], near, Sheet(inward, allowed, lambda bars: np.inf, (0, 0.5, 1, 1.5, 2, 3)))
    found = Fitted(along_line(found.bars, demand.placed), along_line(found.left_out, demand.placed))
    room.add(found.bars)
    return found


def fix_links(sets: Sequence[BarSet], demand: BeamDemand, room: Room, slabs: Room) -> Fitted:
    """Each span's links stay within it."""
    line, placed, found = demand.line, demand.placed, Fitted()
    along, spans = np.r_[line.direction, 0], {span.name: span for span in demand.spans}
    start, sets = float(line.origin @ line.direction), [one for one in sets if one.role in ROUND_BARS]
    if not placed.plain:
        return sum((_clear_once_bent(one, placed, room) for one in sets), found)
    for family in families([one for one in sets if one.role != "diagonal link"], along):
        first = family[0]
        span, places = spans[first.group], np.concatenate([one.origins @ along for one in family])
        extent = start + span.start + 15, start + span.end - 15
        if first.role == "outer link" or any(
            (o.role, o.group) == (first.role, span.name) and o.shape != first.shape for o in sets
        ):
            extent = max(extent[0], places.min() - 40), min(extent[1], places.max() + 40)
        found += relay(family, room, along, extent)
    for one in (one for one in sets if one.role == "diagonal link"):
        way = (one.origins[-1] - one.origins[0]) / np.linalg.norm(one.origins[-1] - one.origins[0])
        found += relay([one], room, way, (float(one.origins[0] @ way) - 200, float(one.origins[-1] @ way) + 200))
    return found


def _clear_once_bent(bars: BarSet, line: BeamLine, room: Room) -> Fitted:
    """Links on a slope or a curve fan out, so each is tried where it will really lie."""
    found, along = Fitted(), np.r_[line.direction, 0]
    kept = []
    for index in range(len(bars)):
        shifts = (0, *(way * by for by in range(4, 61, 4) for way in (1, -1)))
        for turn in (t.moved(by * along) for by in shifts for t in turnings(bars[index : index + 1], along)):
            (real,) = along_line([turn], line)
            if not room.hit(real.points[0], bars.diameter):
                room.add([real])
                kept.append(turn)
                break
        else:
            found.left_out += along_line([bars[index : index + 1]], line)
    found.bars += along_line(merged(kept), line)
    return found
