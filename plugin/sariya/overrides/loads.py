"""Places an override's loads and releases on what it selects."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import shapely

from sariya.overrides.table import Added, as_written
from sariya.overrides.targets import Target, Unfit
from sariya_design import plan
from sariya_design.analysis.builder import SHORTEST_OVERHANG
from sariya_design.given import Load, Release
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.building import Structure
from sariya_design.units import KN, KN_M2, Array

ONE_LEVEL = 500.0
OVER_A_BEAM = 300.0  # a load this near a panel or slab that is selected, and on concrete, is on it
ASTRAY = 0.02  # of a line load: the most that may lie on nothing
_UNITS: dict[str, tuple[Literal["point", "line", "area"], float]] = {
    "kn": ("point", KN),
    "kn_m": ("line", 1.0),
    "kn_m2": ("area", KN_M2),
}


def check_loads(loads: Sequence[Added], target: Target, structure: Structure) -> None:
    for added in loads:
        _check_load(added, target, structure)


def _check_load(added: Added, target: Target, structure: Structure) -> None:
    """Whether it is of a form that the target can take."""
    placed = added.at_m if added.unit == "kn" else added.from_m if added.unit == "kn_m" else added.outline_m
    if target.proposed:
        raise Unfit("its size is not known yet. Put the load on its column")
    if target.kind == "beam":
        if added.unit == "kn_m2":
            raise Unfit("a beam takes loads in kn or kn_m")
        if added.unit == "kn" and placed is None:
            raise Unfit("a point load on a beam needs at_m")
    elif target.kind in ("column", "wall"):
        if target.member not in structure.stacks:
            raise Unfit("it is not part of the frame")
        if placed is not None or added.unit not in ("kn", "kn_m")[: 1 + target.member.wall]:
            raise Unfit("a column takes a load in kn at its head, and a wall one in kn or kn_m, with no place given")
        if added.unit == "kn_m" and any(set(target.guids) & set(line.guids) for line in structure.lines):
            raise Unfit("it has openings. Give its whole load in kn")
    elif target.kind == "slab" and target.member.on_ground:
        raise Unfit("a slab on the ground is not analysed. Give it imposed_kn_m2 or finishes_kn_m2")
    elif not isinstance(placed, list):
        unplaced = ("kn_m2", "kn") if target.kind == "footing" else ("kn_m2",)
        if placed is not None or added.unit not in unplaced:
            raise Unfit(f"give the load's place as [x, y], in {'at_m' if added.unit == 'kn' else 'from_m and to_m'}")


def place_load(added: Added, targets: Sequence[Target], structure: Structure) -> list[Load]:
    """One that has a place in plan comes once at each level that is selected. Any other comes on each target."""
    spread, factor = _UNITS[added.unit]
    dead, imposed = (factor * added.given.get(f"{part}_{added.unit}", 0.0) for part in ("dead", "imposed"))
    load, found = Load("", spread, dead, imposed), list[Load]()
    if (place := _in_plan(added, structure)) is not None:
        return _at_place(replace(load, place=place), targets, structure)
    regions: dict[str, list[plan.Region]] = {}
    for target in targets:
        own = replace(load, on=target.member.name)
        if target.kind == "beam":
            found.append(replace(own, along=_along(added, target)))
        elif target.kind in ("column", "wall"):
            found.append(_on_head(own, target, structure))
        elif target.kind == "stair":
            found.append(replace(own, pieces=target.guids))
        elif spread == "point":
            found += [replace(own, place=shapely.Point(target.member.centre))] * (own.on not in [o.on for o in found])
        else:
            regions.setdefault(own.on, []).append(_outline(target))
    return found + [replace(load, on=name, place=plan.union(own)) for name, own in regions.items()]


def _in_plan(added: Added, structure: Structure) -> plan.Region | None:
    given: Any = added.outline_m or ([added.from_m, added.to_m] if added.unit == "kn_m" else [added.at_m])
    if not isinstance(given[0], list):
        return None
    if added.unit == "kn_m2":
        place = shapely.box(*given[0], *given[1]) if len(given) == 2 else shapely.Polygon(given)
        if not (place.is_valid and place.area):
            raise Unfit(f"outline_m = {as_written(given)} crosses itself, or has no area")
    else:
        place = shapely.LineString(given) if added.unit == "kn_m" else shapely.Point(given[0])
    frame = structure.frame
    return shapely.transform(place, lambda points: (1000 * points - frame.origin[:2]) @ frame.axes[:2, :2].T)


def _extent(target: Target) -> tuple[float, float]:
    """Between the centres of the supports at its ends, or to a free end."""
    line: BeamLine = target.member
    ends = []
    for side, face in zip((-1, 1), _faces(target)):
        joint, stop = _joint_at(line, face), line.divides[int(line.segment_at(face - side)) + (side > 0)]
        ends.append(stop if joint is None else line.joints[joint].at)
    return ends[0], ends[1]


def _faces(target: Target) -> tuple[float, float]:
    own = [segment for segment in target.member.segments if segment.guid in target.guids]
    return own[0].start, own[-1].end


def _joint_at(line: BeamLine, at: float) -> int | None:
    reach = SHORTEST_OVERHANG if at in (line.start, line.end) else plan.GAP
    near = [k for k, j in enumerate(line.joints) if j.start - reach <= at <= j.end + reach and j.kind != "post"]
    return min(near, key=lambda k: not line.joints[k].firm, default=None)


def _along(added: Added, target: Target) -> tuple[float, float]:
    low, high = _extent(target)
    given = [added.at_m] * 2 if added.unit == "kn" else [added.from_m, added.to_m]
    if given[0] is None:
        return low, high
    if not all(0 <= 1000 * at <= high - low + 1 for at in given):
        raise Unfit(f"the load lies beyond {target.name}, where what is selected is {(high - low) / 1000:.3f} m long")
    start, end = sorted(low + 1000 * at if target.member.facing > 0 else high - 1000 * at for at in given)
    return start, end


def _on_head(load: Load, target: Target, structure: Structure) -> Load:
    """The piers of a wall share a point load by their lengths."""
    lifts = target.member.lifts
    k = (
        max(k for k, lift in enumerate(lifts) if set(lift.guids) & set(target.guids))
        if target.lift is None
        else target.lift
    )
    share = lifts[k].sides[0] if load.spread == "line" else 1.0
    if load.spread == "point" and target.member.wall and not target.by_name:
        piers = [o for s in structure.stacks for o in s.lifts if o.guids == lifts[k].guids and o.top == lifts[k].top]
        share = lifts[k].sides[0] / sum(pier.sides[0] for pier in piers)
    return replace(load, spread="point", dead=share * load.dead, imposed=share * load.imposed, lift=k)


def _outline(target: Target) -> plan.Region:
    if target.kind == "footing":
        return target.member.footprint
    if target.panel:
        return target.panel.outline
    return plan.union(part.outline for part in target.member.parts if part.guid in target.guids)


def _surfaces(target: Target, wide: bool) -> Iterator[tuple[plan.Region, float]]:
    """Where a load could stand on it, with the level there."""
    member = target.member
    if target.kind == "stair":
        for p in (piece for piece in member.pieces if piece.guid in target.guids and piece.share):
            corners = np.array([[p.start, p.end, p.end, p.start], [p.right, p.right, p.left, p.left]])
            yield shapely.Polygon(member.point(*corners)), float(p.level((p.start + p.end) / 2, p.thickness))
    elif target.kind == "beam":
        yield plan.grow(member.strip(*_extent(target)), 1.0), member.top
    elif target.kind == "slab" and wide:
        yield plan.grow(_outline(target), OVER_A_BEAM) & plan.grow(member.concrete, 1.0), member.top
    else:
        yield _outline(target), member.top


def _at_place(load: Load, targets: Sequence[Target], structure: Structure) -> list[Load]:
    found, left = list[Load](), dict[float, plan.Region]()  # what is still to be placed at each level that has some
    surfaces = [(target, *one) for target in targets for one in _surfaces(target, load.spread != "area")]
    for target, region, top in sorted(surfaces, key=lambda one: -(one[1] & load.place).length):
        level = next((level for level in left if abs(level - top) < ONE_LEVEL), top)
        rest = left.get(level, load.place)
        part = rest & region
        if part.is_empty or (load.spread == "line" and part.length < 25) or (load.spread == "area" and part.area < 100):
            continue
        left[level], own = rest - region, replace(load, on=target.member.name, place=part)
        found += _on_line(own, target.member) if target.kind == "beam" else [own]
    if not found:
        raise Unfit(f"the load lies on nothing that is selected. {_whereabouts(surfaces, structure)}")
    for level, rest in left.items():
        if load.spread == "line" and rest.length > ASTRAY * load.place.length:
            raise Unfit(
                f"at level {level / 1000:+.3f}, {rest.length / 1000:.2f} m of the load is on nothing that is selected"
            )
    return found


def _on_line(load: Load, line: BeamLine) -> Iterator[Load]:
    for part in shapely.get_parts(load.place):
        along = line.position(shapely.get_coordinates(part))
        share = part.length / max(np.ptp(along), 1e-3) if load.spread == "line" else 1.0
        if share > 2:
            raise Unfit(f"the load runs across {line.name}. Select the slab that it stands on")
        ends = float(along.min()), float(along.max())
        yield replace(load, dead=share * load.dead, imposed=share * load.imposed, along=ends, place=None)


def _whereabouts(surfaces: Sequence[tuple[Target, plan.Region, float]], structure: Structure) -> str:
    corners: Array = shapely.get_coordinates([region for _, region, _ in surfaces])
    x, y, _ = structure.frame.to_model(np.pad(corners, ((0, 0), (0, 1)))).T / 1000
    return (
        f"In the model that reaches from x = {x.min():.2f} to {x.max():.2f} m, and y = {y.min():.2f} to {y.max():.2f} m"
    )


def ends_of(target: Target, which: str) -> dict[Release, bool]:
    """Whether each of its ends that has a support is released. The start is at the left, or the bottom, of the plan."""
    line, found = target.member, {}
    for side, face in zip((1, -1), _faces(target)):
        name = "start" if side == line.facing else "end"
        joint = _joint_at(line, face)
        if joint is not None:
            found[Release(line.name, joint, side)] = which in (name, "both")
        elif which in (name, "both"):
            raise Unfit(f"it has no support at its {name}")
    return found
