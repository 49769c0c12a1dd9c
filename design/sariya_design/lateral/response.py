"""Solves the cracked building under every lateral case, and mixes the results into design actions."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag

from sariya_design import plan
from sariya_design.analysis.cases import STRENGTH
from sariya_design.analysis.loads import Gravity
from sariya_design.analysis.mechanisms import refuse_mechanisms
from sariya_design.analysis.model import BuildingModel
from sariya_design.basis import Site
from sariya_design.codes import is1893
from sariya_design.fe.solver import Loads, Solution, Solver
from sariya_design.lateral.dynamics import Dynamics
from sariya_design.lateral.earthquake import Earthquake, shake, static_actions
from sariya_design.lateral.masses import Block, find_blocks, stacks_of
from sariya_design.lateral.wind import Wind, blow
from sariya_design.structure.building import Structure
from sariya_design.units import Array

# The rows of the solution. The modes of every block follow them.
PUSH, TORQUE, WIND, SWAY, STATIC = slice(0, 2), slice(2, 6), slice(6, 8), slice(8, 10), 10
FRAMING_BEAM = 1.25  # times its slab's thickness
SKEW = np.sin(np.radians(10))


@dataclass(frozen=True, eq=False)
class Lateral:
    built: BuildingModel
    applied: Array  # the resultant of each row
    solution: Solution
    earthquakes: tuple[Earthquake, ...]
    winds: tuple[Wind, ...]
    skew: bool
    letters: str  # the model's names for the engine's two directions

    @property
    def case_names(self) -> list[str]:
        """Of the static cases."""
        torques = [f"earthquake {d}, torsion {side}" for d in self.letters for side in (1, 2)]
        return [*(f"earthquake {d}" for d in self.letters), *torques, *(f"wind {d}" for d in self.letters)]

    @property
    def names(self) -> list[tuple[str, int]]:
        """Of the actions, each with its main direction."""
        ways = list(enumerate(self.letters.upper()))
        others = [[f"{sign}0.3E{self.letters[1 - k].upper()}" for sign in "+-"] if self.skew else [""] for k, _ in ways]
        shaking = [(f"E{d}{side}{other}", k) for k, d in ways for side in (1, 2) for other in others[k]]
        return [(f"({name})" if self.skew else name, k) for name, k in shaking] + [(f"W{d}", k) for k, d in ways]

    @cached_property
    def _correlation(self) -> Array:
        return np.asarray(block_diag(*(is1893.modal_correlation(e.modes.periods) for e in self.earthquakes)))

    def actions(self, values: Array, scaled: bool = True) -> Array:
        """From a result for each row of the solution. A spectrum's result takes the sign of the static one."""
        shaking = values[PUSH].copy()
        amplitudes = np.concatenate([e.amplitudes * (e.scales[:, None] if scaled else 1) for e in self.earthquakes], 1)
        correlation = self._correlation
        modal = values[STATIC:].reshape(len(correlation), -1)
        for k in range(2) if amplitudes.any() else ():
            own = amplitudes[k][:, None] * modal
            shaking[k] = np.copysign(
                np.sqrt((own * (correlation @ own)).sum(0).clip(0)).reshape(shaking[k].shape), shaking[k]
            )
        others = (0.3, -0.3) if self.skew else (0.0,)
        mixed = [
            shaking[k] + values[TORQUE][2 * k + side] + other * shaking[1 - k]
            for k in range(2)
            for side in range(2)
            for other in others
        ]
        return np.concatenate([mixed, values[WIND]])


def sideways(built: BuildingModel, loads: Loads) -> Array:
    """Two cases that push with the factored gravity load: a storey's drift ratio under them is its stability index."""
    frames = built.model.frames
    weight = -STRENGTH.of(loads.nodal[..., 2])[0]
    np.add.at(weight, frames.nodes, (-STRENGTH.of(loads.uniform[..., 2])[0] * frames.length / 2)[:, None])
    nodal = np.zeros((2, len(weight), 6))
    nodal[0, :, 0] = nodal[1, :, 1] = weight
    return nodal


