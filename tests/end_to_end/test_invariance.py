import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from builder import rectangle
from support import designed, frame


def steel(folder, **encoding):
    model = frame((0, 5200, 8600), (0, 4300), column=(400, 450), beam=(300, 450), pad=[(1500, 1700, 400)], **encoding)
    model.beam("Secondary", (2300, 150), (2300, 4150), (200, 350), 3000)
    model.slab("Balcony", rectangle((6900, -650), (3400, 1000)), 150, 3000)
    model.wall("Wall", (200, 4300), (5000, 4300), 230, 3000, 5500, opening=(1200, 900, 2100))
    return sum(item.bars.mass for item in designed(model, folder, seismic={"zone": "III"}).items)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return steel(tmp_path_factory.mktemp("plain"))


@settings(max_examples=6)
@given(
    turn=st.sampled_from([90, 180, 45]) | st.floats(0, 360),
    shift=st.sampled_from([(0, 0, 0), (1e8, -1e8, 0), (123456.7, 1e8, 215_000)]),
    unit=st.sampled_from(["mm", "cm", "m", "inch"]),
    schema=st.sampled_from(["IFC2X3", "IFC4", "IFC4X3"]),
)
def test_turning_moving_or_changing_the_unit_leaves_the_steel_alone(tmp_path, plain, turn, shift, unit, schema):
    assert steel(tmp_path, turn=turn, shift=shift, unit=unit, schema=schema) == pytest.approx(plain, rel=0.002)
