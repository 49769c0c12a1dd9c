"""Adds proposed footings, and the bars: one IfcReinforcingBar for each set, mapped items of one solid for each mark."""

import time
from collections import Counter
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

import ifcopenshell.guid
import ifcopenshell.util.unit
import numpy as np

from sariya.ifc.curves import numbers, swept_disk
from sariya.ifc.identity import new_guid
from sariya.ifc.read import storey_of
from sariya.ifc.source import FOOTING_SET, PROPERTY_SET, Entity, IfcFile, millimetres_per_unit
from sariya.scope import Scope
from sariya_design import plan
from sariya_design.codes.is2502 import bar_area
from sariya_design.structure.building import Frame, Structure
from sariya_design.structure.footings import Pad
from sariya_design.units import Array
from sariya_detailing.schedule import Item

# The IFC role and the colour of each of ours.
_ROLES = {
    "bottom": ("MAIN", (0.1, 0.3, 0.9)),
    "top": ("MAIN", (0.0, 0.6, 0.7)),
    "vertical": ("MAIN", (0.3, 0.2, 0.7)),
    "starter": ("MAIN", (0.6, 0.3, 0.8)),
    "side": ("EDGE", (0.5, 0.5, 0.5)),
    "distribution": ("USERDEFINED", (0.5, 0.5, 0.5)),
    "link": ("SHEAR", (0.1, 0.6, 0.2)),
    "hanger": ("SHEAR", (0.9, 0.6, 0.0)),
    "tie": ("LIGATURE", (0.1, 0.6, 0.2)),
    "horizontal": ("SHEAR", (0.0, 0.6, 0.7)),
    "diagonal": ("SHEAR", (0.8, 0.4, 0.1)),
    "diagonal link": ("LIGATURE", (0.9, 0.6, 0.0)),
    "carrier": ("EDGE", (0.5, 0.5, 0.5)),
    "outer link": ("LIGATURE", (0.5, 0.7, 0.1)),
    "trimmer": ("EDGE", (0.8, 0.4, 0.1)),
    "drop": ("USERDEFINED", (0.5, 0.5, 0.5)),
    "chair": ("USERDEFINED", (0.6, 0.6, 0.6)),
    "punching link": ("PUNCHING", (0.9, 0.6, 0.0)),
    "cross-tie": ("LIGATURE", (0.5, 0.7, 0.1)),
}
_HOLD = (0.9, 0.1, 0.1)


def add_bars(model: IfcFile, items: Sequence[Item], structure: Structure, steel: str, scope: Scope) -> None:
    """No entity of the model is changed: every relation is a new one."""
    writer = _Writer(model, structure.frame, steel, scope)
    for pad in (pad for pad in structure.pads if pad.proposed):
        writer.add_footing(pad, structure)
    for item in items:
        writer.add(item)
    writer.relate()
    description = model.header.file_description
    description.description = (*(description.description or ()), f"Comment [{scope.stamp}. {scope.loads}]")


