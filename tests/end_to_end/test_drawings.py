"""The sheets, read back with ezdxf and pypdf."""

import re
from dataclasses import replace

import ezdxf
import numpy as np
import pypdf
import pytest
import shapely
from ezdxf import bbox

from sariya.outputs.drawings import start_drawing, title_block, write_sheets
from sariya.settings import Settings
from sariya.settings_file import read_settings
from sariya_design.errors import InputError
from sariya_detailing.drawings.beam import beam_details
from sariya_detailing.drawings.drafting import Drafting
from sariya_detailing.drawings.grid import choose_grid
from sariya_detailing.drawings.likeness import of_beam
from sariya_detailing.drawings.things import Dot
from sariya_detailing.model.bars import place
from support import designed, frame, results_in, sariya, understood

PAPERS = {"A1": (841, 594), "A2": (594, 420), "A3": (420, 297)}


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    """Three storeys, on pads that are too small."""
    model = frame((0, 4500), (0, 3700), (3000, 6000, 9000), pad=[(900, 900, 400)])
    return designed(model, tmp_path_factory.mktemp("job"))


def drawn(job, folder, **drawings):
    job = replace(job, settings=job.settings.model_copy(update={"drawings": Settings(drawings=drawings).drawings}))
    folder.mkdir(exist_ok=True)
    drawing, paper = start_drawing(job, title_block(job.settings))
    return [ezdxf.readfile(folder / name) for name in write_sheets(drawing(), paper, folder, True)[0][:-1]]


@pytest.fixture(scope="module")
def sheets(job):
    return drawn(job, job.source.parent)


def attributes(document):
    return {one.dxf.tag: one.dxf.text for one in document.paperspace().query("INSERT")[0].attribs}


def words(documents):
    return [text.dxf.text for one in documents for text in one.modelspace().query("TEXT")]


def lettering(space):
    """Each text's height, and the rectangle of its glyphs."""
    inner = (part for one in space.query("DIMENSION") for part in one.virtual_entities() if part.dxftype() == "MTEXT")
    for text in (*space.query("TEXT"), *inner):
        box = bbox.extents([text], fast=True)
        height = text.dxf.char_height if text.dxftype() == "MTEXT" else text.dxf.height
        yield height, shapely.box(*box.extmin.vec2, *box.extmax.vec2).buffer(-0.15 * height)


@pytest.mark.parametrize("paper", ["A1", "A3"])
def test_everything_is_on_its_sheet_legible_and_clear_of_other_text_and_of_bars(job, sheets, tmp_path, paper):
    for document in sheets if paper == "A1" else drawn(job, tmp_path, paper=paper):
        layout, space = document.paperspace(), document.modelspace()
        assert not document.audit().has_errors and document.units == ezdxf.units.MM
        assert (layout.dxf.paper_width, layout.dxf.paper_height) == PAPERS[paper]
        ports = layout.viewports()[1:]
        frames = [shapely.box(*np.ravel(list(map(tuple, port.clipping_rect())))).buffer(-4.01) for port in ports]
        assert shapely.box(20, 10, *np.subtract(PAPERS[paper], 10)).contains(shapely.union_all(frames))
        assert shapely.union_all(frames).area == pytest.approx(sum(one.area for one in frames))
        scales = [round(port.dxf.view_height / port.dxf.height, 6) for port in ports]
        assert set(scales) <= {1, 10, 20, 25, 50, 100}

        heights, boxes = map(np.array, zip(*lettering(space)))
        seen = np.array([shapely.contains(shapely.box(*port.get_modelspace_limits()), boxes) for port in ports])
        assert (seen.sum(0) != 1).sum() == 1  # the heading of model space
        assert min((heights[own] / scale).min() for own, scale in zip(seen, scales)) > 2.499
        tree = shapely.STRtree(boxes)
        assert len(tree.query(boxes, "intersects")[0]) == len(boxes)
        bars = [line.get_points("xy") for line in space.query('LWPOLYLINE[layer=="BARS" | layer=="LINKS"]')]
        assert not bars or not tree.query([shapely.LineString(line) for line in bars], "intersects").size


