"""Finds what walls, stairs and other things that are only weight come down on."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
import shapely
from scipy.spatial import KDTree

from sariya_design import plan
from sariya_design.analysis.stairs import CASES as STAIR_CASES
from sariya_design.analysis.stairs import StripForces
from sariya_design.basis import Basis
from sariya_design.codes import is875
from sariya_design.recognise.columns import NEAR_GROUND
from sariya_design.recognise.stairs import CONTACT
from sariya_design.structure.building import Account, Structure
from sariya_design.structure.solid import Solid, height_between
from sariya_design.structure.stairs import Strip
from sariya_design.units import Array

CELL = 250.0
WALL_REACH = 300.0  # from a wall's centre to the edge of what it stands on
SLIGHT = 5e7  # mm3: a stray piece smaller than this is only noted


@dataclass(frozen=True, eq=False)
class Bearer:
    kind: Literal["beam", "floor", "pad", "column", "ground"]
    name: str
    index: int  # of a floor's deck, or of a column's lift
    guids: tuple[str, ...]
    region: plan.Region
    bottom: float
    top: float


@dataclass(frozen=True, eq=False)
class Burden:
    """Downward point loads of one load case on one member."""

    case: str
    bearer: Bearer
    points: Array
    forces: Array
    top: float = 0.0  # the level that a wall rises to from there
    given: bool = False  # it has some of the engineer's own imposed load


def cells(region: plan.Region, size: float) -> tuple[Array, Array]:
    """Centres and areas of the pieces into which a grid cuts a region."""
    axes = plan.axes_at(round(plan.grid_angle(np.diff(plan.edges(region), axis=1)[:, 0]), 4))
    pieces = plan.tiles(plan.in_frame(region, axes), size)
    return shapely.get_coordinates(shapely.centroid(pieces)) @ axes, shapely.area(pieces)


def walls_on_stairs(structure: Structure, basis: Basis) -> dict[str, Array]:
    """For each strip, rows of a place along it and the weight of wall there."""
    found: dict[str, list[Array]] = {}
    for wall in (solid for solid in structure.carried if solid.kind == "wall" and structure.strips):
        points, _, crossings, per_mm = _weighed(wall, basis)
        weights = per_mm * height_between(crossings, wall.bottom, wall.top)
        for strip, own in _standing(points, crossings, structure).items():
            found.setdefault(strip.name, []).append(np.c_[(points[own] - strip.origin) @ strip.direction, weights[own]])
    return {name: np.concatenate(rows) for name, rows in found.items()}


def _standing(points: Array, crossings: Array, structure: Structure) -> dict[Strip, Array]:
    """The cells of a wall whose feet are on each strip, and not on a beam in it."""
    found, feet = {}, crossings[:, 0, 0]
    free = np.isfinite(feet)
    for strip in structure.strips:
        along, beside = ((points - strip.origin) @ way for way in (strip.direction, plan.left_of(strip.direction)))
        own = np.zeros(len(points), bool)
        for piece in (piece for piece in strip.pieces if piece.share):
            within = (along >= piece.start) & (along < piece.end) & (beside >= piece.right) & (beside < piece.left)
            own |= free & within & (feet > piece.level(along) - 50) & (feet < piece.level(along, piece.thickness) + 300)
        for line in structure.lines if own.any() else ():
            own &= ~(plan.holds(line.footprint, points) & (np.abs(feet - line.top) < 300))
        if own.any():
            found[strip], free = own, free & ~own
    return found


def burdens(structure: Structure, strips: dict[str, StripForces], basis: Basis, account: Account) -> list[Burden]:
    bearers = list(_bearers(structure))
    tree = shapely.STRtree([bearer.region for bearer in bearers])

    def near(solid: Solid) -> list[Bearer]:
        return [bearers[i] for i in sorted(tree.query(solid.footprint, "dwithin", distance=WALL_REACH))]

    ground = structure.founding_level + NEAR_GROUND
    walls = {s: _wall(s, near(s), structure, basis, account) for s in structure.carried if s.kind == "wall"}
    found = [burden for own in walls.values() for burden in own]
    others = [solid for solid in structure.carried if solid.kind != "wall"]
    touching = [
        (i, j)
        for i, j in plan.near_pairs([solid.hull for solid in others], CONTACT)
        if others[i].bottom <= others[j].top + CONTACT and others[j].bottom <= others[i].top + CONTACT
    ]
    for group in plan.groups(len(others), touching):
        found += _by_contact({others[i]: near(others[i]) for i in group}, walls, ground, basis, account)
    for strip in structure.strips:
        found += _stair(strip, strips[strip.name], bearers, walls, {one.name for one in structure.strips}, account)
    return found


def _stair(
    strip: Strip,
    forces: StripForces,
    bearers: list[Bearer],
    walls: dict[Solid, list[Burden]],
    strips: set[str],
    account: Account,
) -> Iterator[Burden]:
    """Each reaction is spread along its bearing. One on masonry goes down to what that stands on."""
    for bearing, reactions in zip(strip.bearings, forces.reactions.T):
        if bearing.on in strips or not bearing.on:
            continue
        points = strip.point(bearing.at, np.linspace(bearing.right, bearing.left, 17)[1::2])
        offered = [bearer for bearer in bearers if bearing.on in bearer.guids]
        offered += [
            b.bearer
            for wall, own in walls.items()
            if wall.guid == bearing.on
            for b in own
            if b.bearer.top < bearing.level
        ]
        if not offered:
            account.doubt(f"It rests on {bearing.on}, which is not in the analysis.", *strip.guids)
            continue
        middle = shapely.Point(points.mean(0))
        bearer = min(
            offered, key=lambda b: b.region.distance(middle) + max(b.bottom - bearing.level, bearing.level - b.top, 0)
        )
        if bearer.kind == "column" and bearer.bottom + 500 < bearing.level < bearer.top - 1000:
            account.note(
                "warning",
                "A landing bears on it between floors. Its bracing of the column is not analysed.",
                *bearer.guids,
            )
        for case, reaction in (pair for pair in zip(STAIR_CASES, reactions) if pair[1]):
            yield Burden(case, bearer, points, np.full(len(points), reaction / len(points)), given=forces.given)


def _bearers(structure: Structure) -> Iterator[Bearer]:
    for index, deck in enumerate(structure.decks):
        for line in deck.lines:
            for segment, start, end in zip(line.segments, line.divides, line.divides[1:]):
                for a, b in pairwise(np.linspace(start, end, 2 + int((end - start) / 400) * bool(line.profile))):
                    rise = float(line.rise_at((a + b) / 2))
                    yield Bearer(
                        "beam",
                        line.name,
                        index,
                        (segment.guid,),
                        line.strip(a, b),
                        segment.lowest + rise,
                        line.top + rise,
                    )
        for floor in deck.floors:
            for panel in floor.panels:
                for region in plan.tiles(panel.outline, 800.0) if floor.sloping else [panel.outline]:
                    top = float(floor.top_at(plan.centre(region)[None])[0])
                    yield Bearer("floor", floor.name, index, panel.guids, region, top - panel.thickness, top)
    for floor in structure.ground_floors:
        yield Bearer("ground", floor.name, 0, floor.guids, floor.outline, floor.bottom, floor.top)
    for pad in structure.pads:
        yield Bearer("pad", pad.name, 0, pad.guids, pad.footprint, pad.bottom, pad.top)
    for stack in structure.stacks:
        for index, lift in enumerate(stack.lifts):
            yield Bearer("column", stack.name, index, lift.guids, lift.footprint, lift.bottom, lift.top)


def _weighed(solid: Solid, basis: Basis) -> tuple[Array, Array, Array, Array]:
    """Cell centres and areas, the solid's crossings there, and the weight of each mm of height in each cell."""
    points, areas = cells(solid.footprint, CELL)
    crossings = solid.crossings(points)
    if not height_between(crossings, solid.bottom, solid.top).any():  # too thin, or too open, to be hit
        crossings[:, 0] = solid.bottom, solid.top
    sampled = float(height_between(crossings, solid.bottom, solid.top) @ areas)
    envelope = solid.footprint.area * (solid.top - solid.bottom)
    weights = {
        "concrete": is875.CONCRETE_WEIGHT,
        "steel": is875.STEEL_WEIGHT,
        "timber": is875.TIMBER_WEIGHT,
        "glass": is875.GLASS_WEIGHT,
    }
    unit = weights.get(solid.material, basis.masonry_weight)
    return (
        points,
        areas,
        crossings,
        areas * unit * (solid.volume if 0 < solid.volume <= 1.01 * envelope else sampled) / sampled,
    )


