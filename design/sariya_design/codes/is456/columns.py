"""Compression members. Cl 25, 26.5.3, 39 and Annex E."""

import numpy as np

from sariya_design.units import Mm, Mm2, MPa, Newton, Nmm, Ratio

LEAST_STEEL = 0.008
MOST_STEEL = 0.06
LEAST_BAR = 12
GREATEST_BAR_SPACING = 300.0
UNTIED_GAP = 75.0  # bars no further apart than this need a tie at alternate bars only
SWAY_INDEX = 0.04
UNSTABLE = 0.5  # an index at which a first-order analysis means little. The limit is Sariya's own.
HELIX_GAIN = 1.05  # cl 39.4
HELIX_ANCHORAGE = 1.5  # turns, at each end. Cl 26.5.3.2(d).


def minimum_eccentricity(unsupported_length: Mm, side: Mm) -> Mm:
    """Least eccentricity of a column's load about one axis. Cl 25.4."""
    return np.maximum(unsupported_length / 500 + side / 30, 20.0)


def is_slender(effective_length: Mm, side: Mm) -> Ratio:
    """Cl 25.1.2."""
    return effective_length / side >= 12


def greatest_length(side: float, other_side: float, free_end: bool) -> float:
    """The limit on unsupported length. Cl 25.3."""
    least, most = sorted((side, other_side))
    return min(60 * least, 100 * least**2 / most) if free_end else 60 * least


def effective_length_ratio(beta1: float, beta2: float, sway: bool) -> float:
    """Fits to Figs 26 and 27 of Annex E, kept no lower than the design values of Table 28."""
    total, product = beta1 + beta2, beta1 * beta2
    if sway:
        squared = (1 - 0.2 * total - 0.12 * product) / max(1 - 0.8 * total + 0.6 * product, 0.005)
        return float(max(np.sqrt(squared), 1.2))
    return max((1 + 0.145 * total - 0.265 * product) / (2 - 0.364 * total - 0.247 * product), 0.65)


def squash_load(area: Mm2, steel: Mm2, fck: MPa, fy: MPa) -> Newton:
    """Puz. Cl 39.6."""
    return 0.45 * fck * (area - steel) + 0.75 * fy * steel


def axial_strength(area: Mm2, steel: Mm2, fck: MPa, fy: MPa) -> Newton:
    """Of a short column whose least eccentricity is within a twentieth of its side. Cl 39.3.

    IS 13920 cl 10.4.2 takes a wall's boundary element as one.
    """
    return 0.4 * fck * (area - steel) + 0.67 * fy * steel


def biaxial_exponent(load_over_squash: Ratio) -> Ratio:
    """alpha n. Cl 39.6."""
    return np.interp(load_over_squash, (0.2, 0.8), (1.0, 2.0))


def least_helix(gross_over_core: float, fck: float, fy: float) -> float:
    """Its volume over the core's, for the gain in strength. Cl 39.4.1."""
    return 0.36 * (gross_over_core - 1) * fck / min(fy, 415.0)


def helix_volume(core: float, diameter: float, pitch: float) -> float:
    """Over that of the core, which is measured to its outside."""
    return np.pi * diameter**2 * (core - diameter) / (core**2 * pitch)


def helix_pitches(core: float, diameter: float) -> tuple[float, float]:
    """The least and the greatest. Cl 26.5.3.2(d)."""
    return max(25.0, 3 * diameter), min(75.0, core / 6)


def additional_moment(load: Newton, effective_length: Mm, side: Mm) -> Nmm:
    """Ma, before reduction. Cl 39.7.1."""
    return np.maximum(load, 0.0) * side / 2000 * (effective_length / side) ** 2


def additional_moment_factor(load: Newton, squash: Newton, balanced: Newton) -> Ratio:
    """k. Cl 39.7.1.1."""
    return np.clip((squash - load) / (squash - balanced), 0.0, 1.0)


def braced_initial_moment(one_end: Nmm, other_end: Nmm) -> Nmm:
    """The moment near mid-height that Ma adds to. Ends of one sign bend the column in single curvature. Cl 39.7.1."""
    larger = np.maximum(np.abs(one_end), np.abs(other_end))
    smaller = np.minimum(np.abs(one_end), np.abs(other_end)) * np.sign(one_end * other_end)
    return np.maximum(0.4 * smaller + 0.6 * larger, 0.4 * larger)


def least_tie(largest_bar: float) -> float:
    """Cl 26.5.3.2(c)."""
    return max(largest_bar / 4, 6.0)


def greatest_tie_pitch(least_side: Mm, smallest_bar: Mm) -> Mm:
    """Cl 26.5.3.2(c)."""
    return np.minimum(np.minimum(least_side, 16 * smallest_bar), 300.0)
