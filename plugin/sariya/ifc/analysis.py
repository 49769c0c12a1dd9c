"""analysis.ifc: the frame, its floors, supports and gravity loads, as an IfcStructuralAnalysisModel in N and mm."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import ifcopenshell
import numpy as np
import shapely

from sariya.ifc.source import Entity
from sariya_design import plan
from sariya_design.analysis.added import as_points
from sariya_design.analysis.bearing import burdens
from sariya_design.analysis.builder import build_model
from sariya_design.analysis.loads import finishes_on, imposed_on
from sariya_design.analysis.model import BuildingModel
from sariya_design.basis import Basis
from sariya_design.codes.is456.materials import POISSON, elastic_modulus
from sariya_design.codes.is875 import CONCRETE_WEIGHT
from sariya_design.identity import new_guid
from sariya_design.members.building import Demands
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.columns import Lift
from sariya_design.structure.floors import Deck
from sariya_design.units import Array

GATHERED = 500.0  # the loads within a square of this side become one
GRAVITY = 9.80665


def write_analysis(demands: Demands, basis: Basis, name: str, target: Path) -> None:
    structure, forces = demands.structure, demands.forces
    writer = _Writer(demands, build_model(structure, basis), name)
    for stack in (stack for stack in structure.stacks if stack.name in forces.stacks):
        for index, (lift, element) in enumerate(zip(stack.lifts, writer.built.lifts[stack.name]), 1):
            ends = writer.built.model.frames.nodes[element].tolist()
            writer.curve(f"{stack.name}/{index}", ends, np.r_[lift.axes[1], 0.0], writer.column_profile(lift), lift.fck)
    for deck in structure.decks:
        for line in (line for line in deck.lines if line.name in forces.beams):
            writer.beam(line)
        writer.floors(deck, basis)
    writer.links()
    for burden in burdens(structure, dict(forces.strips), basis, structure.account.copy()):
        if burden.bearer.kind != "ground":
            case = "imposed" if burden.case == "imposed" else "dead"
            writer.gather(case, burden.bearer.name, burden.points, burden.forces, burden.bearer.top)
    writer.added()
    writer.finish()
    target.write_text(writer.model.to_string(), encoding="utf-8", newline="\n")


class _Writer:
    def __init__(self, demands: Demands, built: BuildingModel, name: str) -> None:
        self.structure, self.forces, self.built, self.name = demands.structure, demands.forces, built, name
        self.model = ifcopenshell.file(schema="IFC4")
        self.model.header.file_name.time_stamp = "1980-01-01T00:00:00"
        self.new = self.model.create_entity
        self.count = 0
        origin = self.new("IfcAxis2Placement3D", self.new("IfcCartesianPoint", (0.0, 0.0, 0.0)))
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, origin)
        self.placement = self.new("IfcLocalPlacement", None, origin)
        self.project = self.rooted(
            "IfcProject", name, RepresentationContexts=[self.context], UnitsInContext=self.units()
        )
        self.nodes: dict[int, Entity] = {}
        self.items: list[Entity] = []
        self.carriers: dict[str, list[tuple[plan.Region, Entity]]] = {}  # by our name: its members, and their places
        self.made_of: dict[tuple[Any, ...], list[Entity]] = {}
        self.actions: dict[str, list[Entity]] = {"dead": [], "imposed": []}

    def units(self) -> Entity:
        length = self.new("IfcSIUnit", None, "LENGTHUNIT", "MILLI", "METRE")
        force, mass = (
            self.new("IfcSIUnit", None, "FORCEUNIT", None, "NEWTON"),
            self.new("IfcSIUnit", None, "MASSUNIT", "KILO", "GRAM"),
        )
        powers = {
            "LINEARFORCEUNIT": (force, -1),
            "PLANARFORCEUNIT": (force, -2),
            "MODULUSOFELASTICITYUNIT": (force, -2),
            "MASSDENSITYUNIT": (mass, -3),
        }
        derived = [
            self.new(
                "IfcDerivedUnit", [self.new("IfcDerivedUnitElement", *own) for own in ((top, 1), (length, power))], kind
            )
            for kind, (top, power) in powers.items()
        ]
        return self.new("IfcUnitAssignment", [length, force, mass, *derived])

    def rooted(self, kind: str, name: str | None = None, **named: Any) -> Entity:
        self.count += 1
        return self.new(kind, GlobalId=new_guid(f"analysis {self.name} {self.count}"), Name=name, **named)

    def product(self, kind: str, name: str | None, form: str, item: Entity, **named: Any) -> Entity:
        shape = self.new("IfcTopologyRepresentation", self.context, "Reference", form, [item])
        shapes = self.new("IfcProductDefinitionShape", None, None, [shape])
        return self.rooted(kind, name, ObjectPlacement=self.placement, Representation=shapes, **named)

    def point(self, local: Array) -> Entity:
        return self.new("IfcCartesianPoint", self.structure.frame.to_model(local).round(2).tolist())

    def direction(self, local: Array) -> Entity:
        return self.new("IfcDirection", (local @ self.structure.frame.axes).round(9).tolist())

    def node(self, index: int) -> Entity:
        if index not in self.nodes:
            fixed = self.built.model.fixed[index]
            held = [self.new("IfcBoolean", own) for own in fixed.tolist()]
            condition = self.new("IfcBoundaryNodeCondition", None, *held) if fixed.any() else None
            vertex = self.new("IfcVertexPoint", self.point(self.built.model.points[index]))
            self.nodes[index] = self.product(
                "IfcStructuralPointConnection", str(len(self.nodes) + 1), "Vertex", vertex, AppliedCondition=condition
            )
        return self.nodes[index]

    def _same(self, index: int) -> int:
        """The first of the nodes that are linked at one place."""
        links, points = self.built.model.links, self.built.model.points
        others = links[(links == index).any(1)].ravel()
        return int(others[np.linalg.norm(points[others] - points[index], axis=1) < 1].min(initial=index))

    def curve(self, name: str, ends: Sequence[int], up: Array, profile: tuple[Any, ...], fck: float) -> Entity:
        nodes = [self.node(self._same(end)) for end in ends]
        edge = self.new("IfcEdge", *(node.Representation.Representations[0].Items[0] for node in nodes))
        member = self.product(
            "IfcStructuralCurveMember",
            name,
            "Edge",
            edge,
            PredefinedType="RIGID_JOINED_MEMBER",
            Axis=self.direction(up),
        )
        for node in nodes:
            self.rooted(
                "IfcRelConnectsStructuralMember", RelatingStructuralMember=member, RelatedStructuralConnection=node
            )
        self.items.append(member)
        self.made_of.setdefault((fck, *profile), []).append(member)
        place = shapely.multipoints(self.built.model.points[list(ends), :2]).convex_hull
        self.carriers.setdefault(name.partition("/")[0], []).append((place, member))
        return member

    def column_profile(self, lift: Lift) -> tuple[Any, ...]:
        return (
            ("corners", lift.corners)
            if lift.corners
            else ("round", lift.sides[0])
            if lift.round
            else ("sides", *lift.sides)
        )

    def beam(self, line: BeamLine) -> None:
        mesh = self.built.beams[line.name]
        stops = [
            mesh.stations[0],
            *(joint.at for joint in line.joints),
            *line.kinks,
            *line.divides[1:-1],
            mesh.stations[-1],
        ]
        own = np.unique([np.abs(mesh.stations - at).argmin() for at in (mesh.stations if line.curvature else stops)])
        for number, (a, b) in enumerate(pairwise(own.tolist()), 1):
            depth = round(float(line.depth_at(mesh.stations[[a, b]].mean())))
            self.curve(
                f"{line.name}/{number}",
                mesh.nodes[[a, b]].tolist(),
                np.eye(3)[2],
                ("sides", line.width, depth),
                line.fck,
            )

    def links(self) -> None:
        """Stiff, weightless members join a beam to a column or a beam that it is off the centre of."""
        pairs = {
            tuple(sorted(map(self._same, pair)))
            for pair in self.built.model.links.tolist()
            if not self.nodes.keys().isdisjoint(pair)
        }
        for a, b in sorted(pair for pair in pairs if pair[0] != pair[1] and set(pair) <= self.nodes.keys()):
            level = np.ptp(self.built.model.points[[a, b], :2], axis=0).max() > 1
            self.curve("Rigid link", (a, b), np.eye(3)[2 if level else 0], ("sides", 1000.0, 1000.0), 0.0)

    def floors(self, deck: Deck, basis: Basis) -> None:
        """Each panel runs on to the centre lines of its beams."""
        axes = plan.union(
            shapely.LineString(line.point(np.linspace(line.start - 300, line.end + 300, 2 + 30 * bool(line.curvature))))
            for line in deck.bearers
        )
        for floor in deck.floors:
            for panel in (panel for panel in floor.panels if panel.name in self.forces.panels):
                others = plan.union(plan.grow(p.outline, 1.0) for p in floor.panels if p is not panel)
                grown = (
                    (plan.grow(panel.outline, 400.0) & floor.concrete) - others - axes.buffer(0.05, cap_style="flat")
                )
                pieces = [part for part in plan.polygons(grown) if (part & panel.outline).area > 1e3]
                for part in plan.polygons(plan.grow(plan.union(pieces), 0.06).simplify(1.0)):
                    rings = [
                        shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shapely.orient_polygons(part))
                    ]
                    levels = [floor.top_at(ring) if floor.sloping else np.full(len(ring), deck.level) for ring in rings]
                    member = self.surface(panel.name, [np.c_[pair] for pair in zip(rings, levels)], panel.thickness)
                    self.made_of.setdefault((floor.fck,), []).append(member)
                    self.carriers.setdefault(floor.name, []).append((part, member))
                    for case, value in (
                        ("dead", finishes_on(panel, basis) * floor.steepness),
                        ("imposed", imposed_on(panel, basis)),
                    ):
                        load = self.new("IfcStructuralLoadPlanarForce", PlanarForceZ=-value)
                        named = {
                            "ProjectedOrTrue": "PROJECTED_LENGTH",
                            "PredefinedType": "CONST",
                            "ObjectPlacement": self.placement,
                        }
                        self.act(
                            case,
                            member,
                            self.rooted(
                                "IfcStructuralPlanarAction", AppliedLoad=load, GlobalOrLocal="GLOBAL_COORDS", **named
                            ),
                        )

    def surface(self, name: str, rings: list[Array], thickness: float) -> Entity:
        bounds = []
        for index, ring in enumerate(rings):
            corners = [self.new("IfcVertexPoint", self.point(point)) for point in ring]
            edges = [
                self.new("IfcOrientedEdge", EdgeElement=self.new("IfcEdge", *pair), Orientation=True)
                for pair in pairwise([*corners, corners[0]])
            ]
            bounds.append(
                self.new("IfcFaceBound" if index else "IfcFaceOuterBound", self.new("IfcEdgeLoop", edges), True)
            )
        normal = np.cross(rings[0] - rings[0][0], np.roll(rings[0], -1, 0) - rings[0][0]).sum(0)
        axes = (self.direction(way / np.linalg.norm(way)) for way in (normal, rings[0][1] - rings[0][0]))
        plane = self.new("IfcPlane", self.new("IfcAxis2Placement3D", self.point(rings[0][0]), *axes))
        face = self.new("IfcFaceSurface", bounds, plane, True)
        self.items.append(
            self.product("IfcStructuralSurfaceMember", name, "Face", face, PredefinedType="SHELL", Thickness=thickness)
        )
        return self.items[-1]

    def act(self, case: str, member: Entity, action: Entity) -> None:
        self.rooted("IfcRelConnectsStructuralActivity", RelatingElement=member, RelatedStructuralActivity=action)
        self.actions[case].append(action)

    def gather(self, case: str, on: str, points: Array, forces: Array, level: float) -> None:
        """What bears on a footing is not in the frame."""
        if on not in self.carriers:
            return
        for cell in np.unique(cells := np.floor(points / GATHERED), axis=0):
            own = (cells == cell).all(1)
            if abs(total := float(forces[own].sum())) > 1:
                at = np.average(points[own], axis=0, weights=np.abs(forces[own]))
                region, member = min(
                    self.carriers[on],
                    key=lambda pair: (round(pair[0].distance(shapely.Point(at))), abs(self._top(pair[1]) - level)),
                )
                place = np.r_[shapely.shortest_line(region, shapely.Point(at)).coords[0], self._top(member)]
                load, vertex = (
                    self.new("IfcStructuralLoadSingleForce", ForceZ=-total),
                    self.new("IfcVertexPoint", self.point(place)),
                )
                self.act(
                    case,
                    member,
                    self.product(
                        "IfcStructuralPointAction",
                        None,
                        "Vertex",
                        vertex,
                        AppliedLoad=load,
                        GlobalOrLocal="GLOBAL_COORDS",
                    ),
                )

    def _top(self, member: Entity) -> float:
        item = member.Representation.Representations[0].Items[0]
        point = item.EdgeEnd.VertexGeometry if item.is_a("IfcEdge") else item.FaceSurface.Position.Location
        return float(point.Coordinates[2])

    def added(self) -> None:
        lines, stacks = (
            {one.name: one for one in self.structure.lines},
            {one.name: one for one in self.structure.stacks},
        )
        for load in (load for load in self.structure.loads if load.on in self.carriers):
            level = 0.0
            if line := lines.get(load.on):
                count = int(np.ptp(load.along) / 100) + 1
                points = line.point(np.linspace(*load.along, 2 * count + 1)[1::2])
                amounts = np.full(count, np.ptp(load.along) / count if load.spread == "line" else 1.0)
            elif stack := stacks.get(load.on):
                points, amounts, level = stack.lifts[load.lift].centre[None], np.ones(1), stack.lifts[load.lift].top
            else:
                points, amounts = as_points(load)
            for case, value in (("dead", load.dead), ("imposed", load.imposed)):
                self.gather(case, load.on, points, value * amounts, level)

    def _material(self, fck: float) -> Entity:
        material = self.new("IfcMaterial", f"M{fck:.0f}" if fck else "Rigid", None, "concrete" if fck else None)
        values = {
            "Pset_MaterialMechanical": [
                ("YoungModulus", "IfcModulusOfElasticityMeasure", float(elastic_modulus(fck)) or 2e5),
                ("PoissonRatio", "IfcPositiveRatioMeasure", POISSON),
            ],
            "Pset_MaterialCommon": [("MassDensity", "IfcMassDensityMeasure", CONCRETE_WEIGHT / GRAVITY * bool(fck))],
        }
        for name, own in values.items():
            properties = [
                self.new("IfcPropertySingleValue", key, None, self.new(kind, value)) for key, kind, value in own
            ]
            self.new("IfcMaterialProperties", name, None, properties, material)
        return material

    def _profile(self, form: str, *sizes: Any) -> Entity:
        if form == "round":
            return self.new("IfcCircleProfileDef", "AREA", f"{sizes[0]:g} dia", None, sizes[0] / 2)
        if form == "sides":
            return self.new("IfcRectangleProfileDef", "AREA", "{:g} x {:g}".format(*sizes), None, *map(float, sizes))
        points = [self.new("IfcCartesianPoint", (-float(x), float(y))) for x, y in sizes[0]]
        return self.new("IfcArbitraryClosedProfileDef", "AREA", None, self.new("IfcPolyline", [*points, points[0]]))

    def _group(self, members: Iterable[Entity], group: Entity) -> None:
        if own := list(members):
            self.rooted("IfcRelAssignsToGroup", RelatedObjects=own, RelatingGroup=group)

    def finish(self) -> None:
        materials = {fck: self._material(fck) for fck in sorted({key[0] for key in self.made_of})}
        for (fck, *profile), members in self.made_of.items():
            made = materials[fck]
            if profile:
                both = self.new("IfcMaterialProfile", Material=made, Profile=self._profile(*profile))
                made = self.new(
                    "IfcMaterialProfileSetUsage", self.new("IfcMaterialProfileSet", MaterialProfiles=[both]), 10
                )
            self.rooted("IfcRelAssociatesMaterial", RelatedObjects=members, RelatingMaterial=made)
        cases = []
        for case, kind, source, weight in (
            ("dead", "PERMANENT_G", "DEAD_LOAD_G", -1.0),
            ("imposed", "VARIABLE_Q", "LIVE_LOAD_Q", 0.0),
        ):
            named = {"PredefinedType": "LOAD_CASE", "ActionType": kind, "ActionSource": source}
            cases.append(
                self.rooted(
                    "IfcStructuralLoadCase", case.capitalize(), SelfWeightCoefficients=(0.0, 0.0, weight), **named
                )
            )
            self._group(self.actions[case], cases[-1])
        analysis = self.rooted(
            "IfcStructuralAnalysisModel",
            self.name,
            PredefinedType="LOADING_3D",
            LoadedBy=cases,
            SharedPlacement=self.placement,
        )
        self._group([*self.nodes.values(), *self.items], analysis)
        self.rooted("IfcRelDeclares", RelatingContext=self.project, RelatedDefinitions=[analysis])
