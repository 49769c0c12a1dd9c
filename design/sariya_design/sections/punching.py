"""The section round a column on which a slab would punch, and the stress on it. IS 456 cl 31.6."""

from dataclasses import dataclass

import numpy as np
import shapely
import shapely.affinity

from sariya_design import plan
from sariya_design.codes.is456.shear import share_by_flexure
from sariya_design.units import Array

TO_THE_EDGE = 2500.0
_WAYS = ((1, 0), (0, 1), (-1, 0), (0, -1))


@dataclass(frozen=True, eq=False)
class Perimeter:
    """Straight pieces, (n, 2 ends, 2), about the column's centre."""

    pieces: Array

    @property
    def lengths(self) -> Array:
        return np.asarray(np.linalg.norm(self.pieces[:, 1] - self.pieces[:, 0], axis=1))

    @property
    def length(self) -> float:
        return float(self.lengths.sum())

    @property
    def centroid(self) -> Array:
        return np.asarray(self.lengths @ self.pieces.mean(1) / self.length)

    def unbalanced(self, actions: Array) -> tuple[Array, Array]:
        """From rows of the load and its first moments: the moments that flexure transfers, and that shear does."""
        sides = np.ptp(self.pieces, axis=(0, 1)).clip(1.0)
        moments = actions[:, 1:] - actions[:, :1] * self.centroid
        return moments * share_by_flexure(sides, sides[::-1]), moments * (1 - share_by_flexure(sides, sides[::-1]))

    def stress(self, actions: Array, depth: float) -> Array:
        """The greatest, for each row. Cl 31.6.2.2."""
        ends, weights = self.pieces - self.centroid, self.lengths[:, None]
        middles, steps = ends.mean(1), ends[:, 1] - ends[:, 0]
        polar = depth * (middles.T @ (weights * middles) + steps.T @ (weights * steps) / 12)
        polar += depth**3 / 12 * steps.T @ (steps / weights)
        bending = self.unbalanced(actions)[1] @ np.linalg.pinv(polar, 1e-6) @ ends.reshape(-1, 2).T
        return np.asarray(np.abs(actions[:, :1] / (self.length * depth) + bending).max(1))


def perimeters(loaded: plan.Region, offset: float, slab: plan.Region, shaded: plan.Region) -> list[Perimeter]:
    """Round a loaded area at the origin, and any shorter way that runs out to a free edge. Fig 13 and 14."""
    closed = plan.grow(loaded.convex_hull, offset)
    outlines = [closed]
    if not slab.contains(plan.grow(closed, closed.length / 4)):
        for way, onward in zip(_WAYS, _WAYS[1:] + _WAYS[:1]):
            for shifts in ([way], [way, onward, np.add(way, onward)]):
                moved = [shapely.affinity.translate(closed, *np.multiply(shift, TO_THE_EDGE)) for shift in shifts]
                outlines.append(shapely.GeometryCollection([closed, *moved]).convex_hull)
    # A way round most of the slab, as in a small pile cap, would take in its other supports.
    within = [one.exterior & slab for one in outlines if one is closed or (one & slab).area < slab.area / 2]
    shorter = [within[0], *(line for line in within[1:] if line.length < within[0].length - 1)]
    return [Perimeter(pieces) for line in shorter if len(pieces := plan.pieces(line - shaded))]


def shadows(slab: plan.Region, within: float) -> plan.Region:
    """What the openings near the origin hide from it. Cl 31.6.1.2."""
    holes = [shapely.Polygon(ring) for part in plan.polygons(slab) for ring in part.interiors]
    near = [hole for hole in holes if hole.distance(shapely.Point(0, 0)) < within]
    wedges = [shapely.Polygon([(0, 0), *(20 * edge)]) for hole in near for edge in plan.edges(hole)]
    return plan.union(wedge for wedge in wedges if wedge.area > 1)
