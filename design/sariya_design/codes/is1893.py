"""IS 1893 (Part 1):2016, as amended: earthquake loads on buildings. Lengths here are in metres."""

import numpy as np

from sariya_design.units import Array, Ratio

ZONE_FACTORS = {"II": 0.10, "III": 0.16, "IV": 0.24, "V": 0.36}  # Table 3
LEAST_BASE_SHEAR = {"II": 0.007, "III": 0.011, "IV": 0.016, "V": 0.024}  # Table 7
_SOILS = {"hard": (0.40, 1.00), "medium": (0.55, 1.36), "soft": (0.67, 1.67)}

CRACKED_BEAM, CRACKED_COLUMN = 0.35, 0.70  # cl 6.4.3.1
CRACKED_SLAB = 0.25  # the standard gives none; this is the value of ACI 318 for flat plates
FLAT_SLAB_REDUCTION, FLAT_SLAB_DRIFT = 3.0, 0.001  # with walls, and at the roof. Table 9.
ACCIDENTAL = 0.05  # of the plan's width, cl 7.8.2
DYNAMIC_AMPLIFICATION = 1.5
PROJECTION = 5.0  # on Ah, for a parapet. Cl 7.12.2.1.
MODAL_MASS = 0.9  # cl 7.7.5.2
DAMPING = 0.05
DRIFT, SOFT_DRIFT = 0.004, 0.002  # cl 7.11.1 and Table 6
TWIST_IRREGULAR, TWIST_BARRED = 1.5, 2.0  # a floor's greatest movement over its least, Table 5
MASS_IRREGULAR = 1.5  # Table 6
STATIC_HEIGHT = 15.0  # cl 7.6


def spectrum(period: Ratio, soil: str, static: bool) -> Ratio:
    """Sa/g at 5% damping. Cl 6.4.2."""
    corner, falling = _SOILS[soil]
    plateau = 2.5 if static else np.minimum(1 + 15 * period, 2.5)
    return np.where(period <= corner, plateau, falling / np.clip(period, corner, 4.0))


def acceleration(zone: str, importance: float, reduction: float, sa_over_g: Ratio) -> Ratio:
    """Ah. Cl 6.4.2."""
    return ZONE_FACTORS[zone] / 2 * importance / reduction * sa_over_g


def vertical_acceleration(zone: str, importance: float, reduction: float) -> float:
    """Av. Cl 6.4.6."""
    return float(2 / 3 * acceleration(zone, importance, reduction, 2.5))


def response_reduction(ductile: bool, walls: bool) -> float:
    """Table 9. No credit is taken for a dual system."""
    return (4.0 if walls else 5.0) if ductile else 3.0


def approximate_period(height: float, base: float, infilled: bool, walls: list[tuple[float, float]]) -> float:
    """Ta. `base` is the plan's length along the shaking, and `walls` the area and length of each along it. Cl 7.6.2.

    The amended formula for Aw can be read in two ways, and the one that gives the shorter period is taken.
    """
    bare, stiff = 0.075 * height**0.75, 0.09 * height / np.sqrt(base)
    if infilled:
        return float(min(stiff, bare))
    shares = [(area, min(length / height, 0.9)) for area, length in walls]
    effective = sum(area * max((0.2 + share) ** 2, 0.2 + share**2) for area, share in shares)
    return float(min(max(bare / np.sqrt(effective), stiff), bare) if walls else bare)


def imposed_share(imposed_kn_m2: float) -> float:
    """Of a floor's imposed load, in the seismic weight. Table 10."""
    return 0.25 if imposed_kn_m2 <= 3.0 + 1e-9 else 0.5


def modal_correlation(periods: Array) -> Array:
    """For the complete quadratic combination. Cl 7.7.5.3."""
    ratio, z = periods[:, None] / periods, DAMPING**2
    return np.asarray(8 * z * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + 4 * z * ratio * (1 + ratio) ** 2))
