"""Groups beam lines and floors into the decks that are analysed together."""

from itertools import combinations

from sariya_design import plan
from sariya_design.recognise.columns import reaches
from sariya_design.recognise.floors import contact
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.columns import ColumnStack
from sariya_design.structure.floors import Deck, Floor


def joined(
    lines: list[BeamLine], floors: list[Floor], stacks: list[ColumnStack]
) -> list[tuple[tuple[BeamLine, ...], tuple[Floor, ...]]]:
    """Those that meet each other, or meet one column at one level. What slopes is kept apart from what does not."""
    index = {line.name: i for i, line in enumerate(lines)}
    pairs = [(i, index[j.other]) for i, line in enumerate(lines) for j in line.joints if j.kind == "beam"]
    at_support: dict[str, list[tuple[int, float, float]]] = {}
    for i, line in enumerate(lines):
        for joint in (joint for joint in line.joints if joint.kind not in ("beam", "masonry")):
            at_support.setdefault(joint.other, []).append((i, line.local(joint.at).bottom, line.local(joint.at).top))
    for k, floor in enumerate(floors, len(lines)):
        pairs += [(i, k) for i, line in enumerate(lines) if not contact(floor, line).is_empty]
        for stack in (stack for stack in stacks if reaches(stack, floor)):
            at_support.setdefault(stack.name, []).append((k, *floor.levels(stack.lifts[-1].centre)))
    for members in at_support.values():
        pairs += [
            (a[0], b[0]) for a, b in combinations(members, 2) if a[1] <= b[2] + plan.GAP and b[1] <= a[2] + plan.GAP
        ]
    sloping = [bool(line.profile) for line in lines] + [floor.sloping for floor in floors]
    return [
        (
            tuple(lines[i] for i in group if i < len(lines)),
            tuple(floors[i - len(lines)] for i in group if i >= len(lines)),
        )
        for group in plan.groups(len(sloping), [(i, j) for i, j in pairs if sloping[i] == sloping[j]])
    ]


def find_decks(lines: list[BeamLine], floors: list[Floor], stacks: list[ColumnStack]) -> list[Deck]:
    decks = []
    for own_lines, own_floors in joined(lines, floors, stacks):
        main: Floor | BeamLine = (
            max(own_floors, key=lambda floor: floor.outline.area)
            if own_floors
            else max(own_lines, key=lambda line: line.end - line.start)
        )
        others = [
            line for line in lines if line not in own_lines and (line.profile or any(f.sloping for f in own_floors))
        ]
        borrowed = tuple(line for line in others if any(not contact(floor, line).is_empty for floor in own_floors))
        decks.append(Deck((main.top + main.bottom) / 2, own_lines, own_floors, borrowed))
    return sorted(decks, key=lambda deck: deck.level)
