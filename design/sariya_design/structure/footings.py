"""A footing of any kind: a pad, strip, raft or pile cap."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.structure.columns import Lift
from sariya_design.units import Array

SLOPE_STEPS = 12
DEEPEST_HEAD = 150.0  # a pile that is modelled further into its cap is broken down to this


@dataclass(frozen=True, eq=False)
class Step:
    """One block of a pad, between corners `low` and `high` in the pad's axes."""

    low: Array
    high: Array
    top: float
    sloped: bool = False  # its sides lean in from the step below, and the corners are those of its top


@dataclass(frozen=True, eq=False)
class Pad:
    """One that is no rectangle has an `outline`, and its first step is the rectangle round that."""

    name: str
    guids: tuple[str, ...]
    storey: str
    centre: Array
    angle: float
    bottom: float
    steps: tuple[Step, ...]  # from the bottom
    fck: float
    problem: str = ""  # why it can support but not be designed
    outline: plan.Region = None
    piles: tuple[Lift, ...] = ()
    proposed: bool = False  # by Sariya, where the model has no footing

    @cached_property
    def axes(self) -> Array:
        return plan.axes_at(self.angle)

    @property
    def sides(self) -> Array:
        return np.asarray(self.steps[0].high - self.steps[0].low)

    @property
    def top(self) -> float:
        return self.steps[-1].top

    @property
    def volume(self) -> float:
        volume = self.footprint.area * (self.steps[0].top - self.bottom)
        for below, step in pairwise(self.steps):
            head, foot = step.high - step.low, below.high - below.low if step.sloped else step.high - step.low
            volume += (step.top - below.top) * (head.prod() + foot.prod() + (head + foot).prod()) / 6
        return float(volume)

    @cached_property
    def blocks(self) -> tuple[Step, ...]:
        """Its steps, with each slope as a flight of small ones that lie within it."""
        blocks = [self.steps[0]]
        for below, step in pairwise(self.steps):
            for share in np.linspace(0, 1, SLOPE_STEPS + 1)[1:] if step.sloped else [1.0]:
                low, high, top = (
                    getattr(below, name) * (1 - share) + getattr(step, name) * share for name in ("low", "high", "top")
                )
                blocks.append(Step(low, high, float(top)))
        return tuple(blocks)

    @property
    def seat(self) -> float:
        """The level from which its lowest bars have their cover: its underside, or the heads of its piles."""
        return max([self.bottom, *(min(pile.top, self.bottom + DEEPEST_HEAD) for pile in self.piles)])

    @property
    def hinged(self) -> bool:
        """On piles in one line, which cannot stop it from turning."""
        return bool(self.piles and shapely.multipoints([pile.centre for pile in self.piles]).convex_hull.area < 1e4)

    @cached_property
    def footprint(self) -> plan.Region:
        return self.step_outline(self.steps[0]) if self.outline is None else self.outline

    def step_outline(self, step: Step) -> plan.Region:
        return plan.rectangle(self.centre + (step.low + step.high) / 2 @ self.axes, self.angle, *(step.high - step.low))
