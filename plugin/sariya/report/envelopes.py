"""A force along a member, with the capacity of its bars drawn over it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sariya.report.charts import HALF, WIDE, Chart
from sariya.report.markup import Html, number
from sariya_design.check import ROUNDING, utilisation
from sariya_design.units import Array

FACES = ("Sagging", "Hogging")


class Envelope(NamedTuple):
    """In the units shown. The demand is NaN where it is not checked."""

    name: str
    demand: Array
    capacity: Array


def draw_envelopes(
    title: str, names: tuple[str, str], at: Array, envelopes: Sequence[Envelope], wide: bool = True, note: str = ""
) -> Html:
    """Two are sagging and hogging, each drawn on the side that it stretches. The worst point of each is marked."""
    curves = [
        (np.c_[at, sign * own.demand], np.c_[at, sign * np.where(np.isnan(own.demand), np.nan, own.capacity)])
        for own, sign in zip(envelopes, (1, -1))
    ]
    points = np.concatenate([np.c_[at, 0 * at], *(curve for pair in curves for curve in pair)])
    both = len(envelopes) > 1
    chart = Chart(points, names, (WIDE if wide else HALF, 230 if both else 160), down=both)
    for own, (demand, capacity), style in zip(envelopes, curves, ("sagging", "hogging")):
        chart.area(demand, style, own.name)
        chart.line(capacity, "capacity")
        use = np.nan_to_num(utilisation(own.demand, own.capacity))
        if use.any():
            worst, fails = int(use.argmax()), bool(use.max() > 1 + ROUNDING)
            words = f"{number(own.demand[worst])} {'>' if fails else '≤'} {number(own.capacity[worst])}"
            chart.note(demand[worst], words, "mark" + ".over" * fails, below=both and style == "sagging")
    chart.key("capacity", "Capacity, with the placed bars")
    return chart.figure(title, note)
