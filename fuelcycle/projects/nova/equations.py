"""The equations of Nova Institute (2023), over floats or arrays. Section numbers are the publication's.

Fuel use is per fire throughout: only then do the units agree.
"""

from dataclasses import dataclass

from fuelcycle.core.combustion import Amount, emissions, non_renewable

_KG_PER_TONNE = 1000


@dataclass(frozen=True)
class Means:
    """Means over the households of a subpopulation."""

    #: x_B, kg a fire (1.4.4).
    baseline_fuel_per_fire: Amount
    #: x_BS, kg a project-stove fire (1.3.6).
    project_fuel_per_fire: Amount
    #: rr, old-stove fires given up for each project-stove fire (1.4.5).
    replacement_ratio: Amount
    #: frr, old-stove fires still made for each project-stove fire (1.5.4).
    fire_ratio: Amount
    #: fr*, project-stove fires a day in monitoring (1.3.5).
    fires_per_day: Amount


def project_stove_fuel(weighed: Amount, baseline_fuel_per_fire: Amount, other_fires: Amount) -> Amount:
    """The project stove's part of fuel weighed for all stoves: x_P - x_B * (fr_P - fr_BS) (1.3.7)."""
    return weighed - baseline_fuel_per_fire * other_fires


def replacement_ratio(baseline_fires: Amount, other_fires: Amount, project_fires: Amount) -> Amount:
    """rr = (fr_B - (fr_P - fr_BS)) / fr_BS, from fires a day (1.4.6)."""
    return (baseline_fires - other_fires) / project_fires


def efficiency_factor(means: Means) -> Amount:
    """Baseline fuel replaced by a unit of project fuel: eef = x_B * rr / x_BS (1.4.3)."""
    return means.baseline_fuel_per_fire * means.replacement_ratio / means.project_fuel_per_fire


def fuel_tonnes(household_days: float, means: Means, *, leakage: bool) -> dict[str, Amount]:
    """C_P = d N fr* x_BS (1.3.3), C_B = eef C_P (1.4.2) and L_P = d N frr fr* x_B (1.5.3).

    x_BS cancels in C_B, and is left out so that no bootstrap draw divides by it.
    """
    thousand_fires = household_days * means.fires_per_day / _KG_PER_TONNE
    old_stove = thousand_fires * means.baseline_fuel_per_fire
    return {
        "baseline": old_stove * means.replacement_ratio,
        "project": thousand_fires * means.project_fuel_per_fire,
        "leakage": old_stove * means.fire_ratio if leakage else 0.0,
    }


def co2_tonnes(fuel: Amount, co2_per_fuel: float, fnrb: float) -> Amount:
    """BE, PE or LE: tonnes of fuel * EF * fNRB (1.3.1, 1.4.1, 1.5.1)."""
    return non_renewable(emissions(fuel, {"co2": co2_per_fuel})["co2"], fnrb)


def emission_reduction(baseline: Amount, project: Amount, leakage: Amount) -> Amount:
    """ER = BE - PE - LE (1.2)."""
    return baseline - project - leakage
