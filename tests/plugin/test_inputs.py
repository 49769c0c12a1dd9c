import json
import re
from dataclasses import replace

import pytest

from sariya.settings import Settings
from sariya.settings_file import read_settings
from sariya_design.errors import InputError
from support import SAMPLES, sariya

SMALL = SAMPLES / "small-frame.ifc"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[loads]\nimposed = 3", "Did you mean imposed_kn_m2 under [loads]?"),
        ("[load]\nimposed_kn_m2 = 3", "Did you mean [loads]?"),
        ('concrete = "M25"', "concrete under [materials]"),
        ("[loads]\nimposed_kn_m2 = 2000", "loads.imposed_kn_m2 = 2000: it should be less than or equal to 50"),
        ("[loads]\nimposed_kn_m2 = nan", "loads.imposed_kn_m2"),
        ("[loads]\nimposed_kn_m2 = 2,500", "line 2: in imposed_kn_m2 = 2,500, a comma may mark thousands"),
        ('[materials]\nconcrete = "M22"', 'use one of "M20"'),
        ('[seismic]\nzone = "IV"\nductile = false', "compulsory in zone IV"),
        ('[seismic]\nzone = "III"\n[materials]\nsteel = "Fe500"', "Use Fe500D"),
        ("[seismic]\nresponse_reduction = 5", "allows 3 without ductile"),
        ("[bars]\nsizes_mm = []", "bars.sizes_mm"),
    ],
)
def test_bad_settings_are_named(tmp_path, text, said):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(InputError, match=f"s.toml: .*{re.escape(said)}"):
        read_settings(tmp_path / "s.toml")


def test_a_given_imposed_load_reaches_the_roof_unless_the_roof_has_its_own():
    assert Settings(loads={"imposed_kn_m2": 5.0}).basis().roof_imposed == 0.005
    assert Settings(loads={"imposed_kn_m2": 5.0, "roof_imposed_kn_m2": 1.0}).basis().roof_imposed == 0.001


def test_init_writes_settings_that_read_back_and_never_overwrites(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert sariya("init", SMALL).exit_code == 0
    path = tmp_path / "sariya.toml"
    assert read_settings(path).basis() == Settings().basis()
    path.write_text(re.sub(r"(?m)^# (\w+ = )", r"\1", path.read_text()))
    assert all(value.source == "settings" for value in read_settings(path).values())
    assert replace(read_settings(path).basis(), site=None, pile_capacity=None) == replace(Settings().basis(), site=None)
    assert sariya("init").exit_code == 2


def test_inspect():
    found = json.loads(sariya("inspect", SMALL, "--json").stdout)
    assert {m["size"] for m in found["members"]} == {"230 x 400", "300 x 300", "350 dia", "140", "1400 x 1400 x 350"}
    assert {element["status"] for element in found["elements"]} == {"recognised"}
    assert "350 dia" in sariya("inspect", SMALL).stdout