def test_the_set_is_numbered_indexed_and_stamped(sheets):
    blocks = [attributes(one) for one in sheets]
    assert [one["NUMBER"] for one in blocks] == [f"S{k + 1:02}" for k in range(len(sheets))]
    assert {one["NUMBER"] for one in blocks} <= set(words(sheets[:1]))
    for kind in ("GENERAL NOTES", "JOINTS", "FOUNDATION PLAN", "COLUMN LAYOUT", "FRAMING", "BEAMS", "SLABS"):
        assert any(kind in one["TITLE"] for one in blocks)
    for one in sheets:
        assert "PRELIMINARY - GRAVITY LOADS ONLY" in [text.dxf.text for text in one.paperspace().query("TEXT")]


def test_dimensions_measure_the_grid_and_the_clear_spans(sheets):
    measured = {round(one.get_measurement()) for sheet in sheets for one in sheet.modelspace().query("DIMENSION")}
    assert {4500, 3700, 4200, 3400, 3000, 900} <= measured
    assert {"A", "B", "1", "2", "C1 (A/2)", "C4 (B/1)"} <= set(words(sheets))


def test_like_members_are_drawn_once_and_those_on_hold_are_clouded(sheets):
    assert [text for text in words(sheets) if text.startswith("FOOTING F")] == ["FOOTING F1"] * 2
    assert "Also F2, F3, F4" in words(sheets)
    clouds = [line for one in sheets for line in one.modelspace().query('LWPOLYLINE[layer=="HOLD"]')]
    assert len(clouds) == 4 + 2  # each pad on the plan, and the two views of its detail
    assert all(line.closed and line.has_arc for line in clouds)


def test_the_pdf_has_each_sheet_as_vectors(job, sheets):
    pages = pypdf.PdfReader(job.source.parent / "drawings.pdf").pages
    assert len(pages) == len(sheets)
    for page, sheet in zip(pages, sheets):
        assert np.array(page.mediabox[2:], float) * 25.4 / 72 == pytest.approx(PAPERS["A1"]) and not page.images
        marks = {mark for text in words([sheet]) for mark in re.findall(r"\bN\d+", text)}
        text = page.extract_text()
        assert attributes(sheet)["NUMBER"] in text and marks <= set(re.findall(r"N\d+", text))


def office_block(path, whole, tags=("NUMBER", "TITLE", "ARCHITECT"), unit=1.0):
    document = ezdxf.new()
    block = document.blocks.new("OURS")
    block.add_lwpolyline(np.array([(0, 0), (150, 0), (150, 40), (0, 40)]) * unit, close=True)
    block.add_text("Rao and Partners", height=4 * unit).set_placement((5 * unit, 32 * unit))
    for row, tag in enumerate(tags):
        block.add_attdef(tag, (5 * unit, (4 + 9 * row) * unit), "Mehta", height=3 * unit)
    document.modelspace().add_blockref("OURS", (434, 10) if whole else (900, -70)).add_auto_attribs({})
    document.layers.add("GUIDES").freeze()
    document.modelspace().add_line((0, 0), (5000, 0), dxfattribs={"layer": "GUIDES"})
    document.modelspace().add_wipeout([(440, 12), (450, 20)])
    if whole:
        document.modelspace().add_lwpolyline([(0, 0), (594, 0), (594, 420), (0, 420)], close=True)
    document.saveas(path)
    return str(path)


@pytest.mark.parametrize("whole", [False, True])
def test_an_offices_title_block_is_filled_in_and_kept_clear(tmp_path, whole):
    job = designed(frame(slab=None), tmp_path, soil={"propose_footings": False})
    for k, document in enumerate(
        drawn(job, tmp_path, paper="A2", title_block=office_block(tmp_path / "b.dxf", whole)), 1
    ):
        assert (attributes(document)["NUMBER"], attributes(document)["ARCHITECT"]) == (f"S{k:02}", "Mehta")
        (name,) = (
            one for one in document.paperspace().query("INSERT")[0].virtual_entities() if one.dxftype() == "TEXT"
        )
        assert (name.dxf.text, name.dxf.insert) == ("Rao and Partners", (439, 42, 0))
        for low, high in (port.clipping_rect() for port in document.paperspace().viewports()[1:]):
            assert high.x - 4 <= 434.01 or low.y + 4 >= 49.99
        assert not document.audit().has_errors
    assert "Rao and Partners" in pypdf.PdfReader(tmp_path / "drawings.pdf").pages[0].extract_text()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda path: None, "cannot be read"),
        (lambda path: path.write_text("no drawing"), "b.dxf"),
        (lambda path: office_block(path, False, ("NAME",)), "NUMBER and TITLE"),
        (lambda path: office_block(path, False, unit=0.001), "in mm"),
    ],
)
def test_a_title_block_that_cannot_be_used_gets_one_message(tmp_path, make, message):
    make(tmp_path / "b.dxf")
    (tmp_path / "s.toml").write_text('[drawings]\ntitle_block = "b.dxf"\npaper = "a 2"')
    assert read_settings(tmp_path / "s.toml").drawings.paper == "A2"
    result = sariya("design", frame().write(tmp_path / "m.ifc"), "-c", tmp_path / "s.toml", "-o", tmp_path / "out")
    assert result.exit_code == 2 and message in result.stderr and not (tmp_path / "out").exists()


