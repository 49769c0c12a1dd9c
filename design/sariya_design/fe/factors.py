"""Factorises symmetric, positive matrices: as a band, as a whole, or part by part."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from sariya_design.units import Array

BANDED_UNKNOWNS, BANDED_WORK = 10_000, 5e8
DENSE, FILLED = 100, 8  # entries in a row; and places in the band for each entry
SMALLEST_PART = 2000  # unknowns
INNER_TO_OUTER = 10  # a part with fewer inner unknowns for each that joins it is not worth condensing
SAME = 1e-14  # entries of a matrix with a unit diagonal, that differ only by rounding

Solve = Callable[[Array], Array]


def factorise(matrix: Any) -> Solve:
    """The function that solves with it. A band that is narrow, or well filled, is quickest kept as one."""
    count = matrix.shape[0]
    if count < BANDED_UNKNOWNS or matrix.nnz > DENSE * count:
        order = reverse_cuthill_mckee(matrix, symmetric_mode=True)
        place = np.argsort(order).astype(np.int32)
        columns = place.repeat(np.diff(matrix.indptr))
        below = place[matrix.indices] - columns
        width = int(below.max()) + 1
        if width**2 * count < BANDED_WORK or width * count < FILLED * matrix.nnz:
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
    matrix: Any
    coupling: Any  # (inner, outer)
    factors: Any
    relief: Array  # what freeing the inner unknowns takes from the stiffness of the outer ones


def factorise_in_parts(matrix: Any, joining: Array) -> Solve:
    """Of a matrix with a unit diagonal, that falls into parts without the `joining` unknowns, as floors do.

    Each large part is condensed to the unknowns that join it, so time and memory grow only in step with their number.
    """
    parts = _parts(matrix, joining) if matrix.shape[0] >= BANDED_UNKNOWNS else []
    if not parts:
        return factorise(matrix)
    kept = np.delete(np.arange(matrix.shape[0]), np.concatenate([part.inner for part in parts]))
    solve_kept = factorise(_condensed(matrix, kept, parts)) if len(kept) else np.copy

    alike: dict[int, list[_Part]] = {}
    for part in parts:
        alike.setdefault(id(part.factors), []).append(part)
    groups = [
        (own[0], np.transpose([p.inner for p in own]), np.transpose([p.outer for p in own])) for own in alike.values()
    ]

    def solve(loads: Array) -> Array:
        """Like parts are solved side by side."""
        found = np.array(loads, float)
        for part, inner, outer in groups:
            if (own := found[inner].reshape(len(inner), -1)).any():
                np.subtract.at(found, outer, (part.coupling.T @ part.factors.solve(own)).reshape(found[outer].shape))
        found[kept] = solve_kept(found[kept])
        for part, inner, outer in groups:
            own = found[inner].reshape(len(inner), -1)
            own -= part.coupling @ found[outer].reshape(len(outer), own.shape[1])
            found[inner] = part.factors.solve(own).reshape(*inner.shape, *found.shape[1:])
        return found

    return solve


def _condensed(matrix: Any, kept: Array, parts: list[_Part]) -> Any:
    numbers = [kept.searchsorted(part.outer).astype(np.int32) for part in parts]
    places = np.hstack([np.reshape(np.meshgrid(own, own), (2, -1)) for own in numbers])
    reliefs = sparse.csc_array((np.concatenate([part.relief.ravel() for part in parts]), places), (len(kept),) * 2)
    return matrix[:, kept][kept] - reliefs


def _parts(matrix: Any, joining: Array) -> list[_Part]:
    parts, unlike = list[_Part](), list[_Part]()
    for inner in _large_parts(matrix, joining):
        columns = matrix[:, inner]
        outer = np.unique(columns.indices[joining[columns.indices]])
        if INNER_TO_OUTER * len(outer) < len(inner):
            own, coupling = columns[inner], columns[outer].T.tocsc()
            like = next((one for one in unlike if _same(coupling, one.coupling) and _same(own, one.matrix)), None)
            if like is None:
                factors = _factors(own)
                relief = _relief(own, coupling, matrix[:, outer][outer], np.argsort(factors.perm_c))
                unlike.append(like := _Part(inner, outer, own, coupling, factors, relief))
            parts.append(replace(like, inner=inner, outer=outer))
    return parts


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


def _large_parts(matrix: Any, joining: Array) -> list[Array]:
    """The unknowns of each."""
    within = ~(joining[matrix.indices] | joining.repeat(np.diff(matrix.indptr)))
    starts = np.r_[0, within.cumsum(dtype=matrix.indptr.dtype)][matrix.indptr].astype(matrix.indptr.dtype)
    graph = sparse.csr_array((np.ones(starts[-1]), matrix.indices[within], starts), matrix.shape)
    labels = connected_components(graph, connection="strong")[1]  # which needs no transpose, and is the same here
    found = (np.flatnonzero(labels == label) for label in np.flatnonzero(np.bincount(labels) >= SMALLEST_PART))
    return sorted(found, key=lambda inner: inner[0])


def _same(a: Any, b: Any) -> bool:
    return bool(a.shape == b.shape and np.abs((a - b).data).max(initial=0.0) < SAME)
