"""The stage as a whole: structure in, forces out."""

from collections.abc import Set
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from sariya_design.analysis import earth, recovery, torsion
from sariya_design.analysis.bearing import walls_on_stairs
from sariya_design.analysis.builder import build_model
from sariya_design.analysis.cases import CASES, PERMANENT, PRESTRESS, SERVICE, STRENGTH, with_lateral, with_prestress
from sariya_design.analysis.contacts import Contacts
from sariya_design.analysis.forces import Balance, BeamForces, Forces, PanelForces
from sariya_design.analysis.loads import Gravity, gravity_loads
from sariya_design.analysis.masonry import doubt_lifting
from sariya_design.analysis.mechanisms import refuse_mechanisms
from sariya_design.analysis.mesh import panels_of
from sariya_design.analysis.model import BuildingModel
from sariya_design.analysis.prestress import choose_tendons
from sariya_design.analysis.stairs import strip_forces
from sariya_design.basis import Basis, Site
from sariya_design.codes import is1893
from sariya_design.codes.is456.columns import SWAY_INDEX, UNSTABLE
from sariya_design.fe.solver import Loads, Solution, Solver
from sariya_design.lateral.limits import movement_checks
from sariya_design.lateral.response import SWAY, Lateral, respond, sideways
from sariya_design.recognise.basements import doubt_uplift
from sariya_design.recognise.prestressed import prestressed_lines
from sariya_design.structure.building import Account, Structure
from sariya_design.units import Array
from sariya_design.workers import each

RUNAWAY = 1e6  # mm: only a mechanism moves so far
FLOATING = "No chain of beams and columns joins it to a footing or to the ground. Extend it to its support."
STRESSED_WHOLE = (
    "It is stressed in the whole frame, under self-weight alone, with its slab cast. The frame restrains its elastic "
    "shortening; shrinkage and temperature are not analysed."
)
UNDER_EARTH = "Its tendons are chosen without the earth that presses on the building."
MECHANISM = "It is part of a mechanism: nothing stops it from turning about its supports. Add a beam, or fix the bases."


def analyse(structure: Structure, basis: Basis) -> Forces:
    account = structure.account.copy()
    built = build_model(structure, basis)
    built = built.with_torsion(torsion.twisted_by_layout(structure, built))
    strips = strip_forces(structure.strips, walls_on_stairs(structure, basis), structure.loads, basis)
    gravity = gravity_loads(structure, built, strips, basis, account)

    pieces = built.model.pieces()
    lost = ~np.isin(pieces, pieces[built.model.fixed.any(1)])
    _set_aside(structure, built, lost, FLOATING, account)
    while True:
        built, gravity = _without(built, gravity, lost)
        whole = Solver(built.model).solve(*_with_stability(built, gravity))
        twisted = torsion.twisted_by_load(structure, built, whole.displacements[: len(CASES)]) & ~built.twisted
        moving = np.isin(pieces, pieces[~(_furthest(whole.displacements) < RUNAWAY)])
        if twisted.any():
            built = built.with_torsion(twisted)
            continue
        refuse_mechanisms(structure, built, whole.displacements)
        if moving.any():
            _set_aside(structure, built, moving, MECHANISM, account)
            lost |= moving
        else:
            break

    doubt_lifting(structure, built.props, whole.end_forces[..., 0], account)
    lateral = respond(structure, built, gravity, lost, basis.site) if basis.site else None
    forces = replace(_gravity_forces(structure, built, gravity, whole, lost, account), strips=strips)
    del whole, gravity  # each is as large as all the members' forces
    forces = _with_lateral(forces, structure, lateral, basis.site) if lateral and basis.site else forces
    return _with_fills(_with_tendons(forces, structure, built, basis), structure, built)


def _furthest(displacements: Array) -> Array:
    """That each node moves along any axis."""
    along = displacements[..., :3]
    return np.asarray(np.maximum(along.max(0), -along.min(0)).max(1))


