"""Cuts stairs and ramps into strips that span one way, and finds what each rests on. IS 456 cl 33.1."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.recognise.measure import NotMeasurable
from sariya_design.structure.building import Account
from sariya_design.structure.floors import SlabPart
from sariya_design.structure.solid import Solid
from sariya_design.structure.stairs import Bearing, Piece, Strip
from sariya_design.units import Array

CONTACT = 160.0  # a stair often stops a riser short of its floor
LARGEST_LANDING = 30e6
SHORTEST_LANDING = 600.0
PROBE = 25.0
UNKNOWN = "It is not a straight flight on a plane waist, with level landings."
UNHELD = "It does not rest on two supports. Put a beam or wall under each end of the flight or its landing."
_Contact = tuple[float, float, Solid]


@dataclass
class _Site:
    """What stairs may rest on."""

    concrete: list[Solid]
    masonry: list[Solid]
    ground: float

    def near(self, solids: list[Solid], region: plan.Region) -> list[Solid]:
        return [solid for solid in solids if solid.hull.distance(region) < 1000]


def find_strips(
    stairs: dict[Solid, float],
    slabs: list[SlabPart],
    concrete: list[Solid],
    masonry: list[Solid],
    ground: float,
    account: Account,
) -> tuple[list[Strip], list[SlabPart]]:
    """The strips of the stairs, which come with their grades, and the slabs that are landings in them."""
    flights, landings = list[Strip](), list[SlabPart]()
    for solid, fck in stairs.items():
        try:
            own, more = _measure(solid, fck)
            flights, landings = flights + own, landings + more
        except NotMeasurable as reason:
            account.unsupported(f"{reason} Its weight is carried.", solid.guid)
    beams = [solid for solid in concrete if solid.kind == "beam"]
    taken = [slab for slab in slabs if _is_landing(slab, slabs, flights, beams)]
    own_guids = {part.guid for part in taken} | {solid.guid for solid in stairs}
    site = _Site([solid for solid in concrete if solid.guid not in own_guids], masonry, ground)
    flights = [replace(flight, name=f"ST{number}") for number, flight in enumerate(flights, 1)]
    strips = [_with_landings(flight, flights, landings + taken) for flight in flights]
    strips = [replace(strip, bearings=_bearings(strip, site)) for strip in strips]
    for landing in landings + taken:
        strips = _span_across(landing, strips, site)
    failed = {guid for strip in strips if not _is_held(strip) for guid in strip.guids}
    for _ in strips:
        failed |= {guid for strip in strips if failed & set(strip.guids) for guid in strip.guids}
    account.unsupported(f"{UNHELD} Its weight is carried.", *sorted(failed))
    strips = [_with_section(strip, concrete) for strip in strips if not failed & set(strip.guids)]
    for strip in strips:
        _remark(strip, {solid.guid for solid in masonry}, account)
    return strips, taken


def _remark(strip: Strip, masonry: set[str], account: Account) -> None:
    for bearing in strip.bearings:
        if bearing.on in masonry:
            text = "A stair rests on masonry, which is not checked. Build the landing into the wall."
            account.note("warning", text, *strip.guids, bearing.on)
        elif not bearing.on:
            account.note("warning", "Its foot is taken to rest on the ground. Give it a footing.", strip.main.guid)
    for piece in (piece for piece in strip.pieces if piece.share):
        # The least steel holds up an outstand of this length.
        if max(strip.main.right - piece.right, piece.left - strip.main.left) > min(5 * piece.thickness, 1000.0):
            reason = "Its landing reaches too far beside the flight to span with it. Put a beam where the two meet."
            account.doubt(reason, *strip.guids)


def _measure(solid: Solid, fck: float) -> tuple[list[Strip], list[SlabPart]]:
    faces = [(plane, part) for plane, shadow in solid.planes(False) for part in plan.polygons(shadow)]
    landings, feet = [], []
    for plane, outline in (face for face in faces if not face[0][1:].any()):
        if plan.drop_slivers(outline, SHORTEST_LANDING).is_empty:
            feet.append(outline)
        else:
            bottom, top = solid.crossings(np.array(outline.representative_point().coords))[0, 0]
            landings.append(
                SlabPart(solid.guid, solid.storey, outline, plane[0] + top - bottom, round(top - bottom), fck)
            )
    flights = []
    for plane, outline in (face for face in faces if face[0][1:].any() and face[1].area > 2e5):
        slope = float(np.hypot(*plane[1:]))
        direction = plan.unit(round(float(np.arctan2(plane[2], plane[1])), 4))
        axes = np.array([direction, plan.left_of(direction)])
        low, right, high, left = np.round(plan.in_frame(outline, axes).bounds, 1).tolist()
        along = np.arange(low + 100, high - 100, 2.0)
        hits = solid.crossings(np.c_[along, np.full(len(along), (right + left) / 2)] @ axes)
        depths = hits[..., 1].min(1, where=hits[..., 1] > (plane[0] + slope * along)[:, None] + 1, initial=np.inf)
        depths = depths - plane[0] - slope * along
        if outline.area < 0.9 * (high - low) * (left - right) or not len(along) or not np.isfinite(depths).all():
            raise NotMeasurable(UNKNOWN)
        inner = depths[: max(len(depths) - 150, len(depths) // 2)]  # the last riser may be missing
        waist = float(round(inner.min() / np.hypot(1, slope) - 0.4))
        # It takes in the level cuts at its foot and head.
        whole = plan.in_frame(plan.union([outline, *(foot for foot in feet if foot.distance(outline) < 5)]), axes)
        spans = plan.chords(plan.edges(plan.close_gaps(whole)), np.array([0, (right + left) / 2]), np.array([1.0, 0.0]))
        start, end = round(spans[0][0], 1), round(spans[-1][1], 1)
        piece = Piece(solid.guid, start, end, plane[0] + slope * start, slope, waist, right, left, float(depths.mean()))
        flights.append(Strip("", solid.storey, np.zeros(2), direction, (piece,), (), fck, None))
    volume = sum(f.main.weighs * f.main.width * (f.main.end - f.main.start) for f in flights)
    volume += sum(part.outline.area * part.thickness for part in landings)
    if not flights or min(f.main.thickness for f in flights) < 75 or not 0.85 < volume / solid.volume < 1.25:
        raise NotMeasurable(UNKNOWN)
    return sorted(flights, key=lambda flight: flight.main.soffit), landings


def _meeting(flight: Strip, landing: SlabPart) -> int | None:
    """The end of a flight, 0 or 1, that runs on into a landing."""
    piece = flight.main
    for side, at in enumerate((piece.start, piece.end)):
        beyond = shapely.Point(flight.point(at + (2 * side - 1) * 150, (piece.right + piece.left) / 2))
        if landing.outline.distance(beyond) < 20 and abs(piece.level(at, piece.thickness) - landing.top) < 450:
            return side
    return None


def _is_landing(slab: SlabPart, slabs: list[SlabPart], flights: list[Strip], beams: list[Solid]) -> bool:
    """A small slab on its own, that a flight meets with no beam between them. Any other is a floor."""
    if slab.sloping or slab.outline.area > LARGEST_LANDING:
        return False
    if any(o is not slab and abs(o.top - slab.top) < 60 and o.outline.distance(slab.outline) < 600 for o in slabs):
        return False
    ends = [
        shapely.Point(
            flight.point((flight.main.start, flight.main.end)[side], (flight.main.right + flight.main.left) / 2)
        )
        for flight in flights
        if (side := _meeting(flight, slab)) is not None
    ]
    level = [beam for beam in beams if beam.bottom < slab.top and beam.top > slab.bottom - plan.GAP]
    return bool(ends) and not any(beam.footprint.distance(end) < 300 for beam in level for end in ends)


def _with_landings(flight: Strip, flights: list[Strip], landings: list[SlabPart]) -> Strip:
    """Flights side by side divide a landing's width. Those at right angles each take half its load. Cl 33.2."""
    own, axes = flight.main, np.array([flight.direction, plan.left_of(flight.direction)])
    middle, pieces = (own.right + own.left) / 2, [own]
    for landing in landings:
        if (side := _meeting(flight, landing)) is None:
            continue
        outline, share = plan.in_frame(landing.outline, axes), 1.0
        low, right, high, left = outline.bounds
        for other in (f for f in flights if f is not flight and _meeting(f, landing) is not None):
            theirs = other.point(other.main.start, np.array([other.main.right, other.main.left])) @ axes[1]
            if abs(plan.cross(other.direction, flight.direction)) > 0.2 or theirs.min() < middle < theirs.max():
                share = 0.5
            elif theirs.mean() > middle:
                left = min(left, (own.left + theirs.min()) / 2)
            else:
                right = max(right, (own.right + theirs.max()) / 2)
        start, end = (own.end, high) if side else (low, own.start)
        area = (outline & shapely.box(low, right, high, left)).area
        share *= area / ((end - start) * (left - right))
        thickness = landing.thickness
        piece = Piece(landing.guid, start, end, landing.bottom, 0.0, thickness, right, left, thickness, share)
        pieces = [*pieces, piece] if side else [piece, *pieces]
    return replace(flight, pieces=tuple(pieces))


