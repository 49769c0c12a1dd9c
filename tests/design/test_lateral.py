"""Wind and earthquake, against OpenSees and against hand calculations."""

import json
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

from builder import Builder, rectangle
from sariya_design.analysis.builder import build_model
from sariya_design.analysis.building import analyse
from sariya_design.analysis.cases import CASES
from sariya_design.analysis.loads import gravity_loads
from sariya_design.basis import Basis, Site
from sariya_design.codes import is1893
from sariya_design.lateral.response import respond
from sariya_design.members.redistribution import redistribute
from sariya_design.sections.elastic import torsion_constant
from sariya_design.structure.beams import Joint
from support import designed, frame, understood, verdict

XS, YS = (0, 6000, 10000, 15000), (0, 5000, 9000)
# A plain wall, and an L. Their centre lines meet in OpenSees, and their faces in the IFC.
WALLS = [((1200, 1500), (4700, 1500), 200), ((11000, 7500), (14000, 7500), 200), ((14000, 7500), (14000, 5800), 200)]


def shaken(model, folder, **site):
    return analyse(understood(model, folder), Basis(site=Site(**site)))


@pytest.mark.skipif(not find_spec("openseespylinux"), reason="OpenSees is installed only on x86-64 Linux")
@pytest.mark.parametrize(("walls", "tolerance"), [([], 0.01), (WALLS, 0.05)], ids=["frame", "frame with walls"])
def test_periods_storey_shears_and_forces_agree_with_opensees(tmp_path, walls, tolerance):
    tops = (3000, 6200, 9400, 12600, 15800, 19000)
    model = frame(XS, YS, tops, column=(400, 500), beam=(300, 500))
    for index, (start, end, thickness) in enumerate(walls):
        start, end = (start[0], start[1] - 100 * (index == 2)), (end[0] + 100 * (index == 1), end[1])
        model.wall("Wall", start, end, thickness, -1000, tops[-1], material="Concrete")
    structure, basis = understood(model, tmp_path), Basis(site=Site("IV", ductile=True))
    built = build_model(structure, basis)
    gravity = gravity_loads(structure, built, {}, basis, structure.account)
    ours = respond(structure, built, gravity, np.zeros(len(built.model.points), bool), basis.site)
    (quake,), axes, along = ours.earthquakes, structure.frame.axes, ours.letters.index("x")
    masses = []
    for level in quake.block.levels:
        inertia = level.weights @ ((level.points - level.centre) ** 2).sum(1)
        masses.append([level.weight / 9810, inertia / 9810, *structure.frame.to_model(level.centre)[:2]])
    given = {
        "xs": XS,
        "ys": YS,
        "zs": [-1000, *(top - 75 for top in tops)],
        "modulus": 25e3,
        "column": (400, 500),
        "beam": (300, 500),
        "column_torsion": torsion_constant(400, 500),
        "walls": walls,
        "masses": masses,
        "modes": min(len(quake.modes.periods), 9),
        "forces": (quake.forces[along] * axes[along, 0]).tolist(),
    }
    libraries = Path(find_spec("openseespylinux").origin).with_name("lib")
    run = subprocess.run(
        [sys.executable, Path(__file__).parents[1] / "opensees_building.py"],
        input=json.dumps(given),
        text=True,
        capture_output=True,
        check=True,
        env=os.environ | {"LD_LIBRARY_PATH": str(libraries)},
    )
    theirs = json.loads(run.stdout)
    periods = np.array(theirs["periods"])
    assert quake.modes.periods[:3] == pytest.approx(periods[:3], rel=tolerance)

    # Their modes, combined here by the standard's own formulae.
    shapes, (mass, inertia) = np.array(theirs["shapes"])[..., [0, 1, 5]], np.array(masses).T[:2]
    factors = shapes[..., 0] @ mass / (shapes**2 * np.c_[mass, mass, inertia]).sum((1, 2))
    spectrum = np.where(periods < 0.1, 1 + 15 * periods, np.minimum(2.5, 1.36 / periods))
    modal = np.cumsum(
        (shapes[..., 0] * mass * (factors * spectrum * 9810 * 0.12 / (4 if walls else 5))[:, None])[:, ::-1], 1
    )[:, ::-1]
    r = periods[:, None] / periods
    correlation = 8 * 0.05**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * 0.05**2 * r * (1 + r) ** 2)
    assert quake.storey_shears[along] / quake.scales[along] == pytest.approx(
        np.sqrt(np.einsum("mk,mn,nk->k", modal, correlation, modal)), rel=tolerance
    )
    assert quake.modes.shares.sum(1).min() >= 0.9
    assert quake.storey_shears[along, 0] >= 0.9999 * quake.forces[along].sum()

    frames, points = built.model.frames, structure.frame.to_model(built.model.points)
    ends = (ours.solution.end_forces[along].reshape(-1, 4, 3) @ frames.axes @ axes).reshape(-1, 2, 6)
    inward = points[frames.nodes[:, ::-1]] - points[frames.nodes]
    members = {
        "columns": [(at, np.add(at, [0, 0, 1]), force) for at, force in theirs["columns"]],
        "beams": theirs["beams"],
    }
    for kind, parts in (("columns", [0, 1]), ("columns", [2]), ("columns", [3, 4]), ("beams", [2]), ("beams", [3, 4])):
        found = [
            ends[(np.abs(points[frames.nodes] - at).sum(2) < 1) & (inward @ np.subtract(to, at) > 1)][0, parts]
            for at, to, _ in members[kind]
        ]
        expected = np.array([force for _, _, force in members[kind]])[:, parts]
        assert np.abs(found - expected).max() <= tolerance * np.abs(expected).max()
    for group in ([1], [2, 3]) if walls else ():
        centre = np.r_[np.mean(walls[group[0] - 1][:2], 0), -1000]
        feet = [(at, force) for index, at, force in theirs["wall_feet"] if index in group]
        piers = [built.lifts[s.name][0] for s in structure.stacks if s.wall]
        own = [
            (points[frames.nodes[e, 0]], ends[e, 0])
            for e in piers
            if np.linalg.norm(points[frames.nodes[e, 0]] - centre) < 3000
        ]
        found, expected = (
            sum(np.r_[f[0], (f[3:] + np.cross(np.subtract(at, centre), f[:3]))[1]] for at, f in side)
            for side in (own, feet)
        )
        assert found == pytest.approx(expected, rel=tolerance)


