"""The shape of one bar: a centre line of straights and true arcs."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from sariya_design.arrays import cross
from sariya_design.codes import is2502
from sariya_design.memo import remembered
from sariya_design.units import Array

HOOK = 135.0
SPRUNG = 400.0  # a larger radius is that of a curved member, not of a bend
TIP = 1.0  # a curved shape starts and ends with a straight
SAG = 0.5  # of a wide arc from its chords


@dataclass(frozen=True)
class Shape:
    """Starts at the origin along x. Bend k, of `turns[k]` degrees anticlockwise, lies between straights k and k + 1."""

    diameter: float
    straights: tuple[float, ...]
    turns: tuple[float, ...] = ()
    radii: tuple[float, ...] = ()  # of the centre line
    rolls: tuple[float, ...] = ()  # degrees by which its plane turns about the straight before each bend; none if plane

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.diameter, self.straights, self.turns, self.radii, self.rolls))

    def __reduce__(self) -> tuple[object, ...]:
        """In another process it shares what has been worked out there for its equals."""
        return _shared, (self.diameter, self.straights, self.turns, self.radii, self.rolls)

    @cached_property
    def length(self) -> float:
        return sum(self.straights) + sum(
            math.radians(abs(turn)) * radius for turn, radius in zip(self.turns, self.radii)
        )

    @cached_property
    def cut_length(self) -> int:
        return is2502.cut_length(self.length)

    @cached_property
    def mass(self) -> float:
        return self.cut_length / 1000 * is2502.mass_per_metre(self.diameter)

    def pieces(self, arc_points: int = 3) -> list[Array]:
        """Each straight as its two ends and each arc as `arc_points` points, in order."""
        at, (along, left, _), found = np.zeros(3), np.eye(3), []
        for index, straight in enumerate(self.straights):
            if straight > 0:
                found.append(np.array([at, at := at + straight * along]))
            if index < len(self.turns):
                roll, turn = math.radians(self.rolls[index] if self.rolls else 0.0), math.radians(self.turns[index])
                left = math.cos(roll) * left + math.sin(roll) * cross(along, left) if roll else left
                wide = self.radii[index] > (100 if straight < 0.5 or self.straights == (TIP, TIP) else SPRUNG)
                more = max(20, math.ceil(abs(turn) * math.sqrt(self.radii[index] / 8 / SAG)) - 5) * wide
                angles = np.linspace(0, turn, arc_points + (arc_points > 3) * more)[:, None]
                found.append(
                    at + math.copysign(self.radii[index], turn) * (np.sin(angles) * along + (1 - np.cos(angles)) * left)
                )
                at = found[-1][-1]
                along, left = (
                    math.cos(turn) * along + math.sin(turn) * left,
                    math.cos(turn) * left - math.sin(turn) * along,
                )
        return found

    @cached_property
    def points(self) -> Array:
        """The centre line as a fine polyline."""
        return np.concatenate([np.zeros((1, 3)), *(piece[1:] for piece in self.pieces(7))])

    @cached_property
    def steps(self) -> Array:
        """The length of each piece of that polyline."""
        return np.asarray(np.linalg.norm(np.diff(self.points, axis=0), axis=1))

    @cached_property
    def run(self) -> Array:
        """And the distance along it to each point."""
        return np.asarray(np.r_[0, np.cumsum(self.steps)])

    @cached_property
    def lines(self) -> Array:
        """The two ends of each straight."""
        return np.array([piece for piece in self.pieces() if len(piece) == 2])

    @cached_property
    def corners(self) -> Array:
        """Its ends, and where its straights would meet. A ring or a helix has none: use `points`."""
        lines = self.lines
        cuts = [radius * math.tan(math.radians(abs(turn)) / 2) for turn, radius in zip(self.turns, self.radii)]
        inner = [
            end + (end - start) / straight * cut for (start, end), straight, cut in zip(lines, self.straights, cuts)
        ]
        return np.array([lines[0][0], *inner, lines[-1][1]])

    @cached_property
    def closed(self) -> bool:
        """Whether it goes right round something, as a link does."""
        if np.abs(self.turns).sum() < 330:
            return False
        points = self.points - (self.points.min(0) + self.points.max(0)) / 2
        flat = np.linalg.svd(points, full_matrices=False)[2][:2] @ points.T
        return bool(np.ptp(np.unwrap(np.arctan2(*flat))) > np.radians(355))

    @property
    def twists(self) -> tuple[float, ...]:
        """The rolls that a bender is told of. A helix's pitch stands for its own."""
        return () if self.name == "helix" else self.rolls

    @cached_property
    def curve(self) -> float:
        """The radius to which it follows a curved member, if it does."""
        least = 0.0 if self.straights == (TIP, TIP) else SPRUNG
        return max((r for r in self.radii if r > least and all(self.straights)), default=0.0)

    @cached_property
    def developed(self) -> "Shape":
        """As it is bent before it is curved."""
        straights, bends = [self.straights[0]], []
        planes = np.radians(np.cumsum(self.rolls or np.zeros(len(self.turns))))
        first = next((plane for plane, radius in zip(planes, self.radii) if radius != self.curve), 0.0)
        for turn, radius, straight, plane in zip(self.turns, self.radii, self.straights[1:], planes):
            if radius == self.curve:
                straights[-1] += math.radians(abs(turn)) * radius + straight
            else:
                straights.append(straight)
                bends.append((turn * math.copysign(1, math.cos(plane - first)), radius))
        return (
            Shape(self.diameter, tuple(straights), tuple(b[0] for b in bends), tuple(b[1] for b in bends))
            if self.curve
            else self
        )

    @cached_property
    def name(self) -> str:
        if self.curve:
            return f"curved {self.developed.name}".removesuffix(" straight")
        sizes = [abs(turn) for turn in self.turns]
        if len(sizes) > 4 and self.rolls and not any(self.straights[1:-1]):
            return "helix"
        if self.rolls:
            return "chair" if len(sizes) == 4 else "in two planes"
        if sizes and sizes[0] == sizes[-1] == HOOK:
            return "cross-tie" if len(sizes) == 2 else "link" if all(self.straights) else "ring"
        if sizes == [90.0] * 5 and abs(sum(self.turns)) == 450:
            return "lapped link"
        square = sum(size > 45 for size in sizes)
        if square > 2:
            return "folded" if square == len(sizes) else "cranked, folded"
        ends = ("straight", "L-bar", "U-bar" if square == 2 and self.turns[0] * self.turns[-1] > 0 else "Z-bar")[
            min(square, 2)
        ]
        return ends if square == len(sizes) else f"cranked {ends}".removesuffix(" straight")

    @cached_property
    def dimensions(self) -> tuple[int, ...]:
        """Each leg, to the outside of its bends. A ring has its tail, outside diameter, overlap and tail.

        A helix has its outside diameter, pitch and number of turns.
        """
        if self.curve:
            return self.developed.dimensions
        if self.name == "helix":
            turn = math.radians(self.turns[0])
            leg = 2 * self.radii[0] * math.tan(turn / 2)
            rise = leg * math.sqrt(math.cos(turn))
            return round(math.sqrt(leg**2 - rise**2) + self.diameter), round(4 * rise), len(self.turns) // 4
        corners = [
            (r + self.diameter / 2) * math.tan(math.radians(min(abs(t), 90)) / 2)
            for t, r in zip(self.turns, self.radii)
        ]
        legs = [round(a + straight + b) for a, straight, b in zip([0.0, *corners], self.straights, [*corners, 0.0])]
        if self.name == "ring":
            overlap = math.radians(abs(sum(self.turns[1:-1])) - 360) * self.radii[1]
            return legs[0], round(2 * self.radii[1] + self.diameter), round(overlap), legs[-1]
        return tuple(legs)


