"""Reads each member's forces from the solution."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from scipy.interpolate import CubicHermiteSpline
from scipy.sparse import csc_array
from scipy.spatial.distance import cdist

from sariya_design import plan
from sariya_design.analysis.cases import STRENGTH
from sariya_design.analysis.contacts import Contacts
from sariya_design.analysis.forces import BeamForces, LiftForces, PanelForces
from sariya_design.analysis.mesh import Mesh, divide
from sariya_design.analysis.model import BuildingModel
from sariya_design.fe.frames import section_forces
from sariya_design.fe.plates import Plates
from sariya_design.fe.shells import Shells
from sariya_design.fe.solver import Solution
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.columns import ColumnStack, Lift
from sariya_design.structure.floors import Floor, Panel
from sariya_design.units import Array

BEAM_PITCH = 100.0
SLAB_PITCH = 200.0
MOST_SAMPLES = 15_000
KEPT_AS = np.float32  # the panels' forces, which would otherwise be half of a tall building's memory


def beam_forces(line: BeamLine, built: BuildingModel, solution: Solution) -> BeamForces:
    beam = built.beams[line.name]
    low, high = beam.stations[[0, -1]]
    keys = np.unique(np.clip([low, high, *(at for j in line.joints for at in (j.start, j.at, j.end))], low, high))
    for at in beam.loaded:
        keys = np.sort(np.r_[keys, [at] * bool(low < at < high and np.abs(keys - at).min() > 5)])
    stations = np.unique(np.concatenate([divide(a, b, BEAM_PITCH, 2) for a, b in pairwise(keys)]))
    own = beam.element_at(stations)
    elements = beam.elements[own]
    forces = section_forces(
        solution.end_forces[:, elements], solution.uniform[:, elements], stations - beam.stations[own]
    )
    moved = solution.displacements[:, beam.nodes]
    slope = -(moved[..., 3:5] * line.direction_at(beam.stations)[:, ::-1] * [-1, 1]).sum(-1) * np.cos(
        line.pitch_at(beam.stations)
    )
    ends = solution.end_forces[:, beam.elements]
    first, last = ((ends[..., k : k + 3] * built.model.frames.axes[beam.elements, :, 2]).sum(-1) for k in (0, 6))
    upward = np.pad(first, ((0, 0), (0, 1))) + np.pad(last, ((0, 0), (1, 0)))
    return BeamForces(
        stations,
        forces[..., 5] * beam.web_share[own],
        forces[..., 2],
        forces[..., 3] * built.twisted[elements],
        forces[..., 0],
        -CubicHermiteSpline(beam.stations, moved[..., 2], slope, axis=1)(stations),
        beam.inertia[own],
        upward[:, [np.abs(beam.stations - joint.at).argmin() for joint in line.joints]],
    )


def add_slab_shear(
    beams: dict[str, BeamForces], lines: tuple[BeamLine, ...], delivered: dict[str, Array]
) -> dict[str, BeamForces]:
    """Gives the beams at a column the shear that the plate brings straight to it, so that none goes missing.

    `delivered` is the load that each column receives from the deck. The extra shear fades over a quarter of the span.
    """
    ends: dict[str, list[tuple[str, Array, float]]] = {}
    missing = dict(delivered)
    for line in lines:
        forces = beams[line.name]
        stops = np.array([forces.stations[0], *(j.at for j in line.joints if j.kind == "column"), forces.stations[-1]])
        for index, joint in enumerate(line.joints):
            if joint.kind != "column" or joint.other not in missing:
                continue
            missing[joint.other] = missing[joint.other] - forces.reactions[:, index]
            for side, face in ((1, joint.end), (-1, joint.start)):
                onward = side * (stops - face)
                if (onward > 1).any():
                    beyond = side * (forces.stations - face)
                    fade = side * np.clip(1 - beyond / (onward[onward > 1].min() / 4), 0, 1) * (beyond >= 0)
                    gravity = STRENGTH.of(forces.shear[:, np.abs(beyond).argmin()])[0]
                    ends.setdefault(joint.other, []).append((line.name, fade, max(side * gravity, 1.0)))
    shears = {line.name: beams[line.name].shear.copy() for line in lines}
    for column, arriving in ends.items():
        if STRENGTH.of(missing[column])[0] > 0:
            for name, fade, weight in arriving:
                shears[name] += np.outer(missing[column], fade) * weight / sum(end[2] for end in arriving)
    return {name: replace(beams[name], shear=shear) for name, shear in shears.items()}


def delivered_loads(
    stack: ColumnStack, built: BuildingModel, solution: Solution, direct: Mapping[tuple[str, int], Array]
) -> dict[int | None, Array]:
    """The load that a stack receives from each deck. That leaves out what is put `direct` on the head of a lift."""
    ends = solution.end_forces[:, built.lifts[stack.name]]
    received = -ends[..., 6] - np.pad(ends[:, 1:, 0], ((0, 0), (0, 1)))
    return {
        lift.deck: received[:, index] - direct.get((stack.name, index), 0.0) for index, lift in enumerate(stack.lifts)
    }


def lift_forces(stack: ColumnStack, built: BuildingModel, solution: Solution, sway: Array) -> tuple[LiftForces, ...]:
    """`sway` is (direction, node, 2): the movement under sideways loads equal to the factored gravity loads."""
    model, found = built.model, []
    for lift, element in zip(stack.lifts, built.lifts[stack.name]):
        foot, head = model.frames.nodes[element]
        height = model.frames.length[element]
        along = np.clip(np.array([lift.bottom, lift.clear_top]) - model.points[foot, 2], 0, height)
        forces = section_forces(solution.end_forces[:, [element] * 2], solution.uniform[:, [element] * 2], along)
        stability = np.abs(np.diag(lift.axes @ (sway[:, head] - sway[:, foot]) @ lift.axes.T)) / height
        found.append(LiftForces(-forces[..., 0], forces[..., 4:], forces[:, 0, 1:3], stability))
    return tuple(found)


def contacts(nodes: list[int], built: BuildingModel, solution: Solution) -> Contacts:
    """At some supports. The solution's last case is taken to be the one that tips the building."""
    nodes = sorted(set(nodes))
    return Contacts(
        built.model.points[nodes], -solution.reactions[:, nodes], float(solution.reactions[-1, nodes, 2].sum())
    )


