"""A concrete's cube strength, from the ways in which its grade is written."""

import re

import numpy as np

# The pairs of EN 206.
_CYLINDER = (12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90)
_CUBE = (15, 20, 25, 30, 37, 45, 50, 55, 60, 67, 75, 85, 95, 105)
_PAIRS = "|".join(f"{cylinder}[ _-]{cube}" for cylinder, cube in zip(_CYLINDER, _CUBE))
_START = r"(?<![a-z0-9.])"
_NUMBER = r"(\d+(?:[.,]\d)?)"
# A pattern, the MPa in one of its units, and whether it is a cylinder's strength. Where that is not said, or differs
# between countries as for C30, it is taken as a cube's, which is the weaker reading.
_FORMS = (
    (rf"{_START}l?c ?\d?\d/(\d\d)(?!\d)", 1.0, False),
    (rf"(?:{_START}|rcc|conc\.)m[ -]?([1-9][05]|7\.5)(?!\d)", 1.0, False),
    (rf"{_START}c ?(?=(?:{_PAIRS}))\d\d[ _-](\d\d)(?!\d| ?mm)", 1.0, False),
    (rf"(?:{_START}k|cube) ?-? ?(\d\d\d)(?!\d)", 0.09807, False),
    (rf"{_START}(\d,?\d\d\d) ?psi", 0.006895, True),
    (rf"{_START}{_NUMBER} ?ksi", 6.895, True),
    (rf"{_START}(\d\d\d) ?kgf?/cm", 0.09807, True),
    (rf"{_START}(?:f['\u2019\u00b4]?c|ha) ?[=-]? ?(\d\d)(?![\d.,])", 1.0, True),
    (rf"{_START}f['\u2019\u00b4]?c ?[=-]? ?(\d\d\d)(?![\d.,])", 0.09807, True),
    (rf"{_START}(?:[bchn]|fck|grade) ?[=-]? ?([1-9]\d(?:[.,]5)?)(?![\d/x]|[.,]\d| ?mm)", 1.0, False),
    (rf"{_START}{_NUMBER} ?(?:mpa|n/mm)", 1.0, False),
)
MARK = re.compile("|".join(form[0] for form in _FORMS[:3]))  # these name a concrete with no other word


def grade_named(name: str) -> float | None:
    for pattern, factor, cylinder in _FORMS:
        if match := re.search(pattern, name.lower()):
            strength = factor * float(re.sub(r",(?=\d{3})", "", match[1]).replace(",", "."))
            if 5 <= strength <= 120:
                cube = np.interp(strength, (0, *_CYLINDER), (0, *_CUBE)) if cylinder else strength
                return float(np.floor(cube + 0.01))
    return None
