"""Limits on how the whole building moves. Each is charged to the columns and walls of the storey that breaks it."""

import numpy as np

from sariya_design.basis import Site
from sariya_design.check import Check, Checker
from sariya_design.codes import is875_wind, is1893
from sariya_design.lateral.masses import stacks_of
from sariya_design.lateral.neighbours import doubt_closed_joints, doubt_towers, separations
from sariya_design.lateral.response import Lateral, has_flat_slab
from sariya_design.structure.building import Account, Structure

ADVICE = {
    "Storey drift": "Stiffen the storey with larger columns and beams, or with walls.",
    "Sway in wind": "Stiffen the building with larger columns and beams, or with walls.",
    "Torsion of the floor": "Move stiffness towards the edge that moves most.",
    "Floating column": "Carry the column down to a footing.",
    "Walls in a flat-slab building": "Add concrete walls each way, or beams between the columns.",
    "Drift of a flat-slab building": "Stiffen the building with longer walls.",
    "Gap to the next block": "Widen the joint, or stiffen the blocks.",
}


def movement_checks(
    structure: Structure, lateral: Lateral, site: Site, account: Account
) -> dict[str, list[list[Check]]]:
    """For each stack and lift."""
    model = lateral.built.model
    found: dict[str, list[list[Check]]] = {}
    names = np.array([name for name, _ in lateral.names])
    gaps = separations(structure, lateral)
    for earthquake, wind in zip(lateral.earthquakes, lateral.winds):
        block = earthquake.block
        doubt_closed_joints(structure, lateral.built, block, account)
        doubt_towers(structure, lateral.built, block, account)
        walled = any(stack.wall for stack in stacks_of(structure, lateral.built, block.nodes))
        flat = site.zone != "II" and has_flat_slab(structure, lateral.built, block)
        if earthquake.reduction > is1893.response_reduction(site.ductile, walled):
            text = "R is that of a dual system. Its frames must take 25% of the base shear alone, which is not checked."
            account.note("warning", text)
        if earthquake.irregularities:
            account.note(
                "warning",
                f"The building is irregular (IS 1893 Tables 5 and 6): {'; '.join(earthquake.irregularities)}.",
            )
        if site.infill is None and not earthquake.infilled:
            text = "The frames are taken as bare, as the model has few walls. If masonry fills them, set infill = true."
            account.note("assumed", text)
        if wind.slender or (earthquake.modes.periods[0] > 1.0 and block.top - block.base > 30_000):
            account.note(
                "warning",
                "The building is slender or flexible enough for dynamic wind effects, which are not computed.",
            )
        for stack in stacks_of(structure, lateral.built, block.nodes):
            found[stack.name] = []
            for index, (lift, element) in enumerate(zip(stack.lifts, lateral.built.lifts[stack.name])):
                checker, (foot, head) = Checker(f"{stack.name}/{index + 1}", lift.guids), model.frames.nodes[element]
                moved, level = lateral.solution.displacements[..., :2], model.points[head, 2]
                drift = (
                    np.abs(lateral.actions(moved[:, head] - moved[:, foot], scaled=False)[:-2])
                    / model.frames.length[element]
                )
                limit = is1893.SOFT_DRIFT if level <= earthquake.soft_below + 300 else is1893.DRIFT
                checker.limit_state(
                    "Storey drift", "IS 1893 cl 7.11.1, Table 6", 100 * drift, 100 * limit, "%", names[:-2, None]
                )
                if lift is stack.lifts[-1]:
                    sway = np.abs(lateral.actions(moved[:, head])[-2:])
                    checker.limit_state(
                        "Sway in wind",
                        "cl 20.5",
                        sway,
                        is875_wind.SWAY * (block.top - block.base),
                        "mm",
                        names[-2:, None],
                    )
                twist = earthquake.twist[:, np.abs(block.heights + block.base - level).argmin()]
                checker.rule("Torsion of the floor", "IS 1893 Table 5", twist, is1893.TWIST_BARRED, "")
                if flat:
                    checker.rule("Walls in a flat-slab building", "IS 1893 Table 9", 1, int(walled), "")
                if flat and lift is stack.lifts[-1]:
                    roof = np.abs(lateral.actions(moved[:, head], scaled=False)[:-2])
                    most = is1893.FLAT_SLAB_DRIFT * block.heights.max()
                    checker.limit_state(
                        "Drift of a flat-slab building", "IS 1893 Table 9", roof, most, "mm", names[:-2, None]
                    )
                if index == 0 and stack.base in ("beam", "slab") and site.zone != "II":
                    checker.rule("Floating column", "IS 1893 Table 6", 1, 0, "")
                for needed, gap in gaps.get((stack.name, index), ()):
                    checker.limit_state("Gap to the next block", "IS 1893 cl 7.11.3", needed, gap, "mm")
                found[stack.name].append(checker.checks)
    return found
