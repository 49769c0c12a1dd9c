"""Samples of the members that a plain frame does not have."""

import math
from itertools import pairwise, product
from typing import Any

from builder import Builder, Point, arc, rectangle


def office(**encoding: Any) -> Builder:
    """Two flat slabs on a raft. The lower has drops and an opening, and the roof has links against punching."""
    model = Builder("Office", **encoding)
    columns = list(product((0, 6000, 12000), (0, 5500, 11000)))
    model.slab("Raft", rectangle((6000, 5500), (14000, 13000)), 550, -1000, kind="BASESLAB")
    outline = rectangle((6000, 5500), (14000, 13000))
    for at in columns:
        model.column("Column", at, (500, 500), -1000, 3000)
    model.storey("First floor", 3000)
    model.slab("Floor slab", outline, 200, 3000, [rectangle((8600, 7600), (1500, 1200))])
    for at in columns:
        model.slab("Drop", rectangle(at, (2000, 2000)), 100, 2800)
        model.column("Column", at, (400, 400), 3000, 6300)
    model.storey("Roof", 6300)
    model.slab("Roof slab", outline, 220, 6300, kind="ROOF")
    return model


def villa(**encoding: Any) -> Builder:
    """A pitched roof on gable frames, a stair, a round balcony, a sunken bathroom, L and T columns, and no footings."""
    model = Builder("Villa", **encoding)
    xs, ys, floor, eaves, pitch = (0, 4500, 7100), (0, 6000), 3000, 6000, 0.4
    ell = [(-115, -115), (485, -115), (485, 115), (115, 115), (115, 485), (-115, 485)]
    tee = [(-350, -115), (350, -115), (350, 115), (115, 115), (115, 485), (-115, 485), (-115, 115), (-350, 115)]
    for (x, y), (bottom, top) in product(product(xs, ys), pairwise((-1000, floor, eaves))):
        outline = [(u * (-1 if x == xs[-1] else 1), v * (-1 if y else 1)) for u, v in (tee if x == xs[1] else ell)]
        model.element("IfcColumn", "Column", [model.prism(outline, bottom, top, at=(x, y))])
    for level in (0, floor):
        for y in ys:
            model.beam("Long beam", (-115, y), (7215, y), (230, 450), level)
        for x in xs:
            model.beam("Cross beam", (x, 115), (x, 5885), (230, 500), level)
    model.beam("Stair footing beam", (4615, 1800), (6985, 1800), (400, 400), 0)
    model.beam("Landing beam", (4385, 6000), (7215, 6000), (230, 350), 1500)
    model.flight("Lower flight", (5190, 1900), (5190, 6000), 1100, (0, 1500), 9, 190)
    model.slab("Landing", rectangle((5800, 5152.5), (2370, 1465)), 220, 1500, kind="LANDING")
    model.flight("Upper flight", (6410, 4420), (6410, 0), 1100, (1500, floor), 9, 190, 220)
    model.storey("First floor", floor)
    model.beam("Stair head beam", (4615, 1785), (6985, 1785), (230, 400), floor)
    model.beam("Bathroom beam", (115, 4000), (4385, 4000), (230, 450), floor)
    model.slab(
        "Floor slab", [(-115, -115), (7215, -115), (7215, 1900), (4615, 1900), (4615, 4115), (-115, 4115)], 130, floor
    )
    model.slab("Sunken slab", rectangle((2250, 5000), (4270, 1770)), 120, floor - 300)
    centre, radius, turn = (2250, 1700), math.hypot(2250, 1700), math.degrees(math.atan2(2250, 1700))
    inner, outer = (arc(centre, radius + side, 270 - turn, 270 + turn) for side in (-125, 125))
    model.element("IfcBeam", "Balcony beam", [model.prism(outer + inner[::-1], floor - 450, floor)])
    edge = math.degrees(math.acos(1815 / radius))
    model.slab("Balcony", arc(centre, radius, 270 - edge, 270 + edge), 130, floor)
    model.storey("Roof", eaves)
    for y in ys:
        model.beam("Eaves beam", (-115, y), (7215, y), (230, 400), eaves - 46)

    def gable(start: float, end: float, depth: float) -> list[Point]:
        top: list[Point] = [(at, eaves + pitch * (3000 - abs(at - 3000))) for at in (start, 3000, end)]
        return top + [(at, level - depth * math.hypot(1, pitch)) for at, level in top[::-1]]

    for x in xs:
        model.element("IfcBeam", "Rafter", [model.side(gable(-115, 6115, 400), (x, 0), (x, 1), 230)])
    roof = model.side(gable(-600, 6600, 130), (3550, 0), (3550, 1), 7930)
    model.element("IfcSlab", "Pitched roof", [roof], PredefinedType="ROOF")
    return model


