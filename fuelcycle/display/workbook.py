"""Tables as the sheets of an Excel workbook: numbers stay numbers and text stays text."""

import io
import math
from collections.abc import Mapping, Sequence

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from fuelcycle.display.document import (
    Bullets,
    Cell,
    Document,
    Heading,
    Number,
    Paragraph,
    Table,
    cell_text,
    plain,
)
from fuelcycle.display.records import raw

_WIDEST_COLUMN = 90
_ROWS_MEASURED = 200
#: Prose is merged across columns until it has about this many characters to a line.
_PROSE_WIDTH = 95
_USUAL_COLUMN = 11
_LINE_POINTS = 15

_BOLD, _TITLE = Font(name="Calibri", size=11, bold=True), Font(name="Calibri", size=14, bold=True)
_HEADER_FILL, _HEADER_RULE = PatternFill("solid", fgColor="E8EEF4"), Border(bottom=Side("thin"))


def put(sheet: Worksheet, row: int, column: int, cell: Cell, marks: int = 0) -> None:
    """Fill one cell. Text is never taken for a formula; a number shows its mark but stays a number.

    Room is left for as many as `marks` marks, so that a column's digits line up.
    """
    value = raw(cell)
    if value == "":
        return
    target = sheet.cell(row, column, plain(value) if isinstance(value, str) else value)
    if isinstance(value, str):
        target.data_type = "s"
        if value.lstrip().startswith(("=", "+", "-", "@")):
            target.quotePrefix = True  # it stays text when the reader edits the cell, too
    elif isinstance(value, float):
        number = cell if isinstance(cell, Number) else Number(value)
        decimals = max(number.digits - 1 - math.floor(math.log10(abs(value))), 0) if value else 0
        pattern = "0.00E+00" if decimals > 7 else ("#,##0." + "0" * decimals).rstrip(".")
        room = "_-" * (marks - len(number.mark))
        target.number_format = pattern + (f'"{number.mark}"' if number.mark else "") + room


def _write_table(sheet: Worksheet, table: Table, top: int) -> None:
    for column, header in enumerate(table.headers):
        cells = [row[column] for row in table.rows]
        marks = max((len(cell.mark) for cell in cells if isinstance(cell, Number)), default=0)
        for row, cell in enumerate(cells, start=top + 1):
            put(sheet, row, column + 1, cell, marks)
        head = sheet.cell(top, column + 1, "\n".join(map(plain, header.split("\n"))))
        head.data_type, head.font, head.fill, head.border = "s", _BOLD, _HEADER_FILL, _HEADER_RULE
        side = "right" if table.is_numeric(column) else "left"
        head.alignment = Alignment(wrap_text=True, horizontal=side, vertical="bottom")
    lines = 1 + max((header.count("\n") for header in table.headers), default=0)
    sheet.row_dimensions[top].height = _LINE_POINTS * lines + 2


def _fit_columns(sheet: Worksheet, tables: Sequence[Table]) -> list[int]:
    widths: dict[int, int] = {}
    for table in tables:
        for column, header in enumerate(table.headers):
            texts = [*header.split("\n"), *(cell_text(row[column]) for row in table.rows[:_ROWS_MEASURED])]
            widths[column] = max(widths.get(column, 0), min(max(map(len, texts)) + 4, _WIDEST_COLUMN))
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column + 1)].width = width
    return list(widths.values())


def _write_prose(sheet: Worksheet, row: int, text: str, widths: Sequence[int]) -> None:
    put(sheet, row, 1, text)
    if len(text) > _PROSE_WIDTH:
        spanned = [*widths]
        while sum(spanned) < _PROSE_WIDTH:
            spanned.append(_USUAL_COLUMN)
        sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=len(spanned))
        sheet.cell(row, 1).alignment = Alignment(wrap_text=True, vertical="top")
        sheet.row_dimensions[row].height = _LINE_POINTS * math.ceil(len(text) / sum(spanned))


def _write_document(sheet: Worksheet, document: Document) -> None:
    widths = _fit_columns(sheet, [block for block in document if isinstance(block, Table)])
    row = 1
    for block, following in zip(document, [*document[1:], None], strict=True):
        match block:
            case Heading(text):
                put(sheet, row, 1, text)
                sheet.cell(row, 1).font = _TITLE
                row += 2
            case Paragraph(text):
                _write_prose(sheet, row, text, widths)
                if isinstance(following, Table):
                    sheet.cell(row, 1).font = _BOLD
                row += 1
            case Bullets(items):
                for item in items:
                    _write_prose(sheet, row, item, widths)
                    row += 1
            case Table():
                _write_table(sheet, block, row)
                row += len(block.rows) + 2
    sheet.sheet_view.showGridLines = False


def to_xlsx(sheets: Mapping[str, Table | Document]) -> bytes:
    """A table makes a sheet to filter and sort, with its header in row 1; a document makes one to read."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        if isinstance(content, Table):
            _write_table(sheet, content, 1)
            _fit_columns(sheet, [content])
            sheet.freeze_panes, sheet.auto_filter.ref = "A2", sheet.dimensions
        else:
            _write_document(sheet, content)
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()
