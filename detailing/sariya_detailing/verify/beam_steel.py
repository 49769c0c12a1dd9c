"""Measures a beam's longitudinal bars: the steel that counts at each station, and the links that it calls for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from sariya_design import plan
from sariya_design.analysis.recovery import BEAM_PITCH
from sariya_design.basis import Basis
from sariya_design.codes import is13920
from sariya_design.codes.is456 import bond, columns, flexure, shear
from sariya_design.members.beam import BeamDemand, Span
from sariya_design.sections.bending import resistance
from sariya_design.units import Array
from sariya_detailing.model.bars import FACES, BarSet, Runs, runs_along

TIP = 100.0  # a bar that ends this near the end of a line is not curtailed
RECENT = 16  # the same bars are measured as they are chosen, for their links, and by the verifier


@dataclass(frozen=True, eq=False)
class FaceSteel:
    """The bars of one face. Lapped bars are joined into one. Positions are along the line."""

    runs: Runs
    beside: Array  # each bar's offset from the axis
    inset: Array  # of each bar's centre from the face: (bar, station)
    present: Array  # (bar, station)
    area: Array  # developed, and clear of the extension past a cut-off
    depth: Array  # effective
    laps: tuple[tuple[float, float, int], ...]  # start, end and bar
    cuts: tuple[tuple[float, int], ...]  # where a bar stops within a span

    @cached_property
    def placed(self) -> Array:
        return np.asarray(self.runs.area @ self.present)


Steel = tuple[FaceSteel, FaceSteel]  # bottom and top


def measure(demand: BeamDemand, bars: Sequence[BarSet], fy: float) -> Steel:
    bottom, top = (_face(demand, tuple(one for one in bars if one.role == FACES[k]), k, fy) for k in range(2))
    return bottom, top


@lru_cache(maxsize=RECENT)
def _face(demand: BeamDemand, bars: tuple[BarSet, ...], face: int, fy: float) -> FaceSteel:
    line, stations = demand.line, demand.stations
    runs = runs_along(bars, line.direction)
    start = line.origin @ line.direction
    runs.low[:] -= start
    runs.high[:] -= start
    runs, laps = _join_laps(runs, (runs.point[:, :2] - line.origin) @ plan.left_of(line.direction))
    overall = overall_depth(demand)
    below_top = (line.top - runs.point[:, 2])[:, None] + 0 * overall
    core = overall.copy()  # the depth that runs all along each span
    for own in demand.spans:
        core[own.stations] = own.depth
    inset = below_top if face else overall - below_top
    present = (
        (stations >= (runs.low - TIP * (runs.low < line.start + TIP))[:, None] - 0.5)
        & (stations <= (runs.high + TIP * (runs.high > line.end - TIP))[:, None] + 0.5)
        & (inset > 0)
        & ((below_top < core / 2) == face)
    )

    anchored = runs.anchored(short_of_tips(demand))
    share = np.clip(anchored / bond.development_length(runs.diameter, line.fck, fy)[:, None], 0, 1)
    extension = bond.curtailment_extension(overall - inset, runs.diameter[:, None]) - 1
    cuts = []
    for ends, inward in ((runs.low, 1), (runs.high, -1)):
        for bar, end in enumerate(ends):
            span = next((s for s in demand.spans if s.start < end < s.end), None)
            if span and line.start + TIP < end < line.end - TIP:
                share[bar] *= inward * (stations - end) >= extension[bar]
                present[bar] &= inward * (stations - end) >= 0
                cuts.append((float(end), bar))
    counted = runs.area[:, None] * share * present
    weights = counted + 1e-6 * present
    mean_inset = np.divide(
        (weights * inset).sum(0), weights.sum(0), out=np.full(len(stations), 50.0), where=present.any(0)
    )
    beside = (runs.point[:, :2] - line.origin) @ plan.left_of(line.direction)
    return FaceSteel(runs, beside, inset, present, counted.sum(0), overall - mean_inset, laps, tuple(cuts))


@lru_cache(maxsize=RECENT)
def short_of_tips(demand: BeamDemand) -> Array:
    """The stations, with those in the cover at a cantilever's tip moved in to where the bars are."""
    first, last = demand.spans[0].supports[0] is None, demand.spans[-1].supports[1] is None
    return np.clip(demand.stations, demand.line.start + TIP * first, demand.line.end - TIP * last)


