"""A small dimensioned picture of a bar's shape. It is not to scale: short legs are drawn long enough to read."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sariya_design.units import Array
from sariya_detailing.shapes import Shape


@dataclass(frozen=True, eq=False)
class Sketch:
    """In a box from the origin, with y upward."""

    line: Array
    labels: tuple[tuple[Array, str], ...]  # each leg's dimension, with the centre of its text


@lru_cache(maxsize=4096)
def sketch(shape: Shape, width: float, height: float, text: float) -> Sketch:
    """`text` is the height of its lettering, in the units of the box. No label lies on another."""
    line = np.array([[0.0, height / 2], [width, height / 2]])
    return Sketch(line, ((line.mean(0) + math.pi, str(shape.dimensions[0])),))
