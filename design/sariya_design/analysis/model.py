"""The finite-element model of a structure, with the map from members to their elements."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from sariya_design.analysis import mesh as meshing
from sariya_design.analysis.mesh import Mesh
from sariya_design.fe.plates import Plates
from sariya_design.fe.solver import Model
from sariya_design.given import Release
from sariya_design.structure.beams import BeamLine
from sariya_design.structure.building import Structure
from sariya_design.units import Array

RELEASED = 1e-4  # the torsional stiffness left in a beam: compatibility torsion is ignored (IS 456 cl 41.1)
RETAINED = 0.5  # and that of a beam which equilibrium twists


@dataclass(frozen=True, eq=False)
class BeamMesh:
    stations: Array
    nodes: Array
    elements: Array
    inertia: Array  # of each element
    web_inertia: Array  # without its flange
    web_share: Array  # the moment in the beam and in the plate over its web, over that in the beam
    loaded: tuple[float, ...] = ()  # the places of added loads

    def node_at(self, position: float) -> int:
        return int(self.nodes[np.abs(self.stations - position).argmin()])

    def element_at(self, positions: Array) -> Array:
        return np.clip(np.searchsorted(self.stations, positions) - 1, 0, len(self.elements) - 1)


@dataclass(frozen=True, eq=False)
class BuildingModel:
    model: Model
    beams: dict[str, BeamMesh]
    lifts: dict[str, Array]  # a stack's elements, from the bottom
    meshes: dict[int, Mesh]  # by deck
    first_plate: dict[int, int]
    pad_nodes: dict[str, list[int]]  # the first is at the pad's centre
    twisted: Array  # the frame elements that keep their torsional stiffness
    swaying: frozenset[str] = frozenset()  # the panels that bend under lateral load
    props: dict[str, list[int]] = field(default_factory=dict)  # each masonry wall's elements
    released: dict[Release, tuple[int, int]] = field(default_factory=dict)  # the joint's node, and the beam's own

    def plates_of(self, deck: int, triangles: Array) -> Plates:
        own = self.model.shells if self.model.shells and self.meshes[deck].sloping else self.model.plates
        return own[triangles + self.first_plate[deck]]

    def cracked(self, structure: Structure, beams: float, columns: float, slabs: float) -> "BuildingModel":
        """For lateral load: shares of the plain sections' stiffness. A level slab on beams does not bend."""
        rigidity = self.model.frames.rigidity.copy()
        for elements in self.lifts.values():
            rigidity[elements, 2:4] *= columns
            # A wall is softened in shear too, and axially, since that is part of a flanged wall's bending.
            rigidity[np.ix_(elements[np.isfinite(rigidity[elements, 4])], [0, 4, 5])] *= columns
        meshes = {}
        for name, beam in self.beams.items():
            rigidity[beam.elements, 2] *= beams
            rigidity[beam.elements, 3] *= beams * beam.web_inertia / beam.inertia
            meshes[name] = replace(beam, web_share=np.ones(len(beam.elements)))
        shares = np.zeros(len(self.model.plates.rigidity))
        for index, mesh in self.meshes.items():
            bends = np.array([panel.name in self.swaying for _, panel in meshing.panels_of(structure.decks[index])])
            if not mesh.sloping:
                shares[self.first_plate[index] :][: len(mesh.panels)] = slabs * bends[mesh.panels]
        plates = replace(self.model.plates, rigidity=shares * self.model.plates.rigidity)
        shells = self.model.shells and replace(self.model.shells, rigidity=slabs * self.model.shells.rigidity)
        return replace(
            self,
            model=replace(
                self.model, frames=replace(self.model.frames, rigidity=rigidity), plates=plates, shells=shells
            ),
            beams=meshes,
        )

    def with_torsion(self, elements: Array) -> "BuildingModel":
        rigidity = self.model.frames.rigidity.copy()
        rigidity[elements & ~self.twisted, 1] *= RETAINED / RELEASED
        model = replace(self.model, frames=replace(self.model.frames, rigidity=rigidity))
        return replace(self, model=model, twisted=self.twisted | elements)


def bays(line: BeamLine) -> list[tuple[float, float]]:
    """The stretches between a line's columns, pads and ends."""
    stops = [line.start, *(j.at for j in line.joints if j.firm), line.end]
    return [(start, end) for start, end in pairwise(stops) if end > start]
