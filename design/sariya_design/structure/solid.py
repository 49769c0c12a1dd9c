"""An element of the model, as a closed mesh and what the file says of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.units import Array

if TYPE_CHECKING:
    from sariya_design.structure.retained import Retained

Kind = Literal["beam", "column", "slab", "footing", "pile", "wall", "stair", "other"]
Material = Literal["concrete", "masonry", "steel", "timber", "glass", "finish", "unknown"]
MEMBERS: tuple[Kind, ...] = ("beam", "column", "slab", "footing")  # which the results list, whatever their material


@dataclass(frozen=True, eq=False)
class Solid:
    guid: str
    name: str
    kind: Kind
    vertices: Array  # mm; empty where the element has no body
    faces: Array
    material: Material = "concrete"
    evidence: str = ""  # what decided the material
    storey: str = ""
    load_bearing: bool | None = None
    typed: str = ""  # its predefined type, such as BASESLAB
    fck: float | None = None
    finish_above: float = 0.0  # layers of a slab that are not its structural concrete
    finish_below: float = 0.0
    mark: str = ""  # a short name of the author's, such as C12
    prestressed: bool = False
    earth: "Retained | None" = None  # that it retains
    clear_of_earth: bool = False  # the settings say that it retains none

    @cached_property
    def triangles(self) -> Array:
        return np.asarray(self.vertices[self.faces])

    @cached_property
    def bottom(self) -> float:
        return round(float(self.vertices[:, 2].min()), 1)

    @cached_property
    def top(self) -> float:
        return round(float(self.vertices[:, 2].max()), 1)

    @cached_property
    def footprint(self) -> plan.Region:
        shadows = shapely.polygons(self.triangles[..., :2])
        return plan.close_gaps(plan.union(shadows[shapely.area(shadows) > 0.5]), 2.0)

    @cached_property
    def hull(self) -> plan.Region:
        return shapely.convex_hull(shapely.multipoints(self.vertices[:, :2]))

    @cached_property
    def volume(self) -> float:
        a, b, c = np.moveaxis(self.triangles - self.vertices.mean(0), 1, 0)
        return abs(float((a * np.cross(b, c)).sum())) / 6

    @cached_property
    def normals(self) -> Array:
        """Of each triangle, outward, and as long as its area."""
        a, b, c = np.moveaxis(self.triangles - self.vertices.mean(0), 1, 0)
        normals = np.cross(b - a, c - a) / 2
        return np.asarray(normals * (1 if (normals * a).sum() >= 0 else -1))

    @cached_property
    def mean_thickness(self) -> float:
        """Twice its volume over its surface: a plate's thickness, or half that of a square bar."""
        return 2 * self.volume / max(float(np.linalg.norm(self.normals, axis=1).sum()), 1e-9)

    def crossings(self, points: Array) -> Array:
        """Levels at which the vertical through each plan point enters and leaves, shaped (point, pair, 2).

        Unused pairs are infinite.
        """
        a, b, c = np.moveaxis(self.triangles, 1, 0)
        ab, ac = b - a, c - a
        twice = ab[:, 0] * ac[:, 1] - ab[:, 1] * ac[:, 0]
        corners, low, high = self.triangles[..., :2], points.min(0, initial=np.inf), points.max(0, initial=-np.inf)
        over = ((corners.max(1) >= low - 1) & (corners.min(1) <= high + 1)).all(1)
        a, ab, ac, twice = (values[(np.abs(twice) > 1e-3) & over] for values in (a, ab, ac, twice))
        found = []
        for part in np.array_split(points, 1 + len(points) * len(a) // 1_000_000):
            x, y = np.moveaxis(part[:, None] + [0.0131, 0.0077] - a[:, :2], -1, 0)  # nudged off shared edges
            s, t = (x * ac[:, 1] - y * ac[:, 0]) / twice, (y * ab[:, 0] - x * ab[:, 1]) / twice
            z = np.where((s >= 0) & (t >= 0) & (s + t <= 1), a[:, 2] + s * ab[:, 2] + t * ac[:, 2], np.inf)
            found.append(np.sort(np.c_[z, np.full((len(part), 16), np.inf)], axis=1)[:, :16])
        pairs = np.concatenate(found).reshape(len(points), 8, 2)
        pairs[np.isinf(pairs[..., 1])] = np.inf
        return pairs

    def section(self, level: float) -> plan.Region:
        """What a level plane cuts from it."""
        ends = np.stack([self.triangles, np.roll(self.triangles, 1, axis=1)], 2)
        above = ends[..., 2] > level + 0.013
        cut = ends[above[..., 0] != above[..., 1]]
        if not len(cut):
            return shapely.Polygon()
        share = (level - cut[:, 0, 2]) / (cut[:, 1, 2] - cut[:, 0, 2])
        points = cut[:, 0, :2] + share[:, None] * (cut[:, 1, :2] - cut[:, 0, :2])
        # The cut's lines are given a width, so that they close whatever the mesh's rounding.
        drawn = plan.union(shapely.buffer(shapely.linestrings(points.reshape(-1, 2, 2)), 0.4, cap_style="square"))
        rings = [ring for part in plan.polygons(drawn) for ring in part.interiors]
        pieces = np.array(
            [
                part
                for ring in rings
                for part in plan.polygons(shapely.Polygon(ring) - drawn)
                if part.exterior.distance(ring) < 0.2
            ],
            object,
        )
        probes = shapely.get_coordinates(shapely.point_on_surface(pieces))
        inside = pieces[self.contains(np.c_[probes, np.full(len(probes), level)])]
        return plan.close_gaps(plan.union(plan.grow(piece.simplify(0.5), 0.4) for piece in inside), 2.0)

    def planes(self, upward: bool) -> list[tuple[Array, plan.Region]]:
        """Its faces that look up or down: each plane as z = a + b x + c y, with its shadow."""
        normals, found = self.normals, list[tuple[Array, list[Array]]]()
        sizes = np.linalg.norm(normals, axis=1)
        facing = np.flatnonzero((normals[:, 2] * (1 if upward else -1) > 0.3 * sizes) & (sizes > 1))
        for index in facing[np.argsort(-sizes[facing], kind="stable")]:
            corners = self.triangles[index]
            for plane, own in found:
                if np.abs(plane[0] + corners[:, :2] @ plane[1:] - corners[:, 2]).max() < 2:
                    own.append(corners[:, :2])
                    break
            else:
                gradient = -normals[index, :2] / normals[index, 2]
                gradient *= np.abs(gradient) > 2e-4
                found.append((np.r_[(corners[:, 2] - corners[:, :2] @ gradient).mean(), gradient], [corners[:, :2]]))
        return [(plane, plan.close_gaps(plan.union(shapely.polygons(np.array(own))), 2.0)) for plane, own in found]

    def contains(self, points: Array) -> Array:
        places, which = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
        pairs, z = self.crossings(np.c_[places.real, places.imag])[which], points[:, 2:]
        return np.asarray(((pairs[..., 0] <= z) & (z <= pairs[..., 1])).any(1))


def height_between(crossings: Array, low: Array | float, high: Array | float) -> Array:
    """How much solid each vertical of `Solid.crossings` passes through between two levels."""
    clipped = np.clip(crossings, np.reshape(low, (-1, 1, 1)), np.reshape(high, (-1, 1, 1)))
    return np.asarray((clipped[..., 1] - clipped[..., 0]).sum(1))


def prism(outline: plan.Region, bottom: float, top: float) -> tuple[Array, Array]:
    """The vertices and faces of an upright extrusion of a convex outline."""
    ring = plan.edges(outline)[:, 0]
    count = len(ring)
    faces = [(0, k + 1, k) for k in range(1, count - 1)] + [
        (count, count + k, count + k + 1) for k in range(1, count - 1)
    ]
    for a, b in zip(range(count), np.roll(range(count), -1)):
        faces += [(a, b, count + b), (a, count + b, count + a)]
    return np.c_[np.tile(ring, (2, 1)), np.repeat([bottom, top], count)], np.array(faces)
