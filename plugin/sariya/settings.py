"""The settings: their keys, their limits, and the design basis that they make."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from sariya.forces.cases import ROLES
from sariya.keys import chosen
from sariya.overrides.table import BAR_SIZES, Override
from sariya_design.basis import Basis, Prestressing, Site
from sariya_design.codes import is875
from sariya_design.codes.is456.cover import EXPOSURES, FIRE_HOURS
from sariya_design.given import Given
from sariya_design.structure.retained import Retained
from sariya_design.units import KN, KN_M2, KN_M3

_TREATMENTS = ("concrete", "steel", "timber", "masonry", "load-bearing masonry", "finish")
_SIDES = {"+x": (1.0, 0.0), "-x": (-1.0, 0.0), "+y": (0.0, 1.0), "-y": (0.0, -1.0)}
_ZONES = ("II", "III", "IV", "V")


def _one_of(*choices: object) -> BeforeValidator:
    return BeforeValidator(lambda value: chosen(value, choices))


def _bar_sizes(sizes: list[int]) -> list[int]:
    if set(sizes) - set(BAR_SIZES) or min(sizes, default=99) > 10 or max(sizes) < 12:
        raise ValueError(f"choose from {list(BAR_SIZES)}, with one size of 8 or 10 and one of 12 or more")
    return sorted(set(sizes))


def _number(default: float | None, least: float, most: float, description: str) -> Any:
    return Field(default, ge=least, le=most, strict=True, description=description)


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class _Project(_Table):
    name: str | None = Field(
        default=None, description="For the title block. Without it, the model's file name is used."
    )
    number: str | None = Field(default=None, coerce_numbers_to_str=True, description="The job's, for the title block.")
    client: str | None = Field(default=None, description="For the title block.")
    office: str | None = Field(default=None, description="That issues the drawings, for the title block.")


class _Materials(_Table):
    concrete: Annotated[str, _one_of(*(f"M{k}" for k in range(20, 65, 5)))] = Field(
        default="M25", description="M20 to M60, for elements whose material gives no grade."
    )
    steel: Annotated[str, _one_of(*(f"Fe{k}{d}" for k in (415, 500, 550) for d in ("", "D")))] = Field(
        default="Fe500D", description="Fe415, Fe500 or Fe550, with or without D."
    )
    treat_as: dict[str, Annotated[str, _one_of(*_TREATMENTS)]] = Field(
        default={},
        description='What a material, type, element or GlobalId is, whatever the model says: {"Name" = "steel"}.',
    )
    aggregate_mm: float = _number(20.0, 10, 40, "The largest aggregate, which sets the gaps between bars.")


class _Durability(_Table):
    exposure: Annotated[str, _one_of(*EXPOSURES)] = Field(
        default="mild",
        description=f"IS 456 Table 3: {', '.join(EXPOSURES)}.",
    )
    soil_exposure: Annotated[str, _one_of(*EXPOSURES)] = Field(
        default="moderate", description="The least exposure of footings, and of beams and slabs near the soil."
    )
    fire_rating_h: Annotated[float, _one_of(*FIRE_HOURS)] = Field(
        default=0.0, description="0 for none, or 0.5, 1, 1.5, 2, 3 or 4. It sets cover and least sizes."
    )


class _Loads(_Table):
    occupancy: Annotated[str, _one_of(*is875.OCCUPANCIES)] = Field(
        default="residential", description=f"IS 875 (Part 2): {', '.join(is875.OCCUPANCIES)}."
    )
    imposed_kn_m2: float | None = _number(None, 0, 50, "On floors. Without it, the occupancy's value is used.")
    roof_imposed_kn_m2: float | None = _number(
        None, 0, 50, "On roofs. Without it, imposed_kn_m2 if that is given, or else 1.5."
    )
    finishes_kn_m2: float = _number(
        1.5, 0, 20, "On every slab: finishes, services, and partitions that are not in the model."
    )
    masonry_kn_m3: float = _number(20.0, 3, 30, "The weight of walls, with their plaster.")
    storey_reduction: bool = Field(
        default=True, strict=True, description="Reduce the imposed load on columns and footings by the floors carried."
    )


class _Soil(_Table):
    bearing_capacity_kn_m2: float = _number(
        150.0, 20, 5000, "The net safe bearing pressure. The footing's weight is counted against it, but not the fill."
    )
    column_base: Annotated[str, _one_of("fixed", "pinned")] = Field(default="fixed", description="fixed or pinned.")
    ground_slabs: bool = Field(default=True, strict=True, description="false designs every slab as suspended.")
    type: Annotated[str, _one_of("hard", "rock", "medium", "soft")] = Field(
        default="medium", description="hard, medium or soft, for the earthquake's spectrum."
    )
    bearing_increase_percent: float | None = _number(
        None, 0, 50, "With wind or earthquake. Without it, 25, or none on soft soil."
    )
    propose_footings: bool = Field(
        default=True, strict=True, description="Size a footing for each column and wall that has none, and add it."
    )
    subgrade_kn_m3: float | None = _number(
        None, 1000, 1e6, "The soil's stiffness under rafts and strips. Without it, 120 times the bearing capacity."
    )
    pile_capacity_kn: float | None = _number(
        None, 20, 50_000, "The safe load on one pile. Without it, 2.5 MPa on the pile's section."
    )
    pile_uplift_kn: float = _number(0.0, 0, 20_000, "The safe pull on one pile.")
    friction: float = _number(0.45, 0.1, 0.8, "Under footings, against sliding.")


class _Seismic(_Table):
    zone: Annotated[str, _one_of(*_ZONES)] = Field(default="II", description="II to V.")
    importance: float | None = _number(
        None, 1, 2, "I. Give 1.2 for over 200 occupants. Without it, 1.5 for a school, hospital or hall, else 1."
    )
    ductile: bool | None = Field(
        default=None, strict=True, description="Detail to IS 13920. It is compulsory in zones III to V."
    )
    response_reduction: float | None = _number(
        None, 1.5, 5, "R. Without it, 3; or if ductile, 5 for a frame and 4 with walls."
    )
    infill: bool | None = Field(
        default=None,
        strict=True,
        description="Masonry fills the frames, which shortens the period. Without it, true if the model has walls.",
    )
    response_spectrum: bool = Field(
        default=False, strict=True, description="true uses it even where the static method is allowed."
    )


class _Wind(_Table):
    basic_speed_m_s: float = _number(39.0, 20, 80, "Vb of IS 875 (Part 3).")
    terrain_category: int = _number(2, 1, 4, "1 is open sea or flat land, and 4 a city centre.")
    speed_factor: float = _number(
        1.0, 0.6, 2.0, "k1 x k3 x k4: for risk, topography and importance in a cyclone region."
    )
    cyclone_region: bool = Field(default=False, strict=True, description="true takes the directionality factor as 1.")
    force_coefficient: float | None = _number(
        None, 0.5, 3.0, "Cf. Without it, the wall pressures of Table 5 are added."
    )


class _Analysis(_Table):
    lateral: bool = Field(default=True, strict=True, description="false designs for gravity loads only.")
    redistribution_percent: float = _number(
        0.0, 0, 30, "Of beams' support moments. At most 10 is used in a frame of more than four storeys."
    )


class _Prestress(_Table):
    beams: list[Annotated[str, Field(min_length=1)]] = Field(
        default=[], description='The beams to post-tension, by name, type or GlobalId. * is any text: ["PT*"].'
    )
    system: Annotated[Literal["bonded", "unbonded"], _one_of("bonded", "unbonded")] = Field(
        default="bonded", description="bonded (grouted) or unbonded."
    )
    strand_mm: Annotated[float, _one_of(12.7, 15.2)] = Field(default=12.7, description="12.7 or 15.2, of 1860 MPa.")
    member_type: int = _number(2, 1, 2, "Of IS 1343: 1 allows no tension in service, and 2 allows 3 MPa.")
    transfer_strength_percent: float = _number(80.0, 50, 100, "Of the concrete's grade, when it is stressed.")
    transfer_age_days: float = _number(14.0, 3, 90, "When it is stressed, for creep and shrinkage.")
    duct_friction: float = _number(0.25, 0.04, 0.55, "Between strand and duct.")
    wobble_per_m: float = _number(0.002, 0, 0.01, "The further friction for each metre of duct.")
    slip_mm: float = _number(6.0, 0, 15, "The draw-in at a live anchorage.")
    longest_tendon_m: float = _number(40.0, 10, 200, "A longer one is made of lengths that couplers join.")

    def basis(self) -> Prestressing:
        return Prestressing(
            self.system,
            self.strand_mm,
            self.member_type,
            self.transfer_strength_percent / 100,
            self.transfer_age_days,
            self.duct_friction,
            self.wobble_per_m / 1000,
            self.slip_mm,
            1000 * self.longest_tendon_m,
        )


class _Fill(_Table):
    fill_side: Annotated[str | None, _one_of(*_SIDES)] = Field(
        default=None, description="+x, -x, +y or -y, in the model. Without it, over the heel, or away from the floors."
    )
    fill_level_m: float | None = _number(None, -100, 9000, "The model's level of the fill. Without it, the wall's top.")
    ground_level_m: float | None = _number(
        None, -100, 9000, "In front of a wall that stands free. Without it, the top of its base."
    )
    water_level_m: float | None = _number(None, -100, 9000, "The highest in the fill. Without it, the fill is drained.")
    fill_kn_m3: float = _number(18.0, 12, 24, "The fill's unit weight.")
    friction_angle_deg: float = _number(30.0, 15, 45, "Of the fill, which has no cohesion.")
    fill_slope_deg: float = _number(0.0, 0, 60, "Of its surface, rising from the wall.")
    surcharge_kn_m2: float = _number(10.0, 0, 100, "A service load all over the fill.")


class Retaining(_Fill):
    walls: list[Annotated[str, Field(min_length=1)]] = Field(
        default=[], description='The walls that retain earth, by name, type or GlobalId. * is any text: ["RW*"].'
    )
    not_retaining: list[Annotated[str, Field(min_length=1)]] = Field(
        default=[], description="Those that retain none, whatever their names or levels suggest."
    )
    wall: dict[str, _Fill] = Field(
        default={}, description='The keys above for one wall, such as { "RW2" = { fill_level_m = 1.5 } }.'
    )

    def retained(self, own: _Fill | None) -> Retained:
        fill = self.model_copy(update=own.model_dump(exclude_unset=True) if own else {})
        level, front, water = (
            None if at is None else 1000 * at for at in (fill.fill_level_m, fill.ground_level_m, fill.water_level_m)
        )
        angles = math.radians(fill.friction_angle_deg), math.radians(fill.fill_slope_deg)
        side, weight = _SIDES.get(fill.fill_side or ""), fill.fill_kn_m3 * KN_M3
        return Retained(side, level, front, water, weight, *angles, fill.surcharge_kn_m2 * KN_M2)


class OutsideForces(_Table):
    tables: Annotated[list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)] = Field(
        default=[], description="CSV or XLSX files of another analysis, from this file. Members take their forces."
    )
    cases: dict[str, Annotated[str, _one_of(*ROLES)]] = Field(
        default={}, description='The role of each load case, such as { "LL" = "imposed", "EQX" = "earthquake x" }.'
    )
    names: dict[str, str] = Field(
        default={}, description='For members with no coordinates, such as { "Story1/B4" = "1B2/3" }.'
    )
    origin_m: list[Annotated[float, Field(strict=True, ge=-1e8, le=1e8)]] = Field(
        default=[0.0, 0.0, 0.0], min_length=3, max_length=3, description="Of the analysis, in the model's x, y and z."
    )
    angle_deg: float = _number(0.0, -360, 360, "From the model's x to that of the analysis, anticlockwise.")
    unmatched: Annotated[str, _one_of("hold", "own")] = Field(
        default="hold", description="A member that the tables lack is on hold, or has Sariya's own forces."
    )
    model_loads: bool = Field(
        default=True, strict=True, description="Take the loads of an IfcStructuralAnalysisModel in the model."
    )


class _Bars(_Table):
    sizes_mm: Annotated[list[int], AfterValidator(_bar_sizes)] = Field(
        default=[8, 10, 12, 16, 20, 25, 32], description="The diameters that may be used."
    )
    sharing_percent: float = _number(
        3.0, 0, 50, "A beam, column or pad takes the bars of a like one if that adds no more steel than this."
    )
    cutting: Annotated[str, _one_of("job", "storey")] = Field(
        default="job", description="The cutting plan is for the whole job, or for each storey."
    )
    stock_length_m: float = _number(12.0, 6, 18, "No bar is cut longer than this.")


class _Drawings(_Table):
    paper: Annotated[str, _one_of("A1", "A2", "A3")] = Field(default="A1", description="A1, A2 or A3.")
    title_block: str | None = Field(
        default=None,
        description="The office's own: the path, from this file, of a DXF with attributes.",
    )


class Settings(_Table):
    project: _Project = _Project()
    materials: _Materials = _Materials()
    durability: _Durability = _Durability()
    loads: _Loads = _Loads()
    soil: _Soil = _Soil()
    seismic: _Seismic = _Seismic()
    wind: _Wind = _Wind()
    analysis: _Analysis = _Analysis()
    prestress: _Prestress = _Prestress()
    retaining: Retaining = Retaining()
    forces: OutsideForces = OutsideForces()
    bars: _Bars = _Bars()
    drawings: _Drawings = _Drawings()
    override: list[Override] = []
    _given: Mapping[str, Given] = {}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.seismic.ductile is False and self.seismic.zone != "II":
            raise ValueError(
                f"seismic.ductile = false: IS 13920 is compulsory in zone {self.seismic.zone}. Remove the key"
            )
        if (self.seismic.response_reduction or 0) > 3 and not self.derived["ductile"]:
            raise ValueError(
                "seismic.response_reduction: IS 1893 Table 9 allows 3 without ductile detailing. "
                "Lower it, or set seismic.ductile = true"
            )
        if self.analysis.lateral and self.derived["ductile"] and self.materials.steel in ("Fe500", "Fe550"):
            raise ValueError(f"materials.steel: IS 13920 cl 5.3 needs more elongation. Use {self.materials.steel}D")
        return self

    @property
    def site_is_given(self) -> bool:
        given = self.seismic.model_fields_set | self.wind.model_fields_set | self.soil.model_fields_set
        return {"zone", "basic_speed_m_s", "bearing_capacity_kn_m2", "type"} <= given

    @property
    def derived(self) -> dict[str, Any]:
        """The values that follow from others unless they are given, by their keys."""
        loads, given, increase = self.loads, self.loads.imposed_kn_m2, self.soil.bearing_increase_percent
        roof = is875.ROOF_WITH_ACCESS_KN_M2 if given is None else given
        return {
            "imposed_kn_m2": is875.OCCUPANCIES[loads.occupancy].floor if given is None else given,
            "roof_imposed_kn_m2": roof if loads.roof_imposed_kn_m2 is None else loads.roof_imposed_kn_m2,
            "importance": self.seismic.importance
            or (1.5 if loads.occupancy in ("school", "hospital", "assembly") else 1.0),
            "subgrade_kn_m3": self.soil.subgrade_kn_m3 or 120 * self.soil.bearing_capacity_kn_m2,
            "ductile": bool(self.seismic.ductile) or self.seismic.zone != "II",
            "bearing_increase_percent": 25.0 * (self.soil.type != "soft") if increase is None else increase,
        }

    def _site(self) -> Site:
        seismic, wind = self.seismic, self.wind
        return Site(
            seismic.zone,
            self.soil.type.replace("rock", "hard"),
            self.derived["importance"],
            self.derived["ductile"],
            seismic.response_reduction,
            seismic.infill,
            seismic.response_spectrum,
            wind.basic_speed_m_s * wind.speed_factor,
            wind.terrain_category,
            wind.cyclone_region,
            wind.force_coefficient,
            self.derived["bearing_increase_percent"] / 100,
        )

    def on_model(self, given: Mapping[str, Given]) -> Self:
        """With what its overrides, and a model's own properties, give to that model's elements."""
        found = self.model_copy()
        found._given = given
        return found

    def basis(self) -> Basis:
        use, floor = is875.OCCUPANCIES[self.loads.occupancy], self.derived["imposed_kn_m2"]
        return Basis(
            site=self._site() if self.analysis.lateral else None,
            redistribution=self.analysis.redistribution_percent / 100,
            fck=float(self.materials.concrete[1:]),
            fy=float(self.materials.steel[2:5]),
            steel=self.materials.steel,
            aggregate=self.materials.aggregate_mm,
            exposure=self.durability.exposure,
            soil_exposure=self.durability.soil_exposure,
            fire_hours=self.durability.fire_rating_h,
            floor_imposed=floor * KN_M2,
            balcony_imposed=use.balcony * KN_M2,
            stair_imposed=max(use.stair, floor) * KN_M2,
            roof_imposed=self.derived["roof_imposed_kn_m2"] * KN_M2,
            storey_reduction=self.loads.storey_reduction and use.reducible,
            finishes=self.loads.finishes_kn_m2 * KN_M2,
            masonry_weight=self.loads.masonry_kn_m3 * KN_M3,
            bearing_capacity=self.soil.bearing_capacity_kn_m2 * KN_M2,
            friction=self.soil.friction,
            pinned_bases=self.soil.column_base == "pinned",
            ground_slabs=self.soil.ground_slabs,
            propose_footings=self.soil.propose_footings,
            subgrade=self.derived["subgrade_kn_m3"] * KN_M3,
            pile_capacity=self.soil.pile_capacity_kn and self.soil.pile_capacity_kn * KN,
            pile_uplift=self.soil.pile_uplift_kn * KN,
            sharing=self.bars.sharing_percent / 100,
            stock_length=1000 * self.bars.stock_length_m,
            bar_sizes=tuple(self.bars.sizes_mm),
            prestressing=self.prestress.basis(),
            given=self._given,
        )

    def values(self, unused: Collection[str] = ()) -> list["Value"]:
        """Every key but those of the `unused` tables, with the value in force and where it came from."""
        found = []
        for name, table in (pair for pair in self if pair[0] not in (*unused, "override")):
            for key, value in table.model_dump().items():
                source: Literal["settings", "default"] = "settings" if key in table.model_fields_set else "default"
                description = type(table).model_fields[key].description
                found.append(Value(name, key, self.derived.get(key, value), source, description))
        return found


@dataclass(frozen=True)
class Value:
    table: str
    key: str
    value: Any
    source: Literal["settings", "default"]
    description: str
