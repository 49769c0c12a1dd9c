"""A floor's cage. Each zone starts with the steel for its moments, and gets more where the verifier finds it short.

In the bottom mat of a panel, the direction that sags more lies outermost. In the top bars of a floor, the direction
that hogs more does.
"""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
from scipy import ndimage

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.check import utilisation
from sariya_design.codes.is456 import bond, flexure, slabs
from sariya_design.codes.is2502 import bar_area
from sariya_design.given import Given
from sariya_design.members.slab import PanelDemand, cover_of
from sariya_design.rounding import down, up
from sariya_design.sections.bending import required_steel
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.floors import Floor, Panel
from sariya_design.units import Array
from sariya_detailing.cages.flat_zones import strip_zones
from sariya_detailing.cages.slab_bars import Choice, Placer
from sariya_detailing.cages.slab_extras import Between, chairs, drop_mats, punching_links, trimmers
from sariya_detailing.cages.slab_zones import Scan, Zone, mat_zones, top_zones
from sariya_detailing.cages.steps import CLOSEST, mat_for
from sariya_detailing.model.bars import BarSet, Runs
from sariya_detailing.verify.common import CRACKING
from sariya_detailing.verify.punching import Transfer, transfers
from sariya_detailing.verify.slab import (
    Mat,
    across_top_bars,
    governing_strip,
    hogs,
    layer_runs,
    measure_panel,
    shear_use,
    verify_panel,
    widest_across,
    widest_spacing,
)

ROUNDS = 12
PATCH = 500.0
LINKS = 2  # in place of a face: the links against punching
MENDABLE = 2.2  # a utilisation in deflection or shear that more steel may bring down to 1
TWO_MATS = 200.0  # a slab on the ground this thick has a mat at each face
MOST_FOR_TRANSFER = 0.015
MOST_FOR_STIFFNESS = 0.008  # of the section: beyond this, steel is not added against deflection, cracks or shear


def floor_cage(
    floor: Floor,
    demands: Sequence[PanelDemand],
    lines: Sequence[BeamLine],
    basis: Basis,
    more: Mapping[tuple[str, int], float] | None = None,
) -> list[BarSet]:
    """`more` is a factor on the steel of some panels, by name and face, or on their `LINKS`."""
    by_panel = {demand.panel: demand for demand in demands}
    placer = Placer(floor, lines, basis)
    zones = _ground_zones(floor, basis) if floor.on_ground else _zones(floor, by_panel, basis)
    top_outer = int(np.argmax([sum(d.moment[1, k].max() for d in demands) for k in range(2)]))
    placed: dict[Zone, tuple[tuple[Choice, float], list[BarSet]]] = {}
    pending = set(by_panel)
    sound: set[Panel] = set()
    for round_ in range(ROUNDS + 1):
        if last := round_ == ROUNDS or not pending:
            for zone in zones:  # steel that did not mend its panel is taken out again
                zone.stiffened *= any(panel in sound for panel in zone.panels)
            for zone, ((choice, _), _) in placed.items():
                if (factor := max((more or {}).get((panel.name, zone.face), 1.0) for panel in zone.panels)) > 1:
                    zone.amount = factor * bar_area(choice.diameter) / choice.spacing
                    zone.size = choice.diameter * (choice.spacing / factor >= CLOSEST)  # a larger bar anchors worse
        before = {zone: found[0] for zone, found in placed.items()}
        choices, top_insets = _choose(zones, by_panel, top_outer, placer.cover, basis)
        for index, (zone, choice) in enumerate(choices.items()):
            if before.get(zone) != (choice, zone.anchorage):
                placed[zone] = (choice, zone.anchorage), placer.zone_bars(zone, choice, f"{floor.name} zone {index}")
        changed = {panel for zone in zones if before.get(zone) != placed[zone][0] for panel in zone.panels}
        bars = [one for zone in zones for one in placed[zone][1]]
        if last:
            break
        layers = layer_runs(floor, bars)
        pending = by_panel.keys() & changed
        for demand in (demand for demand in demands if demand.panel in pending):
            own = [zone for zone in zones if demand.panel in zone.panels]
            mats, punches = measure_panel(demand, layers, basis)
            short = [t for punch in punches for t in transfers(punch, layers, basis) if t.moment.max() > t.capacity]
            (sound.add if _strengthen(demand, own, choices, mats, short, basis) else sound.discard)(demand.panel)
            if not round_:
                zones += _patches(demand, mats[1])
    if floor.on_ground:
        return bars
    tops, least = [zone for zone in zones if zone.face], basis.sizes(8, 8)[0]
    bars += placer.distribution_bars(tops, top_insets, least)
    bars, layers = _close_gaps(placer, demands, bars, top_insets, least)
    spaces = []
    for demand in demands:
        laid = [(zone, choice) for zone, choice in choices.items() if demand.panel in zone.panels]
        stacks = [max((c.inset + c.diameter for z, c in laid if z.face == face), default=0.0) for face in range(2)]
        spaces.append(
            Between(demand.panel, max(stacks[1], max(top_insets) + least), demand.panel.thickness - stacks[0])
        )
        bars += chairs(floor, spaces[-1], plan.union(placer.region(zone) for zone, _ in laid if zone.face), basis)
        bars += drop_mats(floor, demand.panel, basis)
        if demand.panel.posts:
            for punch in measure_panel(demand, layers, basis)[1]:
                bars += punching_links(demand, punch, (more or {}).get((demand.panel.name, LINKS), 1.0), basis)
    return bars + (trimmers(floor, spaces, basis) if spaces and not floor.footing else [])


