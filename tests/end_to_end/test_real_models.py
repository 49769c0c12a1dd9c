import re
from collections import Counter

import pytest

from sariya import pipeline
from sariya.settings import Settings
from sariya_design.lateral.limits import ADVICE
from support import sariya


@pytest.mark.parametrize(
    ("name", "structural"),
    [
        ("revit-ifc4-duplex-house-frame", 280),
        ("revit-ifc2x3-school-frame", 226),
        ("revit-ifc4-small-frame-with-rebar", 52),
        ("revit-ifc2x3-single-bay-frame", 12),
        ("archicad-ifc2x3-columns-walls-japanese", 11),
    ],
)
def test_a_real_frame_is_designed_with_no_settings(real_model, name, structural):
    job = pipeline.run(real_model(name), Settings(), lambda stage: None)
    members = [
        v for v in job.verdicts.values() if v.kind in ("beam", "column", "slab", "footing") and v.status != "ignored"
    ]
    designed = {v.guid for v in members if v.status in ("ok", "fails")}
    assert len(members) == structural
    assert len(designed) >= 0.98 * structural, Counter(v.reason for v in members if v.guid not in designed)
    assert designed <= {guid for item in job.items for guid in item.bars.guids}
    for row in job.demands.forces.equilibrium:
        assert row.reactions == pytest.approx(-row.applied, abs=10.0)
    # A failed detailing rule would be the detailer's fault, unless a stair stops short of its support.
    assert not [
        str(c)
        for cage in job.cages.cages.values()
        for c in cage.checks
        if c.rule and not c.passes and c.title not in ADVICE and not c.place.startswith("ST")
    ]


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


def test_the_duplexs_columns_are_too_thin_for_zone_iv(real_model):
    job = pipeline.run(
        real_model("revit-ifc4-duplex-house-frame"), Settings(seismic={"zone": "IV"}), lambda stage: None
    )
    columns = [v for v in job.verdicts.values() if v.kind == "column" and v.status != "unsupported"]
    assert len(columns) == 77
    for column in columns:
        assert column.status == "fails"
        assert "IS 13920 cl 7.1.1" in column.reason
        assert min(map(int, re.search(r"(\d+) x (\d+) would pass", column.reason).groups())) >= 300
