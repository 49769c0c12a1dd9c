"""What a beam line meets, seen as if it were straight and level; and the fixing of its links and lesser bars."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from sariya_design import plan
from sariya_design.arrays import distinct_rows
from sariya_design.basis import Basis
from sariya_design.codes import is13920
from sariya_design.members.beam import BeamDemand
from sariya_design.members.building import Demands
from sariya_design.recognise.floors import contact
from sariya_design.structure.beams import BeamLine
from sariya_design.units import Array
from sariya_detailing.cages.beam_laying import DISTORTION, Obstacles
from sariya_detailing.cages.bending import along_line
from sariya_detailing.cages.seats import SLAB_MAT
from sariya_detailing.clearing.hoops import Free, clear_of, families, relay
from sariya_detailing.clearing.rows import Sheet, thread
from sariya_detailing.model.bars import FACES, ROUND_BARS, BarSet, Fitted, main_straight
from sariya_detailing.model.room import Room
from sariya_detailing.model.segments import boxes, chopped
from sariya_detailing.verify.unbend import developed

LEG_ZONE = 250.0  # from the end of a line
LEG_REACH = 900.0  # above and below it


def straightened_room(room: Room, line: BeamLine) -> Room:
    """The bars near a line, as they lie beside its developed twin."""
    tops = _tops(line)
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


def reach_of(line: BeamLine) -> Array:
    """The corners of a box. The bars of two lines whose boxes do not meet take no account of each other."""
    tops, margin = _tops(line), np.array([line.width, line.width, LEG_REACH])
    return np.array([tops.min(0) - margin - [0, 0, line.top - line.bottom], tops.max(0) + margin])


def _tops(line: BeamLine) -> Array:
    along = np.linspace(line.start - 600, line.end + 600, 2 if line.plain else 20)
    return np.asarray(np.c_[line.point(along), line.top + line.rise_at(along)])


def _as_developed(room: Room, line: BeamLine) -> Room:
    """The same, for one question only."""
    return room if line.plain else straightened_room(room, line)


def hoop_sides(sets: Iterable[BarSet]) -> Room:
    """Ties and the horizontal bars of walls, but for the hooks of hoops, which can turn to another corner."""
    room = Room()
    for one in (one for one in sets if one.role in ("tie", "cross-tie", "horizontal")):
        room.add([one], 7 * (one.role == "tie"))
    return room


def obstacles_of(
    demand: BeamDemand, demands: Demands, room: Room, slabs: Room, beams: Room, hoops: Room, basis: Basis
) -> Obstacles:
    """`slabs` and `beams` hold bars that are not fixed yet, but whose levels are kept for them."""
    placed, line = demand.placed, demand.line
    fixed = straightened_room(room, placed)
    own, planned = _within(fixed, line), _within(_as_developed(slabs, placed), line)

    def extents(segments: Array) -> Array:
        """Of those that are level and cross the line."""
        step = np.abs(segments[:, 3:6] - segments[:, :3])
        length = np.linalg.norm(step, axis=1)
        kept = (step[:, 1] > 0.1 * length) & (step[:, 2] < 0.1 * length + 0.5)
        return np.stack(boxes(segments[kept & (length > 25)]), 2).reshape(-1, 6)

    crossing, hoops = extents(planned), straightened_room(hoops, placed)
    steps = np.abs(planned[:, 3:6] - planned[:, :3])
    sloping = planned[(steps[:, 1] > 60) & (steps[:, 2] > 0.1 * steps[:, 1])]
    fixed.put(_beside(sloping, line))
    near = (floor for floor in demands.floors if basis.given and not contact(floor, placed).is_empty)
    cover = basis.cover("slab", guids=(guid for floor in near for guid in floor.guids))
    over = crossing[crossing[:, 4] > line.top - cover - 45]
    ceiling = float(over[:, 4].min(initial=np.inf))
    if not placed.plain and any(not contact(floor, placed).is_empty for floor in demands.structure.floors):
        ceiling = min(ceiling, line.top - cover - SLAB_MAT)
    met = {joint.other for joint in line.joints}
    stacks = [s for s, lifts in demands.stacks.items() if s.name in met and lifts[0].least_grade and not s.wall]
    largest = min((stack.lift_at(line.bottom).thickness / is13920.SIDE_IN_BARS for stack in stacks), default=40.0)
    rises = np.abs(own[:, 3:6] - own[:, :3])
    stems = np.stack(boxes(chopped(own[rises[:, 2] > 0.3 * np.hypot(*rises[:, :2].T) + 0.5], 100.0)[0]), 2).reshape(
        -1, 6
    )
    stems = stems[(stems[:, 5] > line.bottom + 30) & (stems[:, 4] < line.top - 30)]
    ties = np.stack(boxes(_within(hoops, line)), 2).reshape(-1, 6)  # no leg can turn down onto one that runs along
    ties = ties[(ties[:, 1] - ties[:, 0] > 150) & (ties[:, 3] - ties[:, 2] < 20)]
    in_span = np.any([(ties[:, 0] < span.end - 100) & (ties[:, 1] > span.start + 100) for span in demand.spans], axis=0)
    ties += np.outer(in_span, [0, 0, -22, 22, 0, 0])  # nor can a link pass it
    ties[:, 4:] = -np.inf, np.inf
    first, last = ties[ties[:, 0] < line.start + 100], ties[ties[:, 1] > line.end - 100]
    first[:, 1], last[:, 0] = line.start + LEG_ZONE, line.end - LEG_ZONE
    stems = np.r_[stems, ties[in_span], first, last]
    kept = extents(_within(_as_developed(beams, placed), line))
    bands = distinct_rows(np.r_[extents(own), crossing, kept][:, [0, 1, 4, 5]].round(1))
    return Obstacles(fixed, hoops, stems, bands, ceiling, largest)


def _within(room: Room, line: BeamLine) -> Array:
    """The segments that enter a level line's cage: by distance along it, distance to its left, and level."""
    ends = np.c_[line.point(np.array([line.start, line.end])), [line.bottom, line.top]]
    found = room.near(ends, np.array([line.width / 2, line.width / 2, 0]))
    for k in (0, 3):
        found[:, k : k + 2] = np.c_[line.position(found[:, k : k + 2]), line.beside(found[:, k : k + 2])]
    half = line.width / 2 - 24
    found = found[(boxes(found)[0][:, 1] < half) & (boxes(found)[1][:, 1] > -half)]
    across = found[:, 4] - found[:, 1]
    own = np.flatnonzero(np.abs(across) > 2 * half)  # a long bar counts only where it crosses
    shares = ((np.array([-half, half]) - found[own, 1:2]) / across[own, None]).clip(0, 1)
    found[own, :6] = (
        found[own, None, :3] + shares[..., None] * (found[own, None, 3:6] - found[own, None, :3])
    ).reshape(-1, 6)
    low, high = boxes(found)
    return np.asarray(found[(high[:, 0] > line.start + 30) & (low[:, 0] < line.end - 30)])


