"""One member's page: its verdict, data, figures, bars and checks."""

from collections.abc import Iterator, Sequence
from typing import Any

import shapely

from sariya.pipeline import Job
from sariya.report.markup import Html, facts, join, number, ratio, row, table, tag, typeset, unbroken, words_and_unit
from sariya.report.members import Member, badge
from sariya.scope import scope_of
from sariya_design import plan
from sariya_design.check import Check
from sariya_detailing.drawings.view import callout
from sariya_detailing.schedule import Item, natural

SOURCES = {"model": "from the model", "settings": "from the settings", "default": "assumed"}
RULES = (
    "Where a rule sets a least value, that is the demand. Where it sets a greatest value, that is the capacity. "
    "A length measured on the bars is allowed 1 to 3 mm."
)
_SYMBOLS = {
    "tau c": "τc",
    "load": "P",
    "moment 1": "M1",
    "moment 2": "M2",
    "effective length 1": "le1",
    "effective length 2": "le2",
    "steel": "As",
}


class Calculations:
    def __init__(self, job: Job, results: dict[str, Any]) -> None:
        self._job, self._stamp = job, scope_of(job.settings).stamp
        self._elements = {element["guid"]: element for element in results["elements"]}
        self._notes: dict[str, list[str]] = {}
        for note in results["notes"]:
            for element in note["elements"]:
                self._notes.setdefault(element["guid"], []).append(f"{note['kind'].capitalize()}: {note['text']}")
        self._items: dict[str, list[tuple[Item, plan.Region]]] = {}
        for item in sorted(job.items, key=lambda item: (item.bars.role, natural(item.mark))):
            points = item.bars.points[..., :2].reshape(-1, 2)
            self._items.setdefault(item.cage, []).append((item, shapely.linestrings(points).convex_hull))

    def page(self, member: Member) -> Html:
        working = member.working
        title = tag("h3", working.name, " ", tag("span", f"{working.kind} {working.size}"), " ", badge(member.status))
        return tag(
            "article",
            tag("header", title, tag("span.stamped", self._stamp)),
            *self._verdict(member),
            facts([*working.facts, *self._materials(member)]),
            tag("div.figures", *working.figures),
            *working.tables,
            *self._bars(member),
            *_checks(member),
            tag("p.note", "In the model: ", "; ".join(f"{e.name} [{e.guid}], {e.storey}" for e in member.elements)),
        )

    def _verdict(self, member: Member) -> Iterator[Html]:
        if check := member.governing:
            demand, capacity, unit = check.shown()
            numbers = f"{number(demand)} against {number(capacity)} {typeset(unit)}".strip()
            under = f", under {check.combination}" * bool(check.combination)
            yield tag(
                f"p.governs.{member.shade}",
                tag("b", member.utilisation),
                tag("span", tag("strong", f"{check.title} governs"), f" ({check.clause}): {numbers}{under}."),
            )
        reasons = dict.fromkeys(e.reason or "" for e in member.elements if e.status in ("fails", "unsupported"))
        if member.status == "held":
            yield tag("p.alert.held", "Its own checks pass, but its element fails elsewhere, so its bars are on HOLD.")
        yield from (tag(f"p.alert.{member.status}", reason) for reason in reasons)
        advice = self._job.advice.get(member.working.name) if member.checks else None
        if advice and not any(advice in reason for reason in reasons):
            yield tag("p.alert.fails", advice)
        for text in dict.fromkeys(text for e in member.elements for text in self._notes.get(e.guid, ())):
            yield tag("p.alert.warning" if text.startswith("Warning") else "p.note", text)

    def _materials(self, member: Member) -> list[tuple[str, str]]:
        grades = (self._elements[element.guid]["concrete"] for element in member.elements)
        named = dict.fromkeys(f"{own['grade']}, {SOURCES[own['source']]}" for own in grades if own)
        return [("Concrete", "; ".join(named)), ("Steel", self._job.settings.materials.steel)] if named else []

    def _bars(self, member: Member) -> Iterator[Html]:
        """A lift's own bars; for any other member, the sets of its cage that reach into it."""
        working, roles = member.working, dict[str, dict[tuple[str, float, bool], list[Item]]]()
        for item, reach in self._items.get(member.cage, ()):
            if item.member == working.name or (item.member == member.cage and reach.intersects(working.region)):
                alike = roles.setdefault(item.bars.role, {})
                alike.setdefault((item.mark, item.bars.spacing, item.hold), []).append(item)
        rows = [
            row([role.capitalize(), unbroken(callout(same) + " HOLD" * same[0].hold for same in alike.values())])
            for role, alike in roles.items()
        ]
        if rows:
            yield tag("h4", "Bars that reach it, with their marks")
            yield tag("table.bars", *rows)


def _checks(member: Member) -> Iterator[Html]:
    def rows(checks: Sequence[Check]) -> Iterator[Html]:
        for check in sorted(checks, key=lambda check: check.passes):
            demand, capacity, unit = check.shown()
            title = [check.title, tag("em", " governs")] if check is member.governing else [check.title]
            inputs = ", ".join(_input(key, value) for key, value in check.inputs.items())
            verdict = tag("span.use", ratio(check.utilisation), "" if check.passes else " fails")
            cells: list[str | float] = [join([*title, tag("small", inputs)] if inputs else title), check.clause]
            cells += [check.combination or "envelope"] * (not check.rule)
            element = "tr" + ".broken" * (not check.passes) + ".governing" * (check is member.governing)
            yield row([*cells, demand, capacity, typeset(unit), verdict], element)

    if states := [check for check in member.checks if not check.rule]:
        yield tag("h4", "Limit states, each at its worst place and combination")
        headings = (
            f"Check on {member.working.name}",
            "Clause",
            "Combination",
            ">Demand",
            ">Capacity",
            "Unit",
            ">Ratio",
        )
        yield table(headings, rows(states), "table.states")
    if rules := [check for check in member.checks if check.rule]:
        yield tag("h4", "Detailing rules")
        yield table(
            (f"Rule for {member.working.name}", "Clause", ">Demand", ">Capacity", "Unit", ">Ratio"), rows(rules)
        )
        yield tag("p.note", RULES)


def _input(key: str, value: float) -> str:
    words, unit = words_and_unit(key)
    shown = f"{value:.3f}" if unit == "m" else number(value)
    return f"{_SYMBOLS.get(words, words)} {shown} {unit}".strip().replace(" ", "\N{NO-BREAK SPACE}")
