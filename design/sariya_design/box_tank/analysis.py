"""A quarter of the tank as folded plates, on soil that takes no tension."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from sariya_design.box_tank.form import Box, Panel, X, Y, Z
from sariya_design.box_tank.loads import State, on_floor
from sariya_design.codes.is456.materials import POISSON, elastic_modulus
from sariya_design.codes.is875 import CONCRETE_WEIGHT
from sariya_design.fe.bed import LIFTED
from sariya_design.fe.factors import factorise
from sariya_design.fe.plates import plate_rigidity
from sariya_design.fe.shells import Shells
from sariya_design.fe.solver import assemble
from sariya_design.units import Array

# Mesh lines as shares of the clear span: from a support to the middle, and up a wall. Laps start at them.
_TO_MIDDLE = np.array([0, 0.015, 0.05, 0.1, 0.17, 0.26, 0.37])
_UP = np.array([0, 0.025, 0.08, 0.16, 0.27, 0.39, 0.51, 0.63, 0.75, 0.86, 0.95, 1])
_HALVES = np.array([[0, 1, 2], [0, 2, 3]])  # of a cell, whose corners go round
_CORNERS = ((0, 0), (1, 0), (1, 1), (0, 1))
SPREAD = 4.0  # thicknesses, over which shear is averaged


@dataclass(frozen=True, eq=False)
class Field:
    """A panel's forces for each mm. A positive moment stretches the outer face, and tension is positive."""

    panel: Panel
    lines: tuple[Array, Array]  # the mesh lines along each of its ways, outside the joints
    moments: Array  # (case, line, line, 3): along each way, then twisting
    tensions: Array  # likewise, then the shear in its plane
    shears: Array  # (case, line, line, 2)


@dataclass(frozen=True, eq=False)
class Response:
    """A case is a state on a soil: all the states on the first soil, then on the next."""

    fields: list[Field]
    bearing: Array  # the greatest pressure in each case
    carried: Array  # by the soil under the whole tank


def _lines(box: Box, panel: Panel, axis: int) -> Array:
    if axis == Z:
        low, high = (25 * np.round(share * box.height / 25) for share in (_UP, 1 - _UP))
        roof = [box.height + box.roof / 2] * bool(box.roof)
        return np.concatenate([[-box.floor / 2], np.where(_UP < 0.5, low, box.height - high), roof])
    half = box.clear(axis) / 2
    toe = (box.wall + box.toe * np.array([0, 0.4, 1])) if panel.part == "floor" else []
    span = half - 25 * np.round(_TO_MIDDLE[::-1] * 2 * half / 25)
    return np.concatenate([[0.0], span, half + np.r_[box.wall / 2, toe]])


