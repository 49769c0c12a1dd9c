"""Each quirk of real exports, in a model small enough to read."""

import numpy as np
import pytest

from builder import Builder, rectangle
from support import designed, frame, understood, verdict


def posts(model, xs=(0, 5000), ys=(0, 4000), size=(300, 300), top=3000):
    for x in xs:
        for y in ys:
            model.column(f"C {x} {y}", (x, y), size, -1000, top)
    return model


def named(structure, name):
    return next(guid for guid, solid in structure.solids.items() if solid.name == name)


def test_a_beam_that_the_slab_cuts_gets_its_depth_back(tmp_path):
    model = posts(Builder("Cut"), ys=(0,), top=2850)
    model.beam("Beam", (150, 0), (4850, 0), (200, 100), 2850)
    model.slab("Slab", rectangle((2500, 0), (5300, 1000)), 150, 3000)
    structure = understood(model, tmp_path)
    (line,) = structure.lines
    assert (line.width, line.top - line.bottom) == (200, 250)
    assert all(stack.lifts[-1].top == 3000 for stack in structure.stacks)


def test_beams_that_stop_short_and_off_centre_make_one_line(tmp_path):
    model = posts(Builder("Short"), xs=(0, 5000, 9000), ys=(0,), size=(600, 600))
    model.beam("First", (360, 200), (4695, 200), (200, 700), 3000)
    model.beam("Second", (5312, 200), (8660, 200), (200, 500), 3000)
    (line,) = understood(model, tmp_path).lines
    assert [joint.kind for joint in line.joints] == ["column"] * 3
    assert line.end - line.start == pytest.approx(9600)


def test_one_element_over_two_spans_and_one_through_two_storeys(tmp_path):
    model = posts(Builder("Long"), xs=(0, 4000, 8000), ys=(0,), top=6000)
    for top in (3000, 6000):
        model.beam(f"Beam {top}", (0, 0), (8000, 0), (230, 450), top)
    job = designed(model, tmp_path)
    assert len(verdict(job, "Beam 3000").places) == len(verdict(job, "C 4000 0").places) == 2


def test_a_gap_in_a_stack_closes_only_where_a_floor_fills_it(tmp_path):
    model = frame()
    model.column("Above the slab", (0, 0), (300, 300), 3000, 6000)
    model.column("In the air", (5000, 0), (300, 300), 3600, 6000)
    structure = understood(model, tmp_path)
    assert sorted(len(stack.lifts) for stack in structure.stacks) == [1, 1, 1, 1, 2]
    assert "stands on nothing" in structure.account.aside[named(structure, "In the air")].reason


def test_finish_columns_and_duplicates_are_ignored_and_weigh_nothing(tmp_path):
    plain = designed(frame(), tmp_path)
    model = frame()
    model.column("Wrap", (0, 0), (320, 320), -1000, 3000, material="Plaster")
    model.column("Twin", (5000, 0), (300, 300), -1000, 3000)
    job = designed(model, tmp_path)
    assert verdict(job, "Wrap").status == "ignored"
    assert {verdict(job, name).status for name in ("Twin", "C 5000 0 3000")} == {"ok", "ignored"}
    for ours, theirs in zip(job.demands.forces.equilibrium, plain.demands.forces.equilibrium):
        assert ours.applied == pytest.approx(theirs.applied)


def test_a_stepped_pad_exported_as_a_slab(tmp_path):
    model = frame()
    model.pad("Pad", (0, 0), [(1000, 1000, 300), (2000, 1800, 400)], -1000, kind="IfcSlab")
    (pad,) = understood(model, tmp_path).pads
    assert [sorted(step.high - step.low) for step in pad.steps] == [[1800, 2000], [1000, 1000]]
    assert pad.top - pad.bottom == 700


def test_tie_beams_that_end_at_pads_run_through_them(tmp_path):
    model = frame(xs=(0, 4000, 8000), pad=[(1500, 1500, 400)])
    for x in (0, 4000):
        model.beam(f"Tie {x}", (x + 750, 0), (x + 3250, 0), (230, 300), -1000)
    job = designed(model, tmp_path)
    (tie,) = (line for line in job.demands.structure.lines if line.top == -1000)
    assert [joint.kind for joint in tie.joints] == ["pad"] * 3
    assert verdict(job, "Tie 0").status == "ok"


