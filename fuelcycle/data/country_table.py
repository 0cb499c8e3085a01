"""One country as a table, in a workbook or a CSV file: a row for each parameter.

A few rows say which country it is. A row without a value counts for nothing, and so does any column that
is not named here, which leaves room for help text and for figures to copy from.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fuelcycle.data.names import country_id, fold
from fuelcycle.data.toml_file import SIZE_LIMIT_MB, InputFile, Keys, read_text
from fuelcycle.data.units import is_percent
from fuelcycle.errors import FuelcycleError, quote
from fuelcycle.files import read_bytes

if TYPE_CHECKING:
    from fuelcycle.data.tables import Table

#: The sheet of a starter workbook. A table on a sheet of another name is read all the same.
SHEET = "Country data"
#: The rows that describe the country, and the key of a country's TOML entry that each stands for.
HEAD_ROWS = {
    "country": "name",
    "code": "code",
    "like": "like",
    "region_of": "region_of",
    "extra_fuels": "extra_fuels",
    "format": "format",
}
TEXT_COLUMNS = ("unit", "source", "quality", "note", "distribution")
NUMBER_COLUMNS = ("value", "low", "high", "sd", "density")

_HEAD_KEYS = {fold(row): key for row, key in HEAD_ROWS.items()}
_NAMING_ROWS = {"country", "code", "like", "regionof"}
_CELL_BREAK = re.compile(r"[,;\t|]")
_LINES_SEARCHED = 500
#: In a folder, a workbook above this size is searched only for `SHEET`: results can be slow to read.
_SMALL_WORKBOOK_MB = 0.2


def looks_like_one(path: Path) -> bool:
    """Whether a file has a `parameter` column with a row that names a country. No table of results has."""
    if path.suffix.lower() not in (".csv", ".tsv", ".txt"):
        return _workbook_looks_like_one(path)
    try:
        text = read_text(path)
    except FuelcycleError:  # the words sought are ASCII, and reading it as data will name the encoding
        text = read_bytes(path, SIZE_LIMIT_MB).decode("ascii", "ignore")
    lines = text.split("\n", _LINES_SEARCHED)[:_LINES_SEARCHED]
    rows = [{fold(cell) for cell in _CELL_BREAK.split(line[:1000])} for line in lines]
    header = next((index for index, row in enumerate(rows) if "parameter" in row), len(rows))
    return any(row & _NAMING_ROWS for row in rows[header + 1 :])


def _workbook_looks_like_one(path: Path) -> bool:
    from fuelcycle.data.tables import Column, read_table, sheet_names

    sheets = sheet_names(path)
    if fold(SHEET) in map(fold, sheets):
        return True
    for sheet in sheets if path.stat().st_size <= _SMALL_WORKBOOK_MB * 1e6 else ():
        try:
            names = read_table(path, [Column("parameter", blanks=True)], sheet).frame["parameter"]
        except FuelcycleError:
            continue
        if _NAMING_ROWS & set(map(fold, names)):
            return True
    return False


@dataclass
class _Cells:
    """Finds the cell that holds what a country's TOML entry would hold under given keys."""

    table: "Table"
    head: dict[str, int] = field(default_factory=dict)
    values: dict[str, int] = field(default_factory=dict)

    def where(self, keys: Keys) -> str:
        match [str(key) for key in keys]:
            case ["countries", _, "values", name, *rest] if name in self.values:
                column = rest[0] if rest and rest[0] in self.table.positions else "value"
                return self.table.where(self.values[name], column)
            case ["countries", _, key, *_] | [key] if key in self.head:
                return self.table.where(self.head[key], "value")
        return self.table.where(self.head.get("code") or self.head.get("name"), "value")


def read_country_table(path: Path) -> tuple[InputFile, list[str]]:
    """The table as the content of a data file, and the problems of the rows that are left out of it."""
    read_bytes(path, SIZE_LIMIT_MB)  # a data file's limit, which is below that of other tables
    table = _read(path, "value")
    cells, problems = _Cells(table), []
    entry: dict[str, Any] = {"values": {}}
    for row, record in _records(table):
        name = record.pop("parameter", "").lower()
        key = _HEAD_KEYS.get(fold(name))
        rows = cells.head if key else cells.values
        if "value" not in record:
            if name and not key and record.keys() & {"source", "low", "high", "sd"}:
                place = table.where(row, "value")
                problems.append(f"{place}: {name} has a source or a range, but no value. Add it.")
        elif not name:
            place = table.where(row, "parameter")
            problems.append(f"{place}: the value in this row has no parameter. Name it.")
        elif (key or name) in rows:
            place = table.where(row, "parameter")
            problems.append(f"{place}: {name} is also in row {rows[key or name]}. Remove one.")
        elif key:
            rows[key], entry[key] = row, str(record["value"])
        else:
            rows[name], entry["values"][name] = row, record
    return InputFile(path, _content(table, entry), cells.where), problems


def _read(path: Path, numbers_as: Any) -> "Table":
    from fuelcycle.data.tables import Column, read_table, sheet_names

    columns = [Column("parameter", blanks=True)]
    columns += [Column(name, numbers_as, required=name == "value", blanks=True) for name in NUMBER_COLUMNS]
    columns += [Column(name, required=False, blanks=True) for name in TEXT_COLUMNS]
    named = [sheet for sheet in sheet_names(path) if fold(sheet).startswith(fold(SHEET))]
    if len(named) > 1:
        raise FuelcycleError(
            f"{path}: a workbook holds one country, but it has the sheets {quote(named[0])} and "
            f"{quote(named[1])}. Give each a workbook of its own."
        )
    return read_table(path, columns, named[0] if named else None)


def _records(table: "Table") -> list[tuple[int, dict[str, Any]]]:
    """The rows, with a head row's value as typed, and 15% under the unit % as 15."""
    records = list(table.records())
    as_typed = dict(_read(table.path, "text").records())
    for row, record in records:
        for column in record.keys() & NUMBER_COLUMNS:
            typed = as_typed[row][column]
            if fold(record.get("parameter", "")) in _HEAD_KEYS:
                record[column] = typed
            elif is_percent(record.get("unit")) and isinstance(record[column], float):
                record[column] *= 100 if typed.endswith("%") else 1
    return records


def _content(table: "Table", entry: dict[str, Any]) -> dict[str, Any]:
    if not entry.keys() & {"name", "code"}:
        raise FuelcycleError(
            f"{table.where()}: no row names the country. Add one with the parameter country and its name "
            "as the value, or start from `fuelcycle new-country COUNTRY -o country.xlsx`."
        )
    if "extra_fuels" in entry:
        entry["extra_fuels"] = re.findall(r"[^,;\s]+", entry["extra_fuels"])
    code = entry.pop("code", "") or country_id(entry["name"], entry.get("region_of", ""))
    version = {"format": entry.pop("format")} if "format" in entry else {}
    return {**version, "countries": {code: entry}}
