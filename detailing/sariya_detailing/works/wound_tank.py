"""A wound tank's concrete, its verified steel and its drawings."""

from dataclasses import replace

import numpy as np
import shapely

from sariya_design.analysis.forces import Balance
from sariya_design.structure.bodies import Body, Revolution
from sariya_design.units import UP
from sariya_design.vessels.container import Reinforced
from sariya_design.vessels.form import FLOOR, WALL
from sariya_design.vessels.leaf_steel import mat_depth
from sariya_design.wound.tank import WoundTank
from sariya_design.wound.wall import Wall
from sariya_detailing.cages import shells
from sariya_detailing.cages.wound_wall import WallCage
from sariya_detailing.drawings.cuts import Board
from sariya_detailing.drawings.shells import ShellSheets
from sariya_detailing.drawings.tendons import LOW_RELAXATION
from sariya_detailing.drawings.view import Detail
from sariya_detailing.drawings.wound_tank import WoundSheets
from sariya_detailing.model.bars import Cage, merged
from sariya_detailing.verify.bodies import with_space_checks
from sariya_detailing.verify.vessel import verify_leaf
from sariya_detailing.verify.wound_wall import verify_wall
from sariya_detailing.works.works import Works

_JOINTS = {
    "sliding": "The wall slides on a bearing pad, whose friction must not exceed {:g}. No bar crosses the joint.",
    "hinged": "The wall turns on a narrow pad along its middle, and dowels hold it. Keep the rest of the joint open.",
    "fixed": "The wall is cast on the floor, and starters hold it.",
}


def _notes(wall: Wall) -> list[str]:
    coat = 2 * np.pi * (wall.outside + wall.coat / 2) * wall.coat * wall.height / 1e9
    return [
        f"Levels are from the top of the floor. {_JOINTS[wall.base].format(wall.friction)} Provide a waterstop.",
        LOW_RELAXATION,
        f"When the core has a cube strength of {wall.fci:.0f} MPa, and not before {wall.age:g} days, stress and grout "
        "the vertical cables. Only then wind it, from the foot up.",
        f"Jack each cable at its top. A slip of {wall.cable.slip:g} is allowed for. Anchorages are proprietary: their "
        "supplier is to confirm the plates and the links. Cap those at the top with 50 of concrete. Those at the "
        "foot lie in the joint: galvanise and seal them.",
        f"Wind at a stress of {wall.winding_jack:.0f} MPa. The wire is continuous, and is anchored at the ends of each "
        "layer. The model and the schedule give each turn as a ring. Layer A is the innermost.",
        f"Cover each layer with 6 of mortar, and the last with {wall.cover:g}, sprayed while the tank is full. "
        f"The coat is {coat:.1f} m3 of the concrete that is measured, and gives 20 of the outer bars' cover.",
        "Hoops are curved to their radius. The laps of each ring are midway between those of the next.",
    ]


def _bodies(tank: WoundTank) -> list[Body]:
    wall, leaf, spec = tank.wall, tank.floor.leaf, tank.spec
    outside = wall.outside + wall.coat
    outline = [(wall.radius, 0), (outside, 0), (outside, wall.height), (wall.outside - wall.top, wall.height)]
    return [
        Body(WALL, "wall", (Revolution(shapely.Polygon(outline)),), spec.fck, spec.cover),
        Body(FLOOR, "slab", (Revolution(leaf.outline),), spec.fck, spec.cover),
    ]


def tank_works(tank: WoundTank) -> Works:
    wall, floor, spec, bodies = tank.wall, tank.floor, tank.spec, _bodies(tank)
    guids, seat = (bodies[0].guid, bodies[1].guid), spec.cover + mat_depth(floor.steel, spec) - floor.leaf.thickness
    cage = WallCage(wall, tank.bars, spec, guids, seat)
    bars, (*winding, cables) = cage.untensioned(), cage.tendons()
    checks = verify_wall(wall, tank.foot, spec, guids[0], bars, [*winding, cables])

    slab = Reinforced(floor.vessel, spec, tank.bars.count, floor.forces, {FLOOR: floor.steel}, {}, {})
    own = slab, floor.leaf, guids[1:]
    mats = shells.meridional_bars(*own)
    mats += shells.hoop_bars(*own, [*mats, *(one for one in bars if one.role == "starter")])
    mats += [*shells.mesh_bars(*own), *merged(shells.spacers(*own))]
    cages = [
        Cage(WALL, tuple(bars), tuple(checks), tendons=(cables,)),
        Cage(FLOOR, tuple(mats), tuple(verify_leaf(slab, floor.leaf, mats, guids[1:]))),
    ]
    # The winding is outside the core, and its verifier has measured its gaps and its coat.
    cages = with_space_checks(cages, bodies)
    cages[0] = replace(cages[0], tendons=(*winding, cables))
    balances = [
        Balance(name, -floor.load(wall, state) * UP, carried * UP)
        for name, state, carried in zip(floor.forces.cases, floor.states, floor.forces.carried, strict=True)
    ]

    def draw(board: Board) -> list[list[Detail]]:
        alone = replace(slab, vessel=replace(floor.vessel, leaves=(floor.leaf,), rings=()))
        return [
            WoundSheets(tank, bodies, cages[0].tendons, board).details(),
            ShellSheets(alone, board, "TANK").details(),
        ]

    return Works(bodies, cages, balances, draw, _notes(wall))
