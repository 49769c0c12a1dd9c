"""Each element's status, from the checks on its bars and from what earlier stages said of it."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from sariya_design.check import Check, failures
from sariya_design.structure.building import Account, Structure
from sariya_design.structure.solid import MEMBERS
from sariya_detailing.model.bars import Cage
from sariya_detailing.verify.building import BEYOND_BARS

Status = Literal["ok", "fails", "unsupported", "ignored"]
STATUSES: tuple[Status, ...] = ("ok", "fails", "unsupported", "ignored")


@dataclass(frozen=True)
class Verdict:
    guid: str
    name: str
    kind: str
    storey: str
    status: Status
    reason: str | None
    utilisation: float | None
    places: tuple[str, ...]  # the spans, lifts, panels or pad that it is part of


def verdicts(
    structure: Structure, account: Account, cages: Collection[Cage], advice: dict[str, str] | None
) -> dict[str, Verdict]:
    """There is no `advice` where the bars are a model's own."""
    checks: dict[str, list[Check]] = {}
    for cage in cages:
        for check in cage.checks:
            for guid in check.guids:
                checks.setdefault(guid, []).append(check)
    barred = {guid for cage in cages for bars in cage.steel for guid in bars.guids}
    pads = {guid for pad in structure.pads for guid in pad.guids}

    found = {}
    for guid, solid in structure.solids.items():
        if solid.kind not in MEMBERS and guid not in account.aside and guid not in checks:
            continue
        own = checks.get(guid, [])
        failed = sorted(failures(own), key=lambda c: c.rule and c.title not in BEYOND_BARS)  # causes before effects
        status: Status
        reason: str | None
        if guid in account.aside:
            status, reason = account.aside[guid]
            own = []
        elif advice is None and failed and guid not in barred and guid not in account.doubts:
            status, reason = "fails", "It has no bars."
        elif not own or guid not in barred:
            status, reason = "unsupported", "It lies wholly within other members, so it has no bars of its own."
        elif guid in account.doubts:
            status, reason = "unsupported", account.doubts[guid] + " Its bars are on HOLD." * (advice is not None)
        elif failed:
            others = dict.fromkeys(f"{c.title.lower()} ({c.clause})" for c in failed if c.title != failed[0].title)
            more = f" Also: {'; '.join(others)}." if others else ""
            status, reason = "fails", f"{failed[0]}.{more} {(advice or {}).get(failed[0].place, '')}".strip()
        else:
            status, reason = "ok", None
        use = failed[0].utilisation if failed and own else max((c.utilisation for c in own if not c.rule), default=None)
        places = tuple(dict.fromkeys(check.place for check in own))
        found[guid] = Verdict(
            guid, solid.name, "footing" if guid in pads else solid.kind, solid.storey, status, reason, use, places
        )
    return found
