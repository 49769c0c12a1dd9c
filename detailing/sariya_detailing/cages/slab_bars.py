"""Turns a floor's zones into bars that follow its outline and openings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.codes.is456 import bond
from sariya_design.members.slab import cover_of
from sariya_design.rounding import down, up
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.floors import Floor, Panel
from sariya_design.units import Array
from sariya_detailing.cages.slab_zones import Scan, Zone
from sariya_detailing.cages.steps import spread, to_cut_length
from sariya_detailing.model.bars import FACES, BarSet, Role, place
from sariya_detailing.model.shapes import corner_saving, shortest_leg

EMBEDMENT = 150.0  # is enough for a bottom bar that has no work to do at the support
END_INSET = 12.0  # beyond the cover, so that a bar ends inside a beam's links
SHORTEST_BAR = 200.0
DISTRIBUTION_LAP = 150.0


@dataclass(frozen=True)
class Choice:
    diameter: int
    spacing: float
    inset: float  # from the face to the bar's surface


@dataclass
class Placer:
    floor: Floor
    lines: Sequence[BeamLine]
    basis: Basis
    _limits: dict[float, Array] = field(default_factory=dict)
    _regions: dict[Zone, plan.Region] = field(default_factory=dict)

    @cached_property
    def cover(self) -> float:
        return cover_of(self.floor, self.basis)

    @cached_property
    def _centre(self) -> Array:
        return plan.centre(self.floor.concrete)

    @cached_property
    def _footprints(self) -> Array:
        return np.array([line.footprint for line in self.lines], object)

    @cached_property
    def _cores(self) -> list[Array]:
        return [plan.edges(plan.grow(line.footprint, -self.cover - END_INSET)) for line in self.lines]

    def limit(self, depth: float) -> Array:
        """The edges within which a bar this far below the top has its cover."""
        shallow = [panel.outline for panel in self.floor.panels if panel.thickness < depth + self.cover - 1]
        if len(shallow) not in self._limits:
            concrete = self.floor.concrete.difference(plan.union(shallow))
            self._limits[len(shallow)] = plan.edges(plan.grow(concrete, -self.cover - END_INSET))
        return self._limits[len(shallow)]

    def zone_bars(self, zone: Zone, choice: Choice, name: str) -> list[BarSet]:
        scan, size = zone.scan, choice.diameter
        thickness = min(panel.thickness for panel in zone.panels)
        depth = choice.inset + size / 2 if zone.face else thickness - choice.inset - size / 2
        anchorage = bond.development_length(size, self.floor.fck, self.basis.fy)
        anchorage = anchorage if zone.anchorage == 1 else min(zone.anchorage * anchorage, EMBEDMENT)
        positions, pitch = spread(zone.start, zone.end, choice.spacing, self.cover + 15 + size * self.floor.footing)
        profiles: dict[tuple[float, float, float, float], list[float]] = {}
        limit = self.limit(depth + size / 2)
        for across in positions.tolist():
            for low, high in zone.extents(across):
                rooms = [(a, b) for a, b in scan.cut(limit, across) if min(b, high) - max(a, low) > 50]
                for room in rooms:
                    start, first = self._finish(zone, across, low, room[0], -1, anchorage, choice, depth)
                    end, last = self._finish(zone, across, high, room[1], 1, anchorage, choice, depth)
                    if not (first or last):  # an end may come a little nearer to the edge than bars with legs do
                        start, end = to_cut_length(start, end, room[0] - 8, room[1] + 8)
                    if end - start >= SHORTEST_BAR:
                        profiles.setdefault((round(start), down(end - start, 5), first, last), []).append(across)
        guids = tuple(dict.fromkeys(guid for panel in zone.panels for guid in panel.guids))
        return self._sets(scan, FACES[zone.face], guids, size, depth, profiles, pitch, name)

    def _finish(
        self,
        zone: Zone,
        across: float,
        at: float,
        room: float,
        outward: int,
        anchorage: float,
        choice: Choice,
        depth: float,
    ) -> tuple[float, float]:
        """Where a bar that has got to `at` stops, and its leg: anchored in a support, or turned at a free edge."""
        scan, size = zone.scan, choice.diameter
        thickness = min(panel.thickness for panel in zone.panels)
        sense, within = (-1, thickness - self.cover - depth) if zone.face else (1, depth - self.cover)
        available = outward * (room - at)
        if any(scan.held(panel, at, across) for panel in zone.panels):
            if available >= anchorage + 10:  # lengths are rounded down by up to 10
                return at + outward * min(up(anchorage + 10), available), 0.0
            wanted = up(max(anchorage - available + corner_saving(size), shortest_leg(size)))
            # A leg with no room in the slab turns into the beam.
            if zone.anchorage == 1 and wanted > within and (beam := self._in_beam(scan, across, room)):
                room, below, above = (
                    beam[0],
                    self.floor.top - depth - beam[1] - 50,
                    beam[2] - self.floor.top + depth - 50,
                )
                sense, within = (-1, below) if below >= min(wanted, above) else (1, above)
                wanted = up(max(anchorage - outward * (room - at) + corner_saving(size), shortest_leg(size)))
            leg = min(wanted, down(within, 5))
        elif available < 0 and (zone.face or self.floor.footing) and not self.floor.on_ground:
            leg = down(min(within, max(16 * size, 200)) if self.floor.footing else within, 5)
        else:
            return (at if available > 0 else room), 0.0
        return room, sense * leg if leg >= shortest_leg(size) - 2 * size else 0.0

    def _in_beam(self, scan: Scan, across: float, end: float) -> tuple[float, float, float] | None:
        """If a bar ends over a beam: where a leg has its cover in that beam, and the beam's soffit and top."""
        tip = scan.point(end, across)
        for index in np.flatnonzero(shapely.contains_xy(self._footprints, *tip)):
            line = self.lines[int(index)]
            for chord in scan.cut(self._cores[index], across):
                if chord[0] - 2 * self.cover <= end <= chord[1] + 2 * self.cover:
                    return float(np.clip(end, *chord)), line.top - float(line.depth_at(line.position(tip))), line.top
        return None

    def distribution_bars(self, tops: list[Zone], insets: list[float], size: int) -> list[BarSet]:
        """Bars that hold the top bars together, wherever top bars of the other direction do not."""
        regions = [[self.region(zone) for zone in tops if zone.scan.direction == k] for k in range(2)]
        found = []
        for k in range(2):
            scan, taken, depth = Scan(self.floor, 1 - k), plan.union(regions[1 - k]), insets[1 - k] + size / 2
            own = np.array(regions[k], object)
            for panel in self.floor.panels:
                bare = plan.union(shapely.intersection(own[shapely.intersects(own, panel.outline)], panel.outline))
                for part in plan.polygons(plan.drop_slivers(bare.difference(taken), 200.0)):
                    found += self._across(scan, panel, part, size, depth)
        return found

    def gap_bars(self, panel: Panel, k: int, gaps: Array, inset: float, size: int) -> list[BarSet]:
        """One more bar across the top bars along `k`, in the middle of each gap: its two sides, start and end."""
        scan, middles = Scan(self.floor, 1 - k), gaps[:, :2].mean(1)
        # Each runs on over a support, or a piece between that and an opening would be too short to keep.
        extents = gaps[:, 2:].clip(*self.floor.bounds_of(panel)[:, 1 - k] + [-SHORTEST_BAR, SHORTEST_BAR])
        strips = [
            shapely.Polygon(np.array([(low, at - 50), (high, at - 50), (high, at + 50), (low, at + 50)]) @ scan.axes)
            for at, (low, high) in zip(middles, extents)
        ]
        parts = plan.polygons(plan.union(strips))
        return [bars for part in parts for bars in self._across(scan, panel, part, size, inset + size / 2)]

    def _across(self, scan: Scan, panel: Panel, part: plan.Region, size: int, depth: float) -> list[BarSet]:
        edges = plan.edges(part)
        extent = edges[:, 0] @ self.floor.axes[1 - scan.direction]
        effective = panel.thickness - max(depth, self.cover + 1.5 * size)
        spacing = down(bond.greatest_slab_spacing(effective, main=False) / self.floor.steepness)
        positions, pitch = spread(float(extent.min()), float(extent.max()), spacing, 50.0)
        profiles: dict[tuple[float, float, float, float], list[float]] = {}
        limit = self.limit(depth + size / 2)
        for across in positions.tolist():
            for low, high in scan.cut(edges, across):
                for a, b in scan.cut(limit, across):
                    start, end = round(max(a, low - DISTRIBUTION_LAP)), min(b, high + DISTRIBUTION_LAP)
                    if end - start > 2 * SHORTEST_BAR:
                        profiles.setdefault((start, down(end - start, 100), 0.0, 0.0), []).append(across)
        return self._sets(
            scan, "distribution", panel.guids, size, depth, profiles, pitch, f"{panel.name} across {scan.direction}"
        )

    def region(self, zone: Zone) -> plan.Region:
        if zone not in self._regions:
            stops = np.linspace(zone.start, zone.end, max(int((zone.end - zone.start) // 500), 1) + 1).tolist()
            strips = [
                [(low, a), (high, a), (high, b), (low, b)]
                for a, b in pairwise(stops)
                for low, high in zone.extents((a + b) / 2)
            ]
            self._regions[zone] = plan.union(shapely.polygons(np.reshape(strips, (-1, 4, 2)) @ zone.scan.axes))
        return self._regions[zone]

    def _sets(
        self,
        scan: Scan,
        role: Role,
        guids: tuple[str, ...],
        size: int,
        depth: float,
        profiles: dict[tuple[float, float, float, float], list[float]],
        pitch: float,
        name: str,
    ) -> list[BarSet]:
        """A profile is a start, a length and two legs. One too long for the stock is lapped, side by side."""
        found = []
        lap = up(bond.lap_length(size, self.floor.fck, self.basis.fy, self.cover, pitch - 2 * size, role == "top"), 50)
        for (start, length, first, last), positions in profiles.items():
            stock = down(self.basis.stock_length - abs(first) - abs(last), 50)
            count = max(math.ceil((length - lap) / (stock - lap)), 1)
            piece = length if count == 1 else min(up((length - lap) / count + lap, 50), stock)
            inward = 1 if sum(positions) / len(positions) < self._centre @ scan.axes[1] else -1
            for index, at in enumerate(np.linspace(start, start + length - piece, count).tolist()):
                legs = first * (index == 0), last * (index == count - 1)
                profile = (
                    [(at, legs[0])] * bool(legs[0])
                    + [(at, 0.0), (at + piece, 0.0)]
                    + [(at + piece, legs[1])] * bool(legs[1])
                )
                corners = np.array([[*scan.point(u, 0), self.floor.top - depth + rise] for u, rise in profile])
                offsets = np.multiply.outer(np.add(positions, inward * size * (index % 2)), (*scan.axes[1], 0.0))
                found.append(place(role, guids, corners, size, offsets, pitch, name))
        return found
