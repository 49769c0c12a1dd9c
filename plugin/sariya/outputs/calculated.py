"""The output folder of a calculation. One that describes no whole member has only its report and results."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from sariya.calc.given import Given, Member
from sariya.ifc.bodies import new_model
from sariya.outputs import results
from sariya.outputs.contents import Contents
from sariya.outputs.drawings import write_sheets
from sariya.outputs.folder import write_model
from sariya.outputs.publish import earlier_results, prepare, publish
from sariya.outputs.schedule import write_schedules
from sariya.report.calculated import write_report
from sariya.scope import NOT_CHECKED, Scope
from sariya_design.check import failures
from sariya_design.errors import InputError
from sariya_design.steps import Steps
from sariya_detailing.drawings.drawing_set import works_set
from sariya_detailing.drawings.paper import Paper
from sariya_detailing.schedule.items import mark_bars
from sariya_detailing.schedule.quantities import body_quantities
from sariya_detailing.works.works import Works, judged


def write_calculation(
    found: dict[str, Any], given: Given, steps: Steps, build: Callable[[], Works] | None, folder: Path, pdf: bool
) -> dict[str, Any]:
    prepare(folder, written=())
    if "revision" in (earlier_results(folder) or {}):
        raise InputError(
            f"{folder}: it holds the design of a building, which this would replace. Choose another folder."
        )
    project = given.project or found["kind"].replace("-", " ").capitalize()
    scope = Scope(
        "The loads of the calculation's input", tuple(found["standards"]), False, "FOR THE ENGINEER'S APPROVAL"
    )
    if build and isinstance(given, Member):
        if given.fy < 415:
            raise InputError(f"steel = {given.steel}: only deformed bars are detailed. Use Fe415 or better with -o.")
        return publish(folder, partial(_write_works, found, given, steps, build(), project, scope, pdf))

    def write(aside: Path) -> dict[str, Any]:
        whole = {key: found[key] for key in ("format", "sariya", "standards", "status")}
        whole |= {"calculation": found, "drawings": []}
        write_report(project, scope, steps, whole, None, aside / "report.html")
        return whole

    return publish(folder, write)


def _write_works(
    found: dict[str, Any],
    given: Member,
    steps: Steps,
    works: Works,
    project: str,
    scope: Scope,
    pdf: bool,
    folder: Path,
) -> dict[str, Any]:
    basis = given.basis()
    structure, cages, verdicts = judged(works, failures(steps.checks), steps.doubts)
    for warning in steps.warnings:
        structure.account.note("warning", warning)
    items, quantities = mark_bars(cages, verdicts), body_quantities(works.bodies, structure, verdicts)
    contents = Contents(project, scope, basis, structure, cages, verdicts, items, quantities)

    grades = ", ".join(sorted({f"M{body.fck:.0f}" for body in works.bodies if body.designed}))
    materials = f"Concrete {grades}. Steel {basis.steel}."
    every = (f"{materials} Read with the general notes on S01.", NOT_CHECKED)
    assumed = [f"{name} = {value}" for name, value, own in given.in_force() if not own and name != "paper"]
    general = (
        f"Standards, as amended: {'; '.join(scope.standards)}.",
        f"{materials} Exposure {basis.exposure}.",
        *works.notes,
        *[f"Assumed, and to be confirmed: {', '.join(assumed)}."] * bool(assumed),
        *(note.text for note in structure.account.notes if note.kind == "warning"),
        NOT_CHECKED,
    )
    paper = Paper(given.paper, scope.stamp, every, {"PROJECT": project})
    drawn = works_set(works.draw, works.bodies, items, verdicts, basis, paper, general)
    sheets, sheet_of = write_sheets(drawn, paper, folder, pdf)
    write_model(contents, new_model(project, works.bodies), folder)
    steel = results.steel_results(contents, write_schedules(contents, sheet_of, folder))
    whole = results.verdict_records(found["kind"], scope, structure, structure.account, verdicts, basis.fck, "input")
    statuses = [status for status in ("fails", "unsupported") if whole["counts"][status]]
    whole |= {
        "status": next(iter(statuses), "ok"),
        "equilibrium": results.balances(works.equilibrium, works.frame),
        "places": results.places(works.cages),
        "calculation": found,
        **steel,
        "drawings": sheets,
    }
    write_report(project, scope, steps, whole, contents, folder / "report.html")
    return whole
