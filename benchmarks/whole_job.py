"""The whole job, in a process of its own, with the time and peak memory of each stage; and its peer."""

import csv
import json
import sys
import time
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import psutil

if TYPE_CHECKING:  # the job is timed without what makes its model
    from models import Building

PEER_BEAMS = 200


class Stage(NamedTuple):
    name: str
    seconds: float
    megabytes: float  # of all its processes together


class Run(NamedTuple):
    stages: list[Stage]
    counts: dict[str, int]
    bars: int
    added_bytes: int

    @property
    def seconds(self) -> float:
        return sum(stage.seconds for stage in self.stages)

    @property
    def gigabytes(self) -> float:
        return max(stage.megabytes for stage in self.stages) / 1000


def ours(building: "Building", folder: Path, jobs: int) -> Run:
    folder.mkdir()
    model, settings = building.write(folder)
    log, out = folder / "stages.txt", folder / "out"
    with log.open("w") as file:
        marks, samples = [("Starting", time.time())], []
        process = psutil.Popen([sys.executable, __file__, model, out, settings, str(jobs)], stdout=file)
        while process.poll() is None:
            samples.append((time.time(), _memory(process)))
            time.sleep(0.1)
    if process.returncode:
        raise RuntimeError(f"the job ended with status {process.returncode}")
    marks += [*map(json.loads, log.read_text().splitlines()), ("", time.time())]
    stages = [
        Stage(name, end - start, max((size for at, size in samples if start - 0.2 <= at <= end), default=0) / 1e6)
        for (name, start), (_, end) in pairwise(marks)
    ]
    with (out / "schedule.csv").open(encoding="utf-8") as file:
        bars = sum(int(row["count"]) for row in csv.DictReader(file))
    counts = json.loads((out / "results.json").read_bytes())["counts"]
    return Run(stages, counts, bars, (out / "reinforced.ifc").stat().st_size - model.stat().st_size)


def _memory(process: psutil.Process) -> int:
    try:
        return sum(one.memory_info().rss for one in (process, *process.children(recursive=True)))
    except psutil.NoSuchProcess:
        return 0


def peer(folder: Path) -> float:
    """Seconds for each beam that structural-lib-is456 designs, details, schedules and draws, once it has loaded."""
    from structural_lib import api

    def beam(k: int) -> None:
        loads = {"mu_knm": 90 + k % 30, "vu_kn": 80 + k % 40}
        sizes = {"span_mm": 5000, "b_mm": 300, "D_mm": 550, "d_mm": 494}
        found = api.design_and_detail_beam_is456(units="IS456", beam_id=f"B{k}", story="1", **sizes, **loads)
        api.compute_bbs([found.detailing])
        api.compute_dxf([found.detailing], folder / "peer.dxf")

    beam(0)
    start = time.perf_counter()
    for k in range(PEER_BEAMS):
        beam(k)
    return (time.perf_counter() - start) / PEER_BEAMS


if __name__ == "__main__":
    import sariya
    from sariya.process import tune

    tune()  # as the command does
    sariya.design(
        *sys.argv[1:4], jobs=int(sys.argv[4]), progress=lambda name: print(json.dumps([name, time.time()]), flush=True)
    )