def test_a_slab_on_the_ground_is_told_from_a_suspended_one_whatever_its_type(tmp_path):
    model = frame(slab=None)
    model.slab("Foundation Slab", rectangle((2500, 2000), (5230, 4230)), 150, 3000, kind="BASESLAB")
    model.slab("Floor", rectangle((2500, 2000), (5230, 4230)), 150, 0)
    structure = understood(model, tmp_path)
    assert [[floor.top for floor in floors] for floors in (structure.ground_floors, structure.floors)] == [[0], [3000]]


def test_a_slab_for_each_panel_makes_one_floor(tmp_path):
    model = frame(xs=(0, 4000, 8000), slab=None)
    model.slab("To the centre lines", rectangle((2000, 2000), (4000, 4000)), 150, 3000)
    model.slab("To the faces", rectangle((6000, 2000), (3770, 3770)), 125, 3000)
    (floor,) = understood(model, tmp_path).floors
    assert sorted((panel.thickness, round(panel.outline.area / 3770**2, 2)) for panel in floor.panels) == [
        (125, 1),
        (150, 1),
    ]


def test_a_slabs_screed_is_not_structure(tmp_path):
    model = frame(slab=None)
    slab = model.element("IfcSlab", "Layered", [model.prism(rectangle((2500, 2000), (5230, 4230)), 2830, 3000)], None)
    new = model.file.create_entity
    layers = [
        new("IfcMaterialLayer", new("IfcMaterial", name), size)
        for name, size in (("水泥砂浆", 20.0), ("混凝土 C30/37", 150.0))
    ]
    new(
        "IfcRelAssociatesMaterial", "0" * 22, RelatedObjects=[slab], RelatingMaterial=new("IfcMaterialLayerSet", layers)
    )
    ((part,),) = (floor.parts for floor in understood(model, tmp_path).floors)
    assert (part.top, part.thickness, part.fck) == (2980, 150, 37)


@pytest.mark.parametrize(("notch", "sides"), [(35, (230, 265)), (150, None)])
def test_a_column_that_a_wall_cuts(tmp_path, notch, sides):
    model = Builder("Notch")
    outline = [(0, 0), (230, 0), (230, 300), (215, 300), (215, 300 - notch), (15, 300 - notch), (15, 300), (0, 300)]
    model.element("IfcColumn", "Column", [model.prism(outline, 0, 3000)])
    structure = understood(model, tmp_path)
    if sides:
        assert tuple(sorted(structure.stacks[0].lifts[0].sides)) == sides
    else:
        assert "fills only 57%" in structure.account.aside[named(structure, "Column")].reason


def test_a_round_column_is_round_however_it_is_modelled(tmp_path):
    model = Builder("Round")
    model.column("Circle", (0, 0), 400, 0, 3000)
    turn = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    model.element(
        "IfcColumn", "Facets", [model.prism((200 * np.c_[np.cos(turn), np.sin(turn)]).tolist(), 0, 3000, at=(3000, 0))]
    )
    assert [stack.lifts[0].size for stack in understood(model, tmp_path).stacks] == ["400 dia"] * 2


def test_what_cannot_be_designed_is_carried_and_casts_doubt(tmp_path):
    model = frame(xs=(0, 5000, 10000, 15000), slab=None)
    model.element(
        "IfcBeam", "Tapered", [model.prism([(2300, 115), (2700, 115), (2600, 3885), (2400, 3885)], 2600, 3000)]
    )
    job = designed(model, tmp_path)
    assert verdict(job, "Tapered").status == verdict(job, "BX 0 0 3000").status == "unsupported"
    assert "in doubt" in verdict(job, "BX 0 0 3000").reason
    assert verdict(job, "BY 15000 0 3000").status == "ok"
    other = next(row for row in job.demands.forces.equilibrium if row.case == "other dead")
    assert -other.applied[2] == pytest.approx(25e-6 * 300 * 3770 * 400, rel=0.001)
