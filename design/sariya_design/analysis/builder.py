"""Builds the finite-element model of a structure.

Beams lie in their deck's plane with the stiffness of their flanged section, and run to the centres of their supports.
A beam that is off a column's centre is joined to it by a rigid link. A wall's pier is one member with shear strain,
rigid along its length at each deck.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from sariya_design import plan
from sariya_design.analysis import mesh as meshing
from sariya_design.analysis.masonry import props
from sariya_design.analysis.mesh import Mesh
from sariya_design.analysis.model import RELEASED, BeamMesh, BuildingModel, bays
from sariya_design.basis import Basis
from sariya_design.codes.is456.materials import POISSON, elastic_modulus
from sariya_design.fe.frames import Frames
from sariya_design.fe.plates import Plates, plate_rigidity
from sariya_design.fe.shells import Shells
from sariya_design.fe.solver import Model
from sariya_design.given import Release
from sariya_design.recognise.floors import contact
from sariya_design.recognise.walls import junctions
from sariya_design.sections.elastic import gross_properties, torsion_constant
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.building import Structure
from sariya_design.structure.columns import ColumnStack, Lift
from sariya_design.structure.floors import Deck
from sariya_design.units import Array

BELOW_SLOPE = 75.0  # a sloping deck is modelled this far below its top
SAME_NODE = 50.0
SHORTEST_OVERHANG = 150.0


def build_model(structure: Structure, basis: Basis) -> BuildingModel:
    builder = _Builder(structure)
    pad_nodes = {pad.name: [builder.node(pad.centre, pad.top, fixed=range(6))] for pad in structure.pads}
    lifts = {}
    for stack in structure.stacks:
        lifts[stack.name], foot = builder.add_stack(stack, structure.pinned(stack, basis.pinned_bases))
        if stack.base == "pad":
            pad_nodes[stack.base_on].append(foot)
    builder.join_walls()
    beams: dict[str, BeamMesh] = {}
    meshes, first_plate = {}, {}
    for deck in structure.decks:
        beams |= builder.add_beams(deck, meshing.element_size(deck), pad_nodes)
    builder.join_beams(beams)
    for index, deck in enumerate(structure.decks):
        if meshing.panels_of(deck):
            first_plate[index] = sum(map(len, builder.plates[deck.sloping]))
            meshes[index] = builder.add_plates(deck, index, meshing.element_size(deck), beams)
    walls = builder.add_masonry(beams, meshes, pad_nodes)
    released = {release: builder.release(release, beams[release.line]) for release in structure.releases}
    model = builder.finish()
    twisted = np.ones(len(model.frames.length), bool)
    for beam in beams.values():
        twisted[beam.elements] = False
    standing = plan.union(stack.lifts[0].footprint for stack in structure.stacks if stack.base == "slab")
    swaying = [
        p.name for f in structure.floors for p in f.panels if p.posts or f.sloping or p.outline.intersects(standing)
    ]
    return BuildingModel(
        model, beams, lifts, meshes, first_plate, pad_nodes, twisted, frozenset(swaying), walls, released
    )


def _level(decks: tuple[Deck, ...], index: int | None, top: float) -> float:
    """Of the node at which a column meets a deck, whose top there is given."""
    return top if index is None else top - BELOW_SLOPE if decks[index].sloping else decks[index].level


class _Builder:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.points: list[tuple[float, float, float]] = []
        self.fixed: list[tuple[int, int]] = []
        self.links: list[tuple[int, int]] = []
        self.frames: list[tuple[tuple[int, int], Array, tuple[float, ...]]] = []
        # Rows of nodes, modulus and thickness, by whether they slope.
        self.plates: dict[bool, list[Array]] = {False: [], True: []}
        self.hinges: dict[int, Array] = {}
        self.joints: dict[str, list[int]] = {}  # each stack's nodes
        self.boxed: set[int] = set()  # the nodes of walls that meet another
        self.column_nodes: dict[tuple[str, int | None], tuple[int, Lift]] = {}

    def node(self, point: Array, level: float, fixed: range | tuple[int, ...] = ()) -> int:
        self.points.append((point[0], point[1], level))
        self.fixed += [(len(self.points) - 1, dof) for dof in fixed]
        return len(self.points) - 1

    def frame(self, nodes: tuple[int, int], axes: Array, fck: float, *properties: float, deep: bool = False) -> int:
        """`properties` are the area, the torsion constant, and the second moments along local y and z."""
        modulus = elastic_modulus(fck)
        moduli = (modulus, modulus / (2 + 2 * POISSON), modulus, modulus)
        shear = moduli[1] * properties[0] / 1.2 if deep else np.inf
        self.frames.append((nodes, axes, (*(m * p for m, p in zip(moduli, properties)), shear, shear)))
        return len(self.frames) - 1

    def add_stack(self, stack: ColumnStack, pinned: bool) -> tuple[Array, int]:
        decks, first = self.structure.decks, stack.lifts[0]
        founded = stack.base in ("pad", "ground")
        level = first.bottom if founded else _level(decks, stack.base_deck, first.bottom)
        foot = below = self.node(first.centre, level, ((0, 1, 2, 5) if pinned else range(6)) if founded else ())
        self.column_nodes[stack.name, stack.base_deck] = foot, first
        elements, self.joints[stack.name] = [], [foot]
        for lift in stack.lifts:
            if np.linalg.norm(lift.centre - self.points[below][:2]) > 1e-6:
                self.links.append((below, self.node(lift.centre, level)))
                below = self.links[-1][1]
            level = max(_level(decks, lift.deck, lift.top), level + 50.0)
            head = self.node(lift.centre, level)
            axes = np.array([[0, 0, 1], [*lift.axes[0], 0], [*lift.axes[1], 0]])
            twist = lift.inertias.sum() if lift.round else torsion_constant(*lift.sides)
            twist = lift.area * lift.thickness**2 / 4 if lift.corners else twist
            elements.append(
                self.frame((below, head), axes, lift.fck, lift.area, twist, *lift.inertias, deep=stack.wall)
            )
            self.column_nodes |= {(stack.name, deck): (head, lift) for deck in lift.decks}
            self.joints[stack.name].append(head)
            below = head
        return np.array(elements), foot

    def joint_near(self, stack: str, node: int) -> int:
        return min(self.joints[stack], key=lambda own: abs(self.points[own][2] - self.points[node][2]))

    def join_walls(self) -> None:
        """Walls that meet, and columns in them, keep their sections plane together at each deck."""
        for stack in (stack for stack in self.structure.stacks if stack.base == "upright"):
            foot = self.joints[stack.name][0]
            head = min(self.joints[stack.base_on][1:], key=lambda own: abs(self.points[own][2] - self.points[foot][2]))
            self.links.append((head, foot))
        for deck in range(len(self.structure.decks)):
            here = [found for (_, at), found in self.column_nodes.items() if at == deck]
            pairs = junctions([lift for _, lift in here])
            self.links += [(here[i][0], here[j][0]) for i, j in pairs]
            self.boxed |= {
                here[k][0] for pair in pairs for k in pair if here[pair[0]][1].wall and here[pair[1]][1].wall
            }
            for group in plan.groups(len(here), pairs):
                for node, lift in (here[i] for i in group if here[i][1].wall and here[i][1].deck == deck):
                    self._stiffen(node, lift, [here[i][1] for i in group])

    def _stiffen(self, head: int, leg: Lift, section: list[Lift]) -> None:
        """Joined only at decks, a leg would bend between them on its own inertia, not the whole section's.

        That false flexibility has the form of shear strain, so it is taken off the leg's.
        """
        index = next(k for k, frame in enumerate(self.frames) if frame[0][1] == head)
        nodes, axes, rigidity = self.frames[index]
        areas = np.array([one.area for one in section])
        places = np.array([one.centre @ leg.axes[0] for one in section])
        own = sum(one.inertias @ (one.axes @ leg.axes[0]) ** 2 for one in section)
        share = own / (own + areas @ (places - np.average(places, weights=areas)) ** 2)
        false = (self.points[head][2] - self.points[nodes[0]][2]) ** 2 / (12 * rigidity[2]) * (1 - share)
        self.frames[index] = (
            nodes,
            axes,
            (*rigidity[:4], 1 / max(1 / rigidity[4] - false, 0.1 / rigidity[4]), rigidity[5]),
        )

    def add_beams(self, deck: Deck, size: float, pad_nodes: dict[str, list[int]]) -> dict[str, BeamMesh]:
        loose = [meshing.free_edges(panel).reshape(-1, 2) for _, panel in meshing.panels_of(deck)]
        corners = np.concatenate([np.zeros((0, 2)), *loose])
        beams = {}
        for line in deck.lines:
            loaded = [at for load in self.structure.loads if load.on == line.name for at in load.along]
            beam = self._add_line(line, deck, _stations(line, corners, loaded, size))
            beams[line.name] = replace(beam, loaded=tuple(loaded))
        for line in deck.lines:
            beam = beams[line.name]
            for joint in line.joints:
                node = beam.node_at(joint.at)
                if joint.kind == "pad":
                    # A pad is far softer in rotation than a tie beam, so it only props one, unless it alone holds it.
                    alone = sum(j.kind != "post" for j in line.joints) == 1
                    self.fixed += [(node, dof) for dof in range(6 if alone else 3)]
                    pad_nodes[joint.other].append(node)
                elif joint.kind in ("column", "post"):
                    column = self.joint_near(joint.other, node)
                    within = beam.nodes[(beam.stations > joint.start) & (beam.stations < joint.end) & joint.wall]
                    if joint.kind == "post" and joint.end - joint.start > 1000 and len(within) > 1:
                        # A wall arches to its two ends, and does not stiffen the beam between them.
                        self.hinges |= dict.fromkeys(within[[0, -1]].tolist(), plan.left_of(line.direction))
                        self.links += [(column, own) for own in within[[0, -1]]]
                    else:
                        self.links += [(column, own) for own in (node, *within)]
        return beams

    def join_beams(self, beams: dict[str, BeamMesh]) -> None:
        lines = {line.name: line for line in self.structure.lines}
        for line in lines.values():
            for joint in (joint for joint in line.joints if joint.kind == "beam" and joint.other > line.name):
                other = lines[joint.other]
                near = other.position(line.point(joint.at))
                at = min((j.at for j in other.joints if j.other == line.name), key=lambda at: abs(at - near))
                self.links.append((beams[line.name].node_at(joint.at), beams[other.name].node_at(at)))

    def release(self, release: Release, beam: BeamMesh) -> tuple[int, int]:
        """The first element that the joint does not hold rigid gets a node of its own, which turns freely."""
        line = next(line for line in self.structure.lines if line.name == release.line)
        joint = line.joints[release.joint]
        rigid = np.flatnonzero((beam.stations > joint.start) & (beam.stations < joint.end) & joint.wall).tolist()
        held = [int(np.abs(beam.stations - joint.at).argmin()), *rigid]
        k = max(held) if release.side > 0 else min(held)
        element, node = beam.elements[np.clip(k - (release.side < 0), 0, len(beam.elements) - 1)], int(beam.nodes[k])
        end, ((first, last), axes, rigidity) = len(self.points), self.frames[element]
        self.points.append(self.points[node])
        self.frames[element] = (end, last) if first == node else (first, end), axes, rigidity
        self.links.append((node, end))
        self.hinges[end] = axes[1, :2]
        return node, end

    def add_masonry(
        self, beams: dict[str, BeamMesh], meshes: dict[int, Mesh], pad_nodes: dict[str, list[int]]
    ) -> dict[str, list[int]]:
        points, by_deck = np.array(self.points), {}
        for index, deck in enumerate(self.structure.decks):
            own = [beams[line.name].nodes for line in deck.lines] + [m.nodes for k, m in meshes.items() if k == index]
            by_deck[index] = np.unique(np.concatenate([np.zeros(0, int), *own]))
        found: dict[str, list[int]] = {}
        for wall, prop in ((w, p) for w in self.structure.masonry for p in props(self.structure, w, points, by_deck)):
            found.setdefault(wall.name, []).append(len(self.frames))
            foot = self.node(points[prop.head], prop.level, range(6)) if prop.foot is None else prop.foot
            self.frames.append(((foot, prop.head), prop.axes, prop.rigidity))
            if prop.pad:
                pad_nodes[prop.pad].append(foot)
        return found

    def _add_line(self, line: BeamLine, deck: Deck, stations: Array) -> BeamMesh:
        levels = line.top + line.rise_at(stations) - BELOW_SLOPE if deck.sloping else np.full(len(stations), deck.level)
        nodes = [self.node(point, level) for point, level in zip(line.point(stations), levels)]
        middles = (stations[1:] + stations[:-1]) / 2
        flanges = np.zeros((len(middles), 3))
        for start, end in pairwise([line.start - 1, *(joint.at for joint in line.joints), line.end + 1]):
            bay = next((b - a for a, b in bays(line) if a <= (start + end) / 2 <= b), 0.0)
            flanges[(middles >= start) & (middles <= end)] = line.flange(start - 200, end + 200, 0.7 * bay)
        depths = line.depth_at(middles)
        inertia = gross_properties(line.width, depths, flanges[:, 0], np.minimum(flanges[:, 1], depths))[0]
        ways, pitch = line.direction_at(middles), line.pitch_at(middles)[:, None]
        along, across = np.c_[ways * np.cos(pitch), np.sin(pitch)], np.c_[ways[:, ::-1] * [-1, 1], 0 * pitch]
        elements = [
            self.frame(
                pair,
                axes,
                line.fck,
                line.width * d,
                RELEASED * torsion_constant(line.width, d),
                d * line.width**3 / 12,
                i,
                deep=any(joint.wall for joint in line.joints),
            )
            for pair, axes, d, i in zip(
                pairwise(nodes), np.stack([along, across, np.cross(along, across)], 1), depths, inertia
            )
        ]
        share = 1 + line.width * flanges[:, 1] ** 3 / 12 / inertia
        return BeamMesh(stations, np.array(nodes), np.array(elements), inertia, line.width * depths**3 / 12, share)

    def add_plates(self, deck: Deck, index: int, size: float, beams: dict[str, BeamMesh]) -> Mesh:
        framed = {joint.other for line in deck.bearers for joint in line.joints}
        columns = {name: found for (name, at), found in self.column_nodes.items() if at == index}
        anchors = [node for name, (node, lift) in columns.items() if name not in framed and not lift.wall]
        panels = meshing.panels_of(deck)
        posts = [post.footprint for _, panel in panels for post in panel.posts]
        for name, (node, lift) in columns.items():
            stands = index not in lift.decks
            if stands and (name in framed or len(self._bodies(node)) > 1):
                continue
            if lift.wall or stands or any(post.intersects(lift.footprint) for post in posts):
                places = meshing.outline_points(lift, size)
                for point in places[[0, -1]] if stands and lift.wall else places:
                    anchors.append(self.node(point, self.points[node][2]))
                    self.links.append((node, anchors[-1]))
                    if node in self.boxed:  # walls that meet are one rigid body here, which must not clamp the slab
                        self.hinges[anchors[-1]] = lift.axes[0]
        held = [line.footprint for line in deck.lines] + [lift.footprint for _, lift in columns.values()]
        anchors += [node for line in deck.lines for node in beams[line.name].nodes]
        for line in deck.borrowed:
            held.append(plan.union(contact(floor, line) for floor in deck.floors))
            beam = beams[line.name]
            anchors += beam.nodes[plan.holds(plan.grow(held[-1], 5.0), line.point(beam.stations))].tolist()
        beams_here = plan.union(held)
        for wall in (w for w in self.structure.masonry if any(abs(w.top - f.bottom) < plan.GAP for f in deck.floors)):
            places = wall.point(meshing.divide(wall.start + wall.width / 2, wall.end - wall.width / 2, size))
            anchors += [self.node(point, deck.level) for point in places[~plan.holds(beams_here, places)]]
            held.append(wall.footprint)
        places = np.array([self.points[node][:2] for node in anchors]).reshape(-1, 2)
        points, anchor, triangles, owners = meshing.triangulate(deck, places, plan.union(held), size)
        levels, thickness = np.full(len(points), deck.level), np.zeros(len(triangles))
        for k, (floor, panel) in enumerate(panels):
            own = triangles[owners == k]
            thickness[owners == k] = panel.thickness_at(points[own].mean(1))
            if floor.sloping:
                levels[own.ravel()] = floor.top_at(points[own.ravel()]) - BELOW_SLOPE
        nodes = []
        for point, level, at in zip(points.tolist(), levels.tolist(), anchor.tolist()):
            shared = at >= 0 and self.points[anchors[at]][2] == level
            nodes.append(anchors[at] if shared else self.node(point, level))
            if at >= 0 and not shared:
                self.links.append((anchors[at], nodes[-1]))
        moduli = np.array([elastic_modulus(floor.fck) for floor, _ in panels])[owners]
        self.plates[deck.sloping].append(np.c_[np.array(nodes, int)[triangles], moduli, thickness])
        return Mesh(points, np.array(nodes, int), anchor >= 0, triangles, owners, deck.sloping)

    def _bodies(self, node: int) -> set[int]:
        """The heads and feet of columns that are linked straight to a node, with that node."""
        uprights = {own for nodes in self.joints.values() for own in nodes}
        return {node} | {own for link in self.links if node in link for own in link if own in uprights}

    def finish(self) -> Model:
        points = np.array(self.points).reshape(-1, 3)
        ends = np.array([frame[0] for frame in self.frames], int).reshape(-1, 2)
        frames = Frames(
            ends,
            np.array([frame[1] for frame in self.frames], float).reshape(-1, 3, 3),
            np.linalg.norm(points[ends[:, 1]] - points[ends[:, 0]], axis=1),
            np.array([f[2] for f in self.frames]).reshape(-1, 6),
        )
        rows = (np.concatenate([np.zeros((0, 5)), *own]) for own in self.plates.values())
        tables = [(own[:, :3].astype(int), own[:, 3], own[:, 4]) for own in rows]
        (corners, modulus, thickness), sloping = tables
        plates = Plates(corners, points[corners, :2], plate_rigidity(modulus, thickness, POISSON), POISSON)
        corners, modulus, thickness = sloping
        stretch = modulus * thickness / (1 - POISSON**2)
        shells = Shells.through(corners, points, plate_rigidity(modulus, thickness, POISSON), stretch, POISSON)
        fixed = np.zeros((len(points), 6), bool)
        for node, dof in self.fixed:
            fixed[node, dof] = True
        links = [(a, b) for a, b in self.links if not (fixed[a].any() and fixed[b].any())]  # two supports need none
        pairs, hinges = np.array(links, int).reshape(-1, 2), np.zeros((len(points), 2))
        counts = np.bincount(pairs.ravel(), minlength=len(points))
        for node, axis in self.hinges.items():
            hinges[node] = axis * (counts[node] == 1)
        return Model(points, frames, plates, pairs, fixed, shells if len(corners) else None, hinges)


def _stations(line: BeamLine, corners: Array, loaded: list[float], size: float) -> Array:
    """Nodes at joints, free ends, added loads, changes of depth and the ends of slabs' free edges; then between."""
    keys: list[float] = []

    def offer(places: list[float], apart: float) -> None:
        for place in places:
            if all(abs(place - key) >= apart for key in keys):
                keys.append(place)

    offer([j.at for j in sorted(line.joints, key=lambda j: j.kind == "beam")], SAME_NODE)
    offer(
        [
            at
            for j in line.joints
            if j.wall and line.segments[0].start < j.start < j.end - 600 < j.end < line.segments[-1].end
            for at in (j.start + 100, j.end - 100)
        ],
        SAME_NODE,
    )
    offer([at for at in line.kinks if line.start < at < line.end], SAME_NODE)
    offer(
        [
            at
            for j in line.joints
            if j.kind == "masonry" and j.end - j.start > 600
            for at in (j.start + 100, j.end - 100)
        ],
        SAME_NODE,
    )
    ends = [
        e
        for e in (line.start, line.end)
        if all(not j.start - SHORTEST_OVERHANG < e < j.end + SHORTEST_OVERHANG for j in line.joints)
    ]
    offer(ends, SAME_NODE)
    if len(keys) < 2:
        offer([line.start, line.end], 1.0)
    low, high = min(keys), max(keys)
    offer([at for at in loaded if low < at < high and not any(j.start < at < j.end for j in line.joints)], SAME_NODE)
    steps = [
        a.end
        for a, b in pairwise(line.segments)
        if (a.bottom, a.taper) != (b.bottom, b.taper)
        and not any(j.start - 100 < a.end < j.end + 100 for j in line.joints)
    ]
    arriving = line.position(corners[shapely.contains_xy(plan.grow(line.footprint, 15.0), *corners.T)])
    offer([place for place in (*steps, *sorted(arriving.round(1))) if low < place < high], 0.4 * size)
    keys.sort()
    size = min(size, 0.08 / abs(line.curvature)) if line.curvature else size
    return np.unique(
        np.concatenate([meshing.divide(a, b, size, 4 if b - a > 2 * size else 1) for a, b in pairwise(keys)])
    )
