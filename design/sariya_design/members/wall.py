"""Where a ductile wall needs boundary elements, what its ends and joints must carry, and where it may yield."""

from collections.abc import Sequence

import numpy as np

from sariya_design.codes import is13920
from sariya_design.codes.is456 import flexure
from sariya_design.members.column import LiftDemand
from sariya_design.structure.columns import ColumnStack
from sariya_design.units import Array


def boundary_needed(demands: Sequence[LiftDemand]) -> list[bool]:
    """For each lift: from where the edge's stress passes 0.2 fck, up to where it falls below 0.15. Cl 10.4.1."""
    needed: list[bool] = []
    for demand in demands:
        lift, own = demand.lift, demand.seismic
        stress = (demand.load[own] + 6 * np.abs(demand.moment[own, :, 0]) / lift.sides[0]).max(initial=0.0) / lift.area
        limit = is13920.BOUNDARY_ENDS if needed and needed[-1] else is13920.BOUNDARY_STRESS
        needed.append(bool(demand.least_grade and stress > limit * lift.fck))
    return [any(needed[index:]) for index in range(len(needed))]


def boundary_load(demand: LiftDemand, reach: float) -> Array:
    """For each earthquake combination, on an element of this length: its share of the load, and all of the moment."""
    length, own = demand.lift.sides[0], demand.seismic
    return np.asarray((demand.load[own] * reach / length + np.abs(demand.moment[own, :, 0]) / (length - reach)).max(1))


def end_steel(demand: LiftDemand) -> float:
    """Within twice its thickness of an end: the web's own bars, and those that trim an opening."""
    lift = demand.lift
    wanted = is13920.WEB_STEEL * 2 * lift.sides[1] ** 2 + is13920.trimming_steel(lift.opening, lift.sides[1])
    return float(wanted) if demand.least_grade and lift.opening else 0.0


def shear_stress(demand: LiftDemand) -> Array:
    """In the wall's plane, by combination."""
    return np.asarray(np.abs(demand.shear[:, 0]) / (0.8 * demand.lift.area))


def joint_steel(demand: LiftDemand, fy: float) -> Array:
    """The ratio that a construction joint needs, by combination."""
    needed = is13920.construction_joint_steel(shear_stress(demand), demand.load.min(1) / demand.lift.area, fy)
    return np.asarray(needed * bool(demand.least_grade))


def spanning_steel(stack: ColumnStack, demand: LiftDemand, fy: float) -> float:
    """The ratio of horizontal steel that ties a wall on a beam or slab, as it arches to its ends. IS 456 cl 29."""
    (length, thickness), height = demand.lift.sides, demand.lift.top - demand.lift.bottom
    if stack.base not in ("beam", "slab") or demand.lift.bottom != stack.lifts[0].bottom or demand.lift.deck is None:
        return 0.0
    depth = min(height, length)
    tie = demand.load[:, 0].max() * length / 8 / min(flexure.deep_lever_arm(length, depth, False), 0.8 * depth)
    return float(tie / (0.87 * fy) / (thickness * max(0.25 * depth - 0.05 * length, 0.1 * depth)))


def hinge_top(stack: ColumnStack, length: float) -> float:
    """The level below which bars are not lapped."""
    return stack.lifts[0].bottom + is13920.wall_hinge_height(stack.height, length)
