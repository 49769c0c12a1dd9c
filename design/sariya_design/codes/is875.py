"""IS 875 (Part 1):1987, unit weights, and IS 875 (Part 2):1987, imposed loads."""

from typing import NamedTuple

from sariya_design.units import KN_M2, KN_M3

CONCRETE_WEIGHT = 25.0 * KN_M3
STEEL_WEIGHT = 78.5 * KN_M3
TIMBER_WEIGHT = 8.0 * KN_M3
GLASS_WEIGHT = 25.0 * KN_M3

ROOF_WITH_ACCESS_KN_M2 = 1.5


class Occupancy(NamedTuple):
    """Imposed loads in kN/m2, and whether the storey reduction applies. Part 2 Table 1 and cl 3.2.1."""

    floor: float
    balcony: float
    stair: float
    reducible: bool


OCCUPANCIES = {
    "residential": Occupancy(2.0, 3.0, 3.0, True),
    "hotel": Occupancy(2.0, 4.0, 3.0, True),
    "hospital": Occupancy(2.0, 4.0, 4.0, True),
    "school": Occupancy(3.0, 4.0, 4.0, True),
    "office": Occupancy(4.0, 4.0, 4.0, True),
    "shop": Occupancy(4.0, 4.0, 4.0, True),
    "assembly": Occupancy(5.0, 5.0, 5.0, True),
    "garage": Occupancy(5.0, 5.0, 5.0, False),
    "light industrial": Occupancy(5.0, 5.0, 5.0, False),
    "medium industrial": Occupancy(7.5, 7.5, 5.0, False),
    "heavy industrial": Occupancy(10.0, 10.0, 5.0, False),
}


def parapet_load(balcony_imposed: float) -> float:
    """At its top, in N/mm: that of a dwelling, or else that of a place of assembly. Part 2 Table 3."""
    return 0.75 if balcony_imposed <= 3.001 * KN_M2 else 2.25


def storey_factor(floors_carried: int) -> float:
    """The share of the imposed load left on a column or footing. Part 2 cl 3.2.1."""
    if floors_carried > 10:
        return 0.5
    return 1.0 - 0.1 * min(max(floors_carried - 1, 0), 4)
