"""Joins column elements into stacks, cuts the stacks at the decks, and finds what each stands on."""

from dataclasses import replace

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.building import Account
from sariya_design.structure.columns import ColumnStack, Lift
from sariya_design.structure.floors import Deck, Floor, SlabPart
from sariya_design.structure.footings import Pad

FLOOR_GAP = 1000.0  # a stack may be broken by this much where floors and beams cut it
NEAR_GROUND = 2000.0  # above the founding level: less than a storey


def join_stacks(
    pieces: list[Lift], lines: list[BeamLine], slabs: list[SlabPart], account: Account
) -> list[ColumnStack]:
    """Stacks with one lift for each element. A gap is closed where beams or slabs fill it."""
    fillers: list[BeamLine | SlabPart] = [*lines, *slabs]
    prisms = plan.Prisms(
        [line.strip(line.start - 600, line.end + 600) for line in lines] + [s.outline for s in slabs],
        [line.reach for line in lines] + [(-np.inf, np.inf) if s.sloping else (s.bottom, s.top) for s in slabs],
    )

    def filled(lower: Lift, upper: Lift) -> bool:
        reached = lower.top
        between = prisms.near(lower.footprint, plan.GAP, lower.top, upper.bottom) if upper.bottom > reached else []
        near = [fillers[i].near(lower.centre) for i in between]
        for bottom, top in sorted((filler.bottom, filler.top) for filler in near):
            if bottom <= reached + plan.GAP:
                reached = max(reached, top)
        return upper.bottom <= min(reached + plan.GAP, lower.top + FLOOR_GAP)

    offered = []
    for pair in plan.near_pairs([c.footprint for c in pieces], 0.0, [(c.bottom, c.top + FLOOR_GAP) for c in pieces]):
        i, j = sorted(pair, key=lambda k: pieces[k].bottom)
        lower, upper = pieces[i], pieces[j]
        shared = (lower.footprint & upper.footprint).area
        follows = upper.top > lower.top and upper.bottom > lower.bottom and filled(lower, upper)
        if follows and shared > 0.25 * min(lower.area, upper.area) and lower.wall == upper.wall:
            offered.append((round(upper.bottom - lower.bottom), -round(shared), i, j))
    over, under = dict[int, int](), dict[int, int]()
    for _, _, i, j in sorted(offered):  # each has one above it and one below at most
        if i not in over and j not in under:
            over[i], under[j] = j, i
    stacks = []
    for group in plan.groups(len(pieces), over.items()):
        lifts = sorted((pieces[i] for i in group), key=lambda piece: piece.bottom)
        for index, upper in enumerate(lifts[1:]):
            if upper.bottom > lifts[index].top + 1:
                account.note("repaired", "The gap below it, at a floor, is taken as concrete.", *upper.guids)
            lifts[index] = replace(lifts[index], top=upper.bottom)
        stacks.append(ColumnStack("", tuple(lifts)))
    return stacks


def touches(stack: ColumnStack, region: plan.Region, bottom: float, top: float) -> bool:
    """Whether a member, given in plan and by its levels, meets the stack."""
    if bottom > stack.lifts[-1].top + plan.GAP or top < stack.lifts[0].bottom - plan.GAP:
        return False
    return bool(stack.lift_at((bottom + top) / 2).footprint.distance(region) <= plan.GAP)


def reaches(stack: ColumnStack, floor: Floor) -> bool:
    return touches(stack, floor.outline, *floor.levels(stack.lifts[-1].centre))


def found_stacks(
    stacks: list[ColumnStack],
    pads: list[Pad],
    lines: list[BeamLine],
    floors: list[Floor],
    lowest: float,
    account: Account,
) -> list[ColumnStack]:
    """Says what each stack stands on, and starts it at a pad's top."""
    founded = []
    for stack in stacks:
        foot = stack.lifts[0]
        centre = shapely.Point(foot.centre)
        pad = next(
            (p for p in pads if p.bottom - plan.GAP <= foot.bottom <= p.top + 300 and p.footprint.contains(centre)),
            None,
        )
        below = [
            line
            for line in lines
            if line.near(foot.centre).bottom - plan.GAP <= foot.bottom <= line.near(foot.centre).top + plan.GAP
            and line.strip(line.start - plan.GAP, line.end + plan.GAP).intersects(foot.footprint)
        ]
        slab = any(
            not f.on_ground and abs(foot.bottom - f.levels(foot.centre)[1]) <= f.top - f.bottom + plan.GAP
            for f in floors
            if f.outline.contains(centre)
        )
        uprights = [
            (other.name, (lift.footprint & foot.footprint).area)
            for other in stacks
            for lift in other.lifts
            if lift.bottom + 300 < foot.bottom <= lift.top + plan.GAP and lift.footprint.intersects(foot.footprint)
        ]
        if pad and pad.top < foot.top:
            if foot.bottom > pad.top + 1:
                account.note("repaired", "The gap between it and its footing is taken as concrete.", *foot.guids)
            stack = ColumnStack(stack.name, (replace(foot, bottom=pad.top), *stack.lifts[1:]), "pad", pad.name)
        elif not below and sum(area for _, area in uprights) > 0.2 * foot.area:
            on, area = max(uprights, key=lambda upright: upright[1])[0], sum(area for _, area in uprights)
            stack = replace(stack, base="upright", base_on=on, bearing=min(area, foot.area))
        elif foot.bottom <= lowest + 300 or (foot.bottom <= lowest + NEAR_GROUND and not below and not slab):
            stack = replace(stack, base="ground")
        elif below:
            stack = replace(stack, base="beam")
        elif slab:
            stack = replace(stack, base="slab")
        founded.append(stack)
    return founded


