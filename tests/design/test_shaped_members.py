"""Beams and columns that are not plain prisms, stairs and parapets, against hand calculations."""

import numpy as np
import pytest
import shapely

from builder import Builder, arc, rectangle
from sariya_design.analysis.cases import STRENGTH
from support import applied, area, bars_of, beam_of, check, designed, frame, verdict


def girders(span=6000):
    """Two beams, on which another at y = 1500 is simply supported."""
    return frame((0, span), (0, 3000), column=(400, 400), beam=(300, 900), slab=None)


def sagging(job, name):
    return beam_of(job, name).moments[0].value.max() / 1e6


def test_a_sloping_beam(tmp_path):
    """It rises 1.5 m in 5 m. Its weight on plan is 25 x 0.25 x 0.5 for an upright depth of 500."""
    model = Builder("Rafter")
    for x, top in ((0, 3000), (5000, 4500)):
        for y in (0, 3000):
            model.column("Column", (x, y), (400, 400), 0, top + 50)
        model.beam("Girder", (x, 200), (x, 2800), (300, 800), top + 50)
    profile = [(150, 3045), (4850, 4455), (4850, 3955), (150, 2545)]
    model.element("IfcBeam", "Rafter", [model.side(profile, (0, 1500), (1, 1500), 250)])
    job = designed(model, tmp_path)
    assert sagging(job, "Rafter") == pytest.approx(1.5 * 3.125 * 25 / 8, rel=0.04)
    assert beam_of(job, "Rafter").spans[0].depth == pytest.approx(500 / np.hypot(1, 0.3), abs=1)
    for points in (p for one in bars_of(job, "Rafter", "bottom", "top") for p in one.corners):
        longest = max(np.diff(points, axis=0), key=np.linalg.norm)
        assert abs(longest[2]) / np.hypot(*longest[:2]) == pytest.approx(0.3, abs=0.002)
    assert job.passes


def test_a_semicircular_bow_girder(tmp_path):
    """M = wR^2 (4 cos t / pi - 1) and T = wR^2 (4 sin t / pi - t), where t is measured from mid-span."""
    model = Builder("Bow")
    for x in (-3000, 3000):
        model.column("Column", (x, 0), (900, 900), 0, 2500)
    model.element("IfcBeam", "Bow", [model.prism(arc((0, 0), 3150, 0, 180) + arc((0, 0), 2850, 180, 0), 1900, 2500)])
    job = designed(model, tmp_path)
    beam = beam_of(job, "Bow")
    forces, scale = job.demands.forces.beams[beam.line.name], 1.5 * 4.5 * 3000**2
    turns = np.radians([0, 25, 50, 75])
    at = (beam.spans[0].start + beam.spans[0].end) / 2 + 3000 * turns
    moment, torsion = (
        np.interp(at, forces.stations, STRENGTH.of(f)[0]) / scale for f in (forces.moment, forces.torsion)
    )
    assert moment == pytest.approx(4 / np.pi * np.cos(turns) - 1, abs=0.03)
    assert np.abs(torsion) == pytest.approx(np.abs(4 / np.pi * np.sin(turns) - turns), abs=0.03)
    assert all(2850 < one.shape.curve < 3150 for one in bars_of(job, "Bow", "bottom") if one.shape.length > 2000)
    assert check(job, "Bow", "Links for torsion").passes and job.passes


def test_an_upstand_beams_links_hang_its_slab(tmp_path):
    model = frame((0, 6000), (0, 3000), slab=None)
    model.slab("Slab", rectangle((3000, 1500), (5770, 2770)), 150, 2700)
    job = designed(model, tmp_path)
    beam = beam_of(job, "BX 0 0 3000")
    middle = np.abs(beam.stations - beam.stations.mean()).argmin()
    # There is next to no shear at mid-span, where the links hang 1.385 m of slab.
    assert beam.shear.value[middle] >= 1.5 * 6.75 * 1.385 * 400
    assert beam.spans[0].flange[0] == 0 and job.passes


