"""Lowers a beam line's support moments, and raises its span moments to keep equilibrium."""

from itertools import pairwise

import numpy as np

from sariya_design.structure.beams import Joint
from sariya_design.units import Array


def redistribute(
    stations: Array, moment: Array, supports: list[Joint], reduction: float, lateral: Array
) -> tuple[Array, Array]:
    """What to add to each combination's moments and shears.

    A support is relieved equally on both sides, so no column's moment changes. An end support is relieved only under
    gravity load, since its moment resists sway, and a cantilever's root never is.
    """
    faces = np.array(
        [
            [np.interp(np.clip(at, stations[0], stations[-1]), stations, row) for row in -moment]
            for j in supports
            for at in (j.start, j.end)
        ]
    )
    excess = (faces - (1 - reduction) * faces.max(1, keepdims=True).clip(0)).clip(0).reshape(len(supports), 2, -1)
    relief = excess.max(1)
    for index, inner, overhangs in ((0, 1, stations[0] < supports[0].start), (-1, 0, stations[-1] > supports[-1].end)):
        relief[index] = excess[index, inner] * ~lateral * (not overhangs)
    places = [at for joint in supports for at in (joint.start, joint.end)]
    added = np.array([np.interp(stations, places, np.repeat(row, 2), left=0.0, right=0.0) for row in relief.T])
    shear = np.zeros_like(added)
    for (left, before), (right, after) in pairwise(zip(supports, relief)):
        shear[:, (stations >= left.end) & (stations <= right.start)] = (
            (after - before) / max(right.start - left.end, 1.0)
        )[:, None]
    return added, shear
