"""The engine against independently computed problems. Each solver gives the values that the engine computes."""

import tomllib
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import brentq

from sariya_design.analysis.cases import CASES as LOAD_CASES
from sariya_design.codes.is456 import columns, flexure, footings, shear, slabs
from sariya_design.codes.is456.cover import nominal_cover
from sariya_design.codes.is456.flexure import Section
from sariya_design.codes.is456.materials import steel_stress
from sariya_design.codes.is2502 import bar_area
from sariya_design.members.column import LiftDemand
from sariya_design.members.pad import PadLoading, pad_demand
from sariya_design.sections.bending import required_steel, resistance
from sariya_design.sections.interaction import ColumnSection, rectangle
from sariya_design.structure.columns import Lift
from sariya_design.structure.footings import Pad, Step

CASES = {
    c["id"]: c for c in tomllib.loads((Path(__file__).parents[1] / "data/worked-examples.toml").read_text())["case"]
}
TOPICS = ("rc-flexure", "rc-shear", "rc-torsion", "slab", "column", "footing")
NOT_COVERED = {
    "column-size-square-axial-1500kn": "sized by the axial formula of cl 39.3, which the engine does not use"
}
SOLVERS = {}


def solves(*ids):
    return lambda solver: SOLVERS.update(dict.fromkeys(ids, solver))


def section(i, depth=None):
    width = getattr(i, "b_mm", getattr(i, "bw_mm", 1000))
    return Section(
        width, depth or i.d_mm, i.fck_mpa, i.fy_mpa, getattr(i, "bf_mm", width) - width, getattr(i, "df_mm", 0)
    )


def tension_steel(i):
    return getattr(i, "ast_mm2", None) or i.tension_bar_count * bar_area(i.tension_bar_dia_mm)


@solves("rc-stress-block-constants", "column-stress-block-axis-outside")
def _(i, given):
    ratio = getattr(i, "xu_over_overall_depth_ratio", 1.0)
    plain = ColumnSection(rectangle(1, 1), np.zeros((1, 2)), np.zeros(1), 1.0, 415)
    force, moment, _ = plain.forces(np.zeros(1), np.array([ratio]))[0, 0]
    names = ("force_factor", "centroid_factor") if ratio == 1 else ("c1_factor", "c2_factor")
    return dict(zip(names, (force, 0.5 - moment / force)))


@solves("rc-limiting-depth-and-steel-percent")
def _(i, given):
    found = {f"xu_max_ratio_fe{fy}": flexure.limiting_axis_ratio(fy) for fy in i.fy_mpa}
    for fck, fy in ((fck, fy) for fck in i.fck_mpa for fy in i.fy_mpa):
        own = Section(1.0, 100.0, fck, fy)
        found[f"pt_lim_m{fck}_fe{fy}_percent"] = required_steel(own, flexure.limiting_moment(own))[0]
    return found


@solves("rc-compression-steel-stress-table")
def _(i, given):
    return {
        f"fsc_fe{fy}_cover{100 * r:02.0f}_mpa": steel_stress(
            0.0035 * (1 - r / flexure.limiting_axis(Section(1, 1, 20, fy))), fy
        )
        for fy in i.fy_mpa
        for r in i.cover_ratio
    }


@solves(
    "rc-singly-design-300x550",
    "rc-beam-5m-trial-200x400-too-small",
    "rc-beam-5m-singly-250x550",
    "rc-doubly-design-one-and-a-half-mu-lim",
)
def _(i, given):
    own = section(i)
    tension, compression = required_steel(
        own, 1e6 * (getattr(i, "mu_knm", None) or given["mu_knm"]), getattr(i, "d_comp_mm", 50)
    )
    return {
        "mu_lim_knm": flexure.limiting_moment(own) / 1e6,
        "ast_mm2": tension,
        "asc_mm2": compression,
        "singly_reinforced_ok": not compression,
        "ast_min_mm2": flexure.least_beam_steel(i.b_mm, i.d_mm, i.fy_mpa),
    }


@solves("rc-size-beam-for-steel-percent")
def _(i, given):
    own = Section(given["b_mm"], given["d_mm"], i.fck_mpa, i.fy_mpa)
    limit = flexure.limiting_moment(own)
    return {
        "ast_mm2": required_steel(own, 1e6 * i.mu_knm)[0],
        "mu_lim_knm": limit / 1e6,
        "ast_lim_mm2": required_steel(own, limit)[0],
    }


