"""Plan geometry that every stage shares."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import shapely

from sariya_design.units import Array

Region: TypeAlias = Any  # a shapely geometry

GAP = 70.0  # members this close in the model are taken to meet
GRID = 0.1  # overlays snap to this
_ASIDE = 1e-4  # a line along an edge falls to one side
_SQUARE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]) / 2


def unit(angle: float) -> Array:
    return np.array(_unit(float(angle)))


@lru_cache(maxsize=1024)
def _unit(angle: float) -> tuple[float, float]:
    return round(math.cos(angle), 12), round(math.sin(angle), 12)


def left_of(direction: Array) -> Array:
    return np.array((-direction[1], direction[0]))


def axes_at(angle: float) -> Array:
    """Rows: the two plan axes of a frame turned by `angle`."""
    x, y = _unit(float(angle))
    return np.array(((x, y), (-y, x)))


def cross(a: Array, b: Array) -> float:
    return float(a[0] * b[1] - a[1] * b[0])


def rectangle(centre: Array, angle: float, length: float, width: float) -> Region:
    return shapely.polygons(centre + _SQUARE * (length, width) @ axes_at(angle))


def union(regions: Iterable[Region]) -> Region:
    return _union(tuple(shapely.to_wkb(np.array(list(regions), object)).tolist()))


@lru_cache(maxsize=4096)
def _union(regions: tuple[bytes, ...]) -> Region:
    """Floor after floor asks for the same."""
    merged = shapely.union_all(shapely.from_wkb(np.array(regions, object)), grid_size=GRID)
    return shapely.set_precision(merged, 0.0)


def grow(region: Region, by: float) -> Region:
    return shapely.buffer(region, by, join_style="mitre")


def close_gaps(region: Region, gap: float = GAP) -> Region:
    return grow(grow(region, gap / 2), -gap / 2).simplify(0.5)


def drop_slivers(region: Region, width: float) -> Region:
    return grow(grow(region, -width / 2), width / 2).simplify(0.5)


def polygons(region: Region) -> list[Region]:
    """The polygons of any geometry, in a stable order."""
    parts = [p for p in shapely.get_parts(shapely.get_parts(region)) if p.geom_type == "Polygon" and not p.is_empty]
    return sorted(parts, key=lambda p: tuple(np.round(p.bounds[1::-1])))


def edges(region: Region) -> Array:
    """Every edge of a region's polygons, shaped (n, 2 ends, 2), with the region on its left."""
    return _edges(shapely.to_wkb(region)).copy()


@lru_cache(maxsize=4096)
def _edges(written: bytes) -> Array:
    region = shapely.from_wkb(written)
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.orient_polygons(polygons(region)))]
    return np.concatenate([np.stack([r[:-1], r[1:]], 1) for r in rings]) if rings else np.zeros((0, 2, 2))


def pieces(lines: Region) -> Array:
    """The straight pieces of a geometry's lines, shaped (n, 2 ends, 2)."""
    own = [shapely.get_coordinates(part) for part in shapely.get_parts(lines) if part.length > 20]
    return np.concatenate([np.stack([c[:-1], c[1:]], 1) for c in own]) if own else np.zeros((0, 2, 2))


def in_frame(region: Region, axes: Array) -> Region:
    return shapely.transform(region, lambda points: points @ axes.T)


def tiles(region: Region, size: float) -> Array:
    """The pieces into which an even grid of about this pitch cuts a region."""
    x0, y0, x1, y1 = region.bounds
    x, y = (np.linspace(a, b, max(round((b - a) / size + 0.013), 1) + 1) for a, b in ((x0, x1), (y0, y1)))
    cut, region = shapely.box(x[:-1, None], y[:-1], x[1:, None], y[1:]).ravel(), shapely.make_valid(region)
    shapely.prepare(region)
    cut = cut[shapely.intersects(region, cut)]
    partly = ~shapely.contains(region, cut)
    cut[partly] = shapely.intersection(cut[partly], region)
    return np.asarray(cut[shapely.area(cut) > 1e-6])


def chords(region_edges: Array, origin: Array, direction: Array) -> list[tuple[float, float]]:
    """Where an endless line lies inside a region, as distances along it from `origin`."""
    x, y = direction.tolist()
    local = ((region_edges.reshape(-1, 2) - origin) @ np.array(((x, -y), (y, x)))).reshape(-1, 4)
    if len(local) > 24:
        local = local[(local[:, 1] > _ASIDE) != (local[:, 3] > _ASIDE)]
    hits = sorted(a + (c - a) * (b - _ASIDE) / (b - d) for a, b, c, d in local.tolist() if (b > _ASIDE) != (d > _ASIDE))
    return list(zip(hits[::2], hits[1::2]))


def grid_angle(vectors: Array) -> float:
    """The turn, within 45 degrees of none, of the square grid that the greatest length of `vectors` follows."""
    lengths = np.hypot(*vectors.T)
    phases = np.exp(4j * np.arctan2(vectors[:, 1], vectors[:, 0]))
    bins = np.exp(2j * np.pi * np.arange(360) / 360)
    peak = bins[np.argmax((np.abs(np.angle(phases / bins[:, None])) < 0.02) @ lengths)]
    near = np.abs(np.angle(phases / peak)) < 0.04
    # The median, so that a few members a little off the grid do not turn it.
    offsets = np.angle(phases[near] / peak)
    middle = np.quantile(offsets, 0.5, weights=lengths[near], method="inverted_cdf")
    return float(np.angle(peak * np.exp(1j * middle)) / 4)