def depot(**encoding: Any) -> Builder:
    """One footing of each kind, under a deep beam that carries a column. Beside them is a store on brick walls."""
    model = Builder("Depot", **encoding)
    for at in product((0, 5000, 6500), (0, 5000)):
        model.column("Column", at, (350, 350), -1200, 3500)
    sloped = [
        model.prism(rectangle((0, 0), (2000, 2000)), -1750, -1500),
        model.frustum((0, 0), (2000, 2000), (500, 500), -1500, -1200),
    ]
    model.element("IfcFooting", "Sloped pad", sloped, PredefinedType="PAD_FOOTING")
    model.pad("Eccentric pad", (150, 5000), [(2200, 2000, 450)], -1200)
    model.pad("Combined footing", (5700, 0), [(3400, 1700, 450)], -1200)
    for x in (5000, 6500):
        model.element(
            "IfcFooting",
            "Pile cap",
            [model.prism(rectangle((x, 5000), (1300, 1900)), -1950, -1200)],
            PredefinedType="PILE_CAP",
        )
        for dx, dy in product((-350, 350), (-600, 600)):
            model.element("IfcPile", "Pile", [model.prism(300, -9000, -1900, at=(x + dx, 5000 + dy))])
    model.storey("Roof", 3500)
    model.beam("Deep beam", (175, 0), (4825, 0), (350, 2400), 3500)
    model.beam("Link beam", (5175, 0), (6325, 0), (250, 400), 3500)
    model.beam("Upstand beam", (-175, 5000), (6675, 5000), (250, 600), 3950)
    haunched = [(175, 3500), (4825, 3500), (4825, 2850), (3900, 3100), (1100, 3100), (175, 2850)]
    model.element("IfcBeam", "Haunched beam", [model.side(haunched, (0, 0), (0, 1), 250)])
    model.beam("Wide half", (5000, 175), (5000, 2500), (350, 450), 3500)
    model.beam("Narrow half", (5000, 2500), (5000, 4825), (230, 450), 3500)
    model.beam("Edge beam", (6500, 175), (6500, 4825), (250, 450), 3500)
    for y in (0, 5000):
        tapered = [(175, 3500), (1975, 3500), (1975, 3300), (175, 3100)]
        model.element("IfcBeam", "Tapered cantilever", [model.side(tapered, (6500, y), (6501, y), 250)])
    model.slab(
        "Roof slab", rectangle((4150, 2475), (8650, 5300)), 150, 3500, [rectangle((2500, 2500), (900, 900))], "ROOF"
    )
    model.column("Mast", (2500, 0), (300, 300), 3500, 5500)
    model.wall("Parapet", (0, 300), (0, 4700), 150, 3500, 4500, None, "Concrete")
    corners = [(11000, 0), (14500, 0), (14500, 4500), (11000, 4500), (11000, 0)]
    for start, end in pairwise(corners):
        model.wall("Store wall", start, end, 230, -900, 2860)
        middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        model.pad("Strip footing", middle, [(abs(end[0] - start[0]) + 700, abs(end[1] - start[1]) + 700, 250)], -900)
    model.slab("Store roof", rectangle((12750, 2250), (3730, 4730)), 140, 3000, kind="ROOF")
    return model
