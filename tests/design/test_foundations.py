"""Sloped and eccentric pads, combined and strip footings, rafts, pile caps and proposed footings, by hand."""

from itertools import product

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
import pytest

from builder import Builder, rectangle
from sariya_design.analysis.raft import analyse_raft, as_floor
from sariya_design.structure.footings import Pad, Step
from support import area, bars_of, check, designed, frame, results_in, sariya, verdict

BLOCK = 25 * 0.8 * 0.8 * 3.5  # kN: a column that carries only itself, and is not slender


def column(model, at):
    model.column("Column", at, (800, 800), 0, 3500)


def plate(sides, depth, place, load, subgrade=0.018):
    half = np.array(sides) / 2
    pad = Pad("F", ("",), "", np.zeros(2), 0.0, 0.0, (Step(-half, half, depth),), 25.0)
    actions, weight = np.array([[[0, 0, -load, 0, 0, 0.0]]]), 25e-6 * pad.volume
    return analyse_raft(pad, as_floor(pad, ()), (), np.array([[*place, depth]]), actions, np.array([weight]), subgrade)


def test_a_long_strip_is_a_beam_on_an_elastic_foundation():
    """Hetenyi's infinite beam. Its own weight keeps all of it on the soil."""
    found, decay = plate((24000, 1000), 400, (0, 0), 3e5), (0.018 * 1000 / (4 * 25000 * 1000 * 400**3 / 12)) ** 0.25
    assert found.peak[0] == pytest.approx(3e5 * decay / 2 / 1000 + 0.01, rel=0.02) and found.contact[
        0
    ] == pytest.approx(1)
    along, across = found.forces.grid
    at = np.array([700, 1500, 3600])
    expected = 3e5 / (4 * decay) * np.exp(-decay * at) * (np.cos(decay * at) - np.sin(decay * at))
    moments = np.trapezoid(found.forces.moment[0, ..., 0], across, axis=1)
    assert np.interp(at, along, moments) == pytest.approx(expected, abs=0.03 * 3e5 / (4 * decay))


def test_a_raft_lifts_where_the_soil_would_pull():
    """It is all but rigid, with its resultant 1 m from the edge: a triangle 3 m long."""
    weight = 25e-6 * 6000 * 3000 * 1500
    found = plate((6000, 3000), 1500, (2500, 0), 4 * weight)
    assert found.peak[0] == pytest.approx(2 * 5 * weight / (3000 * 3000), rel=0.03)
    assert found.contact[0] == pytest.approx(0.5, abs=0.03)


def test_a_combined_footing_hogs_between_its_columns(tmp_path):
    model = Builder("Combined")
    for x in (-2000, 2000):
        column(model, (x, 0))
    model.pad("Footing", (0, 0), [(5000, 1200, 700)], 0)
    job = designed(model, tmp_path)
    statics = 1.5 * BLOCK * (2.0 - 2 * 5 / 8) / 1.2
    assert check(job, "Footing", "Hogging").demand / 1e3 == pytest.approx(statics, rel=0.04)
    assert check(job, "Footing", "Bearing pressure").demand * 1e3 == pytest.approx(2 * BLOCK / 6 + 17.5, rel=0.04)
    assert area(bars_of(job, "Footing", "top")) > 0 and job.passes


def test_a_strip_under_masonry_bends_across(tmp_path):
    model = Builder("Strip")
    for y in (0, 3500):
        model.pad(f"Strip {y}", (4500, y), [(9000, 1200, 300)], 0)
        model.wall("Wall", (0, y), (9000, y), 230, 0, 2850)
    model.slab("Slab", rectangle((4500, 1750), (9000, 3730)), 150, 3000)
    job, load = designed(model, tmp_path), 20 * 0.23 * 2.85 + 6.75 * 3.73 / 2
    assert check(job, "Strip 0", "Bearing pressure").demand * 1e3 == pytest.approx(load / 1.2 + 7.5, rel=0.1)
    # From the moment at the critical section of cl 34.2.3.2(b) to that under a knife edge.
    assert 0.5425**2 / 2 < check(job, "Strip 0", "Sagging").demand / 1e3 / (1.5 * load / 1.2) < 1.1 * 0.6**2 / 2
    assert job.passes


