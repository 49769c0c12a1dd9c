import re

import pytest

from sariya import pipeline
from sariya.settings import Settings
from sariya_design.analysis.building import analyse
from sariya_design.lateral.limits import ADVICE
from support import sariya

KINDS = ("beam", "column", "slab", "footing")


@pytest.mark.parametrize(
    ("name", "structural"), [("revit-ifc4-duplex-house-frame", 280), ("revit-ifc2x3-school-frame", 226)]
)
def test_a_large_frame_is_analysed_with_no_settings(real_model, name, structural):
    structure = pipeline.understand(real_model(name), Settings(), lambda stage: None)[1]
    forces = analyse(structure, Settings().basis())
    aside = forces.account.aside
    members = {
        s.guid for s in structure.solids.values() if s.kind in KINDS and aside.get(s.guid, ("",))[0] != "ignored"
    }
    assert len(members) == structural
    assert len(members - aside.keys() - forces.account.doubts.keys()) >= 0.98 * structural
    for row in forces.equilibrium:
        assert row.reactions == pytest.approx(-row.applied, abs=10.0)


@pytest.mark.parametrize(
    ("name", "structural"),
    [
        ("revit-ifc4-small-frame-with-rebar", 53),
        ("revit-ifc2x3-single-bay-frame", 12),
        ("archicad-ifc2x3-columns-walls-japanese", 11),
    ],
)
def test_a_real_frame_is_designed_with_no_settings(real_model, name, structural):
    job = pipeline.run(real_model(name), Settings(), lambda stage: None)
    designed = {v.guid for v in job.verdicts.values() if v.kind in KINDS and v.status in ("ok", "fails")}
    assert len(designed) == structural
    assert designed <= {guid for item in job.items for guid in item.bars.guids}
    assert not job.cages.clashes
    # A failed detailing rule would be the detailer's fault, but for those that only other concrete can mend.
    broken = [c for cage in job.cages.cages.values() for c in cage.checks if c.rule and not c.passes]
    assert not [str(c) for c in broken if c.title not in (*ADVICE, "Length between lateral restraints", "Least dowels")]


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("etabs-ifc4-analysis-small", 2),
        ("bsi-ifc4x3-grid-placed-frame", 0),
        ("constructivity-ifc4-strip-footings-inch", 0),
        ("bsi-ifc4x3-rebar-beam", 3),
    ],
)
def test_other_files_get_an_account(real_model, tmp_path, name, code):
    assert sariya("design", real_model(name), "-o", tmp_path).exit_code == code


def test_thin_columns_fail_in_zone_iv_with_a_size_that_would_pass(real_model):
    settings = Settings(seismic={"zone": "IV"})
    job = pipeline.run(real_model("revit-ifc4-small-frame-with-rebar"), settings, lambda stage: None)
    columns = [v for v in job.verdicts.values() if v.kind == "column"]
    assert len(columns) == 11
    for column in columns:
        assert column.status == "fails"
        assert "IS 13920 cl 7.1.1" in column.reason
        assert min(map(int, re.search(r"(\d+) x (\d+) would pass", column.reason).groups())) >= 300
