"""The constants that the calculators take from their publications."""

import tomllib
from functools import cache
from typing import Any

from fuelcycle.files import SHIPPED


@cache
def constants(publication: str) -> dict[str, Any]:
    """The values in methods/calculators/<publication>.toml, by name."""
    text = (SHIPPED / "methods" / "calculators" / f"{publication}.toml").read_text(encoding="utf-8")
    return {name: entry["value"] for name, entry in tomllib.loads(text).items() if name != "format"}