def test_a_tapered_cantilever(tmp_path):
    model = Builder("Taper")
    model.column("Column", (0, 0), (600, 600), 0, 3000)
    profile = [(300, 3000), (3300, 3000), (3300, 2700), (300, 2300)]
    model.element("IfcBeam", "Bracket", [model.side(profile, (0, 0), (1, 0), 300)])
    job = designed(model, tmp_path)
    hogging = check(job, "Bracket", "Hogging")
    assert beam_of(job, "Bracket").moments[1].value[beam_of(job, "Bracket").in_span].max() == pytest.approx(
        1.5 * 25e-6 * 300 * 3000**2 * (700 + 2 * 300) / 6, rel=0.02
    )
    assert hogging.inputs["d_mm"] == pytest.approx(700 - hogging.inputs["at_mm"] * 400 / 3000 - 39, abs=12)
    heights = [np.ptp(one.points[0, :, 2]) + one.diameter + 50 for one in bars_of(job, "Bracket", "link")]
    assert min(heights) < 330 and max(heights) > 650 and verdict(job, "Bracket").status == "ok"


def test_a_beam_that_changes_width_and_depth_in_its_span(tmp_path):
    model = girders()
    model.beam("Stout", (150, 1500), (3000, 1500), (400, 600), 3000)
    model.beam("Slim", (3000, 1500), (5850, 1500), (230, 450), 3000)
    job = designed(model, tmp_path)
    stout, slim = 1.5 * 6.0, 1.5 * 2.5875
    reaction = 3 * (0.75 * stout + 0.25 * slim)
    assert sagging(job, "Slim") == pytest.approx(reaction**2 / (2 * stout), rel=0.02)
    assert beam_of(job, "Slim").line.width == 230 and beam_of(job, "Slim").spans[0].depth == 450
    assert bars_of(job, "Stout", "outer link") and bars_of(job, "Stout", "carrier") and job.passes


def test_a_deep_beam_has_the_lever_arm_of_cl_29(tmp_path):
    model = frame((0, 3000), (0, 3000), (4000,), column=(500, 500), beam=(400, 1700), slab=None)
    model.beam("Deep", (200, 1500), (2800, 1500), (200, 1600), 4000)
    model.column("Load", (1500, 1500), (200, 200), 4000, 5000)
    model.wall("Wall", (0, 1500), (3000, 1500), 600, 4000, 28000)
    job = designed(model, tmp_path)
    found, lever = check(job, "Deep", "Sagging"), 0.2 * (1.15 * 2660 + 2 * 1600)
    assert sagging(job, "Deep") == pytest.approx(1.5 * (288 + 8) * 9 / 8, rel=0.06)
    assert found.capacity == pytest.approx(0.87 * 500 * found.inputs["steel_mm2"] * lever, rel=0.015)
    assert area(bars_of(job, "Deep", "bottom")) >= 1.5 * 296 * 9e6 / 8 / (0.87 * 500 * lever) * 0.95
    assert area(bars_of(job, "Deep", "side")) >= 0.002 * 200 * 1600


def test_a_beam_that_carries_a_column(tmp_path):
    model = girders()
    model.beam("Transfer", (150, 1500), (5850, 1500), (400, 600), 3000)
    model.column("Post", (3000, 1500), (400, 400), 3000, 6000)
    job = designed(model, tmp_path)
    assert sagging(job, "Transfer") == pytest.approx(1.5 * (6 * 36 / 8 + 12 * 6 / 4), rel=0.03)
    assert min(one.points[..., 2].min() for one in bars_of(job, "Post", "starter")) < 2550 and job.passes


