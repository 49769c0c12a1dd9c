"""Tells footings from slabs, measures them, and joins those that were modelled in pieces."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.recognise.measure import envelope
from sariya_design.structure.building import Account
from sariya_design.structure.columns import Lift
from sariya_design.structure.footings import Pad, Step
from sariya_design.structure.solid import Solid

LARGEST_PAD = 6000.0
THINNEST_RAFT = 200.0  # under only some of the columns, a thinner slab is a floor on the ground
STRIP = 3.0  # length over width
PILE = (
    "A pile is taken as a support of the capacity that the settings give, and has no bars. Design it to IS 2911 "
    "for the loads in its cap's checks."
)


def is_footing(solid: Solid, columns: list[Solid]) -> bool:
    """A footing by class; or a slab that columns stand on, with no column under or through it."""
    if solid.kind != "slab":
        return solid.kind == "footing"
    near = [c for c in columns if c.bottom < solid.top + 300 and c.hull.distance(solid.hull) <= plan.GAP]
    if any(column.bottom < solid.bottom - plan.GAP for column in near):
        return False
    compact, typed = 2 * shapely.minimum_bounding_radius(solid.hull) < LARGEST_PAD, solid.typed == "BASESLAB"
    lowest = min((column.bottom for column in columns), default=-np.inf)
    if any(solid.hull.contains(column.hull.centroid) for column in near):
        under_all = all(solid.hull.contains(c.hull.centroid) for c in columns if c.bottom < solid.top + 300)
        return (typed or solid.bottom < lowest + 300) and (
            compact or under_all or solid.top - solid.bottom >= THINNEST_RAFT
        )
    return typed and compact and solid.top <= lowest + plan.GAP


def measure_pad(solid: Solid, fck: float) -> Pad:
    """A plain, stepped or sloped rectangle; or else the lowest plate of any outline, under plain concrete."""
    box = envelope(solid.hull)
    local = (solid.vertices[:, :2] - box.centre) @ plan.axes_at(box.angle).T
    levels, steps = np.unique(solid.vertices[:, 2].round()), list[Step]()
    for below, level in pairwise(levels):
        above = local[solid.vertices[:, 2] > level - 0.6]
        step = Step(above.min(0).round(1), above.max(0).round(1), float(level))
        if (
            steps
            and np.allclose([step.low, step.high], [steps[-1].low, steps[-1].high], atol=1)
            and not steps[-1].sloped
        ):
            steps.pop()
        elif steps:
            head, foot = step.high - step.low, steps[-1].high - steps[-1].low
            step = replace(
                step,
                sloped=bool(
                    solid.section((below + level) / 2).area > 1.02 * head.prod() + 0.1 * (foot.prod() - head.prod())
                ),
            )
        steps.append(step)
    pad = Pad("", (solid.guid,), solid.storey, box.centre, box.angle, solid.bottom, tuple(steps), fck)
    # Beams and columns that run into a pad may be cut from it, so a little may be missing.
    square = solid.hull.area > 0.995 * box.sides.prod() and solid.footprint.area > 0.97 * box.sides.prod()
    if square and 0.93 * pad.volume < solid.volume < 1.005 * pad.volume:
        return pad
    outline = solid.section(solid.bottom + 20)
    whole = [z for z in levels[1:] if solid.section(z - 5).area > 0.9 * outline.area]
    if whole and outline.area > 0.9 * solid.footprint.area:
        return _plate(pad, outline & solid.section(whole[-1] - 5), float(whole[-1]))
    problem = "It has no level underside with a plate of one thickness on it."
    return replace(_plate(pad, solid.hull, solid.top), problem=problem)


def _plate(pad: Pad, outline: plan.Region, top: float) -> Pad:
    box = envelope(outline)
    outline = None if outline.area > 0.999 * box.sides.prod() else outline
    return replace(
        pad, centre=box.centre, angle=box.angle, steps=(Step(-box.sides / 2, box.sides / 2, top),), outline=outline
    )


def join_plates(pads: list[Pad], account: Account) -> list[Pad]:
    """Footings at one level act as one where they overlap, and strips do where they touch."""

    def joins(a: Pad, b: Pad) -> bool:
        plain = all(len(pad.steps) == 1 and not pad.problem for pad in (a, b))
        strip = any(pad.outline is not None or pad.sides.max() > STRIP * pad.sides.min() for pad in (a, b))
        return plain and abs(a.bottom - b.bottom) < 25 and (strip or (a.footprint & b.footprint).area > 1e4)

    pairs = [(i, j) for i, j in plan.near_pairs([pad.footprint for pad in pads], 5.0) if joins(pads[i], pads[j])]
    joined = []
    for first, *rest in ([pads[i] for i in group] for group in plan.groups(len(pads), pairs)):
        if rest:
            own = [first, *rest]
            guids, bottom = tuple(guid for pad in own for guid in pad.guids), max(pad.bottom for pad in own)
            whole = replace(first, guids=guids, bottom=bottom, fck=min(pad.fck for pad in own))
            first = _plate(whole, plan.close_gaps(plan.union(p.footprint for p in own), 10.0), min(p.top for p in own))
            account.note(
                "repaired", "It meets other footings, and they are designed as one, at the least depth.", *guids
            )
        joined.append(first)
    return joined


def add_piles(pads: list[Pad], piles: list[Solid], account: Account) -> list[Pad]:
    for pile in piles:
        account.unsupported(PILE, pile.guid)
    found = []
    for pad in pads:
        own = []
        for pile in (p for p in piles if p.bottom < pad.bottom <= p.top + 300 and p.top <= pad.top + plan.GAP):
            if pad.footprint.contains(pile.hull.centroid):
                box = envelope(pile.hull)
                is_round = pile.hull.area < 0.85 * box.sides.prod()
                sides = (float(box.sides.max()),) * 2 if is_round else box.sides.tolist()
                own.append(
                    Lift(
                        (pile.guid,),
                        pile.storey,
                        box.centre,
                        box.angle,
                        (sides[0], sides[1]),
                        is_round,
                        pile.bottom,
                        pile.top,
                        0.0,
                    )
                )
        found.append(replace(pad, piles=tuple(own)))
    return found


def join_steps(pads: list[Pad]) -> list[Pad]:
    """A pad that sits squarely within the top of another is its upper step."""

    def sits_on(upper: Pad, lower: Pad) -> bool:
        within = plan.grow(lower.step_outline(lower.steps[-1]), 1.0).covers(upper.footprint)
        plain = (
            not (upper.problem or lower.problem or upper.outline or lower.outline)
            and abs(upper.angle - lower.angle) < 1e-3
        )
        return plain and bool(within) and abs(upper.bottom - lower.top) <= 2

    joined: list[Pad] = []
    for pad in sorted(pads, key=lambda pad: pad.bottom):
        index = next((i for i, lower in enumerate(joined) if sits_on(pad, lower)), None)
        if index is None:
            joined.append(pad)
            continue
        lower = joined[index]
        shift = (pad.centre - lower.centre) @ lower.axes.T
        steps = lower.steps + tuple(replace(step, low=step.low + shift, high=step.high + shift) for step in pad.steps)
        joined[index] = replace(lower, guids=lower.guids + pad.guids, steps=steps, fck=min(lower.fck, pad.fck))
    return joined
