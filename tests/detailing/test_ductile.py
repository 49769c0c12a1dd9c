"""IS 13920: hand calculations, weakened cages, and the geometry of the bars in the written IFC."""

from dataclasses import replace

import numpy as np
import pytest

from builder import Builder, rectangle
from sariya.outputs.folder import write_folder
from sariya_design.members.wall import boundary_load, joint_steel
from sariya_detailing.drawings.paper import own_block
from sariya_detailing.verify.beam import verify_beam
from sariya_detailing.verify.beam_steel import capacity_shear, measure
from sariya_detailing.verify.column import verify_stack
from sariya_detailing.verify.wall import verify_wall
from support import SAMPLES, bars_in, check, designed, frame, results_in, sariya, verdict

LEVELS = (2600, 6200, 9800)
BAR = np.pi / 4


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    model = frame((0, 6000, 12000), (0, 5000), LEVELS, (500, 500), (300, 550), 150, [(2600, 2600, 600)])
    found = designed(model, tmp_path_factory.mktemp("ductile"), seismic={"zone": "IV"}, materials={"concrete": "M30"})
    assert found.passes
    return found


@pytest.fixture(scope="module")
def written(job, tmp_path_factory):
    """Rows of diameter and bounds, with each bar's edges, from the IFC alone."""
    folder = tmp_path_factory.mktemp("written")
    write_folder(job, folder, own_block(), False, lambda stage: None)
    return [
        (2 * r, edges.min((0, 1)), edges.max((0, 1)), edges)
        for bars in bars_in(folder / "reinforced.ifc").values()
        for r, edges in bars
    ]


def widest(places, start, end):
    places = np.sort(places)
    assert places[0] <= start + 51 and places[-1] >= end - 51
    return np.diff(places)[(places[1:] > start) & (places[:-1] < end)].max()


def test_a_beams_hoops_hooks_and_laps_in_the_ifc(written):
    own = [bar for bar in written if np.abs([bar[1][1], bar[2][1]]).max() < 150 and 2000 < bar[1][2] < 2600]
    hoops = [
        bar for bar in own if bar[2][0] - bar[1][0] < 1 and bar[2][2] - bar[1][2] > 400 and bar[2][1] - bar[1][1] > 200
    ]
    main = [
        bar
        for bar in written
        if np.abs([bar[1][1], bar[2][1]]).max() < 120
        and bar[2][0] - bar[1][0] > 2000
        and 1200 < bar[1][2] < 2600
        and bar[0] >= 12
    ]
    places, smallest = [bar[1][0] for bar in hoops], min(bar[0] for bar in main)
    for start, end in ((250, 5750), (6250, 11750)):
        inside = [x for x in places if start < x < end]
        assert max(widest(inside, start, start + 1000), widest(inside, end - 1000, end)) <= min(6 * smallest, 100) + 0.1
        assert widest(inside, start, end) <= 515 / 2
    for size, _, _, edges in hoops:
        lengths = np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1)
        tails = np.abs(edges[:, 1] - edges[:, 0])[lengths > 30][[0, -1]]
        assert np.linalg.norm(tails, axis=1).min() >= max(8 * size, 75) - 0.1
        assert tails[:, 1] == pytest.approx(tails[:, 2], abs=0.1)  # at 45 degrees to the sides, so bent through 135

    laps = [
        (b[1][0], a[2][0], a[3][..., 2].mean() > 2325)
        for a in main
        for b in main
        if abs(a[1][1] - b[1][1]) < 1
        and a[1][0] < b[1][0] < a[2][0] < b[2][0]
        and abs(np.median(a[3][..., 2]) - np.median(b[3][..., 2])) < 500
        and np.abs(a[3][a[3][..., 0] == a[2][0]][0, 2] - b[3][b[3][..., 0] == b[1][0]][0, 2]) < 1.1 * a[0]
    ]
    assert len(laps) >= 4
    for start, end, _ in laps:
        assert start % 6000 >= 250 + 5500 / 4 and end % 6000 <= 5750 - 5500 / 4 and end - start >= 45 * 12
        assert widest(places, start, end) <= 150.1