@lru_cache(maxsize=RECENT)
def overall_depth(demand: BeamDemand) -> Array:
    overall = demand.line.depth_at(demand.stations)
    for span in demand.spans:
        margin = min(plan.GAP, (span.end - span.start) / 4)
        overall[span.stations] = demand.line.depth_at(
            np.clip(demand.stations[span.stations], span.start + margin, span.end - margin)
        )
    return overall


def _join_laps(runs: Runs, beside: Array) -> tuple[Runs, tuple[tuple[float, float, int], ...]]:
    kept: list[int] = []
    laps = []
    places, sizes = (beside + 1j * runs.point[:, 2]).tolist(), runs.diameter.tolist()
    low, high, beyond = runs.low.tolist(), runs.high, runs.beyond_high
    for bar in np.argsort(runs.low, kind="stable").tolist():
        for index, chain in enumerate(kept):
            if (
                sizes[bar] == sizes[chain]
                and abs(places[bar] - places[chain]) < sizes[bar] + 5
                and low[bar] < high[chain] < high[bar]
                and max(runs.beyond_low[bar], beyond[chain]) < sizes[bar]
            ):
                laps.append((low[bar], float(high[chain]), index))
                high[chain], beyond[chain] = high[bar], beyond[bar]
                break
        else:
            kept.append(bar)
    return runs[np.array(kept, int)], tuple(laps)


@lru_cache(maxsize=RECENT)
def moment_capacity(demand: BeamDemand, steel: Steel, face: int, fy: float) -> Array:
    own, other = steel[face], steel[1 - face]
    section = demand.section(face, own.depth, fy)
    inset = overall_depth(demand) - other.depth - (own.depth - section.depth)
    capacity = resistance(section, own.area, other.area, inset).moment
    for span in (span for span in demand.spans if span.deep):
        lever = flexure.deep_lever_arm(span.deep_length, span.depth, any(span.continuous))
        capacity[span.stations] = np.minimum(capacity, 0.87 * fy * own.area * lever)[span.stations]
    return np.asarray(capacity)


def hinge_moments(demand: BeamDemand, steel: Steel, span: Span, fy: float) -> Array:
    """What all the bars at a span's ends can resist, by face and end. Nothing at an end that is no hinge."""
    return np.asarray(_at_faces(demand, steel, fy)[:, demand.spans.index(span)] * span.hinges)


@lru_cache(maxsize=RECENT)
def _at_faces(demand: BeamDemand, steel: Steel, fy: float) -> Array:
    """By face, span and end."""
    at = np.array([span.faces for span in demand.spans])
    flanges = np.array([[span.flange for span in demand.spans], [(0.0, 0.0, 0.0)] * len(at)])
    outstand, flange, drop = np.moveaxis(flanges, -1, 0)[..., None]
    depth, placed = np.array([own.depth[at] for own in steel]), np.array([own.placed[at] for own in steel])
    section = flexure.Section(demand.line.width, depth - drop, demand.line.fck, fy, outstand, flange)
    return np.asarray(
        resistance(section, placed, placed[::-1], overall_depth(demand)[at] - depth[::-1]).physical_moment
    )


def capacity_shear(demand: BeamDemand, steel: Steel, fy: float) -> Array:
    """When both ends of each span yield, swaying either way. IS 13920 cl 6.3.3."""
    found = np.zeros(len(demand.stations))
    for span in (span for span in demand.spans if any(span.hinges)):
        (sag_left, sag_right), (hog_left, hog_right) = hinge_moments(demand, steel, span, fy)
        sway = (
            is13920.OVERSTRENGTH * np.array([[hog_left + sag_right], [-sag_left - hog_right]]) / (span.end - span.start)
        )
        found[span.stations] = np.abs(demand.simple_shear[span.stations] + sway).max(0)
    return found


@lru_cache(maxsize=RECENT)
def axis_depths(demand: BeamDemand, steel: Steel, fy: float) -> Array:
    """xu under hogging."""
    bottom, top = steel
    return np.asarray(
        resistance(demand.section(1, top.depth, fy), top.placed, bottom.area, overall_depth(demand) - bottom.depth).axis
    )


