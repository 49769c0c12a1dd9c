"""Tells pads from slabs, and joins the blocks of a pad that was modelled step by step."""

from dataclasses import replace

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.structure.members import Pad, Step
from sariya_design.structure.solid import Solid

LARGEST_PAD = 6000.0


def is_footing(solid: Solid, columns: list[Solid]) -> bool:
    """A footing by class; or a slab that columns stand on, with no column under or through it."""
    if solid.kind != "slab":
        return solid.kind == "footing"
    near = [c for c in columns if c.bottom < solid.top + 300 and c.hull.distance(solid.hull) <= plan.GAP]
    if any(column.bottom < solid.bottom - plan.GAP for column in near):
        return False
    if any(solid.hull.contains(column.hull.centroid) for column in near):
        lowest = min(column.bottom for column in columns)
        return solid.typed == "BASESLAB" or solid.bottom < lowest + 300
    compact = 2 * shapely.minimum_bounding_radius(solid.hull) < LARGEST_PAD
    return solid.typed == "BASESLAB" and compact and solid.top <= min((c.bottom for c in columns), default=-np.inf) + plan.GAP


def join_steps(pads: list[Pad]) -> list[Pad]:
    """A pad that sits squarely within the top of another is its upper step."""

    def sits_on(upper: Pad, lower: Pad) -> bool:
        within = plan.grow(lower.step_outline(lower.steps[-1]), 1.0).covers(upper.footprint)
        plain = not (upper.problem or lower.problem) and abs(upper.angle - lower.angle) < 1e-3
        return plain and bool(within) and abs(upper.bottom - lower.top) <= 2

    joined: list[Pad] = []
    for pad in sorted(pads, key=lambda pad: pad.bottom):
        index = next((i for i, lower in enumerate(joined) if sits_on(pad, lower)), None)
        if index is None:
            joined.append(pad)
            continue
        lower = joined[index]
        shift = (pad.centre - lower.centre) @ lower.axes.T
        steps = lower.steps + tuple(Step(step.low + shift, step.high + shift, step.top) for step in pad.steps)
        joined[index] = replace(lower, guids=lower.guids + pad.guids, steps=steps, fck=min(lower.fck, pad.fck))
    return joined
