"""The verdict on a floor's bars, panel by panel."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from sariya_design import plan, titles
from sariya_design.analysis.loads import finishes_on, ground_imposed
from sariya_design.basis import Basis
from sariya_design.check import Check, Checker, utilisation
from sariya_design.codes.is456 import bond, cracking, deflection, flexure, shear, slabs
from sariya_design.codes.is875 import CONCRETE_WEIGHT
from sariya_design.members.slab import PanelDemand, Reach, cover_of
from sariya_design.sections.bending import required_steel, resistance
from sariya_design.sections.elastic import ServiceSection
from sariya_design.structure.floors import Floor, Panel
from sariya_design.units import Array, Mm
from sariya_detailing.model.bars import FACES, BarSet, Runs, runs_along
from sariya_detailing.verify.common import TOLERANCE, check_crack_width, check_deflection, check_general, within_ratio
from sariya_detailing.verify.openings import check_trimming
from sariya_detailing.verify.punching import Punch, check_punching, punches, transfers

GROUND_EDGE = 150.0  # of a slab on the ground, which its bars need not reach
NEXT_ZONE = 2.5  # spacings
EDGE_CREDIT = 150.0
NEARLY_PASSES = 150.0  # a bar that stops this short of a place, as for cover at an opening, still divides the gap there
EDGE = 60.0  # beyond the cover: a bar that ends this near a free edge has reached it


@dataclass(frozen=True, eq=False)
class Mat:
    """The bars of one face and direction over a panel's grid, averaged over strips, for each unit width."""

    runs: Runs
    placed: Array
    developed: Array
    depth: Array
    capacity: Array


def layer_runs(floor: Floor, bars: Sequence[BarSet]) -> list[list[Runs]]:
    """A floor's bottom, top and distribution bars, each by direction."""
    return [
        [runs_along((one for one in bars if one.role == role), axis) for axis in floor.axes]
        for role in (*FACES, "distribution")
    ]


def _credit_free_edges(floor: Floor, panel: Panel, runs: Runs, direction: int, cover: float) -> None:
    """Only twisting stretches a bar at a panel's free edge, so in that panel one that reaches it has some anchorage."""
    axis, reach = floor.axes[direction], cover + EDGE
    for ends, outward in ((runs.low, -1), (runs.high, 1)) if _near_edge(floor, panel, reach) else ():
        tips = runs.point[:, :2] + np.outer(ends - runs.point[:, :2] @ axis, axis)
        free = shapely.contains_xy(panel.clear, *tips.T) & shapely.dwithin(
            floor.concrete.boundary, shapely.points(tips), reach
        )
        free &= ~shapely.contains_xy(floor.concrete, *(tips + 2 * outward * reach * axis).T)
        ends[free] += outward * (reach + EDGE_CREDIT)


@lru_cache(maxsize=256)
def _near_edge(floor: Floor, panel: Panel, reach: float) -> bool:
    return bool(shapely.dwithin(floor.concrete.boundary, panel.outline, reach))


def _over(floor: Floor, panel: Panel, runs: Runs, direction: int) -> Runs:
    (start, end), (near, far) = floor.bounds_of(panel).T.tolist()[:: -1 if direction else 1]
    across = runs.point[:, :2] @ floor.axes[1 - direction]
    return runs[((runs.low < end) & (runs.high > start) & (across > near - 5) & (across < far + 5)).nonzero()[0]]


def measure_mat(demand: PanelDemand, runs: Runs, face: int, direction: int, basis: Basis) -> Mat:
    floor, thickness = demand.floor, demand.panel.thickness
    runs, fy = _over(floor, demand.panel, runs, direction), basis.fy
    _credit_free_edges(floor, demand.panel, runs, direction, cover_of(floor, basis))
    along, across = demand.grid[direction], demand.grid[1 - direction]
    # Each bar is spread over its spacing, and shared among the grid's cells that this covers.
    edges = np.concatenate((across[:1], (across[1:] + across[:-1]) / 2, across[-1:]))
    at, half = (runs.point[:, :2] @ floor.axes[1 - direction])[:, None], np.maximum(runs.spacing, 1.0)[:, None] / 2
    spread = np.diff(np.clip(edges, at - half, at + half), axis=1) / np.diff(edges) * runs.area[:, None] / (2 * half)
    anchored = runs.anchored(along)
    share = np.clip(anchored / bond.development_length(runs.diameter, floor.fck, fy)[:, None], 0, 1)
    below_top = floor.top - runs.point[:, 2]
    depths = (thickness - below_top if face else below_top).clip(1, thickness)

    def field(by_bar: Array) -> Array:
        values = by_bar.T @ spread
        return demand.averaged(values.T if direction else values, direction)

    developed = field(share)
    depth = np.divide(
        field(share * depths[:, None]),
        developed,
        out=np.full(developed.shape, thickness - cover_of(floor, basis) - 10),
        where=developed > 1e-9,
    )
    if face and demand.panel.drops:
        depth += demand.averaged(demand.thickness - thickness, direction)
    capacity = resistance(flexure.Section(1.0, depth, floor.fck, fy), developed).moment
    return Mat(runs, field(anchored > 0), developed, depth, capacity)


