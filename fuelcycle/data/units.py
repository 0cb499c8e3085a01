"""Converting users' units, with pint. Shipped data is in the model's own units and never loads it."""

import re
from functools import cache
from typing import Any

from fuelcycle.errors import FuelcycleError, quote

_LONGEST_UNIT = 60
_WORD = r"[^\W\d_]+(?:_[^\W\d_]+)*(?:\*\*-?[1-3])?"
#: Only products and quotients of words reach pint, whose own parser would evaluate 9**9**9.
_SAFE = re.compile(rf"(?:{_WORD}|1)(?: ?[*/ ] ?{_WORD})*")
_SPELLINGS = [
    (r"\s+(?:per|an?)\s+", "/"),
    (r"\s*/\s*(?:household|hh)\b", ""),
    (r"(?<=[a-z])\^?([23])\b", r"**\1"),
    ("\u00b2", "**2"),
    ("\u00b3", "**3"),
    (r"%", "percent"),
    (r"\b(?:fraction|share|persons?|people)\b", "dimensionless"),
    (r"\b(?:yr|years?|y)\b", "common_year"),
    (r"\bmonths?\b", "common_month"),
    (r"\btkm\b", "metric_ton*km"),
    (r"\bmj\b", "MJ"),
    (r"\b(?:gj|tj)\b", lambda match: match[0].upper()),
    (r"\bkwh\b", "kWh"),
    (r"\b(?:kg|km|kcal|g|t|l|m(?=\*)|miles?|lit(?:re|er)s?|tonnes?|days?)\b", lambda match: match[0].lower()),
]


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("common_month = common_year / 12")
    return registry


def _parse(unit: str) -> Any:
    text = " ".join(unit[: _LONGEST_UNIT + 1].split())
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)  # type: ignore[call-overload]
    if re.search(r"\btons?\b", text, re.IGNORECASE):
        raise FuelcycleError(f"{quote(unit)} is ambiguous. Write t for metric tonnes, or short_ton.")
    if len(unit) <= _LONGEST_UNIT and _SAFE.fullmatch(text):
        try:
            return 1.0 * _registry().parse_units(text)
        except (AttributeError, TypeError, ValueError):  # the bases of pint's errors
            pass
    raise FuelcycleError(f"unknown unit {quote(unit)}. Write one such as MJ/kg, kcal/kg, km or GJ/yr.")


def factor(unit: str, wanted: str, density: float | None = None) -> float:
    """What to multiply a value in `unit` by to have it in `wanted`.

    `density`, in kg/l, bridges volume and mass. An amount is taken as a year's where a rate is wanted.
    """
    if unit.strip().casefold() in ("", wanted.casefold()):
        return 1.0
    given, target = _parse(unit), _parse(wanted)
    for candidate in (given, given / _parse("yr")):
        if candidate.is_compatible_with(target):
            return float((candidate / target).to("dimensionless").magnitude)
    for power in (1, -1):
        bridged = given * ((density or 1) * _parse("kg/l")) ** power
        if bridged.is_compatible_with(target):
            if density:
                return float((bridged / target).to("dimensionless").magnitude)
            raise FuelcycleError(
                f"{unit} cannot become {wanted} without a density. Add density (kg/l), or use {wanted}."
            )
    raise FuelcycleError(f"{unit} has the wrong dimension. Give the value in {wanted} or a compatible unit.")
