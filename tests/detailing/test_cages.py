"""What a detailer would look for in the bars that are chosen."""

import re

import numpy as np
import pytest
import shapely

from builder import Builder, rectangle
from sariya_detailing.model.bars import runs_along
from support import SAMPLES, bars_of, designed, frame, results_in, sariya, verdict


def test_a_simple_beam_has_the_steel_of_a_hand_calculation(tmp_path):
    """A 6 m span under a wall of 24 kN/m: Mu = 1.5 x 27.75 x 36 / 8 = 187 kNm, so 865 mm2 at d = 558."""
    model = frame((0, 6000), (0, 2500), (4000,), beam=(300, 900), slab=None)
    model.beam("Simple", (150, 1250), (5850, 1250), (250, 600), 4000)
    model.wall("Wall", (0, 1250), (6000, 1250), 240, 4000, 9000)
    job = designed(model, tmp_path)
    (sagging,) = (
        c
        for cage in job.cages.cages.values()
        for c in cage.checks
        if c.title == "Sagging" and verdict(job, "Simple").guid in c.guids
    )
    assert max(beam.moments[0].value.max() for beam in job.demands.beams) == pytest.approx(187.3e6, rel=0.01)
    assert sagging.passes
    assert (
        865 <= sum(len(bars) * np.pi / 4 * bars.diameter**2 for bars in bars_of(job, "Simple", "bottom")) <= 1.2 * 865
    )
    hangers = bars_of(job, "BY 0 0 4000", "hanger")
    assert sum(2 * len(bars) * np.pi / 4 * bars.diameter**2 for bars in hangers) * 0.87 * 415 >= 1.5 * 27.75 * 3000
    assert bars_of(job, "BY 0 0 4000", "side")


@pytest.mark.parametrize("stock", [6.0, 12.0])
def test_nothing_is_longer_than_the_stock(tmp_path, stock):
    model = frame((0, 7000, 14000), (0, 3000), (6500,), column=(450, 450), beam=(300, 600), pad=[(2000, 2000, 450)])
    job = designed(model, tmp_path, bars={"stock_length_m": stock})
    assert job.passes
    assert stock * 750 < max(item.bars.shape.cut_length for item in job.items) <= stock * 1000


def test_crossing_bars_lie_in_layers(tmp_path):
    model = frame((0, 6000), (0, 5000))
    model.beam("Secondary", (3000, 115), (3000, 4885), (230, 450), 3000)
    job = designed(model, tmp_path)

    def surfaces(name, role):
        runs = [runs_along(bars_of(job, name, role), axis) for axis in np.eye(2)]
        levels, radii = np.concatenate([r.point[:, 2] for r in runs]), np.concatenate([r.diameter / 2 for r in runs])
        return levels - radii, levels + radii

    assert surfaces("Secondary", "bottom")[0].min() >= surfaces("BX 0 0 3000", "bottom")[1].min() - 0.5
    for inner, outer in (("Secondary", "BX 0 0 3000"), ("BX 0 0 3000", "S 3000")):
        assert surfaces(inner, "top")[1].max() <= surfaces(outer, "top")[0].max() + 0.5


def test_slab_bars_keep_out_of_an_opening(tmp_path):
    model = frame(slab=None)
    model.slab("Slab", rectangle((2500, 2000), (5230, 4230)), 170, 3000, [rectangle((2000, 1800), (900, 700))])
    job = designed(model, tmp_path)
    hole = shapely.Polygon(rectangle((2000, 1800), (940, 740)))
    lines = [
        shapely.LineString(job.demands.structure.frame.to_model(p)[:, :2])
        for b in bars_of(job, "Slab", "bottom", "top", "distribution")
        for p in b.points
    ]
    assert verdict(job, "Slab").status == "ok"
    assert 0 < shapely.distance(hole, lines).min() < 30


