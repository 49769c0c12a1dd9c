"""Measures a slab: its planes, level or sloping, and the steps and drops in it."""

from dataclasses import replace

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.recognise.measure import WHOLE, Box, Concrete, NotMeasurable, lattice, lengthwise, spread
from sariya_design.structure.beams import BeamLine, Segment
from sariya_design.structure.building import Account
from sariya_design.structure.floors import SlabPart
from sariya_design.structure.solid import Solid

STEEPEST = 1.2
WIDEST_RIB = 650.0
LEAST_RIB = 100.0  # by which it is deeper than the slab beside it


def measure_slab(
    solid: Solid, concrete: Concrete, fck: float, account: Account
) -> tuple[list[SlabPart], list[BeamLine]]:
    """Its parts, and as beams the ribs that join a sunken part to the rest."""
    outline, height = solid.footprint, solid.top - solid.bottom
    if solid.finish_above or solid.finish_below:
        text = "Layers that are not its structural concrete are left out of its thickness, and count as finishes."
        account.note("repaired", text, solid.guid)
    thickness, top = round(height - solid.finish_above - solid.finish_below), solid.top - solid.finish_above
    whole = SlabPart(solid.guid, solid.storey, outline, top, thickness, fck, solid.typed == "BASESLAB")
    if solid.volume >= WHOLE * outline.area * height:
        return [whole], []
    x0, y0, x1, y1 = outline.bounds
    levels = np.array([solid.bottom + 5, solid.top - 5])
    points = lattice(Box(np.zeros(2), 0.0, np.zeros(2)), spread(x0, x1, 230), spread(y0, y1, 230), levels)
    if concrete.contains(points[plan.holds(plan.grow(outline, -20), points)]).all():  # other members cut it
        return [whole], []
    parts = _parts(solid, whole)
    if sum(part.outline.area for part in parts) < 0.9 * outline.area or len({part.sloping for part in parts}) > 1:
        raise NotMeasurable("It is not made of level planes, or of sloping ones, that each have one thickness.")
    ribs = {part: rib for part in parts if (rib := _rib(part, parts))}
    return [part for part in parts if part not in ribs], list(ribs.values())


def _parts(solid: Solid, whole: SlabPart) -> list[SlabPart]:
    """One for each place where a face of its top lies over a face of its soffit."""
    parts, soffits = [], solid.planes(False)
    for top, over in solid.planes(True):
        for bottom, under in soffits:
            for outline in plan.polygons(plan.drop_slivers(over & under, 40.0)):
                corners = np.c_[np.ones(len(outline.exterior.coords)), outline.exterior.coords]
                depths, level = corners @ (top - bottom), float(top @ [1, *plan.centre(outline)])
                part = replace(whole, outline=outline, top=round(level, 1), gradient=tuple(top[1:].round(5).tolist()))
                if depths.min() > 0 and np.ptp(depths) < 10 and np.hypot(*top[1:]) <= STEEPEST:
                    parts.append(replace(part, thickness=round(float(depths.min()) / part.steepness)))
                elif depths.min() > 0 and not bottom[1:].any():  # laid to falls: its thinnest place counts
                    thinnest = round(float(depths.min()))
                    parts.append(replace(part, top=bottom[0] + thinnest, thickness=thinnest, gradient=(0.0, 0.0)))
                    parts[-1] = replace(parts[-1], topping=level - parts[-1].top)
    if all(part.sloping for part in parts):  # the planes are carried on over the mitres between them
        parts = [
            replace(part, top=float(part.top_at(plan.centre(grown))), outline=grown)
            for part, grown in _mitred(parts, solid)
        ]
    return parts


def _mitred(parts: list[SlabPart], solid: Solid) -> list[tuple[SlabPart, plan.Region]]:
    tops = [shadow for _, shadow in solid.planes(True)]
    return [
        (part, max(plan.polygons(shapely.GeometryCollection(tops)), key=lambda top: (top & part.outline).area))
        for part in parts
    ]


def _rib(part: SlabPart, parts: list[SlabPart]) -> BeamLine | None:
    box, beside = (
        lengthwise(part.outline),
        [p for p in parts if p is not part and p.outline.distance(part.outline) < 50],
    )
    length, width = box.sides.tolist()
    straight = part.outline.area > 0.97 * length * width and 145 <= width <= WIDEST_RIB and length > 3 * width
    if part.sloping or not (straight and beside and all(part.thickness >= p.thickness + LEAST_RIB for p in beside)):
        return None
    segment = Segment(part.guid, -length / 2, length / 2, part.bottom)
    return BeamLine("", part.storey, box.centre, plan.unit(box.angle), width, part.top, (segment,), part.fck)