@dataclass(frozen=True, eq=False)
class LinkNeeds:
    """At each station. Amounts are the area of a link's legs for each mm of spacing."""

    depth: Array
    tau_c: Array
    equivalent_shear: Array
    for_torsion: Array
    for_cut_offs: Array
    for_shear: Array
    spacing: Array  # the most allowed

    @property
    def amount(self) -> Array:
        return np.asarray(np.max([self.for_torsion, self.for_cut_offs, self.for_shear], axis=0))


def link_needs(demand: BeamDemand, steel: Steel, basis: Basis) -> LinkNeeds:
    line, torque = demand.line, demand.torsion
    force = np.maximum(demand.shear.value, capacity_shear(demand, steel, basis.fy))
    stretched = np.array([envelope.value > 0 for envelope in demand.moments])
    stretched |= ~stretched.any(0)
    depth = np.where(stretched, [face.depth for face in steel], np.inf).min(0)
    area = np.where(stretched, [face.area for face in steel], np.inf).min(0)
    tau_c = shear.concrete_strength(100 * area / (line.width * depth), line.fck)
    if demand.stressed:  # what is left once the links that IS 1343 asks for have had their share
        tau_c = (force - shear.link_resistance(demand.stressed.links, depth, basis.fy)).clip(0) / (line.width * depth)
    equivalent, concrete = shear.equivalent_shear(force, torque, line.width), tau_c.copy()
    analysed = shear.equivalent_shear(demand.shear.value, torque, line.width)

    spacing = shear.greatest_link_spacing(depth)
    for span in (span for span in demand.spans if any(span.hinges)):
        along, d = demand.stations[span.stations], depth[span.stations]
        tau_c[span.stations] = 0.0  # IS 13920 cl 6.3.3
        limit = d / 2
        for start, end, _ in (*steel[0].laps, *steel[1].laps):
            limit[(along > start - 100) & (along < end + 100)] = min(limit.min(), is13920.BEAM_LAP_HOOPS)
        for k, hinge in zip(span.faces, span.hinges):
            smallest = min(face.runs.diameter[face.present[:, k]].min(initial=40) for face in steel)
            near = hinge & (np.abs(along - demand.stations[k]) < 2 * max(face.depth[k] for face in steel) + BEAM_PITCH)
            limit[near] = is13920.end_hoop_spacing(d[near].min(initial=np.inf), smallest)
        spacing[span.stations] = np.minimum(spacing[span.stations], limit)
    b1 = max(float(min(np.ptp(face.beside) if len(face.beside) else 0.0 for face in steel)), 1.0)
    d1 = np.maximum(steel[0].depth + steel[1].depth - overall_depth(demand), 1.0)
    spacing = np.where(torque > 0, np.minimum(spacing, shear.torsion_link_spacing(b1 + 30, d1 + 20)), spacing)
    for_torsion = shear.links_for_torsion(force, torque, b1, d1, basis.fy) * (torque > 0)

    for_cut_offs = np.zeros(len(force))
    for face, own in enumerate(steel):
        moment = demand.moments[face].value
        # Bars that are needed in compression are held as in a column. Cl 26.5.1.2.
        doubly = moment > flexure.limiting_moment(demand.section(face, own.depth, basis.fy))
        smallest = steel[1 - face].runs.diameter.min(initial=40)
        spacing = np.where(doubly, np.minimum(spacing, columns.greatest_tie_pitch(line.width, smallest)), spacing)
        capacity = moment_capacity(demand, steel, face, basis.fy) if own.cuts else moment
        for at, _ in own.cuts:
            k = int(np.abs(demand.stations - at).argmin())
            if moment[k] > 0:  # cl 26.2.3.2, by (c) where the bars that run on have twice the area needed, or else (a)
                share = 3 / 4 if capacity[k] >= 2 * moment[k] else 2 / 3
                for_cut_offs[k] = max(
                    for_cut_offs[k],
                    shear.links_for_shear(analysed[k] / share, line.width, depth[k], concrete[k], basis.fy),
                )
    for_shear = np.maximum(
        shear.links_for_shear(equivalent, line.width, depth, tau_c, basis.fy), shear.least_links(line.width, basis.fy)
    )
    if demand.stressed:
        for_shear, spacing = np.maximum(for_shear, demand.stressed.links), np.minimum(spacing, demand.stressed.spacing)
    return LinkNeeds(depth, tau_c, equivalent, for_torsion, for_cut_offs, for_shear, spacing)
