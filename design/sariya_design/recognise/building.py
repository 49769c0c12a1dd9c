"""The stage as a whole: solids in, structure out."""

from dataclasses import dataclass, field, replace

import numpy as np

from sariya_design import plan
from sariya_design.basis import Basis
from sariya_design.recognise import beams, columns, floors, footings, measure, naming, walls
from sariya_design.recognise.doubts import record_doubts
from sariya_design.recognise.frame import choose_frame, localise
from sariya_design.recognise.sorting import Sorted, settle, sort_solids
from sariya_design.structure.building import Account, Structure, founding_level
from sariya_design.structure.members import BeamLine, ColumnStack, Deck, Floor, Lift, Pad, SlabPart
from sariya_design.structure.solid import Solid

GRADES = (15.0, 60.0)  # the fck for which the design values of IS 456 hold


@dataclass
class _Pieces:
    beams: list[BeamLine] = field(default_factory=list)
    columns: list[Lift] = field(default_factory=list)
    slabs: list[SlabPart] = field(default_factory=list)
    pads: list[Pad] = field(default_factory=list)


def recognise(solids: list[Solid], basis: Basis, notes: Account | None = None) -> Structure:
    account = notes.copy() if notes else Account()
    frame = choose_frame(solids)
    solids = [settle(solid, account) for solid in localise(solids, frame)]
    found = sort_solids(solids, account)
    pieces = _measure(found, basis, account)

    pads = naming.name_pads(footings.join_steps(pieces.pads), frame)
    beam_pieces = [beams.restore_depth(piece, pieces.slabs, account) for piece in pieces.beams]
    slab_levels = [(slab.outline, slab.bottom, slab.top) for slab in pieces.slabs]
    stacks = naming.name_stacks(columns.join_stacks(pieces.columns, beam_pieces, slab_levels, account), frame)
    lines = beams.join_lines(beam_pieces, stacks, pads)
    lowest = founding_level(tuple(pads), tuple(stacks))
    slabs = floors.join_floors(pieces.slabs, lines, lowest, basis.ground_slabs, account)
    levels = naming.level_numbers([line.top for line in lines] + [floor.top for floor in slabs])
    stacks = columns.found_stacks(stacks, pads, lines, slabs, account)
    lines = beams.find_joints(naming.name_lines(lines, levels, frame), stacks, pads, account)
    slabs = naming.name_floors(
        [floors.divide(floor, lines, stacks, found.members + found.carried) for floor in slabs], levels, frame
    )

    suspended = [floor for floor in slabs if not floor.on_ground]
    roofs = [guid for floor in suspended for panel in floor.panels if "floor" not in panel.uses for guid in panel.guids]
    if roofs:
        account.note("assumed", "Where nothing stands on it or over it, it takes the roof's imposed load.", *roofs)
    lines = [
        replace(beams.add_wings(line, suspended), buried=line.bottom < lowest + columns.NEAR_GROUND) for line in lines
    ]
    decks = _decks(lines, suspended, stacks)
    stacks = [columns.cut_at_decks(stack, decks) for stack in stacks]
    structure = Structure(
        frame,
        tuple(decks),
        tuple(stacks),
        tuple(pads),
        tuple(floor for floor in slabs if floor.on_ground),
        tuple(found.carried),
        {solid.guid: solid for solid in solids},
        account,
    )
    record_doubts(structure)
    return structure


def _measure(found: Sorted, basis: Basis, account: Account) -> _Pieces:
    """Measures each member. One that cannot be measured joins the things that are carried."""
    concrete = measure.Concrete(found.members)
    uprights = [solid for solid in found.members if solid.kind in ("column", "wall")]
    pieces = _Pieces()
    for solid in found.members:
        fck = float(np.clip(solid.fck or basis.fck, *GRADES))
        if solid.fck and solid.fck > GRADES[1]:
            account.note("assumed", f"Its grade is counted only up to M{GRADES[1]:.0f}.", solid.guid)
        try:
            if footings.is_footing(solid, uprights):
                pieces.pads.append(measure.measure_pad(solid, fck))
                if solid.kind == "slab":
                    account.note(
                        "repaired", "It is a slab by class, and is taken as a footing by its place.", solid.guid
                    )
            elif solid.kind == "wall":
                piers, lintels = walls.measure_wall(solid, concrete, fck)
                pieces.columns += piers
                pieces.beams += lintels
            elif solid.kind == "beam":
                pieces.beams.append(measure.measure_beam(solid, concrete, fck))
            elif solid.kind == "column":
                pieces.columns.append(measure.measure_column(solid, concrete, fck, account))
            else:
                pieces.slabs.append(measure.measure_slab(solid, concrete, fck, account))
        except measure.NotMeasurable as reason:
            account.unsupported(f"{reason} Its weight is carried.", solid.guid)
            found.carried.append(solid)
    return pieces


def _decks(lines: list[BeamLine], slabs: list[Floor], stacks: list[ColumnStack]) -> list[Deck]:
    """Groups the lines and floors that meet each other, or meet one column at one level."""
    index = {line.name: i for i, line in enumerate(lines)}
    pairs = [(i, index[j.other]) for i, line in enumerate(lines) for j in line.joints if j.kind == "beam"]
    at_support: dict[str, list[tuple[int, float, float]]] = {}
    for i, line in enumerate(lines):
        for joint in line.joints:
            if joint.kind != "beam":
                at_support.setdefault(joint.other, []).append((i, line.bottom, line.top))
    for k, floor in enumerate(slabs, len(lines)):
        pairs += [(i, k) for i, line in enumerate(lines) if floors.meets(floor, line)]
        for stack in stacks:
            if columns.touches(stack, floor.outline, floor.bottom, floor.top):
                at_support.setdefault(stack.name, []).append((k, floor.bottom, floor.top))
    for members in at_support.values():
        pairs += [(a[0], b[0]) for a in members for b in members if a[1] <= b[2] + plan.GAP and b[1] <= a[2] + plan.GAP]

    decks = []
    for group in plan.groups(len(lines) + len(slabs), pairs):
        own_lines = tuple(lines[i] for i in group if i < len(lines))
        own_floors = tuple(slabs[i - len(lines)] for i in group if i >= len(lines))
        main: Floor | BeamLine = (
            max(own_floors, key=lambda floor: floor.outline.area)
            if own_floors
            else max(own_lines, key=lambda b: b.end - b.start)
        )
        decks.append(Deck((main.top + main.bottom) / 2, own_lines, own_floors))
    return sorted(decks, key=lambda deck: deck.level)
