"""Splitting a long text file with pandas' C parser, without a Python object for each cell."""

import io
import re
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuelcycle.data.tables.grid import Cells, trim

_EMPTY_LINE = re.compile(rb"\n(?=\n)")
_WORD = 8
_WIDEST_BYTES = 48


def regular_columns(
    data: bytes, start: int, separator: str, sample: Sequence[Sequence[str]], width: int
) -> list[Cells] | None:
    """The columns under the header at byte `start` of UTF-8 `data`.

    None unless every row that is not empty has `width` cells. `sample` holds the first rows, to judge the
    length of cells by.
    """
    arrays = _parse(data, start, separator, [_cell_type(sample, position) for position in range(width)])
    if arrays and any(map(_may_be_cut, arrays)):
        types = [object if _may_be_cut(cells) else cells.dtype for cells in arrays]
        arrays = _parse(data, start, separator, types)
    if not arrays or not len(arrays[0]):
        return None
    columns = []
    multiline = False
    separators = data.count(separator.encode(), start) - (width - 1)
    for array in arrays:
        codes, spellings = _distinct(array)
        joined = "".join(spellings)
        if separator in joined:
            separators -= np.array([spelling.count(separator) for spelling in spellings])[codes].sum()
        multiline |= "\n" in joined
        tidy = joined.isprintable() and " " not in joined
        columns.append(Cells(spellings if tidy else list(map(trim, spellings)), codes))
    # The parser refuses long rows and pads short ones, so separators are missing just where a row is short.
    missing = (width - 1) * len(arrays[0]) - separators
    if missing and (multiline or missing != (width - 1) * len(_EMPTY_LINE.findall(data, start))):
        return None
    return columns


def _cell_type(sample: Sequence[Sequence[str]], position: int) -> Any:
    """Bytes of a fixed length, in whole words and with room to spare, unless the cells are long."""
    longest = max((len(row[position].encode()) for row in sample if position < len(row)), default=0)
    size = ((longest + 4) // _WORD + 1) * _WORD
    return f"S{size}" if size <= _WIDEST_BYTES else object


def _parse(data: bytes, start: int, separator: str, types: list[Any]) -> list[NDArray[Any]]:
    import pandas as pd

    stream = io.BytesIO(data)
    stream.seek(start)
    try:
        # The header is parsed as a row: it gives the number of cells that no later row may exceed.
        with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
            frame = pd.read_csv(
                stream,
                sep=separator,
                header=None,
                dtype=dict(enumerate(types)),
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
            )
    except (ValueError, pd.errors.ParserWarning):
        return []
    if frame.shape[1] != len(types):
        return []
    return [np.ascontiguousarray(frame[position], dtype=kind)[1:] for position, kind in enumerate(types)]


def _may_be_cut(cells: NDArray[Any]) -> bool:
    return cells.dtype != object and bool(cells.view(np.uint8)[cells.itemsize - 1 :: cells.itemsize].any())


def _distinct(cells: NDArray[Any]) -> tuple[NDArray[np.intp], list[Any]]:
    """Each cell's code and each code's text. Bytes are compared as integers, a word at a time."""
    import pandas as pd

    if cells.dtype == object:
        codes, texts = pd.factorize(cells)
        return codes, texts.tolist()
    codes, count = np.zeros(len(cells), dtype=np.intp), 1
    for word in cells.view(np.int64).reshape(len(cells), -1).T:
        if count < len(cells) and (word != word[0]).any():
            word_codes, found = pd.factorize(word)
            if count > 1:
                word_codes, found = pd.factorize(codes * len(found) + word_codes)
            codes, count = word_codes, len(found)
    examples = np.empty(count, dtype=np.intp)
    examples[codes] = np.arange(len(cells))
    return codes, _decode(cells[examples])


def _decode(cells: NDArray[Any]) -> list[str]:
    """Decode all cells at once, keeping the zero byte that each one ends in to part them."""
    table = cells.view(np.uint8).reshape(len(cells), -1)
    keep = table != 0
    keep[:, -1] = True
    packed: bytes = table[keep].tobytes()
    return packed.decode().split("\0")[:-1]
