"""What a beam line must resist: its spans, and the envelopes along it."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from sariya_design.analysis.cases import PERMANENT, SERVICE, STRENGTH, Combinations
from sariya_design.analysis.forces import BeamForces
from sariya_design.codes import is13920
from sariya_design.codes.is456 import flexure, shear
from sariya_design.codes.is456.materials import flexural_strength
from sariya_design.codes.is456.redistribution import ELASTIC_SHARE
from sariya_design.members.redistribution import redistribute
from sariya_design.structure.beams import BeamLine, Joint
from sariya_design.units import Array

if TYPE_CHECKING:
    from sariya_design.prestress.stressing import Stressing

CONTINUOUS = 0.35  # an end counts as continuous when it hogs by this share of the free moment; full fixity is 0.67
SHORTEST_SPAN = 100.0
LONG_SUPPORT = 1000.0
HUNG_PEAK = 2.0  # a panel's load on a beam, at its greatest over its mean
SLIGHT = 1e4  # Nmm: a moment that is rounding, not load


@dataclass(frozen=True, eq=False)
class BeamRules:
    strength: Combinations = STRENGTH
    redistribution: float = 0.0
    least_grade: float = 0.0  # of IS 13920; none where the frame is not ductile
    service: Combinations = SERVICE


@dataclass(frozen=True, eq=False)
class Span:
    """From face to face of its supports. A missing support is a cantilever's tip."""

    name: str
    guids: tuple[str, ...]
    start: float
    end: float
    supports: tuple[Joint | None, Joint | None]
    stations: slice
    length: float  # effective
    depth: float
    continuous: tuple[bool, bool]
    fixity: float  # k2 of IS 456 Table 25
    flange: tuple[float, float, float]  # outstand, thickness, drop
    deflection: tuple[float, float]  # under all load and under permanent load, each times the inertia used
    hinges: tuple[bool, bool] = (False, False)  # the ends that may yield in a ductile frame
    diagonal_shear: float = 0.0  # with earthquake, in a coupling beam that needs diagonal bars
    arching: bool = False  # a deep span that cracks, and so works as a tied arch

    @property
    def faces(self) -> tuple[int, int]:
        """Its first and last stations."""
        return self.stations.start, self.stations.stop - 1

    @property
    def coupling(self) -> bool:
        return all(joint and joint.wall and joint.end - joint.start > 600 for joint in self.supports)

    @property
    def cantilever(self) -> bool:
        return None in self.supports

    @property
    def continuous_ends(self) -> int | None:
        return None if self.cantilever else sum(self.continuous)

    @property
    def deep(self) -> bool:
        return not self.cantilever and flexure.is_deep(self.deep_length, self.depth, any(self.continuous))

    @property
    def deep_length(self) -> float:
        """IS 456 cl 29.2."""
        return min(self.length, 1.15 * (self.end - self.start))


@dataclass(frozen=True, eq=False)
class Envelope:
    value: Array
    combination: Array

    @classmethod
    def of(cls, by_combination: Array, names: Array, slight: float = 0.0) -> "Envelope":
        value = by_combination.max(0)
        return cls(np.where(value > slight, value, 0.0), names.astype(object)[by_combination.argmax(0)])


@dataclass(frozen=True, eq=False)
class Stressed:
    """A line's tendons, and the links that it needs with them."""

    stressing: "Stressing"
    links: Array
    spacing: Array


@dataclass(frozen=True, eq=False)
class BeamDemand:
    """Faces are indexed 0 for the bottom, which sagging stretches, and 1 for the top."""

    line: BeamLine
    spans: tuple[Span, ...]
    stations: Array
    moments: tuple[Envelope, Envelope]  # with the equivalents of torsion and axial tension
    service: tuple[Array, Array]
    shear: Envelope
    torsion: Array
    hung: tuple[tuple[Joint, float], ...]  # beams that it carries, and their factored loads
    rules: BeamRules
    simple_shear: Array  # under 1.2(DL+IL), as if each span were simply supported
    reduced: Array  # the share by which redistribution lowers the hogging at the supports' faces
    compression: Array  # factored
    placed: BeamLine  # as it is in the building, where `line` is its developed twin
    stressed: Stressed | None = None  # if so, `moments` are only the bars' share

    def section(self, face: int, effective_depth: Array, fy: float) -> flexure.Section:
        """The section at every station, with one face in tension."""
        flange = np.zeros((3, len(self.stations)))
        for span in self.spans if face == 0 else ():
            flange[:, span.stations] = np.array(span.flange)[:, None]
        return flexure.Section(self.line.width, effective_depth - flange[2], self.line.fck, fy, flange[0], flange[1])

    @cached_property
    def in_span(self) -> Array:
        inside = np.zeros(len(self.stations), bool)
        for span in self.spans:
            inside[span.stations] = True
        return inside


