"""Each span's sizes and envelopes."""

from collections.abc import Iterator

import numpy as np

from sariya.report.envelopes import FACES, Envelope, draw_envelopes
from sariya.report.markup import Html, number
from sariya.report.working import Working, level, metres, sides
from sariya_design.basis import Basis
from sariya_design.members.beam import BeamDemand, Span
from sariya_design.units import KN
from sariya_detailing.model.bars import Cage
from sariya_detailing.verify.beam import Measured, measure_beam
from sariya_detailing.verify.beam_links import measure_links
from sariya_detailing.verify.beam_steel import overall_depth
from sariya_detailing.verify.unbend import straightened


def spans(demand: BeamDemand, cage: Cage, basis: Basis) -> Iterator[Working]:
    measured = measure_beam(demand, straightened(cage.bars, demand.placed), basis)
    for span in demand.spans:
        yield Working(
            span.name,
            "beam",
            sides(demand.line.width, span.depth),
            demand.placed.strip(span.start, span.end),
            demand.line.top,
            list(_facts(demand, span, basis)),
            list(_figures(demand, span, measured, basis)),
        )


def _ends(span: Span) -> list[str]:
    return [joint.other or joint.kind if joint else "the free end" for joint in span.supports]


def _facts(demand: BeamDemand, span: Span, basis: Basis) -> Iterator[tuple[str, str]]:
    line, (outstand, flange, _) = demand.line, span.flange
    yield "Top", level(line.top + float(demand.placed.rise_at((span.start + span.end) / 2)))
    if (deepest := overall_depth(demand)[span.stations].max()) > span.depth + 1:
        yield "Depth", f"{span.depth:.0f} to {deepest:.0f} mm"
    yield "Clear span", metres(span.end - span.start)
    yield "Effective span", metres(span.length)
    yield "From, to", ", ".join(_ends(span))
    yield (
        "Ends",
        "cantilever" if span.cantilever else ("both simple", "one continuous", "both continuous")[sum(span.continuous)],
    )
    yield "Flange in sagging", f"{sides(line.width + outstand, flange)} mm" if outstand else "none"
    yield "Nominal cover", f"{basis.cover('beam', line.buried, line.guids):.0f} mm"
    if torsion := demand.torsion[span.stations].max():
        yield "Torsion", f"{number(torsion / 1e6)} kNm"
    if reduced := demand.reduced[span.stations].max():
        yield "Redistribution", f"{reduced:.0%}"
    if span.diagonal_shear:
        yield "Shear on diagonal bars", f"{number(span.diagonal_shear / KN)} kN"
    if span.deep:
        yield "Deep beam", "IS 456 cl 29"


def _figures(demand: BeamDemand, span: Span, measured: Measured, basis: Basis) -> Iterator[Html]:
    at = span.stations
    along, name = (
        (demand.stations[at] - span.start) / 1000,
        f"m from {'the face of ' * bool(span.supports[0])}{_ends(span)[0]}",
    )
    moments = [
        Envelope(face, own.value[at] / 1e6, capacity[at] / 1e6)
        for face, own, capacity in zip(FACES, demand.moments, measured.capacities)
    ]
    note = "The moments include the equivalents of torsion and axial tension."
    yield draw_envelopes("Bending: envelope of the factored combinations", (name, "kNm"), along, moments, note=note)
    links = measure_links(demand, span, measured.bars, measured.needs, basis)
    capacity = links.capacity / KN if links else np.full(len(along), 0.0)
    shear = Envelope("Shear, either way", measured.needs.equivalent_shear[at] / KN, capacity)
    note = "It includes the shear when the ends yield, and the concrete is given no share." * any(span.hinges)
    yield draw_envelopes("Shear", (name, "kN"), along, [shear], note=note if links else "No closed link counts here.")
