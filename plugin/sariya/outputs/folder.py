"""Writes the output folder. Everything is made aside first, so a run that stops leaves the last output as it was."""

import json
import re
import tempfile
from pathlib import Path
from typing import Any

from sariya.ifc.write import add_bars
from sariya.outputs.results import results
from sariya.outputs.schedule import write_schedules
from sariya.pipeline import Job, Progress
from sariya.report.page import write_report
from sariya.scope import Scope, scope_of
from sariya_design.structure.building import InputError
from sariya_detailing.drawings.drawing_set import drawing_set
from sariya_detailing.drawings.dxf import write_sheet
from sariya_detailing.drawings.sheets import TitleBlock

FILES = ("reinforced.ifc", "report.html", "bars.abs", "schedule.csv", "schedule.xlsx", "results.json")


def check_target(folder: Path, source: Path) -> None:
    """Refuses, before any work is done, a folder that cannot take the output."""
    if any((folder / name).resolve() == source.resolve() for name in FILES):
        raise InputError(f"{source}: the output would replace it. Choose another folder with -o.")
    for path in (folder / "drawings", folder, *folder.parents):
        if path.exists() and not path.is_dir():
            raise InputError(f"{path}: it is a file, where a folder is needed. Choose another folder with -o.")


def write_folder(job: Job, folder: Path, progress: Progress) -> dict[str, Any]:
    """Gives what was written to results.json."""
    try:
        (folder / "drawings").mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".sariya-", dir=folder) as aside:
            found = _write(job, Path(aside), progress)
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


def _write(job: Job, folder: Path, progress: Progress) -> dict[str, Any]:
    basis, project, sheet_of = job.settings.basis(), job.project, {}
    scope = scope_of(job.settings)
    progress("Writing the IFC")
    add_bars(job.model, job.items, job.demands.structure, basis.steel, scope)
    (folder / "reinforced.ifc").write_text(job.model.to_string(), encoding="utf-8", newline="\n")
    progress("Drawing")
    (folder / "drawings").mkdir()
    names, block = [], TitleBlock(project, scope.stamp, _sheet_notes(job, scope))
    for index, sheet in enumerate(drawing_set(job.demands, job.items, job.verdicts, basis), 1):
        names.append(f"drawings/S{index:02}-{sheet.title.split()[0].lower().strip(':')}.dxf")
        write_sheet(sheet, f"S{index:02}", block, folder / names[-1])
        sheet_of |= {row.member: f"S{index:02}" for row in sheet.rows if row.member not in sheet_of}
    progress("Writing the schedule")
    found = results(job, names, write_schedules(job, sheet_of, folder))
    progress("Writing the report")
    write_report(job, found, folder / "report.html")
    (folder / "results.json").write_text(
        json.dumps(found, indent=1, ensure_ascii=False, allow_nan=False), encoding="utf-8"
    )
    return found


def _earlier_sheets(folder: Path) -> list[str]:
    """The sheets that the last run wrote. No other file is ever removed."""
    try:
        names = json.loads((folder / "results.json").read_text(encoding="utf-8"))["drawings"]
        return [name for name in names if re.fullmatch(r"drawings/S\d+-[a-z]+\.dxf", name)]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def _sheet_notes(job: Job, scope: Scope) -> tuple[str, ...]:
    basis, settings = job.settings.basis(), job.settings
    solids = job.demands.structure.solids
    grades = sorted(
        {f"M{solids[guid].fck or basis.fck:.0f}" for guid, verdict in job.verdicts.items() if verdict.places}
    )
    covers = ", ".join(f"{kind}s {basis.cover(kind):.0f}" for kind in ("slab", "beam", "column", "footing"))
    watched = {
        "concrete": "concrete",
        "steel": "steel",
        "exposure": "exposure",
        "finishes_kn_m2": "finishes",
        "bearing_capacity_kn_m2": "bearing",
    }
    watched |= {"type": "soil type", "zone": "zone", "basic_speed_m_s": "wind"} if basis.site else {}
    defaults = {value.key for value in settings.values() if value.source == "default"}
    assumed = [word for key, word in watched.items() if key in defaults] + ["use"] * (
        {"occupancy", "imposed_kn_m2"} <= defaults
    )
    return (
        "As amended: " + "; ".join(scope.standards[:3]) + ".",
        "; ".join(scope.standards[3:]),
        f"Concrete {', '.join(grades)}. Steel {basis.steel}. Exposure {basis.exposure}. Sizes in mm, levels in m.",
        f"Least cover: {covers}; by the soil, {basis.cover('beam', True):.0f}.",
        f"kN/m2: imposed {settings.derived['imposed_kn_m2']:g}, roof {settings.derived['roof_imposed_kn_m2']:g}, "
        f"finishes {settings.loads.finishes_kn_m2:g}, safe bearing {settings.soil.bearing_capacity_kn_m2:g}.",
        f"Assumed: {', '.join(assumed) or 'none of these'}.",
        "14-T8@150 N12 is 14 bars of 8 mm at up to 150 centres, mark N12.",
        "B1, T1: outer layers. Bars are moved to clear each other, as in the IFC.",
        f"{scope.loads}.",
        "To be checked by a qualified engineer.",
    )
