"""What each lift of a column must resist: its effective lengths, and its actions with slenderness and eccentricity."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from sariya_design import plan
from sariya_design.analysis.cases import Combinations
from sariya_design.basis import Basis
from sariya_design.check import Check
from sariya_design.codes import is875, is13920
from sariya_design.codes.is456 import columns, shear
from sariya_design.codes.is2502 import bar_area
from sariya_design.given import Arrangement, Release
from sariya_design.sections.interaction import ColumnSection, circle, rectangle
from sariya_design.structure.building import Structure
from sariya_design.structure.columns import ColumnStack, Lift
from sariya_design.structure.footings import Pad
from sariya_design.units import Array, Ratio

if TYPE_CHECKING:
    from sariya_design.analysis.forces import LiftForces
    from sariya_design.members.basement import EarthDemand

PLACES = ("foot", "mid-height", "head")
FIXED_BASE = 0.2  # beta on a footing, which the soil holds less than fully
THICKEST_SLAB = 200.0  # a soffit nearer the top than this is a slab's
_Rows = tuple[tuple[float, ...], ...]
_EACH_WAY = np.tile(np.r_[np.eye(2), -np.eye(2)], (2, 1))
PROPPED = 1e-6  # of a released beam's stiffness: it holds a column in place, and lets it turn
SLAB_SPAN = 5000.0  # taken for a slab that alone restrains a column


@dataclass(frozen=True, eq=False)
class BeamsAtJoint:
    """What the beams' bars can deliver to a joint, along each of the column's axes."""

    moment: Array
    force: Array
    width: Array
    faces: int
    largest_bar: float


@dataclass(frozen=True)
class WallBars:
    """On each face of a pier, where they are given."""

    end_bars: int
    end_size: int
    web_size: int
    spacing: float
    horizontal: tuple[int, float]  # size and spacing


@dataclass(frozen=True, eq=False)
class LiftDemand:
    """Lengths and flags are along each of the lift's axes. Forces are factored: (combination, foot or head, ...)."""

    lift: Lift
    name: str
    unsupported: Array
    effective: Array
    sway: Array
    free_end: bool
    load: Array
    moment: Array
    shear: Array
    combinations: Array
    head: float = np.inf  # the highest soffit of the beams at its top, where its bars must be developed
    seismic: Array = field(default_factory=lambda: np.zeros(0, int))  # the combinations with earthquake
    limits: tuple[Check, ...] = ()
    least_grade: float = 0.0  # of IS 13920; none where the frame is not ductile
    into_footing: float = 0.0  # how far its confinement goes on, short of the footing's mat
    head_beams: BeamsAtJoint | None = None
    strong: Array = field(
        default_factory=lambda: np.zeros((2, 2))
    )  # its share of the beams' moments: (foot or head, axis)
    sway_shear: Array = field(default_factory=lambda: np.zeros(2))  # when the beams yield
    bars: tuple[tuple[int, int], int] | None = None  # if they are given: their number along each axis, and their size
    wall_bars: WallBars | None = None
    ducts: tuple[tuple[float, ...], ...] = ()  # that cross it: a normal in its axes, an offset, and a diameter
    earth: "EarthDemand | None" = None

    @cached_property
    def stretched(self) -> bool:
        """Whether it has more tension than bending would give."""
        return bool((self.load < -0.05 * self.lift.fck * self.lift.area).any())

    @cached_property
    def _known(self) -> dict[tuple[int, float], tuple[Array, Array, Array | None]]:
        return {}

    @cached_property
    def design_shear(self) -> Array:
        """By combination and axis; any but a rectangle has the resultant."""
        shear = np.abs(self.shear)
        shear[self.seismic] = np.maximum(shear[self.seismic], self.sway_shear)
        return (
            np.maximum(np.hypot(*self.shear.T), shear.max(1))[:, None]
            if self.lift.round or self.lift.corners
            else shear
        )

    def resisted(self, section: ColumnSection, end: int) -> Array:
        """The least moment that a section resists along each axis, under the loads that go with earthquake."""
        loads = self.load[self.seismic, end]
        extremes = np.array((loads.min(), loads.max())).repeat(4)
        return np.asarray(section.moment_capacity(extremes, _EACH_WAY).reshape(4, 2).min(0))

    def level(self, place: int) -> float:
        return self.lift.bottom + place / 2 * (min(self.head, self.lift.top) - self.lift.bottom)

    def sway_moments(self) -> Array:
        """The additional moments that the footing must hold, along each axis, for each newton of load."""
        sides = np.array(self.lift.sides)
        return np.asarray(
            columns.additional_moment(1.0, self.effective, sides)
            * columns.is_slender(self.effective, sides)
            * self.sway
        )

    def actions(self, section: ColumnSection, place: int, above: float = 0.0) -> tuple[Array, Array, Array]:
        """Loads, moments and combination names at one of PLACES, or a little `above` the foot. IS 456 cl 25.4 and 39.7.

        Each combination comes twice, with the least eccentricity along one axis and then the other.
        """
        if (place, above) not in self._known:
            self._known[place, above] = self._whatever_the_bars(place, above)
        loads, moments, added = self._known[place, above]
        if added is not None:
            squash = columns.squash_load(self.lift.area, section.areas.sum(), section.fck, section.fy)
            moments = moments + added * columns.additional_moment_factor(loads[:, None], squash, section.balanced_loads)
        return loads, moments, np.concatenate((self.combinations, self.combinations))

    def _whatever_the_bars(self, place: int, above: float) -> tuple[Array, Array, Array | None]:
        """Loads, first-order moments, and any that slenderness adds before they are reduced."""
        sides = np.array(self.lift.sides)
        load = self.load @ [1 - place / 2, place / 2]
        if place == 1:
            first = columns.braced_initial_moment(self.moment[:, 0], self.moment[:, 1])
        else:
            share = place / 2 + above / max(self.level(2) - self.lift.bottom, 1.0)
            first = np.abs(self.moment[:, 0] * (1 - share) + self.moment[:, 1] * share)
        if self.earth:
            first = first + np.outer(self.earth.moment[:, place], [0, 1])
        added = columns.additional_moment(load[:, None], self.effective, sides)
        added = added * columns.is_slender(self.effective, sides) * (self.sway | (place == 1))
        least = load.clip(0)[:, None] * columns.minimum_eccentricity(self.unsupported, self.lift.extents)
        moments = np.concatenate([np.maximum(first, least * axis) for axis in np.eye(2)])
        return np.concatenate((load, load)), moments, np.concatenate((added, added)) if added.any() else None


