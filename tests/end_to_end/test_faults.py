"""Broken models, runs that stop half way, limits, and names that look like code."""

import errno
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import zipfile
from collections import Counter
from pathlib import Path

import ezdxf
import ifcopenshell
import openpyxl
import pytest

from builder import rectangle
from damaging import damaged, tiny_model
from sariya.outputs import folder as writing
from sariya.outputs import publish
from sariya_design.errors import InputError
from support import contents, frame, results_in, sariya, schedule_in

GRAVITY = "[analysis]\nlateral = false\n[soil]\npropose_footings = false\n"
ODD = ("=1+1", "<b>", "../x", "a@b", r"{\P}")
posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals, limits and pipes")


def design(folder, text=None):
    """Its arguments: a bare frame of one bay, unless the text of another model is given."""
    (folder / "s.toml").write_text(GRAVITY)
    if text is None:
        frame((0, 2000), (0, 2000), (2000,), slab=None).write(folder / "model.ifc")
    else:
        (folder / "model.ifc").write_text(text, encoding="utf-8")
    return "design", folder / "model.ifc", "-c", folder / "s.toml", "-o", folder / "out"


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return tiny_model().write(tmp_path_factory.mktemp("tiny") / "model.ifc").read_text()


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    """An output in which every name is odd, and its run. The footings fail, so that their names are printed."""
    root, model = tmp_path_factory.mktemp("odd"), frame((0, 2000), (0, 2000), (2000,), slab=None, pad=[(350, 350, 150)])
    for element, name in zip((*model.file.by_type("IfcFooting"), *model.file.by_type("IfcBeam")), ODD):
        element.Name = name
    model.file.by_type("IfcBuildingStorey")[0].Name = " ".join(ODD)
    arguments = design(root, model.write(root / "model.ifc").read_text())
    (root / "s.toml").write_text(f"{GRAVITY}bearing_capacity_kn_m2 = 50\n[project]\nname = '{' '.join(ODD)}'")
    return root / "out", sariya(*arguments)


@pytest.fixture
def last(odd, tmp_path):
    """The contents of a folder that holds an earlier output, and a file of the user's."""
    shutil.copytree(odd[0], tmp_path / "out")
    (tmp_path / "out" / "drawings" / "mine.dxf").write_text("kept")
    return contents(tmp_path / "out")


def test_odd_names_stay_text_in_every_output(odd):
    (out, run), joined = odd, " ".join(ODD)
    assert run.exit_code == 3 and all(name in run.stdout for name in ODD[:4])
    assert {path.name for path in out.parent.iterdir()} == {"model.ifc", "s.toml", "out"}
    assert set(ODD) <= {element["name"] for element in results_in(out)["elements"]}
    assert set(ODD) <= {element.Name for element in ifcopenshell.open(out / "reinforced.ifc").by_type("IfcElement")}
    assert {row["storey"] for row in schedule_in(out)} == {f"'{joined}"}
    cells = [cell for sheet in openpyxl.load_workbook(out / "schedule.xlsx") for row in sheet.rows for cell in row]
    assert {(c.data_type, c.hyperlink) for c in cells if "1+1" in str(c.value)} == {("s", None)}
    records = (out / "bars.abs").read_text().splitlines()
    assert {record.split("@")[1] for record in records} == {r"Hj=1+1 <b> ../x a_b {\P}"}
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "=1+1 &lt;b&gt; ../x" in page and "1+1 <b>" not in page
    for path in (out / "drawings").iterdir():
        entities = [*(document := ezdxf.readfile(path)).entitydb.values()]
        (block,) = document.paperspace(path.name[:3]).query("INSERT")
        assert block.get_attrib_text("PROJECT") == joined
        assert not any("{\\P}" in one.text for one in entities if one.dxftype() == "MTEXT")  # only it reads codes


