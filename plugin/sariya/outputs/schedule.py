"""The bar bending schedule as CSV and as a workbook."""

import csv
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from sariya.pipeline import Job
from sariya.scope import Scope, scope_of
from sariya_design.codes.is2502 import mass_per_metre
from sariya_detailing import schedule
from sariya_detailing.cutting import CuttingPlan, cutting_plans
from sariya_detailing.schedule import LEGS, Row

Cell = str | int | float | None
COLUMNS = (
    "member",
    "storey",
    "mark",
    "diameter_mm",
    "count",
    "length_mm",
    "mass_kg",
    "shape",
    *(f"{leg}_mm" for leg in LEGS),
    "bends_deg",
    "bend_radius_mm",
    "plane_turns_deg",
    "curve_radius_mm",
    "role",
    "grade",
    "status",
    "guids",
    "basis",
)


def _cells(row: Row, steel: str) -> list[Cell]:
    shape = row.shape.developed
    legs: list[Cell] = [*shape.dimensions, *[None] * (len(LEGS) - len(shape.dimensions))]
    turns = shape.turns[:: len(shape.turns) - 1] if shape.name == "ring" else shape.turns
    return [
        row.member,
        row.storey,
        row.mark,
        shape.diameter,
        row.count,
        row.shape.cut_length,
        round(row.mass, 3),
        row.shape.name,
        *legs,
        " ".join(f"{turn:.3g}" for turn in turns),
        round(min(shape.radii) - shape.diameter / 2) if shape.radii else None,
        " ".join(f"{roll:.3g}" for roll in shape.rolls),
        round(row.shape.curve) or None,
        " ".join(row.roles),
        steel,
        row.status,
        " ".join(row.guids),
    ]


def write_csv(rows: Sequence[Row], steel: str, scope: Scope, target: Path) -> None:
    """A spreadsheet would run text that starts like a formula, so such text gets a leading apostrophe."""
    with target.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS)
        for row in rows:
            writer.writerow(
                f"'{c}" if isinstance(c, str) and c.lstrip().startswith(tuple("=+-@")) else c
                for c in (*_cells(row, steel), scope.loads)
            )


def write_workbook(
    rows: Sequence[Row], plans: Sequence[CuttingPlan], steel: str, project: str, scope: Scope, target: Path
) -> None:
    with xlsxwriter.Workbook(target, {"strings_to_formulas": False, "strings_to_urls": False}) as book:
        bold, head = (
            book.add_format({"bold": True}),
            book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8E8E8"}),
        )
        kilograms, hold = (
            book.add_format({"num_format": "0.0"}),
            book.add_format({"font_color": "#C00000", "bold": True}),
        )
        total = book.add_format({"num_format": "0.0", "bold": True, "top": 1})
        sheet, summary, cutting = map(book.add_worksheet, ("Schedule", "Summary", "Cutting"))
        _write_cutting(cutting, plans, head, bold)
        for page in (sheet, summary, cutting):
            page.write_string(0, 0, f"Bar bending schedule: {project}", bold)
            page.write_string(1, 0, f"{scope.stamp}. {scope.loads}. Do not cut bars on HOLD.", hold)
            page.write_string(2, 0, f"{'; '.join(scope.standards)}, as amended. Legs are outside dimensions.")
            page.set_landscape()
            page.set_paper(9)
            page.fit_to_pages(1, 0)

        first, last = 6, 5 + max(len(rows), 1)
        sheet.write_row(4, 0, COLUMNS[:-1], head)
        for number, row in enumerate(rows, first):
            cells = _cells(row, steel)
            for column, cell in enumerate(cells):
                if cell is not None:
                    write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                    write(number - 1, column, cell, hold if cell == "HOLD" else None)
            formula = f"=E{number}*F{number}/1000*{mass_per_metre(row.shape.diameter):.6f}"
            sheet.write_formula(f"G{number}", formula, kilograms, row.mass)
        sheet.write_string(last, 0, "Total", bold)
        sheet.write_formula(last, 6, f"=SUM(G{first}:G{last})", total, sum(row.mass for row in rows))
        sheet.set_column(0, 7, 13)
        sheet.set_column(COLUMNS.index("bends_deg"), COLUMNS.index("guids"), 16)
        sheet.freeze_panes(5, 3)
        sheet.autofilter(4, 0, last - 1, len(COLUMNS) - 2)
        sheet.repeat_rows(4)
        sheet.print_area(0, 0, last, len(COLUMNS) - 3)

        summary.write_row(4, 0, ("diameter_mm", "mass_kg", "on_hold_kg"), head)
        summary.set_column(0, 2, 14)
        sizes = sorted({row.shape.diameter for row in rows})
        masses, diameters, statuses = (
            f"Schedule!{c}{first}:{c}{last}" for c in ("G", "D", xl_col_to_name(COLUMNS.index("status")))
        )
        for number, size in enumerate(sizes, first):
            own = [row for row in rows if row.shape.diameter == size]
            summary.write_number(f"A{number}", size)
            summary.write_formula(
                f"B{number}", f"=SUMIFS({masses},{diameters},A{number})", kilograms, sum(r.mass for r in own)
            )
            held = sum(row.mass for row in own if row.status == "HOLD")
            summary.write_formula(
                f"C{number}", f'=SUMIFS({masses},{diameters},A{number},{statuses},"HOLD")', kilograms, held
            )
        end = first + len(sizes)
        summary.write_string(f"A{end}", "Total", total)
        for letter, kept in (("B", rows), ("C", [row for row in rows if row.status == "HOLD"])):
            summary.write_formula(
                f"{letter}{end}", f"=SUM({letter}{first - 1}:{letter}{end - 1})", total, sum(row.mass for row in kept)
            )


def _write_cutting(sheet: Any, plans: Sequence[CuttingPlan], head: Any, bold: Any) -> None:
    """A row for each pattern, and under each plan its total and the least that any plan could use."""
    sheet.write_row(4, 0, ("storey", "diameter_mm", "stock_mm", "stock_bars", "offcut_mm", "pieces from each"), head)
    sheet.set_column(0, 4, 13)
    sheet.set_column(5, 5, 110)
    sheet.repeat_rows(4)
    row = 5
    for one in plans:
        for pattern, count in one.patterns:
            pieces = (f"{n} x {length} ({', '.join(one.marks[length])})" for length, n in Counter(pattern).items())
            sheet.write_string(row, 0, "all" if one.storey is None else one.storey)
            sheet.write_row(row, 1, (one.diameter, one.stock, count, one.stock - sum(pattern), " + ".join(pieces)))
            row += 1
        waste = 100 * one.waste / (one.stock * one.stock_bars)
        sheet.write_string(row, 0, "Total", bold)
        sheet.write_formula(row, 3, f"=SUM(D{row - len(one.patterns) + 1}:D{row})", bold, one.stock_bars)
        sheet.write_string(
            row, 5, f"Waste {waste:.1f}%. No plan can use fewer than {math.ceil(one.bound - 1e-6)}.", bold
        )
        row += 2


def write_schedules(job: Job, sheet_of: Mapping[str, str], folder: Path) -> list[CuttingPlan]:
    """`sheet_of` gives the sheet that shows each of `Item.member`."""
    basis, scope, listed = job.settings.basis(), scope_of(job.settings), schedule.rows(job.items)
    write_csv(listed, basis.steel, scope, folder / "schedule.csv")
    plans = cutting_plans(listed, round(basis.stock_length), job.settings.bars.cutting == "storey")
    write_workbook(listed, plans, basis.steel, job.project, scope, folder / "schedule.xlsx")
    (folder / "bars.abs").write_text("")
    return plans
