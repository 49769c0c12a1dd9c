"""Assembles frames and plates, applies rigid links and diaphragms, factorises once, and solves every load case."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from sariya_design import plan
from sariya_design.fe.factors import factorise_in_parts
from sariya_design.fe.frames import Frames
from sariya_design.fe.plates import Plates
from sariya_design.fe.shells import Shells
from sariya_design.units import Array

# Each unknown is tied to the ground by this share of its own stiffness. A mechanism then shows as a vast
# displacement of the nodes that are in it, where an exact solver could only report a singular matrix.
_TETHER = 1e-13
_UPRIGHT = 0.9  # the sine of a slope: the ends of such frames are what joins one floor to the next
AT_ONCE, MOST_SHARES = 20_000, 16  # of the plates, to bound the memory
MOST_VALUES = 6_000_000  # in the load cases that are solved together


@dataclass(frozen=True, eq=False)
class Model:
    points: Array  # (n, 3)
    frames: Frames
    plates: Plates
    links: Array  # (m, 2): nodes that move as one rigid body. A support among them leads.
    fixed: Array  # (n, 6)
    shells: Shells | None = None
    hinges: Array | None = None  # (n, 2): the level axis, if any, about which a linked node turns freely

    @property
    def triangles(self) -> Array:
        return np.concatenate([own.nodes for own in (self.plates, self.shells) if own])

    def pieces(self) -> Array:
        """A label for each node, shared by all that are joined in any way."""
        return plan.labels(len(self.points), self._pairs())

    def pieces_above(self, levels: Iterable[float]) -> Iterator[Array]:
        """The same by the joints above each level in turn, from the highest down."""
        pairs, labels, last = self._pairs(), np.arange(len(self.points)), np.inf
        lowest = self.points[pairs, 2].min(1)
        for level in levels:
            labels = plan.labels(len(labels), labels[pairs[(lowest > level) & (lowest <= last)]])[labels]
            last = level
            yield labels

    def _pairs(self) -> Array:
        triangles = self.triangles
        return np.concatenate((self.links, self.frames.nodes, triangles[:, :2], triangles[:, 1:]))


@dataclass(frozen=True, eq=False)
class Loads:
    nodal: Array  # (case, node, 6)
    uniform: Array  # (case, frame, 3), in global axes

    @classmethod
    def none(cls, cases: int, model: Model) -> "Loads":
        """Each direction's loads lie together, so that those which stay zero take no memory."""
        nodal = np.zeros((cases, 6, len(model.points))).transpose(0, 2, 1)
        return cls(nodal, np.zeros((cases, len(model.frames.length), 3)))

    def resultants(self, frames: Frames) -> Array:
        return np.asarray(self.nodal[..., :3].sum(1) + (self.uniform * frames.length[:, None]).sum(1))


@dataclass(frozen=True, eq=False)
class Solution:
    displacements: Array  # (case, node, 6)
    reactions: Array  # (case, node, 6)
    end_forces: Array  # (case, frame, 12), local, acting on the member
    uniform: Array  # (case, frame, 3), local


