"""The bars of a prestressed beam that stands alone, laid round its tendons. It runs along x; its soffit is at z = 0."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, product

import numpy as np

from sariya_design.basis import Basis
from sariya_design.codes.is456 import bond
from sariya_design.codes.is2502 import bar_area
from sariya_design.prestress.checks import steel_needed
from sariya_design.prestress.layout import LINK, web_lanes
from sariya_design.prestress.member import Steel
from sariya_design.prestress.shear import legs_needed
from sariya_design.prestress.stressing import Stressing
from sariya_design.rounding import down, up
from sariya_design.units import Array
from sariya_detailing.cages.beam_laps import NO_LEG, LongBar
from sariya_detailing.cages.steps import mat_for, site_step, size_for
from sariya_detailing.cages.tendons import X, closed_bar, end_zone, repeated, supports
from sariya_detailing.clearing.hoops import clear_of, relay
from sariya_detailing.model.bars import FACES, BarSet, Role, merged, place
from sariya_detailing.model.room import SHAPED, Room
from sariya_detailing.model.tendons import TendonSet
from sariya_detailing.verify.prestressed import end_faces, side_steel
from sariya_detailing.verify.prestressed_ends import plates_on

Y = np.array([0.0, 1.0, 0.0])
WIDEST = 300.0  # between links, and between the bars of a flange
LEAST_ACROSS = 0.0012  # of a flange or slab. IS 456 cl 26.5.2.1
BESIDE_A_LEG = 70.0  # from a tendon, for the leg's hooks and the bar in its corner
NUDGES = np.array(sorted(range(-100, 101, 10), key=abs), float)
LEAST_BARS = 0.001  # of the web, at each face


def block_length(stressing: Stressing) -> float:
    """Of the solid end blocks, if it has them."""
    section, (start, end) = stressing.beam.section, stressing.ends
    solid = stressing.layout.block > section.web
    return min(up(max(section.depth + stressing.cover + 10, 600.0), 50), (end - start) / 3) * solid


def prestressed_bars(
    stressing: Stressing, tendons: Sequence[TendonSet], others: Room, boost: float, basis: Basis
) -> list[BarSet]:
    """With `boost` times the untensioned steel that the design needs, and clear of the `others`."""
    inset = stressing.cover + LINK + 10 * boost**2
    needs = steel_needed(stressing.beam, stressing.losses.prestress, stressing.actions, Steel(basis.fy, inset))
    room = others.copy()
    room.add(tendons)
    return _Cage(stressing, tendons, needs, boost, room, basis).bars()


@dataclass
class _Cage:
    stressing: Stressing
    tendons: Sequence[TendonSet]
    needs: Steel
    boost: float
    room: Room
    basis: Basis

    def __post_init__(self) -> None:
        self.section, self.cover, self.guids = self.stressing.beam.section, self.stressing.cover, self.tendons[0].guids
        self.slab, self.webs = self.section.shape == "slab", np.array(web_lanes(self.section))
        self.half = self.section.web / self.section.webs / 2 - self.cover  # of a link's outside
        self.amount = self.needs.links * self.boost**0.5 / self.section.webs + 0 * self.stressing.actions.x
        self.inner = self._inner_legs()
        self.amount /= 1 if self.stressing.actions.at_collapse.torsion.any() else 1 + len(self.inner) // 2
        self.link = size_for(100 * float(self.amount.max()), 2, self.basis.sizes(8, LINK))
        faces, beam = end_faces(self.stressing), self.stressing.beam
        behind = [plate.reach + 8 for face in faces for plate in plates_on(face, self.tendons, beam)]
        self.start, self.end = np.add(self.stressing.ends, np.array([1, -1]) * max(self.cover + 20, 55, *behind))
        self.taken: list[tuple[float, float, float]] = []  # the lane, level and size of each long bar

    def bars(self) -> list[BarSet]:
        found = [*self._face(1), *self._face(0), *self._sides()]
        for face in end_faces(self.stressing):
            found += end_zone(face, self.tendons, self._end_links(), self.stressing, self.room, self.basis)
        links = [] if self.slab else self._links()
        found += links + self._across()
        if not self.stressing.beam.tendon.pretensioned:
            places = np.concatenate([np.zeros(0), *(one.origins[:, 0] for one in links)])
            lanes = [(web - self.half, web + self.half) for web in self.webs]
            found += supports(self.tendons, [self.stressing.ends], places, lanes, self.room, self.cover, self.basis)
        return found

    def _inner_legs(self) -> Array:
        """Their lanes in a wide web, two to a hoop: as evenly as the tendons allow."""
        taken = np.concatenate([one.points[:, 0, 1] for one in self.tendons])
        clear, most = self.tendons[0].diameter / 2 + BESIDE_A_LEG, self.needs.across
        first = 2 if self.slab or len(self.webs) > 1 else legs_needed(2 * self.half - LINK, most)
        for legs in (first, first + 2):
            offered = np.linspace(-self.half, self.half, legs)[legs // 2 : -1, None] + NUDGES
            gaps = np.abs(offered[..., None] - taken).min(-1).clip(0, clear)
            lanes = np.array(_mirrored(offered[np.arange(len(offered)), gaps.argmax(1)].round().tolist()))
            if first == 2 or np.diff(np.r_[-self.half, lanes, self.half]).max() + LINK <= most:
                break
        return lanes

    def _box(self, lane: float, half: float) -> Array:
        return np.array([[lane - half, self.cover], [lane + half, self.section.depth - self.cover]])

    def _end_links(self) -> list[list[Array]]:
        """Inside the long bars, with the cover to work at their full stress; or else as the other links are."""
        boxes, block = [self._box(web, self.half) for web in self.webs], self.stressing.layout.block
        boxes = [self._box(0.0, block / 2 - self.cover)] if block > self.section.web else boxes * (not self.slab)
        insets = [np.array([pair, np.negative(pair)]) for pair in product((25, 45, 65), (45, 70, 110))]
        insets *= not self.stressing.beam.tendon.pretensioned
        return [[*(box + inset for inset in insets), box] for box in boxes]

    def _long(self, role: Role, size: int, level: float, inward: int, legs: bool = False) -> list[Array]:
        """The corners of each piece of a bar on the axis that runs from end to end."""
        fck, at, depth = self.stressing.beam.concrete.fck, self.stressing.actions.x, self.section.depth
        lap = up(bond.lap_length(size, fck, self.basis.fy, min(level, depth - level) - size / 2, 0.0, inward < 0), 50)
        leg = down(min(float(bond.development_length(size, fck, self.basis.fy)), depth - 2 * self.cover - 120))
        end, back = ((leg, leg) if legs and leg > 9 * size else NO_LEG), 35 * (legs and inward > 0)
        bar = LongBar(role, size, self.start + back, self.end - back, level, inward, lap, (end, end))
        crowding = (self.needs.top if inward < 0 else self.needs.bottom) + 0 * at
        profiles = bar.profiles(bar.pieces(at, crowding, self.basis.stock_length))
        return [np.array([(x, 0.0, level + inward * rise) for x, rise in own]) for own in profiles]

    def _put(self, role: Role, size: int, pieces: list[Array], lanes: Sequence[float] | Array) -> list[BarSet]:
        found = [place(role, self.guids, own, size, np.outer(lanes, Y)) for own in pieces] * bool(len(lanes))
        self.taken += [(float(lane), float(pieces[0][1, 2]), size) for lane in lanes]
        self.room.add(found)
        return found

    def _free(self, size: int, pieces: list[Array], lanes: Array) -> Array:
        """Of these lanes, which rise, those in which a bar and its mirror image would be clear."""
        lines = [place("bottom", (), own, size).points[0] for own in pieces]
        both = np.unique(np.r_[lanes, -lanes])
        free = np.asarray(self.room.free(lines, size + 2, Y, both, SHAPED).all(0)) if len(both) else np.zeros(0, bool)
        free &= np.abs(both[:, None] - self.inner).min(1, initial=np.inf) > 3 * self.link + size / 2
        for lane, level, other in self.taken:
            gap = np.hypot(both - lane, pieces[0][1, 2] - level) - (size + other) / 2
            free &= gap >= bond.least_gap(max(size, other), self.basis.aggregate)
        return np.asarray(both[free & free[::-1] & np.isin(both, lanes)])

    def _face(self, face: int) -> list[BarSet]:
        """Bars in the links' corners and along the flange, and then as many more as are needed."""
        section, role, inward, at = self.section, FACES[face], 1 - 2 * face, self.stressing.actions.x
        need, (width, thickness) = (
            (self.needs.bottom, self.needs.top)[face] + 0 * at,
            (section.bottom, section.top)[face],
        )
        wanted = max(self.boost * float(need.max()), LEAST_BARS * section.web * section.depth)
        legs = bool((need[self.stressing.beam.tendon.from_end(at) < 1000] > LEAST_BARS * section.area).any())
        size = self.basis.sizes(10 if section.depth <= 500 else 12, 12)[0]

        def pieces(size: int, layer: int = 0, bent: bool = legs) -> list[Array]:
            inset = self.cover + self.link + size / 2 + 1 + layer * (2 * size + 25)
            found = self._long(role, size, section.depth - inset if face else inset, inward, bent)
            found[0][: 2 * bent, 0] += 50 * layer
            found[-1][len(found[-1]) - 2 * bent :, 0] -= 50 * layer
            return found

        reach = self.half - 3 * self.link - 2
        corners = np.add.outer(self.webs, [-reach, reach] if reach > 18 else [0.0]).ravel()
        corners = np.r_[corners, (self.inner.reshape(-1, 2) + np.array([1, -1]) * (self.half - reach)).ravel()]
        found = self._put(role, size, pieces(size), corners[: len(corners) * (not self.slab)])
        tip = (section.web if self.slab else width) / 2 - self.cover - 30
        count = math.ceil(2 * tip / WIDEST) + 1 if self.slab or thickness >= 2 * self.cover + self.link + size else 0
        spread, free = np.linspace(-tip, tip, count), self._free(size, pieces(size, 0, False), np.arange(0.0, tip + 1))
        lanes = {float(free[np.abs(free - lane).argmin()]) for lane in spread[spread > -1] if len(free)}
        lanes = {lane for lane in lanes if self.slab or np.abs(lane - self.webs).min() > self.half + 20}
        found += self._put(role, size, pieces(size, 0, False), _mirrored(lanes))
        short = wanted - bar_area(size) * sum(len(one) for one in found) / len(pieces(size, 0, False))
        for layers, size in product((1, 2, 3), self.basis.sizes(12, 25)) if short > 0 else ():
            rows = self._extras(size, [pieces(size, k) for k in range(layers)], short, tip if count else 0.0, thickness)
            if sum(len(own) for _, own in rows) * bar_area(size) >= short or (layers, size) == (
                3,
                self.basis.sizes(12, 25)[-1],
            ):
                return found + [one for own, lanes_ in rows for one in self._put(role, size, own, lanes_)]
        return found

    def _extras(
        self, size: int, layers: list[list[Array]], area: float, tip: float, thickness: float
    ) -> list[tuple[list[Array], list[float]]]:
        """In each layer, pairs of lanes that are as far from the other bars as they can be."""
        found, least = [], size + float(bond.least_gap(size, self.basis.aggregate)) + 10
        for pieces in layers:
            level, lanes = float(pieces[0][1, 2]), np.arange(0.0, max(tip, self.webs[-1] + self.half))
            off, inset = np.abs(lanes - self.webs[-1]), min(level, self.section.depth - level)
            in_flange = (off > self.half + size) & (inset + 1.5 * size + self.cover + LINK < thickness)
            free = self._free(size, pieces, lanes[(off < self.half - 3 * self.link) | in_flange])
            free, chosen = free[(free == 0) | (free >= least / 2)], list[float]()
            while area > 0 and len(free):
                others = np.array([*chosen, *(lane for lane, z, _ in self.taken if abs(z - level) < size), -1e3])
                apart = np.minimum(np.abs(free[:, None] - others).min(1), np.where(free, 2 * free, np.inf))
                chosen.append(float(free[apart.argmax()]))
                area, free = area - bar_area(size) * (1 + bool(chosen[-1])), free[np.abs(free - chosen[-1]) >= least]
            found.append((pieces, _mirrored(chosen)))
        return found

    def _sides(self) -> list[BarSet]:
        section, found = self.section, []
        if not (area := side_steel(self.stressing)):
            return []
        rows = max(math.ceil((section.depth - 100) / WIDEST) - 1, 1)
        size = size_for(area, 2 * rows * section.webs, self.basis.sizes(8, 16))
        reach = self.half - self.link - size / 2 - 1
        # A duct's supports cross the web, and lie at one level for a long way about its lowest and highest points.
        supports = [pick(one.points[0, :, 2]) - one.diameter / 2 - 6 for one in self.tendons for pick in (min, max)]
        for even in np.linspace(50, section.depth - 50, rows + 2)[1:-1].round():
            offered = even + np.array([0, 20, -20, 40, -40])
            level = offered[np.abs(offered[:, None] - supports).min(1).clip(0, 30).argmax()]
            found += self._put(
                "side", size, self._long("side", size, level, 1), np.add.outer(self.webs, [-reach, reach]).ravel()
            )
        return found

    def _zones(self, first: float, last: float) -> Iterator[tuple[Array, float]]:
        """Each has one spacing, and runs on into the lighter zone beside it."""
        at = self.stressing.actions.x
        allowed = np.minimum(np.minimum(2 * bar_area(self.link) / self.amount.clip(1e-9), self.needs.spacing), WIDEST)
        edges = np.linspace(first, last, max(round((last - first) / 1000), 1) + 1).round()
        reach = np.diff(at).max() + WIDEST
        steps = [float(site_step(allowed[(at > a - reach) & (at < b + reach)].min())) for a, b in pairwise(edges)]
        offered = np.unique([min(steps), float(site_step(np.median(steps))), max(steps)])
        spacings = offered[np.searchsorted(offered, steps, "right") - 1]
        for spacing, same in groupby(range(len(steps)), lambda k: float(spacings[k])):
            own = list(same)
            a, b = edges[own[0]], edges[own[-1] + 1]
            yield np.linspace(a, b, math.ceil((b - a) / spacing - 1e-6) + 1)[bool(own[0]) :].round(1), spacing

    def _links(self) -> list[BarSet]:
        found, extent = [], (float(self.start), float(self.end))
        hoops = [(web, self.half, 0.0) for web in self.webs]
        hoops += [((a + b) / 2, (b - a) / 2, self.link + 1) for a, b in self.inner.reshape(-1, 2)]
        for lane, half, beside in hoops:
            if bar := closed_bar("link", self.guids, self._box(lane, half), self.link, hooked=True):
                zones = self._zones(self.start + 30, self.end - 30)
                planned = [repeated(bar, at + beside, pitch) for at, pitch in zones]
                laid = relay(planned, X, extent, False, clear_of(self.room, planned[0], X, extent)).bars
                self.room.add(laid)
                found += laid
        return found

    def _across(self) -> list[BarSet]:
        """The transverse bars of each flange, or of each face of a slab. A thick bottom flange's wrap its tips."""
        section, found, size = self.section, [], self.link
        for face, (width, thickness) in enumerate((section.bottom, section.top)):
            width, thickness = (section.web, section.depth / 2) if self.slab else (width, thickness)
            if thickness < 2 * self.cover * (not self.slab) + size:
                continue
            tip, near, far = width / 2 - self.cover - size / 2, self.cover + size / 2, thickness - self.cover - size / 2
            outline, root = [(-tip, near), (tip, near)], self.half + 5
            if section.shape == "I" and not face and far - near > 7 * size and tip - root > 8 * size:
                outline = [(-root, far), (-tip, far), *outline, (tip, far), (root, far)]
            corners = np.array([(0.0, y, section.depth - z if face else z) for y, z in outline])
            spacing = mat_for(LEAST_ACROSS * thickness, (size,), WIDEST)[1]
            count = math.ceil((self.end - self.start - 100) / spacing) + 1
            at = np.linspace(self.start + 50, self.end - 50, count).round(1)
            planned = repeated(
                place("outer link" if len(corners) > 2 else "distribution", self.guids, corners, size), at, spacing
            )
            extent = float(self.start), float(self.end)
            found += relay([planned], X, extent, False, clear_of(self.room, planned, X, extent)).bars
        self.room.add(found)
        return merged(found)


def _mirrored(lanes: Sequence[float] | set[float]) -> list[float]:
    return sorted({side * lane + 0.0 for lane in lanes for side in (-1, 1)})