def _gravity_forces(
    structure: Structure, built: BuildingModel, gravity: Gravity, whole: Solution, lost: Array, account: Account
) -> Forces:
    solution = Solution(*(values[: len(CASES)] for values in vars(whole).values()))
    sway = whole.displacements[-3:-1, :, :2]
    contacts = {}
    for name, nodes in _feet(structure, built).items():
        own = recovery.contacts(nodes, built, whole)
        contacts[name] = Contacts.joined(
            [replace(own, actions=own.actions[: len(CASES)]), *gravity.on_pads.get(name, ())]
        )
    stacks = [stack for stack in structure.stacks if not lost[built.model.frames.nodes[built.lifts[stack.name][0], 0]]]
    delivered = {
        stack.name: recovery.delivered_loads(stack, built, solution, gravity.on_heads)
        for stack in stacks
        if not stack.wall
    }
    lifts = {stack.name: recovery.lift_forces(stack, built, solution, sway) for stack in stacks}
    for name in lifts if gravity.unreduced else ():
        imposed, kept = whole.end_forces[[CASES.index("imposed"), len(CASES)]][:, built.lifts[name], 0]
        shares = np.clip(kept / np.maximum(imposed, 1.0), 0, 1).tolist()
        lifts[name] = tuple(replace(own, unreduced=share) for own, share in zip(lifts[name], shares))
    beams: dict[str, BeamForces] = {}
    for index, deck in enumerate(structure.decks):
        lines = tuple(line for line in deck.lines if not lost[built.beams[line.name].nodes[0]])
        own_beams = {line.name: recovery.beam_forces(line, built, solution) for line in lines}
        arriving = {name: by_deck[index] for name, by_deck in delivered.items() if index in by_deck}
        beams |= recovery.add_slab_shear(own_beams, lines, arriving) if deck.floors and not deck.sloping else own_beams
    return Forces(
        beams,
        lifts,
        _panel_forces(structure, built, solution, _sound(structure, built, lost, account)),
        contacts,
        {},
        _balances(list(CASES), gravity.loads.resultants(built.model.frames), solution),
        account,
    )


def _feet(structure: Structure, built: BuildingModel) -> dict[str, list[int]]:
    """The supports on each footing, and under each column that has none."""
    bare = {
        s.name: [int(built.model.frames.nodes[built.lifts[s.name][0], 0])]
        for s in structure.stacks
        if s.base == "ground"
    }
    return {name: nodes[1:] for name, nodes in built.pad_nodes.items()} | bare


def _balances(names: list[str], applied: Array, solution: Solution) -> tuple[Balance, ...]:
    return tuple(Balance(*row) for row in zip(names, applied, solution.reactions[..., :3].sum(1)))


def _with_lateral(forces: Forces, structure: Structure, lateral: Lateral, site: Site) -> Forces:
    """Puts the lateral actions after the gravity cases in the results of every member that they load."""
    built, solution = lateral.built, lateral.solution

    def joined(gravity: object, sideways: object, *fields: str) -> dict[str, Any]:
        return {name: np.r_[getattr(gravity, name), lateral.actions(getattr(sideways, name))] for name in fields}

    beams = {}
    for line in (line for line in structure.lines if line.name in forces.beams):
        own, more = forces.beams[line.name], recovery.beam_forces(line, built, solution)
        beams[line.name] = replace(own, **joined(own, more, "moment", "shear", "torsion", "tension", "reactions"))

    stacks, indices = {}, np.zeros(2)
    limits = movement_checks(structure, lateral, site, forces.account)
    for stack in (stack for stack in structure.stacks if stack.name in limits):
        swaying = recovery.lift_forces(stack, built, solution, solution.displacements[SWAY, :, :2])
        stacks[stack.name] = tuple(
            replace(more, limits=tuple(checks), unreduced=own.unreduced, **joined(own, more, "load", "moment", "shear"))
            for own, more, checks in zip(forces.stacks[stack.name], swaying, limits[stack.name])
        )
        for lift, index in zip(stack.lifts, (one.stability for one in swaying)):
            floored = lift.deck is not None and structure.decks[lift.deck].floors
            indices = np.maximum(indices, index @ lift.axes**2 * bool(floored or not structure.floors))
            if index.max() > UNSTABLE:
                reason = f"Its storey is close to buckling: the stability index is {index.max():.2f}."
                forces.account.doubt(reason, *lift.guids)

    # Sway under the gravity load adds to every lateral action. IS 456 cl 39.7.
    magnified = np.where(indices > SWAY_INDEX, 1 / (1 - np.minimum(indices, UNSTABLE)), 1.0)
    reduction = min(earthquake.reduction for earthquake in lateral.earthquakes)
    vertical = is1893.vertical_acceleration(site.zone, site.importance, reduction) * (site.zone in ("IV", "V"))
    strength, service = with_lateral([(name, float(magnified[k])) for name, k in lateral.names], vertical)
    contacts = {}
    for name, nodes in _feet(structure, built).items():
        before, after = forces.contacts[name], lateral.actions(recovery.contacts(nodes, built, solution).actions)
        after = np.pad(after, ((0, 0), (0, len(before.points) - after.shape[1]), (0, 0)))
        contacts[name] = replace(before, actions=np.r_[before.actions, after])
    panels = dict(forces.panels)
    for name, swayed in _panel_forces(structure, built, solution, built.swaying & forces.panels.keys()).items():
        fields = ("moment", "shear", *["tension"] * (swayed.tension is not None))
        columns = [(c, np.r_[a, lateral.actions(b)]) for (c, a), (_, b) in zip(panels[name].columns, swayed.columns)]
        panels[name] = replace(panels[name], columns=tuple(columns), **joined(panels[name], swayed, *fields))
    equilibrium = forces.equilibrium + _balances(lateral.case_names, lateral.applied, solution)
    return replace(
        forces,
        beams=beams,
        stacks=stacks,
        contacts=contacts,
        panels=panels,
        equilibrium=equilibrium,
        strength=strength,
        service=service,
        earthquakes=lateral.earthquakes,
        winds=lateral.winds,
        stability=(float(indices[0]), float(indices[1])),
    )