class Solver:
    """A model, factorised."""

    def __init__(self, model: Model) -> None:
        self.model, frames, size = model, model.frames, 6 * len(model.points)
        self._turn = frames.rotation()
        self._resisting = frames.local_stiffness() @ self._turn  # from global displacements to local forces
        leaders = _leaders(model.links, np.asarray(model.fixed.any(1)))
        rigid = _following(model.points, leaders, range(6))
        if model.hinges is not None:  # the node's own fourth unknown, which is otherwise idle, is the hinge's turn
            nodes = np.flatnonzero(model.hinges.any(1) & (leaders != np.arange(len(leaders))))
            places = (6 * nodes[:, None] + [3, 4]).ravel(), np.repeat(6 * nodes + 3, 2)
            rigid = rigid + sparse.coo_array((model.hinges[nodes].ravel(), places), shape=(size, size))
        spread = (rigid @ _following(model.points, _diaphragms(model, leaders), (0, 1, 5))).tocsr()
        self._holding = rigid[:, np.flatnonzero(model.fixed)].T.tocsr()
        gathering, reduced = spread.T.tocsr(), sparse.csr_array((size, size))
        self._bearing = sparse.csr_array(self._holding.shape)
        for stiffness in self._stiffnesses():
            self._bearing = self._holding @ stiffness + self._bearing
            reduced = gathering @ stiffness @ spread + reduced
        del gathering, stiffness  # the factors need all the memory
        diagonal = reduced.diagonal()
        free = np.flatnonzero((diagonal > 0) & ~model.fixed.ravel())
        scale = 1 / np.sqrt(diagonal[free])
        self._spread = spread[:, free]
        self._spread.data *= scale[self._spread.indices]
        reduced = reduced[free]
        reduced = reduced[:, free]
        reduced.data *= scale[reduced.indices]
        reduced.data *= scale.repeat(np.diff(reduced.indptr))
        reduced.setdiag(1 + _TETHER)
        joining = np.zeros(len(free), bool)
        joining[self._spread[frames.dofs()[np.abs(frames.axes[:, 0, 2]) > _UPRIGHT].ravel()].indices] = True
        self._solve = factorise_in_parts(reduced.T, joining) if len(free) else np.copy

    def _stiffnesses(self) -> Iterator[Any]:
        """In shares, whose sum is the whole."""
        model, size = self.model, 6 * len(self.model.points)
        yield assemble(self._turn.transpose(0, 2, 1) @ self._resisting, model.frames.dofs(), size)
        if len(bending := np.flatnonzero(model.plates.rigidity)):
            for own in np.array_split(bending, min(1 + len(bending) // AT_ONCE, MOST_SHARES)):
                yield assemble(model.plates[own].stiffness(), model.plates[own].dofs(), size)
        if model.shells:
            yield assemble(model.shells.stiffness(), model.shells.dofs(), size)

    def flexibility(self, dofs: Array) -> tuple[Any, Array]:
        """The matrix from the fewest unknowns to some displacements, and the flexibility of those unknowns."""
        spread = self._spread[dofs]
        unknowns = np.unique(spread.indices)
        unit = sparse.eye_array(spread.shape[1], format="csc")[:, unknowns]
        flexibility = np.zeros((len(unknowns),) * 2)
        for some in _batches(len(unknowns), spread.shape[1]):
            flexibility[:, some] = self._solve(unit[:, some].toarray())[unknowns]
        return spread[:, unknowns], (flexibility + flexibility.T) / 2

    def solve(self, *loads: Loads, refined: bool = False) -> Solution:
        """For the cases of each in turn. If `refined`, the little that the tethers took goes back to the supports."""
        frames, nodal = self.model.frames, [case for own in loads for case in own.nodal]
        uniform = np.concatenate([own.uniform for own in loads])
        uniform = (frames.axes @ uniform.transpose(1, 2, 0)).transpose(2, 0, 1)
        dofs, fixed, size = frames.dofs(), np.flatnonzero(self.model.fixed), 6 * len(self.model.points)
        gathering = sparse.csc_array((np.ones(dofs.size), dofs.ravel(), np.arange(dofs.size + 1)), (size, dofs.size))
        moved, reactions = np.zeros((len(nodal), size)), np.zeros((len(nodal), size))
        end_forces = np.empty((*dofs.shape, len(nodal)))
        like = _first_alike(nodal, uniform)
        distinct = np.unique(np.array(like, int))
        for some in (distinct[batch] for batch in _batches(len(distinct), size)):
            equivalent = frames.equivalent_loads(uniform[some]).transpose(1, 2, 0)
            forces = gathering @ (self._turn.transpose(0, 2, 1) @ equivalent).reshape(-1, len(some))
            for column, case in zip(forces.T, some.tolist()):
                column += nodal[case].ravel()
            unknowns = self._solve(self._spread.T @ forces)
            own = self._spread @ (unknowns + self._solve(_TETHER * unknowns) if refined else unknowns)
            moved[some], reactions[some[:, None], fixed] = own.T, (self._bearing @ own - self._holding @ forces).T
            end_forces[..., some] = self._resisting @ own[dofs] - equivalent
        for case, first in ((k, first) for k, first in enumerate(like) if k != first):
            moved[case], reactions[case, fixed] = moved[first], reactions[first, fixed]
            end_forces[..., case] = end_forces[..., first]
        shape = len(nodal), size // 6, 6
        return Solution(moved.reshape(shape), reactions.reshape(shape), end_forces.transpose(2, 0, 1), uniform)


def _first_alike(nodal: Sequence[Array], uniform: Array) -> list[int]:
    """For each case, the first with the same loads. With no secondary beams, half the patterns repeat the others."""
    sums, found = [(own.sum(), spread.sum()) for own, spread in zip(nodal, uniform)], list[int]()
    for case, own in enumerate(sums):
        earlier = (k for k in sorted(set(found)) if sums[k] == own and np.array_equal(uniform[k], uniform[case]))
        found.append(next((k for k in earlier if np.array_equal(nodal[k], nodal[case])), case))
    return found


def _batches(count: int, size: int) -> Iterator[slice]:
    """Of right-hand sides of a size."""
    together = 1 + MOST_VALUES // max(size, 1)
    return (slice(first, first + together) for first in range(0, count, together))


def assemble(matrices: Array, dofs: Array, size: int) -> Any:
    dofs = dofs.astype(np.int32)
    rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None, :])
    own = matrices != 0
    return sparse.coo_array((matrices[own], (rows[own], columns[own])), shape=(size, size)).tocsr()


