"""Sorts solids into structural concrete, things that only weigh, and things to ignore."""

from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.structure.building import Account
from sariya_design.structure.solid import MEMBERS, Kind, Solid

THINNEST_SLAB = 75.0
THINNEST_MEMBER = 50.0
THINNEST_WALL = 30.0  # of a mean thickness
WEIGHTLESS = 2e6  # mm3


@dataclass
class Sorted:
    members: list[Solid] = field(default_factory=list)
    carried: list[Solid] = field(default_factory=list)
    piles: list[Solid] = field(default_factory=list)


def sort_solids(solids: list[Solid], account: Account) -> Sorted:
    found = Sorted()
    others: list[Solid] = []
    for solid in solids:
        concrete = solid.material == "concrete"
        if not len(solid.faces) or not solid.hull.area or solid.top - solid.bottom < 1:
            if concrete:
                reason = "It has no solid body that can be read. Export it again with its geometry."
                account.unsupported(reason, solid.guid)
            elif solid.kind in MEMBERS:
                account.ignore(f"Not structural concrete ({solid.evidence}), and it has no body.", solid.guid)
            else:
                account.note("warning", "It has no body that can be read, so its weight is not carried.", solid.guid)
        elif solid.kind == "pile":
            found.piles.append(solid)
        elif concrete and (reason := _trivial(solid)):
            account.ignore(reason, solid.guid)
            found.carried += [solid] * (solid.volume > WEIGHTLESS and solid.kind != "stair")
        elif concrete and solid.kind == "other":
            account.unsupported("Its class and shape are those of no member. Its weight is carried.", solid.guid)
            found.carried.append(solid)
        elif concrete and (solid.kind != "wall" or solid.load_bearing is not False):
            found.members.append(solid)
        elif solid.kind in MEMBERS:
            account.ignore(f"Not structural concrete: {solid.evidence}.", solid.guid)
            others += [solid] * (solid.volume > WEIGHTLESS / 10)
        else:
            if concrete:
                account.ignore("A concrete wall that is marked as not load-bearing. Its weight is carried.", solid.guid)
            found.carried.append(solid)
    for twin, original in _duplicates(found.members):
        account.ignore(f"A duplicate of {original.name} ({original.guid}).", twin.guid)
    found.members = [solid for solid in found.members if solid.guid not in account.aside]
    columns = shapely.STRtree([s.hull for s in found.members if s.kind == "column"])
    # A finish column wraps a real one, and is often solid through it: its volume is not weight.
    found.carried += [
        s
        for s in others
        if s.kind != "column"
        or s.material in ("steel", "timber")
        or not len(columns.query(s.hull.centroid, "intersects"))
    ]
    return found


def settle(solid: Solid, account: Account) -> Solid:
    """Decides from its shape a material or a kind that the model's words leave open."""
    if not len(solid.faces) or not solid.hull.area:
        return solid
    height, (breadth, length) = solid.top - solid.bottom, _plan_sides(solid)
    if solid.material == "unknown" and solid.kind in (*MEMBERS, "stair"):
        if solid.load_bearing is False:
            return replace(solid, evidence=f"{solid.evidence}, and it is marked as not load-bearing")
        if solid.mean_thickness < (THINNEST_MEMBER if solid.kind in ("beam", "column") else 0.9 * THINNEST_SLAB):
            return replace(solid, evidence=f"{solid.evidence}, and it is not a massive section")
        account.note("assumed", "Its material is not known, and its solid section is taken to be concrete.", solid.guid)
        return replace(solid, material="concrete", evidence=f"{solid.evidence}, but it is a massive section")
    if solid.kind == "other" and solid.material == "concrete" and solid.volume > 0.75 * height * breadth * length:
        shapes: dict[Kind, bool] = {
            "column": height > 2 * length and length < 4 * breadth,
            "slab": 4 * height < breadth,
            "wall": 4 * breadth <= min(length, height),
            "beam": length > 3 * max(breadth, height),
        }
        if kind := next((kind for kind, fits in shapes.items() if fits and not _trivial(solid)), None):
            account.note(
                "repaired", f"Its class names no member, and it is taken as a {kind} by its shape.", solid.guid
            )
            return replace(solid, kind=kind)
    return solid


def _plan_sides(solid: Solid) -> list[float]:
    corners = shapely.get_coordinates(shapely.oriented_envelope(solid.hull))
    return sorted(np.linalg.norm(np.diff(corners[:3], axis=0), axis=1).tolist())


def _trivial(solid: Solid) -> str:
    """Why a concrete element is no member, if it is none."""
    thickness = solid.top - solid.bottom - solid.finish_above - solid.finish_below
    if solid.kind == "slab" and thickness < THINNEST_SLAB:
        return f"Only {thickness:.0f} mm thick: a finish, not a structural slab."
    if (breadth := _plan_sides(solid)[0]) < THINNEST_MEMBER:
        return f"A sliver, {breadth:.0f} mm across."
    # A closed solid with little volume for its size. Walls that cut a column can leave it as thin.
    if (solid.mean_thickness < THINNEST_WALL and solid.kind != "column") or solid.volume < WEIGHTLESS:
        return "Too thin or small to be reinforced concrete, whatever its material says: a finish, insert or section."
    return ""


def _duplicates(members: list[Solid]) -> list[tuple[Solid, Solid]]:
    """Each solid that lies within another of its kind, with that other."""
    found = []
    for i, j in plan.near_pairs([solid.hull for solid in members], 0.0, [(s.bottom - 10, s.top) for s in members]):
        small, large = sorted((members[j], members[i]), key=lambda solid: round(solid.volume, -3))
        within = small.bottom > large.bottom - 10 and small.top < large.top + 10
        if small.kind == large.kind and within:
            inside = small.footprint.intersection(large.footprint).area > 0.98 * small.footprint.area
            probe = [*small.footprint.representative_point().coords[0], (small.bottom + small.top) / 2]
            if inside and (large.contains(np.array([probe]))[0] or small.volume > 0.98 * large.volume):
                found.append((small, large))
    return found
