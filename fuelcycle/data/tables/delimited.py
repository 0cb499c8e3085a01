"""Splitting CSV, TSV and TXT files into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

import numpy as np

from fuelcycle.data.tables.columns import HEADER_ROWS, Column, find_header
from fuelcycle.data.tables.grid import Grid, check_size, columns_of, named_width, trim
from fuelcycle.data.tables.long_text import regular_columns
from fuelcycle.errors import FuelcycleError
from fuelcycle.files import decode

# The comma comes last so that a table of one column may hold decimal commas.
_SEPARATORS = "\t;|,"
_DECLARED_SEPARATOR = re.compile(r'"?sep=([\t,;|:~^ ])"?[\t ;,]*\n', re.IGNORECASE)
_HEAD_CHARACTERS = 200_000
#: Below this many characters the csv module is done before pandas' parser would gain on it.
_LONG_TEXT = 100_000


def read_delimited(raw: bytes, path: Path, columns: Sequence[Column]) -> Grid:
    text = decode(raw, path).lstrip("\ufeff")
    # Twice, because programs on Windows that end lines themselves write \r\r\n.
    for line_end in ("\r\n", "\r\n", "\r"):
        if "\r" in text:
            text = text.replace(line_end, "\n")
    head = text[:_HEAD_CHARACTERS]
    declared = _DECLARED_SEPARATOR.match(head)
    heads = {separator: _head(head, separator) for separator in (declared[1] if declared else _SEPARATORS)}
    found = {separator: find_header(rows, columns) for separator, rows in heads.items()}
    separator = max(found, key=lambda separator: found[separator][1])
    index, (_, filled) = found[separator]
    if not filled:
        raise FuelcycleError(f"{path}: no table found. It needs a header row and rows of values under it.")
    header = [trim(heading) for heading in heads[separator][index]]
    check_size(path, cells=text.count("\n") * len(header), width=len(header))
    quick = _regular_grid(text, raw, separator, index + 1, header) if len(text) > _LONG_TEXT else None
    return quick or _any_grid(text, path, separator, index + 1, header)


def _split(lines: io.StringIO, separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _head(head: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(_split(io.StringIO(head), separator), HEADER_ROWS))
    return rows


def _regular_grid(text: str, raw: bytes, separator: str, header_row: int, header: list[str]) -> Grid | None:
    """The quick way, for a file whose rows all fit its header."""
    if any(separator in heading or "\n" in heading for heading in header):
        return None
    head = io.StringIO(text[:_HEAD_CHARACTERS])
    list(islice(_split(head, separator), header_row - 1))
    above = text[: head.tell()]
    sample = _head(text[len(above) : _HEAD_CHARACTERS], separator)[1:]
    data = raw if text.isascii() and len(text) == len(raw) and b"\r" not in raw else text.encode()
    columns = regular_columns(data, len(above.encode()), separator, sample, len(header))
    width = named_width(header)
    if columns is None or any(any(cells.distinct) for cells in columns[width:]):
        return None
    rows = np.arange(len(columns[0].codes)) + header_row + 1
    return Grid(header, header_row, columns[:width], rows, separator=separator)


def _any_grid(text: str, path: Path, separator: str, header_row: int, header: list[str]) -> Grid:
    """Split with the csv module, setting aside the rows that do not fit the header."""
    rows = {number: row for number, row in _rows(text, path, separator) if number > header_row}
    width = named_width(header)
    lengths = Counter(map(len, rows.values()))
    # Some programs end every row with a separator. One that does so alone may hide a decimal comma.
    usual = max(lengths, key=lambda length: (lengths[length], -length), default=width)
    longest = max(len(header), usual)
    ragged = {
        number: _misfit(len(row), width, separator)
        for number, row in rows.items()
        if len(row) != width and (not width < len(row) <= longest or trim("".join(row[width:])))
    }
    fitting = {number: row for number, row in rows.items() if number not in ragged}
    columns = columns_of(list(fitting.values()), width)
    return Grid(header, header_row, columns, np.array(list(fitting), dtype=np.int64), None, separator, ragged)


def _rows(text: str, path: Path, separator: str) -> Iterator[tuple[int, list[str]]]:
    """The rows that hold anything, with their numbers."""
    number, row = 0, [""]
    # An open quotation mark swallows the rest of the file, and with it this last empty line.
    with suppress(csv.Error):
        for number, row in enumerate(_split(io.StringIO(text + "\n\n"), separator), start=1):
            if trim("".join(row)):
                yield number, row
        if not row:
            return
        number -= 1
    raise FuelcycleError(
        f"{path}, row {number + 1}: a quotation mark is never closed, or a cell has more than "
        f"{csv.field_size_limit():,} characters. Close the quotation or shorten the cell."
    )


def _misfit(length: int, width: int, separator: str) -> str:
    problem = f"{length} cell{'s' * (length != 1)}, but the header has {width}."
    if length < width:
        return f"{problem} Add the missing cells, or remove the row if it is a note."
    if separator == ",":
        return f'{problem} Put quotes around a value that holds a comma ("1,5"), or remove the extra cells.'
    return f"{problem} Remove the extra cells, or give their column a heading."
