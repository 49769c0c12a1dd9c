"""The analysis against another solver, classical plates, and statics."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from builder import Builder, rectangle
from sariya_design.analysis import recovery
from sariya_design.analysis.builder import build_model
from sariya_design.analysis.building import analyse
from sariya_design.analysis.cases import CASES, STRENGTH
from sariya_design.analysis.loads import gravity_loads, imposed_on
from sariya_design.basis import Basis
from sariya_design.fe.solver import Solver
from sariya_design.members.building import design
from sariya_design.members.slab import SHEAR_MARGIN
from sariya_design.sections.elastic import torsion_constant
from support import applied, designed, frame, understood, verdict

FINISHES, WALLS, IMPOSED = (CASES.index(case) for case in ("finishes", "walls", "imposed"))


def test_a_bare_frame_agrees_with_pynite(tmp_path):
    """Two storeys of uneven bays, with a wall on one beam, modelled in PyNite from the same few numbers."""
    from Pynite import FEModel3D

    xs, ys, levels = (0, 6000, 9500), (0, 4500), (3000, 6200)
    model = frame(xs, ys, levels, column=(300, 500), slab=None)
    model.wall("Wall", (0, 0), (6000, 0), 200, 3000, 5000)
    structure = understood(model, tmp_path)
    built = build_model(structure, Basis())
    loads = gravity_loads(structure, built, {}, Basis(), structure.account).loads
    # An even load on that beam, and a push at one corner, so that every kind of force arises.
    loads.nodal[:], loads.uniform[:] = 0, 0
    points = structure.frame.to_model(built.model.points)
    middles = points[built.model.frames.nodes].mean(1)
    loads.uniform[0, (np.abs(middles[:, 1:] - [0, 2775]) < 1).all(1) & (middles[:, 0] < 6000), 2] = -20
    corner = np.abs(points - [9500, 4500, 5975]).sum(1).argmin()
    loads.nodal[0, corner, :3] = np.array([30e3, -20e3, 0]) @ structure.frame.axes.T
    ours = Solver(built.model).solve(loads)

    theirs, zs = FEModel3D(), (-1000, 2775, 5975)  # its Y is up
    theirs.add_material("M25", 25e3, 25e3 / 2.4, 0.2, 0)
    theirs.add_section("column", 15e4, 300 * 500**3 / 12, 500 * 300**3 / 12, torsion_constant(300, 500))
    theirs.add_section("beam", 230 * 450, 450 * 230**3 / 12, 230 * 450**3 / 12, 1e-4 * torsion_constant(230, 450))
    for x, y, z in product(xs, ys, zs):
        theirs.add_node(f"{x, y, z}", x, z, -y)
        theirs.def_support(f"{x, y, z}", *[z == zs[0]] * 6)
    members = [((x, y, a), (x, y, b), "column") for x, y, (a, b) in product(xs, ys, pairwise(zs))]
    members += [((a, y, z), (b, y, z), "beam") for (a, b), y, z in product(pairwise(xs), ys, zs[1:])]
    members += [((x, ys[0], z), (x, ys[1], z), "beam") for x, z in product(xs, zs[1:])]
    for a, b, kind in members:
        theirs.add_member(f"{a, b}", f"{a}", f"{b}", "M25", kind)
    theirs.add_member_dist_load(f"{(0, 0, 2775), (6000, 0, 2775)}", "FY", -20, -20)
    theirs.add_node_load(f"{9500, 4500, 5975}", "FX", 30e3)
    theirs.add_node_load(f"{9500, 4500, 5975}", "FZ", 20e3)
    theirs.analyze_linear(check_stability=False)

    frames = built.model.frames
    in_model = (ours.end_forces[0].reshape(-1, 4, 3) @ frames.axes @ structure.frame.axes).reshape(-1, 2, 6)
    for a, b, _ in members:
        for end, (at, other) in enumerate(((a, b), (b, a))):
            inward = points[frames.nodes[:, ::-1]] - points[frames.nodes]
            here = (np.abs(points[frames.nodes] - at).sum(2) < 1) & (inward @ np.subtract(other, at) > 1)
            expected = theirs.members[f"{a, b}"].F().reshape(2, 2, 3)[end][:, [0, 2, 1]] * [1, -1, 1]
            for found, wanted, slight in zip(in_model[here][0].reshape(2, 3), expected, (1.0, 1e3)):
                assert found == pytest.approx(wanted, rel=0.001, abs=slight)


def on_rigid_supports(tmp_path, xs, b, clamped=False):
    """Panels that are meshed and loaded as in any building, with their beams' nodes held."""
    structure = understood(frame(xs, (0, b), column=(60, 60), beam=(60, 300)), tmp_path)
    built = build_model(structure, Basis())
    fixed = built.model.fixed.copy()
    nodes = np.concatenate([beam.nodes for beam in built.beams.values()])
    fixed[np.ix_(nodes, range(6) if clamped else [2])] = True
    soft = replace(built.model.frames, rigidity=1e-6 * built.model.frames.rigidity)
    model = replace(built.model, fixed=fixed, frames=soft)
    solution = Solver(model).solve(gravity_loads(structure, built, {}, Basis(), structure.account).loads)
    (floor,), mesh = structure.floors, built.meshes[0]
    owned = [np.flatnonzero(mesh.panels == k) for k in range(len(floor.panels))]
    forces = [
        recovery.panel_forces(floor, p, mesh, own, model.plates[own], solution.displacements)
        for p, own in zip(floor.panels, owned)
    ]
    return forces, 1.5e-3, 25e3 * 150**3 / 12 / 0.96