def _close_gaps(
    placer: Placer, demands: Sequence[PanelDemand], bars: list[BarSet], insets: list[float], size: int
) -> tuple[list[BarSet], list[list[Runs]]]:
    """The bars and their layers, with one more bar wherever two zones meet with too wide a gap."""
    layers = layer_runs(placer.floor, bars)
    for demand, k in product(demands, range(2)):
        gaps, widest = across_top_bars(demand, layers, k)[1], widest_across(demand, layers, k)
        widths = gaps[:, 1] - gaps[:, 0]
        if (wide := (widest < widths) & (widths < 2 * widest)).any():
            bars = bars + placer.gap_bars(demand.panel, k, np.unique(gaps[wide], axis=0), insets[1 - k], size)
            layers = layer_runs(placer.floor, bars)
    return bars, layers


def _given(floor: Floor, panel: Panel, basis: Basis) -> Given:
    return basis.own(*panel.guids) if floor.footing else basis.own(panel.name)


def _ground_zones(floor: Floor, basis: Basis) -> list[Zone]:
    below = any(any(_given(floor, panel, basis).bars.mats[0]) for panel in floor.panels)
    faces = (0, 1) if floor.top - floor.bottom >= TWO_MATS or below else (1,)
    zones = [zone for face in faces for k in range(2) for zone in mat_zones(Scan(floor, k), face, {})]
    for zone in zones:
        zone.amount = flexure.least_slab_steel(zone.panels[0].thickness) / len(faces)
    return zones


def _zones(floor: Floor, demands: dict[Panel, PanelDemand], basis: Basis) -> list[Zone]:
    development = bond.development_length(basis.sizes(8, 8)[0], floor.fck, basis.fy)
    scans = Scan(floor, 0), Scan(floor, 1)
    framed = {panel: demand for panel, demand in demands.items() if not (panel.posts or floor.footing)}
    zones = [zone for scan in scans for zone in mat_zones(scan, 0, framed)]
    zones += [zone for scan in scans for zone in top_zones(scan, framed, development, basis.stock_length - 1500)]
    for scan, (panel, own) in product(scans, demands.items()):
        topped = _given(floor, panel, basis).bars.mat(1, floor.axes, scan.direction) is not None
        zones += [] if panel in framed else strip_zones(scan, own, topped)

    def needed(thickness: Array, moments: Array) -> float:
        worst = [(own, moments[thickness == own].max()) for own in np.unique(thickness)] or [(1000.0, 0.0)]
        depths, peaks = np.array(worst).T
        section = flexure.Section(1.0, depths - cover_of(floor, basis) - 5, floor.fck, basis.fy)
        return float(required_steel(section, np.minimum(peaks, flexure.limiting_moment(section)))[0].max())

    for zone in zones:
        zone.anchorage = 1.0 if zone.face or floor.footing else 1 / 3
        for panel, samples in zone.sized_by or zone.samples:
            moment = demands[panel].moment
            thickness = np.where(zone.face, demands[panel].thickness, panel.thickness)[samples]
            zone.amount = max(
                zone.amount,
                flexure.least_slab_steel(panel.thickness) * floor.steepness,
                needed(thickness, moment[zone.face, zone.scan.direction][samples]),
            )
            # Top bars along a discontinuous edge are the corner steel of Annex D, with the bottom mat.
            if len(zone.sides) == 1 and not panel.cantilever:
                zone.amount = max(
                    zone.amount, slabs.CORNER_SHARE * needed(np.array([panel.thickness]), moment[0].max()[None])
                )
    return zones


def _patches(demand: PanelDemand, tops: list[Mat]) -> list[Zone]:
    """Top bars for the places that hog and that no zone reaches, as in a nib or a nook."""
    zones, panel = [], demand.panel
    for k, mat in enumerate(tops):
        labels, count = ndimage.label(
            (demand.moment[1, k] > 0) & (mat.developed < 0.02 * flexure.least_slab_steel(panel.thickness))
        )
        for samples in (labels == label + 1 for label in range(count)):
            along, across = (demand.grid[axis][samples.any(1 - axis)] for axis in (k, 1 - k))
            scan, amount = Scan(demand.floor, k), flexure.least_slab_steel(panel.thickness) * demand.floor.steepness
            start, end = np.clip(
                [across.min() - 150, across.max() + 150], scan.corners(panel).min(), scan.corners(panel).max()
            )
            reach = (down(along.min() - PATCH, 50), up(along.max() + PATCH, 50))
            zones.append(Zone(1, scan, [panel], start, end, amount=amount, samples=[(panel, samples)], along=reach))
    return zones


