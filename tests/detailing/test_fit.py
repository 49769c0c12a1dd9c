"""No bar passes through another. The expected distances come from closed forms and from dense sampling."""

import pickle
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import KDTree

from builder import rectangle
from sariya_detailing.building.batches import apart
from sariya_detailing.model.bars import place
from sariya_detailing.model.room import Room
from sariya_detailing.model.shapes import link_corners
from sariya_detailing.model.tracing import along_pieces
from sariya_detailing.verify.clash import _bands, find_clashes
from support import designed, frame, understood, verdict


def bar(start, end, size=20):
    return place("top", (), np.array([start, end], float), size)


def dotted(line, pitch=2.0):
    run = np.r_[0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))]
    return np.array([np.interp(np.arange(0, run[-1], pitch), run, own) for own in line.T]).T


@pytest.mark.parametrize(("rise", "overlaps"), [(0, [20]), (15, [5]), (19, []), (20, [])])
def test_crossing_bars_overlap_by_their_radii_less_their_distance(rise, overlaps):
    found = find_clashes([bar((0, 0, 0), (5000, 0, 0)), bar((3000, -900, rise), (3100, 900, rise))])
    assert [clash.overlap for clash in found] == pytest.approx(overlaps)


points = st.tuples(*[st.integers(-80, 80)] * 3)


@given(st.lists(points, min_size=4, max_size=4, unique=True))
def test_a_place_that_is_offered_is_clear(ends):
    fixed, moving, shifts = bar(*ends[:2]), np.array(ends[2:], float), np.arange(-100.0, 101, 5)
    free = Room([fixed]).free([moving], 16, np.array([0.0, 1, 0]), shifts)[0]
    tree = KDTree(dotted(fixed.points[0], 0.5))
    gaps = np.array([tree.query(dotted(moving, 0.5) + np.array([0, by, 0]))[0].min() for by in shifts])
    assert (gaps[free] > 17).all()


def tangle(seed, count):
    """Rows of straight, bent and closed bars, at all angles, in a cube of 3 m."""
    random, found = np.random.default_rng(seed), []
    for _ in range(count):
        flat = [[(0, 0), (2500, 0)], [(0, 300), (0, 0), (900, 0)], link_corners(300, 500, 20)][random.integers(3)]
        axes = np.linalg.qr(random.normal(size=(3, 3)))[0] if random.integers(2) else np.eye(3)[random.permutation(3)]
        offsets = np.outer(60 * np.arange(random.integers(1, 10)), axes[2])
        found.append(place("link", (), random.uniform(0, 3000, 3) + flat @ axes[:2], 20, offsets))
    return found


@pytest.mark.parametrize("band", [300, 10**6])
def test_the_clashes_are_those_of_all_pairs_of_sampled_bars(monkeypatch, band):
    monkeypatch.setattr("sariya_detailing.verify.clash.BAND", band)
    sets = tangle(1, 60)
    assert (len(list(_bands(sets))) > 4) == (band == 300)
    dots = [dotted(line, 1.0) for one in sets for line in one.points]
    owners, dots = np.repeat(np.arange(len(dots)), [len(own) for own in dots]), np.concatenate(dots)

    def within(distance):
        pairs = owners[KDTree(dots).query_pairs(distance, output_type="ndarray")]
        return set(map(tuple, pairs[pairs[:, 0] != pairs[:, 1]].tolist()))

    clashes, sure = find_clashes(sets), within(18.4)
    assert len(sure) > 30 and sure <= {clash.bars for clash in clashes} <= within(19.5)
    for clash in clashes:
        assert all(np.linalg.norm(dots[owners == bar] - clash.at, axis=1).min() < 21 for bar in clash.bars)