def test_a_wide_gap_between_two_zones_of_top_bars_gets_a_bar(tmp_path):
    """The villa's roof hogs just where its zones meet, 390 to 470 mm apart."""
    assert sariya("design", SAMPLES / "villa.ifc", "-o", tmp_path, "--jobs", "1").exit_code == 0
    checks = [check for place in results_in(tmp_path)["places"] for check in place["checks"]]
    limits = [check["capacity"] for check in checks if check["title"] == "Pitch of bars across the top bars"]
    assert min(limits) == pytest.approx(300 / np.hypot(1, 0.4) + 2, abs=0.1)  # 300 mm along a slope of 2 in 5


def test_a_column_that_shrinks_gets_dowels_and_a_round_one_gets_rings(tmp_path):
    model = Builder("Stack")
    for x, lower, upper in ((0, (500, 500), (300, 300)), (5000, 450, 450)):
        model.pad(f"Pad {x}", (x, 0), [(1500, 1500, 400)], -1000)
        model.column(f"Lower {x}", (x, 0), lower, -1000, 3000)
        model.column(f"Upper {x}", (x, 0), upper, 3000, 6000)
    for top in (3000, 6000):
        model.beam("Beam", (0, 0), (5000, 0), (230, 450), top)
    job = designed(model, tmp_path)
    assert job.passes
    (dowels,) = bars_of(job, "Upper 0", "starter")
    assert dowels.points[..., 2].min() <= 3000 - 48.5 * dowels.diameter
    assert not bars_of(job, "Upper 5000", "starter")
    assert {bars.shape.name for bars in bars_of(job, "Lower 5000", "tie", "vertical", "starter")} == {
        "ring",
        "cranked",
        "L-bar",
    }


def test_the_advised_sizes_pass_when_the_model_is_changed(tmp_path):
    weak = designed(
        frame((0, 7000), (0, 6000), slab=110, beam=(230, 600), column=(400, 400), pad=[(1000, 1000, 300)]), tmp_path
    )
    pad, slab = verdict(weak, "F 0 0"), verdict(weak, "S 3000")
    assert pad.status == slab.status == "fails"
    assert "IS 456 cl 34.1" in pad.reason
    assert all(
        item.hold == bool({pad.guid, slab.guid} & set(item.bars.guids))
        for item in weak.items
        if item.member in (*pad.places, "1S1", "1B1")
    )
    size = tuple(map(int, re.search(r"(\d+) x (\d+) x (\d+) would", pad.reason).groups()))
    for change, status in ((0, "ok"), (-50, "fails")):
        sized = [(size[0] + change, size[1] + change, size[2])]
        again = designed(frame((0, 7000), (0, 6000), slab=110, beam=(230, 600), column=(400, 400), pad=sized), tmp_path)
        assert verdict(again, "F 0 0").status == status


def test_members_that_are_too_small_fail_with_a_clause_and_a_size(tmp_path):
    job = designed(
        frame((0, 8000), (0, 7000), (4500,), column=(200, 200), beam=(200, 300), slab=200),
        tmp_path,
        loads={"imposed_kn_m2": 5.0},
    )
    for name in ("BX 0 0 4500", "C 0 0 4500"):
        assert verdict(job, name).status == "fails"
        assert re.search(r"against .*\(IS 456 cl .*\d+ x \d+ would pass", verdict(job, name).reason)
        assert bars_of(job, name, "bottom", "vertical")


def test_cover_follows_exposure_and_fire(tmp_path):
    job = designed(
        frame(slab=200, beam=(300, 500), column=(400, 400)),
        tmp_path,
        durability={"exposure": "severe", "fire_rating_h": 3},
    )
    assert min(b.points[..., 2].min() - b.diameter / 2 for b in bars_of(job, "BX 0 0 3000", "link")) >= 2500 + 60 - 1
    assert max(b.points[..., 2].max() + b.diameter / 2 for b in bars_of(job, "S 3000", "top")) == pytest.approx(
        3000 - 45, abs=1
    )
    assert "Least grade" in verdict(job, "C 0 0 3000").reason  # M25, where Table 5 asks for M30
