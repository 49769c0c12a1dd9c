"""What a parapet must resist, as a cantilever from its floor."""

import numpy as np

from sariya_design.basis import Basis
from sariya_design.codes import is875, is875_wind, is1893
from sariya_design.codes.is456.combinations import ULTIMATE
from sariya_design.members.column import LiftDemand
from sariya_design.structure.columns import ColumnStack


def parapet_demand(stack: ColumnStack, ground: float, basis: Basis) -> LiftDemand:
    lift, site = stack.lifts[0], basis.site
    (length, thickness), height = lift.sides, lift.top - lift.bottom
    weight = is875.CONCRETE_WEIGHT * lift.area * height
    pushes = {"people": (is875.parapet_load(basis.balcony_imposed) * length, height)}  # each with its lever arm
    if site:
        pressure = is875_wind.design_pressure(site.wind_speed, site.terrain, (lift.top - ground) / 1e3, site.cyclonic)
        pushes["wind"] = is875_wind.FREE_WALL * pressure * 1e-6 * length * height, height / 2
        shaking = is1893.acceleration(site.zone, site.importance, site.reduction or 3.0, 2.5)
        pushes["earthquake"] = is1893.PROJECTION * shaking * weight, height / 2
    force, arm = (np.array(list(pushes.values())) * [ULTIMATE, 1]).T
    moment = np.zeros((len(force), 2, 2))
    moment[:, 0, int(thickness <= length)] = force * arm
    return LiftDemand(
        lift,
        f"{stack.name}/1",
        np.full(2, height),
        np.array([height, 2 * height]),
        np.zeros(2, bool),
        True,
        np.tile([0.9 * weight, 1.0], (len(force), 1)),
        moment,
        moment[:, 0] / arm[:, None],
        np.array([f"0.9DL+{ULTIMATE} x {name}" for name in pushes]),
    )
