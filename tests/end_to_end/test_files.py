"""Settings and models as people save them. Tables of forces are in test_outside_forces.py."""

import json
import zipfile

import pytest

from sariya.settings_file import read_settings
from support import frame, results_in, sariya

CLEAN = """# é
[materials]
concrete = "M30"
steel = "Fe500D"
[loads]
occupancy = "school"
finishes_kn_m2 = 1.25
storey_reduction = false
[seismic]
zone = "IV"
"""
GRAVITY = "\n[analysis]\nlateral = false\n[soil]\npropose_footings = false"
TYPED = (
    "\n\n[Materials]\nConcrete = m30\nsteel = \u201cFe 500 d\u201d\n\n[LOADS]\noccupancy = 'School'\n"
    "finishes_kn_m2\xa0= 1,25  # é\nstorey_reduction = FALSE\n[seismic]\nzone = 4"
)
NAME = "Poutre é \u0927\u0930\u0928"


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    made = frame((0, 2000), (0, 2000), (2000,), slab=None)
    made.file.by_type("IfcBeam")[0].Name = "NAME"
    return made.write(tmp_path_factory.mktemp("files") / "model.ifc")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("text", [CLEAN, TYPED], ids=["clean", "typed"])
def test_settings_as_people_save_them(tmp_path, encoding, text):
    text = text.replace("\u201c", '"').replace("\u201d", '"').replace("\xa0", " ") if encoding == "cp1252" else text
    (tmp_path / "s.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    basis = read_settings(tmp_path / "s.toml").basis()
    found = basis.fck, basis.steel, basis.floor_imposed, basis.finishes, basis.storey_reduction, basis.site.zone
    assert found == (30, "Fe500D", 0.003, 0.00125, False, "IV")


def test_untidy_files_and_paths_give_the_same_design(model, tmp_path):
    (tmp_path / "s.toml").write_text(CLEAN + GRAVITY, encoding="utf-8")
    (untidy := tmp_path / "\u092d\u0935\u0928 1").mkdir()
    (untidy / "My Settings.TOML").write_bytes((TYPED + GRAVITY).replace("\n", "\r\n").encode("utf-16"))
    (untidy / "\u0918\u0930 A.IFC").write_bytes(model.read_text().replace("'NAME'", f"'{NAME}'").encode("utf-8-sig"))
    clean = sariya("design", model, "-c", tmp_path / "s.toml", "-o", tmp_path / "out")
    run = sariya("design", untidy / "\u0918\u0930 A.IFC", "-c", untidy / "My Settings.TOML", "-o", untidy / "out put")
    assert run.exit_code == clean.exit_code != 2
    assert (untidy / "out put" / "schedule.csv").read_bytes() == (tmp_path / "out" / "schedule.csv").read_bytes()
    assert NAME in {element["name"] for element in results_in(untidy / "out put")["elements"]}


@pytest.mark.parametrize("form", ["utf-8", "utf-16", "cp1252", "escaped", "zipped", "one line"])
def test_a_model_as_programs_save_it(model, tmp_path, form):
    name = "Poutre é" if form == "cp1252" else NAME
    spelt = r"Poutre \X\E9 \X2\092709300928\X0\ ".strip() if form == "escaped" else name
    text, path = model.read_text().replace("'NAME'", f"'{spelt}'"), tmp_path / "model.ifc"
    raw = text.replace("\n", "" if form == "one line" else "\r\n").encode(form if form[-1].isdigit() else "utf-8")
    path.write_bytes(raw)
    if form == "zipped":
        with zipfile.ZipFile(path := tmp_path / "model.ifcZIP", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("MODEL.IFC", raw)
    clean, found = (json.loads(sariya("inspect", own, "--json").stdout) for own in (model, path))
    assert found["members"] == clean["members"] != []
    assert name in {element["name"] for element in found["elements"]}
    assert ("code page" in str(found["notes"])) == (form == "cp1252")


@pytest.mark.parametrize("spellings", [("é", "e\u0301"), ("e\u0301", "é")])
def test_a_name_matches_however_its_accents_are_stored(model, tmp_path, spellings):
    (tmp_path / "model.ifc").write_text(model.read_text().replace("'NAME'", f"'{spellings[0]}'"), encoding="utf-8")
    (tmp_path / "s.toml").write_text(f'[[override]]\nname = "{spellings[1]}"\nconcrete = "M40"', encoding="utf-8")
    run = sariya("inspect", tmp_path / "model.ifc", "-c", tmp_path / "s.toml")
    assert run.exit_code == 0 and "M40" in run.stdout


@pytest.mark.parametrize(
    ("raw", "said"),
    [
        ('[project]\nname = "Дом"'.encode("cp1251"), "line 2 has letters in an unknown code page"),
        (b"[soil]\nbearing_capacity_kn_m2 = 1,250", "a comma may mark thousands"),
        (b"[loads]\nfinishes_kn_m2 = 1.5 kN/m2", "line 2"),
        (b"[loads]\nfinishes_kn_m2 = 1\nFinishes_kn_m2 = 2", "given twice"),
        (b"[loads]\nfinishs_kn_m2 = 1", "Did you mean finishes_kn_m2 under [loads]?"),
        (b"[[override]]\nkind = 'beam'\ncover_mm = 0.025", "cover_mm = 0.025"),
    ],
)
def test_what_is_ambiguous_unknown_or_implausible_is_refused(model, tmp_path, raw, said):
    (tmp_path / "s.toml").write_bytes(raw)
    run = sariya("design", model, "-c", tmp_path / "s.toml", "-o", tmp_path / "out")
    assert run.exit_code == 2 and "s.toml: " in run.stderr and said in run.stderr
