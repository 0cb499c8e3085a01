"""`compare`: fuels side by side, for one country or many."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from fuelcycle.analysis import assumptions
from fuelcycle.analysis.caveats import LEGEND, Caveat, caveats
from fuelcycle.data.schema import STAGES
from fuelcycle.display.document import Bullets, Cell, Document, Heading, Number, Paragraph, Table
from fuelcycle.display.result import Result
from fuelcycle.engines import batch
from fuelcycle.errors import FuelcycleError, choose
from fuelcycle.model.scenario import Names, Options, Progress, Scenario
from fuelcycle.model.system import System

ENGINES = ("brightway", "batch")
#: With more countries than this, a run takes the batch engine unless told otherwise.
MANY_COUNTRIES = 4


@dataclass(frozen=True)
class CountryResult:
    system: System
    #: By fuel, stage and indicator.
    values: batch.Array
    caveats: dict[tuple[str, str], Caveat]

    def stages(self, fuel: str, indicator: str) -> list[float]:
        column = list(self.system.factors).index(indicator)
        return [float(value) for value in self.values[self.system.fuels.index(fuel), :, column]]

    def total(self, fuel: str, indicator: str) -> float:
        return sum(self.stages(fuel, indicator))

    def marked(self, fuel: str, indicator: str) -> Number:
        return Number(self.total(fuel, indicator), self.caveats[fuel, indicator].mark)


def solve_country(system: System, engine: str) -> CountryResult:
    marks = caveats(system)  # first, because it also names the loop of a singular chain
    if engine == "batch":
        values = batch.solve(system)[..., 0]
    else:
        from fuelcycle.engines import brightway

        values = brightway.solve(system).results
    if not np.isfinite(values).all():
        raise FuelcycleError(
            f"{system.country.name}: a result is too large to compute. Check the values you set."
        )
    return CountryResult(system, values, marks)


class Comparison(Result):
    def __init__(self, scenario: Scenario, results: Sequence[CountryResult], by_stage: bool) -> None:
        self._scenario, self._results, self._by_stage = scenario, results, by_stage
        self._inputs = scenario.inputs
        self._systems = [result.system for result in results]
        self._indicators = list(self._systems[0].factors)
        self.notes = [*assumptions.all_notes(scenario, self._systems), *self._gap_notes()]

    def _records(self) -> Table:
        rows: list[list[Cell]] = []
        for result in self._results:
            system = result.system
            for fuel in system.fuels:
                context = assumptions.context_cells(self._scenario, system, fuel)
                for indicator in self._indicators:
                    stages = result.stages(fuel, indicator)
                    parts = zip(STAGES, stages, strict=True) if self._by_stage else [("total", sum(stages))]
                    unit, caveat = (
                        system.dataset.indicators[indicator].unit,
                        result.caveats[fuel, indicator].words,
                    )
                    rows += [
                        [system.country.id, fuel, indicator, *part, unit, *context, caveat] for part in parts
                    ]
        return Table(
            [
                "country",
                "fuel",
                "indicator",
                "stage",
                "value",
                "unit",
                *assumptions.CONTEXT_COLUMNS,
                "caveat",
            ],
            rows,
        )

    def _document(self) -> Document:
        scenario, first = self._scenario, self._results[0]
        one = len(self._results) == 1
        subject = first.system.country.name if one else f"{len(self._results)} countries"
        blocks = [Heading(f"Cooking fuels in {subject}, {scenario.functional_unit}")]
        body = (
            self._stage_tables()
            if self._by_stage
            else [self._fuel_table(first)]
            if one
            else self._country_tables()
        )
        stated = (
            [
                Paragraph(assumptions.country_line(first.system)),
                assumptions.fuel_table(first.system, self._ranked(first)),
            ]
            if one
            else [self._country_assumptions()]
        )
        marked = any(caveat.mark for result in self._results for caveat in result.caveats.values())
        return [
            *blocks,
            *body,
            *([Paragraph(LEGEND)] if marked else []),
            Heading("Assumptions"),
            Paragraph(assumptions.method_line(scenario)),
            *stated,
            Bullets([*assumptions.run_notes(scenario, self._systems), *self._gap_notes()]),
        ]

    def _ranked(self, result: CountryResult) -> list[str]:
        """The fuels from lowest to highest climate impact, or first indicator if that is not shown."""
        indicator = "climate" if "climate" in self._indicators else self._indicators[0]
        return sorted(result.system.fuels, key=lambda fuel: result.total(fuel, indicator))

    def _title(self, indicator: str) -> str:
        found = self._scenario.dataset.indicators[indicator]
        return f"{found.name}, {found.unit}"

    def _fuel_table(self, result: CountryResult) -> Table:
        dataset = self._scenario.dataset
        keys = sorted(self._indicators, key=lambda key: key != "climate")
        shown = [dataset.indicators[key] for key in keys]
        headers = ["\n".join([*(each.short or each.name).split(" ", 1), each.unit]) for each in shown]
        rows: list[list[Cell]] = [
            [dataset.fuels[fuel].name, *(result.marked(fuel, key) for key in keys)]
            for fuel in self._ranked(result)
        ]
        return Table(["Fuel", *headers], rows)

    def _stage_tables(self) -> list[Paragraph | Table]:
        blocks: list[Paragraph | Table] = []
        keys = ["Country", "Fuel"] if len(self._results) > 1 else ["Fuel"]
        for key in self._indicators:
            rows: list[list[Cell]] = []
            for result in self._results:
                for fuel in self._ranked(result):
                    names = [result.system.country.id, self._scenario.dataset.fuels[fuel].name][-len(keys) :]
                    rows.append([*names, *result.stages(fuel, key), result.marked(fuel, key)])
            blocks += [
                Paragraph(self._title(key)),
                Table([*keys, *map(str.title, STAGES), "Total"], rows, len(keys)),
            ]
        return blocks

    def _country_tables(self) -> list[Paragraph | Table]:
        fuels = list(dict.fromkeys(fuel for system in self._systems for fuel in system.fuels))
        headers = [
            "Country",
            *(self._scenario.dataset.fuels[fuel].name.replace(" ", "\n", 1) for fuel in fuels),
        ]
        blocks: list[Paragraph | Table] = []
        for key in self._indicators:
            rows: list[list[Cell]] = [
                [
                    result.system.country.name,
                    *(result.marked(fuel, key) if fuel in result.system.fuels else None for fuel in fuels),
                ]
                for result in self._results
            ]
            blocks += [Paragraph(self._title(key)), Table(headers, rows)]
        return blocks

    def _country_assumptions(self) -> Table:
        rows: list[list[Cell]] = [
            [
                each.country.name,
                each.point["fnrb"],
                each.point["cooking_energy"],
                each.country.tier,
                each.country.like,
            ]
            for each in self._systems
        ]
        return Table(
            ["Country", "fNRB", "Cooking energy\nGJ/yr", "Inventory", "Stoves and distances\nborrowed from"],
            rows,
        )

    def _gap_notes(self) -> list[str]:
        """Which fuels a gap could flatter, and what a weak climate total rests on."""
        dataset = self._scenario.dataset
        gaps: dict[str, dict[str, None]] = {}
        weak: dict[str, dict[str, None]] = {}
        for result in self._results:
            for (fuel, indicator), caveat in result.caveats.items():
                name = dataset.fuels[fuel].name
                for gap in caveat.gaps:
                    if result.system.factors[indicator][gap.flow] > 0:
                        gaps.setdefault(name, {})[gap.flow] = None
                if caveat.weak and indicator == "climate" and len(self._results) == 1:
                    weak.setdefault(name, {})[caveat.weak[0][0]] = None
        notes = [
            f"{lead}: " + ", ".join(f"{name} ({', '.join(items)})" for name, items in found.items()) + "."
            for lead, found in [
                ("Missing figures could flatter", gaps),
                ("Weakest figure in each marked climate total", weak),
            ]
            if found
        ]
        return notes + ["`fuelcycle explain COUNTRY FUEL` shows each gap, proxy and source."] * bool(notes)


def compare(
    countries: Names,
    fuels: Names = None,
    *,
    indicators: Names = None,
    by: str | None = None,
    engine: str | None = None,
    progress: Progress | None = None,
    **options: Unpack[Options],
) -> Comparison:
    """Compare fuels over their life cycle in a country, a list of countries, or "all".

    `by="stage"` splits each total into its four stages. `progress(done, total)` is called after each country.
    """
    scenario = Scenario(options)
    by_stage = by is not None and choose("--by", by, ("stage", "total")) == "stage"
    many = len(scenario.countries(countries)) > MANY_COUNTRIES
    engine = choose("--engine", engine or ("batch" if many else "brightway"), ENGINES)
    systems = scenario.systems(countries, fuels, indicators, progress)
    return Comparison(scenario, [solve_country(system, engine) for system in systems], by_stage)
