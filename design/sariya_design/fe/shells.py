"""Sloping plates: the same triangles in their own planes, with constant strain in those planes added."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sariya_design.fe.plates import Plates
from sariya_design.units import Array

_BENDING, _STRETCHING, _DRILLING = (
    [6 * node + k for node in range(3) for k in own] for own in ((2, 3, 4), (0, 1), (5,))
)


@dataclass(frozen=True, eq=False)
class Shells(Plates):
    """`corners` are in each one's own axes."""

    axes: Array  # (n, 3, 3): the global ones, tipped into its plane
    stretch: Array  # E t / (1 - nu2)

    @classmethod
    def through(cls, nodes: Array, points: Array, rigidity: Array, stretch: Array, poisson: float) -> "Shells":
        corners = points[nodes] - points[nodes[:, :1]]
        normal = np.cross(corners[:, 1], corners[:, 2])
        normal *= (np.sign(normal[:, 2]) / np.linalg.norm(normal, axis=1))[:, None]
        halfway = (normal + np.array([0, 0, 1])) / (1 + normal[:, 2:])
        axes = np.concatenate([np.eye(3)[:2] - normal[:, :2, None] * halfway[:, None], normal[:, None]], 1)
        return cls(nodes, corners @ axes[:, :2].transpose(0, 2, 1), rigidity, poisson, axes, stretch)

    def __getitem__(self, which: Array) -> "Shells":
        return Shells(
            self.nodes[which],
            self.corners[which],
            self.rigidity[which],
            self.poisson,
            self.axes[which],
            self.stretch[which],
        )

    def dofs(self) -> Array:
        return np.asarray((6 * self.nodes[:, :, None] + np.arange(6)).reshape(-1, 18))

    @cached_property
    def _turn(self) -> Array:
        return np.asarray(np.einsum("ij,nkl->nikjl", np.eye(6), self.axes).reshape(-1, 18, 18))

    @cached_property
    def _strains(self) -> Array:
        strains, slopes = np.zeros((len(self.nodes), 3, 6)), self.gradients
        strains[:, 0, ::2] = strains[:, 2, 1::2] = slopes[..., 0]
        strains[:, 1, 1::2] = strains[:, 2, ::2] = slopes[..., 1]
        return strains

    def stiffness(self) -> Array:
        local, each = np.zeros((len(self.nodes), 18, 18)), list(range(len(self.nodes)))
        local[np.ix_(each, _BENDING, _BENDING)] = super().stiffness()
        stretching = self._strains.transpose(0, 2, 1) @ self.elasticity(self.stretch) @ self._strains
        local[np.ix_(each, _STRETCHING, _STRETCHING)] = stretching * self.area[:, None, None]
        # Nothing else resists a node's turning in the plane.
        local[np.ix_(each, _DRILLING, _DRILLING)] = 1e-4 * self.rigidity[:, None, None] * (3 * np.eye(3) - 1)
        return np.asarray(self._turn.transpose(0, 2, 1) @ local @ self._turn)

    def _bending(self, displacements: Array) -> Array:
        return np.asarray((self._turn @ self._own(displacements))[:, _BENDING])

    def tensions(self, displacements: Array) -> Array:
        """nx, ny and nxy for each unit width, shaped (case, n, 3)."""
        stretching = (self._turn @ self._own(displacements))[:, _STRETCHING]
        return np.asarray((self.elasticity(self.stretch) @ self._strains @ stretching).transpose(2, 0, 1))

    def nodal_forces(self, displacements: Array) -> Array:
        return np.asarray(super().nodal_forces(displacements)[..., 2:5])
