"""Puts an output in its folder, whole or not at all, and touches no file there that Sariya did not write."""

import json
import re
import shutil
import tempfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from sariya_design.errors import InputError

# The workbook is moved first: it is the likeliest to be open.
FILES = ("schedule.xlsx", "schedule.csv", "bars.abs", "report.html", "reinforced.ifc")
RESULTS, TENDONS, CHANGES, PDF = "results.json", "tendons.csv", "changes.csv", "drawings.pdf"
EXPORTS = {"forces": "forces.csv", "analysis": "analysis.ifc"}
_ASIDE, _JOURNAL = ".sariya-", "moving.json"
_SHEET = re.compile(r"drawings/S\d+-[a-z]+\.dxf")


def files_of(results: Mapping[str, Any]) -> list[str]:
    """Those of an output, from its results."""
    sheets = [name for name in results["drawings"] if name == PDF or _SHEET.fullmatch(name)]
    lists = [TENDONS] * bool(results.get("tendons")) + [CHANGES] * bool(results.get("revision", {}).get("number"))
    lists += [name for name in EXPORTS.values() if name in results.get("exports", ())]
    return [*(FILES if "steel" in results else ["report.html"]), *lists, *sheets, RESULTS]


def earlier_results(folder: Path) -> dict[str, Any] | None:
    """Of the output that a folder holds, if any."""
    path = folder / RESULTS
    if not path.exists():
        return None
    try:
        found: dict[str, Any] = json.loads(path.read_text(encoding="utf-8-sig"))
        files_of(found)
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path}: it is damaged, or not Sariya's. Restore it, or choose another folder.") from error
    return found


def prepare(folder: Path, sources: Iterable[Path] = (), written: Iterable[str] = FILES) -> None:
    """Before any work is done: undoes a run that was killed, and refuses a folder that cannot take the output."""
    for source in sources:
        if any(
            (folder / name).resolve() == source.resolve()
            for name in (*FILES, TENDONS, CHANGES, RESULTS, *EXPORTS.values())
        ):
            raise InputError(f"{source}: the output would replace it. Choose another folder with -o.")
    for path in (folder / "drawings", folder, *folder.parents):
        if path.exists() and not path.is_dir():
            raise InputError(f"{path}: it is a file, where a folder is needed. Choose another folder with -o.")
    try:
        for aside in (path for path in folder.glob(f"{_ASIDE}*") if (path / "new").is_dir()):
            _discard(aside, folder)
    except OSError as error:
        raise _unwritable(error, folder) from error
    _earlier_files(folder, written)


def publish(folder: Path, write: Callable[[Path], dict[str, Any]]) -> dict[str, Any]:
    """`write` fills the folder that it is given, and gives what goes in results.json."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        aside = Path(tempfile.mkdtemp(prefix=_ASIDE, dir=folder))
        try:
            (aside / "new").mkdir()
            with (aside / "new" / RESULTS).open("w", encoding="utf-8") as file:
                json.dump(write(aside / "new"), file, indent=1, ensure_ascii=False, allow_nan=False)
            found: dict[str, Any] = json.loads((aside / "new" / RESULTS).read_text(encoding="utf-8"))
            _swap(aside, folder, _earlier_files(folder, files_of(found)), files_of(found))
        finally:
            _discard(aside, folder)
    except OSError as error:
        raise _unwritable(error, folder) from error
    return found


def _earlier_files(folder: Path, written: Iterable[str]) -> list[str]:
    """Those of the last output. Any other file that stands in the way is the user's."""
    earlier = earlier_results(folder)
    ours = [name for name in files_of(earlier) if (folder / name).is_file()] if earlier else []
    for name in written:
        if name not in ours and (folder / name).exists():
            raise InputError(
                f"{folder / name}: Sariya did not write it, and would replace it. Move it, or choose another folder."
            )
    return ours


def _swap(aside: Path, folder: Path, old: list[str], new: list[str]) -> None:
    """While the journal exists, the moves can be undone."""
    (aside / "old" / "drawings").mkdir(parents=True)
    if any(map(_SHEET.fullmatch, new)):
        (folder / "drawings").mkdir(exist_ok=True)
    (aside / "journal").write_text(json.dumps(new), encoding="utf-8")
    (aside / "journal").replace(aside / _JOURNAL)
    for name in old:
        (folder / name).replace(aside / "old" / name)
    for name in new:
        (aside / "new" / name).replace(folder / name)
    (aside / _JOURNAL).unlink()


def _discard(aside: Path, folder: Path) -> None:
    """First puts back the last output, if it was being replaced."""
    if (aside / _JOURNAL).exists():
        for name in json.loads((aside / _JOURNAL).read_text(encoding="utf-8")):
            known = name in (*FILES, RESULTS, TENDONS, CHANGES, PDF, *EXPORTS.values()) or _SHEET.fullmatch(name)
            if known and not (aside / "new" / name).exists() and (folder / name).exists():
                (folder / name).replace(aside / "new" / name)
        for path in [path for path in (aside / "old").rglob("*") if path.is_file()]:
            path.replace(folder / path.relative_to(aside / "old"))
        (aside / _JOURNAL).unlink()
    shutil.rmtree(aside, ignore_errors=True)


def _unwritable(error: OSError, folder: Path) -> InputError:
    named = (Path(name) for name in (error.filename, error.filename2) if name)
    place = next((path for path in named if not any(part.startswith(_ASIDE) for part in path.parts)), folder)
    return InputError(
        f"{place}: it cannot be written ({error.strerror}). Close it if it is open, make room, or choose another "
        "folder. The last output is as it was."
    )
