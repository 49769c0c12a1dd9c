"""The column schedule: for each type of column, its elevation and a section and call-up for every lift."""

from collections.abc import Sequence

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.members.column import LiftDemand
from sariya_design.recognise.measure import Box, envelope
from sariya_design.structure.columns import ColumnStack, Lift
from sariya_detailing.drawings.view import Detail, View, callout
from sariya_detailing.schedule import Item
from sariya_detailing.verify.column import Cut, cut_at

LIFTS_IN_A_VIEW = 5


def by_mark(items: Sequence[Item], *roles: str) -> list[list[Item]]:
    alike: dict[tuple[str, str, float], list[Item]] = {}
    for item in items:
        if item.bars.role in roles:
            alike.setdefault((item.mark, item.bars.role, item.bars.spacing), []).append(item)
    return list(alike.values())


def listed(names: Sequence[str]) -> list[str]:
    """Names in lines short enough for a title."""
    return [", ".join(names[k : k + 5]) for k in range(0, len(names), 5)]


def column_details(
    stack: ColumnStack, lifts: Sequence[LiftDemand], items: list[Item], names: list[str], shown: list[Item]
) -> list[Detail]:
    """`names` are all the stacks that are like this one, and `shown` all their bars."""
    details = []
    for first in range(0, len(lifts), LIFTS_IN_A_VIEW):
        part = lifts[first : first + LIFTS_IN_A_VIEW]
        own = [item for item in items if item.member in {demand.name for demand in part}]
        if not own:
            continue
        elevation, table = _elevation(part, items, first == 0, part[-1] is lifts[-1]), _table(part, items)
        elevation.title(stack.name + " AND LIKE" * (len(names) > 1), hold=any(item.hold for item in own))
        for words in listed(names)[::-1]:
            low, high = table.bounds()
            table.text(((low[0] + high[0]) / 2, high[1] + table.mm(3.5)), words, 3.5)
        table.title("SECTIONS")
        numbers = {demand.name.split("/")[1] for demand in part}
        details.append(Detail([elevation, table], [item for item in shown if item.member.split("/")[1] in numbers]))
    return details


def _elevation(lifts: Sequence[LiftDemand], items: Sequence[Item], lowest: bool, highest: bool) -> View:
    first = lifts[0].lift
    window = shapely.box(-1e5, first.bottom - 3000 * lowest, 1e5, lifts[-1].lift.top + 3000 * highest)
    view = View(50 if lifts[-1].lift.top - first.bottom <= 20_000 else 100)
    axis = plan.axes_at(_box(first).angle)[int(_box(first).sides.argmax())]

    def across(points: np.ndarray) -> np.ndarray:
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
    for bars in (item.bars for item in items):
        for points in bars.points:
            if bars.role in ("tie", "horizontal"):
                line = shapely.LineString([(at, points[0, 2]) for at in (across(points).min(), across(points).max())])
                view.draw(line.intersection(window), "LINKS")
            elif bars.role != "cross-tie":
                view.draw(shapely.LineString(np.c_[across(points), points[:, 2]]).intersection(window), "BARS")
    uprights = [item.bars for item in items]
    for lift in (demand.lift for demand in lifts):
        view.dimension((left - 200, lift.bottom), (left - 200, lift.top), 6.0)
        view.label(
            f"{lift.top / 1000:+.3f}",
            [((right + 200 + view.mm(9 + k), lift.top - view.mm(2)), None) for k in (0, 5, 10)],
        )
        feet = np.concatenate(
            [np.zeros(0), *(bars.points[..., 2].min(1) for bars in uprights if bars.role == "vertical")]
        ).round()
        for foot in np.unique(feet[(feet >= lift.bottom) & (feet < lift.clear_top)]):
            cut = cut_at(uprights, foot + 1)
            if (from_below := cut.lowest < foot - 1).any():
                lap = 5 * round(float(cut.above[from_below].min() + 1) / 5)
                view.dimension(
                    (right + 200, foot), (right + 200, foot + lap), -4.0, f"LAP {lap:.0f}" + " MIN" * lift.wall
                )
                view.dimension((right + 200, lift.bottom), (right + 200, foot), -4.0)
    return view


