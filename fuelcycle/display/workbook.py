"""Tables as the sheets of an Excel workbook: numbers stay numbers and text stays text."""

import io
import math
from collections.abc import Mapping

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from fuelcycle.display.document import Cell, Number, Table, cell_text, plain
from fuelcycle.display.records import raw

_WIDEST_COLUMN = 90
_ROWS_MEASURED = 200


def put(sheet: Worksheet, row: int, column: int, cell: Cell) -> None:
    """Fill one cell. Text is never taken for a formula; a number shows its mark but stays a number."""
    value = raw(cell)
    target = sheet.cell(row, column, plain(value) if isinstance(value, str) else value)
    if isinstance(value, str):
        target.data_type = "s"
    elif isinstance(value, float):
        number = cell if isinstance(cell, Number) else Number(value)
        decimals = max(number.digits - 1 - math.floor(math.log10(abs(value))), 0) if value else 0
        pattern = "0.00E+00" if decimals > 7 else ("#,##0." + "0" * decimals).rstrip(".")
        target.number_format = pattern + (f'"{number.mark}"' if number.mark else "")


def to_xlsx(sheets: Mapping[str, Table]) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for row, cells in enumerate([table.headers, *table.rows], start=1):
            for column, cell in enumerate(cells, start=1):
                put(sheet, row, column, cell)
        for column, header in enumerate(table.headers):
            texts = [*header.split("\n"), *(cell_text(row[column]) for row in table.rows[:_ROWS_MEASURED])]
            width = min(max(map(len, texts)) + 3, _WIDEST_COLUMN)
            sheet.column_dimensions[get_column_letter(column + 1)].width = width
            sheet.cell(1, column + 1).font = Font(bold=True)
            sheet.cell(1, column + 1).alignment = Alignment(wrap_text=True, vertical="top")
        sheet.freeze_panes = "A2"
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()
