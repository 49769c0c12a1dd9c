"""Puts self-weight, finishes, walls and imposed load on the model.

Concrete weighs once where members overlap: it belongs to a pad or column first, then to a beam, then to a slab.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.analysis.bearing import Burden, burdens, cells
from sariya_design.analysis.cases import CASES, IMPOSED
from sariya_design.analysis.contacts import Contacts
from sariya_design.analysis.mesh import column_lines, panels_of
from sariya_design.analysis.model import BuildingModel
from sariya_design.analysis.stairs import StripForces
from sariya_design.basis import Basis
from sariya_design.codes import is1893
from sariya_design.codes.is456.combinations import patterns
from sariya_design.codes.is875 import CONCRETE_WEIGHT
from sariya_design.fe.solver import Loads
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.building import Account, Structure
from sariya_design.structure.floors import Deck, Panel
from sariya_design.units import KN_M2, Array

SHAKEN = "imposed, in the seismic weight"


@dataclass(frozen=True, eq=False)
class Gravity:
    loads: Loads
    shaken: Loads  # one case: the part of the imposed load that is in the seismic weight
    burdens: list[Burden]
    on_pads: dict[str, list[Contacts]]  # the loads that stand straight on a footing


def imposed_on(panel: Panel, basis: Basis) -> float:
    """Where a panel may have more than one use, the heaviest."""
    loads = {"floor": basis.floor_imposed, "roof": basis.roof_imposed, "balcony": basis.balcony_imposed}
    return max(loads[use] for use in panel.uses)


def gravity_loads(
    structure: Structure, built: BuildingModel, strips: dict[str, StripForces], basis: Basis, account: Account
) -> Gravity:
    loader = _Loader(structure, built)
    weight = _only("self-weight")
    for stack in structure.stacks:
        for lift, element in zip(stack.lifts, built.lifts[stack.name]):
            loader.on_elements(
                weight,
                np.array([element]),
                np.array([CONCRETE_WEIGHT * (lift.area * (lift.top - lift.bottom) + lift.surplus)]),
            )
    for index, deck in enumerate(structure.decks):
        for line in deck.lines:
            loader.on_elements(
                weight, built.beams[line.name].elements, CONCRETE_WEIGHT * _volumes(line, structure, built)
            )
        if index in built.meshes:
            _load_floors(loader, deck, index, basis)
    carried = burdens(structure, strips, basis, account)
    for burden in (burden for burden in carried if burden.bearer.kind != "ground"):
        walked = _only(*IMPOSED) + _only(SHAKEN) * is1893.imposed_share(basis.stair_imposed / KN_M2)
        loader.carry(burden, walked if burden.case == "imposed" else _only(burden.case))
    nodal, uniform = loader.loads.nodal, loader.loads.uniform
    return Gravity(Loads(nodal[:-1], uniform[:-1]), Loads(nodal[-1:], uniform[-1:]), carried, loader.on_pads)


def _only(*cases: str) -> Array:
    return np.isin((*CASES, SHAKEN), cases).astype(float)


def _volumes(line: BeamLine, structure: Structure, built: BuildingModel) -> Array:
    """The concrete of each of a line's elements, less what belongs to the members that it meets."""
    stations = built.beams[line.name].stations
    stops = np.r_[line.start, stations[1:-1], line.end]
    low, high = stops[:-1], stops[1:]
    depth = line.depth_at((low + high) / 2)
    section = (high - low) * depth
    lengths = {other.name: (other.end - other.start, *other.origin) for other in structure.lines}
    for joint in line.joints:
        if joint.kind != "beam" or lengths[joint.other] > lengths[line.name]:
            shared = np.clip(min(line.top, joint.top) - np.maximum(line.top - depth, joint.bottom), 0, None)
            section -= (
                np.clip(np.minimum(high, joint.end) - np.maximum(low, joint.start), 0, None)
                * shared
                * (joint.kind != "post")
            )
    right, left, over = np.array([s.surplus for s in line.segments])[line.segment_at((low + high) / 2)].T
    return np.asarray((line.width + right + left) * section.clip(0) * (1 + over / depth))