def _box(lift: Lift) -> Box:
    """The rectangle in which a section is drawn square."""
    return envelope(lift.footprint) if lift.corners else Box(lift.centre, lift.angle, np.array(lift.sides))


def _table(lifts: Sequence[LiftDemand], items: Sequence[Item]) -> View:
    """A cell for each lift, the lowest at the bottom."""
    largest = max(_box(demand.lift).sides.max() for demand in lifts)
    view = View(next((scale for scale, most in ((10, 600), (20, 5500), (25, 7000)) if largest <= most), 50))
    margin = 15 + 10 * any(demand.lift.corners for demand in lifts)  # a polygon is dimensioned all round
    width, floor = largest + view.mm(65 + margin), 0.0
    for demand in lifts:
        lift, own = demand.lift, [item for item in items if item.member == demand.name]
        lines = [
            f"LIFT {demand.name.split('/')[1]}: {lift.size}",
            f"{lift.bottom / 1000:+.3f} to {lift.top / 1000:+.3f}",
        ]
        cut = cut_at([item.bars for item in items], lift.above_laps)
        lines.append(
            "Section: "
            + " + ".join(f"{n}-T{size:.0f}" for size, n in zip(*np.unique(cut.diameter, return_counts=True)))
        )
        for role, word in (
            ("vertical", " from here"),
            ("starter", " starters"),
            ("tie", " ties"),
            ("cross-tie", " cross-ties"),
            ("horizontal", " horizontal"),
        ):
            lines += [callout(same) + word for same in by_mark(own, role)]
        lines += ["NOT DESIGNED"] * (not own) + ["HOLD"] * any(item.hold for item in own)
        height = max(_box(lift).sides[1] + view.mm(margin + 1 + 14 * lift.wall), view.mm(4.2 * len(lines) + 5))
        centre = np.array([view.mm(11) + largest / 2, floor + height / 2 + view.mm(3)])
        view.draw(shapely.box(0, floor, width, floor + height), "SHEET")
        for row, words in enumerate(lines):
            at = largest + view.mm(margin), floor + height - view.mm(4.5 + 4.2 * row)
            view.text(at, words, layer="HOLD" if words in ("HOLD", "NOT DESIGNED") else "TEXT", left=True)
        _section(view, demand, own, cut, centre)
        floor += height
    return view


def _section(view: View, demand: LiftDemand, items: Sequence[Item], cut: Cut, centre: np.ndarray) -> None:
    lift, box = demand.lift, _box(demand.lift)
    half = box.sides / 2

    def flat(points: np.ndarray) -> np.ndarray:
        return np.asarray(centre + (points[..., :2] - box.centre) @ plan.axes_at(box.angle).T)

    view.path(flat(shapely.get_coordinates(lift.footprint)), "CONCRETE")
    for bars in (item.bars for item in items if item.bars.role in ("tie", "cross-tie", "horizontal")):
        for index in np.unique(bars.origins[:, :2].round(), axis=0, return_index=True)[1]:
            view.path(flat(bars.points[index]), "BARS")
    for point, size in zip(flat(cut.points), cut.diameter):
        view.dot(point, size / 2)
    if lift.wall:
        _spacings(view, np.unique(flat(cut.points)[:, 0].round()), centre + half * [-1, 1], centre[0] + half[0])
    if lift.corners:
        for start, end in flat(plan.edges(lift.footprint)):
            view.dimension(start, end, -4.0)
        return
    view.dimension(centre - half, centre + half * [1, -1], -6.0)
    view.dimension(centre - half, centre + half * [-1, 1], 4.0)


def _spacings(view: View, places: np.ndarray, corner: np.ndarray, end: float) -> None:
    """Along a wall's top edge: to the first bar, then each stretch of equal spaces."""
    stops = np.r_[corner[0], places, end]
    gaps = np.diff(stops)
    for group in plan.groups(len(gaps), [(k, k + 1) for k in range(len(gaps) - 1) if abs(gaps[k] - gaps[k + 1]) < 3]):
        words = f"{len(group)} x {gaps[group].mean():.0f}" * (len(group) > 1)
        view.dimension((stops[group[0]], corner[1]), (stops[group[-1] + 1], corner[1]), 3.0, words)