def _wall(wall: Solid, near: list[Bearer], structure: Structure, basis: Basis, account: Account) -> list[Burden]:
    """Each part of a wall loads the beam, slab or pad below it. Openings, and parts within concrete, weigh nothing."""
    points, _, crossings, per_mm = _weighed(wall, basis)
    for own in _standing(points, crossings, structure).values():
        per_mm[own] = 0.0
    dots, ground = shapely.points(points), structure.founding_level + NEAR_GROUND
    distance = np.array([shapely.distance(bearer.region, dots) for bearer in near]).reshape(-1, len(points))
    # Of bearers at one level the nearest takes the wall: a pad before a beam, and a beam before a slab.
    score = distance - np.array([{"pad": 20.0, "beam": 60.0}.get(b.kind, 0.0) for b in near])[:, None]
    score[np.array([b.kind == "pad" for b in near], bool)[:, None] & (distance == 0)] = -100.0
    near_soil = Bearer("ground", "", 0, (), wall.footprint, wall.bottom, wall.bottom)
    forces, tops, unheld = np.zeros((len(near) + 1, len(points))), np.full(len(near) + 1, -np.inf), 0.0
    for cell in range(len(points)):
        column = crossings[cell : cell + 1]
        if any(
            b.kind == "column" and distance[k, cell] == 0 and b.bottom < (wall.bottom + wall.top) / 2 < b.top
            for k, b in enumerate(near)
        ):
            continue
        under: list[int] = []
        for k in np.argsort(score[:, cell], kind="stable"):
            reach = 0.0 if near[k].kind == "pad" else WALL_REACH
            apart = all(near[k].top < near[m].bottom - 1 or near[k].bottom > near[m].top + 1 for m in under)
            if near[k].kind != "column" and distance[k, cell] <= reach and apart:
                under.append(k)
        under.sort(key=lambda k: near[k].top)
        soffits = [min(near[k].bottom, wall.top) for k in under] + [wall.top]
        for k, soffit in zip(under, soffits[1:]):
            if soffit > near[k].top:
                forces[k, cell] = per_mm[cell] * height_between(column, near[k].top, soffit)[0]
                tops[k] = max(tops[k], soffit)
        hanging = per_mm[cell] * height_between(column, min(wall.bottom, soffits[0]), soffits[0])[0]
        if wall.bottom > ground and under and near[under[0]].bottom <= wall.top + plan.GAP:
            forces[under[0], cell] += hanging
        elif wall.bottom > ground:
            unheld += hanging
        else:
            forces[-1, cell], tops[-1] = hanging, max(tops[-1], soffits[0])
    if unheld > max(0.05 * (unheld + forces.sum()), 500):
        account.lost(
            f"It stands on nothing, so {unheld / 1000:.1f} kN of it is not carried. Put a beam or slab under it.",
            wall.guid,
        )
    return [
        Burden("walls", bearer, points[row > 0], row[row > 0], max(top, bearer.top))
        for bearer, row, top in zip([*near, near_soil], forces, tops)
        if row.any()
    ]


