"""The loads that reach a footing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sariya_design.structure.footings import Pad
from sariya_design.units import Array


@dataclass(frozen=True, eq=False)
class Contacts:
    """What comes down on a footing, place by place."""

    points: Array
    actions: Array  # (case, point, 6)
    tipping: float  # all its load, under the factors of IS 456 cl 20.1

    @classmethod
    def joined(cls, parts: Sequence["Contacts"]) -> "Contacts":
        points, actions = np.concatenate([p.points for p in parts]), np.concatenate([p.actions for p in parts], 1)
        return cls(points, actions, sum(part.tipping for part in parts))

    def on(self, pad: Pad) -> Array:
        """(case, 5): the load, its first moments at the underside, and the shears, in the pad's axes."""
        force, arms = self.actions[..., :3].sum(1), self.points - [*pad.centre, pad.bottom]
        moment = (self.actions[..., 3:] + np.cross(arms, self.actions[..., :3])).sum(1)
        return np.asarray(
            np.c_[-force[:, 2], np.c_[moment[:, 1], -moment[:, 0]] @ pad.axes.T, force[:, :2] @ pad.axes.T]
        )
