"""Fuel demand, emissions and the renewable split.

These functions use only + - * /, so they take floats, numpy arrays or formulas alike,
in any consistent units.
"""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

#: A float, a numpy array or a `fuelcycle.data.formula.Formula`; one call may mix them.
Amount: TypeAlias = Any
Accounting: TypeAlias = Literal["erg", "winrock"]

CO2_PER_CARBON = 44 / 12


def fuel_energy(useful_energy: Amount, efficiency: Amount) -> Amount:
    """Energy in the fuel that delivers `useful_energy` to the pot: E / eta."""
    return useful_energy / efficiency


def fuel_demand(useful_energy: Amount, efficiency: Amount, heating_value: Amount) -> Amount:
    """Fuel that delivers `useful_energy` to the pot: E / eta / LHV (ERG 2016, B.6)."""
    return fuel_energy(useful_energy, efficiency) / heating_value


def useful_energy(fuel: Amount, efficiency: Amount, heating_value: Amount) -> Amount:
    """Heat that `fuel` delivers to the pot: m * LHV * eta, the inverse of `fuel_demand`."""
    return fuel * heating_value * efficiency


def emissions(activity: Amount, factors: Mapping[str, Amount]) -> dict[str, Amount]:
    """Emissions by species: the activity (fuel energy, fuel mass or charcoal made) times each factor."""
    return {species: activity * factor for species, factor in factors.items()}


def non_renewable(amount: Amount, fnrb: Amount) -> Amount:
    """The part of an amount of wood, or of its emissions, that does not grow back: x * fNRB."""
    return amount * fnrb


def split_gases(
    gases: Mapping[str, Amount], fnrb: Amount, accounting: Accounting
) -> tuple[dict[str, Amount], dict[str, Amount]]:
    """Split the greenhouse gases of harvested wood into (counted, offset by regrowth).

    ERG (2016, B.5) scales only the gas keyed "co2" by fNRB and counts the others in full.
    Winrock (2014, equation 2) scales every gas.
    """
    scaled = [gas for gas in gases if gas == "co2" or accounting == "winrock"]
    counted = {**gases, **{gas: non_renewable(gases[gas], fnrb) for gas in scaled}}
    return counted, {gas: gases[gas] * (1 - fnrb) for gas in scaled}


def harvest_damage(wood: Amount, damage_share: Amount, carbon_fraction: Amount, fnrb: Amount) -> Amount:
    """CO2 from roots and debris left to rot: m * share * C * 44/12 * fNRB (Winrock 2014, equation 2)."""
    return non_renewable(wood * damage_share * carbon_fraction * CO2_PER_CARBON, fnrb)
