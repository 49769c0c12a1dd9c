"""A level plate on springs, which may let go when they are pulled."""

import numpy as np
from scipy import sparse

from sariya_design.fe.factors import factorise
from sariya_design.fe.plates import Plates
from sariya_design.fe.solver import assemble, rigid_bodies
from sariya_design.units import Array

LIFTED = 1e-4  # the share of its stiffness that a spring keeps, so that a plate which tips over still has a solution
ROUNDS = 20


def settle(
    plates: Plates, points: Array, links: Array, springs: Array, loads: Array, lifts: bool
) -> tuple[Array, Array]:
    """Displacements, (case, node, 6), and the upward force of each node's spring, under loads shaped like the first."""
    size = 6 * len(points)
    spread = rigid_bodies(np.c_[points, np.zeros(len(points))], links)
    spread = spread[:, np.flatnonzero(np.isin(np.arange(size) % 6, (2, 3, 4)) & (abs(spread).sum(0) > 0))]
    bending, lifting = spread.T @ assemble(plates.stiffness(), plates.dofs(), size) @ spread, spread.tocsr()[2::6]
    forces = spread.T @ loads.reshape(len(loads), -1).T
    moved, held = np.zeros_like(forces), np.ones((len(loads), len(points)), bool)
    waiting = np.arange(len(loads))
    for round_ in range(ROUNDS):
        states, which = np.unique(held[waiting], axis=0, return_inverse=True)
        for index, state in enumerate(states):
            own = waiting[which.ravel() == index]
            soil = lifting.T @ sparse.diags_array(springs * np.where(state, 1.0, LIFTED)) @ lifting
            moved[:, own] = factorise((bending + soil).tocsc())(forces[:, own])
        rises = (lifting @ moved).T
        # What is pulled, or let go while pressed, as a share of all that bears.
        wrong = (np.abs(rises) * (held == (rises > 0))) @ springs / np.maximum((-rises).clip(0) @ springs, 1.0)
        waiting = np.flatnonzero((wrong > 2e-3) & lifts)
        if not len(waiting) or round_ == ROUNDS - 1:
            break
        held[waiting] = rises[waiting] <= 0
    return (spread @ moved).T.reshape(loads.shape), -rises * springs * np.where(held, 1.0, LIFTED)