@solves(
    "rc-doubly-over-reinforced-300x600",
    "rc-t-beam-axis-in-web-1300x600",
    "rc-singly-over-reinforced-200x350",
    "rc-doubly-under-reinforced-260x520",
)
def _(i, given):
    own = section(i)
    compression = getattr(i, "comp_bar_count", 0) * bar_area(getattr(i, "comp_bar_dia_mm", 0))
    found = resistance(own, tension_steel(i), compression, getattr(i, "d_comp_mm", 50))
    return {
        "xu_mm": found.axis,
        "xu_max_mm": flexure.limiting_axis(own),
        "over_reinforced": found.axis > flexure.limiting_axis(own),
        "mu_knm": found.moment / 1e6,
        "mu_at_xu_max_knm": found.moment / 1e6,
        "mu_strain_compatibility_knm": found.physical_moment / 1e6,
        "mu_lim_knm": flexure.limiting_moment(own) / 1e6,
    }


@solves(
    "rc-stirrups-300x600-400kn",
    "rc-shear-with-bent-up-bars-300x550",
    "rc-stirrups-200x350-50kn",
    "rc-stirrups-200x350-100kn",
    "rc-shear-capacity-200x350",
)
def _(i, given):
    area, legs = i.b_mm * i.d_mm, i.stirrup_leg_count * bar_area(i.stirrup_dia_mm)
    tau_c = shear.concrete_strength(100 * tension_steel(i) / area, i.fck_mpa)
    found = {
        "tau_c_mpa": tau_c,
        "vuc_kn": tau_c * area / 1e3,
        "vu_max_kn": shear.greatest_stress(i.fck_mpa) * area / 1e3,
    }
    if hasattr(i, "stirrup_spacing_mm"):
        return found | {"vus_kn": shear.link_resistance(legs / i.stirrup_spacing_mm, i.d_mm, i.fy_mpa) / 1e3}
    force = 1e3 * (getattr(i, "vu_kn", None) or given["vu_kn"])
    amount = max(shear.links_for_shear(force, i.b_mm, i.d_mm, tau_c, i.fy_mpa), shear.least_links(i.b_mm, i.fy_mpa))
    return found | {"stirrup_spacing_mm": min(legs / amount, shear.greatest_link_spacing(i.d_mm))}


@solves("rc-shear-limits-m20")
def _(i, given):
    found = {
        "tau_c_mpa": shear.concrete_strength(i.pt_percent, i.fck_mpa),
        "tau_c_max_mpa": shear.greatest_stress(i.fck_mpa),
    }
    return found | {f"k_{depth}mm_factor": shear.slab_factor(depth) for depth in i.slab_depth_mm}


@solves("rc-torsion-400x700")
def _(i, given):
    torque, force = 1e6 * i.tu_knm, 1e3 * i.vu_kn
    extra, equivalent = (
        shear.torsion_moment(torque, i.b_mm, i.overall_depth_mm),
        shear.equivalent_shear(force, torque, i.b_mm),
    )
    tau_c = shear.concrete_strength(100 * tension_steel(i) / (i.b_mm * i.d_mm), i.fck_mpa)
    return {
        "mt_knm": extra / 1e6,
        "ast_mm2": required_steel(section(i), 1e6 * i.mu_knm + extra)[0],
        "ve_kn": equivalent / 1e3,
        "tau_c_mpa": tau_c,
        "asv_torsion_formula_mm2_per_mm": shear.links_for_torsion(force, torque, i.b1_mm, i.d1_mm, i.fy_mpa),
        "asv_floor_mm2_per_mm": shear.links_for_shear(equivalent, i.b_mm, i.d_mm, tau_c, i.fy_mpa),
        "asv_min_shear_mm2_per_mm": shear.least_links(i.b_mm, i.fy_mpa),
        "spacing_limit_mm": shear.torsion_link_spacing(i.b1_mm + 24, i.d1_mm + 24),
        "side_face_steel_mm2": shear.side_face_steel(i.b_mm, i.overall_depth_mm, i.overall_depth_mm, True),
    }