def centre_radius(diameter: float, link: bool = False) -> float:
    return (is2502.link_radius(diameter) if link else is2502.bend_radius(diameter)) + diameter / 2


def shortest_leg(diameter: float) -> float:
    """A standard bend: from the corner of the centre line to an end four diameters past the curve."""
    return centre_radius(diameter) + 4 * diameter


def corner_saving(diameter: float) -> float:
    """How much shorter a right-angle bend is than the corner that it cuts."""
    return (2 - math.pi / 2) * centre_radius(diameter)


def hook_tail(diameter: float) -> float:
    """Beyond a 135-degree bend: IS 13920's length, which also meets IS 456 cl 26.2.2.4."""
    return max(8 * diameter, 75.0)


def through_corners(
    corners: Array, diameter: float, link: bool = False, radii: Array | None = None, exact: bool = False
) -> tuple[Shape, Array, Array]:
    """The bar that follows corners in space, with the origin and axes that put it there.

    Of the four ways to describe a plane bar (either end first, either side up), the same one is always given.
    Its straights are whole millimetres unless it is `exact`.
    """
    shape, forwards, axes = _by_steps((corners[1:] - corners[:-1]).round(7) + 0.0, diameter, link, radii, exact)
    return _one_of(shape, diameter), corners[0 if forwards else -1], axes.copy()


