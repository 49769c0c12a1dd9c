"""Short names for members, in the order in which a plan is read."""

from collections.abc import Sequence
from dataclasses import replace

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


def name_stacks(stacks: list[ColumnStack], frame: Frame) -> list[ColumnStack]:
    ranks = _ranks([(stack.wall, *_reading(stack.lifts[0].centre, frame)) for stack in stacks])
    columns = sum(not stack.wall for stack in stacks)
    return [
        replace(stack, name=f"W{rank - columns}" if stack.wall else f"C{rank}") for stack, rank in zip(stacks, ranks)
    ]


def name_pads(pads: list[Pad], frame: Frame, after: int = 0) -> list[Pad]:
    ranks = _ranks([_reading(pad.centre, frame) for pad in pads])
    return [replace(pad, name=f"F{after + rank}") for pad, rank in zip(pads, ranks)]


def level_numbers(tops: list[float]) -> dict[float, int]:
    levels = sorted(set(tops))
    return dict(zip(levels, (1 + np.cumsum(np.diff(levels, prepend=levels[:1]) > STOREY_STEP)).tolist()))


def name_lines(lines: list[BeamLine], levels: dict[float, int], frame: Frame) -> list[BeamLine]:
    """2B5 is the fifth line of the second level: those across the plan first, then those up it."""

    def key(line: BeamLine) -> tuple[float, ...]:
        down, right = _reading(line.point((line.start + line.end) / 2), frame)
        across = abs((line.direction @ frame.upright)[0]) > 0.7
        return (levels[line.top], 0, down, right) if across else (levels[line.top], 1, round(right / 500), down)

    earlier = np.sort([levels[line.top] for line in lines])
    return [
        replace(
            line,
            name=f"{levels[line.top]}B{rank - np.searchsorted(earlier, levels[line.top])}",
            facing=1 if line.direction @ frame.upright @ [1, 0.999] > 0 else -1,
        )
        for line, rank in zip(lines, _ranks([key(line) for line in lines]))
    ]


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