class _Grid:
    """One panel's mesh. Arrays over its cells are shaped (along its first way, along its second)."""

    def __init__(self, box: Box, panel: Panel) -> None:
        self.box, self.panel = box, panel
        self.lines = [_lines(box, panel, axis) for axis in panel.ways]
        self.points = np.full((*map(len, self.lines), 3), panel.middle)
        self.points[..., panel.ways] = np.stack(np.meshgrid(*self.lines, indexing="ij"), -1)
        self.nodes = np.zeros(self.points.shape[:2], int)
        self.axes = np.array([*np.eye(3)[list(panel.ways)], np.cross(*np.eye(3)[list(panel.ways)])])
        self.corners = self.at_corners(self.points)
        self.centres = self.corners.mean(2)
        self.areas = np.outer(*map(np.diff, self.lines))

    @staticmethod
    def at_corners(values: Array) -> Array:
        rows, columns = np.subtract(values.shape[:2], 1)
        return np.stack([values[i : i + rows, j : j + columns] for i, j in _CORNERS], 2)

    def to_nodes(self, values: Array) -> Array:
        """Sums values shaped (cell, cell, corner, ...)."""
        sums, (rows, columns) = np.zeros((*self.nodes.shape, *values.shape[3:])), self.areas.shape
        for k, (i, j) in enumerate(_CORNERS):
            sums[i : i + rows, j : j + columns] += values[:, :, k]
        return sums

    def from_halves(self, values: Array) -> Array:
        """From (triangle, its corner, ...) to (cell, cell, corner, ...), summed."""
        halves = values.reshape(*self.areas.shape, 6, *values.shape[2:])
        return np.stack([halves[:, :, np.flatnonzero(k == _HALVES)].sum(2) for k in range(4)], 2)

    def in_joint(self, axis: int, at: Array) -> Array:
        low, high = self.box.faces(axis)
        return np.asarray((at < low - 1e-6) | ((at > high + 1e-6) & ((axis == Z) | (at < high + self.box.wall - 1e-6))))

    @cached_property
    def shells(self) -> Shells:
        """In a joint, a plate is as stiff as the thicker of the two that meet."""
        box, panel, level = self.box, self.panel, self.centres[..., Z]
        other = np.where(level < 0, box.floor, np.where(level > box.height, box.roof, 0.0))
        if panel.part != "wall":
            other = box.wall * (self.in_joint(X, self.centres[..., X]) | self.in_joint(Y, self.centres[..., Y]))
            other *= self.out(self.centres) < box.wall
        thickness, modulus = np.repeat(np.maximum(panel.thickness, other).ravel(), 2), elastic_modulus(box.fck)
        return Shells(
            self.at_corners(self.nodes)[:, :, _HALVES].reshape(-1, 3),
            self.corners[:, :, _HALVES].reshape(-1, 3, 3)[..., panel.ways],
            plate_rigidity(modulus, thickness, POISSON),
            POISSON,
            np.broadcast_to(self.axes, (len(thickness), 3, 3)),
            np.full(len(thickness), modulus * panel.thickness / (1 - POISSON**2)),
        )

    @cached_property
    def stiffness(self) -> Array:
        return self.shells.stiffness()

    def out(self, points: Array) -> Array:
        return np.asarray(np.maximum(points[..., X] - self.box.length / 2, points[..., Y] - self.box.width / 2))

    def loads(self, state: State) -> Array:
        """The force that each cell puts on each of its corners: (cell, cell, corner, 3)."""
        box, panel = self.box, self.panel
        at = (2 * self.centres[:, :, None] + self.corners) / 3  # exact for a pressure that varies linearly
        push, own = np.zeros(at.shape), CONCRETE_WEIGHT * panel.thickness
        if panel.part == "wall":
            between = ~self.in_joint(Z, at[..., Z])
            push[..., Z] = -own * between
            clear = between & ~self.in_joint(panel.ways[0], at[..., panel.ways[0]])
            push[..., panel.normal] = state.on_wall(box, at[..., Z]) * clear
        elif panel.part == "floor":
            push[..., Z] = -own - on_floor(box, state, self.out(at))
        else:  # the strip over the walls' outer halves is added to that over their inner halves
            rim = (box.area(box.wall) - box.area(0)) / (box.area(box.wall / 2) - box.area(0))
            push[..., Z] = -(own + state.on_roof(box)) * np.where(self.out(at) > 0, rim, 1.0)
        return np.asarray(push * self.areas[..., None, None] / 4)

    def field(self, moved: Array, loads: Array) -> Field:
        """`loads` are shaped (cell, cell, corner, case, 3)."""
        panel, shells = self.panel, self.shells
        kept = [~self.in_joint(axis, line) for axis, line in zip(panel.ways, self.lines)]
        spans = [own[:-1] & own[1:] for own in kept]
        used = np.outer(*spans)[:, :, None, None, None]
        count = self.to_nodes(used * self.from_halves(np.ones((len(shells.nodes), 3, 1, 1)))).clip(1)
        bending = shells.corner_moments(moved).transpose(1, 2, 0, 3) * -panel.outward * self.axes[2, panel.normal]
        pulls = np.repeat(shells.tensions(moved).transpose(1, 0, 2)[:, None], 3, 1)
        moments, tensions = (self.to_nodes(used * self.from_halves(own)) / count for own in (bending, pulls))

        held = self.stiffness[:, panel.normal :: 6] @ moved.reshape(len(moved), -1).T[shells.dofs()]
        across = self.from_halves(held) - loads[..., panel.normal]
        shears = np.stack([self._shear(across, way, spans[way], kept[1 - way]) for way in (0, 1)], -1)
        found = (np.moveaxis(own[kept[0]][:, kept[1]], 2, 0) for own in (moments, tensions, shears))
        return Field(panel, (self.lines[0][kept[0]], self.lines[1][kept[1]]), *found)

    def _shear(self, across: Array, way: int, spans: Array, kept: Array) -> Array:
        """From the forces between the cells and their nodes, which are in equilibrium whatever the mesh."""
        signs = np.array([2 * corner[way] - 1 for corner in _CORNERS])[:, None]
        cut = np.moveaxis(self.to_nodes(across * signs * np.expand_dims(spans, (1 - way, 2, 3))), way, 0)
        cut /= (np.r_[spans, 0] + np.r_[0, spans]).clip(1)[:, None, None]
        line, reach = self.lines[1 - way], SPREAD * self.panel.thickness / 2
        edges = np.r_[line[0], (line[1:] + line[:-1]) / 2, line[-1]]
        middles = np.clip(line, line[0] + reach, line[-1] - reach)[:, None]
        shares = (np.minimum(edges[1:], middles + reach) - np.maximum(edges[:-1], middles - reach)).clip(0) * kept
        weights = shares / np.diff(edges) / shares.sum(1, keepdims=True).clip(1e-9)
        return np.moveaxis(np.abs(self._critical(weights @ cut * self.panel.outward, way)), 0, way)

    def _critical(self, shears: Array, way: int) -> Array:
        """Beside a support that is pressed, not pulled, the shear a depth away counts. IS 456 cl 22.6.2.1."""
        axis, line, depth = self.panel.ways[way], self.lines[way], self.panel.thickness - self.box.cover - 40
        depth = min(depth, self.box.clear(axis) / 4)
        for sign, face in zip((-1, 1), self.box.faces(axis)):
            away = sign * (face - line)
            there = np.tensordot([np.interp(face - sign * depth, line, row) for row in np.eye(len(line))], shears, 1)
            near = ((away > -1e-6) & (away < depth))[:, None, None] & (sign * shears > 0)
            supported = axis != Z or sign < 0 or self.box.roof > 0
            shears = np.where(near & supported, np.minimum(np.abs(shears), np.abs(there)), shears)
        return shears