def verify_floor(
    floor: Floor, demands: Sequence[PanelDemand], bars: Sequence[BarSet], basis: Basis
) -> tuple[Check, ...]:
    layers, longest = layer_runs(floor, bars), sorted(bars, key=lambda one: one.shape.cut_length)[-1:]
    if floor.on_ground:
        checkers = {panel: _on_ground(floor, panel, layers, bars, basis) for panel in floor.panels}
    else:
        checkers = {}
    for demand in demands:
        mats, punching = measure_panel(demand, layers, basis)
        checks = verify_panel(demand, mats, longest, basis)[0] + _detailing(demand, layers, basis)
        checkers[demand.panel] = checker = Checker(demand.panel.name, demand.panel.guids, checks)
        for punch in punching:
            check_punching(checker, punch, bars, basis)
            for own in transfers(punch, layers, basis):
                checker.limit_state(
                    titles.MOMENT_TRANSFER, "cl 31.3.3", own.moment, own.capacity, "Nmm", demand.strength.names
                )
    if checkers:
        _cover(checkers, floor, bars, basis)
    if demands and not floor.footing:
        check_trimming(checkers, floor, bars)
    return tuple(check for checker in checkers.values() for check in checker.checks)


def measure_panel(demand: PanelDemand, layers: list[list[Runs]], basis: Basis) -> tuple[list[list[Mat]], list[Punch]]:
    """Its bars, by face and direction; and its columns, at the depth that those bars give."""
    mats = [[measure_mat(demand, layers[face][k], face, k, basis) for k in range(2)] for face in range(2)]
    return mats, punches(demand, [[mat.depth for mat in face] for face in mats])


def hogs(demand: PanelDemand, direction: int) -> Array:
    return np.asarray(demand.moment[1, direction] > demand.moment[0, direction])


def _shear(demand: PanelDemand, mats: list[list[Mat]], k: int) -> tuple[Array, Array, Array]:
    """Stress, strength and effective depth over the grid."""
    steel, depth = (
        np.where(hogs(demand, k), getattr(mats[1][k], n), getattr(mats[0][k], n)) for n in ("developed", "depth")
    )
    strength = shear.slab_factor(demand.thickness) * shear.concrete_strength(100 * steel / depth, demand.floor.fck)
    return demand.shear[k] / depth, strength, depth


def shear_use(demand: PanelDemand, mats: list[list[Mat]], direction: int) -> Array:
    return utilisation(*_shear(demand, mats, direction)[:2])


def widest_spacing(floor: Floor, panel: Panel, depth: Mm) -> Mm:
    """In plan. IS 456 cl 26.3.3(b) and 31.7.1."""
    flat = slabs.FLAT_SPACING * panel.thickness if panel.posts else np.inf
    return np.minimum(bond.greatest_slab_spacing(depth), flat) / floor.steepness


