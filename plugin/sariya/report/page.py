"""Assembles report.html."""

from pathlib import Path
from typing import Any

from sariya.pipeline import Job


def write_report(job: Job, results: dict[str, Any], target: Path) -> None:
    target.write_text("", encoding="utf-8")
