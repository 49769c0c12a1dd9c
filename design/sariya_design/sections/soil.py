"""Pressure under a rigid rectangular base on soil that takes no tension, and the piles' loads under a rigid cap."""

from dataclasses import dataclass

import numpy as np

from sariya_design.units import Array

_CELLS = 60


def _grid(low: Array, high: Array) -> tuple[Array, float]:
    """Rows of (1, x, y) at the Gauss points of a rectangle's cells, and the area of each."""
    pairs = (np.arange(_CELLS // 2)[:, None] + 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)).ravel() / (_CELLS // 2)
    x, y = np.meshgrid(*(low[k] + pairs * (high[k] - low[k]) for k in range(2)))
    return np.c_[np.ones(x.size), x.ravel(), y.ravel()], float(np.prod(high - low)) / x.size


@dataclass(frozen=True, eq=False)
class Pressure:
    """For each load, the plane p0 + px x + py y, of which only the positive part acts."""

    half: Array  # half the base's sides
    planes: Array  # (loads, 3)

    @property
    def peak(self) -> Array:
        return np.asarray(self.planes[:, 0] + np.abs(self.planes[:, 1:]) @ self.half)

    @property
    def contact(self) -> Array:
        """The share of the base that bears."""
        return np.asarray((self.planes @ _grid(-self.half, self.half)[0].T > 0).mean(1))

    def resultant(self, low: Array, high: Array) -> Array:
        """Force on a rectangle, and its first moments in x and y about the base's centre, for each load."""
        low, high = np.clip(low, -self.half, self.half), np.clip(high, -self.half, self.half)
        centre, sides = np.array([1, *(low + high) / 2]), high - low
        found = self.planes @ (np.outer(centre, centre) + np.diag([0, *sides**2 / 12])) * sides.prod()
        lifting = self.planes[:, 0] < np.abs(self.planes[:, 1:]) @ self.half
        if lifting.any():
            points, area = _grid(low, high)
            found[lifting] = np.maximum(self.planes[lifting] @ points.T, 0.0) @ points * area
        return np.asarray(found)


def pressure(sides: Array, actions: Array) -> Pressure:
    """`actions` are rows of the load and its first moments in x and y. Each resultant must lie inside the base."""
    half = sides / 2
    scale = np.r_[1.0, half]
    points, area = _grid(-half, half)
    points = points / scale
    planes = actions / scale / sides.prod() * [1, 3, 3]  # where all of the base bears
    lifting = np.flatnonzero(planes[:, 0] < np.abs(planes[:, 1:]).sum(1))
    bearing, products = (
        np.ones((len(lifting), len(points)), bool),
        (points[:, :, None] * points[:, None]).reshape(-1, 9),
    )
    for _ in range(40):
        if not len(lifting):
            break
        inertias = (bearing @ products * area).reshape(-1, 3, 3)
        planes[lifting] = (np.linalg.pinv(inertias) @ (actions[lifting] / scale)[..., None])[..., 0]
        before, bearing = bearing, planes[lifting] @ points.T > 0
        moving = (before != bearing).any(1)
        lifting, bearing = lifting[moving], bearing[moving]
    return Pressure(half, planes / scale)


@dataclass(frozen=True, eq=False)
class Piles:
    """The reactions of the piles under a rigid cap, (load, pile)."""

    places: Array
    sizes: Array
    reactions: Array

    def resultant(self, low: Array, high: Array) -> Array:
        """A pile counts in proportion to the part of its width within the rectangle. IS 456 cl 34.2.4.2."""
        near, far = (np.clip(self.places + side * self.sizes[:, None] / 2, low, high) for side in (-1, 1))
        shares = ((far - near) / self.sizes[:, None]).prod(1)
        return np.asarray(self.reactions @ (shares[:, None] * np.c_[np.ones(len(shares)), (near + far) / 2]))


def on_piles(places: Array, sizes: Array, actions: Array) -> Piles:
    """Piles in one line take no moment across it."""
    arms = places - places.mean(0)
    moments = actions[:, 1:] - actions[:, :1] * places.mean(0)
    return Piles(places, sizes, actions[:, :1] / len(places) + moments @ np.linalg.pinv(arms.T @ arms, 1e-3) @ arms.T)
