"""Seeded draws of a system's uncertain quantities, as overrides for `batch.solve`."""

import hashlib
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from fuelcycle.data.formula import as_formula
from fuelcycle.model.constraints import Draws, constrain
from fuelcycle.model.distributions import Distribution
from fuelcycle.model.spreads import distribution_of
from fuelcycle.model.system import System


class Sampler:
    """The distributions of one system. `vary` keeps those whose names match one of its patterns."""

    def __init__(self, system: System, vary: Sequence[str] | None = None) -> None:
        self.system = system
        self.distributions: dict[str, Distribution] = {}
        #: What each distribution rests on: published, estimates, rule or user.
        self.grounds: dict[str, str] = {}
        terms = [as_formula(term) for fire in system.fires for term in (fire.energy_in, fire.energy_kept)]
        balanced = {name for term in terms for name in term.names}
        for name, quantity in system.context.items():
            used = name in system.quantities or name in balanced or quantity.group
            wanted = vary is None or any(fnmatchcase(name, pattern) for pattern in vary)
            if used and wanted and (found := distribution_of(system, name)):
                self.distributions[name], self.grounds[name] = found

    def draw(self, count: int, seed: int, start: int = 0) -> tuple[Draws, dict[str, Any]]:
        """Draws `start` to `start + count`, and which of them were moved to each limit."""
        drawn = {
            name: distribution.at(uniforms(name, count, seed, start))
            for name, distribution in self.distributions.items()
        }
        return constrain(self.system, drawn)


def uniforms(name: str, count: int, seed: int, start: int = 0) -> Any:
    """A quantity's own random numbers from 0 to 1. Each depends only on the seed, the name and its index."""
    digest = hashlib.sha256(f"{seed}:{name}".encode()).digest()
    stream = np.random.PCG64(np.frombuffer(digest, "<u4"))
    stream.advance(start)
    return np.random.Generator(stream).random(count)


def draw(system: System, count: int, seed: int, start: int = 0) -> Draws:
    """An array of `count` draws for every uncertain quantity, beginning at draw number `start`."""
    return Sampler(system).draw(count, seed, start)[0]
