"""The stage as a whole: forces in, demands out."""

from dataclasses import dataclass, field, replace

import numpy as np

from sariya_design.analysis.cases import Combinations
from sariya_design.analysis.forces import Forces, PanelForces
from sariya_design.basis import Basis
from sariya_design.codes.is456.footings import PILE_STRESS
from sariya_design.codes.is456.redistribution import greatest_reduction
from sariya_design.members.basement import with_fill
from sariya_design.members.beam import BeamDemand, BeamRules, beam_demand
from sariya_design.members.column import LiftDemand, ductile_grade, stack_demand
from sariya_design.members.footing import Carried, carried_by
from sariya_design.members.pad import PadDemand
from sariya_design.members.parapet import parapet_demand
from sariya_design.members.prestressed import round_the_ducts, with_tendons
from sariya_design.members.slab import PanelDemand, panel_demand
from sariya_design.members.stair import StripDemand, strip_demand
from sariya_design.retaining.balance import balances
from sariya_design.retaining.demands import WallDemand, wall_demand
from sariya_design.structure.building import Account, Structure
from sariya_design.structure.columns import ColumnStack, Lift
from sariya_design.structure.floors import Floor, Panel
from sariya_design.structure.footings import Pad
from sariya_design.structure.retained import FreeWall
from sariya_design.workers import each

OFF_THE_PILES = 25.0


@dataclass(frozen=True, eq=False)
class Demands:
    """For every member that can be designed."""

    structure: Structure
    forces: Forces
    beams: tuple[BeamDemand, ...]
    stacks: dict[ColumnStack, tuple[LiftDemand, ...]]
    floors: dict[Floor, tuple[PanelDemand, ...]]  # a floor on the ground has none
    pads: tuple[PadDemand, ...]
    account: Account
    carried: dict[str, Carried]  # by each footing's name
    strips: tuple[StripDemand, ...]
    free_walls: dict[FreeWall, WallDemand] = field(default_factory=dict)


def design(structure: Structure, forces: Forces, basis: Basis) -> Demands:
    account = forces.account.copy()
    if account.unsettled:
        frame = structure.lines + structure.stacks + structure.parapets + structure.pads
        members = frame + structure.floors + structure.ground_floors + structure.strips + structure.free_walls
        for guid in (guid for one in members for guid in one.guids):
            account.unsupported(account.doubts.get(guid, account.unsettled), guid)
        return Demands(structure, forces, (), {}, {}, (), account, {}, ())

    def wanted(guids: tuple[str, ...]) -> bool:
        return any(guid not in account.aside for guid in guids)

    most = greatest_reduction(structure.storeys)
    if basis.redistribution > most:
        account.note(
            "warning",
            f"Redistribution is held to {most:.0%}: the frame steadies more than four storeys (IS 456 cl 37.1.1).",
        )
    rules = BeamRules(
        forces.strength, min(basis.redistribution, most), ductile_grade(structure, basis), forces.unswayed[1]
    )
    beams = [beam_demand(line, forces.beams[line.name], rules) for line in structure.lines if line.name in forces.beams]
    for index, line in ((k, beam.line) for k, beam in enumerate(beams) if beam.line.name in forces.stressings):
        elastic = beam_demand(line, forces.beams[line.name], replace(rules, redistribution=0.0))
        beams[index] = with_tendons(elastic, forces.stressings[line.name], basis)
    for beam in beams:
        if not beam.spans:
            guids = [guid for guid in beam.line.guids if structure.solids[guid].kind == "beam"]
            account.ignore("It lies within its supports.", *guids)
    stacks = {
        stack: round_the_ducts(
            stack.name, stack_demand(stack, forces.stacks[stack.name], structure, forces.strength, basis), beams
        )
        for stack in structure.stacks
        if stack.name in forces.stacks and wanted(stack.guids)
    }
    for wall, stack in ((w, s) for w in structure.basements for s in stacks if s.name == w.name):
        stacks[stack] = with_fill(wall, stack, stacks[stack], forces.strength, basis)
    free = {wall: wall_demand(wall.wall, wall.ground) for wall in structure.free_walls if wanted(wall.guids)}
    held = (row for wall, own in free.items() for row in balances(own.states, f"{wall.name}: ", wall.axes))
    forces = replace(forces, equilibrium=(*forces.equilibrium, *held))
    slabs = [floor for floor in (*structure.ground_floors, *structure.floors) if wanted(floor.guids)]
    tasks = (
        (floor, {p: own for p in floor.panels if (own := forces.panels.get(p.name)) and wanted(p.guids)})
        for floor in slabs
    )
    floors = dict(zip(slabs, each(_panel_demands, tasks, forces.strength, *forces.unswayed)))
    carried = {
        pad: carried_by(
            [pad.name], [s for s in structure.stacks if s.base_on == pad.name], stacks, structure, forces, basis
        )
        for pad in structure.pads
        if wanted(pad.guids)
    }
    _note_piles(carried, structure, basis, account)
    stacks |= {
        stack: (parapet_demand(stack, structure.founding_level, basis),)
        for stack in structure.parapets
        if wanted(stack.guids)
    }
    return Demands(
        structure,
        forces,
        tuple(beam for beam in beams if beam.spans),
        stacks,
        floors,
        tuple(own.demand(pad, basis) for pad, own in carried.items()),
        account,
        {pad.name: own for pad, own in carried.items()},
        tuple(strip_demand(strip, forces.strips[strip.name]) for strip in structure.strips),
        free,
    )


def _panel_demands(
    floor: Floor, forces: dict[Panel, PanelForces], strength: Combinations, gravity: Combinations, service: Combinations
) -> tuple[PanelDemand, ...]:
    """Only a panel that sways with the frame has the lateral actions."""
    return tuple(
        panel_demand(floor, panel, own, strength if len(own.moment) > gravity.gravity else gravity, service)
        for panel, own in forces.items()
    )


def _note_piles(carried: dict[Pad, Carried], structure: Structure, basis: Basis, account: Account) -> None:
    for pad in (pad for pad in carried if pad.piles):
        if basis.pile_capacity is None:
            text = f"Each pile is taken to carry {PILE_STRESS} MPa on its section. Give pile_capacity_kn under [soil]."
            account.note("assumed", text, *pad.guids)
        text = "Its piles are not checked for sideways load or bending, nor as a group in the soil."
        account.note("warning", text, *pad.guids)
        if pad.hinged and (reason := _unsteady(pad, carried[pad].columns, structure)):
            account.doubt(reason, *pad.guids)


def _unsteady(pad: Pad, columns: tuple[Lift, ...], structure: Structure) -> str:
    """What a cap on piles in one line lacks."""
    heads = np.array([pile.centre for pile in pad.piles])
    across = np.linalg.svd(heads - heads.mean(0))[2][int(len(heads) > 1) :]
    if any(np.abs(across @ (column.centre - heads.mean(0))).max() > OFF_THE_PILES for column in columns):
        return "Its piles are in one line, and its column is off that line. Move the piles under it, or add one."
    names = {pad.name, *(stack.name for stack in structure.stacks if stack.base_on == pad.name)}
    ties = [line.direction_at(j.at) for line in structure.lines if line.buried for j in line.joints if j.other in names]
    if (np.abs(np.reshape(ties, (-1, 2)) @ across.T).max(0, initial=0.0) < 0.5).any():
        return "Its piles are in one line, and no beam steadies it across that. Add a grade beam."
    return ""
