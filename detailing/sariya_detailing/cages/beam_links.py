"""A beam's links, in up to three zones for each span, and the hangers beside the beams that it carries."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.codes import is2502
from sariya_design.codes.is456 import shear
from sariya_design.codes.is2502 import bar_area
from sariya_design.given import Arrangement
from sariya_design.members.beam import BeamDemand, Span
from sariya_design.rounding import down
from sariya_design.structure.beams import BeamLine
from sariya_design.units import Array
from sariya_detailing.cages.steps import site_step, size_for, spread
from sariya_detailing.model.bars import BarSet, Role, place, runs_along
from sariya_detailing.model.shapes import link_corners
from sariya_detailing.verify.beam_links import hanger_reach
from sariya_detailing.verify.beam_steel import LinkNeeds

FIRST = 50.0  # from the support's face
HANGER_PITCH = 50.0
NARROWEST = 105.0  # for the hooks
DEEPER = 25.0
UNREINFORCED = 60.0  # the most concrete beyond the cage, cover apart, that gets no bars
PRICE_OF_A_ZONE = 1.5  # in links


def link_size(demand: BeamDemand, amount: Array, basis: Basis) -> int:
    """The smallest that need not be crowded, or else the largest."""
    if given := basis.own(*demand.line.guids).bars.links:
        return given.size
    sizes = basis.sizes(8, 12)
    closest = 75 if any(any(span.hinges) for span in demand.spans) else 100
    hung = max((load for _, load in demand.hung), default=0.0) / shear.link_stress(basis.fy) / 8
    needed = max(closest * float(amount[demand.in_span].max()), hung)
    return size_for(needed, 2, sizes)


def links(demand: BeamDemand, needs: LinkNeeds, size: int, main: Sequence[BarSet], basis: Basis) -> list[BarSet]:
    """They close on the outermost of the main bars in each span."""
    line, found, cover = demand.line, [], basis.cover("beam", demand.line.buried, demand.line.guids)
    allowed = np.minimum(needs.spacing, 2 * bar_area(size) / needs.amount)
    runs, given = runs_along(main, line.direction), basis.own(*line.guids).bars
    for span in demand.spans:
        start, end = line.origin @ line.direction + np.array([span.start + 20, span.end - 20])
        own = runs[(runs.low < end) & (runs.high > start)]
        most = np.array(
            [[cover - line.width / 2, line.top - span.depth + cover], [line.width / 2 - cover, line.top - cover]]
        )
        centres = np.c_[line.beside(own.point[:, :2]), own.point[:, 2]]
        reach = size + np.c_[np.maximum(own.diameter / 2, is2502.link_radius(size)), own.diameter / 2]
        tight = np.array([(centres - reach).min(0, initial=np.inf), (centres + reach).max(0, initial=-np.inf)])
        outside = np.where(tight[1] - tight[0] > 60, tight.clip(*most), most)
        outside[1] = np.maximum(outside[1], np.minimum(outside[0] + NARROWEST, most[1]))
        outside[0] = np.minimum(outside[0], np.maximum(outside[1] - NARROWEST, most[0]))
        along = demand.stations[span.stations]
        zones = _zones(span, along, _given_spacing(span, along, given) if given.links else allowed[span.stations])
        taken = np.concatenate([at for at, _ in zones])
        rows: list[tuple[Role, Array, float]] = [("link", at, spacing) for at, spacing in zones]
        rows += [("hanger", at, 0.0) for at in _hangers(demand, span, taken, size, basis)]
        for role, at, spacing in rows:
            # In a deeper stretch the links are deeper too, in steps.
            more = (
                (np.minimum(line.depth_at(at - size), line.depth_at(at + size)) - span.depth + 0.5) // DEEPER * DEEPER
            )
            for extra in np.unique(more.clip(0)):
                box = outside - [[0, extra], [0, 0]]
                found.append(_links(line, role, box, at[more.clip(0) == extra], size, spacing, span.name))
    return found


def _given_spacing(span: Span, stations: Array, given: Arrangement) -> Array:
    """The closer links reach twice the depth from each support, as IS 13920 cl 6.3.5 asks."""
    assert given.links
    faces = [at for at, joint in zip((span.start, span.end), span.supports) if joint]
    near = np.abs(stations[:, None] - faces).min(1, initial=np.inf) < 2 * span.depth + 100
    return np.where(near, given.end_spacing or given.links.spacing, given.links.spacing)


def _links(line: BeamLine, role: Role, box: Array, at: Array, size: int, spacing: float, group: str) -> BarSet:
    """`box` has the lower right and upper left of their outsides."""
    outline = link_corners(box[1, 0] - box[0, 0], box[1, 1] - box[0, 1], size) + box.mean(0)
    corners = np.c_[line.point(0.0, outline[:, 0]), outline[:, 1]]
    offsets = np.c_[np.outer(at, line.direction), 0 * at]
    return place(role, line.hosts(at[0] - 1, at[-1] + 1), corners, size, offsets, spacing, group)


def outer_cage(demand: BeamDemand, corners: tuple[float, float], size: int, basis: Basis) -> list[BarSet]:
    """Where a span is deeper or wider than its main cage: bars in the corners there, and links round a wider part."""
    line, found, carrier = demand.line, [], basis.sizes(12, 12)[0]
    cover = basis.cover("beam", line.buried, line.guids)
    inset = cover + size + carrier / 2 + 3
    for span, segment in product(demand.spans, line.segments):
        start, end = max(span.start, segment.start) + cover + 15, min(span.end, segment.end) - cover - 15
        right, left, over = segment.surplus
        wider, depths = max(segment.surplus) > UNREINFORCED, line.depth_at(np.array([start, end]))
        if end - start < 200 or not (wider or depths.max() > span.depth + UNREINFORCED):
            continue
        sides = np.array([-line.width / 2 - right * wider, line.width / 2 + left * wider])
        offsets = np.c_[
            np.outer(sides + np.array([inset, -inset]) if wider else corners, plan.left_of(line.direction)), [0, 0]
        ]
        ends = np.array([start, start + down(min(end - start, basis.stock_length * 0.9))])
        rows = [line.top - line.depth_at(ends) + inset + (DEEPER if segment.taper else 0.0)]
        for levels in rows + [np.full(2, line.top + over - inset)] * wider:
            found.append(place("carrier", (segment.guid,), np.c_[line.point(ends), levels], carrier, offsets))
        if wider:
            box = np.c_[sides, [line.top - depths.min(), line.top + over]] + [[cover], [-cover]]
            at, pitch = spread(start, end, 250.0, 0.0)
            found.append(_links(line, "outer link", box, at, size, pitch, span.name))
    return found


def _zones(span: Span, stations: Array, allowed: Array) -> list[tuple[Array, float]]:
    """Positions and spacing of each zone. The end zones keep theirs exactly, and the middle takes up the rest."""
    inset = min(FIRST, down(float(allowed[[0, -1]].min()) / 2, 5), (span.end - span.start) / 4)
    first, last = span.start + max(inset, 25.0), span.end - max(inset, 25.0)
    steps = site_step(allowed)
    best: tuple[float, list[tuple[Array, float]]] = (np.inf, [])
    for middle in np.unique(steps):
        # The longest stretch that can take this spacing.
        a, b = max(plan.runs(steps >= middle), key=lambda run: run[1] - run[0])
        ends = []
        if a > 0:
            spacing = float(steps[:a].min())
            ends.append((first + spacing * np.arange(max(math.ceil((stations[a] - first) / spacing), 1) + 1), spacing))
        start = ends[0][0][-1] if a > 0 else first
        if b < len(steps) - 1:
            spacing = float(steps[b + 1 :].min())
            ends.append(
                (last - spacing * np.arange(max(math.ceil((last - stations[b]) / spacing), 1), -1, -1), spacing)
            )
        end = ends[-1][0][0] if b < len(steps) - 1 else last
        if ends and end - start < 2 * middle:
            continue
        between = np.linspace(start, end, max(math.ceil((end - start) / middle - 1e-6), 1) + 1).round(1)
        zones = [*ends, (between[int(a > 0) : len(between) - int(b < len(steps) - 1)], float(middle))]
        cost = sum(len(at) + PRICE_OF_A_ZONE for at, _ in zones)
        if cost < best[0]:
            best = cost, sorted(zones, key=lambda zone: zone[0][0])
    return best[1]


def _hangers(demand: BeamDemand, span: Span, taken: Array, size: int, basis: Basis) -> list[Array]:
    """Extra links for the whole load of a carried beam, as near to it as there is room."""
    found = []
    for joint, load in demand.hung:
        if not span.start - span.depth <= joint.at <= span.end + span.depth:
            continue
        count = 2 * math.ceil(load / (shear.link_stress(basis.fy) * 2 * bar_area(size)) / 2)
        away = np.arange(25.0, hanger_reach(span), 12.5)
        within = np.arange(joint.start + 25, joint.end - 24, 12.5)
        chosen: list[float] = []
        for at in (*np.c_[joint.start - away, joint.end + away].ravel(), *within):
            clear = np.abs(taken - at).min() >= 2 * size and all(abs(at - other) >= HANGER_PITCH for other in chosen)
            if len(chosen) < count and clear and span.start + 25 <= at <= span.end - 30:
                chosen.append(float(at))
        if chosen:
            found.append(np.sort(chosen))
            taken = np.r_[taken, chosen]
    return found
