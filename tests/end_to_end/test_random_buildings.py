"""Random frames with the faults of real exports, each written in two ways."""

from itertools import accumulate, pairwise, product
from typing import NamedTuple

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from builder import Builder, rectangle, strip
from support import applied, designed

COLUMN, WIDTH, DEPTH, SLAB = 400, 230, 500, 160


class Layout(NamedTuple):
    along: list[int]
    across: list[int]
    storeys: int
    skew: float
    gap: int  # by which beams stop short of their columns
    offset: int  # of the beams along x from the columns' centres
    opening: int


def prisms(layout):
    """Rows of a class, an outline, holes, and two levels."""
    xs, ys = ([0, *accumulate(bays)] for bays in (layout.along, layout.across))
    levels = [-1000, *range(3000, 3000 * layout.storeys + 1, 3000)]

    def at(x, y):
        return np.array([x + layout.skew * y, y])

    for bottom, top in pairwise(levels):
        for x, y in product(xs, ys):
            yield "IfcColumn", rectangle(at(x, y), (COLUMN, COLUMN)), [], bottom, top
        ends = [(at(a, y), at(b, y), layout.offset) for y in ys for a, b in pairwise(xs)]
        ends += [(at(x, a), at(x, b), 0) for x in xs for a, b in pairwise(ys)]
        for start, end, aside in ends:
            short = (end - start) / np.abs(end - start).max() * (COLUMN / 2 + layout.gap)
            outline = strip(start + short + [0, aside], end - short + [0, aside], WIDTH)
            yield "IfcBeam", outline, [], top - DEPTH, top
        corners = [
            at(x, y)
            for x, y in ((-115, -115), (xs[-1] + 115, -115), (xs[-1] + 115, ys[-1] + 115), (-115, ys[-1] + 115))
        ]
        holes = [rectangle(at(xs[1] / 2, ys[1] / 2), (layout.opening, 0.8 * layout.opening))] * bool(layout.opening)
        yield "IfcSlab", corners, holes, top - SLAB, top


def design(layout, folder, **encoding):
    model = Builder("Random", **encoding)
    for kind, outline, holes, bottom, top in prisms(layout):
        rings = [np.array(ring).tolist() for ring in (outline, *holes)]
        model.element(kind, kind, [model.prism(rings[0], bottom, top, rings[1:])])
    return designed(model, folder, seismic={"zone": "II"})


bays = st.lists(st.integers(60, 110).map(lambda k: 50 * k), min_size=1, max_size=2)
layouts = st.builds(
    Layout,
    bays,
    bays,
    st.integers(1, 2),
    st.sampled_from([0.0, 0.08, -0.25]),
    st.sampled_from([0, 12, 45]),
    st.sampled_from([0, 30, -85]),
    st.sampled_from([0, 600, 1100]),
)
encodings = st.fixed_dictionaries(
    {
        "schema": st.sampled_from(["IFC2X3", "IFC4X3", "IFC4"]),
        "geometry": st.sampled_from(["brep", "mesh", "swept"]),
        "unit": st.sampled_from(["m", "inch", "cm", "mm"]),
        "turn": st.floats(0, 360),
        "shift": st.sampled_from([(1e8, -1e8, 0), (0, 0, 0)]),
    }
).filter(lambda one: (one["schema"], one["geometry"]) != ("IFC2X3", "mesh"))


@settings(max_examples=6)
@given(layout=layouts, encoding=encodings)
def test_a_random_building(tmp_path, layout, encoding):
    job, twin = design(layout, tmp_path), design(layout, tmp_path, **encoding)
    assert {verdict.status for verdict in job.verdicts.values()} <= {"ok", "fails"}
    assert sum(i.bars.mass for i in twin.items) == pytest.approx(sum(i.bars.mass for i in job.items), rel=0.003)

    solids = [(shapely.Polygon(outline, holes), low, high) for _, outline, holes, low, high in prisms(layout)]
    levels = sorted({level for _, *ends in solids for level in ends})
    slices = [shapely.union_all([s for s, low, high in solids if low <= z < high]) for z in levels[:-1]]
    weight = 25e-9 * sum(one.area * height for one, height in zip(slices, np.diff(levels)))
    assert applied(job, "self-weight") == pytest.approx(weight, rel=0.015)
    for row in job.demands.forces.equilibrium:
        assert row.reactions == pytest.approx(-row.applied, abs=1.0)

    # Gaps at the beams' ends count as concrete, and the proposed footings lie below the lowest level.
    to_model = job.demands.structure.frame.to_model
    pads = [to_model(np.c_[pad.footprint.exterior.coords, np.zeros(5)])[:, :2] for pad in job.demands.structure.pads]
    rooms = [
        shapely.union_all(shapely.polygons(pads)),
        *(one.buffer(60, join_style=2).buffer(-60, join_style=2) for one in slices),
    ]
    for bars in (item.bars for item in job.items):
        points = to_model(np.concatenate([bars.points, (bars.points[:, 1:] + bars.points[:, :-1]) / 2], 1)).reshape(
            -1, 3
        )
        for rise, side in ((0, 15), (15, 0), (-15, 0)):
            layers = np.searchsorted(levels, points[:, 2] + rise + np.sign(rise) * bars.diameter / 2)
            for layer in np.unique(layers):
                room = rooms[layer].buffer(-side - bool(side) * bars.diameter / 2)
                assert shapely.contains_xy(room, *points[layers == layer, :2].T).all(), (bars.role, layer)