def _by_contact(
    group: dict[Solid, list[Bearer]], walls: dict[Solid, list[Burden]], ground: float, basis: Basis, account: Account
) -> list[Burden]:
    """Things that touch each other share their contacts with the structure. Each part loads the nearest contact."""
    contacts = [contact for solid, near in group.items() for contact in _contacts(solid, near, walls, ground)]
    if not contacts:
        text = "It touches no beam, column, slab, footing or wall, so its weight is not carried."
        if sum(solid.volume for solid in group) > SLIGHT:
            account.lost(text, *(solid.guid for solid in group))
        else:
            account.note("warning", text, *(solid.guid for solid in group))
        return []
    places = np.concatenate([points for _, points in contacts])
    tree, dead, imposed = KDTree(places), np.zeros(len(places)), np.zeros(len(places))
    for solid, near in group.items():
        points, areas, crossings, per_mm = _weighed(solid, basis)
        levels = np.clip(crossings[:, 0, 1], solid.bottom, solid.top)
        # Shared among a few neighbours, so that no tie between equally near contacts decides anything.
        gaps, nearest = (
            np.reshape(a, (len(points), -1)) for a in tree.query(np.c_[points, levels], min(6, len(places)))
        )
        shares = np.maximum(gaps[:, -1:] - gaps, 0.0) + 1e-3
        shares /= shares.sum(1, keepdims=True)
        weight = per_mm * height_between(crossings, solid.bottom, solid.top)
        laid_on = [b.region for b in near if b.kind in ("floor", "ground") and -plan.GAP <= solid.bottom - b.top <= 300]
        walked = areas * (solid.kind in ("stair", "slab"))
        if solid.kind == "slab" and laid_on:
            walked = walked * ~shapely.intersects_xy(plan.grow(plan.union(laid_on), 200), *points.T)
        np.add.at(dead, nearest, (weight + walked * basis.finishes)[:, None] * shares)
        live = basis.stair_imposed if solid.kind == "stair" else basis.floor_imposed
        np.add.at(imposed, nearest, (walked * live)[:, None] * shares)

    found, start = [], 0
    for bearer, points in contacts:
        own = slice(start, start := start + len(points))
        found += [
            Burden(case, bearer, points[:, :2], forces[own])
            for case, forces in (("other dead", dead), ("imposed", imposed))
        ]
        if bearer.kind != "ground" and dead[own].sum() > 1000:
            text = (
                "It carries steel, timber or another element that is not analysed. That element's weight goes to its "
                "nearest contacts; any wind on it, thrust or uplift is not carried."
            )
            account.note("warning", text, *bearer.guids)
    return found


