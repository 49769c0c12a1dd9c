"""The tools with which members are measured from their solids, however those were modelled."""

from dataclasses import dataclass

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.structure.solid import Solid
from sariya_design.units import Array

WHOLE = 0.995  # a solid with this share of its envelope's volume has nothing cut from it


class NotMeasurable(Exception):
    """The solid is not of a shape that can be designed. The message is the reason."""


@dataclass(frozen=True, eq=False)
class Box:
    centre: Array
    angle: float
    sides: Array


class Concrete:
    """All the structural solids, for asking whether a place is concrete."""

    def __init__(self, solids: list[Solid]) -> None:
        self._solids = solids
        self._tree = shapely.STRtree([solid.hull for solid in solids])

    def contains(self, points: Array) -> Array:
        inside = np.zeros(len(points), bool)
        for index in self._tree.query(shapely.multipoints(points[:, :2])):
            solid = self._solids[index]
            near = ~inside & (points[:, 2] >= solid.bottom) & (points[:, 2] <= solid.top)
            if near.any():
                inside[near] = solid.contains(points[near])
        return inside


def envelope(region: plan.Region) -> Box:
    """The rectangle round a region, along the grid of its edges."""
    hull = region.convex_hull.simplify(0.2)
    angle = round(plan.grid_angle(np.diff(plan.edges(hull), axis=1)[:, 0]), 6)
    points = shapely.get_coordinates(hull) @ plan.axes_at(angle).T
    return Box((points.min(0) + points.max(0)) / 2 @ plan.axes_at(angle), angle, np.ptp(points, axis=0).round())


def lengthwise(region: plan.Region) -> Box:
    """The envelope, with its longer side first."""
    box = envelope(region)
    return Box(box.centre, box.angle + np.pi / 2, box.sides[::-1]) if box.sides[1] > box.sides[0] else box


def lattice(box: Box, *offsets: Array) -> Array:
    u, v, z = np.meshgrid(*offsets, indexing="ij")
    return np.asarray(np.c_[box.centre + np.c_[u.ravel(), v.ravel()] @ plan.axes_at(box.angle), z.ravel()])


def spread(low: float, high: float, pitch: float) -> Array:
    return np.linspace(low, high, int((high - low) / pitch) + 2) if high > low else np.array([(low + high) / 2])


def distinct(values: Array) -> Array:
    ordered = np.unique(values.round(1))
    return np.asarray(ordered[np.r_[True, np.diff(ordered) > 5]])
