"""Measures a beam: straight or curved in plan, level or sloping, of one section or of several."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sariya_design import plan
from sariya_design.recognise.measure import WHOLE, Concrete, NotMeasurable, distinct, lattice, lengthwise, spread
from sariya_design.structure.beams import BeamLine, Segment
from sariya_design.structure.solid import Solid
from sariya_design.units import Array

SHORTEST_STRETCH = 250.0  # a shorter change of section is a cut to fit another member
LEVEL = 10.0  # a top that rises no more than this is level
SMALLEST_RADIUS = 1000.0
UNKNOWN = "It is not a beam of rectangular section with no holes, either straight or on one level arc."


class Stretch(NamedTuple):
    """A length of beam with plane faces, in plan distances along an axis and to the left of it."""

    guid: str
    ends: Array
    tops: Array
    bottoms: Array
    sides: Array

    def at(self, levels: Array, along: Array | float) -> Array:
        return np.asarray(levels[0] + (along - self.ends[0]) * np.diff(levels)[0] / np.diff(self.ends)[0])

    def over(self, start: float, end: float) -> "Stretch":
        ends = np.array([start, end])
        return self._replace(ends=ends, tops=self.at(self.tops, ends), bottoms=self.at(self.bottoms, ends))


def measure_beam(solid: Solid, concrete: Concrete, fck: float) -> BeamLine:
    """Whatever is cut from a beam's section must be other concrete."""
    box = lengthwise(solid.hull)
    length, width = box.sides.tolist()
    if solid.top - solid.bottom > 3 * length:
        raise NotMeasurable("It is a beam by class, but stands upright. Export it as an IfcColumn or IfcPile.")
    segment = Segment(solid.guid, -length / 2, length / 2, solid.bottom)
    line = BeamLine("", solid.storey, box.centre, plan.unit(box.angle), width, solid.top, (segment,), fck)
    if solid.volume >= WHOLE * length * width * (solid.top - solid.bottom):
        return line
    ends = min(width, length / 4)  # ends may be cut to fit their supports
    across, levels = spread(12 - width / 2, width / 2 - 12, width / 4), spread(solid.bottom + 12, solid.top - 12, 60)
    if concrete.contains(lattice(box, spread(ends - length / 2, length / 2 - ends, 75), across, levels)).all():
        return line
    return _curved(solid, line, concrete) or _varying(solid, line)


def _curved(solid: Solid, box: BeamLine, concrete: Concrete) -> BeamLine | None:
    """Fits two arcs about one centre to its corners."""
    points = np.unique(solid.vertices[:, :2] - box.origin, axis=0)
    if len(points) < 10:
        return None
    squares, outer = (points**2).sum(1), np.zeros(len(points), bool)
    kept = np.ones(len(points), bool)
    edges = plan.edges(solid.footprint)[:, 0] - box.origin
    centre = np.linalg.lstsq(np.c_[2 * edges, np.ones(len(edges))], (edges**2).sum(1))[0][:2]
    for round_ in range(12):
        radii = np.linalg.norm(points - centre, axis=1)
        if round_ < 6:  # each corner is on the outer arc if concrete lies inside it
            inward = box.origin + points + (centre - points) / radii[:, None] * 40
            outer = plan.holds(plan.grow(solid.footprint, 5.0), inward)
        elif outer.any() and not outer.all():
            errors = np.abs(radii - np.where(outer, np.median(radii[outer]), np.median(radii[~outer])))
            kept = errors <= max(3 * np.median(errors), 1.0)
        centre = np.linalg.lstsq(np.c_[2 * points, outer, ~outer][kept], squares[kept])[0][:2]
    if min((kept & outer).sum(), (kept & ~outer).sum()) < 4:
        return None
    far, near = (float(np.median(radii[kept & own])) for own in (outer, ~outer))
    turns = np.sort(np.arctan2(*(points - centre).T[::-1]))
    gaps = np.diff(turns, append=turns[0] + 2 * np.pi)
    first, radius, width = turns[(gaps.argmax() + 1) % len(turns)], round((far + near) / 2), round(far - near)
    if width < 100 or radius < SMALLEST_RADIUS or gaps.max() < 0.4:
        return None
    length = round((2 * np.pi - gaps.max()) * radius)
    line = replace(
        box,
        origin=box.origin + centre + radius * plan.unit(first),
        direction=plan.left_of(plan.unit(first)),
        width=float(width),
        segments=(Segment(solid.guid, 0.0, length, solid.bottom),),
        curvature=1 / radius,
    )
    along, beside, level = np.meshgrid(
        spread(width, length - width, 150), [15 - width / 2, width / 2 - 15], [solid.bottom + 12, solid.top - 12]
    )
    whole = concrete.contains(np.c_[line.point(along.ravel(), beside.ravel()), level.ravel()]).all()
    return line if whole and solid.volume < 1.05 * length * width * (solid.top - solid.bottom) else None


