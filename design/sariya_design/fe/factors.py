"""Factorises symmetric, positive matrices: as a band, as a whole, or part by part."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, cast

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from sariya_design.units import Array
from sariya_design.workers import in_threads

BANDED_UNKNOWNS, BANDED_WORK = 10_000, 5e8
DENSE, FILLED = 100, 8  # entries in a row; and places in the band for each entry
LARGEST_BAND = 6e7  # places
SMALLEST_PART, LARGEST_SPAN = 2000, 200  # unknowns
INNER_TO_OUTER = 10  # a part with fewer inner unknowns for each that joins it is not worth condensing
SIDE_BY_SIDE = 4  # like parts
SAME = 1e-14  # entries of a matrix with a unit diagonal, that differ only by rounding

Solve = Callable[[Array], Array]


def factorise(matrix: Any, banded: bool = False) -> Solve:
    """The function that solves with it. A band that is narrow, or well filled, is quickest kept as one."""
    count = matrix.shape[0]
    if banded or count < BANDED_UNKNOWNS or matrix.nnz > DENSE * count:
        order = reverse_cuthill_mckee(matrix, symmetric_mode=True)
        place = np.argsort(order).astype(np.int32)
        columns = place.repeat(np.diff(matrix.indptr))
        below = place[matrix.indices] - columns
        width = int(below.max()) + 1
        if width**2 * count < BANDED_WORK or width * count < max(FILLED * matrix.nnz, LARGEST_BAND * banded):
            band, own = np.zeros((width, count), order="F"), below >= 0
            band[below[own], columns[own]] = matrix.data[own]
            factor, failed = dpbtrf(band, lower=1, overwrite_ab=1)
            if not failed:  # as it may by rounding, in a mechanism
                return lambda loads: np.asarray(dpbtrs(factor, loads[order], lower=1)[0][place])
    return cast(Solve, _factors(matrix).solve)


def _factors(matrix: Any, order: str = "MMD_AT_PLUS_A") -> Any:
    return splu(matrix, permc_spec=order, diag_pivot_thresh=0.0, options={"SymmetricMode": True})


@dataclass(frozen=True, eq=False)
class _Part:
    """Like parts share all but their unknowns."""

    inner: Array  # its own unknowns
    outer: Array  # those that it is joined to
    coupling: Any  # (inner, outer)
    factors: Any
    relief: Array  # what freeing the inner unknowns takes from the stiffness of the outer ones


def factorise_in_parts(matrix: Any, joining: Array) -> Solve:
    """Of a matrix with a unit diagonal, that falls into parts without the `joining` unknowns, as floors do.

    Each large part is condensed to the unknowns that join it, so time and memory grow only in step with their number.
    """
    if matrix.shape[0] < BANDED_UNKNOWNS:
        return factorise(matrix)
    members = _members(matrix, joining)
    parts = _parts(matrix, joining, [own for own in members if len(own) >= SMALLEST_PART])
    if not parts:
        many = np.count_nonzero(joining) >= BANDED_UNKNOWNS
        return (many and _without_spans(matrix, [own for own in members if len(own) <= LARGEST_SPAN])) or factorise(
            matrix
        )
    kept = np.delete(np.arange(matrix.shape[0]), np.concatenate([part.inner for part in parts]))
    solve_kept = factorise(_condensed(matrix, kept, parts)) if len(kept) else np.copy

    alike: dict[int, list[_Part]] = {}
    for part in parts:
        alike.setdefault(id(part.factors), []).append(part)
    groups = [
        (own[0], np.transpose([p.inner for p in some]), np.transpose([p.outer for p in some]))
        for own in alike.values()
        for some in (own[first : first + SIDE_BY_SIDE] for first in range(0, len(own), SIDE_BY_SIDE))
    ]

    def solve(loads: Array) -> Array:
        """Like parts are solved side by side."""
        found = np.array(loads, float)

        def held(part: _Part, inner: Array, outer: Array) -> Array:
            moved = _solve_distinct(part.factors, found[inner].reshape(len(inner), -1))
            return np.asarray((part.coupling.T @ moved).reshape(*outer.shape, *found.shape[1:]))

        def freed(part: _Part, inner: Array, outer: Array) -> None:
            own = found[inner].reshape(len(inner), -1)
            own -= part.coupling @ found[outer].reshape(len(outer), own.shape[1])
            found[inner] = part.factors.solve(own).reshape(*inner.shape, *found.shape[1:])

        for (_, _, outer), passed in zip(groups, in_threads(held, groups)):
            np.subtract.at(found, outer, passed)
        found[kept] = solve_kept(found[kept])
        in_threads(freed, groups)
        return found

    return solve


def _without_spans(matrix: Any, spans: list[Array]) -> Solve | None:
    """Condenses many small parts, as beams between columns are. The frame that is left makes a well-filled band."""
    spans = sorted(spans, key=len)
    try:
        roots = [_inverse_roots(matrix, np.array(list(own))) for _, own in groupby(spans, len)]
    except np.linalg.LinAlgError:  # by rounding, in a mechanism
        return None
    if not roots:
        return None
    inner, root = np.concatenate(spans), sparse.block_diag(roots, "csr")
    kept = np.delete(np.arange(matrix.shape[0]), inner)
    coupling = root @ matrix[:, kept][inner]
    solve_kept = factorise((matrix[:, kept][kept] - coupling.T @ coupling).tocsc(), banded=True)

    def solve(loads: Array) -> Array:
        found, own = np.empty(loads.shape), root @ loads[inner]
        found[kept] = solve_kept(loads[kept] - coupling.T @ own)
        found[inner] = root.T @ (own - coupling @ found[kept])
        return found

    return solve


def _inverse_roots(matrix: Any, spans: Array) -> Any:
    """Of the Cholesky factors of some parts of one size, along a diagonal."""
    (count, size), own = spans.shape, matrix[:, spans.ravel()][spans.ravel()].tocoo()
    blocks = np.zeros((count, size, size))
    within = own.row // size == own.col // size  # rounding may leave a trace between two
    blocks[own.row[within] // size, own.row[within] % size, own.col[within] % size] = own.data[within]
    inverses = np.tril(np.linalg.inv(np.linalg.cholesky(blocks)))
    found = sparse.bsr_array((inverses, np.arange(count), np.arange(count + 1))).tocsr()
    found.eliminate_zeros()
    return found


def _solve_distinct(factors: Any, loads: Array) -> Array:
    """Like floors mostly have like loads, and some cases put none on them."""
    first: dict[bytes, int] = {bytes(8 * len(loads)): -1}
    like = [first.setdefault(column.tobytes(), k) for k, column in enumerate(loads.T)]
    found, distinct = np.zeros((loads.shape[1] + 1, len(loads))), list(first.values())[1:]
    if distinct:
        found[distinct] = factors.solve(loads[:, distinct]).T
    return np.asarray(found[like].T)


def _condensed(matrix: Any, kept: Array, parts: list[_Part]) -> Any:
    numbers = [kept.searchsorted(part.outer).astype(np.int32) for part in parts]
    places = np.hstack([np.reshape(np.meshgrid(own, own), (2, -1)) for own in numbers])
    reliefs = sparse.csc_array((np.concatenate([part.relief.ravel() for part in parts]), places), (len(kept),) * 2)
    return matrix[:, kept][kept] - reliefs


def _parts(matrix: Any, joining: Array, members: list[Array]) -> list[_Part]:
    places, unlike = list[tuple[Array, Array, int]](), list[tuple[Array, Array, Any, Any]]()
    for inner in members:
        columns = matrix[:, inner]
        outer = np.unique(columns.indices[joining[columns.indices]])
        if INNER_TO_OUTER * len(outer) < len(inner):
            own, coupling = columns[inner], columns[outer].T.tocsc()
            like = (k for k, (*_, a, b) in enumerate(unlike) if _same(coupling, b) and _same(own, a))
            places.append((inner, outer, index := next(like, len(unlike))))
            unlike += [(inner, outer, own, coupling)] * (index == len(unlike))

    def condensed(inner: Array, outer: Array, own: Any, coupling: Any, factors: Any) -> _Part:
        relief = _relief(own, coupling, matrix[:, outer][outer], np.argsort(factors.perm_c))
        return _Part(inner, outer, coupling, factors, relief)

    # SciPy never frees factors that outlive their thread, so those that are kept are made in this one.
    parts = in_threads(condensed, ((*one, _factors(one[2])) for one in unlike))
    return [replace(parts[index], inner=inner, outer=outer) for inner, outer, index in places]


def _relief(inner: Any, coupling: Any, outer: Any, order: Array) -> Array:
    """Factoring it again with the outer unknowns last is far quicker than solving once for each of them."""
    count, coupling = len(order), coupling[order]
    held = outer + sparse.eye_array(outer.shape[0])  # only to keep the last pivots clear of zero
    factors = _factors(sparse.block_array([[inner[:, order][order], coupling], [coupling.T, held]]).tocsc(), "NATURAL")
    upper, own = factors.U, factors.perm_c[:count]
    border = upper[:, factors.perm_c[count:]].tocsr()[own]
    reached = np.flatnonzero(np.diff(border.indptr))
    border = border[reached].toarray()
    return np.asarray(border.T @ (border / upper.diagonal()[own[reached], None]))


def _members(matrix: Any, joining: Array) -> list[Array]:
    """The unknowns of each part."""
    within = ~(joining[matrix.indices] | joining.repeat(np.diff(matrix.indptr)))
    starts = np.r_[0, within.cumsum(dtype=matrix.indptr.dtype)][matrix.indptr].astype(matrix.indptr.dtype)
    graph = sparse.csr_array((np.ones(starts[-1]), matrix.indices[within], starts), matrix.shape)
    labels = connected_components(graph, connection="strong")[1]  # which needs no transpose, and is the same here
    own = np.flatnonzero(~joining)
    own = own[labels[own].argsort(kind="stable")]
    found = np.split(own, 1 + np.flatnonzero(np.diff(labels[own]))) if len(own) else []
    return sorted(found, key=lambda inner: inner[0])


def _same(a: Any, b: Any) -> bool:
    return bool(a.shape == b.shape and np.abs((a - b).data).max(initial=0.0) < SAME)
