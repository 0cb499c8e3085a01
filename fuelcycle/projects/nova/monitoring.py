"""Monitoring: how often households light the project stove after the kitchen test (section 1.3.5).

These records can run to millions of rows, so they are summed as arrays in one pass.
"""

from __future__ import annotations

from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from fuelcycle.data.names import fold
from fuelcycle.data.tables import Column, Table
from fuelcycle.data.toml_file import InputFile
from fuelcycle.display.worksheet import Worksheet
from fuelcycle.errors import FuelcycleError, quote
from fuelcycle.projects.nova import records
from fuelcycle.projects.nova.inputs import Project
from fuelcycle.renewability.records import DATE, DAYS, Integers, codes_of, day_numbers, refuse_rows

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = (records.FIRES, DATE, DAYS, records.YEAR, Column("stove", "label", required=False))


def read_monitoring(sheet: Worksheet, file: InputFile, project: Project) -> tuple[Table, list[pd.DataFrame]]:
    """The table, and for each subpopulation its households' `fires_per_day`, indexed by household code."""
    import pandas as pd

    table = records.read_records(file, project, "monitoring", project.monitoring, _COLUMNS)
    frame = table.frame
    _check_stoves(table)
    homes = codes_of(table, "household")
    count = len(frame["household"].cat.categories)
    undated = records.check_days(table, frame["group"].to_numpy() * count + homes)
    sheet.notes += records.note_undated(table, undated, project.list_households)

    entries = _entries(table, project)
    if unused := int((entries < 0).sum()):
        sheet._warn(f"{table.path.name}: {unused:,} of its rows fall outside the years or period credited.")
    series, keys = _number(entries * count + homes, len(project.subpopulation) * count)
    fires = np.bincount(series, frame["fires"].to_numpy())
    days = np.bincount(series, frame["days"].to_numpy() if "days" in frame else None)
    bounds = np.searchsorted(keys, np.arange(len(project.subpopulation) + 1) * count)
    samples = []
    for entry, start, stop in zip(project.subpopulation, bounds, bounds[1:], strict=False):
        if start == stop:
            raise FuelcycleError(f"{table.where()}: no rows for {entry.label}. Add its monitoring records.")
        rates = fires[start:stop] / days[start:stop]
        samples.append(pd.DataFrame({"fires_per_day": rates}, index=keys[start:stop] % count))
    return table, samples


def _number(keys: Integers, limit: int) -> tuple[Integers, Integers]:
    """Each row's rank among the distinct `keys`, and those in order. Keys are below `limit`."""
    if limit > 4 * len(keys):
        distinct, ranks = np.unique(keys, return_inverse=True)
        return ranks, distinct
    lowest = keys.min()
    present = np.bincount(keys - lowest) > 0
    return (np.cumsum(present) - 1).take(keys - lowest), np.flatnonzero(present) + lowest


def _check_stoves(table: Table) -> None:
    if "stove" in table.frame:
        others = {word for stove in ("baseline", "all") for word in (stove, *records.STOVES[stove])}
        labels = [label for label in table.frame["stove"].cat.categories if fold(label) in others]
        refuse_rows(
            table,
            table.frame["stove"].isin(labels),
            "stove",
            lambda row: (
                f"stove is {quote(row.stove)}, but monitoring counts project-stove fires. Remove the row."
            ),
        )


def _entries(table: Table, project: Project) -> Integers:
    """Each row's place in `project.subpopulation`, or -1 outside the years and the period."""
    frame = table.frame
    years = _years(table) if any(entry.year for entry in project.subpopulation) else None
    first_year = 0 if years is None else int(years.min())
    lookup = np.full((len(project.groups), 1 if years is None else int(np.ptp(years)) + 1), -1)
    groups = {group: index for index, group in enumerate(project.groups)}
    for index, entry in enumerate(project.subpopulation):
        row = lookup[groups[entry.group]]
        if entry.year is None or years is None:
            if row[0] >= 0:
                raise FuelcycleError(
                    f"{table.where()}: {entry.name} is credited for several years. Add a column year or date."
                )
            row[:] = index
        elif 0 <= entry.year - first_year < len(row):
            row[entry.year - first_year] = index
    entries: Integers = lookup[frame["group"].to_numpy(), 0 if years is None else years - first_year]
    if "date" in frame and (project.period_start or project.period_end):
        dates = frame["date"].to_numpy()
        entries[dates < np.datetime64(project.period_start or date.min)] = -1
        entries[dates > np.datetime64(project.period_end or date.max)] = -1
    return entries


def _years(table: Table) -> Integers | None:
    if "year" in table.frame:
        return table.frame["year"].to_numpy(dtype=np.int64)
    if "date" not in table.frame:
        return None
    days = day_numbers(table)
    calendar = np.arange(days.min(), days.max() + 1).astype("datetime64[D]").astype("datetime64[Y]")
    years: Integers = (calendar.astype(np.int64) + 1970).take(days - days.min())
    return years