def column_section(lift: Lift, bars: Array, areas: Array, fy: float) -> ColumnSection:
    """Sections that are alike share one interaction surface."""
    rows = sorted(zip(*(bars.T.round() + 0.0).tolist(), areas.round(1).tolist()))
    return _section(lift.sides, lift.round, lift.corners, tuple(rows), lift.fck, fy)


@lru_cache(maxsize=1024)
def _section(
    sides: tuple[float, float], is_round: bool, corners: _Rows, bars: _Rows, fck: float, fy: float
) -> ColumnSection:
    table = np.array(bars).reshape(-1, 3)
    outline = np.array(corners) if corners else circle(sides[0]) if is_round else rectangle(*sides)
    return ColumnSection(outline, table[:, :2], table[:, 2], fck, fy)


def shear_resistance(
    demand: LiftDemand, points: Array, sizes: Array, tie_amount: Ratio, fy: float
) -> tuple[Array, Array]:
    """The resistance, (combination, axis), and the area that the shear stress acts on."""
    lift = demand.lift
    sides = np.array(lift.sides)
    if lift.corners:  # one limb takes it all, the thin way for its ties
        area = min(limb.area for limb in lift.limbs)
        depth = np.full(2, 0.8 * lift.thickness)
        width, tension = 0.8 * area / depth, bar_area(sizes).sum() * area / lift.area / 3
    elif lift.round:
        width, depth, tension = 0.8 * sides, 0.8 * sides, bar_area(sizes).sum() / 3
    else:
        width, depth = sides[::-1], sides / 2 + points.max(0)
        tension = bar_area(sizes) @ (points > points.max(0) - 15)
    tau_c = shear.concrete_strength(100 * tension / (width * depth), lift.fck)
    tau_c = tau_c * shear.axial_factor(demand.load.min(1), lift.area, lift.fck)[:, None]
    ties = shear.link_resistance(tie_amount * (np.pi / 4 if lift.round else 1), depth, fy)
    return tau_c * width * depth + ties, width * depth


def imposed_share(stack: ColumnStack, index: int, structure: Structure, reduce: bool, unreduced: float) -> float:
    """What the storey reduction leaves of the imposed load on a lift."""
    decks = [structure.decks[lift.deck] for lift in stack.lifts[index:] if lift.deck is not None]
    footprint = stack.lifts[index].footprint
    floors = sum(any(floor.concrete.intersects(footprint) for floor in deck.floors) for deck in decks)
    share = is875.storey_factor(floors) if reduce else 1.0
    return share + (1 - share) * unreduced


