"""Loads and supports that are easy to lose: each must be carried, or else put in doubt."""

from itertools import pairwise, product

import numpy as np
import pytest

from builder import Builder, rectangle
from support import applied, check, designed, frame, understood, verdict


def stairwell(base=-1000, width=2600, back_beam=True):
    model = frame((0, width), (0, 5400), beam=(300, 450), slab=None) if base else Builder("Stair")
    for x, y in product((0, width), (0, 5400)) if not base else ():
        model.column("Column", (x, y), (300, 300), base, 3000)
    model.flight("Flight", (720, 1400), (720, 5400), 1100, (0, 1500), 9, 210)
    model.slab("Landing", rectangle((width / 2, 4585), (width - 300, 1330)), 210, 1500, kind="LANDING")
    if back_beam:
        model.beam("Back", (150, 5400), (width - 150, 5400), (300, 400), 1500)
    return model


def test_a_wall_on_a_landing_loads_the_stair(tmp_path):
    bare, model = designed(stairwell(width=1900), tmp_path), stairwell(width=1900)
    model.wall("Wall", (300, 4200), (1500, 4200), 230, 1500, 3000)
    job, weight = designed(model, tmp_path), 1.2 * 0.23 * 1.5 * 20
    (start, end), (forces,) = (
        (b.at for b in job.demands.structure.strips[0].bearings),
        job.demands.forces.strips.values(),
    )
    assert forces.reactions[2].sum() == pytest.approx(1000 * weight, rel=0.01)
    # The flight's foot is on the ground, so the frame has only the share of the far bearing.
    assert applied(job, "walls") == pytest.approx(weight * 2700 / (end - start), rel=0.03)
    assert check(job, "Flight", "Sagging").demand > 1.1 * check(bare, "Flight", "Sagging").demand


def test_a_half_landing_on_beams_is_not_on_the_ground(tmp_path):
    model = stairwell(0)
    model.beam("Nose", (150, 4035), (2450, 4035), (230, 400), 1500)
    for x in (0, 2600):
        model.beam("Side", (x, 150), (x, 5250), (300, 400), 1500)
    structure = understood(model, tmp_path)
    assert (len(structure.floors), len(structure.ground_floors)) == (1, 0)


@pytest.mark.parametrize(("thickness", "held"), [(115, False), (230, True)])
def test_a_landing_does_not_rest_on_a_partition(tmp_path, thickness, held):
    model = stairwell(width=1900, back_beam=False)
    model.wall("Wall", (150, 5250 + thickness / 2), (1750, 5250 + thickness / 2), thickness, 0, 2550)
    structure = understood(model, tmp_path)
    assert any("rests on masonry" in note.text for note in structure.account.notes) == held


def test_a_flight_does_not_start_in_the_air(tmp_path):
    model = Builder("Stair")
    for x in (0, 2600):
        model.column("Column", (x, 1285), (300, 300), 0, 3000)
    model.beam("Head", (150, 1285), (2450, 1285), (230, 400), 3000)
    model.flight("Flight", (1880, 3920), (1880, 0), 1100, (1500, 3000), 9, 180)
    assert "two supports" in verdict(designed(model, tmp_path), "Flight").reason


def test_a_landing_far_beside_its_flight_is_in_doubt(tmp_path):
    assert "too far beside" in verdict(designed(stairwell(width=4400), tmp_path), "Landing").reason


def room(length, width, opening=None):
    model = Builder("Room")
    for a, b in pairwise([(0, 0), (length, 0), (length, width), (0, width), (0, 0)]):
        model.wall("Wall", a, b, 230, -900, 2800, opening if a[1] == b[1] == 0 else None)
    return model


@pytest.mark.parametrize(("edge", "status"), [(2200, "ok"), (3700, "unsupported")])
def test_masonry_does_not_hold_an_overhang_down(tmp_path, edge, status):
    model = room(4000, 1500)
    model.slab("Slab", [(-115, -115), (4115, -115), (4115, edge), (-115, edge)], 200, 3000)
    assert verdict(designed(model, tmp_path), "Slab").status == status


@pytest.mark.parametrize(("head", "walls"), [(3000, 4), (3650, 5)])
def test_an_opening_with_no_room_for_a_lintel_holds_nothing_up(tmp_path, head, walls):
    model = room(6000, 3600, (4000, 900, head))
    model.slab("Slab", rectangle((3000, 1800), (6230, 3830)), 200, 3000)
    assert len(understood(model, tmp_path).masonry) == walls


def test_a_veranda_does_not_make_a_house_a_frame(tmp_path):
    model = room(5000, 3600)
    model.slab("Slab", [(-115, -115), (5115, -115), (5115, 5715), (-115, 5715)], 200, 3000)
    for x in (0, 5000):
        model.column("Post", (x, 5600), (230, 230), -900, 3000)
    assert len(understood(model, tmp_path).masonry) == 4