def beam_demand(placed: BeamLine, forces: BeamForces, rules: BeamRules) -> BeamDemand:
    line = placed.developed
    stations, depth, strength = forces.stations, line.depth_at(forces.stations), rules.strength
    elastic, shears, torsion = (
        strength.of(forces.moment),
        strength.of(forces.shear),
        np.abs(strength.of(forces.torsion)),
    )
    reactions, service = strength.of(forces.reactions), rules.service.of(forces.moment)
    supports = _supports(line, stations, elastic[0], reactions[0], SERVICE.of(forces.sag)[0])
    spans = _spans(line, forces, _opened(line, stations, supports, ("masonry",)))
    spans = spans or _spans(line, forces, _opened(line, stations, supports, ("column", "pad")))
    yielding = [joint for joint in supports if joint.kind == "column" and rules.least_grade]
    spans = tuple(
        s if s.cantilever else replace(s, hinges=(s.supports[0] in yielding, s.supports[1] in yielding)) for s in spans
    )

    spans = tuple(
        _with_diagonals(span, line, np.abs(shears[strength.seismic, span.stations]).max(initial=0.0)) for span in spans
    )
    for span in (
        span for span in spans if span.diagonal_shear
    ):  # its other bars then have only gravity and wind to carry
        elastic[strength.seismic, span.stations] = shears[strength.seismic, span.stations] = 0.0

    # Axial tension is shared by the two faces, as the moment that would put as much in one.
    extra = shear.torsion_moment(torsion, line.width, depth) + 0.4 * depth * strength.of(forces.tension).clip(0)
    sagging, hogging, reduced = elastic, -elastic, np.zeros(len(stations))
    if rules.redistribution and len(supports) > 1 and not any(span.deep for span in spans):
        added, more_shear = redistribute(stations, elastic, supports, rules.redistribution, strength.lateral)
        kept = max(ELASTIC_SHARE, 1 - rules.redistribution)  # the lighter face of a support keeps the limit too
        sagging, hogging = (np.maximum(sign * (elastic + added), sign * kept * elastic) for sign in (1, -1))
        shears = np.maximum(np.abs(shears), np.abs(shears + more_shear))
        faces = [k for span in spans for k in span.faces if -elastic[:, k].min() > SLIGHT]
        reduced[faces] = (1 - hogging[:, faces].max(0) / -elastic[:, faces].min(0)).round(3).clip(0)

    moments = [Envelope.of(own + extra, strength.names, SLIGHT) for own in (sagging, hogging)]
    spans = tuple(_with_arching(span, line, moments) for span in spans)
    simple_shear = SERVICE.of(forces.shear)[0]
    for span in spans:
        simple_shear[span.stations] -= np.diff(service[0, list(span.faces)]) / (span.end - span.start)
    hung = [
        (j, float(-reactions[:, k].min())) for k, j in enumerate(line.joints) if j.kind == "beam" and j not in supports
    ]
    return BeamDemand(
        line,
        spans,
        stations,
        (moments[0], moments[1]),
        (service.max(0).clip(0), (-service).max(0).clip(0)),
        Envelope.of(
            np.abs(shears) + _more_shear(line, stations, spans, elastic, strength.of(forces.shear)), strength.names
        ),
        torsion.max(0),
        tuple((j, load) for j, load in hung + _kinks(placed, stations, spans, moments) if load > 1000),
        rules,
        1.2 * simple_shear,
        reduced,
        (-strength.of(forces.tension)).max(0).clip(0),
        placed,
    )


def _opened(line: BeamLine, stations: Array, supports: list[Joint], kinds: tuple[str, ...]) -> list[Joint]:
    """A long support of these kinds becomes a short one at each end, so that the beam over it gets links."""
    found = []
    for joint in supports:
        start, end = max(joint.start, line.segments[0].start), min(joint.end, line.segments[-1].end)
        if joint.kind not in kinds or end - start < LONG_SUPPORT:
            found.append(joint)
            continue
        first, last = (float(stations[np.abs(stations - at).argmin()]) for at in (start + 250, end - 250))
        found += [
            replace(joint, kind="masonry", start=a, end=b, at=(a + b) / 2)
            for a, b in ((joint.start, first), (last, joint.end))
        ]
    return sorted(found, key=lambda joint: joint.at)


def _with_arching(span: Span, line: BeamLine, moments: list[Envelope]) -> Span:
    """Widens the envelopes of a deep span that cracks: all its bottom bars run through, and half the top ones."""
    peaks = [envelope.value[span.stations].max() for envelope in moments]
    if not span.deep or span.coupling or max(peaks) <= flexural_strength(line.fck) * line.width * span.depth**2 / 6:
        return span
    for envelope, peak, share in zip(moments, peaks, (flexure.DEEP_ANCHORAGE, 0.5)):
        envelope.value[span.stations] = np.maximum(envelope.value[span.stations], share * peak)
    return replace(span, arching=True)


