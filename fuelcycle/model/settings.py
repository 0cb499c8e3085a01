"""Reading `--set NAME=VALUE`."""

import math
import re
from collections.abc import Mapping, Sequence

from fuelcycle.data.schema import Figure
from fuelcycle.data.validation import parse_number
from fuelcycle.errors import FuelcycleError, quote

Settings = Mapping[str, object] | Sequence[str]

_WITH_UNIT = re.compile(r"(\S+)\s+([^\W\d].*)")


def read_settings(settings: Settings) -> dict[str, Figure]:
    """Figures from a mapping, or from texts such as "fnrb=0.3" and "cooking_energy=12 MJ/day"."""
    pairs: list[tuple[str, object]]
    if isinstance(settings, Mapping):
        pairs = list(settings.items())
    else:
        pairs = [_split(text) for text in ([settings] if isinstance(settings, str) else settings)]
    figures: dict[str, Figure] = {}
    for given, value in pairs:
        name = given.strip().lower()
        if name in figures:
            raise FuelcycleError(f"--set: {name} is set twice. Remove one.")
        figures[name] = _figure(name, value)
    return figures


def _split(text: str) -> tuple[str, str]:
    name, _, value = text.partition("=")
    if not name.strip() or not value.strip():
        raise FuelcycleError(f"--set {quote(text)}: write NAME=VALUE, as in --set fnrb=0.3")
    return name, value


def _figure(name: str, value: object) -> Figure:
    unit = ""
    if isinstance(value, str) and (parts := _WITH_UNIT.fullmatch(value.strip())):
        value, unit = parts.groups() if parse_number(parts[1]) is not None else (value, "")
    number = parse_number(value)
    if number is None and isinstance(value, str):
        return Figure(value=value, distribution="fixed")
    if number is None or not math.isfinite(number):
        raise FuelcycleError(f"--set: {name} must be a finite number, not {quote(value)}.")
    return Figure(value=number, unit=unit, distribution="fixed")
