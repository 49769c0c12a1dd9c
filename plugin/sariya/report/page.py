"""Assembles report.html. The summary is plain HTML; members' pages are compressed, and laid out when asked for."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from sariya.job import Job
from sariya.packing import packed
from sariya.report import summary
from sariya.report.calculation import Calculations
from sariya.report.document import asset, signing, write_document
from sariya.report.index import controls, member_list
from sariya.report.lateral import lateral
from sariya.report.loads import loads, reactions
from sariya.report.markup import Html, tag
from sariya.report.members import Member, Workings, find_members
from sariya.report.plans import find_levels, plans

_CONTENTS = ("verdict", "assumptions", "plans", "members", "loads", "reactions", "lateral")


def write_report(job: Job, workings: Workings, results: dict[str, Any], target: Path) -> None:
    members, calculations = find_members(job, workings), Calculations(job, results)
    pages = tag("script", _packed(map(calculations.page, members)), type="text/plain", id="pages")
    body = [*_summary(job, results, members), _viewer(), pages]
    write_document(job.project, job.scope, body, target, asset("report.js"))


def _packed(pages: Iterable[Html]) -> str:
    """A compressed JSON list, as base64, in which no text can close the script element."""
    return packed("[", (json.dumps(page, ensure_ascii=False) for page in pages), ",", "]")


def _summary(job: Job, results: dict[str, Any], members: Sequence[Member]) -> tuple[Html, Html]:
    structure = job.demands.structure
    levels, notes = find_levels(structure, members), summary.Notes(results, members)
    links = tag("div", *(tag("a", key.capitalize(), href=f"#{key}") for key in _CONTENTS))
    return tag("nav", links, controls(members, levels)), tag(
        "main",
        tag("noscript", tag("p.alert.warning", "Allow JavaScript to open, filter and print members' calculations.")),
        summary.verdict(job, results, members),
        summary.attention(notes),
        summary.assumptions(job, results, notes),
        plans(structure, levels),
        member_list(members, levels),
        loads(job, results),
        reactions(job.demands),
        lateral(job, results, levels),
        signing(),
        tag("div", id="printed"),
    )


def _viewer() -> Html:
    buttons = (tag("button", name.capitalize(), type="button", id=name) for name in ("previous", "next", "close"))
    return tag(
        "aside",
        tag("div.buttons", *buttons),
        tag("div", id="calculation"),
        hidden="",
        tabindex=-1,
        aria_label="Calculation",
    )