def analyse(box: Box, states: Sequence[State], soils: Sequence[float]) -> Response:
    """Each state must bear down on the whole."""
    grids = [_Grid(box, panel) for panel in box.panels]
    every = np.concatenate([grid.points.reshape(-1, 3) for grid in grids]).round(4)
    points, nodes = np.unique(every, axis=0, return_inverse=True)
    for grid, own in zip(grids, np.split(nodes.ravel(), np.cumsum([grid.nodes.size for grid in grids]))):
        grid.nodes = own.reshape(grid.nodes.shape)
    free = np.ones((len(points), 6), bool)
    for axis, ways in ((X, [0, 4, 5]), (Y, [1, 3, 5])):
        free[np.ix_(points[:, axis] == 0, ways)] = False

    loads = [np.stack([grid.loads(state) for state in states] * len(soils), 3) for grid in grids]
    forces = np.zeros((len(points), 6, loads[0].shape[3]))
    for grid, own in zip(grids, loads):
        forces[grid.nodes, :3] += grid.to_nodes(own).swapaxes(2, 3)
    floor = next(grid for grid in grids if grid.panel.part == "floor")
    areas, rises = floor.to_nodes(np.repeat(floor.areas[..., None] / 4, 4, 2)).ravel(), 6 * floor.nodes.ravel() + 2
    matrices = np.concatenate([grid.stiffness for grid in grids])
    stiffness = assemble(matrices, np.concatenate([grid.shells.dofs() for grid in grids]), free.size)
    stiffness += sparse.coo_array((soils[0] * areas, (rises, rises)), shape=stiffness.shape)

    kept, unit = free.ravel(), np.zeros((free.size, len(rises)))
    unit[rises, np.arange(len(rises))] = 1.0
    solved = np.zeros((free.size, len(rises) + forces.shape[2]))
    solved[kept] = factorise(stiffness[kept][:, kept].tocsc())(np.c_[unit, forces.reshape(free.size, -1)][kept])
    flexibility, moved = np.split(solved, [len(rises)], 1)
    pressures = []
    for case, soil in enumerate(np.repeat(soils, len(states))):
        added, springs = _contact(flexibility[rises], moved[rises, case], soils[0] * areas, soil * areas)
        moved[:, case] += flexibility @ added
        pressures.append(-springs * moved[rises, case] / areas)
    moved = moved.T.reshape(-1, len(points), 6)
    fields = [grid.field(moved, own) for grid, own in zip(grids, loads)]
    return Response(fields, np.max(pressures, 1), 4 * np.array(pressures) @ areas)


def _contact(flexibility: Array, rises: Array, assumed: Array, springs: Array) -> tuple[Array, Array]:
    """The forces that turn the assumed springs into those which really bear, and the latter."""
    bears = np.ones(len(rises), bool)
    for _ in range(40):
        acting = springs * np.where(bears, 1.0, LIFTED)
        real = np.linalg.solve(np.eye(len(rises)) + flexibility * (acting - assumed), rises)
        if np.array_equal(bears, real <= 0):
            break
        bears = real <= 0
    return (assumed - acting) * real, acting
