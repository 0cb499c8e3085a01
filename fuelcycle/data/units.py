"""Converting users' units, with pint. Shipped data is in the model's own units and never loads it."""

import re
from functools import cache, lru_cache
from typing import Any

from fuelcycle.errors import FuelcycleError, quote

_LONGEST_UNIT = 60
_WORD = r"[^\W\d_]++(?:_[^\W\d_]++)*+(?:\*\*-?[1-3])?"
#: Only products and quotients of words reach pint, whose own parser would evaluate 9**9**9.
_SAFE = re.compile(rf"(?:{_WORD}|1)(?: ?[*/ ] ?{_WORD})*")
#: Symbols that are read in any letter case. For the others case matters: mg is not Mg.
_SYMBOLS = "kJ MJ GJ TJ Wh kWh MWh GWh kW kcal Btu MMBtu toe g kg t lb l m km mi ha tkm USD m3 fraction"
_BY_LOWER_CASE = {symbol.lower(): symbol for symbol in _SYMBOLS.split()}
_PERCENT = r"%|\bper ?cents?\b"
_SPELLINGS = [
    (_PERCENT, "percent"),
    (r"\s+(?:per|an?)\s+", "/"),
    (r"\s*/\s*(?:household|hh)\b", ""),
    (r"\b(?:t|tons?|tonnes?)[-. ]?(?:km|kilomet(?:re|er)s?)\b", "tkm"),
    (r"\bmetric ton(?:ne)?s?\b", "t"),
    (r"\bcubic met(?:re|er)s?\b", "m3"),
    ("[\u00b7\u22c5]", "*"),
    ("\u00b2", "2"),
    ("\u00b3", "3"),
    ("\u00b9", "1"),
    ("[\u207b\u2212]", "-"),
    (r"(?<=[a-z])\^?([23]|-[1-3])\b", r"**\1"),
    (r"\b(?:fraction|share)\b", "dimensionless"),
    (r"\b(?:people|capita)\b", "person"),
    (r"\b(?:yrs?|years?|y|a|annum)\b", "common_year"),
    (r"\bmonths?\b", "common_month"),
]
#: Words that pint would read in one of several senses, and what to write instead.
_AMBIGUOUS = {
    r"tons?|mt": "t for metric tonnes, or short_ton",
    r"gal|gallons?": "l, US_liquid_gallon or imperial_gallon",
    r"nm": "nautical_mile, or m3 for a gas",
}
#: The units that may be used, with any SI prefix. pint knows more, but its bag and barrel are not the user's.
_KNOWN = re.compile(
    "gram|metric_ton|pound|(short_|US_)?ton|liter|(imperial_)?gallon|oil_barrel|meter|(nautical_)?mile|foot"
    "|hectare|acre|joule|calorie|british_thermal_unit|MMBtu|watt(_hour)?|tonne_of_oil_equivalent|tkm"
    "|second|minute|hour|day|week|common_month|common_year|percent|ppm|person|USD"
)
_DEFINITIONS = (
    "common_month = common_year / 12",
    "tkm = metric_ton * kilometer",
    "MMBtu = 1e6 * Btu",
    "person = [person]",
    "USD = [money]",
)


def usual_case(unit: str) -> str:
    """A unit with the common symbols as the model spells them: "KG" is kg."""
    return re.sub(r"\w+", lambda word: _BY_LOWER_CASE.get(word[0].lower(), word[0]), unit.strip())


def is_percent(unit: object) -> bool:
    """Whether a unit counts in hundredths, as "%", "Per cent" and "%/yr" do."""
    return isinstance(unit, str) and bool(re.search(_PERCENT, " ".join(unit.split()), re.IGNORECASE))


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    for definition in _DEFINITIONS:
        registry.define(definition)
    return registry


def _respelt(unit: str) -> str:
    text = " ".join(unit.split()) or "dimensionless"
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    for pattern, instead in _AMBIGUOUS.items():
        if re.search(rf"\b(?:{pattern})\b", text, re.IGNORECASE):
            raise FuelcycleError(f"{quote(unit)} is ambiguous. Write {instead}.")
    return usual_case(re.sub(r"\b(?:Day|DAY|[A-Za-z]{4,})\b", lambda word: word[0].lower(), text))


@lru_cache(maxsize=1024)
def _parse(unit: str) -> Any:
    """One `unit` in SI base units, or None if there is no such unit."""
    if len(unit) > _LONGEST_UNIT or not _SAFE.fullmatch(text := _respelt(unit)):
        return None
    registry = _registry()
    try:
        one = registry.Quantity(1.0, registry.parse_units(text))
    except Exception:  # pint raises its own errors, and those of the Python tokenizer that it uses
        return None
    if not all(_KNOWN.fullmatch(registry.parse_unit_name(name)[0][1]) for name, _ in one.unit_items()):
        return None
    one = one.to_base_units()
    return one if 1e-100 < one.magnitude < 1e100 else None


@lru_cache(maxsize=1024)
def factor(unit: str, wanted: str, density: float | None = None) -> float:
    """What to multiply a value in `unit` by to have it in `wanted`.

    `density`, in kg/l, bridges volume and mass. Where a yearly rate is wanted, a bare amount is a year's.
    """
    if usual_case(unit) in ("", usual_case(wanted)):
        return 1.0
    given, target = _parse(unit), _parse(wanted)
    if target is None:
        if unit.strip().casefold() == wanted.casefold():
            return 1.0
        raise FuelcycleError(f"{quote(unit)} cannot be converted to {wanted}. Give the value in {wanted}.")
    wanted = wanted or "a plain number"
    if given is None:
        raise FuelcycleError(f"unknown unit {quote(unit)}. Give the value in {wanted} or a compatible unit.")
    ratios = [given / target]
    if "common_year" in _respelt(wanted):
        ratios.append(given / _parse("yr") / target)
    for ratio in ratios:
        if ratio.dimensionless:
            return float(ratio.magnitude)
    for ratio in ratios:
        for power in (1, -1):
            bridged = ratio * ((density or 1) * _parse("kg/l")) ** power
            if bridged.dimensionless and density:
                return float(bridged.magnitude)
            if bridged.dimensionless:
                raise FuelcycleError(
                    f"{unit} cannot become {wanted} without a density. Add density (kg/l), or use {wanted}."
                )
    hint = ""
    if any((ratio * _parse("person")).dimensionless for ratio in ratios):
        hint = " A figure per person is not one per household; a parameter that is per person omits the word."
    raise FuelcycleError(
        f"{unit} has the wrong dimension. Give the value in {wanted} or a compatible unit.{hint}"
    )
