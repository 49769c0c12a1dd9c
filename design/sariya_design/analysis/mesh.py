"""Triangulates the floors of one deck through the nodes of its beams."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from sariya_design import plan
from sariya_design.errors import InputError
from sariya_design.memo import remembered
from sariya_design.structure.columns import Lift
from sariya_design.structure.floors import Deck, Floor, Panel
from sariya_design.units import Array

DIVISIONS = 13  # across the short side of a typical panel
IN_A_ROW = 800.0
SIZES = (200.0, 600.0)
MOST_NODES = 250_000  # in one deck or raft


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Array
    nodes: Array  # each point's node in the model
    framed: Array  # whether each point is a node of a beam or column
    triangles: Array  # indices of points
    panels: Array  # each triangle's index in `panels_of(deck)`
    sloping: bool = False

    def locate(self, points: Array, among: Array | None = None) -> tuple[Array, Array]:
        """The triangle that holds or is nearest to each point, and the point's area coordinates in it."""
        among = np.arange(len(self.triangles)) if among is None else among
        found, weights = locate(self.points[self.triangles[among]], points)
        return among[found], weights


@remembered(128)
def locate(corners: Array, points: Array) -> tuple[Array, Array]:
    """As `Mesh.locate`, among triangles with these corners."""
    count = min(10, len(corners))
    near = KDTree(corners.mean(1)).query(points, count)[1].reshape(len(points), count)
    inverse = np.linalg.inv((corners[:, 1:] - corners[:, :1]).transpose(0, 2, 1))
    two = np.einsum("pkij,pkj->pki", inverse[near], points[:, None] - corners[near, 0])
    weights = np.concatenate([1 - two.sum(-1, keepdims=True), two], -1)
    best = weights.min(-1).round(9).argmax(1)
    rows = np.arange(len(points))
    chosen = weights[rows, best].clip(0)
    return near[rows, best], chosen / chosen.sum(1, keepdims=True)


def panels_of(deck: Deck) -> list[tuple[Floor, Panel]]:
    return [(floor, panel) for floor in deck.floors for panel in floor.panels]


@lru_cache(maxsize=8192)
def short_span(panel: Panel) -> float:
    """The width of the largest circle in a panel; in a flat slab, the usual distance between its columns."""
    across = float(2 * shapely.maximum_inscribed_circle(panel.outline, 5.0).length)
    if len(panel.posts) < 3:
        return across
    centres = np.array([post.centre for post in panel.posts])
    return min(across, float(np.median(KDTree(centres).query(centres, 3)[0][:, 1:].mean(1))))


def column_lines(floor: Floor, panel: Panel, axis: int) -> Array:
    """Where the rows of a flat slab's columns lie along one of its axes."""
    places = np.sort([post.centre @ floor.axes[axis] for post in panel.posts])
    rows = np.split(places, 1 + np.flatnonzero(np.diff(places) > IN_A_ROW))
    return np.array([row.mean() for row in rows if len(row)])


def outline_points(lift: Lift, size: float) -> Array:
    """Just within a column's faces, or along a wall's centre line."""
    if lift.wall:
        wall = lift.as_line()
        return wall.point(divide(wall.start + wall.width / 2, wall.end - wall.width / 2, size))
    if lift.round:
        return np.asarray(
            lift.centre + (lift.sides[0] / 2 - 3) * np.array([plan.unit(k * np.pi / 4) for k in range(8)])
        )
    return _along(plan.edges(plan.grow(lift.footprint, -3.0)), min(size, 300.0))


def _along(edges: Array, size: float) -> Array:
    counts = [len(divide(0, float(np.linalg.norm(end - start)), size)) - 1 for start, end in edges]
    return np.concatenate(
        [np.zeros((0, 2)), *(np.linspace(edge[0], edge[1], n, endpoint=False) for edge, n in zip(edges, counts))]
    )


def element_size(deck: Deck) -> float:
    """From the short side of the panel that half of the floor's area lies below."""
    outlines = [panel.outline for _, panel in panels_of(deck)]
    if not outlines:
        return 400.0
    short = [short_span(panel) for _, panel in panels_of(deck)]
    typical = np.quantile(short, 0.5, weights=shapely.area(outlines), method="inverted_cdf")
    return float(np.clip(round(typical / DIVISIONS / 10 + 0.013) * 10, *SIZES))


def divide(start: float, end: float, size: float, least: int = 1) -> Array:
    return np.linspace(start, end, max(round((end - start) / size + 0.013), least) + 1)


def free_edges(panel: Panel) -> Array:
    """The stretches of a panel's edge that no beam or column holds, shaped (n, 2, 2)."""
    return plan.pieces(panel.outline.boundary.difference(plan.grow(panel.held, 1.0)))


