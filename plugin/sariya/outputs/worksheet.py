"""A worksheet that is written row by row and is ready to print on A4."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from sariya.scope import NOT_CHECKED, Scope

LINE = 16  # heights and widths are in pixels, of which there are 96 to the inch
PAGE = 1046, 674  # within the margins
CHARACTER = 6.4  # the mean width of one, with some to spare

_BOX = {"border": 1, "border_color": "#808080"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13, "align": "left"},
    "heading": {"bold": True, "font_size": 11, "align": "left"},
    "warning": {"bold": True, "font_color": "#B00000", "align": "left"},
    "note": {"align": "left", "text_wrap": True},
    "head": _BOX | {"bold": True, "bg_color": "#D9D9D9", "align": "center", "text_wrap": True},
    "section": _BOX | {"bold": True, "font_size": 11, "bg_color": "#D9D9D9", "align": "left"},
    "band": _BOX | {"bold": True, "bg_color": "#F2F2F2", "align": "left", "text_wrap": True},
    "body": _BOX,
    "hold": _BOX | {"font_color": "#B00000", "bg_color": "#FDE9E7", "italic": True},
    "total": _BOX | {"bold": True, "bg_color": "#F2F2F2"},
}


class Formula(NamedTuple):
    """`#` stands for its own row. The value is stored, for the programs that do not calculate."""

    text: str
    value: float


Cell = str | float | Formula | None


class Column(NamedTuple):
    title: str
    width: int
    number: str = "0"  # its format, or none for text
    align: str = "center"
    bold: bool = False


def value_of(cell: Cell) -> float:
    return cell.value if isinstance(cell, Formula) else 0.0 if cell is None or isinstance(cell, str) else cell


def lines_of(text: str, width: float) -> int:
    return 1 + int(len(text) * CHARACTER / (width - 16))


class Worksheet:
    """Text is always written as text. Rows are numbered from 1."""

    def __init__(self, book: Any, name: str, project: str, scope: Scope, columns: Sequence[Column]) -> None:
        self.sheet, self.columns, self.row, self.used = book.add_worksheet(name), columns, 1, 0
        self.width = sum(column.width for column in columns)
        self.written: dict[int, Sequence[Cell]] = {}
        self._breaks: list[int] = []
        self._book, self._format = book, cache(self._new_format)
        for index, column in enumerate(columns):
            self.sheet.set_column_pixels(index, index, column.width)
        self.sheet.set_landscape()
        self.sheet.set_paper(9)
        self.sheet.set_margins(0.4, 0.4, 0.6, 0.55)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.hide_gridlines(2)
        self.sheet.set_header(f"&LProject: {_literal(project)}&R{scope.stamp}", {"margin": 0.3})
        self.sheet.set_footer(f"&L{NOT_CHECKED}&R&A, page &P of &N", {"margin": 0.25})
        self.across(f"Bar bending schedule: {project}", "title", 24)
        self.across(f"{scope.stamp}. {scope.loads}. Do not cut bars on HOLD.", "warning")
        self.across(f"{'; '.join(scope.standards)}, as amended.")

    def _new_format(self, style: str, number: str = "", align: str = "left", bold: bool = False) -> Any:
        own = {"num_format": number or "General", "align": align, "bold": bold, "text_wrap": not number}
        own["indent"] = int(style in ("body", "hold", "total") and align == "left")
        if align == "right":
            own["num_format"] = ";".join(f"{part}_W" for part in number.split(";"))  # a space as wide as a W
        return self._book.add_format({"font_size": 9, "valign": "vcenter"} | own | STYLES[style])

    def head(self, titles: Sequence[str] = ()) -> None:
        """Without `titles`, it has those of the columns, and is repeated on every page."""
        if not titles:
            self.sheet.repeat_rows(self.row - 1)
            self.sheet.freeze_panes(self.row, 0)
        self.write(titles or [column.title for column in self.columns], "head", 2 * LINE)

    def write(
        self, cells: Sequence[Cell], style: str = "body", height: int = LINE + 2, numbers: Mapping[int, str] = {}
    ) -> int:
        """Gives its row. `numbers` has the formats that differ from those of their columns."""
        for index, (cell, column) in enumerate(zip(cells, self.columns)):
            look = self._format(style, numbers.get(index, column.number), column.align, column.bold)
            if isinstance(cell, Formula):
                self.sheet.write_formula(self.row - 1, index, cell.text.replace("#", str(self.row)), look, cell.value)
            elif isinstance(cell, str) and cell:
                self.sheet.write_string(self.row - 1, index, cell, look)
            elif isinstance(cell, int | float):
                self.sheet.write_number(self.row - 1, index, cell, look)
            else:
                self.sheet.write_blank(self.row - 1, index, None, look)
        self.written[self.row] = cells
        return self._next(height)

    def across(self, text: str, style: str = "note", height: int = 0, label: str = "") -> None:
        """Text over all the columns, but for the first if there is a `label`."""
        look, first = self._format(style), int(bool(label))
        self.sheet.write_string(self.row - 1, 0, label, look)
        self.sheet.merge_range(self.row - 1, first, self.row - 1, len(self.columns) - 1, "", look)
        self.sheet.write_string(self.row - 1, first, text, look)
        self._next(height or self.height_of(text))

    def height_of(self, text: str) -> int:
        return 2 + LINE * lines_of(text, self.width)

    def has_room(self, height: int) -> bool:
        """On this page. A sheet that is wider than the paper is printed smaller."""
        return self.used + height <= PAGE[1] * max(1.0, self.width / PAGE[0])

    def skip(self) -> None:
        self._next(LINE)

    def new_page(self) -> None:
        self._breaks.append(self.row - 1)
        self.sheet.set_h_pagebreaks(self._breaks)
        self.used = 2 * LINE

    def total(self, column: int, rows: Sequence[int]) -> Formula:
        """The sum of a column in these rows. No other row between them may have a number there."""
        letter = xl_col_to_name(column)
        return Formula(f"=SUM({letter}{rows[0]}:{letter}{rows[-1]})" if rows else "=0", self.sum(column, rows))

    def total_of_totals(self, column: int, rows: Sequence[int]) -> Formula:
        cells = "+".join(f"{xl_col_to_name(column)}{row}" for row in rows)
        return Formula(f"={cells or 0}", self.sum(column, rows))

    def sum(self, column: int, rows: Sequence[int]) -> float:
        return sum(value_of(self.written[row][column]) for row in rows)

    def _next(self, height: int) -> int:
        self.sheet.set_row_pixels(self.row - 1, height)
        self.row, self.used = self.row + 1, self.used + height
        return self.row - 1


def _literal(text: str) -> str:
    """For a page header, where & starts a code and there is room for 255 characters.

    XlsxWriter finds &G and &[ even after another &, so bold is turned on and off between them.
    """
    shown = "".join(letter if letter.isprintable() else " " for letter in text)
    shown = shown if len(shown) <= 50 else f"{shown[:47]}..."
    return re.sub(r"&(?=[G\[])", "&&B&B", shown.replace("&", "&&"))
