"""The main job as one call."""

import os
import sys
from collections.abc import Callable, Collection
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from sariya_design.errors import InputError

MOST_JOBS = 8  # more gain little, and each takes memory
SMALL = 100_000  # bytes of IFC, which are designed before another process has started


def design(
    model: str | PathLike[str],
    output: str | PathLike[str],
    settings: str | PathLike[str] | None = None,
    *,
    previous: str | PathLike[str] | None = None,
    pdf: bool = False,
    export: Collection[Literal["forces", "analysis"]] = (),
    progress: Callable[[str], None] = lambda stage: None,
    jobs: int | None = 1,
) -> dict[str, Any]:
    """Designs an IFC model, writes the output folder, and gives what is in its results.json.

    Marks and revisions carry on from the `previous` output: by default that in `output`, or else the one that the
    model is part of. A member that fails is in the results. An input that cannot be used raises InputError.
    `jobs` is the number of processes; with None, a large model gets one for each core.
    """
    from sariya import pipeline
    from sariya.outputs import drawings, folder, publish, revisions
    from sariya.settings_file import read_settings
    from sariya_design.workers import processes

    source, target, read = Path(model), Path(output), read_settings(None if settings is None else Path(settings))
    for name in set(export) - publish.EXPORTS.keys():
        raise InputError(f'export: "{name}" is not known. Give a list of {" and ".join(publish.EXPORTS)}.')
    if jobs is not None and not (isinstance(jobs, int) and 1 <= jobs <= 61):
        raise InputError(f"jobs: {jobs!r} is not a number of processes. Give one from 1 to 61.")
    publish.prepare(target, [source, *map(Path, read.forces.tables)])
    block, last = drawings.title_block(read), Path(target if previous is None else previous)
    before = revisions.previous_issue(last, needed=previous is not None)
    if before.number < 0 and source.name == "reinforced.ifc":
        before = revisions.previous_issue(source.parent)
    with processes(_jobs_for(source) if jobs is None else jobs, ["sariya.outputs.folder"]):
        return folder.write_folder(pipeline.run(source, read, progress, before), target, block, pdf, progress, export)


def _jobs_for(source: Path) -> int:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(cores, MOST_JOBS) if source.is_file() and source.stat().st_size > SMALL else 1
