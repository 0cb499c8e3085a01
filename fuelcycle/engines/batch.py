"""The vectorised engine: every draw at once, as an array axis.

It solves the adjoint system, h = d + A h, where h is a process's burden per unit with all that lies
upstream. The graph's strongly connected components are taken suppliers first, and only a component
that holds a loop needs elimination.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from fuelcycle.data.schema import STAGES
from fuelcycle.errors import FuelcycleError
from fuelcycle.model.devices import stove_id
from fuelcycle.model.system import System, Values

Array = NDArray[np.float64]
Amounts = dict[str, dict[str, Any]]

_SMALLEST_PIVOT = 1e-9


def solve(
    system: System, overrides: Values | None = None, *, by_stage: bool = True, strict: bool = True
) -> Array:
    """Results by fuel, stage, indicator and draw. Without `by_stage` the stage axis holds only the total.

    A draw whose chain is singular is an error, or NaN without `strict`.
    """
    values = system.values(overrides)
    draws = max((np.size(value) for value in (overrides or {}).values()), default=1)
    burdens = _burdens(system, values, draws, by_stage, strict)
    results: Array = np.stack([burdens[stove_id(fuel)] for fuel in system.fuels]) * system.demand.evaluate(
        values
    )
    return results


def unit_burdens(system: System) -> dict[str, Array]:
    """For each process, the burden of one unit with everything upstream, by indicator."""
    return {
        key: burden.reshape(-1) for key, burden in _burdens(system, system.point, 1, by_stage=False).items()
    }


def _burdens(
    system: System, values: Values, draws: int, by_stage: bool, strict: bool = True
) -> dict[str, Array]:
    amounts = {
        key: {supplier: amount.evaluate(values) for supplier, amount in node.inputs.items()}
        for key, node in system.nodes.items()
    }
    burdens = _direct_burdens(system, values, draws)
    staged = [key for key, node in system.nodes.items() if node.stage]
    background = [key for key, node in system.nodes.items() if not node.stage]
    _propagate(system, background, amounts, burdens, strict)
    for key in staged:
        for supplier in [other for other in amounts[key] if not system.nodes[other].stage]:
            burdens[key] += amounts[key].pop(supplier) * burdens[supplier]
        own, burdens[key] = burdens[key], np.zeros((len(STAGES) if by_stage else 1, *burdens[key].shape))
        burdens[key][STAGES.index(system.nodes[key].stage) if by_stage else 0] = own
    _propagate(system, staged, amounts, burdens, strict)
    return burdens


def _direct_burdens(system: System, values: Values, draws: int) -> dict[str, Array]:
    """Each process's own characterised flows, by indicator and draw."""
    weights: dict[str, list[tuple[int, float]]] = {}
    for row, factors in enumerate(system.factors.values()):
        for flow, factor in factors.items():
            weights.setdefault(flow, []).append((row, factor))
    burdens = {}
    for key, node in system.nodes.items():
        burdens[key] = burden = np.zeros((len(system.factors), draws))
        for flow, formula in node.flows.items():
            if flow in weights:
                amount = formula.evaluate(values)
                for row, factor in weights[flow]:
                    burden[row] += factor * amount
    return burdens


def _propagate(
    system: System, keys: Iterable[str], amounts: Amounts, burdens: dict[str, Array], strict: bool
) -> None:
    """Add to each burden that of its suppliers."""
    for members in _components(tuple((key, tuple(amounts[key])) for key in keys)):
        links: Amounts = {key: {} for key in members}
        for key in members:
            for supplier, amount in amounts[key].items():
                if supplier in links:
                    links[key][supplier] = amount
                else:
                    burdens[key] += amount * burdens[supplier]
        _eliminate(system, links, burdens, strict)


@lru_cache(maxsize=32)
def _components(suppliers: tuple[tuple[str, tuple[str, ...]], ...]) -> list[list[str]]:
    """The strongly connected components among these processes, suppliers first."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(key for key, _ in suppliers)
    graph.add_edges_from([(other, key) for key, others in suppliers for other in others if other in graph])
    components = nx.condensation(graph)
    return [sorted(components.nodes[component]["members"]) for component in nx.topological_sort(components)]


def _eliminate(system: System, links: Amounts, burdens: Mapping[str, Array], strict: bool) -> None:
    """Solve one loop by Gaussian elimination, taking first the process that adds the fewest links."""
    consumers: dict[str, set[str]] = {key: set() for key in links}
    for key, row in links.items():
        for supplier in row:
            consumers[supplier].add(key)
    eliminated = []
    while links:
        key = min(links, key=lambda candidate: len(links[candidate]) * len(consumers[candidate]))
        row, burden = links.pop(key), burdens[key]
        if key in row:
            pivot = 1 - row.pop(key)
            if not strict:
                pivot = np.where(pivot < _SMALLEST_PIVOT, np.nan, pivot)
            elif np.any(pivot < _SMALLEST_PIVOT):
                raise FuelcycleError(
                    f"{system.nodes[key].place}: singular chain: through its suppliers, {key} uses up "
                    "at least as much as it makes. Check the amounts and units in that loop."
                )
            burden /= pivot
            row = {supplier: amount / pivot for supplier, amount in row.items()}
        for supplier in row:
            consumers[supplier].discard(key)
        for consumer in sorted(consumers.pop(key) - {key}):
            share, target = links[consumer].pop(key), burdens[consumer]
            target += share * burden
            for supplier, amount in row.items():
                links[consumer][supplier] = links[consumer].get(supplier, 0) + share * amount
                consumers[supplier].add(consumer)
        eliminated.append((burden, row))
    for burden, row in reversed(eliminated):
        for supplier, amount in row.items():
            burden += amount * burdens[supplier]