def test_damaged_text_gives_no_traceback_and_a_loss_is_never_passed(tiny, tmp_path):
    """All are read and recognised. Of those that give another structure, the first few are designed as well."""
    seeds, most = (int(os.environ["SARIYA_DAMAGE"]),) * 2 if "SARIYA_DAMAGE" in os.environ else (300, 4)

    def recognised(text):
        run = sariya("inspect", design(tmp_path, text)[1], "--json")
        if run.exit_code:
            assert (run.exit_code, run.stdout, run.stderr.count("\n")) == (2, "", 1)
            return "refused", False
        found = json.loads(run.stdout)
        statuses = sorted((own["kind"], own["status"]) for own in found["elements"])
        members = [(own["size"], own["about"]) for own in found["members"]]
        return str((members, statuses)), all(status != "unsupported" for _, status in statuses)

    whole = recognised(tiny)[0]
    seen = Counter({whole: 0, "refused": 0})
    for seed in range(seeds):
        text, how = damaged(tiny, seed)
        print(seed, how)
        found, trusted = recognised(text)
        if how.startswith(("cut", "lost")):
            assert found == whole or not trusted
        if found not in seen and len(seen) < 2 + most:
            shutil.rmtree(tmp_path / "out", ignore_errors=True)
            assert sariya(*design(tmp_path, text)).exit_code in ((0, 2, 3) if trusted else (2, 3))
        seen[found] += 1
    assert min(seen[whole], seen["refused"]) > seeds / 5 and len(seen) > 10


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda text: "", "empty"),
        (lambda text: "%PDF-1.7", "not an IFC file"),
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text[: text.rindex("\n", 0, len(text) // 2)] + "\nENDSEC;\nEND-ISO-10303-21;", "cut short"),
        (lambda text: text + text, "two files were joined"),
        (lambda text: text.replace("IFCSLAB(", "IFCSLAB(("), "damaged or cut short at #"),
        (lambda text: text.replace(".MILLI.", ".MILI."), "its unit #"),
        (lambda text: text.replace("'IFC4'", "'IFC9'"), "IFC2X3, IFC4 or IFC4X3"),
        (lambda text: text.replace("'Concrete'", "'Steel'").replace("M30", "S355"), "no concrete beam"),
        (lambda text: text.replace(".MILLI.", "$"), "over the limit of 500 m"),
        (lambda text: text.replace("DATA;", "DATA;" + "#1=IFCBEAM();" * 100_001), "over the limit of 100,000"),
    ],
)
def test_an_unusable_model_gets_one_message_and_nothing_is_written(tiny, tmp_path, damage, said):
    run = sariya(*design(tmp_path, damage(tiny)))
    assert (run.exit_code, run.stdout) == (2, "")
    assert "model.ifc" in run.stderr and said in run.stderr and run.stderr.count("\n") == 1
    assert not (tmp_path / "out").exists()


def test_a_file_beyond_the_limits_is_refused_unread(tmp_path):
    arguments = design(tmp_path)
    with zipfile.ZipFile(tmp_path / "model.ifczip", "w") as archive:
        archive.write(arguments[1], "model.ifc")
        archive.getinfo("model.ifc").file_size = 2_000_000_000  # as its directory will state
    os.truncate(arguments[1], 1_000_000_001)
    for name, said in (("model.ifc", "it is over"), ("model.ifczip", "unzipped, it is 2000 MB, over")):
        run = sariya("design", tmp_path / name, "-o", tmp_path / "out")
        assert run.exit_code == 2 and f"{said} the limit of 1000 MB" in run.stderr
    arguments[1].unlink()


def test_a_floor_beyond_the_limit_of_the_mesh_is_refused(tmp_path):
    model = frame((0, 400_000), (0, 400_000), slab=None)
    model.slab("Slab", rectangle((200_000, 200_000), (400_230, 400_230)), 150, 3000)
    run = sariya(*design(tmp_path, model.write(tmp_path / "model.ifc").read_text()))
    assert run.exit_code == 2 and "over the limit of 250,000 for one floor" in run.stderr


def test_one_broken_element_does_not_stop_the_others(tmp_path):
    text = design(tmp_path)[1].read_text()
    start, _, end = text.rpartition(",450.);")
    assert sariya(*design(tmp_path, f"{start},-1.#IND);{end}")).exit_code == 3
    elements = results_in(tmp_path / "out")["elements"]
    (broken,) = (own for own in elements if own["status"] != "ok")
    assert broken["name"] == "BY 2000 0 2000" and "damaged in the file, at #" in broken["reason"]
    assert all("analysed without BY 2000 0 2000" in str(own["warnings"]) for own in elements if own is not broken)