def test_seismic_weight_and_static_forces_by_hand(tmp_path):
    model = frame(levels=(3000, 6000))
    for y in (0, 4000):
        model.wall("Wall", (150, y), (4850, y), 100, 3000, 5550)
        model.wall("Wall below", (150, y), (4850, y), 100, -1000, 2550)
    (quake,) = shaken(model, tmp_path, zone="III", importance=1.2, ductile=True).earthquakes
    area, beams = 5.23 * 4.23, 16.8 * 0.23
    floor = 25 * (beams * 0.45 + (area - beams - 4 * 0.265**2) * 0.15) + 1.5 * area
    column, wall = 25 * 4 * 0.09, 20 * 2 * 0.47
    weights = np.array(
        [floor + 0.25 * 2 * area + column * 3.5 + wall * (3.55 + 2.55) / 2, floor + column * 1.5 + wall * 2.55 / 2]
    )
    assert [level.weight / 1000 for level in quake.block.levels] == pytest.approx(weights, rel=0.003)
    assert sorted(quake.periods) == pytest.approx(0.09 * 6.925 / np.sqrt([5, 4]), rel=0.01)
    shear, moments = 0.16 / 2 * 1.2 / 5 * 2.5 * weights.sum(), weights * np.array([3.925, 6.925]) ** 2
    for forces in quake.forces:
        assert forces / 1000 == pytest.approx(shear * moments / moments.sum(), rel=0.003)
    assert quake.dynamic


@pytest.mark.parametrize(
    ("soil", "period", "expected"),
    [("hard", 0.8, 1.25), ("medium", 0.05, 2.5), ("soft", 2.0, 0.835), ("medium", 5, 0.34)],
)
def test_the_static_spectrum(soil, period, expected):
    assert is1893.spectrum(period, soil, static=True) == pytest.approx(expected)


def test_a_tall_bare_frame_has_the_bare_frames_period(tmp_path):
    (quake,) = shaken(frame(levels=range(3000, 25000, 3000), column=(450, 450), slab=None), tmp_path).earthquakes
    assert quake.periods == pytest.approx(0.075 * 24.775**0.75)
    assert quake.coefficients == pytest.approx(0.05 / 3 * 1.36 / quake.periods)


def test_wind_force_by_hand_and_equilibrium(tmp_path):
    """A block 12.3 x 6.3 and 16 m high in terrain 2. The lowest 2 m of its face load the ground."""
    forces = shaken(frame((0, 6000, 12000), (0, 6000), range(3000, 15001, 3000), (450, 450)), tmp_path, wind_speed=47)
    squares = 8 * 1.0 + 5 * (1.0 + 1.05 + 1.05**2) / 3 + 0.925 * 1.052**2
    pressure = 0.6 * 47**2 * 0.9 * 0.9 * squares / 1000
    rows = {row.case: row for row in forces.equilibrium}
    assert sorted(np.abs(rows[f"wind {d}"].applied).max() / 1000 for d in "xy") == pytest.approx(
        [0.9 * 6.3 * pressure, 1.1 * 12.3 * pressure], rel=0.01
    )
    assert len(rows) == len(CASES) + 8
    for row in rows.values():
        assert row.reactions == pytest.approx(-row.applied, abs=1.0)


