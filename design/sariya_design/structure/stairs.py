"""A stair, as strips of slab that each span one way. IS 456 cl 33."""

from dataclasses import dataclass

import numpy as np

from sariya_design import plan
from sariya_design.units import Array


@dataclass(frozen=True)
class Piece:
    """A flight's waist or a landing, between two plan distances along its strip."""

    guid: str
    start: float
    end: float
    soffit: float  # at its start
    slope: float
    thickness: float  # square to the soffit
    right: float  # its sides, to the left of the strip's axis
    left: float
    weighs: float  # the mean upright depth of its concrete, steps included
    share: float = 1.0  # of its load that this strip carries

    @property
    def steepness(self) -> float:
        return float(np.hypot(1.0, self.slope))

    @property
    def width(self) -> float:
        return self.left - self.right

    def level(self, at: Array | float, above: float = 0.0) -> Array:
        """Of a plane that is this far above the soffit, measured square to it."""
        return np.asarray(self.soffit + self.slope * (at - self.start) + above * self.steepness)


@dataclass(frozen=True)
class Bearing:
    """Where a strip rests: on a member of the frame, a masonry wall, another strip, or the ground."""

    at: float
    on: str  # a GlobalId or a strip's name; nothing for the ground
    right: float
    left: float
    level: float


@dataclass(frozen=True, eq=False)
class Strip:
    """A flight with its landings, or a landing that spans across and carries flights."""

    name: str
    storey: str
    origin: Array
    direction: Array
    pieces: tuple[Piece, ...]
    bearings: tuple[Bearing, ...]
    fck: float
    section: plan.Region  # all the concrete that its bars may run in, by plan distance and level
    outline: plan.Region = None  # of its own elements, in plan
    inner: bool = False  # its bars lie inside those of the flights that it carries

    @property
    def guids(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(piece.guid for piece in self.pieces))

    @property
    def main(self) -> Piece:
        """The flight, if it has one."""
        return max(self.pieces, key=lambda piece: abs(piece.slope))

    def point(self, at: Array | float, beside: Array | float = 0.0) -> Array:
        across = np.multiply.outer(beside, plan.left_of(self.direction))
        return np.asarray(self.origin + np.multiply.outer(at, self.direction) + across)

    def piece_at(self, at: Array) -> Array:
        return np.asarray(np.searchsorted([piece.end for piece in self.pieces[:-1]], at))