@pytest.mark.parametrize("few", [1, 10**6])
def test_a_room_gives_all_the_pieces_that_reach_a_box(monkeypatch, few):
    monkeypatch.setattr("sariya_detailing.model.room.FEW", few)
    monkeypatch.setattr("sariya_detailing.model.room.PART", 10)
    sets = tangle(2, 80)
    room = Room(sets)
    room.remove(sets.pop(3))
    ends = np.concatenate([np.stack([line[:-1], line[1:]], 1) for one in sets for line in one.points])
    for centre in np.random.default_rng(3).uniform(0, 3000, (20, 3)):
        meets = ((ends.min(1) - 10 < centre + 400) & (ends.max(1) + 10 > centre - 400)).all(1)
        for own in (room, room.around(centre, 3000.0)):
            assert sorted(own.near(centre, 400.0)[:, :6].tolist()) == sorted(ends[meets].reshape(-1, 6).tolist())


def test_a_traced_bar_keeps_its_length():
    """A straight, a half circle of radius 50, a straight, and a kink."""
    pieces = [[(0, 0, 0), (400, 0, 0)], [(400, 0, 0), (450, 50, 0), (400, 100, 0)], [(400, 100, 0), (100, 100, 0)]]
    shape, origin, axes = along_pieces([np.array(p, float) for p in (*pieces, [(100, 100, 0), (60, 100, 30)])], 10)
    assert shape.length == pytest.approx(400 + 50 * np.pi + 300 + 50, abs=0.1)
    assert origin + shape.points[-1] @ axes == pytest.approx([60, 100, 30], abs=0.1)


@pytest.mark.parametrize("zone", ["II", "IV"])
def test_a_frame_has_no_clash(tmp_path, zone):
    model = frame((0, 5000, 9000), (0, 4500), (3000,), (450, 450), (300, 500), 140, [(2000, 2000, 550)])
    model.beam("Secondary", (2500, 150), (2500, 4350), (230, 400), 3000)
    job = designed(model, tmp_path, seismic={"zone": zone})
    lines = [(dotted(line, 4.0), item.bars.diameter / 2) for item in job.items for line in item.bars.points]
    owner = np.repeat(np.arange(len(lines)), [len(line) for line, _ in lines])
    dots, radii = np.concatenate([line for line, _ in lines]), np.array([radius for _, radius in lines])[owner]
    i, j = KDTree(dots).query_pairs(2 * radii.max(), output_type="ndarray").T
    i, j = (own[owner[i] != owner[j]] for own in (i, j))
    assert job.passes
    assert (radii[i] + radii[j] - np.linalg.norm(dots[i] - dots[j], axis=1)).max() < 2


def test_a_joint_that_cannot_be_built_fails_with_its_place_and_the_mend(tmp_path):
    model = frame((0, 5500), (0, 5500), column=(230, 230), beam=(200, 380), slab=170)
    job = designed(model, tmp_path, loads={"imposed_kn_m2": 5.0}, soil={"propose_footings": False})
    reasons = [one.reason for one in job.verdicts.values() if one.reason and "other bars at" in one.reason]
    assert reasons
    assert all("wider or deeper" in reason for reason in reasons)
    assert not job.cages.clashes


@pytest.mark.parametrize(("percent", "details"), [(0, 2), (50, 1)])
def test_like_pads_share_a_mat_if_the_setting_allows(tmp_path, percent, details):
    model = frame((0, 5000, 10000), (0, 5000), column=(400, 400), beam=(300, 600), slab=200, pad=[(2600, 2600, 330)])
    job = designed(model, tmp_path, loads={"imposed_kn_m2": 14.0}, bars={"sharing_percent": percent})
    guids = [verdict(job, name).guid for name in ("F 0 0", "F 5000 0")]
    assert len({sum(len(item.bars) for item in job.items if guid in item.bars.guids) for guid in guids}) == details


def test_a_roof_beam_does_not_share_legs_that_rise_into_a_column(tmp_path):
    job = designed(
        frame((0, 3600), (0, 3200), (3000, 6000), beam=(230, 380), slab=170), tmp_path, seismic={"zone": "III"}
    )
    assert max(item.bars.points[..., 2].max() for item in job.items) < 6000


