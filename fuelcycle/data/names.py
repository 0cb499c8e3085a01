"""Finding a thing by what users call it."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from fuelcycle.data.shipped import statistics
from fuelcycle.errors import FuelcycleError, unknown


def fold(name: str) -> str:
    """A name without case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).casefold())


def find(kind: str, name: str, spellings: Mapping[str, Iterable[str]], listed_by: str = "") -> str:
    """The id that `name` spells. An id wins over a name or alias; a later entry over an earlier one."""
    ids = {spelling: key for key, others in spellings.items() for spelling in others}
    ids |= {key: key for key in spellings}
    wanted = fold(str(name))
    matches = [spelling for spelling in ids if spelling == name or (wanted and fold(spelling) == wanted)]
    if not matches:
        raise FuelcycleError(unknown(kind, name, ids, listed_by))
    return name if name in spellings else ids[matches[-1]]


def country_spellings() -> dict[str, list[str]]:
    """The names and two-letter code of every country in the statistics, by ISO3 code."""
    return {
        row["iso3"]: [row["name"], row["iso2"], *filter(None, row["aliases"].split(";"))]
        for row in statistics("countries")
    }


def find_iso3(name: str) -> str:
    return find("country", name, country_spellings(), "fuelcycle list countries")