def _load_floors(loader: "_Loader", deck: Deck, index: int, basis: Basis) -> None:
    taken = [(lift.footprint, lift.top) for lift in loader.structure.under(index).values()]
    taken += [(line.footprint, line.top) for line in deck.lines]
    for floor in deck.floors:
        for part in sorted(floor.parts, key=lambda part: not part.drop):
            own = part.outline - plan.union(region for region, top in taken if top >= part.top - 5 or part.sloping)
            depth = part.thickness * part.steepness + part.topping
            loader.on_region(index, _only("self-weight") * CONCRETE_WEIGHT * depth, own)
            taken.append((part.outline, part.top))

    # Finishes and imposed load cover the beams too. Each place takes the load of its triangle's panel.
    panels = [panel for _, panel in panels_of(deck)]
    main = plan.union(line.footprint for line in deck.lines if any(joint.kind == "column" for joint in line.joints))
    places = zip(_places(deck, None), _places(deck, main))
    loaded = np.array([[True, *(loads(*place) for place in both for loads in patterns().values())] for both in places])
    steepness = [floor.steepness for floor, _ in panels_of(deck)]
    by_panel = np.outer(steepness, _only("finishes") * basis.finishes)
    imposed = np.array([imposed_on(panel, basis) for panel in panels])
    by_panel[:, -len(IMPOSED) - 1 : -1] = loaded * imposed[:, None]
    by_panel[:, -1] = [
        q * is1893.imposed_share(q / KN_M2) * ("floor" in p.uses or "roof" not in p.uses)
        for q, p in zip(imposed, panels)
    ]
    mesh = loader.built.meshes[index]
    by_triangle = by_panel[mesh.panels]
    for k, (floor, panel) in enumerate(panels_of(deck)):
        if panel.posts:  # a flat slab's bays lie between its lines of columns
            own = np.flatnonzero(mesh.panels == k)
            centres = mesh.points[mesh.triangles[own]].mean(1) @ floor.axes.T
            i, j = (np.searchsorted(column_lines(floor, panel, axis), centres[:, axis]) for axis in range(2))
            shares = np.array([loads(i, j) for loads in patterns().values()]).T
            by_triangle[own, -2 * shares.shape[1] - 1 : -1] = np.tile(shares, 2) * imposed[k]
    loader.on_region(index, by_triangle, plan.union(floor.concrete for floor in deck.floors))


def _places(deck: Deck, dividers: plan.Region | None) -> list[tuple[int, int]]:
    """How many panels lie before each, along each of the floor's axes; or how many of the given dividers do."""
    axes = deck.floors[0].axes
    bounds = np.array([plan.in_frame(panel.outline, axes).bounds for _, panel in panels_of(deck)])
    centres = (bounds[:, :2] + bounds[:, 2:]) / 2
    counts = np.zeros((len(bounds), 2), int)
    for axis, across in ((0, 1), (1, 0)):
        for k in np.argsort(centres[:, axis], kind="stable"):
            level = (bounds[:, across] <= centres[k, across]) & (bounds[:, across + 2] >= centres[k, across])
            before = np.flatnonzero(level & (centres[:, axis] < centres[k, axis] - 1))
            if len(before):
                last = before[centres[before, axis].argmax()]
                way = np.array([centres[k], centres[k]])
                way[0, axis] = centres[last, axis]
                counts[k, axis] = counts[last, axis] + (
                    dividers is None or dividers.intersects(shapely.LineString(way @ axes))
                )
    return [(int(i), int(j)) for i, j in counts]