@pytest.mark.parametrize(
    "outline",
    [
        [(0, 0), (700, 0), (700, 230), (230, 230), (230, 700), (0, 700)],
        [(-350, 0), (350, 0), (350, 230), (115, 230), (115, 600), (-115, 600), (-115, 230), (-350, 230)],
        [(300 * np.cos(turn), 300 * np.sin(turn)) for turn in np.radians(range(0, 360, 60))],
    ],
    ids=["L", "T", "hexagon"],
)
def test_a_column_of_any_section(tmp_path, outline):
    model, section = Builder("Polygon"), shapely.Polygon(outline)
    model.element("IfcColumn", "Column", [model.prism(outline, 0, 3000)])
    job = designed(model, tmp_path)
    assert check(job, "Column", "Least steel").demand == pytest.approx(0.008 * section.area, rel=0.002)
    assert applied(job, "self-weight") == pytest.approx(25 * 3 * section.area / 1e6, rel=0.002)
    to_model = job.demands.structure.frame.to_model
    bars = shapely.points(
        [to_model(p[-1])[:2] for one in bars_of(job, "Column", "vertical") for p in one.points[:, :2]]
    )
    assert max(shapely.distance(shapely.Point(corner), bars).min() for corner in outline) < 100
    hoops = [shapely.LineString(to_model(one.points[0])[:, :2]) for one in bars_of(job, "Column", "tie")]
    assert all(section.buffer(-42).contains(hoop) for hoop in hoops)
    assert shapely.union_all([hoop.convex_hull for hoop in hoops]).contains(shapely.multipoints(bars)) and job.passes


def test_a_column_that_is_off_the_one_below_bends_it(tmp_path):
    model = Builder("Offset")
    model.column("Lower", (0, 0), (800, 800), 0, 3000)
    model.column("Upper", (150, 0), (400, 400), 3000, 5000)
    job = designed(model, tmp_path)
    ((lower, _),) = job.demands.stacks.values()
    assert np.abs(lower.moment[0, 0]).max() == pytest.approx(1.5 * 8000 * 150, rel=0.01)
    assert bars_of(job, "Upper", "starter") and job.passes


def test_a_parapet_is_a_cantilever(tmp_path):
    model = frame()
    model.wall("Parapet", (0, 0), (5000, 0), 150, 3000, 4000, material="Concrete")
    job = designed(model, tmp_path)
    (demand,) = (lifts[0] for stack, lifts in job.demands.stacks.items() if stack.name == "P1")
    assert demand.moment.max() == pytest.approx(1.5 * 0.75 * 5000 * 1000)
    assert applied(job, "walls") == pytest.approx(25 * 0.15 * 5, rel=0.01) and job.passes


def stair(waist, supported=True):
    """Nine risers of 166.7 and treads of 280, then a landing, between beams."""
    model = Builder("Stair")
    for x, top in ((-15, 3000), (3835, 4500)):
        for y in (-1000, 1000):
            model.column("Column", (x, y), (300, 300), 0, top)
        if supported or x < 0:
            model.beam(f"Beam {top}", (x, -850), (x, 850), (230, 450), top)
    model.flight("Flight", (0, 0), (1, 0), 1200, (3000, 4500), 9, waist, waist)
    model.slab("Landing", rectangle((3120, 0), (1200, 1200)), waist, 4500, kind="LANDING")
    return model


def test_a_flight_with_its_landing(tmp_path):
    job, rise = designed(stair(200), tmp_path), 1500 / 9
    going, landing = (1.2 * (25 * depth + 1.5 + 3) for depth in (0.2 * np.hypot(280, rise) / 280 + rise / 2e3, 0.2))
    reaction = (going * 2.52 * (3.835 - 1.26) + landing * 1.2 * (3.835 - 3.12)) / 3.85
    expected = 1.5 * (reaction**2 / (2 * going) + 0.015 * reaction)
    (strip,) = job.demands.strips
    assert strip.moment[0].max() / 1e6 == pytest.approx(expected, rel=0.04)
    assert applied(job, "imposed") == pytest.approx(3 * 1.2 * 3.72, rel=0.01)
    assert 1 < area(bars_of(job, "Flight", "bottom")) / (expected * 1e6 / (0.87 * 500 * 0.95 * 175)) < 1.5
    assert job.passes


def test_a_thin_stair_fails_and_one_with_nothing_under_it_is_unsupported(tmp_path):
    assert "would pass" in verdict(designed(stair(100), tmp_path), "Flight").reason
    assert "does not rest on two supports" in verdict(designed(stair(180, False), tmp_path), "Flight").reason
