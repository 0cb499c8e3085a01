"""The statistics tables that ship in countries/statistics."""

import csv
from functools import cache

from fuelcycle.files import SHIPPED


@cache
def statistics(name: str) -> tuple[dict[str, str], ...]:
    """The rows of countries/statistics/<name>.csv. Lines that start with # describe the table."""
    with (SHIPPED / "countries" / "statistics" / f"{name}.csv").open(encoding="utf-8", newline="") as lines:
        return tuple(csv.DictReader(line for line in lines if not line.startswith("#")))
