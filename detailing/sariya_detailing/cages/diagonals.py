"""The two crossing cages of a coupling beam. IS 13920 cl 10.5.

Their lanes across the beam are chosen before its other bars are laid, and their depths after.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.codes import is2502, is13920
from sariya_design.codes.is456 import bond
from sariya_design.members.beam import BeamDemand, Span
from sariya_design.rounding import up
from sariya_design.structure.beams import BeamLine
from sariya_design.units import UP, Array
from sariya_detailing.cages.beam_laying import Obstacles
from sariya_detailing.cages.steps import spread
from sariya_detailing.cages.wall_choice import AROUND, CORNER_BAR, HOOKS, diagonal_rise, diagonal_size
from sariya_detailing.clearing.hoops import turnings
from sariya_detailing.model.bars import BarSet, place
from sariya_detailing.model.room import SHAPED, Room
from sariya_detailing.model.shapes import link_corners

BETWEEN = (90.0, 110.0, 130.0, 150.0, 70.0, 170.0, 100.0, 120.0, 140.0, 160.0, 80.0)  # a cage's upper and lower bars
LINK = 8
MIDDLE = 12.0  # from the beam's axis to an inner cage, for its links' hooks


@dataclass(frozen=True, eq=False)
class Diagonal:
    """It rises along the line if `way` is 1. `lanes` are its bars' distances to the left of the line."""

    line: BeamLine
    span: Span
    way: int
    lanes: Array
    basis: Basis

    @property
    def _rise(self) -> Array:
        return np.array([self.span.end - self.span.start, self.way * diagonal_rise(self.span.depth)])

    @property
    def size(self) -> int:
        sine = abs(self._rise[1]) / np.hypot(*self._rise)
        return diagonal_size(is13920.diagonal_steel(self.span.diagonal_shear, self.basis.fy, sine), self.basis)

    @property
    def _centre(self) -> Array:
        return np.array([(self.span.start + self.span.end) / 2, self.line.top - self.span.depth / 2])

    def _in_space(self, profile: Array, beside: Array | float = 0.0) -> Array:
        across = np.multiply.outer(beside, plan.left_of(self.line.direction))
        return np.asarray(np.c_[self.line.point(profile[:, 0]) + across, profile[:, 1]])

    def bars(self, between: float) -> list[BarSet]:
        span, size, rise, found = self.span, self.size, self._rise, []
        along = rise / np.hypot(*rise)
        length = bond.development_length(size, self.line.fck, self.basis.fy)
        anchorage = up(is13920.DIAGONAL_ANCHORAGE * length + max(between / 2 * abs(rise[1] / rise[0]) + 20, 90))
        offsets = np.c_[np.outer(self.lanes, plan.left_of(self.line.direction)), [0, 0]]
        for shift in (between / 2, -between / 2):
            ends = []
            for side, joint in zip((-1, 1), span.supports):
                face = self._centre + side * rise / 2 + shift * plan.left_of(along)
                tip = face + side * anchorage * along
                # Where the wall stops, as at a roof, the bar turns level within it.
                level = joint is not None and not joint.bottom + 60 < tip[1] < joint.top - 60
                ends.append([face, face + np.array([side * anchorage, 0])] if level else [tip])
            corners = self._in_space(np.array(ends[0][::-1] + ends[1]))
            found.append(place("diagonal", span.guids, corners, size, offsets, group=span.name))
        return found

    def links(self, between: float) -> BarSet:
        size, length = self.size, float(np.hypot(*self._rise))
        along, beyond = self._rise / length, max(size / 2, is2502.link_radius(LINK)) + LINK
        hoop = link_corners(np.ptp(self.lanes) + 2 * beyond, between + size + 2 * LINK, LINK)
        corners = self._in_space(
            self._centre + np.outer(hoop[:, 1], plan.left_of(along)), hoop[:, 0] + self.lanes.mean()
        )
        at, pitch = spread(-length / 2, length / 2, is13920.DIAGONAL_LINKS, 0.0)
        step = np.r_[self.line.direction * along[0], along[1]]
        return place("diagonal link", self.span.guids, corners, LINK, np.outer(at, step), pitch, self.span.name)

    def hits(self, room: Room, between: float) -> bool:
        return any(room.hit(points, one.diameter) for one in self.bars(between) for points in one.points)


