"""The columns and braces of a tank's staging, checked on sections through their bars."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from sariya_design import plan
from sariya_design.check import Check, Checker
from sariya_design.codes import is13920
from sariya_design.units import UP, Array
from sariya_design.vessels.beams import BeamSteel, check_beam, measured
from sariya_design.vessels.staging_checks import ColumnBars, check_columns, lap_of, lap_room
from sariya_design.vessels.tower import Tower
from sariya_detailing.model.bars import BarSet

STEP = 100.0


def _crossings(sets: Sequence[BarSet], origin: Array, normal: Array, joined: bool = False) -> Array:
    """A row for each bar that passes a plane: the point, the bar's size, and the way to its nearer end.

    If `joined`, an end that faces another is taken as coupled to it.
    """
    rows, tips = (
        [np.zeros((0, 5))],
        np.concatenate([np.zeros((0, 3)), *(bars.points[:, [0, -1]].reshape(-1, 3) for bars in sets)]),
    )
    for bars in sets:
        run = np.r_[0, np.cumsum(np.linalg.norm(np.diff(bars.shape.points, axis=0), axis=1))]
        away = (bars.points - origin) @ normal
        bar, k = np.nonzero((away[:, :-1] > 0) != (away[:, 1:] > 0))
        share = away[bar, k] / (away[bar, k] - away[bar, k + 1])
        points = bars.points[bar, k] + share[:, None] * (bars.points[bar, k + 1] - bars.points[bar, k])
        before = run[k] + share * (run[k + 1] - run[k])
        ways = np.c_[before, run[-1] - before]
        if joined:
            facing = np.linalg.norm(bars.points[bar][:, [0, -1], None] - tips, axis=-1) < bars.diameter + 8
            ways[facing.sum(-1) > 1] = np.inf
        rows.append(np.c_[points, np.full(len(bar), bars.diameter), ways.min(1)])
    return np.concatenate(rows)


def _developed(rows: Array, tower: Tower) -> Array:
    return np.asarray(np.minimum(rows[:, 4] / [lap_of(bar, tower.spec) for bar in rows[:, 3]], 1.0))


def _widest(places: Array, low: float, high: float) -> float:
    """The gap between links, or twice that from the last to an end."""
    places = np.sort(places[(places >= low) & (places <= high)])
    return (
        float(np.diff(np.r_[2 * low - places[0], places, 2 * high - places[-1]]).max()) if len(places) else high - low
    )


def verify_braces(
    tower: Tower, level: float, sets: Sequence[BarSet], name: str, guids: tuple[str, ...]
) -> tuple[list[Check], BeamSteel]:
    """With the steel at a column's face, which the columns must be stronger than."""
    s, beam, checker = tower.sway.staging, replace(tower.brace[0], name=name), Checker(name, guids)
    bars, links = ([own for own in sets if (own.role == "link") == wanted] for wanted in (False, True))
    centres = np.concatenate([np.zeros((0, 3)), *(own.points.mean(1) for own in links)])
    link, faces, checks = (
        min((own.diameter for own in links), default=1e-3),
        (s.diameter / 2, s.chord - s.diameter / 2),
        [],
    )
    for start, end in pairwise([*s.centres, s.centres[0]]):
        way = (end - start) / s.chord
        axes, origin = np.array([[*way, 0], [*plan.left_of(way), 0], [0, 0, 1]]), np.r_[start, level]

        def section(at: float, axes: Array = axes, origin: Array = origin) -> Array:
            rows = _crossings(bars, origin + at * axes[0], axes[0], joined=True)
            rows[:, :3] = (rows[:, :3] - origin) @ axes.T
            return np.asarray(rows[np.abs(rows[:, 1]) < s.brace_width / 2])

        along, across, _ = ((centres - origin) @ axes.T).T
        along = along[np.abs(across) < s.brace_width / 2]
        inside = along[(along > faces[0]) & (along < faces[1])]
        pitch = _widest(along, *((inside.min(), inside.max()) if len(inside) > 1 else faces))
        first = max(inside.min(initial=faces[1]) - faces[0], faces[1] - inside.max(initial=faces[0]))
        checker.rule("First link from a column", is13920.clause("6.3.5"), first - 3, is13920.FIRST_HOOP, "mm")
        for rows in map(section, faces):
            rows = rows[_developed(rows, tower) >= 1 - 1e-6]
            steel = measured(beam, rows[:, 1:3], rows[:, 3], link, pitch - 0.01)
            checks += check_beam(beam, steel, guids).checks
        needed = (rows[:, 3] ** 2).sum()
        for at in np.r_[
            np.arange(faces[0], s.chord / 2 - 50, STEP), np.arange(faces[1], s.chord / 2 + 50, -STEP), s.chord / 2 + 40
        ]:
            own = section(at)
            checker.rule(
                "Bars continuous through their laps",
                "cl 26.2.5.1",
                needed * np.pi / 4,
                _developed(own, tower) @ own[:, 3] ** 2 * np.pi / 4,
                "mm2",
            )
            if beam.ductile:
                allowed = 1.5 * len(rows) if abs(at - s.chord / 2) <= max(lap_room(beam, s), 0) / 2 else len(rows)
                checker.rule("Bars at a section, laps included", is13920.clause("6.2.6.1"), len(own), allowed, "")
    worst = {check.title: check for check in sorted(checks, key=lambda own: own.utilisation)}
    return [*worst.values(), *checker.checks], steel


def verify_column(
    tower: Tower, centre: Array, sets: Sequence[BarSet], brace: BeamSteel, name: str, guids: tuple[str, ...]
) -> list[Check]:
    s, checker = tower.sway.staging, Checker(name, guids)
    bars, ties = ([own for own in sets if (own.role == "tie") == wanted] for wanted in (False, True))
    counts, radii = [], []
    for low, high in s.lifts:
        for level in np.linspace(low, high, 2 + int((high - low) / STEP)):
            rows = _crossings(bars, level * UP, UP)
            counts.append(_developed(rows, tower).sum())
            if level in (low, high):
                radii += np.linalg.norm(rows[:, :2] - centre, axis=1).tolist()
            if tower.brace[0].ductile:
                middle = abs(level - (low + high) / 2) <= (high - low) / 4 + 1
                checker.rule(
                    "Bars at a section, laps included",
                    is13920.clause("7.3.2"),
                    len(rows),
                    round(counts[-1]) * (1.5 if middle else 1),
                    "",
                )
    levels = np.concatenate([np.zeros(0), *(own.origins[:, 2] for own in ties)])
    pitch = max(_widest(levels, low, high) for low, high in s.lifts)
    tie, bar = (min((own.diameter for own in kind), default=1.0) for kind in (ties, bars))
    for below, above in pairwise(s.lifts):
        through = np.diff(
            np.sort(np.r_[below[1] - 20, levels[(levels > below[1] - 20) & (levels < above[0] + 20)], above[0] + 20])
        )
        checker.rule(
            "Ties through a joint",
            is13920.clause("9.2"),
            through.max(),
            max(is13920.JOINT_HOOPS, pitch * (not tower.brace[0].ductile) + 50),
            "mm",
        )
    measure = ColumnBars(bar, max(int(min(counts) + 0.01), 1), round(min(radii, default=1.0), 1), tie, pitch - 0.01)
    checker.rule("Bars in a round column", "cl 26.5.3.1", 6, measure.count, "")
    return check_columns(tower.sway, measure, tower.spec, tower.brace[0], brace, checker).checks