def _with_tendons(forces: Forces, structure: Structure, built: BuildingModel, basis: Basis) -> Forces:
    lines = [line for line in prestressed_lines(structure, basis, forces.account) if line.name in forces.beams]
    if not lines:
        return forces
    stressings, loads, solution = choose_tendons(lines, structure, built, forces, basis)
    applied = loads.resultants(built.model.frames)
    forces.account.note("assumed", STRESSED_WHOLE, *(guid for line in lines for guid in line.guids))
    return replace(
        _with_cases(forces, structure, built, solution),
        equilibrium=forces.equilibrium + _balances([*PRESTRESS.values()], applied, solution),
        strength=with_prestress(forces.strength, 0.9),
        service=with_prestress(forces.service, 1.0),
        unswayed=(with_prestress(STRENGTH, 0.9), with_prestress(SERVICE, 1.0)),
        stressings=stressings,
    )


def _with_fills(forces: Forces, structure: Structure, built: BuildingModel) -> Forces:
    if not structure.basements:
        return forces
    shaken, account = bool(forces.earthquakes), forces.account
    loads, applied = earth.earth_loads(structure, built, shaken, account)
    solution = Solver(built.model).solve(loads)
    doubt_uplift(structure, account)
    account.doubt(UNDER_EARTH, *(g for line in structure.lines if line.name in forces.stressings for g in line.guids))
    strength, service, *unswayed = (
        earth.with_earth(own, len(applied)) for own in (forces.strength, forces.service, *forces.unswayed)
    )
    return replace(
        _with_cases(forces, structure, built, solution),
        equilibrium=forces.equilibrium + _balances(earth.case_names(structure, shaken), applied, solution),
        strength=strength,
        service=service,
        unswayed=(unswayed[0], unswayed[1]),
    )


def _with_cases(forces: Forces, structure: Structure, built: BuildingModel, solution: Solution) -> Forces:
    """Puts a solution's cases just before the lateral ones, in every member's results."""

    def put(own: Array, more: Array) -> Array:
        return np.asarray(np.r_[own[: forces.strength.gravity], more, own[forces.strength.gravity :]])

    def joined(own: Any, more: object, *fields: str) -> Any:
        return replace(own, **{name: put(getattr(own, name), getattr(more, name)) for name in fields})

    beams, stacks, contacts, panels = {}, {}, {}, {}
    for line in (line for line in structure.lines if line.name in forces.beams):
        fields: tuple[str, ...] = ("moment", "shear", "torsion", "tension", "reactions")
        beams[line.name] = joined(forces.beams[line.name], recovery.beam_forces(line, built, solution), *fields)
    for stack in (stack for stack in structure.stacks if stack.name in forces.stacks):
        lifts = zip(
            forces.stacks[stack.name],
            recovery.lift_forces(stack, built, solution, solution.displacements[[0, 0], :, :2]),
        )
        stacks[stack.name] = tuple(joined(own, more, "load", "moment", "shear") for own, more in lifts)
    for name, nodes in _feet(structure, built).items():
        before, after = forces.contacts[name], recovery.contacts(nodes, built, solution).actions
        after = np.pad(after, ((0, 0), (0, len(before.points) - after.shape[1]), (0, 0)))
        contacts[name] = replace(before, actions=put(before.actions, after))
    for name, more in _panel_forces(structure, built, solution, forces.panels.keys()).items():
        fields = ("moment", "shear", *["tension"] * (more.tension is not None))
        columns = tuple((c, put(a, b)) for (c, a), (_, b) in zip(forces.panels[name].columns, more.columns))
        panels[name] = replace(joined(forces.panels[name], more, *fields), columns=columns)
    return replace(forces, beams=beams, stacks=stacks, contacts=contacts, panels=panels)


