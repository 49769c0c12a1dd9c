"""What a stair's strip must resist."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sariya_design.analysis.stairs import StripForces
from sariya_design.codes.is456.combinations import ULTIMATE
from sariya_design.structure.stairs import Strip
from sariya_design.units import Array


@dataclass(frozen=True, eq=False)
class StripDemand:
    """On the width of its flight. No span is credited with fixity or with the weight of an overhang."""

    strip: Strip
    stations: Array
    service: Array  # (face, station)
    shear: Array  # factored, square to the slab
    permanent: float  # the share of the load

    @property
    def moment(self) -> Array:
        return ULTIMATE * self.service

    @property
    def spans(self) -> list[tuple[float, float]]:
        return list(pairwise(bearing.at for bearing in self.strip.bearings))


def strip_demand(strip: Strip, forces: StripForces) -> StripDemand:
    steepness = np.array([piece.steepness for piece in strip.pieces])[strip.piece_at(forces.stations)]
    service = np.array([np.maximum(forces.free.sum(0), forces.moment.sum(0)), -forces.moment.sum(0)]).clip(0)
    simple = np.abs(np.gradient(forces.free.sum(0), forces.stations))
    shear = ULTIMATE * np.maximum(forces.shear.sum(0), simple) / steepness
    permanent = forces.reactions[:-1].sum() / forces.reactions.sum()
    return StripDemand(strip, forces.stations, service * (service > 1e3), shear, float(permanent))
