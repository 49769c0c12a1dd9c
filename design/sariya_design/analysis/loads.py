"""Puts self-weight, finishes, walls and imposed load on the model.

Concrete weighs once where members overlap: it belongs to a pad or column first, then to a beam, then to a slab.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.analysis.added import SHAKEN_SHARE, as_points, stretches
from sariya_design.analysis.bearing import Bearer, Burden, burdens, cells
from sariya_design.analysis.cases import CASES, IMPOSED
from sariya_design.analysis.contacts import Contacts
from sariya_design.analysis.mesh import column_lines, locate, panels_of
from sariya_design.analysis.model import BuildingModel
from sariya_design.analysis.stairs import StripForces
from sariya_design.basis import Basis
from sariya_design.codes import is1893
from sariya_design.codes.is456.combinations import patterns
from sariya_design.codes.is875 import CONCRETE_WEIGHT
from sariya_design.fe.solver import Loads
from sariya_design.given import Load
from sariya_design.memo import remembered
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.building import Account, Structure
from sariya_design.structure.floors import Deck, Panel
from sariya_design.units import KN_M2, Array

SHAKEN = "imposed, in the seismic weight"
UNREDUCED = "imposed, by the engineer"  # it may be stores or plant, so it is not reduced for the storeys carried
_ROWS = (*CASES, SHAKEN, UNREDUCED)
_IMPOSED = slice(len(CASES) - len(IMPOSED), len(CASES))


@dataclass(frozen=True, eq=False)
class Gravity:
    loads: Loads
    shaken: Loads  # one case: the part of the imposed load that is in the seismic weight
    burdens: list[Burden]
    on_pads: dict[str, list[Contacts]]  # the loads that stand straight on a footing
    on_heads: dict[tuple[str, int], Array]  # and on a lift, by its stack and its index
    unreduced: Loads | None  # one case, if there is any such load


def imposed_on(panel: Panel, basis: Basis) -> float:
    """Where a panel may have more than one use, the heaviest."""
    loads = {"floor": basis.floor_imposed, "roof": basis.roof_imposed, "balcony": basis.balcony_imposed}
    own = basis.own(panel.name).imposed
    return max(loads[use] for use in panel.uses) if own is None else own


def ground_imposed(panel: Panel, basis: Basis) -> float:
    own = basis.own(panel.name).imposed
    return basis.floor_imposed if own is None else own


def finishes_on(panel: Panel, basis: Basis) -> float:
    own = basis.own(panel.name).finishes
    return basis.finishes if own is None else own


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
                weight, built.beams[line.name].elements, CONCRETE_WEIGHT * _volumes(line, loader.lines, built)
            )
        if index in built.meshes:
            _load_floors(loader, deck, index, basis)
    _add_given(loader)
    carried = burdens(structure, strips, basis, account)
    for burden in (burden for burden in carried if burden.bearer.kind != "ground"):
        walked = _only(*IMPOSED) + _only(SHAKEN) * is1893.imposed_share(basis.stair_imposed / KN_M2)
        walked = _by_case(0.0, 1.0) if burden.given else walked
        loader.carry(burden, walked if burden.case == "imposed" else _only(burden.case))
    loads, shaken, kept = map(Loads, *(np.split(own, [-2, -1]) for own in (loader.loads.nodal, loader.loads.uniform)))
    unreduced = kept if kept.nodal.any() or kept.uniform.any() else None
    return Gravity(loads, shaken, carried, loader.on_pads, loader.on_heads, unreduced)


def _only(*cases: str) -> Array:
    return np.isin(_ROWS, cases).astype(float)


def _by_case(dead: float, imposed: float, patterned: Array | None = None) -> Array:
    """For an added load. `patterned` is (..., imposed case), where it is not in every one."""
    found = dead * _only("other dead") + imposed * (_only(*IMPOSED, UNREDUCED) + SHAKEN_SHARE * _only(SHAKEN))
    if patterned is not None:
        found = np.tile(found, (*patterned.shape[:-1], 1))
        found[..., _IMPOSED] *= patterned
    return found


def _add_given(loader: "_Loader") -> None:
    """The added loads on beams, columns and footings."""
    structure = loader.structure
    pads, decks = {pad.name: pad for pad in structure.pads}, {o.name: d for d in structure.decks for o in d.lines}
    for load in structure.loads:
        if load.on in decks:
            _on_beam(loader, load, decks[load.on])
        elif load.on in loader.built.lifts:
            loader.on_head(load.on, load.lift, _by_case(load.dead, load.imposed))
        elif pad := pads.get(load.on):
            bearer = Bearer("pad", pad.name, 0, pad.guids, pad.footprint, pad.bottom, pad.top)
            for case, by_case in (("other dead", _by_case(1.0, 0.0)), ("imposed", _by_case(0.0, 1.0))):
                points, amounts = as_points(load)
                if force := load.imposed if case == "imposed" else load.dead:
                    loader.carry(Burden(case, bearer, points, force * amounts), by_case)


def _on_beam(loader: "_Loader", load: Load, deck: Deck) -> None:
    line, beam = loader.lines[load.on], loader.built.beams[load.on]
    stations = beam.stations
    if load.spread == "line":
        lengths = np.diff(np.clip(np.r_[-np.inf, stations[1:-1], np.inf], *load.along))
        by_case = _by_case(load.dead, load.imposed, _patterned(line, deck, (stations[1:] + stations[:-1]) / 2))
        spread = lengths / loader.built.model.frames.length[beam.elements]
        loader.loads.uniform[:, beam.elements, 2] -= by_case.T * spread
        return
    by_case = _by_case(load.dead, load.imposed, _patterned(line, deck, np.array(load.along[:1]))[0])
    heads = {
        beam.node_at(joint.at): (stack.name, k)
        for stack in loader.structure.stacks
        for k, lift in enumerate(stack.lifts)
        for joint in line.joints
        if joint.other == stack.name and any(loader.structure.decks[index] is deck for index in lift.decks)
    }
    k = int(beam.element_at(np.array(load.along[0])))
    further = float(np.clip((load.along[0] - stations[k]) / (stations[k + 1] - stations[k]), 0, 1))
    for node, share in zip(beam.nodes[k : k + 2].tolist(), (1 - further, further)):
        loader.on_node(node, share * by_case, heads.get(node))


def _patterned(line: BeamLine, deck: Deck, at: Array) -> Array:
    """(place, imposed case). A line's own spans take turns, in step with the panel beside the first of them."""
    panels, found = [panel for _, panel in panels_of(deck)], [np.ones(len(at))]
    along = (deck.floors[0].axes if panels else np.eye(2)) @ line.direction
    axis = int(np.abs(along).argmax())
    for main, places in enumerate(_both_places(deck) if panels else ([], [])):
        stops = stretches(line, bool(main))
        middle = shapely.Point(line.point(stops[1]))
        first = places[int(np.argmin([panel.outline.distance(middle) for panel in panels]))] if panels else (0, 0)
        place = np.tile(first, (len(at), 1))
        place[:, axis] += np.searchsorted(stops[2:-1:2], at) * (1 if along[axis] > 0 else -1)
        found += [loads(*place.T) for loads in patterns().values()]
    return np.array(found, float).T


