"""A round tank as built: its concrete, its bars, the checks on them, and its drawings."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
import shapely

from sariya_design.analysis.forces import Balance
from sariya_design.check import Check
from sariya_design.structure.bodies import Body, Extrusion, Revolution
from sariya_design.structure.solid import Kind
from sariya_design.units import KN_M2, UP
from sariya_design.vessels.container import Reinforced
from sariya_design.vessels.design import Brief, Design
from sariya_design.vessels.form import CONE, FLOOR, RAFT, RAFT_BEAM, ROOF, WALL
from sariya_design.vessels.staging import OWN, TOP
from sariya_design.vessels.tower import Tower
from sariya_detailing.cages.vessel import braces_name, column_name, tank_bars
from sariya_detailing.drawings.vessel import tank_details
from sariya_detailing.model.bars import BarSet, Cage
from sariya_detailing.verify.bodies import with_space_checks
from sariya_detailing.verify.staging import verify_braces, verify_column
from sariya_detailing.verify.vessel import verify_leaf, verify_ring
from sariya_detailing.works.works import Works

_KINDS: dict[str, Kind] = {
    FLOOR: "slab",
    ROOF: "slab",
    WALL: "wall",
    CONE: "wall",
    RAFT: "footing",
    RAFT_BEAM: "footing",
}


def _turned(found: Reinforced) -> list[Body]:
    return [
        Body(
            name,
            _KINDS.get(name, "beam"),
            tuple(Revolution(part) for part in shapely.get_parts(profile)),
            found.spec.fck,
            found.spec.cover,
        )
        for name, profile in found.vessel.profiles.items()
    ]


def bodies_of(found: Design) -> list[Body]:
    bodies = _turned(found.container)
    if not (tower := found.tower):
        return bodies
    s, spec = tower.sway.staging, tower.spec
    rounds = [shapely.Point(centre).buffer(s.diameter / 2, 16) for centre in s.centres]
    for index, outline in enumerate(rounds):
        shaft = Extrusion(outline, s.soffit - s.foot, np.array([0, 0, s.foot]))
        bodies.append(Body(column_name(index), "column", (shaft,), spec.fck, spec.cover))
    bands = [
        shapely.LineString(ends).buffer(s.brace_width / 2, cap_style="flat")
        for ends in pairwise([*s.centres, s.centres[0]])
    ]
    spans = [max(shapely.get_parts(band - shapely.union_all(rounds)), key=shapely.area) for band in bands]
    for index, level in enumerate(s.braces):
        forms = tuple(Extrusion(span, s.brace_depth, np.array([0, 0, level - s.brace_depth / 2])) for span in spans)
        bodies.append(Body(braces_name(index), "beam", forms, spec.fck, spec.cover))
    return bodies + _turned(tower.foundation)


def verified(found: Design, parts: Mapping[str, Sequence[BarSet]], guids: Mapping[str, str]) -> list[Cage]:
    checks: dict[str, list[Check]] = {}
    tower = found.tower
    for own in (found.container, *([tower.foundation] if tower else [])):
        for leaf in own.vessel.leaves:
            checks[leaf.name] = verify_leaf(own, leaf, parts[leaf.name], (guids[leaf.name],))
        for ring in (ring for ring in own.vessel.rings if ring.beam):
            staging = tower.sway.staging if tower and ring is own.vessel.rings[0] else None
            checks[ring.name] = verify_ring(own, ring, parts[ring.name], (guids[ring.name],), staging)
    if tower:
        steels = []
        for name, level in ((braces_name(k), level) for k, level in enumerate(tower.sway.staging.braces)):
            checks[name], steel = verify_braces(tower, level, parts[name], name, (guids[name],))
            steels.append(steel)
        strongest = max(steels, key=lambda own: own.top.area + own.bottom.area)
        for name, centre in ((column_name(k), centre) for k, centre in enumerate(tower.sway.staging.centres)):
            checks[name] = verify_column(tower, centre, parts[name], strongest, name, (guids[name],))
    return [Cage(name, tuple(parts[name]), tuple(own)) for name, own in checks.items()]


def _balances(found: Design) -> list[Balance]:
    forces = found.container.forces
    rows = [
        Balance(f"container, {case}", -down * UP, held * UP)
        for case, down, held in zip(forces.cases, forces.applied, forces.carried)
    ]
    return rows + (_staging_balances(found.tower) if found.tower else [])


def _staging_balances(tower: Tower) -> list[Balance]:
    sway = tower.sway
    reactions, load = sway.flexible.bases[..., :3].sum(1), sway.dead + sway.water + sway.imposed
    rows = [Balance("staging, gravity", -(load + sway.staging.weight) * UP, load * reactions[TOP] + reactions[OWN])]
    for lateral in sway.laterals[1:]:
        name, factors = f"staging, {lateral.name}, {'full' if lateral.full else 'empty'}", sway.alone(lateral)
        rows.append(Balance(name, factors @ sway.flexible.applied, factors @ reactions))
    return rows


def _notes(brief: Brief, found: Design) -> list[str]:
    spec, shaking = found.container.spec, brief.loading.shaking
    wind = f" Wind {brief.tower.site.wind_speed:g} m/s." if brief.tower else ""
    notes = [f"Found on soil that safely bears {brief.bearing / KN_M2:g} kN/m2. Seismic zone {shaking.zone}.{wind}"]
    notes.append(f"Capacity {found.container.vessel.capacity / 1e9:.1f} m3. Cover {spec.cover:.0f} in the container.")
    if tower := found.tower:
        notes.append(
            f"Cover {tower.spec.cover:.0f} in the staging and {tower.foundation.spec.cover:.0f} in the foundation."
        )
        notes.append("Move junction bars and links round the ring by the least that clears the columns' bars.")
    return [
        *notes,
        "Curve hoops to their radius. Lap them side by side, midway between the laps of the next ring.",
        "Meridional bars are spaced evenly round the tank. Towards the axis, alternate bars stop as shown.",
        "H1-14 T8@125 EF is rings 1 to 14 on each face. The shell's table gives the bars that lap to make each ring.",
        "Provide a water bar at every construction joint below the water. Test the tank full before any backfill.",
    ]


def works_of(brief: Brief, found: Design) -> Works:
    bodies = bodies_of(found)
    guids = {body.name: body.guid for body in bodies}
    cages = with_space_checks(verified(found, tank_bars(found, guids), guids), bodies)
    return Works(bodies, cages, _balances(found), partial(tank_details, found, bodies), _notes(brief, found))
