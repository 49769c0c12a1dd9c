"""Fixes the bars of a floor, footing or stair among those of the frame."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.members.slab import cover_of
from sariya_design.structure.floors import Floor
from sariya_design.structure.stairs import Strip
from sariya_design.units import Array
from sariya_detailing.clearing.rows import Sheet, thread
from sariya_detailing.model.bars import BarSet, Fitted, merged
from sariya_detailing.model.room import SHAPED, Room
from sariya_detailing.model.segments import segments_of
from sariya_detailing.verify.slab import widest_spacing

ORDER = ("bottom", "top", "drop", "distribution", "trimmer")
STANDING = ("punching link", "chair")


def straights(sets: Iterable[BarSet]) -> Room:
    """A mat without its legs, which can be drawn back."""
    room = Room()
    for segments in map(segments_of, sets):
        steps = np.abs(segments[:, 3:6] - segments[:, :3])
        room.put(segments[np.hypot(steps[:, 0], steps[:, 1]) > np.maximum(steps[:, 2], 100)])
    return room


def fix_floor(sets: Sequence[BarSet], floor: Floor, below: plan.Region, room: Room, basis: Basis) -> Fitted:
    """`below` is where a leg may go down further than the slab."""
    cover = cover_of(floor, basis)
    edges = plan.edges(floor.concrete)
    fence = Room.of(
        np.c_[edges[:, 0], np.zeros(len(edges)), edges[:, 1], np.zeros(len(edges)), np.full(len(edges), cover)]
    )
    deep, thinnest = plan.grow(below, -cover), min((panel.thickness for panel in floor.panels), default=0.0)
    thickest = max(part.thickness for part in floor.parts) * floor.steepness
    shapely.prepare(deep)

    def inward(at: Array) -> Array:
        part = floor.parts[int(floor.part_at(at[:2])) if floor.sloping else 0]
        normal = np.array((-part.gradient[0], -part.gradient[1], 1)) / part.steepness
        top = float(floor.top_at(at[None, :2])[0])
        return np.asarray(normal * (1 if at[2] < top - thinnest * part.steepness / 2 else -1))

    def allowed(lines: list[Array], size: float, way: Array, shifts: Array) -> Array:
        level = np.hypot(*way[:2])
        clear = fence.free([line * (1, 1, 0) for line in lines], size, way * (1, 1, 0) / level, shifts * level, 2.0)
        for line, own in zip(lines, clear):
            if not floor.sloping and not floor.top - thickest < line[-1, 2] < floor.top:
                own &= plan.holds(deep, line[-1] + shifts[:, None] * way)
            elif floor.sloping:  # past a fold, the faces turn away
                points = (line[[0, -1], None] + shifts[:, None] * way).reshape(-1, 3)
                below = (floor.top_at(points[:, :2]) - points[:, 2]).reshape(2, -1) / floor.steepness
                own &= (
                    np.minimum(below, thickest / floor.steepness - below) >= cover + np.array([[size / 2 - 0.5], [-3]])
                ).all(0)
        return np.asarray(clear & plan.holds(floor.concrete, lines[0][0] + shifts[:, None] * way))

    def widest(bars: BarSet) -> float:
        if not bars.spacing:
            return np.inf
        return max(bars.spacing, by_size(bars.diameter))

    @cache
    def by_size(size: float) -> float:
        return min(float(widest_spacing(floor, panel, thinnest - cover - 1.5 * size)) for panel in floor.panels)

    shapely.prepare(floor.concrete)
    sheet, found = Sheet(inward, allowed, widest, folds=floor.sloping), Fitted()
    for role in ORDER:
        own = replace(sheet, moves=(0, 1, 2, 3, 4, 5)) if role in ("trimmer", "distribution") else sheet
        found += thread([one for one in sets if one.role == role], room, own)
    inside = plan.grow(floor.concrete, -cover - 10)
    shapely.prepare(inside)
    for one in (one for role in STANDING for one in sets if one.role == role):
        found += _stand(one, floor.axes, inside, room)
    return Fitted(merged(found.bars), [one for one in found.left_out if one.role != "chair"])


def _stand(bars: BarSet, axes: Array, inside: plan.Region, room: Room) -> Fitted:
    """Chairs and punching links move about in plan, and a link may turn on its own axis."""
    chair, found = bars.role == "chair", Fitted()
    ways, shifts = np.c_[axes, [0, 0]], np.arange(-60.0, 61, 3) * (3 if chair else 1)
    for index in range(len(bars)):
        bar = bars[index : index + 1]
        centre, quarter = bar.corners[0, 1:3].mean(0), np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 1]])
        turns = [bar] if chair else [bar.turned(np.linalg.matrix_power(quarter, k), centre) for k in range(4)]
        for by, turn in product((0, 15, -15, 30, -30, 50, -50), turns):
            line = turn.points[0] + by * (3 if chair else 1) * ways[1]
            clear = room.free([line], bars.diameter, ways[0], shifts, SHAPED)[0]
            clear &= plan.holds(inside, line[[0, len(line) // 2, -1], None] + shifts[:, None] * ways[0]).all(0)
            if clear.any():
                shift = shifts[clear][np.abs(shifts[clear]).argmin()]
                found.bars.append(turn.moved(line[0] - turn.points[0, 0] + shift * ways[0]))
                room.add(found.bars[-1:])
                break
        else:
            found.left_out.append(bar)
    return found


def fix_strip(sets: Sequence[BarSet], strip: Strip, room: Room, basis: Basis) -> Fitted:
    left, cover = plan.left_of(strip.direction), basis.cover("slab", guids=strip.guids)
    section = cache(lambda size: strip.section.buffer(3 - cover - size / 2))

    def inward(at: Array) -> Array:
        along = float((at[:2] - strip.origin) @ strip.direction)
        piece = strip.pieces[int(strip.piece_at(np.array(along)))]
        normal = np.r_[-piece.slope * strip.direction, 1] / piece.steepness
        return np.asarray(normal * (1 if at[2] < piece.level(along, piece.thickness / 2) else -1))

    def allowed(lines: list[Array], size: float, way: Array, shifts: Array) -> Array:
        return np.array([covered(line, size, way, shifts) for line in lines])

    def covered(line: Array, size: float, way: Array, shifts: Array) -> Array:
        points = line[:, None] + shifts[:, None] * way
        flat = np.stack([(points[..., :2] - strip.origin) @ strip.direction, points[..., 2]], -1)
        across = abs(way[:2] @ strip.direction) + abs(way[2]) < 1e-9  # then every shift is at one place in the section
        clear = plan.holds(section(size), flat[:, :1] if across else flat).all(0)
        beside = (points[..., :2] - strip.origin) @ left
        sides = [
            (piece.right + cover + size / 2 - 2, piece.left - cover - size / 2 + 2)
            for piece in (strip.main, *strip.pieces)
        ]
        middle = float(np.median(beside))
        low, high = next((own for own in sides if own[0] <= middle <= own[1]), (-np.inf, np.inf))
        return np.asarray(clear & (((beside >= low) & (beside <= high)).all(0) | (abs(way[:2] @ left) < 0.5)))

    sheet = Sheet(inward, allowed, lambda bars: max(bars.spacing, 250.0), (0, 0.5, 1, 1.5, 2, 3, 4))
    return thread(sorted(sets, key=lambda one: one.role == "distribution"), room, sheet)
