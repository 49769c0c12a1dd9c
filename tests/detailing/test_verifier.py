"""A passing cage is weakened in one way at a time, and the verifier must say which."""

from dataclasses import replace

import numpy as np
import pytest

from builder import rectangle
from sariya_detailing.model.shapes import Shape
from sariya_detailing.verify.beam import verify_beam
from sariya_detailing.verify.column import verify_stack
from sariya_detailing.verify.pad import verify_pad
from sariya_detailing.verify.slab import verify_floor
from support import check, designed, frame, verdict


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    model = frame((0, 6000, 13000), (0, 5000), (3000, 6000), (350, 500), (250, 600), 160, [(2600, 2600, 550)])
    for top in (3000, 6000):
        model.beam("Secondary", (9500, 125), (9500, 4875), (230, 400), top)
    model.slab("Balcony", rectangle((3000, -625), (5000, 1000)), 160, 3000)
    found = designed(model, tmp_path_factory.mktemp("job"), loads={"imposed_kn_m2": 6.0})
    assert found.passes
    return found


def failing(job, kind, change):
    basis, demands, cages = job.settings.basis(), job.demands, job.cages.cages

    def weakened(name):
        return [changed for one in cages[name].bars if (changed := change(one)) is not None]

    if kind == "beam":
        beam = max(demands.beams, key=lambda beam: (len(beam.hung), beam.moments[0].value.max()))
        checks = verify_beam(beam, weakened(beam.line.name), basis)
    elif kind == "column":
        checks = [
            check
            for stack, lifts in demands.stacks.items()
            for check in verify_stack(stack, lifts, weakened(stack.name), basis)
        ]
    elif kind == "slab":
        floor = min(demands.floors, key=lambda floor: floor.top)
        checks = verify_floor(floor, demands.floors[floor], weakened(floor.name), basis)
    else:
        pad = max(demands.pads, key=lambda pad: pad.factored[0, 0])
        stack = next(stack for stack in demands.stacks if stack.base_on == pad.pad.name)
        checks = verify_pad(pad, weakened(pad.pad.name), weakened(stack.name), basis)
    return {check.title for check in checks if not check.passes}


def of(*roles):
    return lambda change: lambda bars: change(bars) if bars.role in roles else bars


def gone(bars):
    return None


def every_other(bars):
    return replace(bars, origins=bars.origins[::2], axes=bars.axes[::2], spacing=2 * bars.spacing)


def thinner(bars):
    return replace(bars, shape=replace(bars.shape, diameter=bars.diameter // 2))


def moved(rise):
    return lambda bars: replace(bars, origins=bars.origins + np.array([0, 0, rise]))


def shortened(by):
    """Leaves only the longest straight, less a length at each end."""

    def change(bars):
        start, end = max(bars.shape.pieces(), key=lambda piece: (len(piece) == 2, np.ptp(piece, axis=0).max()))
        along = (end - start) / np.linalg.norm(end - start)
        axes = np.array([along, np.cross([0, 0, 1], along), [0, 0, 1]]) @ bars.axes
        origins = bars.origins + (start + by * along) @ bars.axes
        return replace(
            bars, shape=Shape(bars.diameter, (float(np.linalg.norm(end - start)) - 2 * by,)), origins=origins, axes=axes
        )

    return change


@pytest.mark.parametrize(
    ("kind", "change", "title"),
    [
        ("beam", of("bottom")(thinner), "Sagging"),
        ("beam", of("top")(thinner), "Hogging"),
        ("beam", of("top")(shortened(150)), "Hogging"),
        ("beam", of("top")(moved(-200)), "Hogging"),
        ("beam", of("bottom")(shortened(250)), "Bottom steel into the support"),
        ("beam", of("bottom")(moved(-40)), "Cover"),
        ("beam", of("link")(every_other), "Link spacing"),
        ("beam", of("link")(thinner), "Shear"),
        ("beam", of("link")(gone), "Closed links round the bars"),
        ("beam", of("hanger")(gone), "Hanger links"),
        ("column", of("vertical")(thinner), "Axial load with bending"),
        ("column", of("vertical")(thinner), "Least steel"),
        ("column", of("starter")(moved(-400)), "Lap length"),
        ("column", of("starter")(gone), "Bars that lap with one from below"),
        ("column", of("tie")(every_other), "Tie pitch"),
        ("column", of("cross-tie")(gone), "Bars held by ties"),
        ("slab", of("bottom")(every_other), "Sagging"),
        ("slab", of("bottom")(every_other), "Bar spacing"),
        ("slab", of("top")(gone), "Hogging"),
        ("slab", of("distribution")(gone), "Bars across the top bars"),
        ("slab", of("distribution")(every_other), "Pitch of bars across the top bars"),
        ("slab", of("bottom")(shortened(150)), "Bottom bars into the supports"),
        ("slab", of("top")(shortened(300)), "Hogging"),
        ("slab", of("top")(moved(-50)), "Hogging"),
        ("slab", of("top")(moved(10)), "Cover"),
        ("pad", of("bottom")(thinner), "Bending"),
        ("pad", of("bottom")(every_other), "Least steel"),
        ("pad", of("bottom")(shortened(800)), "Bending"),
        ("pad", of("bottom")(moved(300)), "Punching"),
        ("pad", of("bottom")(moved(300)), "One-way shear"),
        ("pad", of("bottom")(moved(-20)), "Cover"),
        ("pad", of("starter")(gone), "Least dowels"),
    ],
)
def test_a_weakened_cage_fails(job, kind, change, title):
    assert title in failing(job, kind, change)


@pytest.mark.parametrize("kind", ["beam", "column", "slab", "pad"])
def test_a_member_with_no_bars_fails_and_an_untouched_one_passes(job, kind):
    assert failing(job, kind, gone)
    assert not failing(job, kind, lambda bars: bars)


def test_one_missing_bar_across_the_top_bars_fails(job):
    def holed(bars):
        return bars[np.arange(len(bars)) != 1] if len(bars) > 3 else bars

    assert "Pitch of bars across the top bars" in failing(job, "slab", of("distribution")(holed))


def test_bars_across_a_thin_slab_lie_within_five_effective_depths(tmp_path):
    """The top bars of a 75 mm slab have at most 75 - 15 - 4 mm of depth."""
    thin = designed(frame((0, 2800, 5600), (0, 6000), slab=75), tmp_path)
    found = check(thin, "S 3000", "Pitch of bars across the top bars")
    assert found.demand <= found.capacity < 5 * 56 + 5


@pytest.mark.parametrize(("centre", "size"), [((4700, 2000), 600), ((4450, 3500), 400)])
def test_an_opening_beside_a_support_is_no_gap_between_bars(centre, size, tmp_path):
    model = frame((0, 4000, 8000), (0, 4000, 8000), slab=None)
    model.slab("Slab", rectangle((4000, 4000), (8230, 8230)), 125, 3000, [rectangle(centre, (size, size))])
    assert verdict(designed(model, tmp_path), "Slab").status == "ok"