def cut_at_decks(stack: ColumnStack, decks: list[Deck]) -> ColumnStack:
    """One lift for each deck that the stack passes or reaches, and for each change of section between them."""
    foot, head = stack.lifts[0].bottom, stack.lifts[-1].top
    meetings = []
    for index, deck in enumerate(decks):
        lines = [line for line in deck.lines if any(j.other == stack.name for j in line.joints)]
        levels = [_levels(line, stack.name) for line in lines]
        corners = shapely.get_coordinates(stack.lifts[-1].footprint)
        levels += [
            (f.levels(stack.lifts[-1].centre)[0], float(f.top_at(corners).min()))
            for f in deck.floors
            if reaches(stack, f)
        ]
        if levels:
            top = max(top for _, top in levels)
            if any(line.upstand for line in lines) and head < top:  # the column does not rise with an upstand
                top = max([head, *(floor.top for floor in deck.floors if reaches(stack, floor))])
            meetings.append((top, min(bottom for bottom, _ in levels), index, lines))
    cuts: list[tuple[float, float, tuple[int, ...]]] = []
    for top, soffit, index, lines in sorted(meetings, key=lambda meeting: meeting[:3]):
        if soffit <= foot + plan.GAP and top <= foot + FLOOR_GAP and top < head and stack.base_deck is None:
            carrier = (
                max(lines, key=lambda line: line.end - line.start).name
                if lines and stack.base == "beam"
                else stack.base_on
            )
            stack = replace(stack, base_deck=index, base_on=carrier)
            foot = top if stack.base in ("beam", "slab") else foot
        elif cuts and soffit <= cuts[-1][0] + plan.GAP:  # two decks meet it at one joint
            both = tuple(sorted((*cuts[-1][2], index), key=lambda k: decks[k].sloping))
            cuts[-1] = (top, min(soffit, cuts[-1][1]), both)
        elif top > foot + plan.GAP:
            cuts.append((top, soffit, (index,)))
    for lower, upper in zip(stack.lifts, stack.lifts[1:]):
        if not _same_section(lower, upper) and not any(
            soffit - 300 <= lower.top <= top + 300 for top, soffit, _ in cuts
        ):
            cuts.append((lower.top, np.inf, ()))
    if not cuts or head > max(cut[0] for cut in cuts) + 300:
        cuts.append((head, np.inf, ()))

    lifts = []
    for top, soffit, met in sorted(cuts, key=lambda cut: cut[0]):
        shares = [min(piece.top, top) - max(piece.bottom, foot) for piece in stack.lifts]
        main = stack.lifts[int(np.argmax(shares))]
        pieces = [p for p, share in zip(stack.lifts, shares) if p is main or share > min(300, 0.4 * (p.top - p.bottom))]
        lifts.append(
            replace(
                main,
                guids=tuple(guid for p in pieces for guid in p.guids),
                fck=min(p.fck for p in pieces),
                problem=next((p.problem for p in pieces if p.problem), ""),
                bottom=foot,
                top=top,
                deck=met[0] if met else None,
                also=met[1:],
                surplus=main.surplus * max(shares) / (main.top - main.bottom),
                soffit=soffit,
            )
        )
        foot = top
    return replace(stack, lifts=tuple(lifts))


def _levels(line: BeamLine, column: str) -> tuple[float, float]:
    """Of the line's soffit and top at a column: of each, the lower at the two faces."""
    joint = next(j for j in line.joints if j.other == column)
    faces = np.array([joint.start - 1, joint.end + 1])
    tops = line.top + line.rise_at(faces)
    return float((tops - line.depth_at(faces) / np.cos(line.pitch_at(faces))).min()), float(tops.min())


def sink_feet(stacks: list[ColumnStack], lines: list[BeamLine], floors: list[Floor]) -> list[ColumnStack]:
    """Takes each column that has no footing down to where one can lie: under the beams and slabs at its foot."""
    bare = [stack.lifts[0] for stack in stacks if stack.base == "ground"]
    members = [(m.footprint, m.bottom, m.top) for m in lines] + [(f.outline, f.bottom, f.top) for f in floors]
    levels = [
        min(
            [
                foot.bottom,
                *(low for r, low, _ in members if low < foot.bottom and r.distance(foot.footprint) < NEAR_GROUND),
            ]
        )
        for foot in bare
    ]
    sunk = {}
    for foot, own in zip(bare, levels):  # neighbours share a level, so that their footings can be combined
        level = min(z for z, other in zip(levels, bare) if abs(other.bottom - foot.bottom) < FLOOR_GAP / 2)
        sunk[foot] = replace(foot, bottom=max(min(own, level), foot.bottom - NEAR_GROUND))
    return [replace(s, lifts=(sunk.get(s.lifts[0], s.lifts[0]), *s.lifts[1:])) for s in stacks]


def _same_section(a: Lift, b: Lift) -> bool:
    return bool(a.footprint.symmetric_difference(b.footprint).area < 0.01 * a.area)
