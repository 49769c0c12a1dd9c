"""Measures axis, section, outline and level from a solid, however it was modelled."""

from dataclasses import dataclass

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.structure.building import Account
from sariya_design.structure.members import BeamLine, Lift, Pad, Segment, SlabPart, Step
from sariya_design.structure.solid import Solid
from sariya_design.units import Array

WHOLE = 0.995  # a solid with this share of its envelope's volume has nothing cut from it
DEEPEST_NOTCH = 50.0


class NotMeasurable(Exception):
    """The solid is not of a shape that can be designed. The message is the reason."""


@dataclass(frozen=True, eq=False)
class Box:
    centre: Array
    angle: float
    sides: Array


class Concrete:
    """All the structural solids, for asking whether a place is concrete."""

    def __init__(self, solids: list[Solid]) -> None:
        self._solids = solids
        self._tree = shapely.STRtree([solid.hull for solid in solids])

    def contains(self, points: Array) -> Array:
        inside = np.zeros(len(points), bool)
        for index in self._tree.query(shapely.multipoints(points[:, :2])):
            solid = self._solids[index]
            near = ~inside & (points[:, 2] >= solid.bottom) & (points[:, 2] <= solid.top)
            if near.any():
                inside[near] = solid.contains(points[near])
        return inside


def envelope(region: plan.Region) -> Box:
    """The rectangle round a region, along the grid of its edges."""
    hull = region.convex_hull.simplify(0.2)
    angle = round(plan.grid_angle(np.diff(plan.edges(hull), axis=1)[:, 0]), 6)
    points = shapely.get_coordinates(hull) @ plan.axes_at(angle).T
    return Box((points.min(0) + points.max(0)) / 2 @ plan.axes_at(angle), angle, np.ptp(points, axis=0).round())


def lengthwise(region: plan.Region) -> Box:
    """The envelope, with its longer side first."""
    box = envelope(region)
    return Box(box.centre, box.angle + np.pi / 2, box.sides[::-1]) if box.sides[1] > box.sides[0] else box


def _lattice(box: Box, *offsets: Array) -> Array:
    u, v, z = np.meshgrid(*offsets, indexing="ij")
    return np.asarray(np.c_[box.centre + np.c_[u.ravel(), v.ravel()] @ plan.axes_at(box.angle), z.ravel()])


def _spread(low: float, high: float, pitch: float) -> Array:
    return np.linspace(low, high, int((high - low) / pitch) + 2) if high > low else np.array([(low + high) / 2])


def measure_beam(solid: Solid, concrete: Concrete, fck: float) -> BeamLine:
    """A level rectangular beam, as a line of one segment. Whatever is cut from it must be other concrete."""
    box = lengthwise(solid.hull)
    length, width = box.sides.tolist()
    if solid.volume < WHOLE * length * width * (solid.top - solid.bottom):
        ends = min(width, length / 4)  # ends may be cut to fit their supports
        points = _lattice(
            box,
            _spread(ends - length / 2, length / 2 - ends, 75),
            _spread(12 - width / 2, width / 2 - 12, width / 4),
            _spread(solid.bottom + 12, solid.top - 12, 60),
        )
        if not concrete.contains(points).all():
            raise NotMeasurable("It is not a straight, level beam of one rectangular section with no holes.")
    segment = Segment(solid.guid, -length / 2, length / 2, solid.bottom)
    return BeamLine("", solid.storey, box.centre, plan.unit(box.angle), width, solid.top, (segment,), fck)


