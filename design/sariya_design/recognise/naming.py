"""Short names for members: the model's own where they serve, or else numbers in the order in which a plan is read."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from sariya_design.structure.beams import BeamLine
from sariya_design.structure.building import Frame
from sariya_design.structure.columns import ColumnStack
from sariya_design.structure.floors import Floor
from sariya_design.structure.footings import Pad
from sariya_design.units import Array

STOREY_STEP = 500.0  # tops closer than this share a level number


def _ranks(keys: Sequence[tuple[float, ...]]) -> list[int]:
    order = sorted(range(len(keys)), key=keys.__getitem__)
    return [int(rank) + 1 for rank in np.argsort(order)]


def _reading(point: Array, frame: Frame) -> tuple[float, float]:
    x, y = point @ frame.upright
    return -round(y / 500), round(x)


def own_names(members: Sequence[tuple[str, ...]], marks: Mapping[str, str], taken: str) -> list[str]:
    """The model's marks for members of one kind, if each has its own and none starts with letters that are `taken`."""
    found = [marks.get(guids[0], "") for guids in members]
    usable = all(found) and len(set(found)) == len(found) and not any(re.match(rf"({taken})\d", name) for name in found)
    return found * usable


def numbered(letters: str, taken: Iterable[str] = ()) -> Iterator[str]:
    others = set(taken)
    return (name for number in count(1) if (name := f"{letters}{number}") not in others)


def name_stacks(
    stacks: list[ColumnStack], frame: Frame, marks: Mapping[str, str], pads: Sequence[Pad]
) -> list[ColumnStack]:
    names: dict[ColumnStack, str] = {}
    for letter, own in (("C", [s for s in stacks if not s.wall]), ("W", [s for s in stacks if s.wall])):
        own.sort(key=lambda stack: _reading(stack.lifts[0].centre, frame))
        others = [*(pad.name for pad in pads), *names.values()]
        given = own_names([stack.guids for stack in own], marks, "F|M|N|ST")
        names |= zip(own, given if given and not set(given) & set(others) else numbered(letter, others))
    return [replace(stack, name=names[stack]) for stack in stacks]


def name_pads(pads: list[Pad], frame: Frame, marks: Mapping[str, str], others: Sequence[Pad] = ()) -> list[Pad]:
    own = sorted(pads, key=lambda pad: _reading(pad.centre, frame))
    given = own_names([pad.guids for pad in own], marks, "M|N|ST")
    names = dict(zip(own, given or numbered("F", (pad.name for pad in others))))
    return [replace(pad, name=names[pad]) for pad in pads]


def level_numbers(tops: list[float]) -> dict[float, int]:
    levels = sorted(set(tops))
    return dict(zip(levels, (1 + np.cumsum(np.diff(levels, prepend=levels[:1]) > STOREY_STEP)).tolist()))


def name_lines(
    lines: list[BeamLine], levels: dict[float, int], frame: Frame, marks: Mapping[str, str]
) -> list[BeamLine]:
    """2B5 is the fifth line of the second level: those across the plan first, then those up it.

    With the model's marks, 2V7 is the line of the second level that starts with V7.
    """

    def facing(line: BeamLine) -> int:
        return 1 if line.direction @ frame.upright @ [1, 0.999] > 0 else -1

    def key(line: BeamLine) -> tuple[float, ...]:
        down, right = _reading(line.point((line.start + line.end) / 2), frame)
        across = abs((line.direction @ frame.upright)[0]) > 0.7
        return (levels[line.top], 0, down, right) if across else (levels[line.top], 1, round(right / 500), down)

    names: dict[BeamLine, str] = {}
    for level in set(levels.values()):
        own = sorted((line for line in lines if levels[line.top] == level), key=key)
        given = own_names([line.guids[:: facing(line)] for line in own], marks, "S")
        names |= {line: f"{level}{name}" for line, name in zip(own, given or numbered("B"))}
    return [replace(line, name=names[line], facing=facing(line)) for line in lines]


def name_floors(floors: list[Floor], levels: dict[float, int], frame: Frame) -> list[Floor]:
    """2S1 is the first floor of the second level, and 2S1-4 its fourth panel."""
    named, counts = [], dict.fromkeys(levels.values(), 0)
    for floor in floors:
        counts[levels[floor.top]] += 1
        name = f"{levels[floor.top]}S{counts[levels[floor.top]]}"
        ranks = _ranks([_reading(np.array(panel.outline.centroid.coords[0]), frame) for panel in floor.panels])
        panels = tuple(replace(panel, name=f"{name}-{rank}") for panel, rank in zip(floor.panels, ranks))
        named.append(replace(floor, name=name, panels=panels))
    return named
