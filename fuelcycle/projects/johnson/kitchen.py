"""The kitchen performance test: dry wood per standard adult per day."""

from dataclasses import dataclass

from fuelcycle.data.tables import Column, Table
from fuelcycle.display.worksheet import Worksheet
from fuelcycle.errors import FuelcycleError, quote
from fuelcycle.projects.johnson.inputs import JOHNSON, Row, Survey
from fuelcycle.projects.johnson.statistics import Estimate, estimate, mean
from fuelcycle.renewability.records import DATE, DAYS, codes_of, refuse_overlaps

_PEOPLE: dict[str, float] = JOHNSON["standard_adults"]
COLUMNS = [
    Column("fuel_kg", "number", minimum=0),
    DATE,
    Column("day", "label", required=False),
    DAYS,
    Column("fnrb", "fraction", required=False, blanks=True),
    *(
        Column(name, "number", required=False, blanks=True, minimum=0)
        for name in (*_PEOPLE, "standard_adults")
    ),
]
_UNIT = "kg/adult/day"


@dataclass(frozen=True)
class Kitchens:
    """One phase of the test. The dictionaries are by household."""

    fuel: Estimate
    fuel_by_home: dict[str, float]
    adults: dict[str, float]
    fnrb: dict[str, float]


def refuse_repeats(test: Survey) -> None:
    """No day counts twice: a household's rows differ in their dates, or else in their day or phase."""
    frame = test.table.frame
    if "date" in frame:
        refuse_overlaps(test.table, codes_of(test.table, "household"))
        return
    if not {"day", "days"} & set(frame):
        raise FuelcycleError(
            f"{test.table.where()}: the column date, day or days is missing. "
            "Add date or day if a row is one day, or days if it sums a period."
        )
    first: dict[tuple[str, str], int] = {}
    problems = []
    for number, row in test.table.records():
        when = f"{row['phase']} phase" + (f", day {row['day']}" if "day" in row else "")
        if (earlier := first.setdefault((row["household"], when), number)) != number:
            problems.append(
                f"{test.table.where(number)}: household {quote(row['household'])}, {when}, is also in row "
                f"{earlier}. Remove one, or give each row its own date."
            )
    test.table.refuse(problems)


def add_kitchens(sheet: Worksheet, test: Survey, phase: str) -> Kitchens:
    homes = test.phases[phase]
    sheet._section(f"{phase.capitalize()} kitchen test: dry wood per standard adult")
    fuel, adults, fnrb = {}, {}, {}
    for name, rows in homes.items():
        wood = sum(row["dry_kg"] for row in rows)
        fed = sum(_standard_adults(test.table, row) * row.get("days", 1) for row in rows)
        if not fed:
            raise FuelcycleError(
                f"{test.table.where(rows[0]['row'])}: nobody is fed in household {quote(name)}. "
                f"Give {', '.join(_PEOPLE)}, or standard_adults."
            )
        fuel[name] = sheet._add(
            f"{name}.{phase}_fuel", wood / fed, _UNIT, f"{wood:.5g} kg / {fed:.5g} adult-days"
        )
        adults[name] = fed / sum(row.get("days", 1) for row in rows)
        if local := [row["fnrb"] for row in rows if "fnrb" in row]:
            fnrb[name] = mean(local)
    found = estimate(fuel.values())
    sheet._add(f"{phase}_fuel", found.value, _UNIT, f"mean of {len(homes)} homes")
    sheet._add(f"{phase}_fuel_error", found.standard_error, _UNIT, f"sd / sqrt({len(homes)})")
    return Kitchens(found, fuel, adults, fnrb)


def _standard_adults(table: Table, row: Row) -> float:
    """The people fed on a day, each weighted by their need of food against a man's."""
    counted = [name for name in _PEOPLE if name in row]
    if bool(counted) == ("standard_adults" in row):
        raise FuelcycleError(
            f"{table.where(row['row'])}: give either standard_adults or the people fed: {', '.join(_PEOPLE)}."
        )
    return float(row.get("standard_adults", sum(row[name] * _PEOPLE[name] for name in counted)))
