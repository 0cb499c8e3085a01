"""The carbon balance of a stove or a kiln."""

from collections.abc import Mapping

from fuelcycle.core.combustion import CO2_PER_CARBON, Amount

#: How far the carbon that a stove or kiln puts out may differ from the carbon that goes in.
TOLERANCE = 0.10


def carbon_in(masses: Mapping[str, Amount], carbon_shares: Mapping[str, float]) -> Amount:
    """Carbon in a mix of species: the sum of each mass times its carbon share."""
    return sum(mass * carbon_shares[species] for species, mass in masses.items() if species in carbon_shares)


def co2_by_balance(
    released: Amount, others: Mapping[str, Amount], carbon_shares: Mapping[str, float]
) -> Amount:
    """CO2 that holds the `released` carbon which the other species do not: (C - C_others) * 44/12."""
    return (released - carbon_in(others, carbon_shares)) * CO2_PER_CARBON


def kiln_carbon_loss(dry_wood: Amount, wood_carbon: Amount, charcoal_carbon: Amount) -> Amount:
    """Wood carbon that does not end in the charcoal, per unit of charcoal: m * C_wood - C_charcoal."""
    return dry_wood * wood_carbon - charcoal_carbon
