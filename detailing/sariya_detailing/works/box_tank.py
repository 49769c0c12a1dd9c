"""A rectangular tank's concrete, its verified bars and its drawings."""

import numpy as np

from sariya_design.analysis.forces import Balance
from sariya_design.basis import Basis
from sariya_design.box_tank.demands import Demands
from sariya_design.box_tank.form import Box, Panel, X, Y, Z
from sariya_design.box_tank.steel import Choice
from sariya_design.check import Checker
from sariya_design.sections.liquid import Tightness
from sariya_design.structure.bodies import Body, block
from sariya_design.units import UP
from sariya_detailing.cages.box_tank import BoxCage
from sariya_detailing.drawings.box_tank import BoxSheets
from sariya_detailing.model.bars import Cage
from sariya_detailing.verify.bodies import with_space_checks
from sariya_detailing.verify.box_tank import verify_corners, verify_way
from sariya_detailing.works.works import Works

NOTES = (
    "Levels are from the top of the floor. Cast the floor on 75 mm of blinding, with a 150 mm kicker under the walls.",
    "Put a waterstop in every construction joint. Test the tank with water before any earth is placed against it.",
    "The hairpins of two plates that meet lie side by side and interlock. Do not replace them with L-bars.",
    "In the walls the horizontal bars are outermost; in the floor and the roof, those across the tank.",
    "EF means each face, and T and B top and bottom. A count is for the whole floor, the roof or a pair of walls.",
)


def _body(box: Box, panel: Panel) -> Body:
    """W1 is the pair of long walls, which have the corners."""
    forms = []
    for side in panel.sides:
        corners = np.zeros((2, 3))
        corners[:, panel.normal] = np.sort(side * (panel.middle + np.array([-1, 1]) * panel.thickness / 2))
        for axis in panel.ways:
            past = 0.0 if axis == Z or (panel.normal, axis) == (X, Y) else box.beyond(panel, axis)[1]
            corners[:, axis] = box.faces(axis) + np.array([-past, past])
        forms.append(block(*corners))
    name = {Y: "W1", X: "W2"}.get(panel.normal, panel.name.capitalize())
    return Body(name, "wall" if panel.part == "wall" else "slab", tuple(forms), box.fck, box.cover)


def box_works(demands: Demands, choice: Choice, tightness: Tightness, basis: Basis) -> Works:
    box = demands.box
    bodies = [_body(box, panel) for panel in box.panels]
    guids = {panel.name: body.guid for panel, body in zip(box.panels, bodies)}
    cage = BoxCage(box, choice.steel, guids, basis.stock_length)
    bars = {panel: cage.bars(panel) for panel in box.panels}
    corners = Checker("the corners", (bodies[0].guid, bodies[1].guid))
    verify_corners(box, [one for panel in box.panels[:2] for one in bars[panel]], corners)
    cages = []
    for panel, body in zip(box.panels, bodies):
        checks = corners.checks * (panel.normal == X)
        for demand in (demand for demand in demands.ways if demand.panel == panel):
            checker = Checker(demand.place, (body.guid,))
            verify_way(box, demand, bars[panel], checker, tightness)
            checks += checker.checks
        cages.append(Cage(body.name, tuple(bars[panel]), tuple(checks)))
    balances = [
        Balance(state.name, (state.uplift(box) - state.weight(box)) * UP, carried * UP)
        for state, carried in zip(demands.states, demands.carried)
    ]
    return Works(
        bodies,
        with_space_checks(cages, bodies),
        balances,
        lambda board: BoxSheets(box, choice.steel, bodies, board).details(),
        NOTES,
    )