def _choose(
    zones: list[Zone], demands: dict[Panel, PanelDemand], top_outer: int, cover: float, basis: Basis
) -> tuple[dict[Zone, Choice], list[float]]:
    """Each zone's bars and their level, and the inset of the top bars in each direction."""

    def is_outer(zone: Zone) -> bool:
        panel = zone.panels[0]
        sags_more = int(demands[panel].moment[0].max((1, 2)).argmax()) if panel in demands else 0
        return zone.scan.direction == (top_outer if zone.face else sags_more)

    choices = {}
    outer_sizes: dict[Panel | None, int] = {}  # of each panel's bottom mat, and of all the top bars
    for zone in sorted(zones, key=lambda zone: not is_outer(zone)):
        layer = None if zone.face else zone.panels[0]
        inset = cover + (0 if is_outer(zone) else outer_sizes.get(layer, 0))
        thickness = min(panel.thickness for panel in zone.panels)
        floor = zone.scan.floor
        given = [_given(floor, panel, basis) for panel in zone.panels]
        stock = tuple(sorted({size for own in given for size in own.sizes}))
        least, most = (10, 25) if floor.footing else (8, 20)
        sizes = basis.sizes(least, min(thickness / 8, most), stock)
        sizes = (zone.size,) if zone.size else sizes
        size, spacing = mat_for(
            max(zone.amount, zone.stiffened),
            sizes,
            widest_spacing(zone.scan.floor, zone.panels[0], thickness - inset - sizes[0] / 2),
        )
        spacing = max(
            min(spacing, down(widest_spacing(zone.scan.floor, zone.panels[0], thickness - inset - size / 2))), CLOSEST
        )
        if fixed := [mat for own in given if (mat := own.bars.mat(zone.face, floor.axes, zone.scan.direction))]:
            size, spacing = max(fixed, key=lambda mat: bar_area(mat.size) / mat.spacing)
        choices[zone] = Choice(size, spacing, inset)
        if is_outer(zone):
            outer_sizes[layer] = max(size, outer_sizes.get(layer, 0))
    return {zone: choices[zone] for zone in zones}, [
        cover + outer_sizes.get(None, 0) * (k != top_outer) for k in range(2)
    ]


def _strengthen(
    demand: PanelDemand,
    zones: list[Zone],
    choices: dict[Zone, Choice],
    mats: list[list[Mat]],
    short: list[Transfer],
    basis: Basis,
) -> bool:
    """Asks more of the zones that serve the places where a panel falls short. Says whether it already passes."""
    checks, sagging = verify_panel(demand, mats, (), basis)
    failing = {check.title: check.utilisation for check in checks if not check.passes}
    strips = [governing_strip(demand, reach) for reach, use in zip(demand.reaches, sagging) if 1 < use < MENDABLE]
    for zone in zones:
        k, choice = zone.scan.direction, choices[zone]
        mat, given = mats[zone.face][k], bar_area(choice.diameter) / choice.spacing
        samples = np.any([own for panel, own in zone.samples if panel is demand.panel], axis=0)
        use = utilisation(demand.moment[zone.face, k], mat.capacity) * samples
        worst = np.unravel_index(use.argmax(), use.shape)
        section = flexure.Section(1.0, mat.depth[worst], demand.floor.fck, basis.fy)
        spent = mat.capacity[worst] > 0.98 * flexure.limiting_moment(section)  # more steel would add nothing
        over = [
            t.moment.max() / max(t.capacity, 1.0)
            for t in short
            if (t.face, t.direction) == (zone.face, k)
            and zone.start - 200 < t.at[1 - k] < zone.end + 200
            and zone.along[0] < t.at[k] < zone.along[1]
        ]
        if over and given < MOST_FOR_TRANSFER * demand.panel.thickness:
            zone.amount, zone.anchorage = max(zone.amount, given * min(1.02 * max(over), 1.5)), 1.0
        elif use[worst] > 1 and mat.developed[worst] < 0.95 * mat.placed[worst] and zone.anchorage < 1:
            zone.anchorage = 1.0
        elif use[worst] > 1 and not spent:
            zone.amount = max(zone.amount, given * min(max(use[worst], 1.02), 1.5))
        elif given < MOST_FOR_STIFFNESS * demand.panel.thickness:
            stiffens = any(face == zone.face and where[0] == k and samples[where[1:]] for face, where in strips)
            shear = shear_use(demand, mats, k)
            sheared = 1 < shear[samples & (hogs(demand, k) == zone.face)].max(initial=0) < MENDABLE
            if stiffens or CRACKING in failing or sheared:
                zone.stiffened = max(zone.stiffened, 1.15 * given)
    return not (failing or short)