def test_a_columns_hoops_and_laps_in_the_ifc(written):
    own = [bar for bar in written if np.abs([bar[1][:2], bar[2][:2]]).max() < 1300]
    hoops = [
        low[2]
        for _, low, high, _ in own
        if high[2] - low[2] < 1 and np.abs(high[:2] - 205).max() < 8 and np.abs(low[:2] + 205).max() < 8
    ]
    upright = [bar for bar in own if bar[2][2] - bar[1][2] > 1500]
    count, limit = sum(bar[1][2] < -1000 for bar in upright), min(100, 6 * min(bar[0] for bar in upright))
    assert widest(hoops, -1300, -1000 + 510) <= limit + 0.1
    for top in LEVELS:
        assert widest(hoops, top - 550 - 510, min(top + 510, LEVELS[-1])) <= limit + 0.1
    feet = np.array([bar[1][2] for bar in upright if bar[1][2] > -1000]).round()
    assert len(feet)
    for foot in np.unique(feet):
        floor = max(z for z in (-1000, *LEVELS) if z < foot)
        head = min(bar[2][2] for bar in upright if bar[2][2] > foot)
        assert foot >= floor + 3050 / 4 - 1 and head <= floor + 3050 * 3 / 4 + 1 and head - foot >= 45 * 12
        assert (feet == foot).sum() <= count / 2 and widest(hoops, foot, head) <= 100.1


def test_capacity_shear_joint_shear_and_the_strong_column_by_hand(job):
    """At a corner column and the short beam that it holds, from the bars that were placed."""
    (span,) = verdict(job, "BY 0 0 2600").places
    line = next(beam.line for beam in job.demands.beams if beam.spans[0].name == span)
    bars = [
        one
        for one in job.cages.cages[line.name].bars
        if line.position(one.points[0, :, :2]).min() < line.segments[0].start
    ]
    bottom, top = (
        sum(len(one) * BAR * one.diameter**2 for one in bars if one.role == role) for role in ("bottom", "top")
    )
    hogging, sagging = 435 * top * (505 - 500 * top / (30 * 300)), 435 * bottom * 0.985 * 500
    gravity = 1.2 * ((3.75 + 1.5 + 2) * (2.5 * 2.5 + 0.15 * 5) + 3 * 4.5) / 2 * 1000
    beam = next(beam for beam in job.demands.beams if beam.line is line)
    shear = capacity_shear(beam, measure(beam, job.cages.cages[line.name].bars, 500), 500).max()
    assert gravity <= beam.simple_shear[beam.in_span].max() <= 1.25 * gravity
    assert shear - beam.simple_shear[beam.in_span].max() == pytest.approx(1.4 * (hogging + sagging) / 4500, rel=0.05)
    (lift,) = verdict(job, "C 0 0 2600").places
    joint, strong = check(job, lift, "Joint shear"), check(job, lift, "Strong column, weak beam")
    assert joint.capacity == pytest.approx(np.sqrt(30) * 500 * 500)
    beams = job.cages.lifts[lift.partition("/")[0]][0].head_beams
    assert min(abs(beams.force / (1.25 * 500 * top) - 1)) < 0.001
    assert min(abs(beams.moment / hogging - 1)) < 0.05
    assert strong.demand == pytest.approx(1.4 * beams.moment.max(), rel=0.01) and strong.passes


def test_steel_is_added_until_the_column_is_the_stronger(tmp_path):
    def steel(**seismic):
        job = designed(
            frame((0, 6500), (0, 6500), column=(450, 450), beam=(300, 600), slab=220),
            tmp_path,
            seismic=seismic,
            materials={"concrete": "M30"},
        )
        assert verdict(job, "C 0 0 3000").status == "ok"
        return sum(item.bars.mass for item in job.items if item.bars.role == "vertical")

    assert steel(zone="II", ductile=True) > 1.2 * steel(zone="II")


def changed(bars, role, change):
    return [new for one in bars if (new := change(one) if one.role == role else one) is not None]


def sparse(one):
    return replace(one, origins=one.origins[::2], axes=one.axes[::2])


def resized(factor):
    return lambda one: replace(one, shape=replace(one.shape, diameter=round(factor * one.diameter)))


def lowered(one):
    return replace(one, origins=one.origins - [0, 0, 900])


def blunt(one):
    return replace(one, shape=replace(one.shape, straights=(*one.shape.straights[:-1], 40)))