@lru_cache(maxsize=16384, typed=True)
def _one_of(shape: Shape, diameter: float) -> Shape:
    """Equal shapes share what has been worked out for them. A size of 12 is kept apart from one of 12.0."""
    return shape


def _shared(diameter: float, *dimensions: tuple[float, ...]) -> Shape:
    return _one_of(Shape(diameter, *dimensions), diameter)


@remembered(16384)
def _by_steps(steps: Array, diameter: float, link: bool, radii: Array | None, exact: bool) -> tuple[Shape, bool, Array]:
    legs = np.linalg.norm(steps, axis=1)
    along = steps / legs[:, None]
    normals = cross(along[:-1], along[1:])
    if len(normals):
        normal = normals[np.linalg.norm(normals, axis=1).argmax()]
    else:
        normal = cross(along[0], cross(np.eye(3)[2 if abs(along[0, 2]) < 0.9 else 0], along[0]))
    normal = normal / np.linalg.norm(normal)
    sines, cosines = np.linalg.norm(normals, axis=1), (along[:-1] * along[1:]).sum(1)
    turns = np.degrees(np.arctan2(normals @ normal, cosines)).round(4 if exact else 2)
    bends = np.full(len(turns), centre_radius(diameter, link)) if radii is None else radii.round(1)
    cut = np.r_[0, bends * np.tan(np.arctan2(sines, cosines) / 2), 0]
    straights = legs - cut[:-1] - cut[1:] + 1e-4
    straights = straights.round(3).clip(1e-3) if exact else straights.round().clip(1)
    if np.abs(np.cumsum(steps @ normal)).max() > 0.5:
        planes = normals / sines[:, None]
        rolls = np.arctan2((cross(planes[:-1], planes[1:]) * along[1:-1]).sum(1), (planes[:-1] * planes[1:]).sum(1))
        angles = np.degrees([np.arctan2(sines, cosines), np.r_[0, rolls]]).round(4 if exact else 2) + 0.0
        shape = Shape(diameter, *(tuple(row.tolist()) for row in (straights, angles[0], bends, angles[1])))
        return shape, True, np.array([along[0], cross(planes[0], along[0]), planes[0]])

    ways = []
    for backwards in (False, True):
        for side in (1, -1):
            order = slice(None, None, -1 if backwards else 1)
            own_turns = (turns * side * (-1 if backwards else 1))[order] + 0.0
            ways.append((tuple(straights[order].tolist()), tuple(own_turns.tolist()), not backwards, side))
    own_straights, turned, forwards, side = max(ways)
    x = along[0] if forwards else -along[-1]
    axes = np.array([x, cross(side * normal, x), side * normal])
    return Shape(diameter, own_straights, turned, tuple(bends[:: 1 if forwards else -1].tolist())), forwards, axes


