"""Places across a beam for its bars, between the upright bars that they must pass."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from sariya_design.codes.is456 import bond

Ranges = tuple[tuple[float, float], ...]  # the ranges in which a bar's centre may lie


def without(lanes: Ranges, barred: Iterable[Sequence[float]]) -> Ranges:
    for start, end in barred:
        parts = (part for a, b in lanes for part in ((a, min(b, start)), (max(a, end), b)))
        lanes = tuple(dict.fromkeys((round(a, 1), round(b, 1)) for a, b in parts if b >= a))
    return lanes


def packed(lanes: Ranges, pitch: float) -> list[float]:
    """As many places as there is room for."""
    found: list[float] = []
    for start, end in lanes:
        while (at := max(start, found[-1] + pitch if found else start)) <= end + 0.05:
            found.append(at)
    return found


def snapped(targets: Iterable[float], lanes: Ranges, pitch: float) -> tuple[float, ...]:
    """The nearest place to each target in turn, while there is one."""
    found = []
    for target in targets:
        if lanes:
            found.append(round(min((min(max(target, a), b) for a, b in lanes), key=lambda at: abs(at - target)), 1))
            lanes = without(lanes, [(found[-1] - pitch, found[-1] + pitch)])
    return tuple(sorted(found))


@lru_cache(maxsize=4096)
def spread_over(lanes: Ranges, count: int, pitch: float) -> tuple[float, ...]:
    """As evenly as they go, from edge to edge; or nothing if they do not fit."""
    if len(most := packed(lanes, pitch)) < count:
        return ()
    targets = np.linspace(lanes[0][0], lanes[-1][1], count).tolist()
    found = snapped(targets[-1:] + targets[:-1], lanes, pitch - 0.05)
    return found if len(found) == count else (*most[: count - 1], lanes[-1][1])


@lru_cache(maxsize=4096)
def slots(
    through: tuple[float, ...], through_size: int, size: int, count: int, lanes: Ranges, layers: int, aggregate: float
) -> list[tuple[float, ...]] | None:
    """Places for extra bars, layer by layer: between the through bars first, and symmetrical where that can be."""
    gap = float(bond.least_gap(max(size, through_size), aggregate))
    pitch, clear, gaps = size + gap, (size + through_size) / 2 + gap, len(through) - 1
    lanes = without(lanes, [(-np.inf, through[0]), (through[-1], np.inf)])
    between = without(lanes, [(at - clear, at + clear) for at in through])
    first = min(count, len(packed(between, pitch)))
    while first and (count - first == 1 or (gaps % 2 == 0 and first % 2)):
        first -= 1
    shares, left = np.full(gaps, first // gaps), first % gaps
    shares[: left // 2] += 1
    shares[gaps - left // 2 :] += 1
    shares[gaps // 2] += left % 2
    targets = [y for a, b, n in zip(through, through[1:], shares) for y in np.linspace(a, b, n + 2)[1:-1].tolist()]
    found = [snapped(targets, between, pitch)]
    found[0] = found[0] if len(found[0]) == first else tuple(packed(between, pitch)[:first])
    count -= first
    for _ in range(layers - 1):
        here = min(count, len(packed(lanes, pitch)))
        here -= count - here == 1
        if here >= 2:
            found.append(spread_over(lanes, here, pitch))
            count -= here
    return None if count else found