def _varying(solid: Solid, box: BeamLine) -> BeamLine:
    edges, found = plan.edges(solid.footprint), list[Stretch]()
    for start, end in pairwise(distinct(box.position(solid.vertices[:, :2]))):
        along = start + np.array([0.25, 0.75]) * (end - start)
        chords = [plan.chords(edges, box.point(at), plan.left_of(box.direction)) for at in along]
        if any(len(own) != 1 for own in chords) or not np.allclose(chords[0], chords[1], atol=1.0):
            continue
        right, left = chords[0][0]
        hits = solid.crossings(box.point(np.repeat(along, 3), np.tile(np.linspace(right + 9, left - 9, 3), 2)))
        if np.isfinite(hits[:, 1]).any():
            raise NotMeasurable(UNKNOWN)
        if np.isfinite(hits[:, 0]).all():
            bottoms, tops = hits[:, 0].reshape(2, 3, 2).transpose(2, 0, 1)
            own = Stretch(solid.guid, along, tops.min(1), bottoms.max(1), np.array([right, left])).over(start, end)
            if found and np.allclose(found[-1].over(start, end)[1:], own[1:], atol=3.0):
                own = found.pop()
                own = own.over(own.ends[0], end)
            found.append(own)
    found = [one for one in found if np.diff(one.ends)[0] >= SHORTEST_STRETCH]
    if not found or sum(np.diff(one.ends)[0] for one in found) < 0.7 * (box.end - box.start):
        raise NotMeasurable(UNKNOWN)
    found[0] = found[0].over(box.start, found[0].ends[1])
    found[-1] = found[-1].over(found[-1].ends[0], box.end)
    volume = sum(np.diff(s.ends)[0] * np.diff(s.sides)[0] * (s.tops - s.bottoms).mean() for s in found)
    if volume < 0.85 * solid.volume or not all(continues(a, b) for a, b in pairwise(found)):
        raise NotMeasurable(UNKNOWN)
    return line_of(found, box)


def stretches_of(line: BeamLine, axis: BeamLine) -> list[Stretch]:
    """A line that is straight in plan, as seen along the axis of a level one."""
    found = []
    for segment in line.segments:
        along = np.array([segment.start, segment.end])
        tops = line.top + line.rise_at(along)
        depths = (line.top - segment.bottom + np.array([0, segment.taper])) / np.cos(line.pitch_at(along.mean()))
        right, left, over = segment.surplus
        sides = axis.beside(line.point(along.mean(), np.array([-right - line.width / 2, left + line.width / 2])))
        ends = axis.position(line.point(along)).round(1)
        order = np.argsort(ends)
        found.append(Stretch(segment.guid, ends[order], tops[order] + over, (tops - depths)[order], np.sort(sides)))
    return sorted(found, key=lambda one: one.ends[1])


def continues(a: Stretch, b: Stretch) -> bool:
    """Whether bars can run from one into the next."""
    gap = np.array([a.ends[1] - 150, b.ends[0] + 150])
    if min(a.sides[1], b.sides[1]) - max(a.sides[0], b.sides[0]) < 145:
        return False
    if max(np.ptp(a.tops), np.ptp(b.tops)) <= LEVEL:
        return bool(min(a.tops[1], b.tops[0]) - max(a.bottoms[1], b.bottoms[0]) >= 145)
    apart = a.at(a.tops, gap) - b.at(b.tops, gap)
    return bool(apart[0] * apart[1] < 0 or np.abs(apart).max() <= LEVEL)


def line_of(stretches: Sequence[Stretch], axis: BeamLine) -> BeamLine:
    """The line with the width and top that they all have. They are in order along the axis."""
    right, left = max(s.sides[0] for s in stretches), min(s.sides[1] for s in stretches)
    first = min(s.ends[0] for s in stretches)
    line = replace(
        axis,
        origin=axis.point(first, (right + left) / 2),
        width=float(round(left - right)),
        top=round(float(min(s.tops.min() for s in stretches)), 1),
    )
    if any(np.ptp(s.tops) > LEVEL for s in stretches):
        corners = [(first, stretches[0].tops[0])]
        for a, b in pairwise(stretches):
            apart = a.at(a.tops, b.ends) - b.tops
            if np.abs(apart).max() > LEVEL:
                at = b.ends[0] - apart[0] * np.diff(b.ends)[0] / np.diff(apart)[0]
                corners.append((at, b.at(b.tops, at)))
        corners.append((stretches[-1].ends[1], stretches[-1].tops[1]))
        line = replace(line, profile=tuple((round(u - first, 1), round(float(z) - line.top, 1)) for u, z in corners))
    segments: list[Segment] = []
    for one in stretches:
        start, end = line.position(axis.point(one.ends)).round(1).tolist()
        tops = one.tops if line.profile else np.full(2, line.top)
        depths = (tops - one.bottoms) * np.cos(line.pitch_at((start + end) / 2))
        depths = depths.round(0 if line.profile else 1)
        more = np.array([right - one.sides[0], one.sides[1] - left, (one.tops - tops).min()]).round()
        taper = float(depths[1] - depths[0]) * (np.ptp(depths) > 3)
        start = max(start, segments[-1].end) if segments else start
        segments.append(Segment(one.guid, start, end, line.top - depths[0], taper, tuple((more * (more > 5)).tolist())))
    return replace(line, segments=tuple(segments))
