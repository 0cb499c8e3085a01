"""Countries as layers of values: studied ones, screening ones built from statistics, and users' own."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from fuelcycle.data import national_statistics
from fuelcycle.data.dataset import Dataset, Place
from fuelcycle.data.names import country_spellings, find
from fuelcycle.data.schema import CountryEntry, Figure, Sourced
from fuelcycle.data.shipped import statistics
from fuelcycle.errors import FuelcycleError

BASES = ("current", "erg2016")


@dataclass(frozen=True)
class Layer:
    """Values that go on top of earlier ones. `table` gives the provenance of figures that state none."""

    figures: Mapping[str, Figure]
    place: Place | str
    table: Sourced = field(default_factory=Sourced)
    #: The country these values were measured for, if it is another one.
    borrowed_from: str = ""


@dataclass(frozen=True)
class Country:
    id: str
    name: str
    #: The code that national statistics are filed under.
    iso3: str
    tier: Literal["studied", "screening", "user"]
    #: The layers of each basis that the country has.
    layers: Mapping[str, tuple[Layer, ...]]
    aliases: tuple[str, ...] = ()
    extra_fuels: tuple[str, ...] = ()
    beyond_study: tuple[str, ...] = ()
    #: The name of the country that it takes its other values from.
    like: str = ""

    @property
    def description(self) -> str:
        """What kind of inventory this is, and what it borrows."""
        if self.tier == "studied":
            return "studied inventory (ERG 2016)"
        if self.tier == "screening":
            return f"screening inventory: stoves, kilns, fuel origins and distances from {self.like}"
        return "user inventory" + (f": whatever it leaves out is taken from {self.like}" if self.like else "")


def all_countries(dataset: Dataset) -> dict[str, Country]:
    """Every country, by id. Users' entries come last, so that they may be like any shipped country."""
    users = [item for item in dataset.countries if dataset.is_users(item[2])]
    countries = {
        key: _studied(key, entry, place)
        for key, entry, place in dataset.countries
        if not dataset.is_users(place)
    }
    parents = {row["subregion"]: countries[row["like"]] for row in statistics("subregions")}
    for row in statistics("countries"):
        if row["iso3"] not in countries:
            countries[row["iso3"]] = _screening(row, parents[row["subregion"]])
    for key, entry, place in _parents_first(users):
        countries[key] = _users(key, entry, place, countries)
    return countries


def find_country(name: str, countries: Mapping[str, Country]) -> Country:
    known = country_spellings()
    spellings = {key: [*known.get(key, ()), each.name, *each.aliases] for key, each in countries.items()}
    return countries[find("country", name, spellings, "fuelcycle list countries")]


def _entry_layers(entry: CountryEntry, place: Place, basis: str) -> tuple[Layer, ...]:
    tables = ("values", "erg2016") if basis == "erg2016" else ("values",)
    return tuple(Layer(getattr(entry, table), place.at(table), entry) for table in tables)


def _studied(key: str, entry: CountryEntry, place: Place) -> Country:
    layers = {
        basis: (
            Layer(national_statistics.on_basis(key, basis), "statistics"),
            *_entry_layers(entry, place, basis),
        )
        for basis in BASES
    }
    return Country(key, entry.name, key, "studied", layers, (), entry.extra_fuels, entry.beyond_study)


def _borrow(layers: tuple[Layer, ...], lender: str) -> tuple[Layer, ...]:
    return tuple(replace(layer, borrowed_from=layer.borrowed_from or lender) for layer in layers)


def _screening(row: Mapping[str, str], parent: Country) -> Country:
    """The parent's chains, with the country's own fNRB, grid and household size, or none."""
    chains = parent.layers["current"][-1]
    kept = {name: figure for name, figure in chains.figures.items() if name not in national_statistics.OWN}
    layers = (
        replace(chains, figures=kept, borrowed_from=parent.name),
        Layer(national_statistics.for_screening(row), "statistics"),
    )
    return Country(row["iso3"], row["name"], row["iso3"], "screening", {"current": layers}, like=parent.name)


def _parents_first(entries: list[tuple[str, CountryEntry, Place]]) -> list[tuple[str, CountryEntry, Place]]:
    """Keep the order of the files, but let an entry wait for a parent that a later file defines."""
    ordered, waiting = [], list(entries)
    while waiting:
        for position, (key, entry, _) in enumerate(waiting):
            parent = (entry.like or entry.region_of).casefold()
            blocked = any(other == key for other, _, _ in waiting[:position]) or any(
                other != key and parent and parent in (other.casefold(), later.name.casefold())
                for other, later, _ in waiting
            )
            if not blocked:
                ordered.append(waiting.pop(position))
                break
        else:
            raise FuelcycleError(f"{waiting[0][2]}: countries are `like` each other in a circle.")
    return ordered


def _users(key: str, entry: CountryEntry, place: Place, countries: Mapping[str, Country]) -> Country:
    """A country built on its parent or, without one, on the earlier country of the same id."""
    if entry.like and entry.region_of:
        raise FuelcycleError(f"{place}: give like or region_of, not both.")
    if parent_name := entry.like or entry.region_of:
        try:
            base = find_country(parent_name, countries)
        except FuelcycleError as error:
            raise FuelcycleError(f"{place.at('like' if entry.like else 'region_of')}: {error}") from None
    elif key in countries:
        base = countries[key]
    else:
        raise FuelcycleError(
            f'{place}: {key} is a new country. Name its closest match, as in like = "Kenya".'
        )
    lender = base.name if entry.like and base.id != key else ""
    return Country(
        id=key,
        name=entry.name or (countries[key].name if key in countries else key),
        iso3=key if entry.like else base.iso3,
        tier="user",
        layers={
            basis: (*_borrow(layers, lender), *_entry_layers(entry, place, basis))
            for basis, layers in base.layers.items()
        },
        aliases=entry.aliases,
        extra_fuels=(*base.extra_fuels, *entry.extra_fuels),
        like=f"{base.name}'s {base.tier} inventory"
        + (f", which borrows from {base.like}" if base.like else ""),
    )