def _contacts(strip: Strip, solids: Sequence[Solid], along: Array, beside: Array) -> list[_Contact]:
    """The stretches of `along` in which a solid lies against the strip on most of the lines `beside`."""
    which = strip.piece_at(along)
    levels = np.array(
        [
            [
                strip.pieces[k].level(
                    np.clip(at, strip.pieces[k].start, strip.pieces[k].end), up * strip.pieces[k].thickness
                )
                for up in (0, 1)
            ]
            for k, at in zip(which, along)
        ]
    )
    found = []
    for solid in solids:
        hits = solid.crossings(strip.point(along[:, None], beside[None]).reshape(-1, 2)).reshape(
            len(along), len(beside), -1, 2
        )
        meets = (hits[..., 0] < levels[:, 1, None, None] + plan.GAP * (solid.kind in ("slab", "beam")) - 20) & (
            hits[..., 1] > levels[:, 0, None, None] - CONTACT
        )
        found += [(along[a], along[b], solid) for a, b in plan.runs(meets.any(2).mean(1) > 0.5)]
    return found


def _bearings(strip: Strip, site: _Site, columns: bool = False) -> tuple[Bearing, ...]:
    main, start, end = strip.main, strip.pieces[0].start, strip.pieces[-1].end
    along, beside = np.arange(start - 250, end + 251, PROBE), main.right + main.width * np.array([0.3, 0.5, 0.7])
    region = shapely.LineString(strip.point(np.array([start, end]), beside[1]))
    solids = [solid for solid in site.near(site.concrete, region) if columns or solid.kind != "column"]
    met = _contacts(strip, solids, along, beside[1:2] if columns else beside)
    walls = _contacts(strip, site.near(site.masonry, region), along, beside)

    def bearing(at: float, on: str) -> Bearing:
        piece = strip.pieces[int(strip.piece_at(np.array(at)))]
        return Bearing(float(at), on, main.right, main.left, float(piece.level(np.clip(at, piece.start, piece.end))))

    found = []
    for at, outward, piece in ((start, -1, strip.pieces[0]), (end, 1, strip.pieces[-1])):
        own = [c for c in met if c[0] - CONTACT <= at <= c[1] + CONTACT]
        own = own or [c for c in walls if c[0] - plan.GAP <= at <= c[1] + plan.GAP and not piece.slope]
        if own:
            low, high, solid = min(own, key=lambda c: c[2].kind == "slab")  # a beam before the slab on it
            if min(high, end) - max(low, start) > 50:  # it sits on that, and does not butt against it
                low, high = max(low, start), min(high, end)
            found.append(bearing(np.clip((low + high) / 2, at - 150, at + 150), solid.guid))
        elif outward < 0 and piece.slope and piece.soffit <= site.ground:
            found.append(bearing(at + 100, ""))
    for low, high, solid in met:
        clear = all(abs((low + high) / 2 - other.at) > 500 for other in found)
        if clear and high - low < 1000 and low > start and high < end and solid.kind != "slab":
            found.append(bearing((low + high) / 2, solid.guid))
    return tuple(sorted(found, key=lambda one: one.at))


