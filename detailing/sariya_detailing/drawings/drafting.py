"""What every drawing needs to know."""

from dataclasses import dataclass

from sariya_design.structure.building import Structure
from sariya_design.units import Array
from sariya_detailing.drawings.grid import Grid


@dataclass(frozen=True, eq=False)
class Drafting:
    structure: Structure
    grid: Grid
    held: frozenset[str]  # the elements that fail or are unsupported
    room: Array  # on paper, for one view with its labels

    def on_hold(self, guids: tuple[str, ...]) -> bool:
        return not self.held.isdisjoint(guids)
