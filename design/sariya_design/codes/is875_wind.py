"""IS 875 (Part 3):2015, wind loads. Heights here are in metres, speeds in m/s and pressures in N/m2."""

import numpy as np

from sariya_design.units import Ratio

SWAY = 1 / 500  # of the height, IS 456 cl 20.5
FREE_WALL = 2.0  # Cf of a long wall that stands free
SLENDER = 5.0  # height over least width, beyond which dynamic effects need study

_HEIGHTS = (10, 15, 20, 30, 50, 100, 150, 200)
_K2 = {
    1: (1.05, 1.09, 1.12, 1.15, 1.20, 1.26, 1.30, 1.32),
    2: (1.00, 1.05, 1.07, 1.12, 1.17, 1.24, 1.28, 1.30),
    3: (0.91, 0.97, 1.01, 1.06, 1.12, 1.20, 1.24, 1.27),
    4: (0.80, 0.80, 0.80, 0.97, 1.10, 1.20, 1.24, 1.27),
}


def design_pressure(speed: float, terrain: int, height: Ratio, cyclonic: bool) -> Ratio:
    """pd on a frame, with no reduction for area. `speed` is Vb k1 k3 k4. Cl 6.3 and 7.2."""
    direction, combination = 1.0 if cyclonic else 0.9, 0.9
    return direction * combination * 0.6 * (speed * np.interp(height, _HEIGHTS, _K2[terrain])) ** 2


def force_coefficient(height: float, across: float, along: float) -> float:
    """Windward pressure plus leeward suction on a rectangular block whose face is `across` wide. Table 5."""
    tall, long = height / min(across, along), max(across, along) / min(across, along)
    if tall >= 6:
        return 0.95 + 1.85
    row = int(tall > 0.5) + int(tall > 1.5)
    if long <= 1.5:
        return (0.9, 0.95, 1.05)[row]
    return (0.95, 1.0, 1.1)[row] if across > along else (0.8, 0.8, 0.9)[row]
