"""Assembles report.html. The summary is plain HTML; members' pages are compressed, and laid out when asked for."""

import base64
import hashlib
import json
import zlib
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from typing import Any

from sariya.pipeline import Job
from sariya.report import summary
from sariya.report.calculation import Calculations
from sariya.report.index import controls, member_list
from sariya.report.lateral import lateral
from sariya.report.loads import loads, reactions
from sariya.report.markup import Html, section, tag
from sariya.report.members import Member, find_members
from sariya.report.plans import find_levels, plans
from sariya.scope import NOT_CHECKED, scope_of

_CONTENTS = ("verdict", "assumptions", "plans", "members", "loads", "reactions", "lateral")


def write_report(job: Job, results: dict[str, Any], target: Path) -> None:
    members, script = find_members(job), _asset("report.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    footer = json.dumps(f"{scope_of(job.settings).stamp}. {NOT_CHECKED}")
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("link", rel="icon", href="data:,"),
        tag("title", f"{job.project}: structural calculations"),
        tag("style", _asset("report.css"), Html(f"@page {{ @bottom-left {{ content: {footer}; }} }}")),
    )
    calculations = Calculations(job, results)
    body = tag(
        "body",
        *_summary(job, results, members),
        _viewer(),
        tag("script", _packed([calculations.page(member) for member in members]), type="text/plain", id="pages"),
        tag("script", script),
    )
    target.write_bytes(f"<!doctype html>\n{tag('html', head, body, lang='en')}\n".encode(errors="replace"))


def _asset(name: str) -> Html:
    return Html(files("sariya.report").joinpath(name).read_text(encoding="utf-8"))


def _packed(pages: Sequence[Html]) -> str:
    """As base64, in which no text can close the script element."""
    return base64.b64encode(zlib.compress(json.dumps(pages, ensure_ascii=False).encode(errors="replace"))).decode()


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
        section(
            "signing",
            "Checked by",
            tag("p", f"{NOT_CHECKED} They are not approved until this is signed."),
            tag("div.blanks", *(tag("span", blank) for blank in ("Name", "Registration", "Signature", "Date"))),
        ),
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