@pytest.mark.parametrize(("a", "b"), [(5000, 5000), (4000, 8000), (3600, 5000)])
def test_a_simply_supported_plate_agrees_with_naviers_series(tmp_path, a, b):
    (forces,), load, rigidity = on_rigid_supports(tmp_path, (0, a), b)
    m, n = np.meshgrid(np.arange(1, 200, 2), np.arange(1, 200, 2))
    kx, ky = (m * np.pi / a) ** 2, (n * np.pi / b) ** 2
    terms = 16 * load / (np.pi**2 * m * n * (kx + ky) ** 2)
    centre = terms * np.sin(m * np.pi / 2) * np.sin(n * np.pi / 2)
    assert forces.sag[FINISHES].max() == pytest.approx(centre.sum() / rigidity, rel=0.03)
    middle = forces.moment[FINISHES, len(forces.grid[0]) // 2, len(forces.grid[1]) // 2, :2]
    assert sorted(middle) == pytest.approx(
        sorted([(centre * (kx + 0.2 * ky)).sum(), (centre * (ky + 0.2 * kx)).sum()]), rel=0.03
    )
    assert np.abs(forces.moment[FINISHES, ..., 2]).max() == pytest.approx(
        (0.8 * terms * np.sqrt(kx * ky)).sum(), rel=0.06
    )


def test_a_clamped_plate_agrees_with_timoshenko(tmp_path):
    a = 6000
    (forces,), load, rigidity = on_rigid_supports(tmp_path, (0, a), a, clamped=True)
    moments = forces.moment[FINISHES, ..., :2]
    assert forces.sag[FINISHES].max() == pytest.approx(0.001265 * load * a**4 / rigidity, rel=0.03)
    assert moments[len(moments) // 2, len(moments) // 2].mean() == pytest.approx(
        0.0229 * 1.2 / 1.3 * load * a**2, rel=0.03
    )
    at_face = -0.0513 * load * a**2 + 0.441 * load * a * 33  # the first samples are 33 mm from the edge
    assert moments[[0, -1], len(moments) // 2, 0].mean() == pytest.approx(at_face, rel=0.03)


@pytest.mark.parametrize("beam", [(230, 600), (200, 250)])
def test_no_moment_goes_missing_between_beams_and_slab(tmp_path, beam):
    """Across the whole floor, sagging at mid-span plus the mean hogging must make up the free moment."""
    structure = understood(frame((0, 5000, 10000, 15000), (0, 4000), beam=beam), tmp_path)
    forces = analyse(structure, Basis())
    (panel,) = (p for p in structure.floors[0].panels if abs(p.outline.centroid.x - 7650) < 500)
    slab = forces.panels[panel.name]
    places = slab.grid[0][[0, len(slab.grid[0]) // 2, -1]]
    total = np.trapezoid(slab.moment[FINISHES, [0, len(slab.grid[0]) // 2, -1], :, 0], slab.grid[1])
    for line in (line for line in structure.lines if abs(line.direction[0]) > 0.9):
        own = forces.beams[line.name]
        total += np.interp((places - line.origin[0]) * line.direction[0], own.stations, own.moment[FINISHES])
    free = 1.5e-3 * (4000 + beam[0]) * (places[1] - places[0]) * (places[2] - places[1]) / 2
    assert 0.98 * free <= total[1] - np.interp(places[1], places[[0, 2]], total[[0, 2]]) <= 1.08 * free


def test_loads_by_hand(tmp_path):
    model = frame(levels=(3000, 6000), pad=[(1800, 1800, 400)])
    model.wall("With a door", (150, 0), (4850, 0), 230, 3000, 5550, opening=(1000, 0, 2100))
    model.wall("Up through the beam", (0, 150), (0, 3850), 200, 3000, 6000)
    model.wall("On the slab", (2500, 500), (2500, 3500), 100, 3000, 5850)
    model.wall("On the ground", (1000, 2000), (4000, 2000), 200, 0, 2550)
    job = designed(model, tmp_path)
    beams = 2 * (4.7 + 3.7) * 0.23
    floor = 5.23 * 4.23
    assert applied(job, "self-weight") == pytest.approx(
        25 * (4 * 0.09 * 7 + 2 * (beams * 0.45 + (floor - beams - 4 * 0.265**2) * 0.15)), rel=0.002
    )
    assert applied(job, "walls") == pytest.approx(
        20 * (0.23 * (4.7 * 2.55 - 2.1) + 0.2 * 3.7 * 2.55 + 0.1 * 3 * 2.85), rel=0.01
    )
    assert applied(job, "finishes") == pytest.approx(2 * 1.5 * floor, rel=0.002)
    assert applied(job, "imposed") == pytest.approx((2.0 + 1.5) * floor, rel=0.002)
    for row in job.demands.forces.equilibrium:
        assert row.reactions == pytest.approx(-row.applied, abs=1.0)
    dead = sum(applied(job, case) for case in CASES[:IMPOSED])
    on_pads = sum(pad.factored[0, 0] for pad in job.demands.pads) / 1000
    assert on_pads == pytest.approx(1.5 * (dead + 0.9 * applied(job, "imposed")), rel=1e-4)  # two floors: 10% off


def test_pattern_loading_of_a_continuous_slab(tmp_path):
    """A five-span beam's coefficients: 0.100 and 0.119 under the worst patterns, 0.078 and 0.605 under full load."""
    panels, load, _ = on_rigid_supports(tmp_path, tuple(range(0, 15001, 3000)), 18000)
    axis = int(np.ptp(panels[0].grid[0]) > 5000)
    strips = (
        np.array([np.take(p.moment[IMPOSED:, ..., axis], len(p.grid[1 - axis]) // 2, 2 - axis) for p in panels]) / load
    )
    assert strips.max() == pytest.approx(0.100 * 3000**2, rel=0.03)
    assert strips.min() == pytest.approx(-0.119 * 3000**2 + 0.61 * 3000 * 33, rel=0.03)
    assert strips[:, 0].max() == pytest.approx(0.078 * 3000**2, rel=0.03)
    shears = [np.abs(np.take(p.shear[IMPOSED, ..., axis], len(p.grid[1 - axis]) // 2, 1 - axis)).max() for p in panels]
    at_d_from_the_face = (0.605 * 3000 - 30 - 125) * load
    assert at_d_from_the_face <= SHEAR_MARGIN * max(shears) <= 1.35 * at_d_from_the_face


def test_a_main_beam_is_loaded_span_by_span_whatever_panels_it_has(tmp_path):
    def sagging(model):
        structure = understood(model, tmp_path)
        forces = analyse(structure, Basis(roof_imposed=5e-3))
        own = forces.beams[max(structure.lines, key=lambda line: line.end - line.start).name]
        return own.moment[IMPOSED:, np.abs(own.stations - own.stations.mean()) < 500].max(1)

    model = frame((0, 7500, 15000, 22500), (0, 5000), beam=(300, 600))
    for x in (2500, 5000, 10000, 12500, 17500, 20000):
        model.beam("Secondary", (x, 150), (x, 4850), (230, 450), 3000)
    moments = sagging(model)
    # Three spans on soft columns, loaded at their third points: 0.067 PL mid-way with all loaded, 0.2 PL with one.
    assert 2 * moments[0] < moments.max() < 0.2 * 5e-3 * 2500 * 2650 * 7500


def test_brackets_joined_by_an_edge_beam_are_cantilevers_that_twist_their_beam(tmp_path):
    model = frame(beam=(300, 600), column=(400, 400))
    for x in (1200, 3800):
        model.beam(f"Bracket {x}", (x, -150), (x, -1800), (230, 400), 3000)
    model.beam("Edge", (1085, -1915), (3915, -1915), (230, 400), 3000)
    model.slab("Balcony", rectangle((2500, -1090), (2830, 1880)), 150, 3000)
    job = designed(model, tmp_path)
    beams = {job.demands.structure.solids[beam.line.guids[0]].name: beam for beam in job.demands.beams}
    assert [span.cantilever for span in beams["Bracket 1200"].spans] == [True]
    assert beams["BX 0 0 3000"].torsion.max() > 10e6
    assert sorted(imposed_on(panel, Basis()) for panel in job.demands.structure.floors[0].panels) == [1.5e-3, 3e-3]


def test_a_column_is_designed_at_the_soffit_of_each_beam(tmp_path):
    def head(deep):
        model = frame(slab=None)
        model.wall("Wall", (150, 0), (4850, 0), 230, 3000, 6000)
        for x in (0, 5000) if deep else ():
            model.beam("Deep", (x, 150), (x, 3850), (230, 900), 3000)
        return max(np.abs(lifts[0].moment[0, 1]).max() for lifts in designed(model, tmp_path).demands.stacks.values())

    assert head(deep=True) == pytest.approx(head(deep=False), rel=0.01)


def test_a_roof_on_masonry_walls_loads_the_floor_and_a_wall_on_nothing_fails_the_run(tmp_path):
    model = frame()
    for y in (0, 4000):
        model.wall("Wall", (0, y), (5000, y), 230, 3000, 6000)
    model.element("IfcSlab", "Roof", [model.prism(rectangle((2500, 2000), (5000, 4230)), 6000, 6100)], "Timber")
    model.wall("Adrift", (0, -1500), (5000, -1500), 230, 3000, 6000)
    job = designed(model, tmp_path)
    assert applied(job, "other dead") == pytest.approx(5 * 4.23 * (0.8 + 1.5), rel=0.001)
    assert "floor" in job.demands.structure.floors[0].panels[0].uses
    assert "69.0 kN" in verdict(job, "Adrift").reason and not job.passes


def test_a_long_cantilever_lifts_the_footing_behind_it(tmp_path):
    model = frame((0, 2000), slab=None, pad=[(900, 900, 200)], beam=(300, 600), column=(400, 400))
    model.beam("Cantilever", (2200, 0), (6000, 0), (300, 600), 3000)
    model.wall("Wall", (4000, 0), (6000, 0), 230, 3000, 5000)
    job = designed(model, tmp_path, soil={"column_base": "pinned"})
    assert verdict(job, "F 0 0").status == "fails"
    assert not next(c for c in job.cages.cages[verdict(job, "F 0 0").places[0]].checks if c.title == "Uplift").passes


def test_torsion_is_kept_only_where_equilibrium_needs_it(tmp_path):
    model = frame(slab=None)
    model.beam("Bracket", (2500, -115), (2500, -1115), (230, 300), 3000)
    model.beam("Secondary", (115, 2000), (4885, 2000), (230, 300), 3000)
    structure = understood(model, tmp_path)
    forces = analyse(structure, Basis())
    torques = {
        structure.solids[line.guids[0]].name: np.abs(forces.beams[line.name].torsion[0]).max()
        for line in structure.lines
    }
    assert torques.pop("BX 0 0 3000") == pytest.approx(25e-6 * 230 * 300 * 1000 * 615 / 2, rel=0.03)
    assert not any(torques.values())


def test_a_canopy_twists_its_beam(tmp_path):
    model = frame(slab=None, beam=(300, 600))
    model.slab("Canopy", rectangle((2500, -650), (4700, 1000)), 120, 3000)
    job = designed(model, tmp_path)
    (beam,) = (beam for beam in job.demands.beams if beam.torsion.any())
    assert beam.torsion.max() == pytest.approx(1.5 * (3 + 1.5 + 3) * 1e-3 * 4700 * 1000 * 650 / 2, rel=0.12)
    assert any(check.title == "Links for torsion" for check in job.cages.cages[beam.line.name].checks)


def test_a_free_standing_column_sways_by_the_closed_form(tmp_path):
    model = Builder("Post")
    model.column("Post", (0, 0), (300, 300), 0, 5000)
    model.beam("Head", (-1500, 0), (1500, 0), (300, 400), 5000)
    structure = understood(model, tmp_path)
    forces = analyse(structure, Basis())
    (own,) = forces.stacks["C1"]
    head = 1.5 * 25e-6 * (300 * 400 * 2700 + 300 * 300 * 5000 / 2)
    assert own.stability.min() == pytest.approx(head * 4800**2 / (3 * 25e3 * 300**4 / 12), rel=0.01)
    assert STRENGTH.of(own.load)[0, 0] == pytest.approx(1.5 * 25e-6 * (300 * 400 * 2700 + 300 * 300 * 5000))
    ((lift,),) = design(structure, forces, Basis()).stacks.values()
    assert lift.sway.all() and (lift.effective >= 2 * lift.unsupported).all()


def test_a_floating_beam_is_named_and_the_rest_is_designed(tmp_path):
    model = frame()
    model.beam("Adrift", (9000, 0), (12000, 0), (230, 450), 3000)
    job = designed(model, tmp_path)
    assert verdict(job, "Adrift").status == "unsupported"
    assert "No chain of beams and columns" in verdict(job, "Adrift").reason
    assert verdict(job, "S 3000").status == "ok"


def test_a_mechanism_is_named(tmp_path):
    job = designed(frame(ys=(0,), slab=None), tmp_path, soil={"column_base": "pinned"})
    assert all(v.status == "unsupported" and "mechanism" in v.reason for v in job.verdicts.values())
    assert len(job.verdicts) == 3