def verify_panel(
    demand: PanelDemand, mats: list[list[Mat]], bars: Sequence[BarSet], basis: Basis
) -> tuple[list[Check], list[float]]:
    """The checks on its mats, and each reach's utilisation in deflection."""
    floor, panel, inside = demand.floor, demand.panel, demand.inside
    checker = Checker(panel.name, panel.guids)
    least, exposure = flexure.least_slab_steel(panel.thickness) * floor.steepness, basis.exposure_of(floor.footing)
    for k in range(2):
        for face in range(2):
            mat, moment = mats[face][k], demand.moment[face, k]
            checker.limit_state(
                titles.BY_FACE[face],
                "cl 38.1",
                moment,
                mat.capacity,
                "Nmm/mm",
                demand.combination[face, k],
                d_mm=mat.depth,
                steel_mm2_per_m=1000 * mat.developed,
            )
            if moment.any():
                peak = np.unravel_index(moment.argmax(), moment.shape)
                checker.rule(titles.LEAST_STEEL, "cl 26.5.2.1", least, mat.placed[peak] * 1.001, "mm2/mm")
                _spacing(checker, floor, panel, mat.runs, face, k)
                if not cracking.spacing_suffices(exposure) and len(mat.runs):
                    section, size = _section(demand, mats, face, (k, *peak)), float(mat.runs.diameter.max())
                    spacing = np.pi / 4 * size**2 / max(section.tension, 1e-3)
                    check_crack_width(
                        checker, section, spacing, size, section.overall - section.depth - size / 2, exposure
                    )
        stress, strength, depth = (values[inside] for values in _shear(demand, mats, k))
        checker.limit_state(
            titles.SHEAR, "cl 34.2.4.1(a)" if floor.footing else "cl 40.2.1.1", stress, strength, "MPa", d_mm=depth
        )
    if panel.posts and not floor.footing:
        checker.rule("Least thickness", "cl 31.2.1", slabs.THINNEST_FLAT, panel.thickness, "mm")
    sagging = []
    for reach in demand.reaches:
        own = Checker(panel.name, panel.guids)
        _deflection(own, demand, reach, mats, basis)
        sagging.append(max(check.utilisation for check in own.checks))
        checker.checks += own.checks
    check_general(checker, "slab", panel.thickness, floor.fck, floor.footing, bars, basis)
    return checker.checks, sagging


def _detailing(demand: PanelDemand, layers: list[list[Runs]], basis: Basis) -> list[Check]:
    """Bars across the top bars where the panel hogs by over half its peak, and bottom bars into its supports."""
    floor, panel = demand.floor, demand.panel
    checker = Checker(panel.name, panel.guids)
    for k, axis in enumerate(floor.axes):
        if demand.moment[1, k].any():
            nearest, gaps = across_top_bars(demand, layers, k)
            widths, widest = gaps[:, 1] - gaps[:, 0], widest_across(demand, layers, k)
            checker.rule("Bars across the top bars", "cl 26.3.3(b)", nearest, widest, "mm")
            checker.rule("Pitch of bars across the top bars", "cl 26.3.3(b)", widths, widest, "mm")
        clear = panel.outline - plan.union(post.footprint for post in panel.posts) if panel.posts else panel.outline
        runs, edges = _over(floor, panel, layers[0][k], k), plan.edges(clear)
        entering = [] if floor.footing else _entering(floor, panel, runs, edges, axis, basis.fy)
        if len(entering) > len(runs) / 3 and not panel.cantilever:  # a few may only graze a column
            checker.rule(
                "Bottom bars into the supports", "cl 26.2.3.3, D-2.1.1", len(entering) / 2, sum(entering), "bars"
            )
    return checker.checks


def widest_across(demand: PanelDemand, layers: list[list[Runs]], k: int) -> float:
    """In plan, from the effective depth of the top bars along `k`."""
    floor, thickness = demand.floor, demand.panel.thickness
    below_top = floor.top - _over(floor, demand.panel, layers[1][k], k).point[:, 2]
    depth = thickness - (float(np.median(below_top)) if len(below_top) else 0.0)
    return float(bond.greatest_slab_spacing(depth, main=False)) / floor.steepness + 2 * TOLERANCE


def across_top_bars(demand: PanelDemand, layers: list[list[Runs]], k: int) -> tuple[Array, Array]:
    """At each place that hogs along `k` by over half the peak: how far the nearest bar across is. And for each place
    with only slab between two such bars, a row: where they lie, and where the stretch that they share starts and ends.
    """
    hogging = np.nonzero(demand.moment[1, k] > demand.moment[1, k].max() / 2)
    at = np.array([grid[index] for grid, index in zip(demand.grid, hogging)])[..., None]
    found = [_over(demand.floor, demand.panel, layers[face][1 - k], 1 - k) for face in (1, 2)]
    lies, low, high = np.hstack([(own.point[:, :2] @ demand.floor.axes[k], own.low, own.high) for own in found])
    beside, away = np.maximum(low - at[1 - k], at[1 - k] - high).clip(0), lies - at[k]
    nearest = np.hypot(away, beside).min(1, initial=1000.0)
    sides = np.where((beside <= NEARLY_PASSES) & np.array([away <= 0, away > 0]), np.abs(away), np.inf)
    between = np.isfinite(sides).any(2).all(0)
    if not between.any():
        return nearest, np.zeros((0, 4))
    pairs = sides[:, between].argmin(2)
    ends = lies[pairs].T[..., None] * demand.floor.axes[k] + at[1 - k, between, None] * demand.floor.axes[1 - k]
    whole = shapely.covers(demand.floor.concrete, shapely.linestrings(ends))
    return nearest, np.c_[lies[pairs].T, low[pairs].max(0), high[pairs].min(0)][whole]