def in_lanes(demand: BeamDemand, link: int, obstacles: Obstacles, basis: Basis) -> tuple[list[Diagonal], Obstacles]:
    """Also the obstacles with those lanes kept. The beam's corner bars pass between them and the wall's bars.

    The second cage passes within the first; or, in a narrow beam, each has one outer lane and one inner.
    """
    line, found = demand.line, list[Diagonal]()
    for span in (span for span in demand.spans if span.diagonal_shear):
        plain = Diagonal(line, span, 1, np.zeros(2), basis)
        size, beside = plain.size, np.abs(obstacles.stems_at([span], [(line.top - span.depth, line.top)], 0)[:, 2:4])
        widest = line.width / 2 - basis.cover("beam", line.buried, line.guids) - link - 6
        free = float(beside.min(1)[beside.min(1) > line.width / 8].min(initial=widest))
        # Its links clear the beam's side bars, unless that leaves it too narrow for their hooks.
        outer = max(free - CORNER_BAR - AROUND, min(free - CORNER_BAR - size / 2 - 1, size / 2 + HOOKS))
        narrowest = 1.5 * size + 0.5
        while outer > narrowest and any(
            replace(plain, way=way, lanes=np.array([outer, -outer])).hits(obstacles.fixed, BETWEEN[0])
            for way in (1, -1)
        ):
            outer -= 2.0
        outer = max(outer, narrowest)
        nested = outer - 1.5 * size - MIDDLE
        inner = outer - size - float(np.clip(nested if nested >= 1 else outer - narrowest, 0.0, AROUND - size / 2))
        lanes = ([outer, -outer], [inner, -inner]) if nested >= 1 else ([outer, -inner], [inner, -outer])
        found += [replace(plain, way=way, lanes=np.array(own)) for way, own in zip((1, -1), lanes)]
    kept = [
        [-np.inf, np.inf, at - one.size / 2, at + one.size / 2, -np.inf, np.inf] for one in found for at in one.lanes
    ]
    if not found:
        return found, obstacles
    fixed = obstacles.fixed.copy()
    fixed.add(bars for one in found for between in (min(BETWEEN), max(BETWEEN)) for bars in one.bars(between))
    return found, replace(obstacles, fixed=fixed, largest_bar=CORNER_BAR, stems=np.r_[obstacles.stems, kept])


def diagonal_cages(diagonals: Sequence[Diagonal], others: Sequence[BarSet], obstacles: Obstacles) -> list[BarSet]:
    """Each is as deep as will let the walls' end hoops keep their pitch between its bars and the `others`."""
    found: list[BarSet] = []
    for one in diagonals:
        fixed, hoops = Room(others), _end_hoops(one, obstacles.wall_hoops)
        offered = [own for own in BETWEEN if not (one.hits(obstacles.fixed, own) or one.hits(fixed, own))] or BETWEEN[
            :1
        ]
        gaps = {}
        for between in offered:
            gaps[between] = _widest_gap(one, hoops, Room([*others, *one.bars(between)]))
            if gaps[between] < 0.7 * is13920.BOUNDARY_HOOPS:
                break
        between = min(gaps, key=gaps.__getitem__)
        found += [*one.bars(between), one.links(between)]
    return found


def _end_hoops(diagonal: Diagonal, hoops: Sequence[BarSet]) -> list[BarSet]:
    """One at each of its span's faces that has any."""
    line, span, found = diagonal.line, diagonal.span, {}
    for one in hoops:
        along = line.position(one.points[..., :2])
        near = np.abs(one.origins[:, 2] - line.top + span.depth / 2) < span.depth / 2
        near &= np.abs(line.beside(one.points[..., :2].mean(1))) < line.width / 2
        for face in (span.start, span.end):
            for k in np.flatnonzero(near & (np.abs(along - face).min(1) < 150))[:1]:
                found[face] = one[k : k + 1]
    return list(found.values())


def _widest_gap(diagonal: Diagonal, hoops: Sequence[BarSet], room: Room) -> float:
    """The longest stretch of wall in which a hoop has no place, whichever way its hooks are turned."""
    top, widest = diagonal.line.top, 0.0
    levels = np.arange(top - diagonal.span.depth - 800, top + 800, 2.0)
    for hoop in hoops:
        shapes = [turn.points[0] for turn in turnings(hoop, UP)]
        free = room.free(shapes, hoop.diameter, UP, levels - hoop.origins[0, 2], SHAPED).any(0)
        widest = max(widest, float(np.diff(levels[free]).max(initial=0.0)))
    return widest
