"""Measures and checks a beam's links."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sariya_design import titles
from sariya_design.basis import Basis
from sariya_design.check import Checker
from sariya_design.codes.is456 import shear
from sariya_design.codes.is2502 import bar_area
from sariya_design.members.beam import BeamDemand, Span
from sariya_design.structure.beams import BeamLine
from sariya_design.units import Array
from sariya_detailing.model.bars import BarSet
from sariya_detailing.verify import beam_steel
from sariya_detailing.verify.beam_steel import LinkNeeds, Steel


class SpanLinks(NamedTuple):
    """Each link's place and area; then the gap, the area for each mm and the shear capacity at each station."""

    places: Array
    areas: Array
    gap: Array
    amount: Array
    capacity: Array


def enclosing(links: BarSet, line: BeamLine, steel: Steel) -> BarSet:
    """A link counts only if it is closed round two of each face's bars, or all that it has there. Cl 26.5.1.4."""
    along, kept = line.position(links.origins[:, :2])[:, None], np.full(len(links), links.shape.closed)
    beside, levels = line.beside(links.points[..., :2]), links.points[..., 2]
    right, left, low, high = (own[:, None] for own in (beside.min(1), beside.max(1), levels.min(1), levels.max(1)))
    for face in steel:
        runs = face.runs
        here = (runs.low <= along) & (runs.high >= along)
        within = (right < face.beside) & (left > face.beside) & (low < runs.point[:, 2]) & (high > runs.point[:, 2])
        kept &= (here & within).sum(1) >= np.minimum(here.sum(1), 2)
    return links if kept.all() else links[kept]


def link_positions(demand: BeamDemand, bars: Sequence[BarSet], role: str) -> tuple[Array, Array]:
    """Where the links of a role lie, in order, and the area of each one's two legs."""
    return _in_order(demand.line, tuple(one for one in bars if one.role == role))


@lru_cache(maxsize=beam_steel.RECENT)
def _in_order(line: BeamLine, links: tuple[BarSet, ...]) -> tuple[Array, Array]:
    places = line.position(np.concatenate([np.zeros((0, 3)), *(one.origins for one in links)])[:, :2])
    areas = np.array([2 * bar_area(one.diameter) for one in links for _ in range(len(one))])
    return places[order := np.argsort(places)], areas[order]


def measure_links(
    demand: BeamDemand, span: Span, bars: Sequence[BarSet], needs: LinkNeeds, basis: Basis
) -> SpanLinks | None:
    line, at = demand.line, span.stations
    places, areas = link_positions(demand, bars, "link")
    own = (places >= span.start) & (places <= span.end)
    places, areas = places[own], areas[own]
    if not len(places):
        return None
    # The gap at each end is no less than the gap next to it.
    lips = [joint.lips[1 - side] if joint else 0.0 for side, joint in enumerate(span.supports)]
    gaps = np.diff([span.start + lips[0], *places, span.end - lips[1]])
    gaps[[0, -1]] = np.maximum(gaps[[0, -1]], gaps[[1, -2]])
    between = np.searchsorted(places, demand.stations[at])
    gap = np.maximum(gaps[between] - 0.01, 1.0)
    amount = np.minimum(np.r_[areas[0], areas], np.r_[areas, areas[-1]])[between] / gap
    depth = needs.depth[at]
    capacity = needs.tau_c[at] * line.width * depth + shear.link_resistance(amount, depth, basis.fy)
    return SpanLinks(places, areas, gap, amount, capacity)


def check_links(
    checker: Checker, demand: BeamDemand, span: Span, bars: Sequence[BarSet], needs: LinkNeeds, basis: Basis
) -> None:
    line, at = demand.line, span.stations
    links = measure_links(demand, span, bars, needs, basis)
    if links is None:
        checker.rule("Closed links round the bars", "cl 26.5.1.6", 1, 0, "links")
        return
    places, areas, gap, amount, capacity = links
    depth, force, names = needs.depth[at], needs.equivalent_shear[at], demand.shear.combination[at]
    names = np.where(
        force > 1.001 * shear.equivalent_shear(demand.shear.value, demand.torsion, line.width)[at],
        "1.2(DL+IL), ends yielding",
        names,
    )
    checker.limit_state(
        titles.SHEAR,
        "IS 13920 cl 6.3.3" if any(span.hinges) else "cl 40.4",
        force,
        capacity,
        "N",
        names,
        at_mm=demand.stations[at] - span.start,
        tau_c_mpa=needs.tau_c[at],
        d_mm=depth,
        link_spacing_mm=gap,
    )
    checker.limit_state(
        titles.SHEAR_STRESS,
        "cl 40.2.3, Table 20",
        force / (line.width * depth),
        shear.greatest_stress(line.fck),
        "MPa",
        names,
    )
    checker.rule(titles.LEAST_LINKS, "cl 26.5.1.6", shear.least_links(line.width, basis.fy), amount, "mm2/mm")
    checker.rule(
        "Link spacing", "IS 13920 cl 6.2.6, 6.3.5" if any(span.hinges) else "cl 26.5.1.5", gap, needs.spacing[at], "mm"
    )
    if needs.for_torsion[at].any():
        checker.limit_state(
            "Links for torsion",
            "cl 41.4.3",
            needs.for_torsion[at],
            amount,
            "mm2/mm",
            names,
            torsion_knm=demand.torsion[at] / 1e6,
        )
    if needs.for_cut_offs[at].any():
        checker.rule("Links where bars stop in tension", "cl 26.2.3.2", needs.for_cut_offs[at], amount, "mm2/mm")

    hangers, hanging = link_positions(demand, bars, "hanger")
    for joint, load in demand.hung:
        if span.start - span.depth <= joint.at <= span.end + span.depth:
            low, high = joint.start - hanger_reach(span), joint.end + hanger_reach(span)
            wanted = needs.amount[(demand.stations > low) & (demand.stations < high)].max(initial=0.0) * (high - low)
            spare = max(areas[(places > low) & (places < high)].sum() - wanted, 0.0)  # links that shear does not need
            checker.limit_state(
                "Hanger links",
                "cl 40.4, for an indirect support",
                load,
                shear.link_stress(basis.fy) * (hanging[(hangers > low) & (hangers < high)].sum() + spare),
                "N",
            )


def hanger_reach(span: Span) -> float:
    """How far from the side of a carried beam a link still holds it up."""
    return max(span.depth / 2, 200.0)