def test_the_models_grid_and_marks_are_used(tmp_path):
    model = frame(slab=None, unit="m")
    file = model.file

    def axis(tag, *ends):
        return file.createIfcGridAxis(
            tag, file.createIfcPolyline([file.createIfcCartesianPoint(p) for p in ends]), True
        )

    up = [axis(tag, (x, -1.0), (x, 5.0)) for tag, x in (("X1", -0.15), ("X2", 5.0))]
    across = [axis(tag, (-1.0, y), (6.0, y)) for tag, y in (("Y1", 0.0), ("Y2", 4.0))]
    file.create_entity("IfcGrid", "0" * 22, UAxes=up, VAxes=across)
    for kind, letters in (("IfcColumn", "P-"), ("IfcBeam", "v")):
        for k, element in enumerate(file.by_type(kind), 11):
            element.Name = f"{letters}{k}"
    assert sariya("design", model.write(tmp_path / "m.ifc"), "-o", tmp_path, "--pdf").exit_code == 0
    *names, pdf = results_in(tmp_path)["drawings"]
    assert {"P11 (X1/Y1)", "X1 +150", "BEAM 1V11"} <= set(words(ezdxf.readfile(tmp_path / name) for name in names))
    assert (tmp_path / pdf).exists()

    for element in file.by_type("IfcColumn")[:2]:
        element.Name = "P1"  # a type's name, and no longer a member's
    assert {stack.name for stack in understood(model, tmp_path).stacks} == {"C1", "C2", "C3", "C4"}


def test_a_section_shows_a_bar_that_folds_back_at_its_own_level(tmp_path):
    job = designed(frame(column=(400, 400), beam=(300, 450)), tmp_path, seismic={"zone": "III"})
    assert any(item.bars.role == "bottom" and len(item.bars.shape.turns) > 2 for item in job.items)
    drafting = Drafting(
        job.demands.structure, choose_grid(job.demands.structure, []), frozenset(), np.array([600, 500])
    )
    for beam in job.demands.beams:
        (detail,) = beam_details(drafting, [beam], [item for item in job.items if item.cage == beam.line.name], "")
        dots = (dot for view in detail.views[1:] for dot in view.things if isinstance(dot, Dot) and dot.layer == "BARS")
        assert min(abs(dot.centre[1] - (3000 - 225)) for dot in dots) > 80


def test_a_whole_sheet_of_another_size_is_refused(tmp_path):
    with pytest.raises(InputError, match='Set paper = "A2"'):
        title_block(Settings(drawings={"title_block": office_block(tmp_path / "b.dxf", True)}))


@pytest.mark.parametrize(("turn", "rise"), [(np.diag([-1.0, -1, 1]), 0), (np.diag([1.0, -1, -1]), 0), (np.eye(3), 20)])
def test_a_beam_is_not_like_one_whose_bar_is_turned_or_at_another_level(job, turn, rise):
    beam = job.demands.beams[0]
    items = [item for item in job.items if item.cage == beam.line.name]
    corners = np.array([[0.0, 0, -200], [0, 0, 0], [2000, 0, 0]])
    one, other = (
        replace(items[0], bars=place("top", (), points, 12, spacing=spacing))
        for spacing in [150.0 * bool(rise)]
        for points in (corners, (corners - [1000, 0, -100]) @ turn + [1000, 0, rise - 100])
    )
    assert of_beam(beam, [*items, one]) != of_beam(beam, [*items, other])
