"""Moves a row of parallel bars past those that are already fixed, keeping its spacing within limits."""

from collections.abc import Sequence

import numpy as np

from sariya_design.units import Array
from sariya_detailing.model.bars import BarSet
from sariya_detailing.model.room import Room

SHIFTS = np.arange(-90.0, 91.0, 2.0)
TOUCH = 0.8  # mm of overlap, from legs of whole millimetres
BARRED, STRAINED = 1e9, 1e6


def threaded(
    sets: Sequence[BarSet],
    places: Array,
    way: Array,
    room: Room,
    bounds: tuple[float, float],
    gaps: tuple[float, float],
    beside: Array | None = None,
) -> tuple[list[BarSet], Array]:
    """Bar k of every set lies at `places[k]` along `way`, and they move as one. Gives the sets and their new places.

    `gaps` are the least and the most between centres, and the least holds too from the places `beside`.
    A bar that finds no room stays, and the verifier reports it.
    """
    moved = places[:, None] + SHIFTS
    free = np.all([room.free(list(one.points), one.diameter, way, SHIFTS, TOUCH) for one in sets], axis=0)
    price = SHIFTS**2 + np.abs(SHIFTS) * 20 + BARRED * (~free | (moved < bounds[0]) | (moved > bounds[1]))
    if beside is not None:
        price += STRAINED * (np.abs(moved[..., None] - beside).min(-1) < gaps[0])
    total, back = price[0], []
    for before, here, own in zip(moved, moved[1:], price[1:]):
        apart = here[:, None] - before
        paths = total + STRAINED * ((apart < gaps[0]) | (apart > gaps[1]))
        total = paths.min(1) + own
        back.append(paths.argmin(1))
    chosen = [int(total.argmin())]
    for step in back[::-1]:
        chosen.append(int(step[chosen[-1]]))
    shifts = SHIFTS[chosen[::-1]]
    found = [one.moved(np.outer(shifts, way)) for one in sets]
    room.add(found)
    return found, places + shifts