def _both_places(deck: Deck) -> tuple[list[tuple[int, int]], ...]:
    """Of each panel: among the panels, and among the bays between columns."""
    main = plan.union(line.footprint for line in deck.lines if any(joint.kind == "column" for joint in line.joints))
    return _places(deck, None), _places(deck, main)


def _volumes(line: BeamLine, lines: dict[str, BeamLine], built: BuildingModel) -> Array:
    """The concrete of each of a line's elements, less what belongs to the members that it meets."""
    stations = built.beams[line.name].stations
    stops = np.r_[line.start, stations[1:-1], line.end]
    low, high = stops[:-1], stops[1:]
    depth = line.depth_at((low + high) / 2)
    section = (high - low) * depth
    met = (lines[name] for name in (line.name, *(joint.other for joint in line.joints if joint.kind == "beam")))
    lengths = {other.name: (other.end - other.start, *other.origin) for other in met}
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
    places = zip(*_both_places(deck))
    loaded = np.array([[True, *(loads(*place) for place in both for loads in patterns().values())] for both in places])
    finishes = [floor.steepness * finishes_on(panel, basis) for floor, panel in panels_of(deck)]
    by_panel = np.outer(finishes, _only("finishes"))
    imposed = np.array([imposed_on(panel, basis) for panel in panels])
    by_panel[:, _ROWS.index(UNREDUCED)] = [basis.own(panel.name).imposed or 0.0 for panel in panels]
    by_panel[:, _ROWS.index(SHAKEN)] = [
        q * is1893.imposed_share(q / KN_M2) * ("floor" in p.uses or "roof" not in p.uses)
        for q, p in zip(imposed, panels)
    ]
    mesh = loader.built.meshes[index]
    by_triangle, patterned = by_panel[mesh.panels], loaded[mesh.panels]
    for k, (floor, panel) in enumerate(panels_of(deck)):
        if panel.posts:  # a flat slab's bays lie between its lines of columns
            own = np.flatnonzero(mesh.panels == k)
            centres = mesh.points[mesh.triangles[own]].mean(1) @ floor.axes.T
            i, j = (np.searchsorted(column_lines(floor, panel, axis), centres[:, axis]) for axis in range(2))
            shares = np.array([loads(i, j) for loads in patterns().values()]).T
            patterned[own, 1:] = np.tile(shares, 2)
    by_triangle[:, _IMPOSED] = patterned * imposed[mesh.panels, None]
    loader.on_region(index, by_triangle, plan.union(floor.concrete for floor in deck.floors))
    for load in (own for own in loader.structure.loads if own.on in {floor.name for floor in deck.floors}):
        by_triangle = _by_case(load.dead, load.imposed, patterned)
        if load.spread == "area":
            loader.on_region(index, by_triangle, load.place)
        elif len(mesh.triangles):
            points, amounts = as_points(load)
            triangles, weights = mesh.locate(points)
            loader.on_points(index, triangles, weights, amounts[:, None] * by_triangle[triangles])