def _with_stability(built: BuildingModel, gravity: Gravity) -> list[Loads]:
    """Adds any imposed load that is not to be reduced, the two sideways cases, and one that tips the building.

    That has 1.2 dead and 1.4 imposed load beyond its supports, and 0.9 dead load within them.
    """
    model, frames, loads = built.model, built.model.frames, gravity.loads
    nodal = np.r_[sideways(built, loads), np.zeros((1, *loads.nodal.shape[1:]))]
    uniform = np.zeros((3, *loads.uniform.shape[1:]))
    base = shapely.multipoints(model.points[model.fixed[:, 2], :2]).convex_hull.buffer(200.0)
    for tipping, by_case, places in (
        (nodal, loads.nodal, model.points),
        (uniform, loads.uniform, model.points[frames.nodes].mean(1)),
    ):
        beyond = ~shapely.contains_xy(base, *places[:, :2].T)[:, None]
        dead = PERMANENT.of(by_case)[0]
        tipping[2] = np.where(beyond, 1.2 * dead + 1.4 * by_case[CASES.index("imposed")], 0.9 * dead)
    return [own for own in (loads, gravity.unreduced, Loads(nodal, uniform)) if own]


def _without(built: BuildingModel, gravity: Gravity, lost: Array) -> tuple[BuildingModel, Gravity]:
    """Takes nodes out of play: they are held still, and carry no load."""
    if not lost.any():
        return built, gravity
    model, loads = replace(built.model, fixed=built.model.fixed | lost[:, None]), gravity.loads
    kept = Loads(loads.nodal * ~lost[:, None], loads.uniform * ~lost[model.frames.nodes[:, :1]])
    return replace(built, model=model), replace(gravity, loads=kept)


def _set_aside(structure: Structure, built: BuildingModel, nodes: Array, reason: str, account: Account) -> None:
    guids = [g for line in structure.lines if nodes[built.beams[line.name].nodes[0]] for g in line.guids]
    guids += [
        g for s in structure.stacks if nodes[built.model.frames.nodes[built.lifts[s.name][0], 0]] for g in s.guids
    ]
    guids += [g for pad in structure.pads if nodes[built.pad_nodes[pad.name]].any() for g in pad.guids]
    for index, mesh in built.meshes.items():
        panels = panels_of(structure.decks[index])
        guids += [
            g for k in np.unique(mesh.panels[nodes[mesh.nodes[mesh.triangles[:, 0]]]]) for g in panels[k][1].guids
        ]
    account.unsupported(f"{reason} Its load is not carried.", *guids)


def _sound(structure: Structure, built: BuildingModel, lost: Array, account: Account) -> set[str]:
    """The panels that are in the analysis."""
    found = set()
    for index, mesh in built.meshes.items():
        for k, (_, panel) in enumerate(panels_of(structure.decks[index])):
            if not (mesh.panels == k).any():
                account.doubt(f"Panel {panel.name} is too narrow to analyse.", *panel.guids)
            elif not lost[mesh.nodes[mesh.triangles[mesh.panels == k]]].any():
                found.add(panel.name)
    return found


def _panel_forces(
    structure: Structure, built: BuildingModel, solution: Solution, names: Set[str]
) -> dict[str, PanelForces]:
    tasks = (_deck_task(structure, built, solution, index, names) for index in built.meshes)
    return {name: forces for own in each(recovery.deck_forces, filter(None, tasks)) for name, forces in own.items()}


def _deck_task(
    structure: Structure, built: BuildingModel, solution: Solution, index: int, names: Set[str]
) -> tuple[object, ...]:
    """What `deck_forces` needs, with the deck's nodes numbered on their own; or nothing."""
    mesh, under = built.meshes[index], structure.under(index).values()
    panels = {k: pair for k, pair in enumerate(panels_of(structure.decks[index])) if pair[1].name in names}
    if not panels:
        return ()
    lifts = [lift for lift in under if not lift.wall]
    lifts += [s.lifts[0] for s in structure.stacks if s.base == "slab" and s.base_deck == index and not s.wall]
    walls = [part for lift in under if lift.wall for part in lift.punching_parts()]
    plates = replace(built.plates_of(index, np.arange(len(mesh.triangles))), nodes=mesh.triangles)
    moved = np.ascontiguousarray(solution.displacements[:, mesh.nodes])
    return panels, lifts, walls, replace(mesh, nodes=np.arange(len(mesh.nodes))), plates, moved
