"""The column schedule: for each type of column, its elevation and a section and call-up for every lift."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.members.column import LiftDemand
from sariya_design.recognise.measure import Box
from sariya_design.structure.columns import Lift
from sariya_design.units import Array
from sariya_detailing.drawings.drafting import Drafting
from sariya_detailing.drawings.lettering import DIAMETER, TEXT, also, callout, metres, text_width
from sariya_detailing.drawings.plans import box_of
from sariya_detailing.drawings.tables import split
from sariya_detailing.drawings.view import Detail, View, scale_for
from sariya_detailing.schedule.items import Item
from sariya_detailing.verify.column import cut_at

MOST_LABELLED = 14
_CALLED = {
    "vertical": " from here",
    "starter": " starters",
    "tie": " ties",
    "cross-tie": " cross-ties",
    "horizontal": " horizontal",
}


def _called(item: Item) -> str:
    shape = item.bars.shape
    return f" helix, pitch {shape.dimensions[1]}" if shape.name == "helix" else _CALLED[item.bars.role]


def by_mark(items: Sequence[Item], *roles: str) -> list[list[Item]]:
    alike: dict[tuple[str, str, float], list[Item]] = {}
    for item in items:
        if item.bars.role in roles:
            alike.setdefault((item.mark, item.bars.role, item.bars.spacing), []).append(item)
    return list(alike.values())


def column_details(
    drafting: Drafting, lifts: Sequence[LiftDemand], items: list[Item], names: list[str]
) -> list[Detail]:
    """`names` are all the stacks that are like this one."""
    wall, room, details = lifts[0].lift.wall, drafting.room, []
    largest = max(_box(demand.lift, drafting).sides.max() for demand in lifts)
    cells = _cells(lifts, items)
    scale = scale_for([largest], [room[0] * 0.45], (10,) if largest <= 600 and len(cells) <= 5 else (20,))
    heights = [
        max(_cell_height(cell, scale, drafting), (cell.lifts[-1].lift.top - cell.lifts[0].lift.bottom) / 50)
        for cell in cells
    ]
    even = sum(heights) / np.ceil(sum(heights) / (room[1] - 85)) + max(heights) / 2
    for group in split(heights, [min(even, room[1] - 85)]):
        own = [cells[k] for k in group]
        part = [demand for cell in own for demand in cell.lifts]
        members = {demand.name for demand in part}
        shown = [item for item in items if item.member in members]
        if not shown:
            continue
        hold = any(item.hold for item in shown) or any(drafting.on_hold(demand.lift.guids) for demand in part)
        name = f"{'WALL' if wall else 'COLUMN'} {names[0]}"
        ends = part[0] is lifts[0], part[-1] is lifts[-1]
        elevation, table = _elevation(drafting, part, items, *ends), _table(drafting, own, items, scale)
        elevation.title(name, hold=hold, lines=also(names))
        table.title(names[0], "sections")
        legs = [_legs(drafting, part[-side].lift, items, side, names[0]) for side in (1, 0) if ends[side]]
        details.append(Detail("WALLS" if wall else "COLUMNS", [elevation, table, *filter(None, legs)], shown, names))
    return details


def _legs(drafting: Drafting, lift: Lift, items: Sequence[Item], side: int, name: str) -> View | None:
    """The plan of the legs at the foot (0) or the head (1), with the level of each."""
    box, middle = _box(lift, drafting), (lift.bottom + lift.clear_top) / 2
    view = View(scale_for(box.sides + 1200, drafting.room * 0.45, (20, 25)))
    labels: dict[str, list[Array]] = {}
    for item in (item for item in items if item.bars.role in ("vertical", "starter")):
        for corners in item.bars.corners:
            corners = corners[:: 1 if (corners[0, 2] > corners[-1, 2]) == side else -1]
            if abs(corners[0, 2] - corners[1, 2]) < 5 and (corners[0, 2] > middle) == side:
                leg = (corners[:2, :2] - box.centre) @ plan.axes_at(box.angle).T
                view.path(leg, "BARS")
                view.dot(leg[1], max(item.bars.diameter / 2, view.mm(0.5)))
                level = f" {lift.top - corners[0, 2]:.0f} down" * side
                labels.setdefault(item.mark + level, []).append(leg[0])
    if not labels:
        return None
    view.path((shapely.get_coordinates(lift.footprint) - box.centre) @ plan.axes_at(box.angle).T, "CONCRETE")
    low, high = view.bounds()
    view.fan(_one_by_one(labels, lift), low[int(lift.wall)], high[int(lift.wall)], lift.wall)
    view.title(name, f"legs at the {'head' if side else 'foot'}")
    return view


def _elevation(
    drafting: Drafting, lifts: Sequence[LiftDemand], items: Sequence[Item], lowest: bool, highest: bool
) -> View:
    first = lifts[0].lift
    box = _box(first, drafting)
    low, high = first.bottom - 3000 * lowest, lifts[-1].lift.top + 3000 * highest
    window = shapely.box(-1e5, low, 1e5, high)
    view = View(scale_for((box.sides.max(), lifts[-1].lift.top - first.bottom + 1000), drafting.room - 60, (50,)))
    axis = plan.axes_at(box.angle)[int(box.sides.argmax())]

    def across(points: Array) -> Array:
        return np.asarray((points[..., :2] - first.centre) @ axis)

    solid, left, right = [], 0.0, 0.0
    for lift in (demand.lift for demand in lifts):
        edge = across(shapely.get_coordinates(lift.footprint))
        left, right = min(left, edge.min()), max(right, edge.max())
        solid += [shapely.box(edge.min(), lift.bottom, edge.max(), lift.top)]
        solid += [shapely.box(edge.min() - 200, lift.clear_top, edge.max() + 200, lift.top)] * (
            lift.clear_top < lift.top
        )
    view.draw(plan.union(solid), "CONCRETE")
    uprights = [item.bars for item in items if item.bars.reaches(low, high)]
    for bars in (bars for bars in uprights if bars.role != "cross-tie"):
        for points in bars.points:
            if bars.shape.name == "helix":
                view.draw(shapely.LineString(np.c_[across(points), points[:, 2]]).simplify(3.0), "LINKS")
            elif bars.role in ("tie", "horizontal"):
                line = shapely.LineString([(at, points[0, 2]) for at in (across(points).min(), across(points).max())])
                view.draw(line.intersection(window), "LINKS")
            else:
                view.draw(shapely.LineString(np.c_[across(points), points[:, 2]]).intersection(window), "BARS")
    feet = np.concatenate([np.zeros(0), *(b.points[..., 2].min(1) for b in uprights if b.role == "vertical")]).round()
    for demand in lifts:
        lift = demand.lift
        zones = _tie_zones([item for item in items if item.member == demand.name])
        for start, end, words in zones:
            view.dimension((left - 200, start), (left - 200, end), 3.0, words)
        view.dimension((left - 200, lift.bottom), (left - 200, lift.top), 13.0)
        for foot in np.unique(feet[(feet >= lift.bottom) & (feet < lift.clear_top)]):
            cut = cut_at(uprights, foot + 1)
            if (from_below := cut.lowest < foot - 1).any():
                lap = 5 * round(float(cut.above[from_below].min() + 1) / 5)
                view.dimension(
                    (right + 200, foot), (right + 200, foot + lap), -4.0, f"LAP {lap:.0f}" + " MIN" * lift.wall
                )
                view.dimension((right + 200, lift.bottom), (right + 200, foot), -4.0)
    for level in (first.bottom, *(demand.lift.top for demand in lifts)):
        places = [(right + 200 + view.mm(away), level - view.mm(drop)) for away in (9, 17) for drop in (2, 6)]
        view.label(metres(level), [(at, None) for at in places])
    return view


def _tie_zones(items: Sequence[Item]) -> list[tuple[float, float, str]]:
    """Each run of the outer ties at one pitch: its first and last level, and its pitch."""
    ties = [item for item in items if item.bars.role in ("tie", "horizontal")]
    longest = max((item.bars.shape.length for item in ties), default=0.0)
    rows = sorted(
        {
            (round(z), callout([item]).partition("@")[2].split(" ")[0])
            for item in ties
            if item.bars.shape.length > 0.93 * longest
            for z in item.bars.origins[:, 2]
        }
    )
    rows = [row for row, before in zip(rows, [(-np.inf, ""), *rows]) if row[0] - before[0] > 25]
    runs = [(pitch, [z for z, _ in run]) for pitch, run in groupby((r for r in rows if r[1]), lambda row: row[1])]
    return [(levels[0], levels[-1], f"@{pitch}") for pitch, levels in runs]


def _box(lift: Lift, drafting: Drafting) -> Box:
    """The rectangle in which a section is drawn square: a column as it is on the plans, and a wall lengthwise."""
    box = box_of(lift)
    ways = [plan.unit(box.angle + k * np.pi / 2) @ drafting.grid.turn @ (1, 0.999 * lift.wall) for k in range(4)]
    quarters = max(range(0, 4, 1 + lift.wall), key=ways.__getitem__)
    return Box(box.centre, box.angle + quarters * np.pi / 2, box.sides[:: -1 if quarters % 2 else 1])


class _Cell(NamedTuple):
    """Lifts, one above the other, that have the same section and the same bars."""

    lifts: list[LiftDemand]
    lines: list[str]


def _cells(lifts: Sequence[LiftDemand], items: Sequence[Item]) -> list[_Cell]:
    cells: list[_Cell] = []
    for demand in lifts:
        lift, own = demand.lift, [item for item in items if item.member == demand.name]
        sizes = zip(*np.unique(cut_at([item.bars for item in items], lift.above_laps).diameter, return_counts=True))
        size = f"{DIAMETER}{lift.sides[0]:.0f}" if lift.round else lift.size
        lines = [size, "Section: " + " + ".join(f"{n}-T{size:.0f}" for size, n in sizes)]
        lines += [callout(same) + _called(same[0]) for role in _CALLED for same in by_mark(own, role)]
        lines += ["NOT DESIGNED"] * (not own) + ["HOLD"] * any(item.hold for item in own)
        if cells and cells[-1].lines == lines and cells[-1].lifts[0].lift.footprint.equals(lift.footprint):
            cells[-1].lifts.append(demand)
        else:
            cells.append(_Cell([demand], lines))
    return cells


def _cell_height(cell: _Cell, scale: int, drafting: Drafting) -> float:
    """On paper."""
    lift = cell.lifts[0].lift
    return float(
        max(
            _box(lift, drafting).sides[1] / scale + 18 + 16 * bool(lift.corners) + 40 * lift.wall,
            4.2 * len(cell.lines) + 13,
        )
    )


def _table(drafting: Drafting, cells: Sequence[_Cell], items: Sequence[Item], scale: int) -> View:
    """The lowest at the bottom."""
    view, floor = View(scale), 0.0
    half = max(_box(cell.lifts[0].lift, drafting).sides[0] for cell in cells) / 2 + view.mm(21)
    width = (
        half
        + max(text_width(words, view.mm(TEXT)) for cell in cells for words in [*cell.lines, "+00.000 to +00.000"])
        + view.mm(3)
    )
    for cell in cells:
        first, last, height = cell.lifts[0], cell.lifts[-1], view.mm(_cell_height(cell, scale, drafting))
        numbers = " to ".join(dict.fromkeys(demand.name.rpartition("/")[2] for demand in (first, last)))
        heads = [
            f"EACH OF LIFTS {numbers}" if last is not first else f"LIFT {numbers}",
            f"{metres(first.lift.bottom)} to {metres(last.lift.top)}",
        ]
        view.draw(shapely.box(-half, floor, width, floor + height), "SHEET")
        for row, words in enumerate(heads + cell.lines):
            at = half, floor + height - view.mm(4.5 + 4.2 * row)
            view.text(at, words, layer="HOLD" if words in ("HOLD", "NOT DESIGNED") else "TEXT", left=True)
        _section(view, first, _box(first.lift, drafting), items, np.array([0, floor + height / 2]))
        floor += height
    return view


def _section(view: View, demand: LiftDemand, box: Box, items: Sequence[Item], centre: Array) -> None:
    lift, half = demand.lift, box.sides / 2
    window = np.r_[centre - half - view.mm(4), centre + half + view.mm(4)]  # a wall's bars may run on into the next

    def flat(points: Array) -> Array:
        return np.asarray(centre + (points[..., :2] - box.centre) @ plan.axes_at(box.angle).T)

    view.path(flat(shapely.get_coordinates(lift.footprint)), "CONCRETE")
    labels, uprights, drawn = dict[str, list[Array]](), dict[str, list[Array]](), set[object]()
    level = lift.above_laps
    for item in (item for item in items if item.member == demand.name or item.bars.reaches(level - 1, level + 1)):
        if item.member == demand.name and item.bars.role in ("tie", "cross-tie", "horizontal"):
            for line in flat(item.bars.points):
                if (key := (item.mark, *((line.min(0) + line.max(0)) // 60))) not in drawn:
                    drawn.add(key)
                    view.draw(shapely.clip_by_rect(shapely.LineString(line), *window), "BARS")
                    line = line.clip(window[:2], window[2:])
                    longest = np.linalg.norm(np.diff(line, axis=0), axis=1).argmax()
                    labels.setdefault(item.mark, []).append(line[longest] * 0.7 + line[longest + 1] * 0.3)
        for point in flat(cut_at([item.bars], level).points):
            view.dot(point, item.bars.diameter / 2)
            uprights.setdefault(item.mark, []).append(point)
    if lift.wall:
        places = flat(cut_at([item.bars for item in items], level).points)[:, 0]
        _spacings(view, np.unique(places.round()), centre + half * [-1, 1], centre[0] + half[0])
    if lift.corners:
        for start, end in flat(plan.edges(lift.footprint)):
            view.dimension(start, end, -4.0)
    else:
        view.dimension(centre - half, centre + half * [1, -1], -6.0)
    k, rest = int(lift.wall), [(mark, np.array(points)) for mark, points in labels.items()]
    reach = half[k] + view.mm(5) * lift.wall  # past a wall's dimensions
    view.fan(rest + _one_by_one(uprights, lift), centre[k] - reach, centre[k] + reach, lift.wall)


def _one_by_one(places: dict[str, list[Array]], lift: Lift) -> list[tuple[str, Array]]:
    """A label for each bar, if they differ and are not too many. Or else one for each kind."""
    if len(places) > 1 and (lift.wall or sum(map(len, places.values())) <= MOST_LABELLED):
        return [(words, at[None]) for words, own in places.items() for at in own]
    return [(words, np.array(own)) for words, own in places.items()]


def _spacings(view: View, places: Array, corner: Array, end: float) -> None:
    """Along a wall's top edge: to the first bar, then each stretch of equal spaces."""
    stops = np.r_[corner[0], places, end]
    gaps = np.diff(stops)
    for group in plan.groups(len(gaps), [(k, k + 1) for k in range(len(gaps) - 1) if abs(gaps[k] - gaps[k + 1]) < 3]):
        words = f"{len(group)} x {gaps[group].mean():.0f}" * (len(group) > 1)
        view.dimension((stops[group[0]], corner[1]), (stops[group[-1] + 1], corner[1]), 3.0, words)
