"""The sizes and spacings that a site works in."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from sariya_design.codes.is2502 import bar_area
from sariya_design.rounding import down, up
from sariya_design.units import Array, Ratio

STEP = 25
CLOSEST = 75
TIGHTEST = 50  # for links and hoops
COMFORTABLE = 125  # below this a larger bar is preferred to a closer spacing


def site_step(spacing: Ratio) -> Ratio:
    """A spacing of links, rounded down: to 25, or under 100 to 5."""
    step = np.where(spacing < 100 - 1e-6, 5, STEP)
    return np.maximum((spacing + 1e-6) // step * step, TIGHTEST) + 0.0


def size_for(area: float, count: int, sizes: tuple[int, ...]) -> int:
    """The smallest size of which this many bars give the area, or else the largest."""
    return next((size for size in sizes if count * bar_area(size) >= area), sizes[-1])


def mats(sizes: tuple[int, ...], widest: float) -> Iterator[tuple[int, float]]:
    """Sizes and spacings for a mat, from the least steel to the most, with no steps backwards."""
    widest, reached = max(down(widest), CLOSEST), 0.0
    for size in sizes:
        closest = CLOSEST if size == sizes[-1] else min(COMFORTABLE, widest)
        for spacing in np.arange(widest, closest - 1, -STEP):
            if bar_area(size) / spacing > reached:
                reached = bar_area(size) / spacing
                yield size, float(spacing)


def mat_for(amount: float, sizes: tuple[int, ...], widest: float) -> tuple[int, float]:
    """The lightest mat with this much steel in each mm of width, or else the heaviest."""
    offered = _by_amount(sizes, float(widest))
    return next((mat for given, mat in offered if given >= amount), offered[-1][1])


@lru_cache(maxsize=256)
def _by_amount(sizes: tuple[int, ...], widest: float) -> list[tuple[float, tuple[int, float]]]:
    return [(bar_area(size) / spacing, (size, spacing)) for size, spacing in mats(sizes, widest)]


def spread(start: float, end: float, spacing: float, margin: float) -> tuple[Array, float]:
    """Positions centred between two edges, and their pitch: the spacing itself, unless that would crowd an edge."""
    count = max(math.ceil((end - start) / spacing - 1e-6), 1)
    pitch = min(spacing, max(down((end - start - 2 * margin) / (count - 1), 1), 1.0)) if count > 1 else spacing
    return (start + end) / 2 + pitch * (np.arange(count) - (count - 1) / 2), pitch


def to_cut_length(start: float, end: float, least: float, most: float) -> tuple[float, float]:
    """A straight bar's ends, moved out where there is room so that it is as long as it will be cut."""
    more = up(end - start) - (end - start)
    if end + more <= most:
        return start, end + more
    if most - up(end - start) >= least:
        return most - up(end - start), most
    return start, end