@remembered(8)
def _shares(corners: Array, region: plan.Region) -> tuple[Array, Array, Array]:
    """The pieces into which some triangles cut a region: the triangle, area coordinates and area of each."""
    shapes = shapely.polygons(corners)
    shapely.prepare(region)
    inside, beyond = shapely.contains(region, shapes), region.difference(shapely.coverage_union_all(shapes))
    whole, pieces = np.flatnonzero(inside), shapes[~inside]
    pieces = _cut(pieces[shapely.intersects(region, pieces)], region)
    pieces = pieces[shapely.area(pieces) > 1e-6]
    parts = [(shapely.get_coordinates(shapely.centroid(pieces)), shapely.area(pieces))]
    parts += [cells(part, 250.0) for part in plan.polygons(beyond) if part.area > 100]
    points, areas = (np.concatenate(values) for values in zip(*parts))
    triangles, weights = locate(corners, points) if len(points) else (whole[:0], np.zeros((0, 3)))
    thirds = np.full((len(whole), 3), 1 / 3)
    return np.r_[whole, triangles], np.r_[thirds, weights], np.r_[shapely.area(shapes[whole]), areas]


def _cut(shapes: Array, region: plan.Region) -> Array:
    """Their pieces in each part of a region, which is far quicker than with the whole."""
    parts = np.array(plan.polygons(region), object)
    part, shape = shapely.STRtree(shapes).query(parts, "intersects")
    return np.asarray(shapely.intersection(shapes[shape], parts[part]))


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
        self.on_heads: dict[tuple[str, int], Array] = {}
        self.lines = {line.name: line for line in structure.lines}
        self.loads = Loads.none(len(_ROWS), built.model)

    def on_elements(self, by_case: Array, elements: Array, forces: Array) -> None:
        spread = forces / self.built.model.frames.length[elements]
        np.subtract.at(self.loads.uniform[..., 2].T, elements, np.outer(spread, by_case))

    def on_node(self, node: int, forces: Array, head: tuple[str, int] | None) -> None:
        """`head` is the lift that takes it straight from there, if any."""
        self.loads.nodal[:, node, 2] -= forces
        if head:
            self.on_heads[head] = self.on_heads.get(head, 0.0) + forces[: len(CASES)]

    def on_head(self, stack: str, lift: int, forces: Array) -> None:
        self.on_node(int(self.built.model.frames.nodes[self.built.lifts[stack][lift], 1]), forces, (stack, lift))

    def on_points(self, deck: int, triangles: Array, weights: Array, forces: Array) -> None:
        """`forces` are (point, case)."""
        mesh = self.built.meshes[deck]
        corners = mesh.triangles[triangles].ravel()
        for case in np.flatnonzero(forces.any(0)):
            shares = (weights * forces[:, case, None]).ravel()
            np.subtract.at(self.loads.nodal[case, :, 2], mesh.nodes, np.bincount(corners, shares, len(mesh.nodes)))

    def on_region(self, deck: int, pressure: Array, region: plan.Region) -> None:
        """`pressure` is by case, or by triangle and case. What lies beyond the mesh goes to the mesh's edge."""
        mesh = self.built.meshes[deck]
        if not len(mesh.triangles):
            return
        triangles, weights, areas = _shares(mesh.points[mesh.triangles], region)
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
            actions = -np.multiply.outer(np.outer(by_case[: len(CASES)], burden.forces), np.eye(6)[2])
            places = np.c_[burden.points, np.full(len(burden.points), bearer.top)]
            holding = 0.9 * burden.forces.sum() * (burden.case != "imposed")
            self.on_pads.setdefault(bearer.name, []).append(Contacts(places, actions, float(holding)))
