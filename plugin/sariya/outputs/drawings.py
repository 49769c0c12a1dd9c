"""The drawings of a job, with what the settings give to their title blocks and notes."""

from collections.abc import Callable
from pathlib import Path

from sariya.ifc.grids import read_axes
from sariya.job import Job
from sariya.outputs.publish import PDF
from sariya.scope import NOT_CHECKED
from sariya.settings import Settings
from sariya_design.structure.building import Note
from sariya_detailing.drawings.drawing_set import start_drawing_set
from sariya_detailing.drawings.dxf import write_sheet
from sariya_detailing.drawings.earth_walls import earth_notes
from sariya_detailing.drawings.office_block import read_block
from sariya_detailing.drawings.paper import Paper, TitleBlock, own_block
from sariya_detailing.drawings.pdf import write_pdf
from sariya_detailing.drawings.sheets import Sheet
from sariya_detailing.drawings.tendons import stressing_notes
from sariya_detailing.model.names import natural


def title_block(settings: Settings) -> TitleBlock:
    own = settings.drawings
    return read_block(Path(own.title_block), own.paper) if own.title_block else own_block()


def start_drawing(job: Job, block: TitleBlock) -> tuple[Callable[[], list[Sheet]], Paper]:
    project, scope = job.settings.project, job.scope
    values = {"PROJECT": job.project, "CLIENT": project.client, "OFFICE": project.office, "JOB": project.number}
    every, general = _notes(job)
    paper = Paper(job.settings.drawings.paper, scope.stamp, every, {k: v for k, v in values.items() if v}, block)
    tendons = {name: cage.tendons for name, cage in job.cages.cages.items() if cage.tendons}
    sheets = start_drawing_set(
        job.demands, job.items, job.verdicts, job.settings.basis(), paper, read_axes(job.model), general, tendons
    )
    return sheets, paper


def write_sheets(sheets: list[Sheet], paper: Paper, folder: Path, pdf: bool) -> tuple[list[str], dict[str, str]]:
    """Gives their files, and the number of the first sheet that has each member's bars."""
    (folder / "drawings").mkdir()
    files = [f"drawings/{sheet.number}-{sheet.topic}.dxf" for sheet in sheets]
    for sheet, name in zip(sheets, files):
        write_sheet(sheet, paper, folder / name)
    if pdf:
        write_pdf(sheets, paper, folder / PDF)
    numbers = {
        name + item.member.removeprefix(item.cage): sheet.number
        for sheet in sheets[::-1]
        for detail in sheet.details
        for item in detail.items
        for name in detail.names
    }
    return files + [PDF] * pdf, numbers


def _notes(job: Job) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Those for every sheet, and those for the first."""
    settings, scope = job.settings, job.scope
    basis, solids = settings.basis(), job.demands.structure.solids
    grades = sorted({f"M{solids[guid].fck or basis.fck:.0f}" for guid, own in job.verdicts.items() if own.places})
    covers = ", ".join(f"{kind}s {basis.cover(kind):.0f}" for kind in ("slab", "beam", "column", "footing"))
    watched = {key: key.partition("_")[0] for key in ("concrete", "steel", "exposure", "finishes_kn_m2")}
    watched |= {"bearing_capacity_kn_m2": "bearing"}
    watched |= {"type": "soil type", "zone": "zone", "basic_speed_m_s": "wind"} if basis.site else {}
    defaults = {value.key for value in settings.values() if value.source == "default"}
    assumed = [word for key, word in watched.items() if key in defaults]
    assumed += ["use"] * ({"occupancy", "imposed_kn_m2"} <= defaults)
    materials = f"Concrete {', '.join(grades) or settings.materials.concrete}. Steel {basis.steel}."
    unsure = [f"Assumed, and to be confirmed: {', '.join(assumed)}."] * bool(assumed)
    every = (f"{materials} Read with the general notes on S01.", f"Least cover: {covers}.", *unsure, NOT_CHECKED)
    general = (
        f"{scope.loads}.",
        f"Standards, as amended: {'; '.join(scope.standards)}.",
        f"{materials} Exposure {basis.exposure}, and {basis.soil_exposure} by the soil. "
        f"Aggregate up to {basis.aggregate:g}.",
        f"In kN/m2: imposed {settings.derived['imposed_kn_m2']:g} on floors and "
        f"{settings.derived['roof_imposed_kn_m2']:g} on roofs; finishes {settings.loads.finishes_kn_m2:g}; "
        f"net safe bearing pressure {settings.soil.bearing_capacity_kn_m2:g}.",
        *dict.fromkeys(note for own in job.demands.forces.stressings.values() for note in stressing_notes(own)),
        *earth_notes(job.demands),
        *unsure,
        *(_warning(note, job) for note in job.demands.account.notes if note.kind == "warning"),
        NOT_CHECKED,
    )
    return every, general


def _warning(note: Note, job: Job) -> str:
    places = {place for guid in note.guids if guid in job.verdicts for place in job.verdicts[guid].places}
    names = sorted(places, key=natural)
    where = ", ".join(names[:8]) + ", and others in the report" * (len(names) > 8) or "See the report"
    return f"{where}: {note.text}" if note.guids else note.text