@solves("slab-one-way-4m-180-thick", "slab-one-way-4m-195-thick")
def _(i, given):
    steel = required_steel(section(i), 1e6 * given["mu_knm_per_m"])[0]
    return {
        "mu_lim_knm_per_m": flexure.limiting_moment(section(i)) / 1e6,
        "ast_mm2_per_m": steel,
        "distribution_steel_mm2_per_m": 1000 * flexure.least_slab_steel(i.overall_depth_mm),
        "k_tau_c_mpa": shear.slab_factor(i.overall_depth_mm)
        * shear.concrete_strength(steel / (10 * i.d_mm), i.fck_mpa),
        "cover_ok": given["clear_cover_mm"] >= nominal_cover("slab", "moderate", 0.0),
    }


@solves("slab-continuous-four-span")
def _(i, given):
    places = ("end_span", "first_support", "inner_span", "inner_support")
    found = {f"ast_{p}_mm2_per_m": required_steel(section(i), 1e6 * given[f"mu_{p}_knm_per_m"])[0] for p in places}
    return found | {"ast_min_mm2_per_m": 1000 * flexure.least_slab_steel(i.overall_depth_mm)}


@solves("slab-two-way-4x5-corners-free", "slab-two-way-4x5-corners-held")
def _(i, given):
    found = {
        f"ast_{k}_mm2_per_m": required_steel(section(i, getattr(i, f"d{k}_mm")), 1e6 * given[f"mu{k}_knm_per_m"])[0]
        for k in "xy"
    }
    if i.corners_held_down:
        table = slabs.restrained_coefficients(given["ly_m"] / given["lx_m"], 2, 2)
        found |= {"alpha_x_factor": table["short_sagging"], "alpha_y_factor": table["long_sagging"]}
        found |= {
            "corner_steel_per_layer_mm2_per_m": slabs.CORNER_SHARE * found["ast_x_mm2_per_m"],
            "corner_mesh_length_mm": slabs.CORNER_REACH * 1000 * given["lx_m"],
        }
    return found


def column(i, steel):
    """Axis 0 is the major one. Rows are spread evenly between the covers, and bars evenly along each row."""
    minor = hasattr(i, "bars_per_row_minor_count")
    rows = i.bars_per_row_minor_count if minor else i.bars_per_row_count
    half = np.array([i.overall_depth_mm, i.b_mm]) / 2 - i.d_comp_mm
    bars = np.array([(a, b) for a, n in zip(np.linspace(-1, 1, len(rows)), rows) for b in np.linspace(-1, 1, n)])
    bars = (bars[:, ::-1] if minor else bars) * half
    return ColumnSection(
        rectangle(i.overall_depth_mm, i.b_mm), bars, np.full(len(bars), steel / len(bars)), i.fck_mpa, i.fy_mpa
    )


def capacity(own, load, axis):
    return own.moment_capacity(np.array([load]), np.eye(2)[[axis]])[0]


def braced(i, load, moments):
    """In single curvature, with equal end moments."""
    sides = (i.overall_depth_mm, i.b_mm)
    lift = Lift((), "", np.zeros(2), 0.0, sides, False, 0.0, i.unsupported_length_mm, i.fck_mpa)
    lengths = (
        np.full(2, i.unsupported_length_mm),
        np.full(2, getattr(i, "effective_length_mm", i.unsupported_length_mm)),
    )
    return LiftDemand(
        lift,
        "",
        *lengths,
        np.zeros(2, bool),
        False,
        np.full((1, 2), load),
        np.tile(moments, (1, 2, 1)),
        np.zeros((1, 2)),
        np.array([""]),
    )


@solves("column-230x450-minimum-eccentricity", "column-230x450-slender-minor-axis")
def _(i, given):
    load = 1e3 * i.service_load_kn * i.load_factor
    demand = braced(i, load, np.zeros(2))

    def minor_moment(steel):
        return demand.actions(column(i, steel), 1)[1][:, 1].max()

    steel = brentq(lambda area: capacity(column(i, area), load, 1) - minor_moment(area), 5000, 9000)
    return {
        "slender": columns.is_slender(i.effective_length_mm, i.b_mm),
        "mu_minor_knm": minor_moment(steel) / 1e6,
        "asc_required_mm2": steel,
        "e_min_major_mm": columns.minimum_eccentricity(i.unsupported_length_mm, i.overall_depth_mm),
        "e_min_minor_mm": columns.minimum_eccentricity(i.unsupported_length_mm, i.b_mm),
        "additional_moment_unreduced_knm": columns.additional_moment(load, i.effective_length_mm, i.b_mm) / 1e6,
        "within_six_percent": steel <= columns.MOST_STEEL * demand.lift.area,
        "tie_dia_min_mm": columns.least_tie(i.main_bar_dia_mm),
        "tie_pitch_max_mm": columns.greatest_tie_pitch(i.b_mm, i.main_bar_dia_mm),
    }