def test_a_sloped_pad_bends_on_its_top_width(tmp_path):
    model = Builder("Sloped")
    column(model, (0, 0))
    solids = [
        model.prism(rectangle((0, 0), (2400, 2400)), -600, -350),
        model.frustum((0, 0), (2400, 2400), (900, 900), -350, 0),
    ]
    model.element("IfcFooting", "Pad", solids)
    job = designed(model, tmp_path)
    weight = 25 * (2.4**2 * 0.25 + 0.35 / 3 * (2.4**2 + 0.9**2 + 2.4 * 0.9))
    assert check(job, "Pad", "Bearing pressure").demand * 1e3 == pytest.approx((BLOCK + weight) / 2.4**2, rel=0.005)
    bending = check(job, "Pad", "Bending")
    assert bending.demand / 1e6 == pytest.approx(1.5 * BLOCK / 2.4 * 0.8**2 / 2, rel=0.005)
    pull = 0.87 * 500 * bending.inputs["steel_mm2"]
    assert bending.capacity == pytest.approx(pull * (535 - 0.42 * pull / (0.36 * 25 * 900)), rel=0.02)
    assert job.passes


def test_an_eccentric_pad(tmp_path):
    model = Builder("Eccentric")
    column(model, (300, 0))
    model.pad("Pad", (0, 0), [(2400, 1500, 500)], 0)
    job = designed(model, tmp_path)
    expected = BLOCK / 3.6 * (1 + 6 * 0.3 / 2.4) + 12.5
    assert check(job, "Pad", "Bearing pressure").demand * 1e3 == pytest.approx(expected, rel=0.005) and job.passes


@pytest.mark.parametrize(("capacity", "status"), [(100, "ok"), (30, "fails")])
def test_a_pile_cap(tmp_path, capacity, status):
    model = Builder("Piles")
    column(model, (100, 0))
    model.element(
        "IfcFooting", "Cap", [model.prism(rectangle((0, 0), (2400, 2400)), -700, 0)], PredefinedType="PILE_CAP"
    )
    for at in product((-900, 900), repeat=2):
        model.element("IfcPile", "Pile", [model.prism(300, -9000, -650, at=at)])
    job = designed(model, tmp_path, soil={"pile_capacity_kn": float(capacity)})
    weight = 25 * 2.4**2 * 0.7
    near, far = ((BLOCK + weight) / 4 + side * BLOCK * 0.1 / 3.6 for side in (1, -1))
    assert check(job, "Cap", "Load on a pile").demand / 1e3 == pytest.approx(near, rel=0.005)
    worst = max(2 * far * 0.6 - weight / 2.4 * 0.9**2 / 2, (near + far) * 0.5 - weight / 2.4 * 0.8**2 / 2)
    assert check(job, "Cap", "Bending").demand / 1e6 == pytest.approx(1.5 * worst, rel=0.08)
    assert verdict(job, "Cap").status == status
    assert {v.status for v in job.verdicts.values() if v.kind == "pile"} == {"unsupported"}


def test_a_proposed_pad_is_the_smallest_that_the_soil_allows(tmp_path):
    job = designed(frame((0, 7000), (0, 6000), slab=200, beam=(300, 600), column=(400, 400)), tmp_path)
    assert [pad.proposed for pad in job.demands.structure.pads] == [True] * 4 and job.passes
    for demand in job.demands.pads:
        side, (load, *moments) = demand.pad.sides[0], demand.service[0]
        pressures = [load / s**2 + 6 * np.abs(moments).sum() / s**3 for s in (side, side - 100)]
        assert pressures[0] <= 0.150 < pressures[1] * 1.02


def test_proposed_footings_combine_reach_the_ifc_and_can_be_turned_off(tmp_path):
    source = frame((0, 6000, 7000), (0, 6000), slab=180, column=(350, 350)).write(tmp_path / "in.ifc")
    assert sariya("design", source, "-o", tmp_path).exit_code == 0
    written = ifcopenshell.open(tmp_path / "reinforced.ifc")
    footings = written.by_type("IfcFooting")
    assert len(footings) == 4
    assert {ifcopenshell.util.element.get_pset(one, "Sariya_Footing", "ProposedBy") for one in footings} == {"Sariya"}
    assert {e["guid"] for e in results_in(tmp_path)["elements"] if e["proposed"]} == {f.GlobalId for f in footings}
    (tmp_path / "s.toml").write_text("[soil]\npropose_footings = false")
    result = sariya("design", source, "-c", tmp_path / "s.toml", "-o", tmp_path)
    assert "no footing in the model" in result.stdout
    assert not ifcopenshell.open(tmp_path / "reinforced.ifc").by_type("IfcFooting")