def stack_demand(
    stack: ColumnStack, forces: "tuple[LiftForces, ...]", structure: Structure, strength: Combinations, basis: Basis
) -> tuple[LiftDemand, ...]:
    lifts = stack.lifts
    decks = [stack.base_deck, *(lift.deck for lift in lifts)]
    demands, restraint = [], cache(lambda deck, way: _restraint(stack, structure, deck, np.array(way)))
    for index, (lift, own) in enumerate(zip(lifts, forces)):
        unsupported, effective, sways, free_end = [], [], [], False
        for direction in lift.axes:
            holds = [restraint(deck, tuple(direction)) for deck in decks]
            # The length runs on past any level where nothing holds the column in this direction.
            low = max((k for k in range(index + 1) if holds[k][0]), default=0)
            high = min((k for k in range(index + 1, len(decks)) if holds[k][0]), default=len(lifts))
            free = not holds[high][0]
            sway = (
                free
                or max(forces[k].stability[np.abs(lifts[k].axes @ direction).argmax()] for k in range(low, high))
                > columns.SWAY_INDEX
            )
            betas = []
            for k in (low, high):
                meeting = lifts[max(k - 1, 0) : k + 1]
                column = sum(
                    float(c.inertias @ (c.axes @ direction) ** 2) / max(c.top - c.bottom, 50.0) for c in meeting
                )
                betas.append(column / (column + holds[k][0] * (1.5 if sway else 0.5)))
            if low == 0 and stack.base in ("pad", "ground") and not structure.pinned(stack, basis.pinned_bases):
                betas[0] = min(betas[0], FIXED_BASE)
            length = max(min(holds[high][1], lifts[high - 1].top) - lifts[low].bottom, 1.0)
            unsupported.append(length)
            effective.append(length * columns.effective_length_ratio(betas[0], betas[1], sway))
            sways.append(sway)
            free_end |= free
        if stack.wall:  # braced by its floors, with no credit for their fixity. IS 456 cl 32.2.4.
            height = max(unsupported[1], 1.0)
            unsupported, effective, sways = [height] * 2, [height, height * (2 if free else 1)], [False] * 2
        # Along each axis the head's moment is that at the soffit of the beams which bend it that way.
        soffits = _soffits(stack, lift, structure)
        moment = strength.of(own.moment)
        moment[:, 1] += strength.of(own.shear) * (soffits - lift.clear_top)
        head = head_level(stack, lift, structure)
        pad = next((pad for pad in structure.pads if pad.name == stack.base_on and index == 0), None)
        load = strength.of(own.load, imposed_share(stack, index, structure, basis.storey_reduction, own.unreduced))
        demands.append(
            LiftDemand(
                lift,
                f"{stack.name}/{index + 1}",
                np.array(unsupported),
                np.array(effective),
                np.array(sways),
                free_end,
                load,
                moment,
                strength.of(own.shear),
                strength.names,
                head,
                np.flatnonzero(strength.seismic),
                own.limits,
                ductile_grade(structure, basis),
                into_footing(pad, basis) if pad else 0.0,
                bars=_given_bars(lift, basis.own(*lift.guids).bars),
            )
        )
    return tuple(demands)


def _given_bars(lift: Lift, given: Arrangement) -> tuple[tuple[int, int], int] | None:
    """Unless the number on a face is given too, they are spread as evenly as they go."""
    if not given.vertical:
        return None
    number, size = given.vertical
    if lift.round:
        return (number, 0), size
    long, short = np.sort(lift.sides)[::-1] - 110
    both = number // 2 + 2
    many = given.on_long_face or min(range(both - 2, 1, -1), key=lambda n: max(long / (n - 1), short / (both - n - 1)))
    return (many, both - many) if lift.sides[0] >= lift.sides[1] else (both - many, many), size


def into_footing(pad: Pad, basis: Basis) -> float:
    mat = 80 + (basis.given_cover(pad.guids) or 50)
    return float(np.clip(pad.top - pad.seat - mat, 0, is13920.INTO_FOOTING)) * basis.ductile


def _soffits(stack: ColumnStack, lift: Lift, structure: Structure) -> Array:
    levels = [_restraint(stack, structure, lift.deck, direction)[1] for direction in lift.axes]
    return np.clip(levels, lift.clear_top, lift.top)


