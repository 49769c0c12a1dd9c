"""A single wall, or two that beams couple, from numbers: its analysis in its own plane, and each pier's demands."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sariya_design.analysis.cases import CASES, DEAD, Combinations, with_lateral
from sariya_design.codes import is1893
from sariya_design.codes.is456.columns import SWAY_INDEX, UNSTABLE
from sariya_design.codes.is456.materials import POISSON, elastic_modulus
from sariya_design.codes.is875 import CONCRETE_WEIGHT
from sariya_design.fe.plane import PlaneFrame, PlaneResponse
from sariya_design.members.column import LiftDemand
from sariya_design.structure.columns import ColumnStack, Lift
from sariya_design.units import Array, Ratio

CASE_NAMES = ("dead", "imposed", "sideways")
_DIAPHRAGM = 100.0  # on a beam's axial stiffness: the floor ties the piers


@dataclass(frozen=True, eq=False)
class Wall:
    """It lies along x. `least_grade` is that of IS 13920, and none if it is not ductile."""

    lengths: Array  # of its piers
    opening: float
    beam_depth: float
    thickness: float
    heights: Array
    fck: float
    least_grade: float

    @property
    def levels(self) -> Array:
        return np.asarray(np.r_[0, self.heights.cumsum()])

    @property
    def centres(self) -> Array:
        return np.asarray((self.lengths + self.opening).cumsum() - self.opening - self.lengths / 2)

    @property
    def coupled(self) -> bool:
        return len(self.lengths) > 1

    @cached_property
    def stacks(self) -> tuple[ColumnStack, ...]:
        def lift(pier: int, storey: int) -> Lift:
            bottom, top = self.levels[storey : storey + 2].tolist()
            sides, centre = (float(self.lengths[pier]), self.thickness), np.array([self.centres[pier], 0.0])
            plain = Lift((), "", centre, 0.0, sides, False, bottom, top, self.fck, wall=True, opening=self.opening)
            return replace(plain, deck=storey, soffit=top - self.beam_depth) if self.coupled else plain

        return tuple(
            ColumnStack(f"W{pier + 1}", tuple(lift(pier, storey) for storey in range(len(self.heights))), "ground")
            for pier in range(len(self.lengths))
        )

    def demands(self, pier: int, forces: Array, names: Array, seismic: Array) -> tuple[LiftDemand, ...]:
        """`forces` are factored, (storey, combination, foot or head, 3): load, shear and moment. Floors brace it."""
        stack, across = self.stacks[pier], np.array([1.0, 0.0])
        return tuple(
            LiftDemand(
                lift,
                f"{stack.name}/{storey + 1}",
                np.full(2, height),
                np.full(2, height),
                np.zeros(2, bool),
                False,
                own[..., 0],
                own[..., 2:] * across,
                own[:, 0, 1:2] * across,
                names,
                lift.clear_top,
                seismic,
                least_grade=self.least_grade,
            )
            for storey, (lift, height, own) in enumerate(zip(stack.lifts, self.heights, forces))
        )

    def from_base(self, actions: Array) -> tuple[LiftDemand, ...]:
        """`actions` are factored, (combination, 3). Load and moment fall evenly to the top, and shear does not."""
        above = 1 - self.levels / self.levels[-1]
        shares = np.stack(
            [np.c_[above[:-1], above[:-1]], np.ones((len(self.heights), 2)), np.c_[above[:-1], above[1:]]], -1
        )
        names = np.array([f"combination {k + 1}" for k in range(len(actions))])
        return self.demands(
            0, shares[:, None] * actions[:, None], names, np.arange(len(names) * bool(self.least_grade))
        )


@dataclass(frozen=True, eq=False)
class LoadedWall:
    """Service loads at each floor: dead and imposed along all its length, and sideways.

    Each pier is a member on its centre line, with shear strain, and is rigid out to its faces at each floor.
    """

    wall: Wall
    dead: Array
    imposed: Array
    sideways: Array

    @cached_property
    def _nodes(self) -> Array:
        """(level, place): each pier's centre, and then the ends of the beam."""
        places = 4 if self.wall.coupled else 1
        return np.arange(len(self.wall.levels) * places).reshape(-1, places)

    @property
    def rigidities(self) -> Array:
        """EA, EI and GAs of each pier and then of the beams, cracked as in IS 1893 cl 6.4.3.1."""
        wall, modulus = self.wall, elastic_modulus(self.wall.fck)
        depths = np.r_[wall.lengths, [wall.beam_depth] * wall.coupled]
        cracked = np.r_[[is1893.CRACKED_COLUMN] * len(wall.lengths), [is1893.CRACKED_BEAM] * wall.coupled]
        area = modulus * wall.thickness * depths
        return np.asarray(np.c_[area, cracked * area * depths**2 / 12, cracked * area / (2.4 * (1 + POISSON))])

    @property
    def applied(self) -> Array:
        """(case, x or z)."""
        wall = self.wall
        volume = wall.lengths.sum() * wall.levels[-1] + wall.opening * wall.beam_depth * len(wall.heights)
        floors = (wall.lengths.sum() + wall.opening) * np.array([self.dead.sum(), self.imposed.sum()])
        return np.array(
            [[0, -floors[0] - CONCRETE_WEIGHT * wall.thickness * volume], [0, -floors[1]], [self.sideways.sum(), 0]]
        )

    @cached_property
    def response(self) -> PlaneResponse:
        wall, nodes, piers, storeys = self.wall, self._nodes, len(self.wall.lengths), len(self.wall.heights)
        places = np.r_[wall.centres, wall.lengths[0] + np.array([0, wall.opening])][: nodes.shape[1]]
        points = np.stack(np.meshgrid(places, wall.levels), -1).reshape(-1, 2)
        members = [np.c_[nodes[:-1, k], nodes[1:, k]] for k in range(piers)] + [nodes[1:, 2:]] * wall.coupled
        links = np.r_[nodes[1:, ::2], nodes[1:, 1::2]] if wall.coupled else np.zeros((0, 2), int)
        axial, bending, shear = self.rigidities.repeat(storeys, 0).T
        axial[piers * storeys :] *= _DIAPHRAGM
        fixed = np.zeros((nodes.size, 3), bool)
        fixed[nodes[0]] = True

        floors, nodal = np.array([self.dead, self.imposed]), np.zeros((3, *nodes.shape, 3))
        nodal[:2, 1:, :piers, 1] = -floors[..., None] * wall.lengths
        nodal[2, 1:, :piers, 0] = np.outer(self.sideways, wall.lengths**3 / (wall.lengths**3).sum())
        uniform = np.zeros((3, len(members), storeys, 2))
        uniform[0, ..., 1] = (
            -CONCRETE_WEIGHT * wall.thickness * np.r_[wall.lengths, wall.beam_depth][: len(members), None]
        )
        uniform[:2, piers:, :, 1] -= floors[:, None]
        frame = PlaneFrame(points, np.concatenate(members), axial, bending, fixed, shear, links)
        return frame.solve(nodal.reshape(3, -1, 3), uniform.reshape(3, -1, 2))

    def _forces(self, member: int, share: Ratio) -> Array:
        """(case, storey, 3) in a pier, or in the beams that follow the piers: compression, shear and moment."""
        storeys = len(self.wall.heights)
        shares = np.tile(np.broadcast_to(share, storeys), len(self.rigidities))
        return np.asarray(self.response.forces(shares)[:, member * storeys : (member + 1) * storeys] * [-1, 1, 1])

    def pier_forces(self, pier: int) -> Array:
        """(case, storey, foot or head, 3). The head is at the soffit of any beam."""
        return np.stack([self._forces(pier, own) for own in (0.0, 1 - self.wall.beam_depth / self.wall.heights)], 2)

    def beam_forces(self, shares: Array) -> Array:
        """(case, storey, station, 3)."""
        return np.stack([self._forces(2, float(share)) for share in shares], 2)

    @property
    def sway(self) -> Array:
        """Of each level, under the sideways load."""
        return np.asarray(self.response.displacements[2, self._nodes[:, 0], 0])

    @cached_property
    def stability(self) -> float:
        """The greatest Q of IS 456 Annex E, with the wall's own factored load."""
        load = 1.2 * sum(self._forces(pier, 0.0)[:2, :, 0].sum(0) for pier in range(len(self.wall.lengths)))
        shears = self.sideways[::-1].cumsum()[::-1]
        return float((load * np.diff(self.sway) / (shears.clip(1e-9) * self.wall.heights))[shears > 0].max())

    @cached_property
    def strength(self) -> Combinations:
        """Over a building's load cases and three lateral actions, of which only the first counts as earthquake."""
        magnified = 1 / (1 - min(self.stability, UNSTABLE)) if self.stability > SWAY_INDEX else 1.0
        every = with_lateral([("EL", magnified), ("LL", magnified), ("", 0.0)], 0.0)[0]
        own = every.factors[:, self._lateral] != 0
        own[0] = True
        return Combinations(every.names[own], every.factors[own])

    @property
    def _lateral(self) -> int:
        return len(CASES) + (not self.wall.least_grade)

    def by_case(self, own: Array) -> Array:
        """Spreads its three cases over those of `strength`."""
        found = np.zeros((len(CASES) + 3, *own.shape[1:]))
        found[0], found[len(DEAD) : len(CASES)], found[self._lateral] = own
        return found

    def demands(self, pier: int) -> tuple[LiftDemand, ...]:
        forces = self.strength.of(self.by_case(self.pier_forces(pier))).swapaxes(0, 1)
        return self.wall.demands(pier, forces, self.strength.names, np.flatnonzero(self.strength.seismic))