def respond(structure: Structure, built: BuildingModel, gravity: Gravity, lost: Array, site: Site) -> Lateral | None:
    blocks = find_blocks(structure, built, gravity, lost)
    if not blocks:
        return None
    built = built.cracked(structure, is1893.CRACKED_BEAM, is1893.CRACKED_COLUMN, is1893.CRACKED_SLAB)
    solver, count = Solver(built.model), len(built.model.points)
    if structure.releases or structure.pins:  # a slab that steadied them under gravity does not bend here
        pushes = Loads(sideways(built, gravity.loads), np.zeros((2, *gravity.loads.uniform.shape[1:])))
        refuse_mechanisms(structure, built, solver.solve(pushes).displacements, " under wind or earthquake")
    dynamics = [Dynamics(block, solver) for block in blocks]

    def shake_all(site: Site) -> list[Earthquake]:
        flat = site.reduction or is1893.FLAT_SLAB_REDUCTION
        sites = [replace(site, reduction=flat) if has_flat_slab(structure, built, block) else site for block in blocks]
        return [shake(own, at, *_frame_of(structure, built, own.block)) for own, at in zip(dynamics, sites)]

    earthquakes = shake_all(site)
    if len({earthquake.dynamic for earthquake in earthquakes}) > 1:  # one method serves the whole model
        earthquakes = shake_all(replace(site, dynamic=True))
    tops = [floor.top for floor in structure.ground_floors] + [line.top for line in structure.lines if line.buried]
    winds = [blow(block, site, max(tops, default=-np.inf) - 500) for block in blocks]

    loads = Loads.none(STATIC + sum(len(one.modes.periods) for one in earthquakes), built.model)
    nodal = loads.nodal
    nodal[SWAY], first = sideways(built, gravity.loads), STATIC
    for own, earthquake, wind in zip(dynamics, earthquakes, winds):
        for k in range(2):
            nodal[PUSH][k] += own.block.push(count, static_actions(earthquake.forces[k], k))
            nodal[WIND][k] += own.block.push(count, wind.actions[k])
            for side, torques in enumerate(earthquake.torques[k]):
                nodal[TORQUE][2 * k + side] += own.block.push(count, static_actions(0 * torques, k, torques))
        shapes = earthquake.modes.shapes
        nodal[first : first + len(shapes), own.nodes, :2] = shapes * own.weights[:, None]
        first += len(shapes)
    framed = [
        line
        for line in structure.lines
        if not line.curvature and sum(joint.kind == "column" for joint in line.joints) > 1
    ]
    ways = [line.direction for line in framed] + [stack.lifts[0].axes[0] for stack in structure.stacks if stack.wall]
    skew = any(np.abs(way).min() > SKEW for way in ways)
    applied, solution = loads.resultants(built.model.frames), solver.solve(loads)
    return Lateral(built, applied, solution, tuple(earthquakes), tuple(winds), skew, structure.frame.letters)


def has_flat_slab(structure: Structure, built: BuildingModel, block: Block) -> bool:
    """Whether slabs alone join a fifth of its columns to their floors, or half of them in one direction.

    A beam that is hardly deeper than its slab makes no frame.
    """
    posts = plan.union(post.footprint for floor in structure.floors for panel in floor.panels for post in panel.posts)
    rows = []
    for stack in (stack for stack in stacks_of(structure, built, block.nodes) if not stack.wall):
        for lift in stack.lifts:
            decks = [structure.decks[index] for index in lift.decks]
            slabs = [
                p for deck in decks for f in deck.floors for p in f.panels if p.outline.dwithin(lift.footprint, 500)
            ]
            least = FRAMING_BEAM * max((panel.thickness for panel in slabs), default=0.0)
            ways = [
                line.direction_at(joint.at)
                for line in (line for deck in decks for line in deck.lines)
                for joint in line.joints
                if joint.other == stack.name and line.depth_at(joint.at) > least
            ]
            bare = np.abs(np.reshape(ways, (-1, 2))).max(0, initial=0.0) < 0.3
            post = any(panel.posts for panel in slabs) and plan.holds(posts, lift.centre)
            rows += [[post, *bare]] * bool(slabs)
    return bool(rows) and bool((np.array(rows).mean(0) >= (0.2, 0.5, 0.5)).any())


def _frame_of(
    structure: Structure, built: BuildingModel, block: Block
) -> tuple[list[list[tuple[float, float]]], list[str]]:
    """The block's concrete walls along each direction, in metres, and the irregularities that its shape shows."""
    stacks = stacks_of(structure, built, block.nodes)
    walls: list[list[tuple[float, float]]] = [[], []]
    for lift in (stack.lifts[0] for stack in stacks if stack.wall and stack.base in ("pad", "ground")):
        walls[int(np.abs(lift.axes[0]).argmax())].append((lift.area / 1e6, lift.sides[0] / 1e3))
    found = [f"floating column {stack.name}" for stack in stacks if stack.base in ("beam", "slab")]
    for index, mesh in built.meshes.items():
        if len(mesh.nodes) and block.nodes[mesh.nodes[0]]:
            floor = plan.union(floor.concrete for floor in structure.decks[index].floors)
            x0, y0, x1, y1 = floor.bounds
            corners = plan.polygons(floor.envelope.difference(plan.filled(floor)))
            if any(
                (np.diff(np.reshape(c.bounds, (2, 2)), axis=0)[0] > 0.15 * np.array([x1 - x0, y1 - y0])).all()
                for c in corners
            ):
                found.append("a re-entrant corner")
            if floor.area < 0.5 * plan.filled(floor).area:
                found.append("a floor that is more than half openings")
    return walls, list(dict.fromkeys(found))
