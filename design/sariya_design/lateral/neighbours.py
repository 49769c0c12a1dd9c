"""Parts of a model that sway side by side: separate blocks, and towers on one base."""

from itertools import permutations

import numpy as np

from sariya_design import plan
from sariya_design.analysis.model import BuildingModel
from sariya_design.lateral.masses import ONE_LEVEL, Block, stacks_of
from sariya_design.lateral.response import Lateral
from sariya_design.structure.building import Account, Structure

TOWER = 0.15  # of a block's weight: a lighter part is a penthouse or a porch
NEAR = 2000.0  # blocks further apart cannot meet within the limit on drift
WIDEST_JOINT = 150.0
CLOSED = (
    "It has a twin column beside it, as at a movement joint, but the two are analysed as one frame. "
    f"If it is a joint, keep the floors over {plan.GAP:.0f} mm apart in the model."
)
TOWERS = (
    "It is in one of several towers on a common base, and wind and torsion are not worked out for each tower. "
    "Design each as a model of its own."
)


def separations(structure: Structure, lateral: Lateral) -> dict[tuple[str, int], list[tuple[float, float]]]:
    """By stack and lift: the gaps that the deck at its head needs and has. IS 1893 cl 7.11.3."""
    built, moved = lateral.built, lateral.solution.displacements[..., :2]
    blocks = []
    for earthquake in lateral.earthquakes if len(lateral.earthquakes) > 1 else ():
        stacks, decks = stacks_of(structure, built, earthquake.block.nodes), []
        for index, deck in enumerate(structure.decks):
            own = [(stack, k) for stack in stacks for k, lift in enumerate(stack.lifts) if lift.deck == index]
            if own:
                heads = plan.union(stack.lifts[k].footprint for stack, k in own)
                whole = plan.union([heads, *(one.footprint for one in deck.lines), *(f.concrete for f in deck.floors)])
                outline = plan.union(part for part in plan.polygons(whole) if part.intersects(heads))
                nodes = [built.model.frames.nodes[built.lifts[stack.name][k], 1] for stack, k in own]
                sway = np.abs(lateral.actions(moved[:, nodes])[:-2]).max() * earthquake.reduction
                decks.append((deck.level, outline, float(sway), own))
        blocks.append(sorted(decks, key=lambda deck: deck[0]))

    found: dict[tuple[str, int], list[tuple[float, float]]] = {}
    for decks, others in permutations(blocks, 2):
        for level, outline, sway, own in decks:
            beside = next((other for other in others if other[0] > level - ONE_LEVEL), None)
            if beside and (gap := outline.distance(beside[1])) < NEAR:
                needed = (sway + beside[2]) / (2 if abs(beside[0] - level) < 50 else 1)
                for stack, k in own:
                    found.setdefault((stack.name, k), []).append((needed, gap))
    return found


def doubt_closed_joints(structure: Structure, built: BuildingModel, block: Block, account: Account) -> None:
    lifts = [lift for stack in stacks_of(structure, built, block.nodes) if not stack.wall for lift in stack.lifts]
    for i, j in plan.near_pairs([lift.footprint for lift in lifts], WIDEST_JOINT, [(c.bottom, c.top) for c in lifts]):
        a, b = lifts[i], lifts[j]
        if min(a.top, b.top) - max(a.bottom, b.bottom) > 1500 and a.footprint.distance(b.footprint) > 5:
            account.doubt(CLOSED, *a.guids, *b.guids)


def doubt_towers(structure: Structure, built: BuildingModel, block: Block, account: Account) -> None:
    levels = [storey.centre[2] - ONE_LEVEL for storey in block.storeys]
    for (index, storey), parts in zip(list(enumerate(block.storeys))[::-1], built.model.pieces_above(levels[::-1])):
        weights = sum(np.bincount(parts[one.nodes], one.weights, len(parts)) for one in block.storeys[index:])
        if storey.floored and np.count_nonzero(weights > TOWER * block.weight) > 1:
            stacks = stacks_of(structure, built, block.nodes)
            framed = [line for line in structure.lines if block.nodes[built.beams[line.name].nodes[0]]]
            account.doubt(TOWERS, *(g for s in stacks for g in s.guids), *(g for line in framed for g in line.guids))
            return