def test_no_tie_fills_a_lift_that_has_no_bars(tmp_path):
    model = frame((0, 3500), (0, 3500), (3000, 6000, 9000), slab=None)
    model.file.remove(next(one for one in model.file.by_type("IfcColumn") if one.Name == "C 0 0 6000"))
    tube = model.prism(rectangle((0, 0), (300, 300)), 3000, 6000, [rectangle((0, 0), (240, 240))])
    model.element("IfcColumn", "Hollow", [tube], "Concrete")
    job = designed(model, tmp_path, seismic={"zone": "III"}, soil={"propose_footings": False})
    ties = np.concatenate(
        [item.bars.origins for item in job.items if item.member[:2] == "C3" and "tie" in item.bars.role]
    )
    assert verdict(job, "Hollow").status == "unsupported"
    assert ties[:, 2].min() < 3000 < 6000 < ties[:, 2].max() and not (np.abs(ties[:, 2] - 4500) < 1000).any()


def test_a_beam_that_stops_at_a_shallower_one_is_to_be_cast_through_it(tmp_path):
    model = frame(column=(400, 400), beam=(300, 600), slab=None)
    for y in (0, 4000):
        model.beam(f"Cantilever {y}", (5200, y), (6500, y), (300, 600), 3000)
    model.beam("Edge", (6615, -150), (6615, 4150), (230, 300), 3000)
    structure = understood(model, tmp_path)
    (note,) = (note for note in structure.account.notes if "full depth" in note.text)
    assert {structure.solids[guid].name for guid in note.guids} == {"Cantilever 0", "Cantilever 4000"}


def test_no_leg_hangs_beside_a_column_that_is_narrower_than_its_beam(tmp_path):
    job = designed(frame((0, 6000), (0, 6000), column=(300, 300), beam=(450, 350), slab=160), tmp_path)
    main = [item.bars for item in job.items if item.cage.startswith("1B") and item.bars.role == "top"]
    assert min(bars.points[..., 2].min() for bars in main) > 2650 + 20


def test_a_room_too_large_to_keep_its_segments_still_knows_them(monkeypatch):
    monkeypatch.setattr("sariya_detailing.model.room.KEPT", 2000)
    sets = [bar((0, 0, 0), (900, 0, 0)).moved(np.array([0, 0, 50.0 * k])) for k in range(2200)]
    corners, offsets = np.array([(0, 500, 0), (900, 500, 0), (900, 800, 0.0)]), np.outer(np.arange(700), (0, 0, 50))
    bent = place("top", (), corners, 20, offsets)
    room, top = Room([*sets, bent]), 50 * 2100
    room.remove(sets[2101])
    levels = np.arange(0, 35_000, 25.0)
    assert [room.hit(np.array([(800, 700, z), (1000, 700, z)]), 20) for z in levels] == [True, False] * 700
    for own in (room, pickle.loads(pickle.dumps(room))):
        hits = [own.hit(np.array([(400, -100, top + by), (400, 100, top + by)], float), 20) for by in (0, 25, 50, 100)]
        assert hits == [True, False, False, True]


def test_a_rooms_digest_follows_its_bars_and_not_their_order():
    sets = [bar((0, 0, 50 * k), (900, 0, 50 * k)) for k in range(4)]
    others = [sets[1:], [*sets, sets[0]], [*sets[1:], sets[0].moved(np.array([0, 0.01, 0]))]]
    others.append([*sets[1:], bar((0, 0, 0), (900, 0, 0), 16)])
    assert Room(sets).digest() == Room(sets[::-1]).digest()
    assert len({Room(own).digest() for own in (sets, *others)}) == 5


def test_members_that_meet_or_are_of_a_kind_keep_their_order_in_batches():
    random = np.random.default_rng(4)
    low, kinds = random.uniform(0, 10, (200, 3)), random.integers(0, 40, 200).tolist()
    batches = list(apart(range(200), lambda k: np.array([low[k], low[k] + 2]), kinds.__getitem__))
    places = {k: (turn, rank) for turn, batch in enumerate(batches) for rank, k in enumerate(batch)}
    assert sorted(k for batch in batches for k in batch) == list(range(200)) and len(batches) < 40
    for i, j in combinations(range(200), 2):
        assert np.abs(low[i] - low[j]).max() >= 2 or places[i][0] < places[j][0]
        assert kinds[i] != kinds[j] or places[i] < places[j]
