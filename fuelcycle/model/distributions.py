"""Distributions as quantile functions: `at(u)` is the value below which a share u of the draws lie."""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from statistics import NormalDist
from typing import Any, Literal

import numpy as np

from fuelcycle.model.quantity import Bounds

Scale = Literal["linear", "log", "odds"]

#: The ends of a 95% interval.
INTERVAL = (0.025, 0.975)
_NORMAL = NormalDist()
Z95 = _NORMAL.inv_cdf(INTERVAL[1])

_STEPS = 2**14


@cache
def _normal_table() -> tuple[Any, Any]:
    """Intercepts and slopes between normal quantiles at equal steps. The ends keep the tails' means."""
    inner = [_NORMAL.inv_cdf(step / _STEPS) for step in range(1, _STEPS)]
    end = 2 * _NORMAL.pdf(inner[-1]) * _STEPS - inner[-1]
    table = np.array([-end, *inner, end])
    slopes = np.append(np.diff(table), 0.0)
    return table - slopes * np.arange(_STEPS + 1), slopes


def normal_quantile(u: Any) -> Any:
    """Interpolated, within 1e-6 over the 95% interval; the tails end at 4.3 standard deviations.

    Importing scipy for its exact one would take longer than 10,000 draws do.
    """
    intercepts, slopes = _normal_table()
    position = u * _STEPS
    step = position.astype(np.intp)
    position *= slopes.take(step, mode="clip")
    position += intercepts.take(step, mode="clip")
    return position


def on_scale(value: float, scale: Scale) -> float:
    if scale == "linear":
        return value
    if value <= 0 or (scale == "odds" and value >= 1):
        return -math.inf if value <= 0 else math.inf
    return math.log(value if scale == "log" else value / (1 - value))


@dataclass(frozen=True)
class Bell:
    """Normal on a scale, with its own deviation on each side of the median, and cut off at the bounds."""

    scale: Scale
    median: float
    below: float
    above: float
    bounds: Bounds

    @property
    def shape(self) -> str:
        return {"linear": "normal", "log": "lognormal", "odds": "logit-normal"}[self.scale]

    @cached_property
    def _kept(self) -> tuple[float, float]:
        """The share of the uncut distribution below each bound."""
        centre = on_scale(self.median, self.scale)
        low, high = (on_scale(limit, self.scale) - centre for limit in (self.bounds.low, self.bounds.high))
        return (
            _NORMAL.cdf(low / self.below) if self.below else 0.0,
            _NORMAL.cdf(high / self.above) if self.above else 1.0,
        )

    def at(self, u: Any) -> Any:
        first, last = self._kept
        cut = (first, last) != (0, 1)
        value = normal_quantile(first + u * (last - first) if cut else u)
        value *= self.above if self.above == self.below else np.where(value < 0, self.below, self.above)
        value += on_scale(self.median, self.scale)
        if self.scale != "linear":
            np.exp(value, out=value)
        if self.scale == "odds":
            value /= 1 + value
        if cut:
            low, high = self.bounds.low, self.bounds.high
            value.clip(math.nextafter(low, high), math.nextafter(high, low), out=value)
        return value


@dataclass(frozen=True)
class Uniform:
    low: float
    high: float
    shape = "uniform"

    def at(self, u: Any) -> Any:
        return self.low + u * (self.high - self.low)


@dataclass(frozen=True)
class Triangular:
    low: float
    mode: float
    high: float
    shape = "triangular"

    def at(self, u: Any) -> Any:
        width, rise = self.high - self.low, min(max(self.mode, self.low), self.high) - self.low
        rising = self.low + np.sqrt(u * width * rise)
        falling = self.high - np.sqrt((1 - u) * width * (width - rise))
        return np.where(u * width < rise, rising, falling)


Distribution = Bell | Uniform | Triangular


def interval(distribution: Distribution) -> tuple[float, float]:
    low, high = distribution.at(np.array(INTERVAL))
    return float(low), float(high)
