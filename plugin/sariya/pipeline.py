"""The line from a model to its bars: read, recognise, analyse, design, detail and verify."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from sariya.ifc.identity import new_guid
from sariya.ifc.read import read_solids
from sariya.ifc.source import IfcFile, has_our_bars, open_model
from sariya.settings import Settings
from sariya_design.analysis.building import analyse
from sariya_design.members.building import Demands, design
from sariya_design.recognise.building import recognise
from sariya_design.structure.building import InputError, Structure
from sariya_detailing.advice import advise
from sariya_detailing.detail import detail
from sariya_detailing.propose import propose
from sariya_detailing.schedule import Item, mark_bars
from sariya_detailing.verdict import Verdict, verdicts
from sariya_detailing.verify.building import Cages

Progress = Callable[[str], None]


@dataclass(frozen=True, eq=False)
class Job:
    source: Path
    settings: Settings
    model: IfcFile
    demands: Demands
    cages: Cages
    advice: dict[str, str]
    verdicts: dict[str, Verdict]
    items: list[Item]

    @property
    def passes(self) -> bool:
        return all(verdict.status in ("ok", "ignored") for verdict in self.verdicts.values())


def understand(source: Path, settings: Settings, progress: Progress) -> tuple[IfcFile, Structure]:
    progress("Reading the model")
    model = open_model(source)
    solids, account = read_solids(model, settings.materials.treat_as)
    if not solids and model.by_type("IfcStructuralAnalysisModel"):
        raise InputError(
            f"{source}: it holds only an analysis model (IfcStructuralAnalysisModel), which has no concrete to put "
            "bars in. Export the physical model: IFC4 Reference View or Design Transfer View, or IFC2x3 Coordination "
            "View 2.0, and not the Structural Analysis View."
        )
    if not solids:
        raise InputError(f"{source}: it holds no beams, columns, slabs or footings. Export them as solids.")
    progress("Recognising members")
    return model, recognise(solids, settings.basis(), account)


def run(source: Path, settings: Settings, progress: Progress) -> Job:
    basis = settings.basis()
    model, structure = understand(source, settings, progress)
    if has_our_bars(model):
        raise InputError(f"{source}: it already holds Sariya's bars. Design the model that it was made from.")
    if all(
        structure.account.aside.get(guid, ("",))[0] == "ignored" or solid.material != "concrete"
        for guid, solid in structure.solids.items()
    ):
        raise InputError(
            f"{source}: it has no concrete beam, column, slab or footing. `sariya inspect` says why each is left out."
        )
    progress("Analysing")
    forces = analyse(structure, basis)
    progress("Designing")
    demands = propose(design(structure, forces, basis), basis, new_guid)
    progress("Choosing and verifying bars")
    cages, obstacles = detail(demands, basis)
    progress("Sizing what fails")
    advice = advise(demands, cages, obstacles, basis)
    found = verdicts(demands, cages, advice)
    return Job(source, settings, model, demands, cages, advice, found, mark_bars(cages.cages.values(), found))
