"""The end of an elimination, once the processes left in a loop nearly all draw on each other."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

#: Eliminating a process that adds more links than this is faster on a full matrix.
DENSE_FROM = 400
_MOST_ENTRIES = 30_000_000


def solve_dense(
    links: Mapping[str, Mapping[str, Any]], burdens: Mapping[str, Any], checked: Callable[[str, Any], Any]
) -> bool:
    """Add to each burden those of its suppliers in `links`; do nothing if the matrix would be too large.

    `checked(process, pivot)` gives back a pivot that may be divided by, or refuses it.
    """
    index = {key: position for position, key in enumerate(links)}
    draws = max(np.size(amount) for row in links.values() for amount in row.values())
    if len(index) ** 2 * draws > _MOST_ENTRIES:
        return False
    amounts = np.zeros((len(index), len(index), draws))
    for key, row in links.items():
        for supplier, amount in row.items():
            amounts[index[key], index[supplier]] = amount
    totals = np.stack([burdens[key] for key in index])
    for key, done in index.items():
        rest = slice(done + 1, None)
        pivot = checked(key, 1 - amounts[done, done])
        amounts[done, rest] /= pivot
        totals[done] /= pivot
        amounts[rest, rest] += amounts[rest, done, None] * amounts[done, rest]
        totals[rest] += amounts[rest, done, None, None] * totals[done]
    for key, done in reversed(index.items()):
        totals[done] += (amounts[done, done + 1 :, None, None] * totals[done + 1 :]).sum(axis=0)
        burdens[key][...] = totals[done]
    return True