def _more_shear(line: BeamLine, stations: Array, spans: tuple[Span, ...], moment: Array, force: Array) -> Array:
    """Where the depth falls as the moment grows (IS 456 cl 40.1.1), and to hang a slab from an upstand beam."""
    depth = line.depth_at(stations) - 50
    growth = np.array([s.taper / max(s.end - s.start, 1.0) for s in line.segments])[line.segment_at(stations)]
    more = np.maximum(-np.sign(force) * moment * growth / depth, 0.0)
    for span in spans if line.upstand else ():
        load = np.abs(np.diff(force[:, list(span.faces)], axis=1)) / (span.end - span.start)
        more[:, span.stations] += HUNG_PEAK * load * depth[span.stations]
    return np.asarray(more)


def _kinks(
    line: BeamLine, stations: Array, spans: tuple[Span, ...], moments: list[Envelope]
) -> list[tuple[Joint, float]]:
    """Tension bars on the inside of a bend would straighten, and links must hold them back."""
    found = []
    for at in (float(at) for at in line.kinks if any(span.start < at < span.end for span in spans)):
        turn = float(line.pitch_at(at + 10) - line.pitch_at(at - 10))
        pull = np.interp(at, stations, moments[turn > 0].value) / (0.8 * (line.depth_at(at) - 50))
        found.append((Joint("beam", "", at, at, at, line.bottom, line.top), float(2 * pull * abs(np.sin(turn / 2)))))
    return found


def _with_diagonals(span: Span, line: BeamLine, seismic_shear: float) -> Span:
    stress = seismic_shear / (line.width * (span.depth - 50))
    needed = (
        span.coupling
        and any(span.hinges)
        and is13920.needs_diagonals(stress, line.fck, span.end - span.start, span.depth)
    )
    return replace(span, hinges=(False, False), diagonal_shear=float(seismic_shear)) if needed else span


def _supports(line: BeamLine, stations: Array, moment: Array, reactions: Array, sag: Array) -> list[Joint]:
    """Columns and pads; and another beam that pushes up, where the line hogs over it or sags towards it."""
    found = []
    places = [joint.at for joint in line.joints]
    for index, joint in enumerate(line.joints):
        if joint.kind == "beam" and reactions[index] > 0:
            if stations[0] + SHORTEST_SPAN < joint.at < stations[-1] - SHORTEST_SPAN:
                holds = bool(np.interp(joint.at, stations, moment) < 0)
            else:
                inner = min(
                    (at for at in places if abs(at - joint.at) > SHORTEST_SPAN),
                    key=lambda at: abs(at - joint.at),
                    default=None,
                )
                between = (stations - joint.at) * (stations - (inner if inner is not None else stations.mean())) <= 0
                holds = inner is None or moment[between].max() > -0.25 * moment[between].min()
            if holds:
                found.append(joint)
        elif joint.firm:
            found.append(joint)
    crossings = [joint for joint in line.joints if joint.kind == "beam"]
    if crossings and all(joint.kind == "beam" for joint in found):
        # With no column, the beam that gives least holds the line, though a slab may take the reaction.
        found.append(min(crossings, key=lambda joint: float(np.interp(joint.at, stations, sag))))
    return [joint for joint in line.joints if joint in found]


def _spans(line: BeamLine, forces: BeamForces, supports: list[Joint]) -> tuple[Span, ...]:
    stations = forces.stations
    moment = SERVICE.of(forces.moment)[0]
    sags = SERVICE.of(forces.sag), PERMANENT.of(forces.sag)
    spans: list[Span] = []
    for left, right in pairwise([None, *supports, None]):
        start, end = left.end if left else stations[0], right.start if right else stations[-1]
        own = slice(int(np.searchsorted(stations, start - 1e-6)), int(np.searchsorted(stations, end + 1e-6)))
        if end - start < SHORTEST_SPAN or own.stop - own.start < 2:
            continue
        centres = np.array([left.at if left else start, right.at if right else end])
        depth = line.least_depth(start, end)
        at_ends = np.interp(centres, stations, moment)
        free = float((moment[own] - np.interp(stations[own], centres, at_ends)).max())
        continuous = -at_ends > CONTINUOUS * max(free, SLIGHT)
        cantilever = not (left and right)
        length = end - start + depth / 2 if cantilever else float(centres[1] - centres[0])

        moved = []
        for sag in sags:
            ends = np.array([np.interp(centres, stations, row) for row in sag])
            share = float(left is None) if cantilever else (stations[own] - centres[0]) / length
            chord = ends[:, :1] + (ends[:, 1:] - ends[:, :1]) * share
            moved.append(float((sag[:, own] - chord).max().clip(0) * forces.inertia[own].mean()))
        flange = (0.0, 0.0, 0.0) if cantilever else line.flange(start, end, length * (1 - 0.3 * continuous.any()))
        spans.append(
            Span(
                "",
                line.hosts(start, end),
                float(start),
                float(end),
                (left, right),
                own,
                length,
                depth,
                (bool(continuous[0]), bool(continuous[1])),
                float(-at_ends.sum() / (4 / 3 * max(free, SLIGHT))),
                flange,
                (moved[0], moved[1]),
            )
        )
    numbers = range(1, len(spans) + 1)[:: line.facing]
    return tuple(replace(span, name=f"{line.name}/{number}") for span, number in zip(spans, numbers))
