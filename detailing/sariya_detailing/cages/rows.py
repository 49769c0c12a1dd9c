"""Lays the rows of bars under a face, clear of those that are there."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from sariya_design.basis import Basis
from sariya_design.retaining.faces import Face
from sariya_design.rounding import down, up
from sariya_design.units import Array
from sariya_detailing.cages.curtain import LEEWAY, Curtain, Piece, lap_for, widest
from sariya_detailing.cages.steps import spread
from sariya_detailing.clearing.threading import threaded
from sariya_detailing.model.bars import BarSet, Role, place
from sariya_detailing.model.room import Room

Y = np.array([0.0, 1.0, 0.0])
GAP = 28.0  # clear, for 20 mm aggregate


def point_of(face: Face, station: float, inset: float) -> Array:
    return np.asarray(face.origin + station * face.along + inset * face.inward)


def lay_curtain(
    face: Face,
    chosen: Curtain,
    corners: Callable[[Piece], Sequence[Array]],
    role: Role,
    guids: tuple[str, ...],
    group: str,
    room: Room,
) -> list[BarSet]:
    """Along the wall. `corners` gives a piece's, at the middle of the face's width."""
    largest, half = chosen.largest(), face.width / 2
    lap = largest * (len(chosen.lifts) > 1)
    places, pitch = spread(-half, half, chosen.spacing, face.make.base_cover + 30)
    bounds = face.cover + 10 + largest / 2 - half, half - face.cover - 10 - largest / 2 - lap
    gaps = largest + max(largest, GAP) + lap, widest(face)

    def row(piece: Piece, at: Array) -> BarSet:
        return place(role, guids, np.array(corners(piece)), piece.size, np.outer(at, Y), pitch, group)

    sets = [row(piece, places + lap * (k % 2)) for k, piece in enumerate(chosen.lifts)]
    sets, places = threaded(sets, places, Y, room, bounds, gaps)
    if chosen.extra and len(places) > 1:
        between = (places[1:] + places[:-1] + lap) / 2
        taken, gaps = np.r_[places, places + lap], (gaps[0] - lap, np.inf)
        sets += threaded([row(chosen.extra, between)], between, Y, room, bounds, gaps, taken)[0]
    return sets


def lay_lengthwise(
    face: Face,
    mat: tuple[int, float],
    outside: float,
    ends: tuple[float, float],
    edges: tuple[float, float],
    role: Role,
    guids: tuple[str, ...],
    group: str,
    room: Room,
    basis: Basis,
) -> list[BarSet]:
    """Straight bars between two stations, with staggered laps. `edges` are kept clear at each side of the band."""
    (size, spacing), way, half = mat, face.axes[1], face.width / 2
    length, lap = down(ends[1] - ends[0]), lap_for(face, mat[0], mat[0], mat[1] - 2 * mat[0] - LEEWAY)
    stagger = up(1.3 * lap, 50) * (length > basis.stock_length)
    count = max(math.ceil((length - lap) / max(basis.stock_length - lap - stagger, 1000.0) - 1e-9), 1)
    piece, aside = up((length - lap) / count), size * (count > 1)
    breaks = piece * np.arange(1, count)
    low, high = max(edges[0], size / 2 + GAP / 2) - half, half - max(edges[1], size / 2 + GAP / 2) - aside
    number = max(math.ceil(face.width / spacing - 1e-6), 1)
    step = face.width / number
    places = np.linspace(max(step / 2 - half, low), min(half - step / 2, high), number)
    shift = stagger / 2 * (1 - 2 * (np.arange(number) % 2))
    start, inset = (ends[0] + ends[1] - length) / 2, face.cover + outside + size / 2

    def row(first: float, last: float, at: Array) -> BarSet:
        corners = [point_of(face, start + first, inset), point_of(face, start + last, inset)]
        return place(role, guids, np.array(corners), size, np.outer(at, way), spacing, group)

    # Whole lines are threaded first, and then cut.
    whole, trial = [row(0, length, places + own) for own in {0, aside}], room.copy()
    places = threaded(whole, places, way, trial, (low, high), (size + max(size, GAP) + aside, widest(face)))[1]
    found = []
    for own in np.unique(shift):
        for k, (first, last) in enumerate(zip([0, *(breaks + own)], [*(breaks + own + lap), length])):
            found.append(row(first, last, places[shift == own] + aside * (k % 2)))
    room.add(found)
    return found