@pytest.mark.parametrize(
    ("kind", "role", "change", "title"),
    [
        ("beam", "link", sparse, "Link spacing"),
        ("beam", "link", blunt, "Tail of a 135-degree hook"),
        ("beam", "bottom", resized(0.6), "Bottom steel at a column"),
        ("beam", "top", resized(1.3), "Anchorage in the joint"),
        (
            "beam",
            "top",
            lambda one: replace(one, origins=np.tile(one.origins, (3, 1)), axes=np.tile(one.axes, (3, 1, 1))),
            "Shear",
        ),
        ("column", "tie", sparse, "Pitch of confining hoops"),
        ("column", "cross-tie", lambda one: None, "Hoop legs apart"),
        ("column", "tie", resized(0.6), "Area of confining hoops"),
        ("column", "vertical", lowered, "Lap in the middle half"),
        ("column", "vertical", resized(0.4), "Strong column, weak beam"),
    ],
)
def test_a_weakened_ductile_cage_fails(job, kind, role, change, title):
    basis, cages = job.settings.basis(), job.cages
    if kind == "beam":
        checks = [
            c
            for b in job.demands.beams
            for c in verify_beam(b, changed(cages.cages[b.line.name].bars, role, change), basis)
        ]
    else:
        checks = [
            c
            for s in job.demands.stacks
            for c in verify_stack(s, cages.lifts[s.name], changed(cages.cages[s.name].bars, role, change), basis)
        ]
    assert title in {c.title for c in checks if not c.passes}


def test_a_bearing_wall_by_hand(tmp_path):
    model = Builder("Walls")
    for y in (0, 3500):
        model.wall(f"Wall {y}", (0, y), (6000, y), 200, 0, 3000, material="Concrete")
    model.slab("Slab", rectangle((3000, 1750), (6000, 7000)), 200, 3000)
    job = designed(model, tmp_path, soil={"propose_footings": False})
    assert verdict(job, "Wall 0").status == verdict(job, "Slab").status == "ok"
    (lift,), _ = job.demands.stacks.values()
    assert lift.load[0, 0] == pytest.approx(1.5 * (25 * 0.2 * 6 * 3 + 5 * (21 - 1.2) + 4.5 * 21) * 1000, rel=0.06)
    assert check(job, "W1/1", "Shear").capacity >= 0.2 * (3 - 0.5) * 5
    steel = {
        role: sum(i.bars.mass for i in job.items if i.member == "W1/1" and i.bars.role == role) / 7850 / 3.6
        for role in ("vertical", "horizontal")
    }
    assert 0.0012 < steel["vertical"] < 0.0025 and 0.002 < steel["horizontal"] < 0.003


@pytest.fixture(scope="module")
def coupled(tmp_path_factory):
    model = Builder("Coupled")
    for bottom in range(0, 18000, 3000):
        for y in (0, 6000):
            model.wall("Coupled", (0, y), (6000, y), 300, bottom, bottom + 3000, (1200, 0, 2100), "Concrete")
        for x in (-900, 6900):
            model.wall("End", (x, 1500), (x, 4500), 250, bottom, bottom + 3000, None, "Concrete")
        model.slab("Slab", rectangle((3000, 3000), (8050, 6300)), 220, bottom + 3000)
    return designed(
        model,
        tmp_path_factory.mktemp("coupled"),
        seismic={"zone": "V", "importance": 1.5},
        materials={"concrete": "M30"},
    )


def test_a_coupling_beam_gets_the_diagonals_of_a_hand_calculation(coupled):
    beam = max(coupled.demands.beams, key=lambda beam: beam.spans[0].diagonal_shear)
    force, cage = beam.spans[0].diagonal_shear, coupled.cages.cages[beam.line.name]
    assert cage.passes and force / (300 * 850) > 0.1 * np.sqrt(30) * 1200 / 900
    bars = [one for one in cage.bars if one.role == "diagonal"]
    assert sum(map(len, bars)) == 8
    needed = force / (1.74 * 500 * 600 / np.hypot(600, 1200))
    assert needed <= 4 * BAR * bars[0].diameter ** 2 <= 1.8 * needed
    checks = verify_beam(beam, changed(cage.bars, "diagonal", resized(0.6)), coupled.settings.basis())
    assert "Diagonal bars" in {c.title for c in checks if not c.passes}