class _Writer:
    def __init__(self, model: IfcFile, frame: Frame, steel: str, scope: Scope) -> None:
        self.model, self.frame, self.steel, self.scope = model, frame, steel, scope
        self.old = model.schema == "IFC2X3"
        self.scale = millimetres_per_unit(model)
        self.area_scale = ifcopenshell.util.unit.calculate_unit_scale(model, "AREAUNIT") * 1e6
        self.kg_per_unit = _kilograms_per_unit(model)
        self._shared: dict[Any, Entity] = {}
        self._related: dict[tuple[str, int], list[Entity]] = {}
        self._places: dict[int, Entity | None] = {}
        self._seen: Counter[str] = Counter()
        self.history = self._history() if self.old else None
        self.context = self._context()

    def new(self, kind: str, *values: Any, **named: Any) -> Entity:
        return self.model.create_entity(kind, *values, **named)

    def shared(self, kind: str, *values: Any) -> Entity:
        """An entity that is made once however often it is asked for."""
        key = (kind, *map(_identity, values))
        if key not in self._shared:
            self._shared[key] = self.new(kind, *values)
        return self._shared[key]

    def rooted(self, kind: str, key: str, **named: Any) -> Entity:
        self._seen[key := f"{kind} {key}"] += 1
        return self.new(kind, GlobalId=new_guid(f"{key} {self._seen[key]}"), OwnerHistory=self.history, **named)

    def _history(self) -> Entity:
        maker = self.new("IfcOrganization", Name="Sariya")
        user = self.new("IfcPersonAndOrganization", self.new("IfcPerson", FamilyName="Unknown"), maker)
        program = self.new("IfcApplication", maker, version("sariya"), "Sariya", "Sariya")
        return self.new("IfcOwnerHistory", user, program, None, "ADDED", CreationDate=int(time.time()))

    def _context(self) -> Entity:
        contexts = [c for c in self.model.by_type("IfcGeometricRepresentationContext") if c.ContextType != "Plan"]
        bodies = [c for c in contexts if c.ContextIdentifier == "Body"]
        return (
            bodies
            or contexts
            or [self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._position(np.zeros(3)))]
        )[0]

    def _position(self, origin: Array, axes: Array | None = None) -> Entity:
        directions = [] if axes is None else [self.shared("IfcDirection", numbers(axes[k])) for k in (2, 0)]
        place = [round(value / self.scale, 7) for value in origin.tolist()]
        return self.shared("IfcAxis2Placement3D", self.shared("IfcCartesianPoint", place), *directions)

    def _map(self, items: list[Entity], kind: str) -> Entity:
        shape = self.shared("IfcShapeRepresentation", self.context, "Body", kind, items)
        return self.shared("IfcRepresentationMap", self._position(np.zeros(3)), shape)

    def _mapped(self, source: Entity, origin: Array, axes: Array) -> Entity:
        x, y, z = (
            (None,) * 3 if np.allclose(axes, np.eye(3)) else (self.shared("IfcDirection", numbers(row)) for row in axes)
        )
        point = self.shared("IfcCartesianPoint", numbers(origin.round(2) / self.scale))
        return self.new(
            "IfcMappedItem", source, self.shared("IfcCartesianTransformationOperator3D", x, y, point, None, z)
        )

    def _type(self, item: Item) -> Entity:
        """One for each mark, role and status, since the solid carries the colour."""
        bars, key = item.bars, ("type", item.mark, item.bars.role, item.hold)
        if key not in self._shared:
            solid = swept_disk(self.model, bars.shape, self.scale)
            colour = self.shared("IfcColourRgb", None, *(_HOLD if item.hold else _ROLES[bars.role][1]))
            style = self.shared(
                "IfcSurfaceStyle",
                f"Sariya {'HOLD' if item.hold else bars.role}",
                "BOTH",
                [self.shared("IfcSurfaceStyleShading", colour)],
            )
            self.new(
                "IfcStyledItem", solid, [self.shared("IfcPresentationStyleAssignment", [style]) if self.old else style]
            )
            named: dict[str, Any] = {"Name": f"{item.mark} T{bars.diameter} {bars.shape.name}", "Tag": item.mark}
            named["RepresentationMaps"] = [self._map([solid], "AdvancedSweptSolid")]
            if not self.old:
                named |= self._sizes(item) | {
                    "PredefinedType": _ROLES[bars.role][0],
                    "ElementType": bars.role,
                    "BendingShapeCode": bars.shape.name,
                }
            self._shared[key] = self.rooted(
                "IfcTypeProduct" if self.old else "IfcReinforcingBarType", " ".join(map(str, key)), **named
            )
        return self._shared[key]

    def _sizes(self, item: Item) -> dict[str, Any]:
        size = item.bars.diameter
        lengths = {"NominalDiameter": size / self.scale, "BarLength": item.bars.shape.cut_length / self.scale}
        return lengths | {"CrossSectionArea": bar_area(size) / self.area_scale, "BarSurface": "TEXTURED"}

    def add_footing(self, pad: Pad, structure: Structure) -> None:
        """With a pedestal up to each column that starts above it."""
        feet = [stack.lifts[0] for stack in structure.stacks if stack.base_on == pad.name]
        blocks = [(pad.footprint, pad.bottom, pad.top)]
        blocks += [(foot.footprint, pad.top, structure.solids[foot.guids[0]].bottom) for foot in feet]
        solids = []
        for outline, bottom, top in (block for block in blocks if block[2] > block[1] + 1):
            points = [
                self.new("IfcCartesianPoint", numbers(p / self.scale)) for p in plan.edges(outline)[:, 0] - pad.centre
            ]
            profile = self.new(
                "IfcArbitraryClosedProfileDef", "AREA", None, self.new("IfcPolyline", [*points, points[0]])
            )
            position, up = (
                self._position(np.array([0, 0, bottom - pad.bottom])),
                self.shared("IfcDirection", [0.0, 0.0, 1.0]),
            )
            solids.append(self.new("IfcExtrudedAreaSolid", profile, position, up, (top - bottom) / self.scale))
        body = self.new("IfcShapeRepresentation", self.context, "Body", "SweptSolid", solids)
        origin = self.frame.to_model(np.r_[pad.centre, pad.bottom])
        footing = self.new(
            "IfcFooting",
            GlobalId=pad.guids[0],
            OwnerHistory=self.history,
            Name=structure.solids[pad.guids[0]].name,
            ObjectType="Proposed by Sariya",
            ObjectPlacement=self.new("IfcLocalPlacement", None, self._position(origin, self.frame.axes)),
            Representation=self.new("IfcProductDefinitionShape", None, None, [body]),
            Tag=pad.name,
            PredefinedType="PAD_FOOTING",
        )
        values = {"ProposedBy": "Sariya", "Basis": f"{self.scope.stamp}. {self.scope.loads}"}
        relations = [
            ("material", self.shared("IfcMaterial", f"Concrete M{pad.fck:.0f}")),
            ("properties", self._property_set(FOOTING_SET, "IfcLabel", values)),
        ]
        self._relate(footing, self.model.by_guid(feet[0].guids[0]), relations)

    def _relate(self, product: Entity, beside: Entity, relations: list[tuple[str, Entity]]) -> None:
        """The product goes in the storey of the element beside it."""
        place = (
            self._places.get(beside.id()) or storey_of(beside) or next(iter(self.model.by_type("IfcBuilding")), None)
        )
        self._places[product.id()] = place
        for relation, other in relations + [("place", place)] * bool(place):
            self._related.setdefault((relation, other.id()), []).append(product)

    def add(self, item: Item) -> None:
        bars, bar_type = item.bars, self._type(item)
        # Placements are given from the first bar, so that sets which are alike share one map.
        first = bars.axes[0]
        origins, axes = (bars.origins - bars.origins[0]) @ first.T, bars.axes @ first.T
        key = ("set", bar_type.id(), (origins.round(2) + 0.0).tobytes(), (axes.round(7) + 0.0).tobytes())
        if key not in self._shared:
            self._shared[key] = self._map(
                [self._mapped(bar_type.RepresentationMaps[0], *one) for one in zip(origins, axes)],
                "MappedRepresentation",
            )
        body = self.new(
            "IfcShapeRepresentation",
            self.context,
            "Body",
            "MappedRepresentation",
            [self._mapped(self._shared[key], np.zeros(3), np.eye(3))],
        )
        placement = self.new(
            "IfcLocalPlacement", None, self._position(self.frame.to_model(bars.origins[0]), first @ self.frame.axes)
        )
        role = {"BarRole": _ROLES[bars.role][0]} if self.old else {}
        product = self.rooted(
            "IfcReinforcingBar",
            f"{bars.guids[0]} {bars.role}",
            Name=f"{'HOLD ' * item.hold}{item.member} {bars.role} {len(bars)}-T{bars.diameter} {item.mark}",
            ObjectType=bars.role,
            ObjectPlacement=placement,
            Representation=self.new("IfcProductDefinitionShape", None, None, [body]),
            Tag=item.mark,
            SteelGrade=self.steel,
            **self._sizes(item),
            **role,
        )
        hosts = [self.model.by_guid(guid) for guid in bars.guids]
        relations = [("host", host) for host in hosts] + [
            ("type", bar_type),
            ("material", self.shared("IfcMaterial", self.steel)),
        ]
        self._relate(product, hosts[0], relations + [("properties", found) for found in self._properties(item)])

    def _property_set(self, name: str, kind: str, values: dict[str, str]) -> Entity:
        key = f"{name} {values}"
        if key not in self._shared:
            for pair in values.items():
                if pair not in self._shared:
                    self._shared[pair] = self.new("IfcPropertySingleValue", pair[0], None, self.new(kind, pair[1]))
            self._shared[key] = self.rooted(
                "IfcPropertySet", key, Name=name, HasProperties=[self._shared[pair] for pair in values.items()]
            )
        return self._shared[key]

    def _properties(self, item: Item) -> list[Entity]:
        bars = item.bars
        own = {
            "Member": item.member,
            "Status": item.status,
            "Basis": f"{self.scope.stamp}. {self.scope.loads}",
            "Standard": "; ".join(self.scope.standards),
        }
        own |= {"Spacing": f"{bars.spacing:g} mm"} if bars.spacing else {}
        found = [self._property_set(PROPERTY_SET, "IfcLabel", own)]
        if not self.old:
            found.append(self._property_set("Pset_ElementComponentCommon", "IfcIdentifier", {"Reference": item.mark}))
        amounts = ("quantities", len(bars), bars.shape.cut_length, bars.diameter)
        if amounts not in self._shared:
            quantities = [
                self.shared(
                    "IfcQuantityCount",
                    "Count",
                    None,
                    None,
                    len(bars) if self.model.schema == "IFC4X3" else float(len(bars)),
                ),
                self.shared("IfcQuantityLength", "Length", None, None, len(bars) * bars.shape.cut_length / self.scale),
                self.shared("IfcQuantityWeight", "Weight", None, None, round(bars.mass, 3) / self.kg_per_unit),
            ]
            self._shared[amounts] = self.rooted(
                "IfcElementQuantity", str(amounts), Name="Qto_ReinforcingElementBaseQuantities", Quantities=quantities
            )
        return [*found, self._shared[amounts]]

    def relate(self) -> None:
        kinds = {
            "host": ("IfcRelAssignsToProduct", "RelatedObjects", "RelatingProduct"),
            "type": ("IfcRelDefinesByType", "RelatedObjects", "RelatingType"),
            "material": ("IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial"),
            "place": ("IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure"),
            "properties": ("IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition"),
        }
        for (relation, number), products in self._related.items():
            other = self.model.by_id(number)
            kind, many, one = kinds[relation]
            self.rooted(kind, getattr(other, "GlobalId", ""), **{many: products, one: other})


def _identity(value: Any) -> Any:
    """Entities are told apart by their numbers, which is far quicker than by their contents."""
    if isinstance(value, list):
        return tuple(map(_identity, value))
    return f"#{value.id()}" if isinstance(value, ifcopenshell.entity_instance) else value


def _kilograms_per_unit(model: IfcFile) -> float:
    unit = ifcopenshell.util.unit.get_project_unit(model, "MASSUNIT")
    factor = 1.0
    while unit and unit.is_a("IfcConversionBasedUnit"):
        factor *= unit.ConversionFactor.ValueComponent.wrappedValue
        unit = unit.ConversionFactor.UnitComponent
    return float(factor * ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix) / 1000) if unit else 1.0
