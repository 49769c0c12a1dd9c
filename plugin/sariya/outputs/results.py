"""results.json: the verdicts and the numbers behind them, for programs."""

import math
from collections import Counter
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

from sariya.outputs.lateral import lateral_results
from sariya.outputs.summaries import quantities_of
from sariya.pipeline import Job, Review
from sariya.scope import scope_of
from sariya_design.analysis.loads import imposed_on
from sariya_design.check import Check
from sariya_design.codes.is2502 import mass_per_metre
from sariya_design.members.coefficients import beside_table_26
from sariya_design.structure.building import Account, Structure
from sariya_design.units import KN, KN_M2
from sariya_detailing.cutting import CuttingPlan
from sariya_detailing.economy import economy
from sariya_detailing.schedule import mass_by_diameter, natural
from sariya_detailing.verdict import STATUSES

FORMAT = 1


def results(job: Job, sheets: list[str], plans: Sequence[CuttingPlan]) -> dict[str, Any]:
    found, masses = verdict_results(job), mass_by_diameter(job.items)
    volume = sum(one.concrete for one in quantities_of(job))
    for place in found["places"]:
        place["advice"] = job.advice.get(place["name"])
    provisions = economy(job.demands, job.cages, job.settings.basis())
    steel = {
        "mass_kg": round(sum(masses.values()), 1),
        "on_hold_kg": round(sum(item.bars.mass for item in job.items if item.hold), 1),
        "by_diameter_kg": {str(size): round(mass, 1) for size, mass in masses.items()},
        "concrete_m3": round(volume, 2),
        "kg_per_m3": round(sum(masses.values()) / volume, 1) if volume else None,
        "marks": len({item.mark for item in job.items}),
        "placed_over_required": {kind: _number(own.placed / own.required) for kind, own in provisions.items()},
    }
    return found | {"steel": steel, "cutting": [_cutting(one) for one in plans], "drawings": sheets}


def verdict_results(job: Job | Review) -> dict[str, Any]:
    """What a design and a check both give."""
    demands, basis = job.demands, job.settings.basis()
    structure, scope = demands.structure, scope_of(job.settings)
    counts = Counter(verdict.status for verdict in job.verdicts.values())
    proposed = {guid for pad in structure.pads if pad.proposed for guid in pad.guids}
    places: dict[str, list[Check]] = {}
    for cage in job.cages.cages.values():
        for check in cage.checks:
            places.setdefault(check.place, []).append(check)
    tables = {p.panel.name: beside_table_26(p, basis) for panels in demands.floors.values() for p in panels}
    imposed = {
        p.name: {"kn_m2": round(imposed_on(p, basis) / KN_M2, 3), "uses": p.uses}
        for f in structure.floors
        for p in f.panels
    }
    return {
        "format": FORMAT,
        "sariya": version("sariya"),
        "model": job.source.name,
        "scope": scope.loads,
        "preliminary": scope.preliminary,
        "standards": scope.standards,
        "counts": {status: counts[status] for status in STATUSES},
        "settings": [
            {"key": f"{v.table}.{v.key}", "value": v.value, "source": v.source} for v in job.settings.values()
        ],
        "notes": notes(demands.account, structure),
        "elements": [
            {
                "guid": v.guid,
                "name": v.name,
                "kind": v.kind,
                "status": v.status,
                "reason": v.reason,
                "utilisation": _number(v.utilisation),
                "storey": v.storey,
                "places": v.places,
                "material": structure.solids[v.guid].material,
                "proposed": v.guid in proposed,
                "evidence": structure.solids[v.guid].evidence,
                "concrete": _grade(structure.solids[v.guid].fck, job) if v.places else None,
                "warnings": [
                    note.text for note in demands.account.notes if note.kind == "warning" and v.guid in note.guids
                ],
            }
            for v in job.verdicts.values()
        ],
        "equilibrium": [
            {
                "case": row.case,
                "applied_kn": ((row.applied @ structure.frame.axes / KN).round(4) + 0.0).tolist(),
                "reactions_kn": ((row.reactions @ structure.frame.axes / KN).round(4) + 0.0).tolist(),
            }
            for row in demands.forces.equilibrium
        ],
        **lateral_results(demands, basis.site),
        "places": [
            {
                "name": name,
                "guids": checks[0].guids,
                "checks": [_check(check) for check in checks],
                "imposed": imposed.get(name),
                "table_26_knm_per_m": {
                    k: {"table": round(a / 1e3, 2), "analysis": round(b / 1e3, 2)}
                    for k, (a, b) in tables.get(name, {}).items()
                }
                or None,
            }
            for name, checks in sorted(places.items(), key=lambda pair: natural(pair[0]))
        ],
    }


def notes(account: Account, structure: Structure) -> list[dict[str, Any]]:
    return [
        {
            "kind": note.kind,
            "text": note.text,
            "elements": [{"guid": g, "name": structure.solids[g].name} for g in note.guids],
        }
        for note in account.notes
    ]


def _cutting(one: CuttingPlan) -> dict[str, Any]:
    return {
        "storey": one.storey,
        "diameter_mm": one.diameter,
        "stock_length_mm": one.stock,
        "stock_bars": one.stock_bars,
        "lower_bound": round(one.bound, 2),
        "waste_kg": round(one.waste / 1000 * mass_per_metre(one.diameter), 1),
        "waste_percent": round(100 * one.waste / (one.stock * one.stock_bars), 2),
        "patterns": [{"count": count, "lengths_mm": pattern} for pattern, count in one.patterns],
    }


def _grade(from_model: float | None, job: Job | Review) -> dict[str, str]:
    if from_model:
        return {"grade": f"M{from_model:.0f}", "source": "model"}
    value = next(value for value in job.settings.values() if value.key == "concrete")
    return {"grade": value.value, "source": value.source}


def _number(value: float | None) -> float | None:
    return round(value, 3) if value is not None and math.isfinite(value) else None


def _check(check: Check) -> dict[str, Any]:
    demand, capacity, unit = check.shown()
    return {
        "title": check.title,
        "clause": check.clause,
        "demand": _number(demand),
        "capacity": _number(capacity),
        "unit": unit,
        "utilisation": _number(check.utilisation),
        "passes": check.passes,
        "combination": check.combination or None,
        "inputs": {name: _number(value) for name, value in check.inputs.items()},
    }