def triangulate(deck: Deck, anchors: Array, joints: plan.Region, size: float) -> tuple[Array, Array, Array, Array]:
    """Points, the anchor that each is (or -1), triangles, and each triangle's panel.

    `anchors` are the nodes of beams and columns; `joints` is where those members lie in plan.
    """
    panels = panels_of(deck)
    if (nodes := sum(plan.in_frame(p.outline, floor.axes).envelope.area for floor, p in panels) / size**2) > MOST_NODES:
        raise InputError(
            f"{panels[0][0].name}: its mesh would have {nodes:,.0f} nodes, over the limit of {MOST_NODES:,} for one "
            "floor. Check the model's length unit, or divide the floor at its movement joints."
        )
    corners, sides, insides = [], [], []
    for floor, panel in panels:
        for start, end in free_edges(panel):
            shares = divide(0, float(np.linalg.norm(end - start)), size, 2)
            corners += [start, end]
            sides += list(start + np.outer(shares[1:-1] / max(shares[-1], 1e-9), end - start))
        # The mesh follows folds and drops, and is finer round a column that has no beam.
        sides += list(_along(plan.pieces(floor.folds & panel.outline), size))
        rings = [drop.outline for drop in panel.drops] + [plan.grow(p.footprint, 0.5 * size) for p in panel.posts]
        guides = np.concatenate([np.zeros((0, 2)), *(_along(plan.edges(ring), 0.7 * size) for ring in rings)])
        insides += [
            guides[plan.holds(plan.grow(panel.outline, -0.15 * size), guides)],
            _inside(panel, floor.axes, size),
        ]
    offered = (np.reshape(points, (-1, 2)) for points in (corners, sides, np.concatenate(insides)))
    return _triangles(tuple(panel.outline for _, panel in panels), joints, size, anchors, *offered)


@remembered(4)
def _triangles(
    panels: tuple[plan.Region, ...], joints: plan.Region, size: float, anchors: Array, *places: Array
) -> tuple[Array, Array, Array, Array]:
    """`places` are those offered at corners, along sides and inside."""
    clear = plan.grow(joints, 15.0)
    offered = [points[~shapely.contains_xy(clear, *points.T)] for points in places]

    kept = _thinned(np.zeros((0, 2)), anchors, 45.0)
    points = anchors[kept]
    for more, apart in zip(offered, (60.0, 0.3 * size, 0.4 * size)):
        points = np.r_[points, more[_thinned(points, more, apart)]]
    # A slight shear settles which diagonal a square of four points gets, whatever the rounding.
    triangles = Delaunay(points @ [[1, 0], [0.002, 1]]).simplices
    triangles = np.sort(triangles, axis=1)
    triangles = triangles[np.lexsort(triangles.T)]
    shapes = shapely.polygons(points[triangles])

    outlines = np.array(panels)
    solid = plan.close_gaps(plan.union([*outlines, joints]))
    shapely.prepare(solid)
    keep = (shapely.area(shapes) > 0.004 * shapely.length(shapes) ** 2) & shapely.contains(
        solid, shapely.centroid(shapes)
    )
    partly = keep & ~shapely.contains(solid, shapes)
    keep[partly] = shapely.area(shapely.intersection(shapes[partly], solid)) > 0.6 * shapely.area(shapes[partly])
    triangles, shapes = triangles[keep], shapes[keep]

    owner, which = shapely.STRtree(shapes).query(outlines, "intersects")
    shapely.prepare(outlines)
    shared, partly = shapely.area(shapes[which]), ~shapely.contains(outlines[owner], shapes[which])
    rival = np.bincount(which, minlength=len(shapes))[which] > 1
    # One that has only one panel needs no measuring, if it reaches well into that.
    partly[~rival] &= ~shapely.intersects(
        plan.grow(outlines, -5.0)[owner[~rival]], shapely.centroid(shapes[which[~rival]])
    )
    shared[partly] = shapely.area(shapely.intersection(shapes[which[partly]], outlines[owner[partly]]))
    order = np.argsort(shared, kind="stable")
    order = order[shared[order] > 1]
    owners = np.full(len(shapes), -1)
    owners[which[order]] = owner[order]  # the largest share is written last

    used, renumbered = np.unique(triangles[owners >= 0], return_inverse=True)
    anchor = np.r_[kept, np.full(len(points) - len(kept), -1)]
    return points[used], anchor[used], renumbered.reshape(-1, 3), owners[owners >= 0]


def _inside(panel: Panel, axes: Array, size: float) -> Array:
    """A grid over the panel, in step with the nodes of the beams round it."""
    outline = plan.in_frame(panel.outline, axes)
    x0, y0, x1, y1 = outline.bounds
    reach = 110.0  # about half the width of a beam
    grid = np.meshgrid(divide(x0 - reach, x1 + reach, size, 4), divide(y0 - reach, y1 + reach, size, 4))
    points = np.reshape(grid, (2, -1)).T
    return np.asarray(points[shapely.contains_xy(plan.grow(outline, -0.15 * size), *points.T)] @ axes)


def _thinned(fixed: Array, offered: Array, apart: float) -> Array:
    """Indices of the offered points that are clear of the fixed ones and of each other."""
    free = np.ones(len(offered), bool)
    if len(fixed) and len(offered):
        free = KDTree(fixed).query(offered)[0] >= apart
    for i, j in sorted(KDTree(offered).query_pairs(apart)):
        free[j] &= not free[i]
    return np.flatnonzero(free)
