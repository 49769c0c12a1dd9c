"""Straight members in space, all at once. GAs is infinite where shear strain is ignored.

With a finite GAs and no EI, a member is a spring in shear. Local x runs from the first node to the second."""

from dataclasses import dataclass

import numpy as np

from sariya_design.units import Array


@dataclass(frozen=True, eq=False)
class Frames:
    nodes: Array  # (n, 2)
    axes: Array  # (n, 3, 3): rows are the local axes
    length: Array
    rigidity: Array  # (n, 6): EA, GJ, EI for bending along y and along z, and GAs for shear along each

    def local_stiffness(self) -> Array:
        length = self.length[:, None, None]
        k = np.zeros((len(self.length), 12, 12))
        for column, dofs in enumerate(([0, 6], [3, 9])):
            k[np.ix_(range(len(k)), dofs, dofs)] = self.rigidity[:, column, None, None] / length * [[1, -1], [-1, 1]]
        cubic = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
        powers = np.add.outer([0, 1, 0, 1], [0, 1, 0, 1])
        for column, dofs, sign in ((2, [1, 5, 7, 11], 1.0), (3, [2, 4, 8, 10], -1.0)):
            phi = 12 * self.rigidity[:, column, None, None] / self.rigidity[:, column + 2, None, None] / length**2
            block = (
                (cubic + phi * np.outer([0, 1, 0, -1], [0, 1, 0, -1]))
                / (1 + phi)
                * (sign * length) ** powers
                / length**3
            )
            k[np.ix_(range(len(k)), dofs, dofs)] = self.rigidity[:, column, None, None] * block
            spring = np.where(
                (self.rigidity[:, column] == 0) & (self.rigidity[:, column + 2] < np.inf),
                self.rigidity[:, column + 2],
                0,
            )
            k[np.ix_(range(len(k)), dofs[::2], dofs[::2])] += spring[:, None, None] / length * [[1, -1], [-1, 1]]
        return k

    def rotation(self) -> Array:
        """From global to local, for the twelve end displacements."""
        turn = np.zeros((len(self.length), 12, 12))
        for start in range(0, 12, 3):
            turn[:, start : start + 3, start : start + 3] = self.axes
        return turn

    def dofs(self) -> Array:
        return np.asarray((6 * self.nodes[:, :, None] + np.arange(6)).reshape(-1, 12))

    def equivalent_loads(self, uniform: Array) -> Array:
        """Local end loads, (case, n, 12), equivalent to local uniform loads, (case, n, 3)."""
        force = uniform * self.length[:, None] / 2
        moment = np.stack([0 * force[..., 0], -force[..., 2], force[..., 1]], -1) * self.length[:, None] / 6
        return np.concatenate([force, moment, force, -moment], -1)


def section_forces(end_forces: Array, uniform: Array, distance: Array) -> Array:
    """At a distance from the first node: tension, shear along y and z, torque, and bending along y and z.

    A positive moment along an axis compresses the side to which that axis points.
    """
    shear = end_forces[..., :3] + uniform * distance[:, None]
    lever = (end_forces[..., :3] + shear) / 2 * distance[:, None]
    parts = (-shear[..., 0], shear[..., 1], shear[..., 2], -end_forces[..., 3])
    return np.stack([*parts, lever[..., 1] - end_forces[..., 5], lever[..., 2] + end_forces[..., 4]], -1)
