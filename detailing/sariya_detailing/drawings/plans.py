"""Plans that show where the members are."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sariya_design import plan
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.building import Structure
from sariya_design.structure.columns import Lift
from sariya_design.structure.floors import Deck
from sariya_design.units import Array
from sariya_detailing.drawings.view import Detail, View, text_width, upright

ROOM = np.array([600.0, 520.0])  # on paper


class Plan:
    """Draws local geometry turned so that it reads like the model."""

    def __init__(self, structure: Structure, extent: plan.Region) -> None:
        self.turn = structure.frame.upright
        self.low, self.high = np.reshape(self.region(extent).bounds, (2, 2))
        self.view = View(
            next(
                (s for s in (25, 50, 100, 200) if (self.high - self.low <= s * ROOM * (0.5 if s == 25 else 1)).all()),
                500,
            )
        )

    def region(self, region: plan.Region) -> plan.Region:
        return plan.in_frame(region, self.turn.T)

    def frame(self, lines: Sequence[BeamLine], columns: Sequence[Lift], hidden: bool) -> None:
        posts = plan.union(lift.footprint for lift in columns)
        self.view.draw(
            self.region(plan.union(line.footprint for line in lines).difference(posts)),
            "BEYOND" if hidden else "CONCRETE",
        )
        self.view.draw(self.region(posts), "CONCRETE")

    def name(self, words: str, region: plan.Region) -> None:
        """Beside a small thing, at the first corner that is free."""
        x0, y0, x1, y1 = self.region(region).bounds
        dx, dy = text_width(words, self.view.mm(2.5)) / 2 + self.view.mm(1), self.view.mm(2.6)
        places = [((x, y), None) for x in (x1 + dx, x0 - dx) for y in (y1 + dy, y0 - dy)]
        self.view.label(words, places)

    def overall(self) -> None:
        self.view.dimension((self.low[0], self.high[1]), self.high, 6.0)
        self.view.dimension((self.high[0], self.low[1]), self.high, -6.0)

    def dimensions(self, centres: Array) -> None:
        """Chains through the given points, below and to the left."""
        turned = np.reshape(centres, (-1, 2)) @ self.turn
        for axis in range(2):
            stops = (
                np.unique(turned[:, axis].round()) if len(turned) > 1 else np.array([self.low[axis], self.high[axis]])
            )
            stops = stops[np.r_[True, np.diff(stops) > self.view.mm(2)]]
            edge = self.low[1 - axis] - self.view.mm(8)
            for pair in pairwise(stops):
                a, b = (np.roll([at, edge], axis) for at in pair)
                self.view.dimension(a, b, 4.0 if axis else -6.0)


def framing_plans(structure: Structure) -> list[Detail]:
    """The foundations, then each deck."""
    details = []
    feet = {stack.name: stack.lifts[0] for stack in structure.stacks if stack.base in ("pad", "ground")}
    if feet or structure.pads:
        drawn = _framing(structure, (), feet, [pad.footprint for pad in structure.pads])
        for pad in structure.pads:
            drawn.name(pad.name + " PROPOSED" * pad.proposed, pad.footprint)
            drawn.view.draw(drawn.region(plan.union(pile.footprint for pile in pad.piles)), "BEYOND")
        drawn.view.title("FOUNDATION PLAN")
        details.append(Detail([drawn.view], []))
    for index, deck in enumerate(structure.decks):
        pads = [
            pad.footprint
            for pad in structure.pads
            if any(j.other == pad.name for line in deck.lines for j in line.joints)
        ]
        drawn = _framing(
            structure, deck.lines, structure.under(index), [*pads, *(floor.concrete for floor in deck.floors)]
        )
        for panel in (panel for floor in deck.floors for panel in floor.panels):
            centre = np.array(panel.outline.representative_point().coords[0])
            drawn.view.label(f"{panel.name} ({panel.thickness:.0f})", [(centre @ drawn.turn, None)])
        for drop in (part for floor in deck.floors for part in floor.parts if part.drop):
            drawn.view.draw(drawn.region(drop.outline), "BEYOND")
            drawn.name(f"Drop {drop.thickness:.0f}", drop.outline)
        soffits = [floor.bottom for floor in deck.floors] + [line.bottom for line in deck.lines]
        for wall in (w for w in structure.masonry if any(abs(w.top - z) < plan.GAP for z in soffits)):
            drawn.view.draw(drawn.region(wall.footprint), "BEYOND")
        for strip in (s for s in structure.strips if deck.top - 2500 < s.bearings[-1].level + 200 < deck.top + 500):
            drawn.view.draw(drawn.region(strip.outline), "BEYOND")
            centre = strip.point((strip.main.start + strip.main.end) / 2, (strip.main.right + strip.main.left) / 2)
            drawn.view.label(strip.name, [(centre @ drawn.turn, None)])
        drawn.view.draw(drawn.region(plan.union(floor.folds for floor in deck.floors)), "BEYOND")
        drawn.view.title(
            f"FRAMING PLAN {'SLOPING FROM' if deck.sloping else 'AT'} {_lowest_top(deck) / 1000:+.3f}", deck.storey
        )
        details.append(Detail([drawn.view], []))
    return details


def _lowest_top(deck: Deck) -> float:
    if not deck.sloping:
        return deck.top
    return min([line.top for line in deck.lines] + [f.top_at(plan.edges(f.outline)[:, 0]).min() for f in deck.floors])


def _framing(
    structure: Structure, lines: Sequence[BeamLine], columns: dict[str, Lift], outlines: list[plan.Region]
) -> Plan:
    solid = [*(line.footprint for line in lines), *(lift.footprint for lift in columns.values())]
    drawn = Plan(structure, plan.union([*solid, *outlines]))
    for outline in outlines:
        drawn.view.draw(drawn.region(outline), "CONCRETE")
    drawn.frame(lines, list(columns.values()), hidden=False)
    for region in solid:
        drawn.view.keep_off(drawn.region(region))
    drawn.dimensions(np.array([lift.centre for lift in columns.values()] or [pad.centre for pad in structure.pads]))
    for name, lift in columns.items():
        drawn.name(name, lift.footprint)
    for line in lines:
        stops = np.unique([line.start, *(joint.at for joint in line.joints), line.end])
        middles = ((stops[1:] + stops[:-1]) / 2)[np.argsort(-np.diff(stops).round(), kind="stable")]
        off = line.width / 2 + drawn.view.mm(2.4)
        places = [(line.point(at, side * off) @ drawn.turn, None) for at in middles for side in (1, -1)]
        drawn.view.label(line.name, places, upright(line.direction_at(middles[0]) @ drawn.turn))
    return drawn
