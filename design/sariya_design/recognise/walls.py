"""Cuts a concrete wall into piers, which stand like columns, and the beams that span its openings."""

from itertools import pairwise

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.codes.is13920 import WALL_SHAPE
from sariya_design.recognise.measure import Concrete, NotMeasurable, distinct, lengthwise
from sariya_design.structure.beams import BeamLine, Segment
from sariya_design.structure.columns import Lift
from sariya_design.structure.solid import Solid

PARAPET = 1800.0
SHORTEST_PIER, SHALLOWEST_BAND = 200.0, 150.0


def measure_wall(solid: Solid, concrete: Concrete, fck: float) -> tuple[list[Lift], list[BeamLine]]:
    box = lengthwise(solid.hull)
    (length, thickness), direction = box.sides.tolist(), plan.unit(box.angle)
    if plan.filled(solid.footprint).area < (length - 1.2 * thickness) * thickness or thickness > 1000:
        raise NotMeasurable("It is not a straight wall of one thickness.")

    # The elevation as a grid through its corners: each cell is concrete, or an opening.
    along = (solid.vertices[:, :2] - box.centre) @ direction
    stops = distinct(np.r_[-length / 2, along[np.abs(along) < length / 2 - thickness - 5], length / 2])
    levels = distinct(solid.vertices[:, 2])
    filled = np.zeros((2, len(stops) - 1, len(levels) - 1), bool)
    for index, share in enumerate((0.25, 0.75)):
        s, z = np.meshgrid(stops[:-1] + share * np.diff(stops), levels[:-1] + share * np.diff(levels), indexing="ij")
        filled[index] = concrete.contains(np.c_[box.centre + np.outer(s, direction), z.ravel()]).reshape(s.shape)
    cells = filled[0]
    if (filled[0] != filled[1]).any() or solid.volume > 1.02 * thickness * (np.diff(stops) @ cells @ np.diff(levels)):
        raise NotMeasurable("It has a sloping top, or an opening that is not rectangular.")

    piers = [(stops[a], stops[b + 1]) for a, b in plan.runs(cells.all(1))]
    if (
        not piers
        or min(end - start for start, end in piers) < SHORTEST_PIER
        or not (cells[0].all() and cells[-1].all())
    ):
        raise NotMeasurable("Its openings leave no pier at an end, or do not stand one over another.")
    gaps = [0.0, *(float(after[0] - before[1]) for before, after in pairwise(piers)), 0.0]
    lifts = [
        Lift(
            (solid.guid,),
            solid.storey,
            box.centre + direction * (start + end) / 2,
            box.angle,
            (float(end - start), thickness),
            False,
            solid.bottom,
            solid.top,
            fck,
            wall=bool(end - start >= WALL_SHAPE * thickness),
            opening=max(beside),
        )
        for (start, end), beside in zip(piers, pairwise(gaps))
    ]
    beams = []
    for (_, start), (end, _) in pairwise(piers):
        between = cells[(stops[:-1] >= start) & (stops[1:] <= end)]
        if (between != between[0]).any():
            raise NotMeasurable("Its openings do not stand one over another.")
        tallest = max((float(levels[b + 1] - levels[a]) for a, b in plan.runs(~between[0])), default=0.0)
        for low, high in plan.runs(between[0]):
            if levels[high + 1] - levels[low] >= SHALLOWEST_BAND:
                segment = Segment(solid.guid, float(start), float(end), float(levels[low]))
                beams.append(
                    BeamLine(
                        "",
                        solid.storey,
                        box.centre,
                        direction,
                        thickness,
                        float(levels[high + 1]),
                        (segment,),
                        fck,
                        opening=tallest,
                    )
                )
    return lifts, beams


def is_parapet(wall: Solid, members: list[Solid]) -> bool:
    """A low wall that stands on a floor or a beam, and holds nothing up."""
    near = [s for s in members if s is not wall and (s.hull & wall.hull).area > 0.3 * min(wall.hull.area, s.hull.area)]
    stands = any(s.kind in ("slab", "beam") and s.bottom < wall.bottom + plan.GAP < s.top + 2 * plan.GAP for s in near)
    holds = any(wall.bottom + 300 < s.bottom <= wall.top + plan.GAP for s in near)
    return wall.top - wall.bottom <= PARAPET and stands and not holds


def junctions(lifts: list[Lift]) -> list[tuple[int, int]]:
    """The pairs of these lifts, one at least a wall's, that touch and so act as one section."""
    touching = plan.near_pairs([lift.footprint for lift in lifts], 10.0)
    return [
        (i, j)
        for i, j in touching
        if (lifts[i].wall or lifts[j].wall)
        and shapely.area(plan.grow(lifts[i].footprint, 20) & lifts[j].footprint) > 500
    ]
