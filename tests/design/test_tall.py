"""What keeps a tall building quick must give what the plain way gives."""

from itertools import combinations

import numpy as np
import pytest
import shapely
from scipy import sparse
from scipy.sparse.csgraph import laplacian
from scipy.sparse.linalg import spsolve

from sariya_design import plan
from sariya_design.fe import factors

SIDE = 52  # nodes


def tower(stiffnesses, heads):
    """Square nets of springs, one over another, with springs between their `heads`, and to the ground under those."""
    chain = sparse.diags_array([-np.ones(SIDE - 1), np.ones(SIDE - 1)], offsets=[0, 1], shape=(SIDE - 1, SIDE))
    net, count = sparse.kronsum(*[chain.T @ chain] * 2), len(stiffnesses)
    joining = np.isin(np.arange(SIDE**2), heads)
    storeys = sparse.eye_array(count) - sparse.eye_array(count, k=-1)
    matrix = sparse.block_diag([k * net for k in stiffnesses])
    matrix += sparse.kron(storeys.T @ storeys, sparse.diags_array(5.0 * joining))
    scale = sparse.diags_array(matrix.diagonal() ** -0.5)
    return (scale @ matrix @ scale).tocsc(), np.tile(joining, count)


@pytest.mark.parametrize(
    ("stiffnesses", "every", "factored"),
    [
        ([1, 1, 1, 1, 1], 97, 2),  # the top one has no columns over it
        ([1, 3, 1, 1 + 1e-9, 1], 97, 4),
        ([1, 1, 1, 1, 1], 7, 0),  # too many columns to be worth it
    ],
)
def test_floors_condensed_one_by_one_move_as_the_whole_does(stiffnesses, every, factored, monkeypatch):
    matrix, joining = tower(stiffnesses, np.arange(0, SIDE**2, every))
    loads, reliefs, relief = np.random.default_rng(1).normal(size=(len(joining), 3)), [], factors._relief
    loads[: 2 * SIDE**2, 1] = 0
    monkeypatch.setattr(factors, "_relief", lambda *given: reliefs.append(1) or relief(*given))
    solve, expected = factors.factorise_in_parts(matrix, joining), spsolve(matrix, loads)
    assert len(reliefs) == factored
    assert solve(loads) == pytest.approx(expected, abs=1e-9)
    assert solve(loads[:, 0]) == pytest.approx(expected[:, 0], abs=1e-9)


def test_a_floor_that_nothing_joins_is_solved_alone():
    matrix, joining = tower([1, 1, 1, 1], [0, 1000])
    matrix = sparse.block_diag([matrix, tower([1], [5])[0]], "csc")
    loads, joining = np.ones((matrix.shape[0], 1)), np.r_[joining, np.zeros(SIDE**2, bool)]
    assert factors.factorise_in_parts(matrix, joining)(loads)[:, 0] == pytest.approx(spsolve(matrix, loads))


@pytest.mark.parametrize("loose", [False, True])
def test_a_frame_without_its_spans_moves_as_the_whole_does(loose, monkeypatch):
    """Chains of springs of several lengths between joints. A loose one is joined to nothing, and has no factor."""
    random, count, called, plain = np.random.default_rng(3), 700, [], factors._without_spans
    joining = np.isin(np.arange(count), np.cumsum(random.integers(2, 7, count)))
    ends = np.r_[np.c_[np.arange(count - 1), np.arange(1, count)], random.choice(np.flatnonzero(joining), (300, 2))]
    springs = sparse.coo_array((random.uniform(1, 9, len(ends)), ends.T), (count, count))
    matrix = laplacian(springs + springs.T) + sparse.diags_array(0.5 * joining)
    if loose:
        matrix, joining = sparse.block_diag([matrix, [[1, 2], [2, 1]]]), np.r_[joining, False, False]
    loads = random.normal(size=(len(joining), 2))
    monkeypatch.setattr(factors, "BANDED_UNKNOWNS", 100)
    monkeypatch.setattr(factors, "_without_spans", lambda *given: called.append(plain(*given)) or called[0])
    solve = factors.factorise_in_parts(sparse.csc_array(matrix), joining)
    assert [one is None for one in called] == [loose]
    assert solve(loads) == pytest.approx(np.linalg.solve(matrix.toarray(), loads), abs=1e-9)


def test_prisms_are_near_just_where_their_plans_and_levels_are():
    random = np.random.default_rng(2)
    regions = [plan.rectangle(random.uniform(0, 5000, 2), random.uniform(0, 3), 1500, 200) for _ in range(60)]
    regions.append(shapely.Polygon())
    levels = np.sort(random.integers(0, 8, (len(regions), 2)) * 1000.0)
    expected = [
        (i, j)
        for i, j in combinations(range(len(regions)), 2)
        if regions[i].distance(regions[j]) <= 300 and max(levels[[i, j], 0]) <= min(levels[[i, j], 1])
    ]
    prisms = plan.Prisms(regions, levels)
    assert prisms.pairs(300) == expected
    assert prisms.near(regions[0], 300, *levels[0]) == [0, *(j for i, j in expected if i == 0)]