def _span_across(landing: SlabPart, strips: list[Strip], site: _Site) -> list[Strip]:
    """A landing with nothing under its far end spans between its sides, or as a band between two columns."""

    def own(strip: Strip) -> Piece | None:
        level = [p for p in strip.pieces if p.guid == landing.guid and not p.slope and p.soffit == landing.bottom]
        free = [p for p in level if not any(p.start - 200 <= b.at <= p.end + 200 for b in strip.bearings)]
        return free[0] if free and not strip.inner and _meeting(strip, landing) is not None else None

    carried = {strip: piece for strip in strips if (piece := own(strip))}
    if not carried:
        return strips
    first = next(iter(carried))
    direction = plan.left_of(first.direction)
    start, right, end, left = plan.in_frame(landing.outline, np.array([direction, plan.left_of(direction)])).bounds
    whole = Piece(landing.guid, start, end, landing.bottom, 0.0, landing.thickness, right, left, landing.thickness)
    across = replace(first, name=f"{first.name}L", direction=direction, pieces=(whole,), inner=True)
    offered = [(across, False)]
    for column in (s for s in site.concrete if s.kind == "column" and s.hull.distance(landing.outline) < plan.GAP):
        if column.bottom < landing.bottom < column.top:
            middle = float(np.clip(plan.centre(column.hull) @ plan.left_of(direction), right + 50, left - 50))
            half = min((plan.width(column.hull) + 3 * landing.thickness) / 2, whole.width / 2)
            low = float(np.clip(middle - half, right, left - 2 * half))
            band = replace(whole, right=middle - 10, left=middle + 10, share=0.0)
            held = _bearings(replace(across, pieces=(band,)), site, True)
            offered.append(
                (replace(across, pieces=(replace(band, right=low, left=low + 2 * half),), bearings=held), True)
            )
    for strip, band_only in offered:
        strip = strip if band_only else replace(strip, bearings=_bearings(strip, site))
        if not _is_held(strip):
            continue
        changed = {}
        for flight, piece in carried.items():
            at = float(strip.point(0.0, (strip.main.right + strip.main.left) / 2) @ flight.direction)
            pieces = flight.pieces
            if not band_only:  # the span runs half way across the landing, but no more than a metre
                at = float(np.clip(at, flight.main.start - 1000, flight.main.end + 1000))
                pieces = tuple(replace(p, share=0.0) if p is piece else p for p in pieces)
            bearing = Bearing(at, strip.name, flight.main.right, flight.main.left, landing.bottom)
            bearings = tuple(sorted((*flight.bearings, bearing), key=lambda one: one.at))
            changed[flight] = replace(flight, pieces=pieces, bearings=bearings)
        return [*(changed.get(one, one) for one in strips), strip]
    return strips