@solves("column-uniaxial-400x600-two-faces", "column-uniaxial-400x400-two-faces", "column-uniaxial-400x400-four-faces")
def _(i, given):
    steel = brentq(lambda area: capacity(column(i, area), 1e3 * i.pu_kn, 0) - 1e6 * i.mu_knm, 100, 9000)
    least = columns.LEAST_STEEL * i.b_mm * i.overall_depth_mm
    moment = capacity(column(i, max(steel, least)), 1e3 * i.pu_kn, 0)
    return {"asc_for_strength_mm2": steel, "asc_min_mm2": least, "mu_capacity_with_required_steel_knm": moment / 1e6}


@solves("column-biaxial-400x400", "column-slender-biaxial-200x300")
def _(i, given):
    load, own = 1e3 * i.pu_kn, column(i, given["asc_trial_mm2"])
    loads, moments, _ = braced(i, load, [1e6 * i.mux_knm, 1e6 * i.muy_knm]).actions(own, 1)
    found = {"puz_kn": columns.squash_load(i.b_mm * i.overall_depth_mm, own.areas.sum(), i.fck_mpa, i.fy_mpa) / 1e3}
    for axis, k in enumerate("xy"):
        found |= {
            f"mu{k}1_knm": capacity(own, load, axis) / 1e6,
            f"mu{k}_total_knm": moments[:, axis].max() / 1e6,
            f"pb{k}_kn": own.balanced_loads[axis] / 1e3,
        }
    return found | {"trial_ok": own.utilisation(loads, moments).max() <= 1}


@solves("footing-square-2300kn")
def _(i, given):
    half, face = np.full(2, i.side_mm / 2), i.column_mm / 2
    pad = Pad("", (), "", np.zeros(2), 0.0, 0.0, (Step(-half, half, i.d_mm + 60),), i.fck_mpa)
    lift = Lift((), "", np.zeros(2), 0.0, (i.column_mm, i.column_mm), False, pad.top, 3000, i.fck_mpa)
    actions = np.zeros((len(LOAD_CASES), 3))
    actions[0, 0] = 1e3 * i.service_load_kn
    demand = pad_demand(pad, (lift,), PadLoading(actions))
    moment, reach = demand.beyond(0, 1, face)[1].max(), np.full(2, face + i.d_mm / 2)
    return {
        "mu_knm": moment / 1e6,
        "ast_for_bending_mm2": required_steel(replace(section(i), width=i.side_mm), moment)[0],
        "tau_c_mpa": shear.concrete_strength(i.assumed_pt_percent, i.fck_mpa),
        "one_way_stress_mpa": demand.beyond(0, 1, face + i.d_mm)[0].max() / (i.side_mm * i.d_mm),
        "punching_stress_mpa": (demand.net(-half, half) - demand.net(-reach, reach))[:, 0].max()
        / (8 * reach[0] * i.d_mm),
        "punching_strength_mpa": shear.punching_strength(i.column_mm, i.column_mm, i.fck_mpa),
        "footing_bearing_strength_mpa": footings.bearing_strength(i.fck_mpa, i.side_mm**2, i.column_mm**2),
    }


@pytest.mark.parametrize(
    "name", [name for name, case in CASES.items() if case["topic"] in TOPICS and name not in NOT_COVERED]
)
def test_worked_example(name):
    case = CASES[name]
    found = SOLVERS[name](SimpleNamespace(**case["input"]), case["expect"])
    compared = found.keys() & case["expect"].keys()
    assert len(compared) >= 2
    for key in compared:
        expected = case["expect"][key]
        assert found[key] == (
            expected if isinstance(expected, bool) else pytest.approx(expected, rel=case["tolerance"])
        ), key
