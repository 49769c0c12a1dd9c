"""Load factors, Table 18, and arrangements of imposed load, cl 22.4.1."""

from collections.abc import Callable

from sariya_design.units import Ratio

ULTIMATE = 1.5  # on dead and imposed load together
# On dead load, imposed load, and wind or earthquake.
STRENGTH_LATERAL = ((1.2, 1.2, 1.2), (1.5, 0.0, 1.5), (0.9, 0.0, 1.5))
SERVICE_LATERAL = ((1.0, 0.0, 1.0), (1.0, 0.8, 0.8))

Pattern = Callable[[Ratio, Ratio], Ratio]


def patterns() -> dict[str, Pattern]:
    """Which bays carry imposed load, by their place in the rows and columns of a floor.

    Alternate spans and two adjacent spans in each direction, and the chequerboard for two-way panels.
    """

    def strips(axis: int, period: int, empty: int) -> Pattern:
        return lambda i, j: (i, j)[axis] % period != empty

    def chequer(empty: int) -> Pattern:
        return lambda i, j: (i + j) % 2 != empty

    found = {f"chequer {k + 1}": chequer(k) for k in range(2)}
    for axis in range(2):
        found |= {f"alternate {2 * axis + k + 1}": strips(axis, 2, k) for k in range(2)}
        found |= {f"adjacent {3 * axis + k + 1}": strips(axis, 3, k) for k in range(3)}
    return found
