"""The verdict on a beam line's bars, span by span."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from sariya_design import plan, titles
from sariya_design.basis import Basis
from sariya_design.check import Check, Checker
from sariya_design.codes import is13920
from sariya_design.codes.is456 import bond, cracking, deflection, flexure, shear, walls
from sariya_design.codes.is456.redistribution import greatest_axis_ratio
from sariya_design.members.beam import BeamDemand, Span
from sariya_design.prestress import member
from sariya_design.prestress.stressing import Stressing
from sariya_design.sections.bending import required_steel
from sariya_design.sections.elastic import ServiceSection
from sariya_design.structure.beams import BeamLine
from sariya_design.units import Array
from sariya_detailing.model.bars import FACES, BarSet, runs_along
from sariya_detailing.verify import beam_steel
from sariya_detailing.verify.beam_ductile import check_coupling, check_ductile
from sariya_detailing.verify.beam_links import check_links, enclosing, link_positions, measure_links
from sariya_detailing.verify.beam_steel import FaceSteel, LinkNeeds, Steel
from sariya_detailing.verify.beam_stressed import check_span, span_steel
from sariya_detailing.verify.common import TOLERANCE, check_crack_width, check_deflection, check_general

LONGER_LAP = 1.3  # is the precaution that cl 26.2.5 asks for, where laps are not staggered


class Measured(NamedTuple):
    steel: Steel
    bars: list[BarSet]  # without the links that do not count
    capacities: list[Array]  # in bending, for each face
    needs: LinkNeeds


def measure_beam(demand: BeamDemand, bars: Sequence[BarSet], basis: Basis) -> Measured:
    line = demand.line
    steel = beam_steel.measure(demand, bars, basis.fy)
    bars = [own for one in bars if len(own := enclosing(one, line, steel) if one.role in ("link", "hanger") else one)]
    capacities = [beam_steel.moment_capacity(demand, steel, face, basis.fy) for face in range(2)]
    return Measured(steel, bars, capacities, beam_steel.link_needs(demand, steel, basis))


def verify_beam(demand: BeamDemand, bars: Sequence[BarSet], basis: Basis) -> tuple[Check, ...]:
    line = demand.line
    steel, bars, capacities, needs = measure_beam(demand, bars, basis)
    checks: list[Check] = []
    for span in demand.spans:
        checker = Checker(span.name, span.guids)
        for face in range(2):
            _bending(checker, demand, span, steel, face, capacities[face], basis)
            _arrangement(checker, demand, span, steel[face], face, capacities[face], basis)
        _anchorage(checker, demand, span, steel, capacities[0], basis)
        check_links(checker, demand, span, bars, needs, basis)
        _side_bars(checker, demand, span, bars, basis.fy)
        if demand.stressed:
            check_span(checker, demand, span, *measure_stressed(demand, span, steel, bars, needs, basis), steel)
        else:
            _service(checker, demand, span, steel, basis)
        check_general(checker, "beam", line.width, line.fck, line.buried, bars, basis)
        _cover(checker, demand, span, bars, basis)
        if demand.rules.least_grade:
            checker.rule(
                f"{titles.LEAST_GRADE_FOR} ductility", "IS 13920 cl 5.2", demand.rules.least_grade, line.fck, "MPa"
            )
        if line.opening and demand.rules.least_grade:
            wanted, placed = is13920.trimming_steel(line.opening, line.width), [f.placed[span.stations] for f in steel]
            checker.rule("Bars along the opening", "IS 13920 cl 10.6", wanted, placed, "mm2")
        if span.coupling and demand.rules.least_grade:
            check_coupling(checker, demand, span, bars, basis)
        if any(span.hinges):
            links = link_positions(demand, bars, "link")[0]
            check_ductile(checker, demand, span, steel, bars, links[(links >= span.start) & (links <= span.end)], basis)
        if reduced := [k for k in span.faces if demand.reduced[k]]:
            ratio = (beam_steel.axis_depths(demand, steel, basis.fy) / steel[1].depth)[reduced]
            checker.rule(
                "xu over d with redistribution", "cl 37.1.1(d)", ratio, greatest_axis_ratio(demand.reduced[reduced]), ""
            )
        checks += [check for check in checker.checks if not (demand.stressed and _by_is_456(check))]
    return tuple(checks)


def _by_is_456(check: Check) -> bool:
    """Whether a prestressed beam has that check from IS 1343 instead."""
    return check.clause.startswith("IS 456") and check.title in (
        titles.SAGGING,
        titles.HOGGING,
        titles.SHEAR,
        titles.SHEAR_STRESS,
        titles.LEAST_LINKS,
    )


def _bending(
    checker: Checker, demand: BeamDemand, span: Span, steel: Steel, face: int, capacity: Array, basis: Basis
) -> None:
    line, own, at = demand.line, steel[face], span.stations
    moment = demand.moments[face]
    checker.limit_state(
        titles.BY_FACE[face],
        "cl 38.1",
        moment.value[at],
        capacity[at],
        "Nmm",
        moment.combination[at],
        at_mm=demand.stations[at] - span.start,
        d_mm=own.depth[at],
        steel_mm2=own.area[at],
    )
    least = flexure.least_beam_steel(line.width, own.depth, basis.fy) * (moment.value > 0)
    checker.rule("Least tension steel", "cl 26.5.1.1", least[at], own.placed[at], "mm2")
    checker.rule("Most steel", "cl 26.5.1.1", own.placed[at], flexure.most_beam_steel(line.width, span.depth), "mm2")
    if face == 0 and not line.flange(span.start, span.end, span.length)[0]:
        limit = flexure.restraint_spacing(line.width, own.depth[at].max(), span.cantilever)
        stops = [span.start, *(j.at for j in line.joints if span.start < j.at < span.end), span.end]
        checker.rule("Length between lateral restraints", "cl 23.3", np.diff(stops).max(), limit, "mm")


def _arrangement(
    checker: Checker, demand: BeamDemand, span: Span, own: FaceSteel, face: int, capacity: Array, basis: Basis
) -> None:
    """Gaps between bars, laps, and the share of top bars that passes the point of contraflexure."""
    runs, stations = own.runs, np.arange(len(demand.stations))[span.stations]
    stretched = demand.moments[face].value > 0
    states = np.concatenate((own.present[:, span.stations], stretched[None, span.stations])).T.copy()
    for k in {row.tobytes(): k for row, k in zip(states[::-1], stations[::-1].tolist())}.values():
        here = np.flatnonzero(own.present[:, k])
        if len(here) < 2:
            checker.rule("Bars in the corners of the links", "cl 26.5.1.4", 2, len(here), "bars")
            continue
        i, j = (here[index] for index in _pairs(len(here)))
        reach, larger = (runs.diameter[i] + runs.diameter[j]) / 2, np.maximum(runs.diameter[i], runs.diameter[j])
        apart, above = np.abs(own.beside[i] - own.beside[j]) - reach, np.abs(own.inset[i, k] - own.inset[j, k]) - reach
        level = above < 0
        least = np.where(level, bond.least_gap(larger, basis.aggregate), bond.least_layer_gap(larger, basis.aggregate))
        checker.rule("Least gap between bars", "cl 26.3.2", least, np.where(level, apart, above) + TOLERANCE, "mm")
        if stretched[k]:
            spacing, size, _ = _outer_layer(own, k)
            checker.rule(
                "Greatest gap between tension bars",
                "cl 26.3.3, Table 15",
                spacing - size,
                bond.greatest_beam_gap(basis.fy, face * demand.reduced.max()),
                "mm",
            )

    for start, end, bar in own.laps:
        if start < span.end and end > span.start:
            k = int(np.abs(demand.stations - start).argmin())
            size = runs.diameter[bar]
            others = [own.beside[b] for s, e, b in own.laps if b != bar and s < end and e > start]
            gap = min((abs(y - own.beside[bar]) - size for y in others), default=np.inf)
            side = demand.line.width / 2 - abs(own.beside[bar])
            length = bond.lap_length(
                size, demand.line.fck, basis.fy, min(own.inset[bar, k], side) - size / 2, gap, top_cast=bool(face)
            )
            checker.rule("Lap length", "cl 26.2.5.1", length, (end - start) * demand.placed.inside + TOLERANCE, "mm")
            over = (demand.stations >= start) & (demand.stations <= end) & demand.in_span
            worked = (demand.moments[face].value[over] > capacity[over] / 2).any()
            if worked and end - start < LONGER_LAP * length:
                lapped = runs.area[[b for s, e, b in own.laps if s < end - 1 and e > start + 1]].sum()
                present = runs.area[(runs.low <= start) & (runs.high >= end)].sum()
                checker.rule("Steel lapped where it works hard", "cl 26.2.5", lapped, present / 2, "mm2")
    if face and stretched[stations].any() and not span.cantilever:
        # The bars that run the whole span pass every point of contraflexure.
        ends = own.placed[stations[[0, -1]]] * stretched[stations[[0, -1]]]
        checker.rule("Top steel past contraflexure", "cl 26.2.3.4", ends / 3, own.placed[stations].min(), "mm2")


@cache
def _pairs(count: int) -> tuple[Array, ...]:
    return np.triu_indices(count, 1)


def _outer_layer(own: FaceSteel, k: int) -> tuple[float, float, float]:
    """At a station: the widest spacing in the outermost layer, the mean size of its bars, and their cover."""
    here = np.flatnonzero(own.present[:, k])
    covers = own.inset[here, k] - own.runs.diameter[here] / 2
    outer = here[covers < covers.min() + 10]
    return (
        float(np.diff(np.sort(own.beside[outer])).max(initial=0.0)),
        float(own.runs.diameter[outer].mean()),
        float(covers.min()),
    )


def _anchorage(checker: Checker, demand: BeamDemand, span: Span, steel: Steel, capacity: Array, basis: Basis) -> None:
    """Bottom bars at supports. Cl 26.2.3.3."""
    own, runs = steel[0], steel[0].runs
    if span.cantilever or not len(runs):
        return
    lengths = bond.development_length(runs.diameter, demand.line.fck, basis.fy)
    for side, k in enumerate(span.faces):
        embedded = runs.high - span.end + runs.beyond_high if side else span.start - runs.low + runs.beyond_low
        entering = own.present[:, k] & (embedded + TOLERANCE >= lengths / 3)
        needed = own.placed[span.stations].max() * bond.share_into_support(any(span.continuous))
        checker.rule("Bottom steel into the support", "cl 26.2.3.3(a)", needed, runs.area @ entering, "mm2")
        support = span.supports[side]
        if support and entering.any() and demand.moments[0].value[k] > 0:
            past_centre = embedded - abs(support.at - (span.end if side else span.start))
            full = capacity[k] * own.placed[k] / max(own.area[k], 1e-6)
            available = (1.3 if support.kind != "beam" else 1.0) * full / max(demand.shear.value[k], 1.0) + past_centre
            available = np.maximum(available, embedded + TOLERANCE)
            checker.rule("Bond at a simple support", "cl 26.2.3.3(c)", lengths[entering], available[entering], "mm")


def measure_stressed(
    demand: BeamDemand, span: Span, steel: Steel, bars: Sequence[BarSet], needs: LinkNeeds, basis: Basis
) -> tuple[Stressing, member.Steel]:
    assert demand.stressed
    links, none = measure_links(demand, span, bars, needs, basis), 0 * demand.stations[span.stations]
    measured = (links.amount, links.gap) if links else (none, none)
    return span_steel(demand, demand.stressed.stressing, span, steel, measured, basis.fy)


def side_steel_needed(demand: BeamDemand, span: Span, fy: float) -> float:
    if span.coupling and span.depth > 450:  # it is part of a wall, and has a wall's horizontal steel
        return is13920.WEB_STEEL * demand.line.width * (span.depth - 200)
    twisted, width = bool(demand.torsion[span.stations].any()), demand.line.width
    needed = shear.side_face_steel(width, span.depth, span.depth - span.flange[1], twisted)
    if span.arching:  # a wall's horizontal steel, and the share of the hogging steel that is spread down. Cl 29.3.
        lever = flexure.deep_lever_arm(span.deep_length, span.depth, any(span.continuous))
        spread = demand.moments[1].value[span.stations].max() / (0.87 * fy * lever)
        spread *= flexure.deep_hogging_share(span.end - span.start, span.depth) * (span.depth > 750)
        needed = max(needed, walls.least_steel(False, 16) * width * span.depth, float(spread))
    return needed


def _side_bars(checker: Checker, demand: BeamDemand, span: Span, bars: Sequence[BarSet], fy: float) -> None:
    line, needed = demand.line, side_steel_needed(demand, span, fy)
    if not needed:
        return
    runs = runs_along((one for one in bars if one.role == "side"), line.direction)
    middle = (span.start + span.end) / 2 + line.origin @ line.direction
    runs = runs[(runs.low <= middle) & (runs.high >= middle)]
    checker.rule("Side-face steel", "cl 29.3" if span.arching else "cl 26.5.1.3", needed, runs.area.sum(), "mm2")
    levels = np.unique([line.top - span.depth + 50, *runs.point[:, 2].round(), line.top - 50])
    checker.rule("Spacing of side bars", "cl 26.5.1.3", np.diff(levels).max(), min(300.0, line.width) + TOLERANCE, "mm")


@lru_cache(maxsize=beam_steel.RECENT)
def _required(demand: BeamDemand, steel: FaceSteel, face: int, fy: float) -> Array:
    return np.asarray(required_steel(demand.section(face, steel.depth, fy), demand.moments[face].value)[0])


def _service(checker: Checker, demand: BeamDemand, span: Span, steel: Steel, basis: Basis) -> None:
    line, stations = demand.line, np.arange(len(demand.stations))[span.stations]

    overall = beam_steel.overall_depth(demand)

    def section(face: int, k: int) -> ServiceSection:
        outstand, flange, drop = span.flange if face == 0 else (0.0, 0.0, 0.0)
        own, other = steel[face], steel[1 - face]
        return ServiceSection(
            line.width,
            float(overall[k]) - drop,
            own.depth[k] - drop,
            own.placed[k],
            line.fck,
            demand.service[face][k],
            other.placed[k],
            float(overall[k]) - other.depth[k],
            outstand,
            flange,
        )

    peaks = [int(stations[demand.service[face][stations].argmax()]) for face in range(2)]
    face = int(span.cantilever)
    sections = [(1.0, section(face, peaks[face]))]
    if not span.cantilever:
        weight = float(deflection.support_weight(span.fixity))
        sections = [(1 - weight, sections[0][1]), *((weight / 2, section(1, k)) for k in stations[[0, -1]])]
    required = _required(demand, steel[face], face, basis.fy)
    # A cantilever on another beam drops as that beam twists, which span over depth knows nothing of.
    by_ratio = not span.cantilever or all(j is None or j.kind != "beam" for j in span.supports)
    provided = max(steel[face].placed[peaks[face]], 1.0)
    check_deflection(
        checker,
        span.length,
        span.continuous_ends,
        sections,
        required[peaks[face]] / provided,
        span.deflection,
        basis.fy,
        by_ratio,
    )

    exposure = basis.exposure_of(line.buried)
    for face, k in enumerate(peaks):
        if not cracking.spacing_suffices(exposure) and steel[face].present[:, k].any():
            check_crack_width(checker, section(face, k), *_outer_layer(steel[face], k), exposure)


@lru_cache(maxsize=beam_steel.RECENT)
def _links_along(line: BeamLine, links: tuple[BarSet, ...]) -> list[tuple[BarSet, Array, float, float]]:
    """Each set, with its positions and the first and last of them."""
    return [(one, along := line.position(one.origins[:, :2]), along.min(), along.max()) for one in links]


def _cover(checker: Checker, demand: BeamDemand, span: Span, bars: Sequence[BarSet], basis: Basis) -> None:
    """To the links in the span, and to the straight of every bar that runs along it."""
    line, start = demand.line, demand.line.origin @ demand.line.direction
    runs = runs_along((one for one in bars if one.role in (*FACES, "side")), line.direction)
    runs = runs[(runs.low - start < span.end - plan.GAP) & (runs.high - start > span.start + plan.GAP)]
    rows, sizes = [runs.point], [runs.diameter]
    for one, along, first, last in _links_along(line, tuple(one for one in bars if one.role in ("link", "hanger"))):
        if first < span.end and last > span.start:
            rows.append(one.points[(along > span.start) & (along < span.end)].reshape(-1, 3))
            sizes.append(np.full(len(rows[-1]), one.diameter))
    points, size = np.concatenate(rows), np.concatenate(sizes)
    flat, z = points[:, :2] - line.origin, points[:, 2]
    beside, along = np.abs(flat @ line.left), np.clip(flat @ line.direction, span.start + plan.GAP, span.end - plan.GAP)
    soffit = line.top - np.maximum(line.depth_at(along), span.depth)
    covers = np.min([line.width / 2 - beside, line.top - z, z - soffit], axis=0) - size / 2
    ends = np.concatenate((covers, runs.low - start - line.start, line.end + start - runs.high))
    checker.rule(titles.COVER, "cl 26.4", basis.cover("beam", line.buried, line.guids), ends + TOLERANCE, "mm")