def deck_forces(
    panels: Mapping[int, tuple[Floor, Panel]],
    lifts: Sequence[Lift],
    walls: Sequence[Lift],
    mesh: Mesh,
    plates: Plates,
    displacements: Array,
) -> dict[str, PanelForces]:
    """`lifts`, and the ends and corners of `walls`, could punch it."""
    found, footprints = {}, np.array([lift.footprint for lift in lifts], object)
    for index, (floor, panel) in panels.items():
        own = np.flatnonzero(mesh.panels == index)
        beside = [lifts[k] for k in np.flatnonzero(shapely.dwithin(panel.outline, footprints, 200 - 1e-6)).tolist()]
        beside += [part for part in walls if panel.wraps(part)]
        columns = bearing_on(beside, mesh.points[mesh.triangles[own]], plates[own], displacements)
        found[panel.name] = replace(panel_forces(floor, panel, mesh, own, plates[own], displacements), columns=columns)
    return found


def bearing_on(
    lifts: Sequence[Lift], corners: Array, plates: Plates, displacements: Array
) -> tuple[tuple[Lift, Array], ...]:
    """For each column: the upward force on some plates from their nodes within it, and its moments along its axes."""
    if not lifts:
        return ()
    masks = np.array([plan.holds(plan.grow(lift.footprint, 20.0), corners) for lift in lifts])
    own, found = np.flatnonzero(masks.any((0, 2))), []
    forces = plates[own].nodal_forces(displacements)
    for lift, within in zip(lifts, masks):
        force, about_x, about_y = np.moveaxis(forces[:, within[own]], -1, 0)
        first = force @ (corners[within] - lift.centre) + np.column_stack((-about_y.sum(1), about_x.sum(1)))
        found.append((lift, np.column_stack((force.sum(1), first @ lift.axes.T))))
    return tuple(found)


