"""Builds small IFC models of concrete frames from a few numbers, in any schema, length unit and place."""

import itertools
import math
import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.guid

Point = Sequence[float]
_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4}


class Builder:
    """Sizes are given in mm. `turn` is in degrees, and `shift` moves the whole building.

    `geometry` is how bodies are written: "swept", "brep", or "mesh", which IFC2X3 does not have.
    """

    def __init__(
        self,
        name: str,
        schema: str = "IFC4",
        unit: str = "mm",
        turn: float = 0.0,
        shift: Point = (0, 0, 0),
        geometry: str = "swept",
    ) -> None:
        self.file: Any = ifcopenshell.file(schema=schema)
        self.file.header.file_name.time_stamp = "2026-01-01T00:00:00"
        self.scale, self.geometry = _UNITS[unit], geometry
        self._ids = (
            ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"{name} {k}").hex) for k in itertools.count()
        )
        self._materials: dict[str, list[Any]] = {}
        self._contents: dict[int, list[Any]] = {}
        new = self.file.create_entity
        self._history = None
        if schema == "IFC2X3":
            maker = new("IfcOrganization", Name="Sariya")
            user = new("IfcPersonAndOrganization", new("IfcPerson", FamilyName="Unknown"), maker)
            self._history = new(
                "IfcOwnerHistory",
                user,
                new("IfcApplication", maker, "1", "Samples", "Samples"),
                None,
                "ADDED",
                CreationDate=0,
            )
        self._context = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._position((0, 0, 0)))
        self._body = new(
            "IfcGeometricRepresentationSubContext",
            "Body",
            "Model",
            ParentContext=self._context,
            TargetView="MODEL_VIEW",
        )
        length = new("IfcSIUnit", None, "LENGTHUNIT", {"mm": "MILLI", "cm": "CENTI"}.get(unit), "METRE")
        if unit == "inch":
            factor = new("IfcMeasureWithUnit", new("IfcLengthMeasure", 0.0254), length)
            length = new(
                "IfcConversionBasedUnit",
                new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0),
                "LENGTHUNIT",
                "inch",
                factor,
            )
        units = new("IfcUnitAssignment", [length, new("IfcSIUnit", None, "PLANEANGLEUNIT", None, "RADIAN")])
        project = self._rooted("IfcProject", Name=name, UnitsInContext=units, RepresentationContexts=[self._context])
        self._place = new("IfcLocalPlacement", None, self._position(shift, math.radians(turn)))
        self._building = self._rooted("IfcBuilding", Name=name, ObjectPlacement=self._place, CompositionType="ELEMENT")
        self._rooted("IfcRelAggregates", RelatingObject=project, RelatedObjects=[self._building])
        self.storey("Ground", 0)

    def _rooted(self, kind: str, **named: Any) -> Any:
        return self.file.create_entity(kind, GlobalId=next(self._ids), OwnerHistory=self._history, **named)

    def _point(self, point: Point) -> Any:
        return self.file.create_entity("IfcCartesianPoint", [value / self.scale for value in point])

    def _position(self, point: Point, turn: float = 0.0) -> Any:
        directions = [(0.0, 0.0, 1.0), (math.cos(turn), math.sin(turn), 0.0)] if turn else []
        return self.file.create_entity(
            "IfcAxis2Placement3D", self._point(point), *(self.file.create_entity("IfcDirection", d) for d in directions)
        )

    def _ring(self, outline: Sequence[Point]) -> Any:
        points = [self._point(point) for point in outline]
        return self.file.create_entity("IfcPolyline", [*points, points[0]])

    def storey(self, name: str, level: float) -> None:
        """Elements added from now on belong to this storey."""
        place = self.file.create_entity("IfcLocalPlacement", self._place, self._position((0, 0, level)))
        self._storey = self._rooted(
            "IfcBuildingStorey",
            Name=name,
            ObjectPlacement=place,
            CompositionType="ELEMENT",
            Elevation=level / self.scale,
        )

    def prism(
        self,
        outline: Sequence[Point] | float,
        bottom: float,
        top: float,
        holes: Sequence[Sequence[Point]] = (),
        at: Point = (0, 0),
    ) -> Any:
        """An upright extrusion of an outline, or of a circle of that diameter."""
        new = self.file.create_entity
        if isinstance(outline, int | float):
            profile = new(
                "IfcCircleProfileDef",
                "AREA",
                None,
                new("IfcAxis2Placement2D", self._point((0, 0))),
                outline / 2 / self.scale,
            )
        elif holes:
            profile = new(
                "IfcArbitraryProfileDefWithVoids",
                "AREA",
                None,
                self._ring(outline),
                [self._ring(hole) for hole in holes],
            )
        else:
            profile = new("IfcArbitraryClosedProfileDef", "AREA", None, self._ring(outline))
        return new(
            "IfcExtrudedAreaSolid",
            profile,
            self._position((*at, bottom)),
            new("IfcDirection", (0.0, 0.0, 1.0)),
            (top - bottom) / self.scale,
        )

    def side(self, profile: Sequence[Point], start: Point, towards: Point, width: float) -> Any:
        """An elevation, in distances from `start` towards a point and levels, given a width about that line."""
        new, (x, y) = self.file.create_entity, ((b - a) / math.dist(start, towards) for a, b in zip(start, towards))
        directions = (new("IfcDirection", d) for d in ((y, -x, 0.0), (x, y, 0.0)))
        position = new(
            "IfcAxis2Placement3D", self._point((start[0] - y * width / 2, start[1] + x * width / 2, 0)), *directions
        )
        section = new("IfcArbitraryClosedProfileDef", "AREA", None, self._ring(profile))
        return new("IfcExtrudedAreaSolid", section, position, new("IfcDirection", (0.0, 0.0, 1.0)), width / self.scale)

    def frustum(self, at: Point, foot: Point, head: Point, bottom: float, top: float) -> Any:
        corners = [
            (*corner, level) for sides, level in ((foot, bottom), (head, top)) for corner in rectangle(at, sides)
        ]
        return self._brep(
            corners, [(3, 2, 1, 0), (4, 5, 6, 7), *((k, (k + 1) % 4, (k + 1) % 4 + 4, k + 4) for k in range(4))]
        )

    def _brep(self, corners: Sequence[Point], faces: Sequence[Sequence[int]]) -> Any:
        new, points = self.file.create_entity, [self._point(corner) for corner in corners]
        loops = (new("IfcFaceOuterBound", new("IfcPolyLoop", [points[k] for k in face]), True) for face in faces)
        return new("IfcFacetedBrep", new("IfcClosedShell", [new("IfcFace", [loop]) for loop in loops]))

    def _faceted(self, solid: Any) -> Any:
        mesh: Any = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), solid)
        vertices, indices = mesh.verts, mesh.faces
        corners = [[1000 * value for value in vertices[k : k + 3]] for k in range(0, len(vertices), 3)]
        faces = [indices[k : k + 3] for k in range(0, len(indices), 3)]
        if self.geometry == "brep":
            return self._brep(corners, faces)
        listed = self.file.create_entity("IfcCartesianPointList3D", [[v / self.scale for v in c] for c in corners])
        return self.file.create_entity("IfcTriangulatedFaceSet", listed, CoordIndex=[[k + 1 for k in f] for f in faces])

    def element(self, kind: str, name: str, solids: list[Any], material: str | None = "Concrete", **named: Any) -> Any:
        new, form = (
            self.file.create_entity,
            {"swept": "SweptSolid", "brep": "Brep", "mesh": "Tessellation"}[self.geometry],
        )
        solids = solids if self.geometry == "swept" else [self._faceted(solid) for solid in solids]
        shape = new(
            "IfcProductDefinitionShape",
            None,
            None,
            [new("IfcShapeRepresentation", self._body, "Body", form, solids)],
        )
        place = new("IfcLocalPlacement", self._place, self._position((0, 0, 0)))
        element = self._rooted(kind, Name=name, ObjectPlacement=place, Representation=shape, **named)
        if kind != "IfcOpeningElement":
            self._contents.setdefault(self._storey.id(), []).append(element)
        if material:
            self._materials.setdefault(material, []).append(element)
        return element

    def column(
        self, name: str, at: Point, size: Point | float, bottom: float, top: float, material: str | None = "Concrete"
    ) -> Any:
        """`size` is the two sides, or a diameter."""
        outline = size if isinstance(size, int | float) else rectangle((0, 0), size)
        return self.element("IfcColumn", name, [self.prism(outline, bottom, top, at=at)], material)

    def beam(
        self, name: str, start: Point, end: Point, size: Point, top: float, material: str | None = "Concrete"
    ) -> Any:
        return self.element("IfcBeam", name, [self.prism(strip(start, end, size[0]), top - size[1], top)], material)

    def slab(
        self,
        name: str,
        outline: Sequence[Point],
        thickness: float,
        top: float,
        holes: Sequence[Sequence[Point]] = (),
        kind: str = "FLOOR",
    ) -> Any:
        return self.element("IfcSlab", name, [self.prism(outline, top - thickness, top, holes)], PredefinedType=kind)

    def pad(self, name: str, at: Point, steps: Sequence[Point], top: float, kind: str = "IfcFooting") -> Any:
        """`steps` are length, width and height, from the top down."""
        tops = list(itertools.accumulate((-step[2] for step in steps), initial=top))
        solids = [self.prism(rectangle(at, step), low, high) for step, high, low in zip(steps, tops, tops[1:])]
        return self.element(kind, name, solids, PredefinedType="PAD_FOOTING" if kind == "IfcFooting" else "BASESLAB")

    def flight(
        self,
        name: str,
        start: Point,
        towards: Point,
        width: float,
        levels: Point,
        risers: int,
        waist: float = 150,
        landing: float = 0,
    ) -> Any:
        """From its first riser at `start`, with treads of 280. Its last tread is at the upper level.

        Its foot is cut level, unless it springs from a landing of this thickness.
        """
        rise, steps = (levels[1] - levels[0]) / risers, []
        for k in range(risers):
            steps += [(280 * k, levels[0] + rise * k), (280 * k, levels[0] + rise * (k + 1))]
        depth = waist * math.hypot(280, rise) / 280
        soffit = [
            (280 * risers, levels[1]),
            (280 * risers, levels[1] - depth),
            ((depth - landing) * 280 / rise, levels[0] - landing),
        ]
        soffit += [(0, levels[0] - landing)] * bool(landing)
        return self.element("IfcStairFlight", name, [self.side([*steps, *soffit], start, towards, width)])

    def wall(
        self,
        name: str,
        start: Point,
        end: Point,
        thickness: float,
        bottom: float,
        top: float,
        opening: Point | None = None,
        material: str = "Brick masonry",
    ) -> Any:
        """`opening` is the width, sill and head of one opening in the middle."""
        wall = self.element("IfcWall", name, [self.prism(strip(start, end, thickness), bottom, top)], material)
        if opening:
            share = opening[0] / 2 / math.dist(start, end)
            a, b = ([p + (q - p) * (0.5 + side * share) for p, q in zip(start, end)] for side in (-1, 1))
            hole = self.prism(strip(a, b, thickness + 100), bottom + opening[1], bottom + opening[2])
            self._rooted(
                "IfcRelVoidsElement",
                RelatingBuildingElement=wall,
                RelatedOpeningElement=self.element("IfcOpeningElement", "Opening", [hole], None),
            )
        return wall

    def write(self, path: Path) -> Path:
        for name, elements in self._materials.items():
            self._rooted(
                "IfcRelAssociatesMaterial",
                RelatedObjects=elements,
                RelatingMaterial=self.file.create_entity("IfcMaterial", name),
            )
        for storey, elements in self._contents.items():
            self._rooted(
                "IfcRelContainedInSpatialStructure", RelatedElements=elements, RelatingStructure=self.file.by_id(storey)
            )
        self._rooted(
            "IfcRelAggregates", RelatingObject=self._building, RelatedObjects=self.file.by_type("IfcBuildingStorey")
        )
        path.write_text(self.file.to_string(), encoding="utf-8", newline="\n")
        return path


def rectangle(centre: Point, sides: Point) -> list[Point]:
    return [
        (centre[0] + a * sides[0] / 2, centre[1] + b * sides[1] / 2) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))
    ]


def arc(centre: Point, radius: float, start: float, end: float) -> list[Point]:
    """Angles are in degrees."""
    turns = (math.radians(start + (end - start) * k / 24) for k in range(25))
    return [(centre[0] + radius * math.cos(turn), centre[1] + radius * math.sin(turn)) for turn in turns]


def strip(start: Point, end: Point, width: float) -> list[Point]:
    share = width / 2 / math.dist(start, end)
    x, y = (start[1] - end[1]) * share, (end[0] - start[0]) * share
    return [
        (start[0] - x, start[1] - y),
        (end[0] - x, end[1] - y),
        (end[0] + x, end[1] + y),
        (start[0] + x, start[1] + y),
    ]
