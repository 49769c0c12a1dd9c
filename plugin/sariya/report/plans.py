"""A plan of each level, with its members coloured by utilisation."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from sariya.report.charts import label, outline
from sariya.report.markup import Html, section, tag
from sariya.report.members import BANDS, Member
from sariya.report.working import level
from sariya_design import plan
from sariya_design.recognise.naming import level_numbers
from sariya_design.structure.building import Structure
from sariya_design.units import Array

MARGIN = 30.0
SMALL = 18_000.0  # mm: plans no wider than this go two abreast
REACH = 90.0  # pixels: no label lies further from its member
LETTER = 4.4  # the mean width of one, in pixels
_ON_TOP = {"slab": 0, "footing": 1, "stair": 2, "beam": 3, "wall": 4, "column": 5, "pile": 6}
_SEVERITY = ("ignored", "u0", "u1", "u2", "u3", "held", "unsupported", "fails")


class Level(NamedTuple):
    title: str
    members: list[Member]


def find_levels(structure: Structure, members: Sequence[Member]) -> list[Level]:
    """The footings, and then each floor with the columns and walls under it."""
    raised = [member for member in members if member.working.kind not in ("footing", "pile")]
    decks = [line.top for line in structure.lines] + [one.top for one in structure.floors + structure.ground_floors]
    numbers = level_numbers(decks or [member.working.top for member in raised])
    tops, groups = np.array(list(numbers)), dict[int, list[Member]]()
    for member in raised:
        groups.setdefault(numbers[tops[np.abs(tops - member.working.top).argmin()]], []).append(member)
    footings = [member for member in members if member.working.kind in ("footing", "pile")]
    levels = [Level("Foundations", footings)] * bool(footings)
    for number, own in sorted(groups.items()):
        storeys = Counter(
            e.storey for m in [m for m in own if m.working.kind in ("slab", "beam")] or own for e in m.elements
        )
        top = max(top for top in numbers if numbers[top] == number)
        levels.append(Level(f"{level(top)} {max(storeys, key=storeys.__getitem__)}".strip(), own))
    return levels


def plans(structure: Structure, levels: Sequence[Level]) -> Html:
    keys = [(f"u{k}", f"up to {band:.2f}") for k, band in enumerate(BANDS)]
    keys += [("fails", "fails"), ("held", "passes, but its element fails elsewhere"), ("unsupported", "unsupported")]
    designed = shapely.GeometryCollection(
        [m.working.region for own in levels for m in own.members if m.checks]
    ).envelope
    drawn = [_plan(own, index, designed, structure.frame.upright) for index, own in enumerate(levels)]
    return section(
        "plans",
        "Plans",
        tag("p.key", "Utilisation: ", *(tag("span", tag(f"i.{shade}"), words) for shade, words in keys)),
        tag(
            "p.note",
            "Each floor has the columns and walls under it. ",
            tag("span.screen", "Click a member to open it."),
        ),
        tag("div.plans", *drawn),
    )


def _plan(own: Level, index: int, designed: plan.Region, turn: Array) -> Html:
    """Each is as wide as all that is designed, so that they line up and share a scale."""
    members = [member for member in own.members if not member.working.region.is_empty]
    if not members:
        return Html()
    members.sort(key=lambda m: (_ON_TOP.get(m.working.kind, 0), _SEVERITY.index(m.shade)))
    regions = [member.working.region for member in members]

    def corners(of: Sequence[plan.Region]) -> Array:
        return np.sort(np.reshape(shapely.total_bounds(of), (2, 2)) @ turn * [1, -1], axis=0)

    whole, (top, bottom) = corners([designed, *regions]), corners(regions)[:, 1]
    extent = np.ptp(whole, axis=0).clip(1.0)
    small = bool(extent.max() <= SMALL or extent[0] < extent[1] / 2)
    width = 480 if small else 1000
    scale = min((width - 2 * MARGIN) / extent[0], (1000 if extent.max() > SMALL else 480) / extent[1], 0.06)
    origin = np.array([(width - scale * extent[0]) / 2, MARGIN]) - scale * np.r_[whole[0, 0], top]
    pixels = shapely.transform(regions, lambda points: origin + scale * points @ turn * [1, -1])
    shapes = (
        tag(
            "a",
            tag("title", f"{m.working.name}: {m.status} {m.utilisation} {m.governing.title if m.governing else ''}"),
            tag(f"path.{m.shade}.{m.working.kind}", d=outline(region)),
            href=f"#{m.key}",
            tabindex=-1,
        )
        for m, region in zip(members, pixels)
    )
    box = f"0 0 {width} {scale * (bottom - top) + 2 * MARGIN:.0f}"
    return tag(
        "figure.plan" + ".whole" * (not small),
        tag("figcaption", own.title),
        tag("svg", *shapes, *_names(members, pixels), viewBox=box),
        data_level=index,
    )


def _names(members: Sequence[Member], pixels: Sequence[plan.Region]) -> Iterator[Html]:
    """Each at the first of its places that is free, with its utilisation if that fits. The rest have only tooltips."""
    taken = [region for m, region in zip(members, pixels) if m.working.kind in ("beam", "column", "wall")]
    for member, region in zip(members[::-1], pixels[::-1]):
        name = member.working.name
        near = np.array(taken, object)[shapely.intersects(plan.grow(region.envelope, REACH), taken)]
        texts = (f"{name} {member.utilisation}", name) if member.checks else ()
        tries = ((text, *own) for text in texts for own in _places(member.working.kind, region, LETTER * len(text)))
        for words, at, angle in tries:
            box = plan.rectangle(at, angle, LETTER * len(words), 8.0)
            if not shapely.intersects(box, near).any():
                taken.append(box)
                element = "text.noted" if member.status in ("fails", "unsupported") else "text"
                yield label(words, at + 3 * plan.left_of(plan.unit(angle)), element, round(np.degrees(angle)))
                break


def _places(kind: str, region: plan.Region, length: float) -> Iterator[tuple[Array, float]]:
    """The middle and the angle of a label of this length."""
    x0, y0, x1, y1 = region.bounds
    centre = shapely.get_coordinates(region.point_on_surface())[0]
    if kind in ("beam", "wall"):
        way = max(np.diff(shapely.get_coordinates(region.oriented_envelope), axis=0), key=lambda step: step @ step)
        angle, span = (np.arctan2(way[1], way[0]) + 1.58) % np.pi - 1.58, np.hypot(*way)
        for shift, side in product((0, 0.27, -0.27), (-1, 1)) if span > 0.8 * length else ():
            yield centre + shift * way + side * (region.area / span / 2 + 6) * plan.left_of(plan.unit(angle)), angle
    elif kind == "column":
        beside = (x1 + length / 2 + 1, x0 - length / 2 - 1)
        yield from ((np.array([x, y]), 0.0) for y in (y1 + 6, y0 - 6) for x in beside)
    else:
        shifts = (0, 12, -12, 24) if kind == "footing" or x1 - x0 > length else ()
        yield from ((centre + np.array([0, shift]), 0.0) for shift in shifts if y0 < centre[1] + shift < y1)
        if y1 - y0 > length:
            yield centre, -np.pi / 2