def head_level(stack: ColumnStack, lift: Lift, structure: Structure) -> float:
    """The highest soffit of the beams at a lift's top."""
    return float(max([lift.clear_top, *(z for z in _soffits(stack, lift, structure) if z < lift.top - THICKEST_SLAB)]))


def ductile_grade(structure: Structure, basis: Basis) -> float:
    """The least grade that IS 13920 allows; none if it does not apply."""
    height = max((deck.top for deck in structure.decks), default=0.0) - structure.founding_level
    return is13920.least_grade(height, basis.site.zone) if basis.site and basis.ductile else 0.0


def with_beams(
    demands: Sequence[LiftDemand], joints: Sequence[BeamsAtJoint | None], storeys: int
) -> tuple[LiftDemand, ...]:
    """Adds what the beams at each lift's head ask of the columns below and above. IS 13920 cl 7.2 and 7.5."""
    strong, delivered = np.zeros((len(demands) + 1, 2, 2)), np.zeros((len(demands) + 1, 2))
    for index, beams in enumerate(joints):
        if beams is None:
            continue
        delivered[index + 1] = is13920.OVERSTRENGTH * beams.moment
        lifts = [demand.lift for demand in demands[index : index + 2]]
        if len(lifts) == 2 or storeys <= is13920.ROOF_EXEMPT_ABOVE:
            moduli = np.array(
                [lift.area * (np.array(lift.sides) @ np.abs(lift.axes @ lifts[0].axes.T)) for lift in lifts]
            )
            shares = delivered[index + 1] * moduli / moduli.sum(0)
            strong[index, 1], strong[index + 1, 0] = shares[0], shares[-1]
    return tuple(
        replace(
            d,
            head_beams=beams,
            strong=strong[k],
            sway_shear=delivered[k : k + 2].max(0) / max(d.lift.top - d.lift.bottom, 1000.0),
        )
        for k, (d, beams) in enumerate(zip(demands, joints))
    )


def _restraint(
    stack: ColumnStack, structure: Structure, deck_index: int | None, direction: Array
) -> tuple[float, float]:
    """The sum of I / L of what holds a column at a deck in one direction, and the level of its highest soffit."""
    if deck_index is None:
        return 0.0, np.inf
    lift = next((lift for lift in stack.lifts if lift.deck == deck_index), stack.lifts[0])
    decks = [structure.decks[index] for index in (lift.decks if lift.deck == deck_index else [deck_index])]
    stiffness, soffits = 0.0, []
    for line in (line for deck in decks for line in deck.meeting.get(stack.name, ())):
        for joint in (j for j in line.joints if j.other == stack.name):
            share = float(line.direction_at(joint.at) @ direction) ** 2
            for side in (-1, 1):
                onward = [
                    j for j in line.joints if side * (j.at - joint.at) > joint.end - joint.start and j.kind != "post"
                ]
                rigid = [abs(j.at - joint.at) for j in onward if j.kind != "beam"]
                if onward and share > 0.1:
                    span = (
                        min(rigid) if rigid else 2 * max(abs(j.at - joint.at) for j in onward)
                    )  # a far end on a beam is hinged
                    depth = float(line.depth_at(joint.at + side * (joint.end - joint.start)))
                    free = Release(line.name, line.joints.index(joint), side) in structure.releases
                    stiffness += share * line.width * depth**3 / 12 / span * (PROPPED if free else 1.0)
                    soffits.append(line.top - depth + float(line.rise_at(joint.at)))
    if any(
        (one.wall or lift.wall) and one is not lift and one.footprint.distance(lift.footprint) < 10
        for one in structure.lifts_by_deck.get(deck_index, ())
    ):
        stiffness += 1e5  # a wall that it meets holds it
    floors = [floor for deck in decks for floor in deck.floors if floor.outline.distance(lift.footprint) < 70]
    if floors and not soffits:
        floor = floors[0]
        thickness = min(part.thickness for part in floor.parts if part.outline.distance(lift.footprint) < 70)
        width = lift.thickness + 3 * thickness
        if any(lift.footprint.intersects(post.footprint) for panel in floor.panels for post in panel.posts):
            # A flat slab holds it with its column strip, a quarter of the span wide in each quarter that has slab.
            quarters = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]]) @ [direction, plan.left_of(direction)]
            width = max(width, SLAB_SPAN / 4 * plan.holds(floor.concrete, lift.centre + SLAB_SPAN / 5 * quarters).sum())
        return width * thickness**3 / 12 / SLAB_SPAN, floor.levels(lift.centre)[0]
    return stiffness, max(soffits, default=np.inf)
