"""Writes the files of a building's output folder."""

from collections.abc import Collection
from functools import partial
from pathlib import Path
from typing import Any

from sariya.ifc.analysis import write_analysis
from sariya.ifc.source import IfcFile
from sariya.ifc.write import add_bars
from sariya.job import Job, Progress
from sariya.outputs.contents import Contents
from sariya.outputs.drawings import start_drawing, write_sheets
from sariya.outputs.forces import write_forces
from sariya.outputs.publish import CHANGES, EXPORTS, publish
from sariya.outputs.results import results, steel_results
from sariya.outputs.revisions import CHANGE_COLUMNS, issue_record
from sariya.outputs.schedule import write_csv, write_schedules
from sariya.report.members import start_workings
from sariya.report.page import write_report
from sariya_detailing.drawings.paper import TitleBlock
from sariya_detailing.revisions.issue import next_issue, with_revisions
from sariya_detailing.revisions.keeping import issued
from sariya_detailing.schedule.quantities import quantities


def write_folder(
    job: Job, folder: Path, block: TitleBlock, pdf: bool, progress: Progress, exports: Collection[str] = ()
) -> dict[str, Any]:
    """Gives what was written to results.json."""
    return publish(folder, partial(_write, job, block, pdf, exports, progress))


def contents_of(job: Job) -> Contents:
    structure, settings = job.demands.structure, job.settings
    cages, measured = list(job.cages.cages.values()), quantities(structure, job.verdicts)
    by_storey = settings.bars.cutting == "storey"
    return Contents(
        job.project,
        job.scope,
        settings.basis(),
        structure,
        cages,
        job.verdicts,
        job.items,
        measured,
        by_storey,
    )


def _write(
    job: Job, block: TitleBlock, pdf: bool, exports: Collection[str], progress: Progress, folder: Path
) -> dict[str, Any]:
    progress("Writing the IFC")
    drawing, paper = start_drawing(job, block)
    write_model(contents := contents_of(job), job.model, folder)
    progress("Drawing")
    drawn, workings = drawing(), start_workings(job)
    digests = [sheet.digest(paper) for sheet in drawn]
    drawn = with_revisions(drawn, digests, job.before)
    sheets, sheet_of = write_sheets(drawn, paper, folder, pdf)
    revisions = {sheet.number: (digest, sheet.revision) for sheet, digest in zip(drawn, digests)}
    del drawing, drawn  # the rest needs the memory
    progress("Writing the schedule")
    found = results(job, sheets, steel_results(contents, write_schedules(contents, sheet_of, folder)))
    basis = job.settings.basis()
    issue = next_issue(job.before, job.items, basis.steel, revisions, issued(job.cages, job.demands, basis))
    found["revision"] = record = issue_record(issue)
    if record["number"]:
        write_csv(CHANGE_COLUMNS, (row.values() for row in record["changes"]), folder / CHANGES)
    if exports:
        found["exports"] = [EXPORTS[name] for name in EXPORTS if name in exports]
    if "forces" in exports:
        write_forces(job.demands, folder / EXPORTS["forces"])
    if "analysis" in exports:
        write_analysis(job.demands, basis, job.project, folder / EXPORTS["analysis"])
    progress("Writing the report")
    write_report(job, workings(), found, folder / "report.html")
    return found


def write_model(contents: Contents, model: IfcFile, folder: Path) -> None:
    """With its bars."""
    add_bars(model, contents.items, contents.structure, contents.basis.steel, contents.scope, contents.tendons)
    (folder / "reinforced.ifc").write_text(model.to_string(), encoding="utf-8", newline="\n")