def test_accidental_torsion_by_hand(tmp_path):
    """Four equal columns: each takes a quarter of the shear, and 0.05 b V over the polar moment at most."""
    forces = shaken(frame((0, 6000), (0, 6000), column=(300, 300), beam=(300, 600)), tmp_path)
    (quake,) = forces.earthquakes
    shears = np.abs(forces.stacks["C1"][0].shear[len(CASES) : -2]).max(1) / quake.forces.sum(1)[0]
    assert not quake.dynamic
    assert 0.25 + 0.8 * 300 * 3000 / (4 * 2 * 3000**2) < shears.max() <= 0.25 + 300 * 3000 / (4 * 2 * 3000**2)
    assert shears.mean() == pytest.approx(0.25, rel=0.01)
    names = set(forces.strength.names)
    assert {"1.2DL+1.2IL+1.2EX1", "1.5DL-1.5EY2", "0.9DL+1.5WX", "0.9DL-1.5EX2"} <= names
    assert len(names) == 25 + 6 * 6


def test_separate_blocks_sway_separately(tmp_path):
    alone = shaken(frame(), tmp_path, zone="III").earthquakes[0]
    model = frame()
    for x in (20000, 24000):
        model.column("Far", (x, 0), (400, 400), -1000, 9000)
    model.beam("Far", (20000, 0), (24000, 0), (300, 500), 9000)
    near, far = shaken(model, tmp_path, zone="III").earthquakes
    assert near.modes.periods == pytest.approx(alone.modes.periods, rel=1e-3)
    assert far.block.weight == pytest.approx(25e-6 * (400 * 400 * 10000 + 300 * 500 * 3600), rel=0.001)


def test_skew_frames_take_thirty_percent_from_the_other_direction(tmp_path):
    model = frame(slab=None)
    model.column("Skew", (9000, 2000), (300, 300), -1000, 3000)
    for y in (0, 4000):
        model.beam("Skew", (5000, y), (9000, 2000), (230, 450), 3000)
    assert "1.5DL+1.5(EX1-0.3EY)" in shaken(model, tmp_path).strength.names


def test_irregularities_are_named(tmp_path):
    def found(model):
        return " ".join(shaken(model, tmp_path).earthquakes[0].irregularities)

    assert not found(frame(levels=(2000, 5000, 8000)))
    assert "soft" in found(frame(levels=(5000, 8000, 11000)))
    open_below = frame(levels=(2000, 5000, 8000))
    for y in (0, 4000):
        open_below.wall("Wall", (150, y), (4850, y), 230, 2000, 7500)
    assert "open storey below +1.9 m" in found(open_below)
    lopsided = frame((0, 5000, 10000))
    lopsided.wall("Wall", (0, 150), (0, 3850), 200, -1000, 3000, material="Concrete")
    assert "torsion" in found(lopsided)
    heavy = frame(levels=(2000,))
    for x, y in rectangle((2500, 2000), (5000, 4000)):
        heavy.column("Upper", (x, y), (300, 300), 2000, 5000)
    heavy.slab("Thick", rectangle((2500, 2000), (5300, 4300)), 600, 5000)
    assert "heavy floor" in found(heavy)


def test_drift_and_floating_columns_fail(tmp_path):
    model = frame((0, 4000), (0, 4000), (4500, 9000), beam=(230, 350), slab=150)
    model.column("Floating", (2000, 0), (230, 230), 4500, 9000)
    job = designed(model, tmp_path, seismic={"zone": "V", "response_reduction": 2.0})
    assert "storey drift" in verdict(job, "C 0 0 4500").reason.lower()
    assert "floating column" in verdict(job, "Floating").reason.lower()


@pytest.mark.parametrize(("share", "hogging", "sagging"), [(0.15, 136, 104), (0.25, 120, 120), (0.3, 112, 128)])
def test_redistribution_of_the_worked_fixed_beam(share, hogging, sagging):
    stations = np.linspace(0, 8, 81)
    elastic = (15 * stations * (8 - stations) - 160)[None]
    ends = [Joint("column", "", at, at, at, 0, 0) for at in (0.0, 8.0)]
    moment = elastic + redistribute(stations, elastic, ends, share, np.zeros(1, bool))[0]
    assert (-moment.min(), moment.max()) == pytest.approx((hogging, sagging))