def _entering(floor: Floor, panel: Panel, runs: Runs, edges: Array, axis: Array, fy: float) -> list[bool]:
    """For each end of a bottom bar that comes to a support, whether it goes far enough in."""
    origins = runs.point[:, :2] - np.outer(runs.point[:, :2] @ axis, axis)
    chords = [(bar, *chord) for bar, origin in enumerate(origins) for chord in plan.chords(edges, origin, axis)]
    bars, start, end = np.reshape(chords, (-1, 3)).T
    runs, origins, found = runs[bars.astype(int)], origins[bars.astype(int)], list[bool]()
    wanted = np.minimum(bond.development_length(runs.diameter, floor.fck, fy) / 3, 150.0)
    for face, inside, embedded in (
        (start, start + 250, start - runs.low + runs.beyond_low),
        (end, end - 250, runs.high + runs.beyond_high - end),
    ):
        own = (runs.low < inside) & (inside < runs.high) & (runs.high - runs.low > np.minimum(end - start, 1000) - 150)
        own &= shapely.distance(panel.held, shapely.points(origins + face[:, None] * axis)) < 3
        found += (embedded + TOLERANCE >= wanted)[own].tolist()
    return found


@lru_cache(maxsize=256)
def _clear_by(panel: Panel, margin: float) -> plan.Region:
    region = panel.outline - plan.grow(panel.held, margin)
    shapely.prepare(region)
    return region


def _spacing(checker: Checker, floor: Floor, panel: Panel, runs: Runs, face: int, direction: int) -> None:
    below_top = floor.top - runs.point[:, 2]
    own = below_top < panel.thickness  # a thicker neighbour's bottom bars end in the beam
    runs, below_top = runs[own], below_top[own]
    depth = np.maximum(below_top, panel.thickness - below_top)
    if len(runs):
        widest = float(widest_spacing(floor, panel, depth.max()))
        checker.rule(
            titles.BAR_SPACING,
            "cl 26.3.3(b)",
            _gaps(floor, panel, runs, direction, widest, face),
            widest + 2 * TOLERANCE,
            "mm",
        )
    checker.rule("Largest bar", "cl 26.5.2.2", runs.diameter, panel.thickness / 8, "mm")


def _gaps(floor: Floor, panel: Panel, runs: Runs, direction: int, widest: float, face: int) -> Array:
    """Between neighbours, at the middle of each bar, with only slab between. Top bars lie in zones, far apart."""
    across = runs.point[:, :2] @ floor.axes[1 - direction]
    middles = (runs.low + runs.high) / 2
    apart = across - across[:, None]
    gaps = np.where((runs.low <= middles[:, None]) & (runs.high >= middles[:, None]) & (apart > 1), apart, np.inf).min(
        1
    )
    own = gaps < (NEXT_ZONE * widest if face and not floor.on_ground else np.inf)
    ends = np.array([[middles[own], across[own]], [middles[own], across[own] + gaps[own]]]).transpose(2, 0, 1)
    lines = shapely.linestrings(ends @ floor.axes[:: -1 if direction else 1])
    return np.asarray(gaps[own][shapely.covers(_clear_by(panel, 50.0), lines)])


def _cover(checkers: Mapping[Panel, Checker], floor: Floor, bars: Sequence[BarSet], basis: Basis) -> None:
    """At the ends, bends and middles of all bars; but in a sloping floor, only at their main straights."""
    rows = [np.zeros((0, 4))]
    for one in bars:
        points = np.concatenate([one.points, (one.points[:, 1:] + one.points[:, :-1]) / 2], 1).reshape(-1, 3)
        radii = np.full(2 * len(one.shape.points) - 1, one.diameter / 2)
        radii[[0, len(one.shape.points) - 1]] = 0.0
        rows.append(np.column_stack((points, np.tile(radii, len(one)))))
    table = np.concatenate(rows)
    if floor.sloping:
        table = table[:0]
        for runs in (runs for layer in layer_runs(floor, bars) for runs in layer):
            table = np.r_[table, np.c_[runs.point, runs.diameter / 2]]
    edge = table[~plan.holds(plan.grow(floor.concrete, -cover_of(floor, basis) - 20), table)]
    dots = shapely.points(edge[:, :2])
    sides = shapely.distance(floor.concrete.boundary, dots) * plan.holds(floor.concrete, edge) - edge[:, 3]
    nearest = shapely.STRtree([panel.outline for panel in checkers]).nearest(dots)
    x, y = table[:, :2].T.copy()
    for index, (panel, checker) in enumerate(checkers.items()):
        x0, y0, x1, y1 = panel.outline.bounds
        own = table[(x > x0) & (x < x1) & (y > y0) & (y < y1)]
        own = own[plan.holds(_clear_by(panel, 20.0), own)]
        below = floor.top - own[:, 2]
        faces = np.minimum(below, panel.thickness_at(own[:, :2]) - below) - own[:, 3]
        faces = faces[faces > -30]  # any further out is a leg in a beam, or is found to be outside the concrete
        found = np.r_[faces, sides[nearest == index]] + 2 * TOLERANCE
        checker.rule(titles.COVER, "cl 26.4", cover_of(floor, basis), found, "mm")