@pytest.mark.parametrize(
    ("role", "change", "title"),
    [
        ("vertical", resized(0.5), "Axial load with bending"),
        ("vertical", resized(0.4), "Bars beside the opening"),
        ("vertical", resized(0.3), "Steel across a construction joint"),
        ("horizontal", sparse, "Least horizontal steel"),
        ("horizontal", resized(0.3), "Shear"),
        ("tie", lambda one: None, "Hoops at the wall's end"),
        ("vertical", lambda one: replace(one, origins=one.origins - [0, 0, 1500]), "Laps above the hinge"),
    ],
)
def test_a_weakened_wall_fails(coupled, role, change, title):
    cages, basis = coupled.cages, coupled.settings.basis()
    assert all(cages.cages[stack.name].passes for stack in coupled.demands.stacks)
    checks = [
        c
        for s in coupled.demands.stacks
        for c in verify_wall(s, cages.lifts[s.name], changed(cages.cages[s.name].bars, role, change), basis)
    ]
    assert title in {c.title for c in checks if not c.passes}


def test_openings_and_boundary_elements_by_hand(coupled):
    checks = [c for cage in coupled.cages.cages.values() for c in cage.checks]
    for title, area in (("Bars along the opening", 2100 / 2), ("Bars beside the opening", 1200 / 2 + 600)):
        own = [c for c in checks if c.title == title]
        assert own and all(c.passes and c.demand == pytest.approx(0.0025 * 300 * area) for c in own)
    demand = replace(
        next(lifts[0] for lifts in coupled.cages.lifts.values() if lifts[0].lift.sides[0] == 3000),
        load=np.full((1, 2), 1500e3),
        moment=np.full((1, 2, 2), 2000e6),
        shear=np.full((1, 2), 1800e3),
        seismic=np.array([0]),
    )
    assert boundary_load(demand, 500) == pytest.approx(250e3 + 800e3)
    assert joint_steel(demand, 500) == pytest.approx(0.92 / 500 * (3.0 - 2.0))


def test_the_tower_passes(tmp_path):
    assert sariya("design", SAMPLES / "tower.ifc", "-c", SAMPLES / "tower.toml", "-o", tmp_path).exit_code == 0
    results = results_in(tmp_path)
    assert {element["kind"] for element in results["elements"]} == {"beam", "column", "slab", "footing", "wall"}
    seismic = results["seismic"]
    (block,) = seismic["blocks"]
    assert block["method"] == "response spectrum"
    assert seismic["base_shear_kn"]["x"] == pytest.approx(
        0.12 / 4 * 1.36 / block["approximate_period_s"]["x"] * seismic["weight_kn"], rel=0.001
    )
    assert {"Diagonal bars", "Least steel in the boundary"} <= {
        c["title"] for place in results["places"] for c in place["checks"]
    }


def test_the_dowels_of_a_smaller_column_are_not_laps(tmp_path):
    model = frame((0, 4000), (0, 4000), (3000,), (500, 500), (300, 450))
    for k, at in enumerate((0, 4000)):
        for x in (0, 4000):
            model.column("Upper", (x, at), (400, 400), 3000, 6600)
        model.beam("Along", (200, at), (3800, at), (300, 450), 6600)
        model.beam("Across", (4000 * k, 200), (4000 * k, 3800), (300, 450), 6600)
    model.slab("Roof", rectangle((2000, 2000), (4300, 4300)), 130, 6600)
    job = designed(model, tmp_path, seismic={"zone": "IV"}, materials={"concrete": "M30"})
    assert {v.reason for v in job.verdicts.values()} == {None}


def test_a_wall_with_a_window_stands_on_the_ground(tmp_path):
    model = Builder("Box")
    model.wall("Window", (-115, 0), (6115, 0), 230, 0, 3000, (1500, 900, 2100), "Concrete")
    for start, end in (((-115, 4000), (6115, 4000)), ((0, 115), (0, 3885)), ((6000, 115), (6000, 3885))):
        model.wall("Plain", start, end, 230, 0, 3000, None, "Concrete")
    model.slab("Roof", rectangle((3000, 2000), (6230, 4230)), 160, 3000)
    job = designed(model, tmp_path, seismic={"zone": "II"})
    assert {v.reason for v in job.verdicts.values()} == {None}


def test_a_wall_on_a_pad_needs_no_more_dowels_than_its_own_bars(tmp_path):
    model = Builder("Wall")
    model.wall("Wall", (-1500, 0), (1500, 0), 200, -1000, 1500, None, "Concrete")
    model.pad("Pad", (0, 0), [(3600, 1800, 400)], -1000)
    job = designed(model, tmp_path)
    dowels = check(job, verdict(job, "Pad").places[0], "Least dowels")
    assert dowels.demand == pytest.approx(0.0012 * 3000 * 200) and dowels.passes