def link_corners(width: float, height: float, diameter: float) -> Array:
    """A closed link of these outside sides, about its centre. Both hooks wrap the top left corner."""
    return hoop_corners(
        np.array([[-1, 1], [1, 1], [1, -1], [-1, -1]]) * [width - diameter, height - diameter] / 2, diameter
    )


def hoop_corners(ring: Array, diameter: float) -> Array:
    """A closed link on a convex centre line that runs clockwise. Both hooks wrap its first corner."""
    first, last = (step / abs(step) for step in np.array([ring[1] - ring[0], ring[0] - ring[-1]]) @ [1, 1j])
    over, tail = _hook(diameter)
    over += centre_radius(diameter, True) * (1 - math.tan(abs(np.angle(first / last)) / 2))
    start, end, turn = (
        ring[0] @ [1, 1j] - over * first,
        ring[0] @ [1, 1j] + over * last,
        np.exp(1j * math.radians(HOOK)),
    )
    points = np.array([start - tail * first * turn, start, *(ring[1:] @ [1, 1j]), end, end + tail * last / turn])
    return np.asarray(np.c_[points.real, points.imag])


def lapped_corners(hooked: Array, diameter: float) -> Array:
    """A rectangular link's corners with right-angle bends for its hooks. IS 456 cl 26.2.2.4(b)."""
    second, third, fourth = hooked[2:5]
    first, tail = second + fourth - third, centre_radius(diameter, True) + 8 * diameter
    start, end = (first + tail * (onward - first) / np.linalg.norm(onward - first) for onward in (fourth, second))
    return np.array([start, first, second, third, fourth, first, end])


def cross_tie_corners(length: float, diameter: float) -> Array:
    """A tie of this outside length along x, with its hooks' centres on the axis."""
    over, tail = _hook(diameter)
    x, y, back = (length - diameter) / 2 + over, -centre_radius(diameter, True), tail / math.sqrt(2)
    return np.array([[back - x, y + back], [-x, y], [x, y], [x - back, y + back]])


def _hook(diameter: float) -> tuple[float, float]:
    """How far a hook's corner lies beyond a square one, and the leg from that corner to the bar's end."""
    radius = centre_radius(diameter, True)
    tangent = radius * math.tan(math.radians(HOOK) / 2)
    return tangent - radius, tangent + hook_tail(diameter)


def helix(outside: float, diameter: float, pitch: float, turns: int) -> tuple[Shape, Array, Array]:
    """With the origin and axes that stand it about the upright, from level 0. Each quarter turn is a true arc."""
    across = outside - diameter
    legs = np.array([[0, across, pitch / 4], [-across, 0, pitch / 4], [0, -across, pitch / 4]])
    length = float(np.linalg.norm(legs[0]))
    along = legs / length
    turn, normals = math.acos(along[0] @ along[1]), np.cross(along[:-1], along[1:])
    normals /= math.sin(turn)
    count, roll = 4 * turns, math.degrees(math.acos(normals[0] @ normals[1]))
    straights, radii = (1.0, *[0.0] * (count - 1), 1.0), (length / 2 / math.tan(turn / 2),) * count
    shape = Shape(diameter, straights, (math.degrees(turn),) * count, radii, (0.0, *[roll] * (count - 1)))
    return (
        shape,
        np.array([across / 2, 0, 0]) - along[0],
        np.array([along[0], np.cross(normals[0], along[0]), normals[0]]),
    )


def ring(outside: float, diameter: float, overlap: float = 45.0) -> tuple[Shape, Array]:
    """A round hoop whose hooked ends overlap by some degrees, and its centre in its own plane."""
    radius, small, tail = (outside - diameter) / 2, centre_radius(diameter, True), hook_tail(diameter)
    shape = Shape(
        diameter,
        (tail, 0, 0, 0, 0, 0, 0, tail),
        (HOOK, *[round(72 + overlap / 5, 2)] * 5, HOOK),
        (small, *[radius] * 5, small),
    )
    heading = math.radians(HOOK)
    return shape, shape.pieces()[1][-1, :2] + radius * np.array([-math.sin(heading), math.cos(heading)])