@pytest.mark.parametrize(("storeys", "allowed"), [(1, 0.3), (5, 0.1)])
def test_redistribution_keeps_its_limits(tmp_path, storeys, allowed):
    def beam(percent):
        model = frame((0, 7000, 14000), (0, 4000), range(3000, 3001 * storeys, 3000), (400, 400), (300, 550))
        job = designed(
            model,
            tmp_path,
            analysis={"lateral": False, "redistribution_percent": percent},
            loads={"imposed_kn_m2": 5.0},
        )
        assert job.passes
        found = next(beam for beam in job.demands.beams if beam.line.name == "1B1")
        return found, job.cages.cages["1B1"]

    (elastic, _), (plastic, cage) = beam(0), beam(30)
    before, after = (np.array([face.value[own.in_span] for face in own.moments]) for own in (elastic, plastic))
    assert after[1].max() == pytest.approx((1 - allowed) * before[1].max(), rel=0.02)
    assert after[0].max() > before[0].max() and (after >= 0.7 * before - 2e4).all()
    assert min(c.capacity for c in cage.checks if c.title.startswith("xu over d")) == pytest.approx(
        0.6 - allowed, abs=0.01
    )


def test_redistribution_spares_the_lighter_face_of_a_support(tmp_path):
    model = frame((0, 8000, 10500), (0, 4000), range(3000, 15001, 3000), (450, 450), (300, 600))
    job = designed(model, tmp_path, analysis={"lateral": False, "redistribution_percent": 10})
    assert max(beam.reduced.max() for beam in job.demands.beams) == pytest.approx(0.1, abs=0.002)


def test_wind_on_a_lone_wall_acts_on_its_length(tmp_path):
    model = Builder("Wall")
    model.wall("Wall", (0, 0), (8000, 0), 200, 0, 3000, material="Concrete")
    (wind,) = shaken(model, tmp_path, wind_speed=50.0, force_coefficient=1.2).winds
    # 0.6 x 50^2 x Kd 0.9 x Kc 0.9 on 8.3 m x 3 m, of which the lower half goes straight to the ground.
    assert wind.actions[:, :, :2].max() == pytest.approx(1.2 * 1215 * 8.3 * 1.5, rel=0.02)


def test_a_mezzanine_does_not_shorten_the_plan(tmp_path):
    model = frame((0, 4000, 8000, 12000, 16000), (0, 4000), (6000, 9000))
    for at in (0, 4000):
        model.beam("Along", (150, at), (3850, at), (230, 450), 3000)
        model.beam("Across", (at, 150), (at, 3850), (230, 450), 3000)
    model.slab("Mezzanine", rectangle((2000, 2000), (4230, 4230)), 150, 3000)
    (quake,) = shaken(model, tmp_path, infill=True).earthquakes
    assert quake.periods.min() == pytest.approx(0.09 * 9.925 / 16**0.5, rel=0.01)


def twins(apart, tied=False):
    """Two frames in line, whose nearest columns are this far apart, face to face."""
    model = frame((0, 4000), (0, 4000), (3000, 6000))
    xs = (4300 + apart, 8300 + apart)
    for top, bottom in ((3000, -1000), (6000, 3000)):
        for k, at in enumerate((0, 4000)):
            for x in xs:
                model.column(f"Twin {x} {at} {top}", (x, at), (300, 300), bottom, top)
            model.beam("Along", (xs[0] + 150, at), (xs[1] - 150, at), (230, 450), top)
            model.beam("Across", (xs[k], 150), (xs[k], 3850), (230, 450), top)
        model.slab("Twin", rectangle((xs[0] + 2000, 2000), (4230, 4230)), 150, top)
    for at in (0, 4000) if tied else ():
        model.beam("Plinth", (4150, at), (xs[0] - 150, at), (230, 450), 0)
    return model


@pytest.mark.parametrize(("gap", "enough"), [(15, False), (150, True)])
def test_a_movement_joint_parts_two_blocks_and_must_be_wide_enough(tmp_path, gap, enough):
    forces = shaken(twins(gap), tmp_path, zone="V")
    assert len(forces.earthquakes) == 2
    checks = [c for lifts in forces.stacks.values() for c in lifts[-1].limits if c.title == "Gap to the next block"]
    assert len(checks) == 8
    assert all(c.capacity == pytest.approx(gap, abs=1) and c.passes == enough for c in checks)


def test_twin_columns_in_one_frame_are_in_doubt(tmp_path):
    doubts = shaken(frame((0, 4000, 4420, 8350)), tmp_path).account.doubts
    assert sum("twin column" in reason for reason in doubts.values()) == 4


def test_towers_on_one_base_are_in_doubt(tmp_path):
    assert not shaken(twins(3000), tmp_path).account.doubts
    doubts = shaken(twins(3000, tied=True), tmp_path).account.doubts
    assert len(doubts) >= 32 and all("several towers" in reason for reason in doubts.values())


def test_vertical_shaking_by_hand(tmp_path):
    strength = shaken(frame(), tmp_path, zone="V", ductile=True).strength
    vertical, dead = 2 / 3 * 0.18 / 5 * 2.5, strength.factors[:, 0]
    assert dead.max() == pytest.approx(1.5 * (1 + vertical))
    assert dead.min() == pytest.approx(0.9 - 1.5 * 0.3 * vertical)
