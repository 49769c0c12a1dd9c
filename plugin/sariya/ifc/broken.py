"""The elements whose solids cannot be trusted, what that means for the others, and the limits on a model's size."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from sariya.ifc.source import IfcFile
from sariya_design.errors import InputError
from sariya_design.structure.building import Account
from sariya_design.structure.solid import MEMBERS, Solid

LONGEST = 500_000.0  # of one element
FARTHEST = 5_000_000.0  # from the middle of the model
MOST_FLOOR_M2 = 1_000_000
_UNIT = "Check the model's length unit, or export one building at a time."
_AGAIN = "Export the model again."


def without_broken(model: IfcFile, solids: Sequence[Solid], account: Account) -> list[Solid]:
    """A broken element keeps its name and loses its body. Every member is told that it was analysed without it."""
    damage = model.damage
    reasons = _beyond_limits([solid for solid in solids if len(solid.faces)], model.path)
    for solid in solids:
        element = model.by_guid(solid.guid)
        if cause := damage.bodies.get(element.id()):
            reasons[solid.guid] = f"Its solid or its place is damaged in the file, at #{cause}. {_AGAIN}"
        elif _may_bear(solid) and not element.IsDecomposedBy and not (len(solid.faces) and solid.top > solid.bottom):
            reasons[solid.guid] = "It has no solid body that can be read. Export it again with its geometry."
        elif cause := damage.materials.get(element.id()):
            text = f"Its material, type or properties are damaged in the file, at #{cause}. {_AGAIN}"
            account.doubt(text, solid.guid)
            account.note("warning", text, solid.guid)  # a wall that is only a load has no status to show it
    for guid, reason in reasons.items():
        account.lost(reason, guid)
    members = [solid for solid in solids if _may_bear(solid) and solid.guid not in reasons]
    if damage.vanished:
        gone, listing = next(iter(damage.vanished.items()))
        text = f"The file lists an element that is not in it (#{gone}, in #{listing}), so no force can be trusted."
        account.note("warning", f"{text} {_AGAIN}")
        account.doubt(f"{text} {_AGAIN}", *(solid.guid for solid in members))
    _tell_others([solid for solid in solids if solid.guid in reasons], members, account)
    _tell_of_file(model, {solid.guid for solid in solids}, account)
    nothing = np.zeros((0, 3))
    return [replace(s, vertices=nothing, faces=nothing.astype(int)) if s.guid in reasons else s for s in solids]


def _may_bear(solid: Solid) -> bool:
    unsure = solid.material == "unknown" and solid.kind in MEMBERS and solid.load_bearing is not False
    return unsure or solid.material == "concrete"


def _beyond_limits(solids: Sequence[Solid], path: Path) -> dict[str, str]:
    """A few elements that are too large or too far are broken. Many mean that the model is."""
    if not solids:
        return {}
    low, high = (np.array([end(solid.vertices, 0) for solid in solids]) for end in (np.min, np.max))
    sizes, centres = (high - low).max(1), (low + high) / 2
    away = np.linalg.norm(centres - np.quantile(centres, 0.5, axis=0, method="lower"), axis=1)
    reasons, beyond = {}, (sizes > LONGEST) | (away > FARTHEST)
    for index in np.flatnonzero(beyond).tolist():
        if sizes[index] > LONGEST:
            words = f"{sizes[index] / 1000:,.6g} m long, over the limit of {LONGEST / 1000:.0f} m"
        else:
            words = f"{away[index] / 1e6:,.3g} km from the rest, over the limit of {FARTHEST / 1e6:.0f} km"
        if beyond.sum() > max(1, len(solids) / 3):
            raise InputError(f"{path}: {beyond.sum()} elements are too large or far apart: one is {words}. {_UNIT}")
        reasons[solids[index].guid] = f"It is {words}. Mend it in the model."
    slabs = (solid for solid in solids if solid.kind == "slab" and solid.guid not in reasons and _may_bear(solid))
    if (area := sum(solid.hull.area for solid in slabs) / 1e6) > MOST_FLOOR_M2:
        raise InputError(f"{path}: its slabs cover {area:,.0f} m2, over the limit of {MOST_FLOOR_M2:,} m2. {_UNIT}")
    return reasons


def _tell_others(broken: Sequence[Solid], members: Sequence[Solid], account: Account) -> None:
    """Where a broken element lay is not known. A slab is most of the load, on whatever its storey has under it."""
    if broken:
        text = (
            f"It is analysed without {_some(f'{solid.name} ({solid.guid})' for solid in broken)}, which could not be "
            "read. Mend that and run again before any bars are cut."
        )
        account.note("warning", text, *(solid.guid for solid in members))
    for slab in (solid for solid in broken if solid.kind == "slab" and _may_bear(solid)):
        top = max((solid.top for solid in members if solid.storey == slab.storey), default=np.inf)
        under = (solid.guid for solid in members if solid.kind != "slab" and solid.bottom < top)
        account.doubt(f"It may carry {slab.name} ({slab.guid}), which could not be read.", *under)


def _tell_of_file(model: IfcFile, read: set[str], account: Account) -> None:
    damage = model.damage
    if damage.flawed:
        where = _some(f"#{number}" for number in damage.flawed)
        account.note("warning", f"The file breaks the IFC schema at {where}. The faulty values are left out.")
    if damage.code_page:
        text = "The file has letters in a code page that it does not name, which are read as Western (Windows-1252)."
        account.note("warning", f"{text} If names look wrong, save it as UTF-8.")
    if renamed := [model.by_id(number).GlobalId for number in damage.renamed]:
        text = "Its GlobalId was missing, malformed or that of another element, so it has a new one."
        account.note("repaired", text, *(guid for guid in renamed if guid in read))


def _some(names: Iterable[str], most: int = 3) -> str:
    listed = list(names)
    return ", ".join(listed[:most]) + f" and {len(listed) - most} more" * (len(listed) > most)