def _beside(segments: Array, line: BeamLine) -> Array:
    """The way back from `_within`."""
    segments = segments.copy()
    for k in (0, 3):
        segments[:, k : k + 2] = line.point(segments[:, k], segments[:, k + 1])
    return segments


def fix_lesser(sets: Sequence[BarSet], demand: BeamDemand, room: Room, slabs: Room) -> Fitted:
    """Side bars move up or down, and carriers inwards."""
    line, found = demand.line, Fitted()
    own = [one for one in sets if one.role not in (*FACES, "diagonal", *ROUND_BARS)]
    if not own:
        return found
    left, near = np.r_[plan.left_of(line.direction), 0], straightened_room(room, demand.placed)
    planned = _within(_as_developed(slabs, demand.placed), line)
    near.put(_beside(planned[np.abs(planned[:, 5] - planned[:, 2]) < 5], line))
    for one in own:
        beside, way = line.beside(one.origins[:, :2]), main_straight(one.corners[0])[1]
        normal = np.cross(way, left) * np.sign(np.cross(way, left)[2])
        middle = line.top - float(line.depth_at(line.position(one.corners[0, :, :2].mean(0)))) / 2

        def inward(at: Array, side: bool = one.role == "side", normal: Array = normal, middle: float = middle) -> Array:
            return np.asarray(
                -left * np.sign(line.beside(at[:2]) + 1e-6) if side else normal * (1 if at[2] < middle else -1)
            )

        def allowed(lines: list[Array], size: float, way: Array, shifts: Array, beside: Array = beside) -> Array:
            at = line.beside(lines[0][:1, :2]) + shifts * (way @ left)
            return np.asarray(
                (at >= beside.min() - 0.5) & (at <= beside.max() + 0.5) & ((np.abs(shifts) <= 50) | (abs(way[2]) < 0.9))
            )

        found += thread([one], near, Sheet(inward, allowed, lambda bars: np.inf, (0, 0.5, 1, 1.5, 2, 3)))
    found = Fitted(along_line(found.bars, demand.placed), along_line(found.left_out, demand.placed))
    room.add(found.bars)
    return found


