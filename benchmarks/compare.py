"""Runs Sariya and its peers, and prints how they compare. docs/performance.md has the figures."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import bare_frame
import interaction
import whole_job
from models import FORTY, TEN, UNEVEN
from timing import best_of

PARTS = ("help", "frame", "surface", "ten", "uneven", "forty")


def line(what: str, figure: str, target: str, met: bool) -> None:
    print(f"{what}: {figure}. Target: {target}. {'Met' if met else 'MISSED'}.", flush=True)


def help_text() -> None:
    seconds, _ = best_of(7, lambda: subprocess.check_output([sys.executable, "-m", "sariya", "--help"]))
    line("sariya --help", f"{seconds:.2f} s", "under 0.2 s", seconds < 0.2)


def frame() -> None:
    seconds, forces = best_of(7, bare_frame.ours)
    peers = {"OpenSeesPy": bare_frame.opensees(), "PyNiteFEA": best_of(1, bare_frame.pynite)}
    for name, (theirs, own) in peers.items():
        apart = np.abs(own - forces).max() / np.abs(forces).max()
        print(f"  {name} takes {theirs:.2f} s, {theirs / seconds:.1f} times as long. Forces differ by {apart:.0e}.")
    ratio = peers["OpenSeesPy"][0] / seconds
    line("Bare frame", f"{seconds:.3f} s, {ratio:.1f} times as fast as OpenSeesPy", "3 times", ratio >= 3)


def surface() -> None:
    (seconds, found), (theirs, points) = best_of(20, interaction.ours), best_of(5, interaction.structuralcodes)
    ratio, error = theirs / seconds, interaction.error(found)
    print(f"  structuralcodes takes {theirs:.3f} s for {points} points, and Sariya finds {found.size // 3}.")
    figure = f"{1000 * seconds:.1f} ms, {ratio:.0f} times as fast, within {error:.3%}"
    line("Interaction surface", figure, "10 times, within 0.5%", ratio >= 10 and error < 0.005)


def buildings(parts: list[str], jobs: int, folder: Path) -> None:
    peer, runs = whole_job.peer(folder), dict[str, whole_job.Run]()
    print(f"  structural-lib-is456 takes {1000 * peer:.0f} ms a beam.")
    for name, building, share in (("ten", TEN, 1 / 3), ("uneven", UNEVEN, 1 / 2), ("forty", FORTY, 0.0)):
        if name not in parts:
            continue
        run = runs[name] = whole_job.ours(building, folder / name, jobs)
        print(f"\n  {name}: {building.members} beams and columns, {run.bars} bars, {jobs} processes, {run.counts}")
        for stage in run.stages:
            print(f"  {stage.name:36}{stage.seconds:8.1f} s{stage.megabytes:8.0f} MB")
        each, figure = run.seconds / building.members, f"{run.seconds:.0f} s and {run.gigabytes:.2f} GB"
        if share:
            figure += f", {1000 * each:.0f} ms a member, {each / peer:.2f} of the peer's time"
            line(f"Whole job, {name}", figure, f"{share:.2f}, under 2 GB", each <= share * peer and run.gigabytes < 2)
        else:
            ratio = run.seconds / runs["ten"].seconds
            figure += f", {ratio:.1f} times the time of ten"
            line("Whole job, forty", figure, "13 times, under 8 GB", ratio <= 13 and run.gigabytes < 8)
        if name == "ten":
            size = run.added_bytes / run.bars
            line("Added IFC", f"{size:.0f} bytes a bar", "under 150", size < 150)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default all but forty, which is slow")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"{unknown.pop()} is none of {', '.join(PARTS)}")
    parts = [*(given.parts or PARTS[:-1]), *["ten"] * ("forty" in given.parts)]
    for name, work in (("help", help_text), ("frame", frame), ("surface", surface)):
        if name in parts:
            work()
    if set(parts) & set(PARTS[3:]):
        with tempfile.TemporaryDirectory() as folder:
            buildings(parts, given.jobs, Path(folder))


if __name__ == "__main__":
    main()