def _section(demand: PanelDemand, mats: list[list[Mat]], face: int, where: tuple[int, ...]) -> ServiceSection:
    k, at = where[0], where[1:]
    mat = mats[face][k]
    return ServiceSection(
        1.0,
        float(demand.thickness[at]) if face else demand.panel.thickness,
        float(mat.depth[at]),
        float(mat.placed[at]),
        demand.floor.fck,
        float(demand.service[face, k][at]),
    )


def governing_strip(demand: PanelDemand, reach: Reach) -> tuple[int, tuple[int, ...]]:
    """The face whose steel controls a reach's deflection, and the direction and grid place of its greatest moment."""
    face = int(reach.continuous_ends is None)
    field = demand.service[face] * (demand.inside if face else reach.samples)
    return face, tuple(int(index) for index in np.unravel_index(field.argmax(), field.shape))


def _deflection(checker: Checker, demand: PanelDemand, reach: Reach, mats: list[list[Mat]], basis: Basis) -> None:
    face, where = governing_strip(demand, reach)
    main = _section(demand, mats, face, where)
    sections = [(1.0, main)]
    if reach.continuous_ends:
        hogging = demand.service[1, where[0]]
        weight = float(deflection.support_weight(reach.continuous_ends / 2))
        support = _section(demand, mats, 1, (where[0], *map(int, np.unravel_index(hogging.argmax(), hogging.shape))))
        sections = [(1 - weight, main), (weight, support)]
    required = required_steel(flexure.Section(1.0, main.depth, main.fck, basis.fy), demand.moment[(face, *where)])[0]
    # Span over depth stands for a panel on beams all round, or a plain cantilever. Any other is calculated.
    plain = demand.panel.surrounded
    stubby = reach.span <= deflection.basic_ratio(reach.span, None) * main.depth
    plain |= (demand.panel.cantilever or stubby) and reach.continuous_ends is None
    ratio = float(required) / max(main.tension, 1e-6)
    if reach.flat_span and within_ratio(
        checker, reach.flat_span, min(reach.continuous_ends or 0, 1), main, ratio, basis.fy, "cl 31.2.1"
    ):
        return
    check_deflection(
        checker,
        reach.span,
        reach.continuous_ends,
        sections,
        ratio,
        reach.deflection,
        basis.fy,
        plain,
    )


def _on_ground(floor: Floor, panel: Panel, layers: list[list[Runs]], bars: Sequence[BarSet], basis: Basis) -> Checker:
    """A slab on fill carries its own loads straight down, and needs only steel against shrinkage."""
    checker = Checker(panel.name, panel.guids)
    load = CONCRETE_WEIGHT * panel.thickness + finishes_on(panel, basis) + ground_imposed(panel, basis)
    checker.limit_state("Bearing pressure", "cl 34.1", load, basis.bearing_capacity, "soil", "DL+IL")
    for k in range(2):
        own = [_over(floor, panel, layers[face][k], k) for face in range(2)]
        laid = sum(float(runs.area @ (runs.high - runs.low + 2 * GROUND_EDGE)) for runs in own) / panel.outline.area
        steel = min(laid, sum(float((runs.area / runs.spacing.clip(1)).min()) for runs in own if len(runs)))
        checker.rule(titles.LEAST_STEEL, "cl 26.5.2.1", flexure.least_slab_steel(panel.thickness), steel, "mm2/mm")
        for face, runs in enumerate(own):
            _spacing(checker, floor, panel, runs, face, k)
    check_general(checker, "slab", panel.thickness, floor.fck, True, bars, basis)
    return checker
