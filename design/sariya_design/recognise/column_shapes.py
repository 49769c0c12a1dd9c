"""Measures a column's section: a rectangle, a circle, or any polygon."""

from dataclasses import replace

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.recognise.measure import WHOLE, Box, Concrete, NotMeasurable, envelope, lattice, spread
from sariya_design.structure.building import Account
from sariya_design.structure.columns import Lift
from sariya_design.structure.solid import Solid

DEEPEST_NOTCH = 50.0
THINNEST_LIMB = 150.0
MOST_CORNERS = 12


def measure_column(solid: Solid, concrete: Concrete, fck: float, account: Account) -> Lift:
    """One whose section cannot take bars is kept, with its problem, to carry load."""
    box, height = envelope(solid.hull), solid.top - solid.bottom
    lift = Lift((solid.guid,), solid.storey, box.centre, box.angle, _sides(box), False, solid.bottom, solid.top, fck)
    if solid.volume >= WHOLE * box.sides.prod() * height:
        return lift
    cuts = [solid.section(solid.bottom + share * height) for share in (0.05, 0.3, 0.55, 0.8)]
    shared = plan.drop_slivers(shapely.intersection_all(cuts), 10.0)
    if shared.area < 0.9 * min(cut.area for cut in cuts) and all(cut.area > 0.9 * cuts[0].area for cut in cuts):
        raise NotMeasurable("It is not an upright column.")
    if not _is_round(solid.hull) and (core := _core(solid, box, concrete)):
        if (core.sides < box.sides).any():
            text = "Its faces are notched, so the rectangle within the notches is designed."
            account.note("repaired", text, solid.guid)
        return replace(lift, centre=core.centre, sides=_sides(core))
    if found := _with_section(lift, shared):
        along = np.linspace(solid.bottom + 25, solid.top - min(0.2 * height, 600.0), 20)
        corners = shapely.get_coordinates(plan.grow(shared, -15.0))
        if concrete.contains(np.c_[np.tile(corners, (len(along), 1)), np.repeat(along, len(corners))]).all():
            surplus = solid.volume - shared.area * height
            if surplus > 0.01 * solid.volume:
                text = "Its section varies, so the part that runs all the way is designed. The rest is plain concrete."
                account.note("repaired", text, solid.guid)
            return replace(found, surplus=surplus * (surplus > 0.01 * solid.volume))
    problem = (
        f"Its solid fills only {solid.volume / (box.sides.prod() * height):.0%} of a {lift.size} rectangle: "
        "it is hollow or too thin for bars, or walls cut it. If walls do, switch their join order in the model."
    )
    return replace(lift, problem=problem)


def _sides(box: Box) -> tuple[float, float]:
    return float(box.sides[0]), float(box.sides[1])


def _is_round(section: plan.Region) -> bool:
    return bool(section.area > 0.945 * np.pi * shapely.minimum_bounding_radius(section) ** 2)


def _with_section(lift: Lift, section: plan.Region) -> Lift | None:
    if section.is_empty or section.geom_type != "Polygon" or section.interiors:
        return None
    box = envelope(section)
    if _is_round(section):
        diameter = float(round(2 * shapely.minimum_bounding_radius(section) + 0.2))
        centre = plan.centre(shapely.minimum_bounding_circle(section))
        return replace(lift, centre=centre, angle=0.0, sides=(diameter, diameter), round=True)
    if section.area > WHOLE * box.sides.prod():
        return replace(lift, centre=box.centre, angle=box.angle, sides=_sides(box))
    (x, y), (u, v) = (plan.edges(section.simplify(3.0)) - plan.centre(section)).transpose(1, 2, 0)
    twice = x * v - u * y
    product = twice @ (x * v + 2 * x * y + 2 * u * v + u * y) / 24
    inertia = np.array(
        [[twice @ (x * x + x * u + u * u) / 12, product], [product, twice @ (y * y + y * v + v * v) / 12]]
    )
    even = np.hypot(2 * product, inertia[0, 0] - inertia[1, 1]) < 2e-3 * inertia.trace()
    angle = box.angle if even else round(float(np.arctan2(2 * product, inertia[0, 0] - inertia[1, 1])) / 2, 4)
    angle = float((angle + np.pi / 4 + 1e-3) % (np.pi / 2) - np.pi / 4 - 1e-3)
    axes = plan.axes_at(angle)
    sides = np.sqrt(12 * np.diag(axes @ inertia @ axes.T) / section.area).round(1).tolist()
    corners = tuple(map(tuple, (np.c_[x, y] @ axes.T).round(1).tolist()))
    found = replace(lift, centre=plan.centre(section), angle=angle, sides=(sides[0], sides[1]), corners=corners)
    sharpest = np.abs(plan.turns(plan.edges(found.footprint))).max()
    return found if len(corners) <= MOST_CORNERS and sharpest < 2.15 and found.thickness >= THINNEST_LIMB else None


def _core(solid: Solid, box: Box, concrete: Concrete) -> Box | None:
    """The largest rectangle, no more than a notch smaller on each face, that is concrete all the way up."""
    axes = plan.axes_at(box.angle)
    local = (solid.vertices[:, :2] - box.centre) @ axes.T
    cuts = [np.unique(np.r_[(2 * local[:, k]).round() / 2, -box.sides[k] / 2, box.sides[k] / 2]) for k in range(2)]
    cuts = [cut[np.r_[True, np.diff(cut) > 2]] for cut in cuts]
    levels = spread(solid.bottom + 25, solid.top - 25, 100)
    points = lattice(box, *((cut[1:] + cut[:-1]) / 2 for cut in cuts), levels)
    full = np.asarray(concrete.contains(points).reshape(len(cuts[0]) - 1, len(cuts[1]) - 1, -1).all(-1))
    ranges = [
        [
            (i, j)
            for i in np.flatnonzero(cut <= cut[0] + DEEPEST_NOTCH)
            for j in np.flatnonzero(cut >= cut[-1] - DEEPEST_NOTCH)
        ]
        for cut in cuts
    ]
    fits = [
        np.array([cuts[0][[i, j]], cuts[1][[k, m]]])
        for i, j in ranges[0]
        for k, m in ranges[1]
        if i < j and k < m and full[i:j, k:m].all()
    ]
    if not fits:
        return None
    best = max(fits, key=lambda bounds: float(np.diff(bounds).prod()))
    return Box(box.centre + best.mean(1) @ axes, box.angle, np.diff(best)[:, 0].round())
