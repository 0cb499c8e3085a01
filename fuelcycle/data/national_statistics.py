"""Parameter values drawn from the statistics tables."""

from collections.abc import Mapping
from functools import cache
from statistics import median

from fuelcycle.data.published_fnrb import published_fnrb
from fuelcycle.data.schema import Figure
from fuelcycle.data.shipped import statistics

#: What a screening country never borrows.
OWN = ("cooking_energy", "household_size")

_NOT_SHARES = ("iso3", "year", "loss", "loss_year", "loss_note")


@cache
def _grids() -> dict[str, dict[str, str]]:
    return {row["iso3"]: row for row in statistics("grids")}


@cache
def _median_loss() -> float:
    return median(float(row["loss"]) for row in _grids().values() if row["loss"])


def _fnrb(iso3: str, set_name: str) -> dict[str, Figure]:
    found = published_fnrb(set_name, iso3)
    if found is None:
        return {}
    quality = "proxy" if found.regional else "reported"
    return {"fnrb": Figure(value=found.value, source=found.source, quality=quality, note=found.label)}  # type: ignore[arg-type]


def _grid_loss(row: Mapping[str, str]) -> Figure:
    if not row["loss"]:
        note = "no national figure; the median of the other countries"
        return Figure(value=_median_loss(), source="wdi_loss", quality="proxy", note=note, weak=True)
    note = "; ".join(filter(None, [row["loss_year"], row["loss_note"]]))
    return Figure(
        value=row["loss"], source="wdi_loss", quality="reported", note=note, weak=bool(row["loss_note"])
    )


def on_basis(iso3: str, basis: str) -> dict[str, Figure]:
    """The fNRB and grid that the statistics give a country on a basis."""
    row = _grids().get(iso3)
    if row is None:
        return _fnrb(iso3, "tool33")
    loss = _grid_loss(row)
    if basis == "erg2016":
        note = f"the study gives none; the latest figure ({loss.note})"
        return {**_fnrb(iso3, "erg"), "grid.loss": loss.model_copy(update={"quality": "proxy", "note": note})}
    shares = {
        f"grid.{technology}": Figure(value=share, source="owid_elec", quality="reported", note=row["year"])
        for technology, share in row.items()
        if technology not in _NOT_SHARES
    }
    return {**_fnrb(iso3, "tool33"), **shares, "grid.loss": loss}


def for_screening(country: Mapping[str, str]) -> dict[str, Figure]:
    """A screening country's own values, from its row of the countries table."""
    figures = on_basis(country["iso3"], "current")
    figures["cooking_energy"] = Figure(
        value="household_size * cooking_energy_per_person",
        source="fuelcycle",
        quality="derived",
        note="from household size",
    )
    if size := country["household_size"]:
        source, year = country["household_source"], country["household_year"]
        figures["household_size"] = Figure(value=size, source=source, quality="reported", note=year)
    return figures
