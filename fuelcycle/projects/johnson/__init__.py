"""Johnson et al. (2009): savings per home from field emission factors and a kitchen test."""

import math
from itertools import combinations

from fuelcycle.display.worksheet import Worksheet
from fuelcycle.files import PathLike
from fuelcycle.projects.johnson import factors, kitchen, statistics
from fuelcycle.projects.johnson.factors import Factors
from fuelcycle.projects.johnson.inputs import JOHNSON, PHASES, JohnsonFile, read_survey
from fuelcycle.projects.johnson.kitchen import Kitchens
from fuelcycle.projects.johnson.statistics import CONFIDENCE, Estimate
from fuelcycle.renewability.choice import add_fnrb
from fuelcycle.renewability.sheets import DAYS_PER_YEAR, open_sheet

_RATE = "t CO2e/yr"
_GRAMS_PER_TONNE = 1e6


def calculate(path: PathLike, save_stove: PathLike | None = None) -> Worksheet:
    given, file, sheet = open_sheet(JohnsonFile, path, "johnson", "Savings by Johnson et al. (2009)")
    fnrb = add_fnrb(sheet, file, given.fnrb, given.country)
    samples = read_survey(file, given, "samples", factors.COLUMNS, sheet)
    test = read_survey(file, given, "kitchen_test", kitchen.COLUMNS, sheet)
    kitchen.refuse_repeats(test)
    emitted = {phase: factors.add_factors(sheet, given, samples, phase, fnrb) for phase in PHASES}
    burned = {phase: kitchen.add_kitchens(sheet, test, phase) for phase in PHASES}
    _add_independence(sheet, emitted, burned)
    _add_savings(sheet, given, Estimate(fnrb, given.fnrb_standard_error), emitted, burned)
    gases = ", ".join(f"{gas.upper()} {gwp}" for gas, gwp in JOHNSON["gwp"][given.gases].items())
    sheet.notes.append(f"Gas set: {given.gases}, with 100-year GWPs of {gases}. fNRB scales CO2 alone.")
    if not given.fnrb_standard_error:
        sheet.notes.append("The interval takes fNRB as exact. Give fnrb_standard_error to include its error.")
    if save_stove is not None:
        from fuelcycle.projects.johnson.stoves import save_stoves

        save_stoves(save_stove, sheet, given, file, emitted, burned)
    return sheet


def _add_independence(sheet: Worksheet, emitted: dict[str, Factors], burned: dict[str, Kitchens]) -> None:
    """Table S1: Pearson's r between the inputs, over the homes where both were measured."""
    sheet._section("Are the inputs independent? (table S1)")
    pairs: dict[str, tuple[dict[str, float], dict[str, float]]] = {}
    for phase in PHASES:
        inputs = {
            "ratio": emitted[phase].ratios,
            "fuel": burned[phase].fuel_by_home,
            "fnrb": burned[phase].fnrb,
        }
        pairs |= {f"{phase}_{a}_with_{b}": (inputs[a], inputs[b]) for a, b in combinations(inputs, 2)}
    pairs["fuel_between_phases"] = (burned["baseline"].fuel_by_home, burned["project"].fuel_by_home)
    pairs["ratio_between_phases"] = (emitted["baseline"].ratios, emitted["project"].ratios)
    for name, pair in pairs.items():
        if found := statistics.correlation(*pair):
            r, p, count = found
            sheet._add(f"{name}.correlation", r, "r", f"Pearson, {count} homes")
            sheet._add(f"{name}.p_value", p, "p", "two-sided t test")
            if p < 1 - CONFIDENCE:
                sheet._warn(
                    f"the interval assumes independent inputs, but two are correlated ({name}: r = {r:.2f}, "
                    f"p = {p:.2g})."
                )
        elif name.endswith("ratio_with_fuel"):
            sheet.notes.append(
                f"Independence ({name}) was not checked: that needs 3 households in both tables, and "
                "values that vary."
            )


def _add_savings(
    sheet: Worksheet,
    given: JohnsonFile,
    fnrb: Estimate,
    emitted: dict[str, Factors],
    burned: dict[str, Kitchens],
) -> None:
    """Savings = adults x 365 x (fuel x factor, baseline less project), and its slope in each input."""
    sheet._section("Savings per home")
    tested = [size for phase in PHASES for size in burned[phase].adults.values()]
    adults = sheet._add(
        "standard_adults",
        given.standard_adults or statistics.mean(tested),
        "per home",
        "given" if given.standard_adults else "mean of the kitchen test",
    )
    scale = adults * DAYS_PER_YEAR / _GRAMS_PER_TONNE
    terms: dict[str, tuple[float, Estimate]] = {}
    savings = per_fnrb = 0.0
    for phase, sign in zip(PHASES, (1, -1), strict=True):
        fuel, factor = burned[phase].fuel, emitted[phase].counted
        equation = f"fuel x factor x standard_adults x {DAYS_PER_YEAR}"
        savings += sign * sheet._add(f"{phase}_emissions", scale * fuel.value * factor.value, _RATE, equation)
        per_fnrb += sign * scale * fuel.value * emitted[phase].per_fnrb
        terms[f"{phase}_fuel"] = (sign * scale * factor.value, fuel)
        terms[f"{phase}_factor"] = (sign * scale * fuel.value, factor)
    sheet._add("household_savings", savings, _RATE, "baseline - project")
    low, high = _add_interval(sheet, savings, terms | {"fnrb": (per_fnrb, fnrb)}, given.interval == "t")
    if given.households is not None:
        sheet._section(f"Savings of {given.households:,.10g} homes")
        for end, value in (("", savings), ("_low", low), ("_high", high)):
            equation = f"household_savings{end} x {given.households:,.10g}"
            sheet._add(f"annual_savings{end}", value * given.households, _RATE, equation)
    if savings < 0:
        sheet._warn("the project stove emits more than the baseline stove, so the savings are negative.")
    elif low < 0:
        sheet._warn("the interval includes zero, so these data do not show that the stove saves anything.")


def _add_interval(
    sheet: Worksheet, savings: float, terms: dict[str, tuple[float, Estimate]], use_t: bool
) -> tuple[float, float]:
    error, shares, freedom = statistics.propagate(terms)
    sheet._section(f"{CONFIDENCE:.0%} interval")
    for name, share in shares.items():
        sheet._add(f"{name}.variance_share", share, "fraction", "(slope x error)^2 / total")
    sheet._add("standard_error", error, _RATE, "sqrt(total)")
    use_t = use_t and math.isfinite(freedom)
    if use_t:
        sheet._add("degrees_of_freedom", freedom, "count", "Welch-Satterthwaite")
    critical = statistics.critical_value(freedom if use_t else math.inf)
    sheet._add("critical_value", critical, "factor", "Student's t" if use_t else "normal")
    return (
        sheet._add("household_savings_low", savings - critical * error, _RATE, "savings - critical x error"),
        sheet._add("household_savings_high", savings + critical * error, _RATE, "savings + critical x error"),
    )
