"""The one tendon model that every output reads."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from sariya_design.codes.is2502 import mass_per_metre
from sariya_design.units import Array


@dataclass(frozen=True)
class Anchorage:
    """A plate square to the tendon."""

    end: Literal[0, -1]
    sides: tuple[float, float]  # level, and then upright
    thickness: float
    live: bool  # it is jacked
    recess: float = 0.0  # along the tendon, from its end to the plate, which keeps a tilted one within the concrete


@dataclass(frozen=True, eq=False)
class TendonSet:
    """Tendons of one profile. A point of the profile lies at origin + point @ axes. Forces are for one tendon."""

    mark: str  # letters and digits, unique in the project
    guids: tuple[str, ...]
    profile: Array  # (m, 3): the centre line, as a fine polyline
    diameter: float  # outside its duct or sheath, or of a bare wire
    form: Literal["strand", "wire"]
    size: float  # of one strand or wire
    units: int  # strands or wires in it
    area: float  # of them all
    strength: float
    system: Literal["pre-tensioned", "bonded", "unbonded", "wound"]
    jacking: float
    effective: float  # the least force after all losses, between its transmission lengths
    elongation: float  # at all its jacks together, before the wedges slip
    anchorages: tuple[Anchorage, ...] = ()
    couplers: tuple[float, ...] = ()  # lengths along it
    spare: float = 0.0  # cut beyond its ends, for the jacks
    origins: Array = field(default_factory=lambda: np.zeros((1, 3)))
    axes: Array = field(default_factory=lambda: np.eye(3)[None])

    def __len__(self) -> int:
        return len(self.origins)

    @cached_property
    def points(self) -> Array:
        """Every tendon's centre line: (tendon, point, 3)."""
        return self.points_of(slice(None))

    def points_of(self, which: slice) -> Array:
        return np.asarray(self.origins[which, None] + self.profile @ self.axes[which])

    @cached_property
    def run(self) -> Array:
        """The length to each point of the profile."""
        return np.asarray(np.r_[0, np.cumsum(np.linalg.norm(np.diff(self.profile, axis=0), axis=1))])

    @property
    def length(self) -> float:
        return float(self.run[-1])

    @property
    def cut_length(self) -> int:
        return 10 * int(np.ceil((self.length + self.spare) / 10 - 1e-6))

    @property
    def mass(self) -> float:
        return len(self) * self.cut_length / 1000 * mass_per_metre(np.sqrt(4 * self.area / np.pi))

    @property
    def steel(self) -> str:
        return f"{self.units} x {self.size:g} mm {self.form}"

    def seat(self, anchorage: Anchorage) -> tuple[Array, Array]:
        """The middle of a plate's outer face, and the way inwards, in the profile's axes."""
        tip, next_to = self.profile[[-1, -2] if anchorage.end else [0, 1]]
        way = (next_to - tip) / np.linalg.norm(next_to - tip)
        return tip + way * anchorage.recess, way

    def row(self, member: str, hold: bool) -> dict[str, str | int | float]:
        """Its line of the tendon schedule."""
        return {
            "member": member,
            "mark": self.mark,
            "count": len(self),
            "steel": self.steel,
            "strength_mpa": round(self.strength),
            "system": self.system,
            "duct_mm": round(self.diameter) * (self.system in ("bonded", "unbonded")),
            "length_mm": round(self.length),
            "cut_length_mm": self.cut_length,
            "jacking_kn": round(self.jacking / 1000, 1),
            "jacked_ends": sum(anchorage.live for anchorage in self.anchorages),
            "elongation_mm": round(self.elongation, 1),
            "effective_kn": round(self.effective / 1000, 1),
            "couplers_at_mm": " ".join(f"{at:.0f}" for at in self.couplers),
            "mass_kg": round(self.mass, 1),
            "status": "HOLD" if hold else "ok",
        }

    def levels(self, at: Array) -> Array:
        """Of the first tendon of a beam that runs along x."""
        return np.asarray(np.interp(at, *self.points[0][:, ::2].T))
