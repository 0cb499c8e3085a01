"""The balance of wood demand and sustainable supply, which every fNRB method ends in."""


def non_renewable_harvest(demand: float, supply: float) -> float:
    """Demand that regrowth does not meet: max(0, demand - supply). A shrinking stock supplies nothing."""
    return max(0.0, demand - max(0.0, supply))


def non_renewable_fraction(demand: float, supply: float) -> float:
    """fNRB = max(0, demand - supply) / demand (TOOL30 equations 1 to 3; Johnson S5; ERG B.6)."""
    return non_renewable_harvest(demand, supply) / demand


def weighted_fraction(*parts: tuple[float, float]) -> float:
    """The fNRB of several (fNRB, consumption) parts together: their consumption-weighted mean."""
    return sum(fnrb * weight for fnrb, weight in parts) / sum(weight for _, weight in parts)
