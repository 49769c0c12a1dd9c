"""An issue as it is stored in results.json, and its list of changes."""

import base64
import json
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from sariya.outputs.publish import RESULTS, earlier_results
from sariya.outputs.records import FORMAT
from sariya.packing import packed
from sariya_design.errors import InputError
from sariya_design.structure.building import Frame
from sariya_detailing.model.bars import BarSet
from sariya_detailing.model.shapes import Shape
from sariya_detailing.revisions.issue import Change, Issue, Lot
from sariya_detailing.revisions.keeping import Issued

CHANGE_COLUMNS = ("change", "member", "storey", "mark", "diameter_mm", "length_mm", "count", "mass_kg", "status")


def previous_issue(folder: Path, needed: bool = False) -> Issue:
    """That of the design in a folder."""
    results, path = earlier_results(folder), folder / RESULTS
    if not results or "revision" not in results:
        if needed:
            raise InputError(f"{folder}: it holds no earlier design. Give --previous the folder that `design` wrote.")
        return Issue()
    if results.get("format") != FORMAT:
        raise InputError(f"{path}: a later Sariya wrote it. Update Sariya, or choose another folder.")
    try:
        own = results["revision"]
        marks = {mark: _shape(row) for mark, row in own["shapes"].items()}
        lots = [
            Lot(guid, member, storey, mark, bool(hold), int(n)) for guid, member, storey, mark, hold, n in own["bars"]
        ]
        sheets = {number: (str(one["digest"]), int(one["revision"])) for number, one in own["sheets"].items()}
        changes = [Change(*(row[name] for name in CHANGE_COLUMNS)) for row in own["changes"]]
        last = max([int(own["last_mark"]), *(int(mark[1:]) for mark in marks)])
        if not all(marks[lot.mark].cut_length > 0 for lot in lots):
            raise ValueError("a bar has no length")
        cages, revised, withdrawn = _unpacked(own["cages"]), list(own["revised"]), list(own["withdrawn"])
        return Issue(
            int(own["number"]), str(own["steel"]), last, marks, lots, sheets, changes, cages, revised, withdrawn
        )
    except (ValueError, KeyError, TypeError, AttributeError, zlib.error) as error:
        raise InputError(
            f"{path}: its record of the last issue is damaged. Restore it, or choose another folder."
        ) from error


def issue_record(issue: Issue) -> dict[str, Any]:
    rows = [dict(zip(CHANGE_COLUMNS, vars(one).values())) | {"mass_kg": round(one.mass, 3)} for one in issue.changes]
    return {
        "number": issue.number,
        **{
            f"{kind}_kg": round(sum(r["mass_kg"] for r in rows if r["change"] == kind), 1)
            for kind in ("added", "removed")
        },
        "changes": rows,
        "revised": issue.revised,
        "withdrawn": issue.withdrawn,
        "sheets": {number: {"revision": own, "digest": digest} for number, (digest, own) in issue.sheets.items()},
        "steel": issue.steel,
        "last_mark": issue.last_mark,
        "shapes": {mark: _fields(shape) for mark, shape in issue.marks.items()},
        "bars": [_fields(lot) for lot in issue.lots],
        "cages": _packed(issue.cages),
    }


def _fields(record: Shape | Lot) -> list[Any]:
    return [getattr(record, name) for name in record.__dataclass_fields__]


def _shape(row: Sequence[Any]) -> Shape:
    return Shape(row[0], *map(tuple, row[1:]))


def _packed(cages: Mapping[str, Issued]) -> str:
    """Every bar's place, as its origin and axes in doubles, within compressed JSON."""

    def row(bars: BarSet) -> list[Any]:
        exact = np.concatenate((bars.origins[:, None], bars.axes), 1)  # or the next issue would draw them otherwise
        places = base64.b64encode(exact.astype("<f8").tobytes()).decode()
        return [bars.role, bars.guids, _fields(bars.shape), places, float(bars.spacing), bars.group]

    def member(own: Issued) -> list[Any]:
        frame = own.frame.origin.tolist(), own.frame.angle
        return [own.digest, own.concrete.round(2).tolist(), *frame, list(map(row, own.bars))]

    entries = (f"{json.dumps(name)}: {json.dumps(member(own), default=float)}" for name, own in cages.items())
    return packed("{", entries, ", ", "}")


def _unpacked(text: str) -> dict[str, Issued]:
    def bars(row: Sequence[Any]) -> BarSet:
        role, guids, shape, places, spacing, group = row
        table = np.frombuffer(base64.b64decode(places), "<f8").reshape(-1, 4, 3)
        return BarSet(role, tuple(guids), _shape(shape), table[:, 0].copy(), table[:, 1:].copy(), spacing, group)

    plain = json.loads(zlib.decompress(base64.b64decode(text)))
    return {
        name: Issued(digest, np.array(concrete), Frame(np.array(origin), angle), tuple(map(bars, rows)))
        for name, (digest, concrete, origin, angle, rows) in plain.items()
    }
