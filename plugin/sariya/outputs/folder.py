"""Writes the output folder. Everything is made aside first, so a run that stops leaves the last output as it was."""

import json
import re
import tempfile
from pathlib import Path
from typing import Any

from sariya.ifc.write import add_bars
from sariya.outputs.drawings import PDF, write_drawings
from sariya.outputs.results import results
from sariya.outputs.schedule import write_schedules
from sariya.pipeline import Job, Progress
from sariya.report.page import write_report
from sariya.scope import scope_of
from sariya_design.structure.building import InputError
from sariya_detailing.drawings.paper import TitleBlock

FILES = ("reinforced.ifc", "report.html", "bars.abs", "schedule.csv", "schedule.xlsx", "results.json")


def check_target(folder: Path, source: Path) -> None:
    """Refuses, before any work is done, a folder that cannot take the output."""
    if any((folder / name).resolve() == source.resolve() for name in FILES):
        raise InputError(f"{source}: the output would replace it. Choose another folder with -o.")
    for path in (folder / "drawings", folder, *folder.parents):
        if path.exists() and not path.is_dir():
            raise InputError(f"{path}: it is a file, where a folder is needed. Choose another folder with -o.")


def write_folder(job: Job, folder: Path, block: TitleBlock, pdf: bool, progress: Progress) -> dict[str, Any]:
    """Gives what was written to results.json."""
    try:
        (folder / "drawings").mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".sariya-", dir=folder) as aside:
            found = _write(job, Path(aside), block, pdf, progress)
            stale = set(_earlier_sheets(folder)) - set(found["drawings"])
            for name in (
                *FILES[:-1][::-1],
                *found["drawings"],
                FILES[-1],
            ):  # the workbook first: it is the likeliest to be open
                (Path(aside) / name).replace(folder / name)
        for name in stale:
            (folder / name).unlink(missing_ok=True)
    except OSError as error:
        place = error.filename2 or error.filename or folder
        raise InputError(
            f"{place}: it cannot be written ({error.strerror}). Close it if it is open, or choose another folder."
        ) from error
    return found


def _write(job: Job, folder: Path, block: TitleBlock, pdf: bool, progress: Progress) -> dict[str, Any]:
    progress("Drawing")
    sheets, sheet_of = write_drawings(job, block, folder, pdf)
    progress("Writing the IFC")
    add_bars(job.model, job.items, job.demands.structure, job.settings.materials.steel, scope_of(job.settings))
    (folder / "reinforced.ifc").write_text(job.model.to_string(), encoding="utf-8", newline="\n")
    progress("Writing the schedule")
    found = results(job, sheets + [PDF] * pdf, write_schedules(job, sheet_of, folder))
    progress("Writing the report")
    write_report(job, found, folder / "report.html")
    text = json.dumps(found, indent=1, ensure_ascii=False, allow_nan=False)
    (folder / "results.json").write_text(text, encoding="utf-8")
    return found


def _earlier_sheets(folder: Path) -> list[str]:
    """The sheets that the last run wrote. No other file is ever removed."""
    try:
        names = json.loads((folder / "results.json").read_text(encoding="utf-8"))["drawings"]
        return [name for name in names if name == PDF or re.fullmatch(r"drawings/S\d+-[a-z]+\.dxf", name)]
    except (OSError, ValueError, KeyError, TypeError):
        return []
