"""Tidy tables as CSV and JSON, at full precision."""

import csv
import io
import json
import math
from collections.abc import Sequence

from fuelcycle.display.document import Cell, Number, Table, plain

_STARTS_A_FORMULA = ("=", "+", "-", "@")


def raw(cell: Cell) -> str | int | float | None:
    """A cell's bare value; one that is not finite has none."""
    value = cell.value if isinstance(cell, Number) else cell
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    return value


def _csv_cell(cell: Cell) -> str | int | float | None:
    if isinstance(cell, str):
        text = plain(cell)
        return "'" + text if text.lstrip().startswith(_STARTS_A_FORMULA) else text
    return raw(cell)


def to_csv(table: Table, *, header: bool = True) -> str:
    """CSV in which text that a spreadsheet would run as a formula gets a leading apostrophe."""
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    if header:
        writer.writerow(map(_csv_cell, table.headers))
    writer.writerows(map(_csv_cell, row) for row in table.rows)
    return output.getvalue()


def to_json(table: Table, notes: Sequence[str]) -> str:
    rows = [dict(zip(table.headers, map(raw, row), strict=True)) for row in table.rows]
    return json.dumps({"results": rows, "notes": list(notes)}, indent=1, allow_nan=False) + "\n"