def test_a_grade_that_cannot_be_read_is_not_replaced_by_the_default(tiny, tmp_path):
    run = sariya("inspect", design(tmp_path, tiny.replace("IFCLABEL('M30')", "M30"))[1], "--json")
    doubted = {own["name"]: own["reason"] for own in json.loads(run.stdout)["elements"] if own["reason"]}
    assert "properties are damaged" in doubted["S 3000"]
    run = sariya("inspect", design(tmp_path, re.sub(r".*IFCMATERIAL\('Brick.*", "", tiny))[1])
    assert re.search(r"Warning: Its material, type or properties are damaged.*\n +Wall", run.stdout)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_the_last_output_whole(last, tmp_path, monkeypatch, request, number):
    inherited = signal.signal(number, signal.SIG_DFL)  # a background job ignores SIGINT, and Sariya respects that
    request.addfinalizer(lambda: signal.signal(number, inherited))
    monkeypatch.setattr(writing, "write_sheets", lambda *_: signal.raise_signal(number))
    run = sariya(*design(tmp_path))
    assert (run.exit_code, run.stderr) == (128 + number, "Stopped.\n")
    assert contents(tmp_path / "out") == last


@posix
def test_after_a_kill_the_last_output_is_whole_and_the_next_run_tidies_up(last, tmp_path):
    script = "import os, sariya.cli, sariya.outputs.folder as f; f.results = lambda *_: os.kill(os.getpid(), 9)"
    run = subprocess.run([sys.executable, "-c", f"{script}; sariya.cli.main()", *design(tmp_path)], check=False)
    assert run.returncode == -signal.SIGKILL
    assert {name: data for name, data in contents(tmp_path / "out").items() if name[0] != "."} == last
    assert sariya(*design(tmp_path)).exit_code == 0
    after, sheets = contents(tmp_path / "out"), results_in(tmp_path / "out")["drawings"]
    assert {name for name in after if "/" in name} == {*sheets, "drawings/mine.dxf"}
    assert last.keys() - after.keys() and after["drawings/mine.dxf"] == b"kept"


@posix
def test_a_full_disk_leaves_the_last_output_whole(last, tmp_path):
    import resource

    arguments, limits = design(tmp_path), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
    try:
        run = sariya(*arguments)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert run.exit_code == 2 and "cannot be written" in run.stderr
    assert contents(tmp_path / "out") == last


def test_a_workbook_that_is_open_elsewhere_leaves_the_last_output_whole(last, tmp_path, monkeypatch):
    locked, move = tmp_path / "out" / "schedule.xlsx", Path.replace

    def as_on_windows(source, target):
        if locked in (source, target):
            raise PermissionError(errno.EACCES, "Used by another process", str(source), None, str(target))
        return move(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    run = sariya(*design(tmp_path))
    assert run.exit_code == 2 and re.search(r"schedule.xlsx: it cannot be written .* Close it", run.stderr)
    assert contents(tmp_path / "out") == last


def output(words):
    def write(folder):
        sheets = [f"drawings/S01-{words}.dxf"]
        (folder / "drawings").mkdir()
        for name in (*publish.FILES, *sheets):
            (folder / name).write_text(words)
        return {"drawings": sheets, "steel": words}

    return write


@pytest.mark.parametrize("fault", [PermissionError(errno.EACCES, "Open elsewhere"), KeyboardInterrupt(), "kill"])
def test_a_stop_at_any_move_leaves_the_last_output_whole(tmp_path, monkeypatch, fault):
    publish.publish(tmp_path, output("old"))
    (tmp_path / "drawings" / "mine.dxf").write_text("kept")
    before, move = contents(tmp_path), Path.replace
    for stop in range(15):
        moves = iter(range(99))

        def failing(source, target, stop=stop, moves=moves):
            if next(moves) == stop:
                raise SystemExit if fault == "kill" else fault
            return move(source, target)

        with monkeypatch.context() as patch, pytest.raises((InputError, KeyboardInterrupt, SystemExit)):
            patch.setattr(Path, "replace", failing)
            if fault == "kill":  # nothing is tidied until the next run
                patch.setattr(publish, "_discard", lambda *_: None)
            publish.publish(tmp_path, output("new"))
        if fault == "kill":
            publish.prepare(tmp_path)
        assert contents(tmp_path) == before


@posix
def test_a_reader_that_stops_reading_does_not_change_the_exit_code(tmp_path):
    (tmp_path / "in.toml").write_text(sariya("calc", "section", "--example").stdout, encoding="utf-8")
    reading, pipe = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "sariya", "calc", "section", tmp_path / "in.toml"]
    run = subprocess.run(command, stdout=pipe, stderr=subprocess.PIPE, check=False)
    os.close(pipe)
    assert (run.returncode, run.stderr) == (0, b"")