def _is_held(strip: Strip) -> bool:
    """On two bearings at least, with no overhang as long as the span."""
    if len(strip.bearings) < 2:
        return False
    first, last = strip.bearings[0].at, strip.bearings[-1].at
    return max(first - strip.pieces[0].start, strip.pieces[-1].end - last) < 0.7 * (last - first)


def _with_section(strip: Strip, concrete: list[Solid]) -> Strip:
    main, start, end = strip.main, strip.pieces[0].start, strip.pieces[-1].end
    levels = [float(piece.level(at)) for piece in strip.pieces for at in (piece.start, piece.end)]
    window = shapely.box(start - 1200, min(levels) - 600, end + 1200, max(levels) + 900)
    region = shapely.LineString(strip.point(np.array([start - 1200, end + 1200]), (main.right + main.left) / 2))
    axes = np.array([[*strip.direction, 0], [0, 0, 1], [*plan.left_of(strip.direction), 0]])
    near = [
        replace(solid, vertices=solid.vertices @ axes.T)
        for solid in concrete
        if solid.hull.distance(region) < main.width / 2
        and solid.bottom < max(levels) + 900
        and solid.top > min(levels) - 600
    ]
    cuts = [
        plan.close_gaps(plan.union(solid.section(beside) for solid in near) & window)
        for beside in np.linspace(main.right + 30, main.left - 30, 5)
    ]
    outline = plan.close_gaps(plan.union(solid.footprint for solid in concrete if solid.guid in strip.guids), 20.0)
    return replace(strip, section=plan.drop_slivers(shapely.intersection_all(cuts), 10.0), outline=outline)
