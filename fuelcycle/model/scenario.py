"""The options that every analysis shares, and the product systems they lead to."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypedDict, cast

from fuelcycle.core.combustion import Accounting
from fuelcycle.data.countries import BASES, Country, Layer, all_countries, find_country
from fuelcycle.data.coverage import fuels_of, lacking, shortfall_message
from fuelcycle.data.dataset import load
from fuelcycle.data.formula import as_formula, named
from fuelcycle.data.names import find
from fuelcycle.data.schema import Figure
from fuelcycle.errors import FuelcycleError, choose, unknown
from fuelcycle.files import PathLike
from fuelcycle.model.parameters import declare, resolve
from fuelcycle.model.scope import Scope
from fuelcycle.model.settings import Settings, read_settings
from fuelcycle.model.system import System, build

#: One name, several separated by commas, or a list of them.
Names = str | Sequence[str] | None
Progress = Callable[[int, int], None]

_FUNCTIONAL_UNITS = {
    "household": ("per household per year", named("cooking_energy")),
    "person": ("per person per year", named("cooking_energy") / named("household_size")),
    "gj": ("per GJ of heat delivered", as_formula(1)),
}


class Options(TypedDict, total=False):
    """Keyword arguments of every analysis. Each is the command-line option of the same name."""

    basis: str
    gwp: str
    horizon: int
    accounting: str
    per: str
    set: Settings
    data: PathLike | Sequence[PathLike]
    fnrb: object


class Scenario:
    def __init__(self, options: Options) -> None:
        for option in options:
            choose("option", option, Options.__annotations__)
        given = cast(Options, {name: value for name, value in options.items() if value is not None})
        self.dataset = load(given.get("data", ()))
        self.basis = choose("--basis", given.get("basis", "current"), BASES)
        self.gwp = choose("--gwp", given.get("gwp", "ar5"), self.dataset.gwp)
        self.horizon = int(
            choose("--horizon", given.get("horizon", 100), map(str, self.dataset.gwp[self.gwp].years))
        )
        self.accounting = cast(
            Accounting, choose("--accounting", given.get("accounting", "erg"), ("erg", "winrock"))
        )
        self.per = choose("--per", given.get("per", "household"), _FUNCTIONAL_UNITS)
        self.functional_unit, self._demand = _FUNCTIONAL_UNITS[self.per]
        self.settings = read_settings(given.get("set", ()))
        self.declarations = declare(self.dataset)
        self.all_countries = all_countries(self.dataset)
        #: Files that were read, which no output may replace.
        self.inputs: list[Path] = list(self.dataset.user_files)
        #: What was left out of the run, and why.
        self.notes: list[str] = list(self.dataset.notes)
        #: Parameters that the analysis reads beside its systems, so that `--set` may name them.
        self.also_used: set[str] = set()
        self._fnrb = given.get("fnrb")
        if self._fnrb is not None and "fnrb" in self.settings:
            raise FuelcycleError("--fnrb and --set fnrb both give the fNRB. Remove one.")

    @property
    def gwp_label(self) -> str:
        return f"{self.dataset.gwp[self.gwp].name} GWP{self.horizon}"

    def note(self, *notes: str) -> None:
        self.notes += [note for note in notes if note not in self.notes]

    def countries(self, names: Names) -> list[Country]:
        """The named countries. "all" stands for every one that has enough data on the basis."""
        found: dict[str, Country] = {}
        for name in self._country_names(names):
            if name.strip().lower() == "all":
                found |= {country.id: country for country in self._runnable()}
                continue
            country = find_country(name, self.all_countries)
            if self.basis not in country.layers:
                raise FuelcycleError(
                    f"--basis {self.basis} holds the study's own values, and it has none for {country.name}. "
                    "Use --basis current."
                )
            if missing := lacking(country, self.basis, self._given()):
                raise FuelcycleError(shortfall_message(country, missing))
            found[country.id] = country
        if not found:
            raise FuelcycleError("name a country, or all. `fuelcycle list countries` shows the choices.")
        return list(found.values())

    def _country_names(self, names: Names) -> Iterator[str]:
        """The names, split at commas unless the whole spells a country, as "Congo, Rep." does."""
        for name in [names] if isinstance(names, str) else names or ():
            try:
                find_country(name, self.all_countries)
            except FuelcycleError:
                yield from filter(str.strip, name.split(","))
            else:
                yield name

    def _given(self) -> list[str]:
        return [*self.settings, *(["fnrb"] if self._fnrb is not None else [])]

    def _runnable(self) -> list[Country]:
        on_basis = [country for country in self.all_countries.values() if self.basis in country.layers]
        runnable = [country for country in on_basis if not lacking(country, self.basis, self._given())]
        if left_out := len(on_basis) - len(runnable):
            self.note(
                f"{left_out} countries lack data and are left out; `fuelcycle list countries` says what."
            )
        return runnable

    def fuel(self, name: str) -> str:
        spellings = {key: [fuel.name, *fuel.aliases] for key, fuel in self.dataset.fuels.items()}
        return find("fuel", name, spellings, "fuelcycle list fuels")

    def fuels(self, names: Names) -> list[str]:
        """The ids of the named fuels; none where the run takes every fuel."""
        return _each(names, self.fuel, "--fuels")

    def indicator(self, name: str) -> str:
        spellings = {key: [each.name, *each.aliases] for key, each in self.dataset.indicators.items()}
        return find("indicator", name, spellings, "fuelcycle list indicators")

    def factors(self, indicators: Names = None) -> dict[str, dict[str, float]]:
        """Characterisation factors by flow, for the named indicators or all of them."""
        found = {}
        for key in _each(indicators, self.indicator, "--indicators") or self.dataset.indicators:
            indicator = self.dataset.indicators[key]
            warming = self.dataset.gwp[self.gwp].years[self.horizon] if indicator.gwp else {}
            found[key] = warming | indicator.factors
            for flow in found[key].keys() - self.dataset.flows.keys():
                place = self.dataset.places[("gwp", self.gwp) if flow in warming else ("indicators", key)]
                raise FuelcycleError(
                    f"{place}: {unknown('flow', flow, self.dataset.flows, 'fuelcycle list flows')}"
                )
        return found

    def systems(
        self,
        countries: Names,
        fuels: Names = None,
        indicators: Names = None,
        progress: Progress | None = None,
    ) -> Iterator[System]:
        """Build one country's system at a time. A `--set` that none of them used is an error at the end."""
        factors = self.factors(indicators)
        plan = self._plan(self.countries(countries), self.fuels(fuels))
        unused = {name: None for name in self.settings if name not in self.also_used}
        for done, (country, its_fuels) in enumerate(plan, start=1):
            system = self.build(country, its_fuels, factors)
            used = {*system.quantities, *self._supplied(country)}
            unused = {name: None for name in unused if name not in used}
            if unused and done == len(plan):
                raise self._unused(next(iter(unused)), country)
            yield system
            if progress:
                progress(done, len(plan))

    def system(self, country: str, fuels: Names = None, indicators: Names = None) -> System:
        """The system of exactly one country."""
        if not isinstance(country, str) or len(self.countries(country)) > 1:
            raise FuelcycleError("name one country here, as in Kenya.")
        return next(self.systems(country, fuels, indicators))

    def build(self, country: Country, fuels: Sequence[str], factors: dict[str, dict[str, float]]) -> System:
        """A system from ids, without the checks on names and on the use of `--set`."""
        return build(self.scope(country), fuels, factors, self._demand)

    def scope(self, country: Country) -> Scope:
        values = resolve(
            self.declarations, [*country.layers[self.basis], *self._fnrb_layer(country)], self.settings
        )
        return Scope(self.dataset, self.declarations, country, self.accounting, self.settings, values)

    def _fnrb_layer(self, country: Country) -> list[Layer]:
        if self._fnrb is None:
            return []
        from fuelcycle.renewability.choice import resolve_fnrb

        chosen = resolve_fnrb(cast(Any, self._fnrb), country.iso3)
        self.inputs += chosen.inputs
        self.note(*chosen.warnings)
        figure = Figure(value=chosen.value, source=chosen.source, note=chosen.label)
        return [Layer({"fnrb": figure}, "--fnrb")]

    def _plan(self, countries: Sequence[Country], wanted: Sequence[str]) -> list[tuple[Country, list[str]]]:
        """Each country with the wanted fuels that it has. A fuel that none of them has is an error."""
        having = {country.id: fuels_of(self.dataset, country) for country in countries}
        for fuel in wanted:
            without = [country.name for country in countries if fuel not in having[country.id]]
            if len(without) == len(countries):
                others = [each.name for each in self.all_countries.values() if fuel in each.extra_fuels]
                raise FuelcycleError(
                    f"there is no {fuel} inventory for {' or '.join(without)}; "
                    f"there is for {', '.join(others) or 'no country'}. "
                    f'To add it, give the country extra_fuels = ["{fuel}"] in a data file.'
                )
            if without:
                who = ", ".join(without) if len(without) < 5 else f"{len(without)} countries"
                self.note(f"There is no {fuel} inventory for {who}.")
        plan = [
            (each, [fuel for fuel in wanted or having[each.id] if fuel in having[each.id]])
            for each in countries
        ]
        return [(country, fuels) for country, fuels in plan if fuels]

    def _supplied(self, country: Country) -> list[str]:
        """The settings that an incomplete country asked for, whether or not the chosen fuels read them."""
        if not lacking(country, self.basis):
            return []
        own = resolve(self.declarations, country.layers[self.basis], {})
        return [name for name in self.settings if name in self.declarations.parameters and name not in own]

    def _unused(self, name: str, country: Country) -> FuelcycleError:
        everything = self.build(country, fuels_of(self.dataset, country), {}).quantities
        devices = {f"stoves.{key}": stove.factors for key, stove in self.dataset.stoves.items()}
        devices |= {f"kilns.{key}": kiln.factors for key, kiln in self.dataset.kilns.items()}
        factors = [f"{device}.{flow}" for device, flows in devices.items() for flow in flows if flow != "co2"]
        known = [*self.declarations.parameters, *everything, *factors]
        fuel, _, key = name.partition(".")
        if key == "carbon" and f"{fuel}.co2" in everything and name not in everything:
            return FuelcycleError(
                f"--set: this run does not use {name}, because the stove's CO2 was measured. "
                f"Set {fuel}.co2 instead, in g/MJ."
            )
        if name in known:
            return FuelcycleError(
                f"--set: this run does not use {name}, so setting it would change nothing. "
                "Remove it, or check --fuels, --per and --accounting."
            )
        return FuelcycleError(f"--set: {unknown('parameter', name, known, 'fuelcycle parameters COUNTRY')}")


def _each(names: Names, find_one: Callable[[str], str], option: str) -> list[str]:
    """The ids that a list of names spells; none for "all" or no list."""
    if names is None:
        return []
    listed = [
        part.strip() for name in ([names] if isinstance(names, str) else names) for part in name.split(",")
    ]
    if not any(listed):
        raise FuelcycleError(f"{option} is empty. Name at least one, or leave the option out.")
    return (
        [] if ",".join(listed).lower() == "all" else list(dict.fromkeys(map(find_one, filter(None, listed))))
    )
