"""Beam-column joints to IS 13920: what the beams' bars can deliver, and the checks that follow."""

from collections.abc import Mapping, Sequence

import numpy as np

from sariya_design.basis import Basis
from sariya_design.check import Checker
from sariya_design.codes import is13920
from sariya_design.codes.is13920 import clause
from sariya_design.members.beam import BeamDemand
from sariya_design.members.column import BeamsAtJoint, LiftDemand
from sariya_design.structure.columns import Lift
from sariya_design.units import Array
from sariya_detailing.bars import BarSet
from sariya_detailing.verify import beam_steel

STRONG_COLUMN = "Strong column, weak beam"


class BeamEnds:
    """The ends of the beams at each column, measured once."""

    def __init__(self, beams: Sequence[BeamDemand], bars: Mapping[str, Sequence[BarSet]], basis: Basis) -> None:
        # Rows of: the way that a beam leaves the column, its width and largest bar, and by face its moment and steel.
        self._ends: dict[str, list[tuple[float, Array]]] = {}
        self._fy = basis.fy
        for beam in beams:
            steel = beam_steel.measure(beam, bars[beam.line.name], basis.fy)
            for span in beam.spans:
                moments = beam_steel.hinge_moments(beam, steel, span, basis.fy)
                for side, (joint, k) in enumerate(zip(span.supports, span.faces)):
                    if joint and joint.kind == "column":
                        largest = max(face.runs.diameter[face.present[:, k]].max(initial=0) for face in steel)
                        areas = [face.placed[k] * span.hinges[side] for face in steel]
                        row = np.r_[
                            beam.placed.direction_at(joint.at) * (1 - 2 * side),
                            beam.line.width,
                            largest,
                            moments[:, side],
                            areas,
                        ]
                        self._ends.setdefault(joint.other, []).append(
                            (beam.placed.local(joint.at).top - span.depth + 20, row)
                        )

    def at(self, stack: str, lift: Lift) -> BeamsAtJoint | None:
        rows = np.array(
            [row for soffit, row in self._ends.get(stack, []) if lift.clear_top - 200 < soffit < lift.top + 100]
        )
        if not len(rows):
            return None
        toward = rows[:, :2] @ lift.axes.T

        def swaying(by_face: Array) -> Array:
            """Along each axis, the worse sway: beams on one side hog while those on the other sag."""
            ways = [np.where(sign * toward > 0, by_face[:, 1:], by_face[:, :1]) * np.abs(toward) for sign in (1, -1)]
            return np.asarray(np.sum(ways, axis=1).max(0))

        along = np.abs(toward) > 0.7
        axes = np.abs(toward).argmax(1)
        wide = rows[:, 2] >= is13920.CONFINING_BEAM * np.array(lift.sides)[1 - axes]
        faces = len({(axis, way[axis] > 0) for axis, way in zip(axes[wide], toward[wide])})
        widths = np.where(along, rows[:, 2:3], np.inf).min(0, initial=np.inf)
        force = is13920.JOINT_STRESS * self._fy * swaying(rows[:, 6:8])
        return BeamsAtJoint(
            swaying(rows[:, 4:6]),
            force,
            np.where(along.any(0), widths, rows[:, 2].min()),
            faces,
            float(rows[:, 3].max()),
        )


def check_joint(checker: Checker, demand: LiftDemand, columns: Array, has_upper: bool) -> None:
    """At a lift's head. `columns` is the sum of the moments that the columns there resist, along each axis."""
    beams, lift = demand.head_beams, demand.lift
    if beams is None:
        return
    checker.rule(
        "Least side for the beams' bars",
        clause("7.1.1"),
        is13920.SIDE_IN_BARS * beams.largest_bar,
        lift.thickness,
        "mm",
    )
    if demand.strong[1].any():
        checker.limit_state(STRONG_COLUMN, clause("7.2.1"), is13920.OVERSTRENGTH * beams.moment, columns, "Nmm")
    relief = beams.moment / max(lift.top - lift.bottom, 3000.0) * has_upper  # the shear in the column above
    sides = np.array(lift.sides) * (np.sqrt(np.pi) / 2 if lift.round else 1)
    sides = np.full(2, np.sqrt(min(limb.area for limb in lift.limbs))) if lift.corners else sides
    strength = [is13920.joint_strength(beams.faces, lift.fck, sides[1 - k], sides[k], beams.width[k]) for k in range(2)]
    checker.limit_state("Joint shear", clause("9.1"), beams.force - relief, strength, "N", faces_with_beams=beams.faces)