def measure_column(solid: Solid, concrete: Concrete, fck: float, account: Account) -> Lift:
    """An upright rectangular or round column. One of another section is kept, with its problem, to carry load."""
    box, hull, height = envelope(solid.hull), solid.hull, solid.top - solid.bottom
    diameter = 2 * shapely.minimum_bounding_radius(hull)
    is_round = hull.area > 0.945 * np.pi / 4 * diameter**2
    if is_round:
        box = Box(np.array(shapely.minimum_bounding_circle(hull).centroid.coords[0]), 0.0, np.full(2, round(diameter)))
    ends = [solid.vertices[np.abs(solid.vertices[:, 2] - z) < 0.45 * height, :2] for z in (solid.bottom, solid.top)]
    if np.linalg.norm(np.subtract(*((end.min(0) + end.max(0)) / 2 for end in ends))) > DEEPEST_NOTCH:
        raise NotMeasurable("It is not an upright column.")

    problem = ""
    if is_round:
        if solid.volume < 0.85 * hull.area * height:
            problem = "Its round section is hollow, or changes along its height."
    elif solid.volume < WHOLE * box.sides.prod() * height:
        core = _core(solid, box, concrete)
        if core is None:
            share = solid.volume / (box.sides.prod() * height)
            problem = (
                f"Its solid fills only {share:.0%} of a {box.sides[0]:.0f} x {box.sides[1]:.0f} rectangle: "
                "it has another section, or walls cut it. If walls do, switch their join order in the model."
            )
        elif (core.sides < box.sides).any():
            account.note(
                "repaired", "Its faces are notched, so the rectangle within the notches is designed.", solid.guid
            )
            box = core
    sides = (float(box.sides[0]), float(box.sides[1]))
    return Lift(
        (solid.guid,),
        solid.storey,
        box.centre,
        box.angle,
        sides,
        is_round,
        solid.bottom,
        solid.top,
        fck,
        problem=problem,
    )


def _core(solid: Solid, box: Box, concrete: Concrete) -> Box | None:
    """The largest rectangle, no more than a notch smaller on each face, that is concrete all the way up."""
    axes = plan.axes_at(box.angle)
    local = (solid.vertices[:, :2] - box.centre) @ axes.T
    cuts = [np.unique(np.r_[(2 * local[:, k]).round() / 2, -box.sides[k] / 2, box.sides[k] / 2]) for k in range(2)]
    cuts = [cut[np.r_[True, np.diff(cut) > 2]] for cut in cuts]
    levels = _spread(solid.bottom + 25, solid.top - 25, 100)
    points = _lattice(box, *((cut[1:] + cut[:-1]) / 2 for cut in cuts), levels)
    full: Array = np.asarray(concrete.contains(points).reshape(len(cuts[0]) - 1, len(cuts[1]) - 1, -1).all(-1))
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


def measure_slab(solid: Solid, concrete: Concrete, fck: float, account: Account) -> SlabPart:
    """A level slab of one thickness. Whatever is cut from its depth must be other concrete."""
    outline, height = solid.footprint, solid.top - solid.bottom
    if solid.volume < WHOLE * outline.area * height:
        x0, y0, x1, y1 = outline.bounds
        levels = np.array([solid.bottom + 5, solid.top - 5])
        points = _lattice(Box(np.zeros(2), 0.0, np.zeros(2)), _spread(x0, x1, 230), _spread(y0, y1, 230), levels)
        if not concrete.contains(points[shapely.contains_xy(plan.grow(outline, -20), *points[:, :2].T)]).all():
            raise NotMeasurable("It is not a level slab of one thickness.")
    if solid.finish_above or solid.finish_below:
        text = "Layers that are not its structural concrete are left out of its thickness, and count as finishes."
        account.note("repaired", text, solid.guid)
    thickness = round(height - solid.finish_above - solid.finish_below)
    return SlabPart(solid.guid, solid.storey, outline, solid.top - solid.finish_above, thickness, fck, solid.typed == "BASESLAB")


def measure_pad(solid: Solid, fck: float) -> Pad:
    """A plain or stepped rectangular pad. A footing of another shape is kept, with its problem, as a support."""
    box = envelope(solid.hull)
    axes = plan.axes_at(box.angle)
    local = (solid.vertices[:, :2] - box.centre) @ axes.T
    steps: list[Step] = []
    for level in np.unique(solid.vertices[:, 2].round())[1:]:
        above = local[solid.vertices[:, 2] > level - 0.6]
        step = Step(above.min(0).round(1), above.max(0).round(1), float(level))
        if steps and np.allclose([step.low, step.high], [steps[-1].low, steps[-1].high], atol=1):
            steps.pop()
        steps.append(step)
    pad = Pad("", (solid.guid,), solid.storey, box.centre, box.angle, solid.bottom, tuple(steps), fck)
    # Beams and columns that run into a pad may be cut from it, so a little may be missing.
    if 0.93 * pad.volume < solid.volume < 1.005 * pad.volume:
        return pad
    whole = (Step(-box.sides / 2, box.sides / 2, solid.top),)
    problem = "It is not a plain or stepped rectangular pad."
    return Pad("", (solid.guid,), solid.storey, box.centre, box.angle, solid.bottom, whole, fck, problem)
