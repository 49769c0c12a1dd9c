"""Names for the engine's quantities. Each is a float, or an array that broadcasts."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

Ratio: TypeAlias = Any
Mm: TypeAlias = Any
Mm2: TypeAlias = Any
Mm4: TypeAlias = Any
MPa: TypeAlias = Any
Newton: TypeAlias = Any
Nmm: TypeAlias = Any

KN = 1e3
KN_M2 = 1e-3
KN_M3 = 1e-6
KNM = 1e6
METRE = 1e3
GRAVITY = 9810.0  # mm/s2
UP = np.array([0.0, 0.0, 1.0])

# The ending of a key, the unit that it names, and the factor to that from the engine's. A longer ending comes first.
_ENDINGS = {
    "_mm2_per_mm": ("mm2/mm", 1.0),
    "_mm2_per_m": ("mm2/m", 1e3),
    "_knm_per_m": ("kNm/m", 1e-3),
    "_kn_per_m": ("kN/m", 1.0),
    "_per_m": ("1/m", 1e3),
    "_kn_m2": ("kN/m2", 1 / KN_M2),
    "_kn_m3": ("kN/m3", 1 / KN_M3),
    "_percent": ("%", 100.0),
    "_m_s": ("m/s", 1.0),
    "_deg": ("deg", 180 / math.pi),
    "_rad": ("rad", 1.0),
    "_mpa": ("MPa", 1.0),
    "_knm": ("kNm", 1 / KNM),
    "_kn": ("kN", 1 / KN),
    **{f"_mm{power}": (f"mm{power}", 1.0) for power in ("", 2, 3, 4)},
    **{f"_m{power}": (f"m{power}", METRE ** -int(power or 1)) for power in ("", "2", "3")},
    "_kg": ("kg", 1.0),
    "_s": ("s", 1.0),
    "_h": ("h", 1.0),
}


def unit_of(key: str) -> tuple[str, str, float]:
    """Of a key such as `moment_knm`: the rest of it, its unit, and the factor to that from N, mm and radians."""
    ending = next((ending for ending in _ENDINGS if key.endswith(ending)), "")
    return key.removesuffix(ending), *_ENDINGS.get(ending, ("", 1.0))