def fix_links(sets: Sequence[BarSet], demand: BeamDemand, room: Room) -> Fitted:
    """Each span's links stay within it."""
    line, placed, found = demand.line, demand.placed, Fitted()
    along, spans = np.r_[line.direction, 0], {span.name: span for span in demand.spans}
    start, sets = float(line.origin @ line.direction), [one for one in sets if one.role in ROUND_BARS]

    def fix(family: Sequence[BarSet], way: Array, extent: tuple[float, float]) -> Fitted:
        free = clear_of(room, family[0], way, extent) if placed.plain else _once_bent(room, family, placed)
        own = relay(family, way, extent, bool(demand.rules.least_grade), free)
        own = Fitted(along_line(own.bars, placed), along_line(own.left_out, placed))
        room.add(own.bars)
        return own

    for family in families([one for one in sets if one.role != "diagonal link"], along):
        first = family[0]
        span, places = spans[first.group], np.concatenate([one.origins @ along for one in family])
        extent = start + span.start + 15, start + span.end - 15
        stepped = any((one.role, one.group) == (first.role, span.name) and one.shape != first.shape for one in sets)
        if stepped or first.role == "outer link":
            extent = max(extent[0], places.min() - 40), min(extent[1], places.max() + 40)
        found += fix(family, along, extent)
    for one in (one for one in sets if one.role == "diagonal link"):
        way = (one.origins[-1] - one.origins[0]) / np.linalg.norm(one.origins[-1] - one.origins[0])
        found += fix([one], way, (float(one.origins[0] @ way) - 200, float(one.origins[-1] @ way) + 200))
    return found


def _once_bent(room: Room, family: Sequence[BarSet], line: BeamLine) -> Free:
    """Links on a slope or a curve fan out, so each is tried where it will really lie: if need be, in small steps."""
    planned = line.developed.position(np.concatenate([one.origins[:, :2] for one in family]))
    near = room.around(np.concatenate([one.points.reshape(-1, 3) for one in along_line(family, line)]), 300.0)
    fans = (
        line.depth_at(line.kinks)
        / 2
        * np.abs(np.tan((line.pitch_at(line.kinks + 10) - line.pitch_at(line.kinks - 10)) / 2))
    )

    def free(turn: BarSet, shifts: Array) -> Array:
        places, clear = line.developed.position(turn.origins[0, :2]) + shifts, np.zeros(len(shifts), bool)
        possible = (np.abs(places[:, None] - line.kinks) > fans + turn.diameter).all(1)

        def test(which: Array) -> None:
            origins = turn.origins + np.outer(shifts[which], np.r_[line.direction, 0])
            (real,) = along_line([replace(turn, origins=origins, axes=np.repeat(turn.axes, len(origins), 0))], line)
            clear[which] = [not near.hit(points, turn.diameter) for points in real.points]

        own = np.abs(places[:, None] - planned).min(1) < 0.2
        test(own & possible)
        away = np.abs(places[:, None] - places[own & ~clear]).min(1, initial=np.inf)
        test(possible & (away < 160) & (np.arange(len(places)) % 4 == 0))
        return clear

    return free
