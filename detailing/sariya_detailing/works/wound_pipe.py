"""A wound pipe's concrete, its verified steel and its drawings. It lies along x, with its axis at level zero."""

import math

import numpy as np
import shapely

from sariya_design.analysis.forces import Balance
from sariya_design.basis import Basis
from sariya_design.codes.is784 import BEAM_FACTOR
from sariya_design.structure.bodies import ALONG_X, FACETS, Body, Extrusion
from sariya_design.units import UP
from sariya_design.wound.pipe import WIRE_COVER, Pipe
from sariya_detailing.cages.wound_pipe import pipe_cage, pipe_tendons
from sariya_detailing.drawings.tendons import LOW_RELAXATION
from sariya_detailing.drawings.wound_pipe import pipe_details
from sariya_detailing.model.bars import Axes, Cage
from sariya_detailing.verify.bodies import with_space_checks
from sariya_detailing.verify.wound_pipe import verify_pipe
from sariya_detailing.works.works import Works


def _notes(pipe: Pipe) -> list[str]:
    coat = math.pi * (pipe.bore + 2 * pipe.core + pipe.coat) * pipe.coat * pipe.length / 1e9
    return [
        f"The working pressure is {pipe.pressure:g} MPa. Use aggregate no larger than 12.5 in the core.",
        LOW_RELAXATION,
        "Tension the longitudinal wires against the mould, and anchor each at both ends of the core with a button "
        "head, so that the ends are prestressed too. Seal the heads.",
        f"Release them and wind the core when its cube strength is {pipe.fci:.0f} MPa, and not before "
        f"{pipe.age:g} days. Wind at a stress of {pipe.winding_jack:.0f} MPa.",
        "The winding is one helix, anchored at each end. The model and the schedule give each turn as a ring.",
        f"Coat the winding at once with dense mortar, {pipe.cover:g} thick over the wire. "
        f"The coat is {coat:.2f} m3 of the concrete that is measured.",
    ]


def pipe_works(pipe: Pipe, basis: Basis) -> Works:
    inner, outer = (
        shapely.Point(0, 0).buffer(pipe.bore / 2 + more, FACETS // 4) for more in (0, pipe.core + pipe.coat)
    )
    body = Body("Pipe", "beam", (Extrusion(outer - inner, pipe.length, axes=ALONG_X),), pipe.fck, WIRE_COVER)
    bars, tendons = pipe_cage(pipe, body.guid, basis.fy, basis.stock_length), pipe_tendons(pipe, body.guid)
    checks, laid = verify_pipe(pipe, body.guid, bars, tendons), Axes(np.zeros(3), ALONG_X)
    winding, wires = (laid.out(one) for one in tendons)
    cage = Cage(body.name, tuple(laid.out(one) for one in bars), tuple(checks), tendons=(winding, wires))
    # The load is from the model's own concrete, and the reactions are from the moment that was designed for.
    area = (outer - inner).area / (math.sin(2 * math.pi / FACETS) * FACETS / 2 / math.pi)
    load = (BEAM_FACTOR * pipe.density * area + pipe.water) * pipe.span
    balance = Balance("as a beam", -load * UP, 8 * pipe.beam_moment / pipe.span * UP)
    return Works(
        [body],
        with_space_checks([cage], [body]),
        [balance],
        lambda board: pipe_details(pipe, body, winding, wires, board),
        _notes(pipe),
    )