def rigid_bodies(points: Array, links: Array) -> Any:
    """The matrix that gives every node's displacements from those of the one that leads its body."""
    return _following(points, _leaders(links, np.zeros(len(points), bool)), range(6))


def _leaders(links: Array, leading: Array) -> Array:
    labels = plan.labels(len(leading), links)
    order = np.argsort(~leading, kind="stable")
    return np.asarray(order[np.unique(labels[order], return_index=True)[1]][labels])


def _diaphragms(model: Model, leaders: Array) -> Array:
    """Each connected plate is rigid in its plane. Supports stay out of it, so that their reactions are their own."""
    bodies = leaders[model.plates.nodes]
    connected = plan.labels(len(leaders), np.r_[bodies[:, :2], bodies[:, 1:]])
    members = np.unique(bodies)
    members = members[~model.fixed[members].any(1)]
    _, first, which = np.unique(connected[members], return_index=True, return_inverse=True)
    leading = np.arange(len(leaders))
    leading[members] = members[first][which]
    return leading


def _following(points: Array, leaders: Array, dofs: Any) -> Any:
    """The matrix that makes the given displacements of each node follow its leader's as a rigid body."""
    nodes, arm = np.arange(len(points)), points - points[leaders]
    rows = [6 * nodes + dof for dof in range(6)]
    columns = [6 * (leaders if dof in dofs else nodes) + dof for dof in range(6)]
    values = [np.ones(len(points))] * 6
    for along, about, by, sign in (
        (0, 4, 2, 1),
        (0, 5, 1, -1),
        (1, 3, 2, -1),
        (1, 5, 0, 1),
        (2, 3, 1, 1),
        (2, 4, 0, -1),
    ):
        if along in dofs and about in dofs:
            rows.append(6 * nodes + along)
            columns.append(6 * leaders + about)
            values.append(sign * arm[:, by])
    matrix = sparse.coo_array(
        (np.concatenate(values), [np.concatenate(own, dtype=np.int32) for own in (rows, columns)]),
        (6 * len(points),) * 2,
    ).tocsc()
    matrix.eliminate_zeros()
    return matrix
