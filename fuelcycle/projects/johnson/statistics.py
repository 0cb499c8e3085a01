"""Means, the propagation of their errors, and the check that they are independent."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Estimate:
    value: float
    standard_error: float
    #: Degrees of freedom; infinite for an error that was stated and not sampled.
    freedom: float = math.inf


def mean(values: Iterable[float]) -> float:
    found = list(values)
    return sum(found) / len(found)


def estimate(values: Iterable[float]) -> Estimate:
    """The mean of a sample, with its standard error s / sqrt(n)."""
    found = list(values)
    centre, count = mean(found), len(found)
    spread = math.hypot(*(value - centre for value in found))
    return Estimate(centre, spread / math.sqrt(count * (count - 1)), count - 1)


def propagate(terms: Mapping[str, tuple[float, Estimate]]) -> tuple[float, dict[str, float], float]:
    """First-order propagation over independent (slope, input) terms.

    Returns the result's standard error, each input's share of its variance, and its degrees of
    freedom by Welch and Satterthwaite.
    """
    errors = {name: slope * given.standard_error for name, (slope, given) in terms.items()}
    total = math.hypot(*errors.values())
    if not total:
        return 0.0, {}, math.inf
    shares = {name: (error / total) ** 2 for name, error in errors.items()}
    inverse = sum(shares[name] ** 2 / given.freedom for name, (_, given) in terms.items())
    return total, shares, 1 / inverse if inverse else math.inf


def critical_value(freedom: float) -> float:
    """Standard errors from the mean to the end of the interval: Student's t, normal at infinite freedom."""
    return float(stdtrit(freedom, (1 + CONFIDENCE) / 2))


def correlation(first: Mapping[str, float], second: Mapping[str, float]) -> tuple[float, float, int] | None:
    """Pearson's r over the households in both, its two-sided p, and their number.

    None with fewer than three, or where either measure does not vary.
    """
    by_name = {name.casefold(): value for name, value in second.items()}
    pairs = np.array(
        [(x, by_name[name.casefold()]) for name, x in first.items() if name.casefold() in by_name]
    )
    if len(pairs) < 3 or np.isclose(pairs, pairs[0], rtol=1e-9, atol=0).all(axis=0).any():
        return None
    r, freedom = float(np.corrcoef((pairs / pairs.max(axis=0)).T)[0, 1]), len(pairs) - 2
    t = abs(r) * math.sqrt(freedom / (1 - r * r)) if abs(r) < 1 else math.inf
    return r, float(2 * stdtr(freedom, -t)), len(pairs)