def panel_forces(
    floor: Floor, panel: Panel, mesh: Mesh, own: Array, plates: Plates, displacements: Array
) -> PanelForces:
    """`own` are the panel's triangles in the mesh, and `plates` their elements."""
    corner_moments = plates.corner_moments(displacements)
    # Moments are averaged at nodes within the panel only: they jump across a beam.
    used, corners = np.unique(mesh.triangles[own], return_inverse=True)
    corners, lift = corners.reshape(-1, 3), displacements[:, mesh.nodes[used], 2]
    rigid = plan.holds(panel.held, mesh.points[mesh.triangles[own]].mean(1))  # within a column, a plate does not bend
    weight = (plates.area * np.where(rigid & bool(panel.posts or floor.footing), 1e-6, 1.0))[:, None] * np.ones(3)
    shares = weight.ravel() / np.bincount(corners.ravel(), weight.ravel())[corners.ravel()]
    averaging = csc_array((shares, corners.ravel(), np.arange(corners.size + 1)), (len(used), corners.size))
    nodal = averaging @ corner_moments.transpose(1, 2, 0, 3).reshape(corners.size, -1)
    slopes = (nodal[corners].transpose(0, 2, 1) @ plates.gradients).reshape(len(own), -1, 3, 2)
    shears = np.stack([slopes[..., 0, 0] + slopes[..., 2, 1], slopes[..., 1, 1] + slopes[..., 2, 0]], -1)

    x0, y0, x1, y1 = plan.in_frame(panel.outline, floor.axes).bounds
    pitch = SLAB_PITCH
    if panel.posts or floor.footing:  # moments fall quickly from a column's face
        pitch = float(np.clip(np.round(np.sqrt((x1 - x0) * (y1 - y0) / MOST_SAMPLES), -1), SLAB_PITCH / 2, SLAB_PITCH))
    grid = divide(x0 + 3, x1 - 3, pitch, 8), divide(y0 + 3, y1 - 3, pitch, 8)
    points = np.stack(np.meshgrid(*grid, indexing="ij"), -1).reshape(-1, 2) @ floor.axes
    inside = shapely.contains_xy(panel.clear, *points.T)
    triangles, weights = mesh.locate(points, own)
    local = np.searchsorted(own, triangles)
    moment = _turned((weights[:, None] @ nodal[corners[local]]).reshape(len(points), -1, 3).swapaxes(0, 1), floor)
    shape = (len(corner_moments), len(grid[0]), len(grid[1]))
    tension = (
        _turned(plates.tensions(displacements)[:, local], floor).reshape(*shape, 3)
        if isinstance(plates, Shells)
        else None
    )
    sag = -np.einsum("pk,cpk->cp", weights, lift[:, corners[local]])
    held = np.flatnonzero(mesh.framed[used])
    if len(held):
        apart = cdist(points, mesh.points[used[held]])
        nearness = 1 / (apart * apart * apart + 1.0)
        sag += lift[:, held] @ (nearness / nearness.sum(1, keepdims=True)).T
    return PanelForces(
        grid,
        inside.reshape(shape[1:]),
        moment.reshape(*shape, 3).astype(KEPT_AS),
        (shears[local] @ floor.axes.T).transpose(1, 0, 2).reshape(*shape, 2).astype(KEPT_AS),
        sag.reshape(shape).astype(KEPT_AS),
        panel.thickness**3 / 12,
        tension,
    )


def _turned(tensor: Array, floor: Floor) -> Array:
    """(..., xx, yy, xy) in the floor's axes."""
    (c, s), (xx, yy, xy) = floor.axes[0], np.moveaxis(tensor, -1, 0)
    parts = c * c * xx + s * s * yy + 2 * c * s * xy, s * s * xx + c * c * yy - 2 * c * s * xy
    return np.stack([*parts, c * s * (yy - xx) + (c * c - s * s) * xy], -1)