def labels(count: int, pairs: Iterable[Iterable[int]]) -> Array:
    """A label for each of `count` things, shared by those that `pairs` join."""
    from scipy.sparse import coo_array  # slow to load, and most calculations never come here
    from scipy.sparse.csgraph import connected_components

    links = np.array(pairs if isinstance(pairs, np.ndarray) else [tuple(pair) for pair in pairs], int).reshape(-1, 2)
    graph = coo_array((np.ones(len(links)), tuple(links.T)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])


def groups(count: int, pairs: Iterable[Iterable[int]]) -> list[list[int]]:
    """The things that `pairs` join, in the order of each group's first."""
    found: dict[int, list[int]] = {}
    for index, label in enumerate(labels(count, pairs)):
        found.setdefault(label, []).append(index)
    return list(found.values())


class Prisms:
    """Regions, each between two levels. The levels keep each storey from being compared with all the others."""

    def __init__(self, regions: Sequence[Region], levels: Sequence[tuple[float, float]] | None = None) -> None:
        self._tree = shapely.STRtree(regions)
        table: Array = np.zeros((len(regions), 2)) if levels is None else np.reshape(levels, (-1, 2))
        self._low, self._high = table[:, 0], table[:, 1]

    def near(self, region: Region, distance: float, low: float = -np.inf, high: float = np.inf) -> list[int]:
        """Those that come within a distance of a region in plan, and reach between two levels."""
        found = self._tree.query(_box_round(region, distance))
        found = found[(self._low[found] <= high) & (self._high[found] >= low)]
        return sorted(found[shapely.dwithin(region, self._tree.geometries[found], distance)].tolist())

    def pairs(self, distance: float) -> list[tuple[int, int]]:
        """Those that come so near each other in plan, and share a level."""
        regions = self._tree.geometries
        i, j = self._tree.query(_box_round(regions, distance))
        own = (i < j) & (self._low[i] <= self._high[j]) & (self._high[i] >= self._low[j])
        own[own] = shapely.dwithin(regions[i[own]], regions[j[own]], distance)
        return sorted(zip(i[own].tolist(), j[own].tolist()))


def _box_round(regions: Region, distance: float) -> Region:
    return shapely.box(*(shapely.bounds(regions) + (distance + GRID) * np.array([-1, -1, 1, 1])).T)


def near_pairs(
    regions: Sequence[Region], distance: float, levels: Sequence[tuple[float, float]] | None = None
) -> list[tuple[int, int]]:
    return Prisms(regions, levels).pairs(distance) if regions else []


def runs(flags: Array) -> list[tuple[int, int]]:
    """First and last index of each unbroken run of true values."""
    padded = np.zeros(len(flags) + 2, bool)
    padded[1:-1] = flags
    steps = (padded[1:] != padded[:-1]).nonzero()[0].tolist()
    return [(first, after - 1) for first, after in zip(steps[::2], steps[1::2])]


def centre(region: Region) -> Array:
    return np.array(region.centroid.coords[0])


def holds(region: Region, points: Array) -> Array:
    """Whether each point, in plan or in space, is over a region."""
    return np.asarray(shapely.contains_xy(region, points[..., 0], points[..., 1]))


def depth_within(region: Region, points: Array) -> Array:
    """From each point to the region's nearest edge; nothing for a point outside it."""
    start, end = (edges(region) @ (1, 1j)).T[:, :, None]
    places, step = points[:, 0] + 1j * points[:, 1] - start, end - start
    share = np.clip((places * step.conj()).real / np.maximum(np.abs(step) ** 2, 1e-12), 0, 1)
    return np.asarray(np.abs(places - share * step).min(0) * holds(region, points))


def width(region: Region) -> float:
    """Between the nearest pair of parallel lines that hold a convex region."""
    starts, ends = np.moveaxis(edges(region), 1, 0)
    normals = (ends - starts)[:, ::-1] * [-1, 1] / np.linalg.norm(ends - starts, axis=1)[:, None]
    return round(float(np.ptp(starts @ normals.T, axis=0).min()), 1)


def turns(polygon_edges: Array) -> Array:
    """The angle by which each of one ring's edges turns left from the one before."""
    ways = np.diff(polygon_edges, axis=1)[:, 0] @ np.array([1, 1j])
    return np.asarray(np.angle(ways / np.roll(ways, 1)))


def convex_cover(polygon: Region) -> list[Region]:
    """A few of the largest convex parts of a polygon, which overlap and together cover it."""

    def parts(region: Region) -> list[Region]:
        own = edges(region)
        inward = np.flatnonzero(turns(own) < -0.02)
        if not len(inward):
            return [region]
        found = []
        for start, end in own[[inward[0] - 1, inward[0]]]:
            way = (end - start) / np.linalg.norm(end - start)
            left = rectangle(start + 1e4 * left_of(way), float(np.arctan2(way[1], way[0])), 2e4, 2e4)
            found += [one for piece in polygons(drop_slivers(region & left, 10.0)) for one in parts(piece)]
        return found

    offered, chosen, left = parts(polygon), [], polygon
    while not left.is_empty and offered:
        chosen.append(max(offered, key=lambda part: (round((part & left).area, -3), round(part.area, -3))))
        offered.remove(chosen[-1])
        left = drop_slivers(left - chosen[-1], 10.0)
    return chosen


def filled(region: Region) -> Region:
    """Without its holes."""
    return union(shapely.Polygon(part.exterior) for part in polygons(region))