def test_a_slab_with_nothing_under_it_is_unsupported(tmp_path):
    model = Builder("Adrift")
    model.slab("Slab", rectangle((0, 0), (4000, 4000)), 150, 3000)
    model.beam("Beam", (0, 9000), (3000, 9000), (230, 300), 0)
    assert verdict(designed(model, tmp_path), "Slab").status == "unsupported"


def test_a_short_wall_punches_as_a_column_does(tmp_path):
    stresses = []
    for wall in (False, True):
        model = Builder("Blade")
        for x, y in sorted(set(product((0, 6000, 12000), repeat=2)) - {(6000, 6000)}):
            model.column("Column", (x, y), (900, 900), -1000, 3000)
        if wall:
            model.wall("Blade", (5500, 6000), (6500, 6000), 250, -1000, 3000, None, "Concrete")
        else:
            model.column("Blade", (6000, 6000), (1000, 250), -1000, 3000)
        model.slab("Slab", rectangle((6000, 6000), (15000, 15000)), 230, 3000)
        stresses.append(check(designed(model, tmp_path, soil={"propose_footings": False}), "Slab", "Punching").demand)
    assert stresses[1] == pytest.approx(stresses[0], rel=0.06)


@pytest.mark.parametrize("depth", [200, 500])
def test_beams_that_are_concealed_or_run_one_way_make_no_frame(tmp_path, depth):
    model = Builder("Bands")
    for x, y in product((0, 4000), repeat=2):
        model.column("Column", (x, y), (400, 400), -1000, 3000)
    for k in (0, 4000):
        model.beam("Along", (200, k), (3800, k), (300, depth), 3000)
        model.beam("Across", (k, 200), (k, 3800), (300, 200), 3000)
    model.slab("Slab", rectangle((2000, 2000), (4400, 4400)), 200, 3000)
    job = designed(model, tmp_path, seismic={"zone": "II", "ductile": True})
    assert [earthquake.reduction for earthquake in job.demands.forces.earthquakes] == [3]


def on_piles(places, outline, ties=""):
    model = frame(column=(400, 400))
    model.element("IfcFooting", "Cap", [model.prism(outline, -1750, -1000)], PredefinedType="PILE_CAP")
    for at in places:
        model.element("IfcPile", "Pile", [model.prism(400, -9000, -1700, at=at)])
    for way, ends in (("x", ((200, 0), (4800, 0))), ("y", ((0, 200), (0, 3800)))):
        if way in ties:
            model.beam("Tie", *ends, (230, 400), -300)
    return model


@pytest.mark.parametrize(("aside", "ties", "reason"), [(0, "x", "grade beam"), (100, "xy", "off that"), (0, "y", "")])
def test_two_piles_give_their_column_no_moment(tmp_path, aside, ties, reason):
    job = designed(on_piles([(-600, aside), (600, aside)], rectangle((0, 0), (2100, 1000)), ties), tmp_path)
    assert reason in verdict(job, "Cap").reason if reason else verdict(job, "Cap").status == "ok"
    assert np.abs(job.demands.forces.contacts["F1"].actions[..., 3:5]).max() < 1


def test_a_cap_on_three_piles(tmp_path):
    outline = [(-1000, -750), (1000, -750), (1000, -100), (350, 1100), (-350, 1100), (-1000, -100)]
    job = designed(on_piles([(0, 700), (-600, -350), (600, -350)], outline), tmp_path)
    assert verdict(job, "Cap").status == "ok"
    assert check(job, "Cap", "Punching").inputs["perimeter_mm"] > 1000


def test_an_upstand_needs_its_column_to_anchor_in(tmp_path):
    model = Builder("Upstand")
    for x in (0, 4000):
        for y in (0, 6000):
            model.column("Column", (x, y), (300, 400), -1000, 3000)
        model.beam(f"Upstand {x}", (x, 200), (x, 5800), (230, 600), 3450)
    model.slab("Slab", rectangle((2000, 3000), (4230, 6230)), 150, 3000)
    assert "end in air" in verdict(designed(model, tmp_path), "Upstand 0").reason


@pytest.mark.parametrize(("uprights", "trusted"), [(25, True), (26, False)])
def test_nothing_is_designed_where_much_is_left_out(tmp_path, uprights, trusted):
    model = frame()
    for k in range(uprights):
        model.beam(f"Upright {k}", (9000 + 1000 * k, 0), (9300 + 1000 * k, 0), (300, 6000), 3000)
    job = designed(model, tmp_path)
    assert (verdict(job, "S 3000").status == "ok") == bool(job.items) == trusted
    assert trusted or "26 of the 35 are left out" in verdict(job, "S 3000").reason
