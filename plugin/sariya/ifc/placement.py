"""Places elements that are set out on a grid, which IfcOpenShell does not."""

import ifcopenshell.util.placement
import numpy as np

from sariya.ifc.source import Entity
from sariya_design import plan
from sariya_design.units import Array


def on_grid(placement: Entity | None) -> bool:
    return bool(placement and (placement.is_a("IfcGridPlacement") or on_grid(placement.PlacementRelTo)))


def matrix_of(placement: Entity | None) -> Array:
    """In the model's units. A grid axis that is not straight raises ValueError."""
    if placement is None:
        return np.eye(4)
    if not placement.is_a("IfcGridPlacement"):
        local = ifcopenshell.util.placement.get_axis2placement(placement.RelativePlacement)
        return np.asarray(matrix_of(placement.PlacementRelTo) @ local)
    at, toward, local = _crossing(placement.PlacementLocation), placement.PlacementRefDirection, np.eye(4)
    if toward:
        x, y = toward.DirectionRatios[:2] if toward.is_a("IfcDirection") else (_crossing(toward) - at)[:2]
        local[:2, :2] = plan.axes_at(np.arctan2(y, x)).T
    local[:3, 3] = at
    axis = placement.PlacementLocation.IntersectingAxes[0]
    grids = (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)
    return np.asarray(matrix_of(grids[0].ObjectPlacement if grids else None) @ local)


def _crossing(intersection: Entity) -> Array:
    """Each offset is to the left of its axis, and a third is upwards."""
    offsets = [*(intersection.OffsetDistances or ()), 0.0, 0.0, 0.0]
    normals, distances = [], []
    for axis, offset in zip(intersection.IntersectingAxes, offsets):
        start, end = axis_ends(axis.AxisCurve)[:: 1 if axis.SameSense else -1]
        normals.append(plan.left_of(end - start) / np.linalg.norm(end - start))
        distances.append(normals[-1] @ start + offset)
    return np.asarray(np.r_[np.linalg.solve(normals, distances), offsets[2]])


def axis_ends(curve: Entity) -> Array:
    points = []
    if curve.is_a("IfcPolyline"):
        points = [point.Coordinates for point in curve.Points]
    elif curve.is_a("IfcIndexedPolyCurve"):
        points = curve.Points.CoordList
    if len(points) != 2:
        raise ValueError("a grid axis is not straight")
    return np.array(points, float)[:, :2]
