"""Bars and tendons as arrays of straight pieces: their boxes, and the distances between them."""

from typing import TypeAlias

import numpy as np

from sariya_design.units import Array
from sariya_detailing.model.bars import BarSet
from sariya_detailing.model.tendons import TendonSet

_ONES = np.ones(3)
Lines: TypeAlias = BarSet | TendonSet


def segments_of(bars: Lines, less: int = 0, which: slice | None = None) -> Array:
    """Rows of the two ends and the radius of each straight piece, bar after bar, less some at each end."""
    points = bars.points if which is None else bars.points_of(which)
    points = points[:, less : -less or None].transpose(2, 0, 1)
    found = np.empty((7, points.shape[1], max(points.shape[2] - 1, 0)))
    found[:3], found[3:6], found[6] = points[..., :-1], points[..., 1:], bars.diameter / 2
    return found.reshape(7, -1).T


def gaps(p0: Array, p1: Array, q0: Array, q1: Array) -> Array:
    """The least distances between pairs of segments, in a plane or in space."""
    u, v, w, ones = p1 - p0, q1 - q0, p0 - q0, _ONES[: p0.shape[1]]
    a, b, c, d, e = (u * u) @ ones, (u * v) @ ones, (v * v) @ ones, (u * w) @ ones, (v * w) @ ones
    both = a * c
    skew = both - b * b
    s = as_share((b * e - c * d) / np.where(skew > 1e-9 * both, skew + 1e-12, np.inf))
    t = as_share((b * s + e) / (c + 1e-12))
    s = as_share((b * t - d) / (a + 1e-12))
    apart = w + s[:, None] * u - t[:, None] * v
    return np.asarray(np.sqrt((apart * apart) @ ones))


def as_share(values: Array) -> Array:
    return np.asarray(np.minimum(np.maximum(values, 0.0), 1.0))


def boxes(segments: Array) -> tuple[Array, Array]:
    radii = segments[:, 6:]
    return np.minimum(segments[:, :3], segments[:, 3:6]) - radii, np.maximum(segments[:, :3], segments[:, 3:6]) + radii


def limits_of(columns: Array) -> Array:
    """Each segment's box as a column: its lowest corner, and then its highest one negated."""
    found = np.empty((6, columns.shape[1]))
    np.minimum(columns[:3], columns[3:6], out=found[:3])
    np.negative(np.maximum(columns[:3], columns[3:6], out=found[3:]), out=found[3:])
    found -= columns[6]
    return found


def chopped(segments: Array, longest: float) -> tuple[Array, Array]:
    """In pieces no longer than this, with the index of the segment that each comes from."""
    steps = segments[:, 3:6] - segments[:, :3]
    counts = 1 + (np.linalg.norm(steps, axis=1) // longest).astype(int)
    which = np.repeat(np.arange(len(counts)), counts)
    steps = (steps / counts[:, None])[which]
    starts = segments[which, :3] + steps * (np.arange(len(which)) - (np.cumsum(counts) - counts)[which])[:, None]
    return np.c_[starts, starts + steps, segments[which, 6]], which