class _Loader:
    """Turns downward loads into the model's nodal and uniform loads. `by_case` gives each case's share of a load."""

    def __init__(self, structure: Structure, built: BuildingModel) -> None:
        self.structure, self.built = structure, built
        self.on_pads: dict[str, list[Contacts]] = {}
        self.lines = {line.name: line for line in structure.lines}
        model = built.model
        self.loads = Loads(
            np.zeros((len(CASES) + 1, len(model.points), 6)), np.zeros((len(CASES) + 1, len(model.frames.length), 3))
        )

    def on_elements(self, by_case: Array, elements: Array, forces: Array) -> None:
        spread = forces / self.built.model.frames.length[elements]
        np.subtract.at(self.loads.uniform[..., 2].T, elements, np.outer(spread, by_case))

    def on_points(self, deck: int, triangles: Array, weights: Array, forces: Array) -> None:
        """`forces` are (point, case)."""
        mesh = self.built.meshes[deck]
        np.subtract.at(
            self.loads.nodal[..., 2].T, mesh.nodes[mesh.triangles[triangles]], weights[..., None] * forces[:, None]
        )

    def on_region(self, deck: int, pressure: Array, region: plan.Region) -> None:
        """`pressure` is by case, or by triangle and case. What lies beyond the mesh goes to the mesh's edge."""
        mesh = self.built.meshes[deck]
        if not len(mesh.triangles):
            return
        shapely.prepare(region)
        pieces = mesh.shapes[shapely.intersects(region, mesh.shapes)]
        beyond = region.difference(shapely.coverage_union_all(pieces)) if len(pieces) else region
        cut = ~shapely.contains(region, pieces)
        pieces[cut] = shapely.intersection(pieces[cut], region)
        pieces = pieces[shapely.area(pieces) > 1e-6]
        parts = [(shapely.get_coordinates(shapely.centroid(pieces)), shapely.area(pieces))]
        parts += [cells(part, 250.0) for part in plan.polygons(beyond) if part.area > 100]
        points, areas = (np.concatenate(values) for values in zip(*parts))
        if len(points):
            triangles, weights = mesh.locate(points)
            local = pressure[triangles] if pressure.ndim == 2 else pressure
            self.on_points(deck, triangles, weights, areas[:, None] * local)

    def carry(self, burden: Burden, by_case: Array) -> None:
        bearer = burden.bearer
        if bearer.kind == "beam":
            beam = self.built.beams[bearer.name]
            # Each cell is spread along its length, so that short elements share it fairly.
            along = self.lines[bearer.name].position(burden.points)[:, None] + np.linspace(-100, 100, 5)
            self.on_elements(by_case, beam.elements[beam.element_at(along.ravel())], np.repeat(burden.forces / 5, 5))
            line = self.lines[bearer.name]
            beside, ways = line.beside(burden.points), line.direction_at(along[:, 2])
            torque = burden.forces * beside * (np.abs(beside) > line.width / 2 + 30) * (burden.case == "walls")
            nodes = beam.nodes[np.abs(beam.stations - along[:, 2:3]).argmin(1)]  # a wall that is off the beam twists it
            for axis in range(2):
                np.subtract.at(self.loads.nodal[..., 3 + axis].T, nodes, np.outer(torque * ways[:, axis], by_case))
        elif bearer.kind == "floor":
            self.on_points(
                bearer.index, *self.built.meshes[bearer.index].locate(burden.points), np.outer(burden.forces, by_case)
            )
        elif bearer.kind == "column":
            self.on_elements(by_case, self.built.lifts[bearer.name][[bearer.index]], burden.forces.sum(keepdims=True))
        else:
            node = self.built.pad_nodes[bearer.name][0]
            x, y = burden.forces @ (burden.points - self.built.model.points[node, :2])
            self.loads.nodal[:, node] += np.outer(by_case, [0, 0, -burden.forces.sum(), -y, x, 0])
            actions = -np.multiply.outer(np.outer(by_case[:-1], burden.forces), np.eye(6)[2])
            places = np.c_[burden.points, np.full(len(burden.points), bearer.top)]
            holding = 0.9 * burden.forces.sum() * (burden.case != "imposed")
            self.on_pads.setdefault(bearer.name, []).append(Contacts(places, actions, float(holding)))
