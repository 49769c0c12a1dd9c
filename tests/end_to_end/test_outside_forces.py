import csv
import io
import re

import numpy as np
import openpyxl
import pytest

import other_programs as other
from sariya import pipeline
from sariya.forces.reading import read_outside
from sariya.settings_file import read_settings
from sariya_design.analysis.building import analyse
from sariya_design.errors import InputError
from sariya_design.outside.adopting import adopt_forces
from support import SAMPLES, frame, results_in, sariya

CASES = 'cases = { Live = "imposed", EQX = "earthquake x", EQY = "earthquake y" }\n'
STAAD_CASES = 'cases = { 1 = "dead", live = "imposed", "3 EQX" = "earthquake x", "*Y" = "earthquake y" }\n'


@pytest.fixture(scope="module")
def building(tmp_path_factory):
    model = frame(column=(300, 450), slab=120).write(tmp_path_factory.mktemp("outside") / "model.ifc")
    settings = read_settings(None)
    structure = pipeline.understand(model, settings, lambda stage: None)[1]
    return model, structure, analyse(structure, settings.basis())


def as_text(tables, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(row for rows in tables.values() for row in [*rows, []])
    return text.getvalue()


def saved(folder, tables, keys=CASES, name="forces.csv"):
    if name.endswith("xlsx"):
        book = openpyxl.Workbook()
        for title, rows in tables.items():
            sheet = book.create_sheet(title[:31])
            for row in rows:
                sheet.append(row)
        book.save(folder / name)
    else:
        (folder / name).write_bytes(tables if isinstance(tables, bytes) else as_text(tables).encode())
    (folder / "s.toml").write_text(f'[forces]\ntables = ["{name}"]\n{keys}', encoding="utf-8")
    return folder / "s.toml"


def adopted(building, *arguments, **named):
    return adopt_forces(*building[1:], read_outside(read_settings(saved(*arguments, **named)).forces))


def row_of(forces, case):
    actions = forces.strength.actions
    return (
        {"Dead": 0, "Live": 4}.get(case) if case[0] != "E" else forces.strength.gravity + actions.index(f"E{case[2]}1")
    )


def along_beam(building, forces, name, case, at):
    """The moment that was adopted, and PyNite's."""
    structure, start = building[1], other.NODES[other.MEMBERS[name][0]] @ other.Z_UP
    _, moment, way = other.section(name, case, at)
    point = structure.frame.to_local(1000 * (start + at * way))[:2]
    line = min(structure.lines, key=lambda line: abs(line.beside(point)))
    own = forces.beams[line.name]
    return np.interp(line.position(point), own.stations, own.moment[row_of(forces, case)]) / 1e6, moment @ np.cross(
        way, [0, 0, 1]
    )


def assert_uprights_agree(building, forces):
    structure = building[1]
    for node in "1234":
        point = structure.frame.to_local(1000 * (other.NODES[node] @ other.Z_UP))
        stack = min(structure.stacks, key=lambda stack: np.linalg.norm(stack.lifts[0].centre - point[:2]))
        own, axes = forces.stacks[stack.name][0], stack.lifts[0].axes @ structure.frame.axes[:2, :2]
        for case in other.CASES:
            force, moment = other.reaction(node, case).reshape(2, 3) @ other.Z_UP
            row = row_of(forces, case)
            assert own.load[row, 0] / 1e3 == pytest.approx(force[2], abs=0.01)
            assert own.moment[row, 0] @ axes / 1e6 == pytest.approx([-moment[1], moment[0]], abs=0.01)
            on_footing = forces.contacts[stack.name].actions[row].sum(0).reshape(2, 3) @ structure.frame.axes
            assert on_footing[0] / 1e3 == pytest.approx(-force, abs=0.01)
            assert on_footing[1, :2] / 1e6 == pytest.approx(-moment[:2], abs=0.01)


@pytest.mark.parametrize(("turned", "name"), [(0, "forces.csv"), (90, "बल.xlsx"), (30, "forces.csv")])
def test_etabs_tables_give_the_other_solvers_forces(building, tmp_path, turned, name):
    forces = adopted(building, tmp_path, other.etabs(turned), name=name)
    assert not (forces.account.doubts or forces.adopted.unmatched or forces.adopted.lacking)
    assert_uprights_agree(building, forces)
    for member in "5678":
        for case in other.CASES:
            for at in (0.23, 1.1, 2.4, 3.7):
                found, exact = along_beam(building, forces, member, case, at)
                assert found == pytest.approx(exact, abs=0.25)


def test_staad_end_forces_give_no_less_than_the_true_span_moment(building, tmp_path):
    forces = adopted(building, tmp_path, other.staad(), STAAD_CASES)
    assert not (forces.account.doubts or forces.adopted.unmatched)
    assert_uprights_agree(building, forces)
    for member in "5678":
        assert np.subtract(*along_beam(building, forces, member, "EQX", 1.0)) == pytest.approx(0, abs=0.01)
        found, exact = np.transpose(
            [along_beam(building, forces, member, "Dead", at) for at in np.arange(1, 3.1, 0.25)]
        )
        assert exact.max() <= found.max() + 0.1 < 2.2 * exact.max()
    assert any("Export more stations" in note.text for note in forces.account.notes)


def test_a_moved_and_turned_analysis_is_matched_by_its_origin(building, tmp_path):
    tables = other.etabs()
    for row in tables["Point Object Connectivity"][3:]:
        row[2:5] = row[3] - 7, 2 - row[2], row[4] + 1
    for row in tables["Frame Assignments - Local Axes"][3:]:
        row[3] = 90 if row[2] == "2" else -90
    with pytest.raises(InputError, match="origin_m"):
        adopted(building, tmp_path, tables)
    assert_uprights_agree(
        building, adopted(building, tmp_path, tables, CASES + "origin_m = [2, 7, -1]\nangle_deg = 90")
    )


def test_a_name_map_serves_where_there_are_no_coordinates(building, tmp_path):
    tables = {title: rows for title, rows in other.etabs().items() if "Forces" in title}
    names = 'names = { "Story1/B5" = "BX 0 0 3000", 6 = "BX 0 4000 3000 reversed", 1 = "C 0 0 3000", 7 = "nothing" }'
    forces = adopted(building, tmp_path, tables, CASES + names)
    for member in "56":
        assert np.subtract(*along_beam(building, forces, member, "EQX", 1.0)) == pytest.approx(0, abs=0.05)
    assert len(forces.adopted.unmatched) == 5
    assert len(forces.account.doubts) == 5
    wrong = adopted(building, tmp_path, tables, CASES + names.replace("BX 0 0 3000", "BY 0 0 3000"))
    assert "is 4.00 m" in wrong.adopted.unmatched["Story1/B5 (5)"]


def test_a_spectrums_results_take_the_signs_of_the_static_ones(building, tmp_path):
    tables = other.etabs()
    for row in (
        row for kind in ("Beams", "Columns") for row in tables[f"Element Forces - {kind}"][3:] if row[3] == "EQX"
    ):
        row[4], row[6:] = "LinRespSpec", np.abs(row[6:]).tolist()
    forces = adopted(building, tmp_path, tables)
    for at in (0.5, 4.5):
        assert np.subtract(*along_beam(building, forces, "5", "EQX", at)) == pytest.approx(0, abs=0.05)
    row = row_of(forces, "EQX")
    assert sum(own[0].load[row, 0] for own in forces.stacks.values()) == pytest.approx(0, abs=10)


def test_axes_that_are_turned_without_saying_so_are_not_ok(building, tmp_path):
    tables = other.etabs(90)
    del tables["Frame Assignments - Local Axes"]
    assert sum("lie across" in why for why in adopted(building, tmp_path, tables).account.doubts.values()) == 4


def test_a_member_whose_rows_are_cut_short_is_not_used(building, tmp_path):
    tables = other.etabs()
    del tables["Element Forces - Beams"][-20:]
    assert "as far in one case" in adopted(building, tmp_path, tables).adopted.unmatched["Story1/B8 (8)"]


def test_a_lost_dead_load_puts_everything_in_doubt(building, tmp_path):
    keys = 'cases = { Dead = "imposed", Live = "dead", "EQ*" = "ignore" }'
    assert len(adopted(building, tmp_path, other.etabs(), keys).account.doubts) == 8


def scaled(tables, title, case, factor):
    for row in (row for row in tables[f"Element Forces - {title}"][3:] if row[3] == case):
        row[6:] = (factor * np.array(row[6:])).tolist()
    return tables


@pytest.mark.parametrize(("case", "words"), [("Live", "The imposed load"), ("EQX", "not scaled (IS 1893 cl 7.7.3)")])
def test_too_little_of_any_action_puts_everything_in_doubt(building, tmp_path, case, words):
    doubts = adopted(building, tmp_path, scaled(other.etabs(), "Columns", case, 0.05)).account.doubts
    assert sum(words in why for why in doubts.values()) == 8


def test_beams_alone_are_still_weighed(building, tmp_path):
    tables = {title: rows for title, rows in other.etabs().items() if not re.search("Columns|Reactions", title)}
    keys = CASES + 'unmatched = "own"'
    assert not adopted(building, tmp_path, tables, keys).account.doubts
    doubts = adopted(building, tmp_path, scaled(tables, "Beams", "Dead", 0.5), keys).account.doubts
    assert sum("The dead load" in why for why in doubts.values()) == 8


@pytest.mark.parametrize(("columns", "words"), [(slice(3, 6), "under dead load"), (slice(6, 9), "half the moment")])
def test_a_reaction_that_is_less_than_its_column_brings_is_not_ok(building, tmp_path, columns, words):
    tables = other.staad()
    for row in (row for row in tables["reactions"] if row[0] == "1"):
        row[:] = row[:2] + [v * (0.1 if k in range(9)[columns] else 1) for k, v in enumerate(row[2:], 3)]
    (why,) = adopted(building, tmp_path, tables, STAAD_CASES).account.doubts.values()
    assert words in why


def test_two_exports_in_one_file_are_refused(building, tmp_path):
    twice = as_text(other.etabs()) + as_text(scaled(other.etabs(), "Beams", "Live", 2.0))
    with pytest.raises(InputError, match='member 5 has two different results for "Live"'):
        adopted(building, tmp_path, twice.encode())


SAVED = {
    "byte-order mark": lambda t: as_text(t).encode("utf-8-sig"),
    "UTF-16 with tabs": lambda t: as_text(t, "\t").encode("utf-16"),
    "code page": lambda t: ("Bâtiment A\r\n\r\n" + as_text(t)).encode("cp1252"),
    "decimal commas": lambda t: re.sub(r"(\d)\.(\d)", r"\1,\2", as_text(t, ";")).encode(),
    "names with a point": lambda t: re.sub(r",(\d),Dead,", r",\1.0,Dead,", as_text(t)).encode(),
    "dashes for no unit": lambda t: as_text(t).replace("\n,,,,,m,", "\n-,-,-,-,-,m,").encode(),
    "upper case, empty rows": lambda t: as_text(t).upper().replace("\r\n", "\r\n,,,\r\n").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_table_as_people_save_it_gives_the_same_forces(building, tmp_path, form):
    clean, found = (adopted(building, tmp_path, own) for own in (other.etabs(), SAVED[form](other.etabs())))
    for name, own in clean.beams.items():
        assert np.array_equal(own.moment, found.beams[name].moment)


@pytest.mark.parametrize(
    ("old", "new", "keys", "words"),
    [
        (",m,kN,kN,kN,kN-m,kN-m,kN-m", "", CASES, "has no unit"),
        ("kN-m", "stone", CASES, '"stone", which is not known'),
        (",M3\r", ",Other\r", CASES, "no column M3"),
        (",0.25,", ",#REF!,", CASES, 'STATION is "#REF!"'),
        (",0.25,", ',"0,25",', CASES, "decimal mark"),
        (",kN,kN,kN,", ",MN,MN,MN,", CASES, "Check the units"),
        ("", "", "", 'cases = { "Live" = "imposed", "EQX" = "earthquake x", "EQY" = "earthquake y" }'),
        ("", "", CASES.replace("EQY", "EQZ"), 'no case "EQZ". Did you mean'),
        ("", "", CASES + 'names = { "Story1/B55" = "1B1" }', 'Did you mean "Story1/B5"'),
        ("", "", CASES + "[analysis]\nlateral = false", "Set lateral = true"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused(building, tmp_path, old, new, keys, words):
    settings = saved(tmp_path, as_text(other.etabs()).replace(old, new).encode(), keys)
    result = sariya("design", building[0], "-c", settings, "-o", tmp_path / "out")
    assert (result.exit_code, words in result.stderr) == (2, True), result.stderr
    assert not (tmp_path / "out").exists()


def test_what_does_not_match_is_listed_and_held(building, tmp_path):
    tables = other.etabs()
    tables["Beam Object Connectivity"][-1][2:] = "4", "3"
    assert sariya("design", building[0], "-c", saved(tmp_path, tables), "-o", tmp_path / "out").exit_code == 3
    found = results_in(tmp_path / "out")
    assert "No beam lies from" in found["outside_forces"]["unmatched"]["Story1/B8 (8)"]
    assert [e["name"] for e in found["elements"] if e["status"] != "ok"] == ["BY 5000 0 3000"]


def test_our_own_forces_read_back_give_the_same_bars(tmp_path):
    model = SAMPLES / "small-frame.ifc"
    assert sariya("design", model, "-o", tmp_path / "a", "--export", "forces").exit_code == 0
    (tmp_path / "s.toml").write_text('[forces]\ntables = "a/forces.csv"')
    assert sariya("design", model, "-c", tmp_path / "s.toml", "-o", tmp_path / "b").exit_code == 0
    assert (tmp_path / "a" / "schedule.csv").read_bytes() == (tmp_path / "b" / "schedule.csv").read_bytes()
    assert "would replace it" in sariya("design", model, "-c", tmp_path / "s.toml", "-o", tmp_path / "a").stderr