def _contacts(
    solid: Solid, near: list[Bearer], walls: dict[Solid, list[Burden]], ground: float
) -> list[tuple[Bearer, Array]]:
    """Points on the solid's edges that lie against a bearer, on a wall that a bearer carries, or on the ground."""
    starts, ends = solid.triangles.reshape(-1, 3), np.roll(solid.triangles, 1, axis=1).reshape(-1, 3)
    counts = 1 + (np.linalg.norm(ends - starts, axis=1) // CELL).astype(int)
    edge = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(len(edge)) - np.repeat(np.cumsum(counts) - counts, counts)) / counts[edge]
    points = np.unique(((starts[edge] + (ends - starts)[edge] * share[:, None]) / 50 + 0.013).round() * 50, axis=0)
    free = np.ones(len(points), bool)
    found = []
    for bearer in sorted(near, key=lambda b: ("column", "beam", "pad", "floor", "ground").index(b.kind)):
        level = free & (points[:, 2] >= bearer.bottom - CONTACT) & (points[:, 2] <= bearer.top + CONTACT)
        level[level] = shapely.dwithin(bearer.region, shapely.points(points[level, :2]), plan.GAP)
        if level.any():
            found.append((bearer, points[level]))
            free &= ~level
    for wall, carried in walls.items():
        if solid.kind == "stair" or not solid.bottom - CONTACT <= wall.top <= solid.top + CONTACT:
            continue
        on_top = free & (np.abs(points[:, 2] - wall.top) <= CONTACT)
        on_top[on_top] = shapely.dwithin(wall.footprint, shapely.points(points[on_top, :2]), WALL_REACH)
        free &= ~on_top
        if on_top.any() and carried:
            highest = max(burden.bearer.top for burden in carried)
            under = [burden for burden in carried if burden.bearer.top > highest - WALL_REACH]
            gaps = [KDTree(burden.points).query(points[on_top, :2])[0] for burden in under]
            found += [(burden.bearer, points[on_top][np.argmin(gaps, axis=0) == k]) for k, burden in enumerate(under)]
        elif on_top.any():
            found.append((Bearer("ground", "", 0, (), wall.footprint, wall.bottom, wall.top), points[on_top]))
    found = [contact for contact in found if len(contact[1])]
    foot = points[free & (points[:, 2] < solid.bottom + 50)]
    if solid.bottom <= ground and len(foot) and not any((p[:, 2] < solid.bottom + 50).any() for _, p in found):
        found.append((Bearer("ground", "", 0, (), solid.footprint, solid.bottom, solid.bottom), foot))
    return found
