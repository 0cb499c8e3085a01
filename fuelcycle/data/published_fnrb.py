"""The published sets of national fNRB values."""

from dataclasses import dataclass
from functools import cache

from fuelcycle.data.shipped import statistics

#: The name of each set, and its title.
SETS = {
    "tool33": "CDM TOOL33",
    "erg": "ERG 2016, table B-29",
    "bailis2015": "Bailis et al. 2015",
    "cdm": "expired CDM default",
}


@dataclass(frozen=True)
class PublishedFnrb:
    value: float
    source: str
    label: str
    #: True where TOOL33 has no national value and its region's stands in.
    regional: bool = False


@cache
def _rows() -> dict[tuple[str, str], dict[str, str]]:
    return {(row["set"], row["area"]): row for row in statistics("fnrb")}


@cache
def _tool33_regions() -> dict[str, str]:
    regions = {row["subregion"]: row["tool33_region"] for row in statistics("subregions")}
    return {row["iso3"]: regions[row["subregion"]] for row in statistics("countries")}


def published_fnrb(name: str, iso3: str) -> PublishedFnrb | None:
    """A country's value in one of `SETS`, or None if the set has none for it."""
    if row := _rows().get((name, iso3)):
        return PublishedFnrb(float(row["fnrb"]), row["source"], SETS[name])
    if row := _rows().get((name, _tool33_regions().get(iso3, ""))):
        return PublishedFnrb(float(row["fnrb"]), row["source"], f"{SETS[name]}, {row['area']}", regional=True)
    return None
