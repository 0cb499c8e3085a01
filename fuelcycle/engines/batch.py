"""The vectorised engine: every draw at once, as an array axis.

It solves the adjoint system, h = d + A h, where h is a process's burden per unit with all that lies
upstream. The graph's strongly connected components are taken suppliers first, and only a component
that holds a loop needs elimination.
"""

from collections import Counter
from collections.abc import Collection, Mapping
from functools import lru_cache, partial
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from fuelcycle.data.schema import STAGES
from fuelcycle.engines.dense import DENSE_FROM, solve_dense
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
    stoves = [stove_id(fuel) for fuel in system.fuels]
    burdens = _burdens(system, values, draws, by_stage, strict, keep=stoves)
    results: Array = np.stack([burdens[key] for key in stoves])
    results *= system.demand.evaluate(values)
    return results


def unit_burdens(system: System) -> dict[str, Array]:
    """For each process, the burden of one unit with everything upstream, by indicator."""
    burdens = _burdens(system, system.point, 1, by_stage=False, strict=True, keep=system.nodes)
    return {key: burdens[key].reshape(-1) for key in system.nodes}


def _burdens(
    system: System, values: Values, draws: int, by_stage: bool, strict: bool, keep: Collection[str]
) -> dict[str, Array]:
    """The burdens of the processes in `keep`: by stage, indicator and draw; background has one stage.

    Any other is dropped after its last consumer, so that few arrays are alive and they stay in the cache.
    """
    nodes, weights = system.nodes, _weights(system)
    waiting = Counter([*keep, *(supplier for node in nodes.values() for supplier in node.inputs)])
    burdens: dict[str, Array] = {}
    scratch = np.empty((len(system.factors), draws))
    for members in _components(tuple((key, tuple(node.inputs)) for key, node in nodes.items())):
        links: Amounts = {key: {} for key in members}
        for key in members:
            node = nodes[key]
            stage = STAGES.index(node.stage) if by_stage and node.stage else 0
            burdens[key] = np.zeros((len(STAGES) if by_stage and node.stage else 1, *scratch.shape))
            own = burdens[key][stage]
            for flow, formula in node.flows.items():
                amount = formula.evaluate(values) if flow in weights else None
                for row, factor in weights.get(flow, ()):
                    _add(own[row], factor, amount, scratch[0])
            for supplier, formula in node.inputs.items():
                amount = formula.evaluate(values)
                if supplier in links:
                    links[key][supplier] = amount
                elif nodes[supplier].stage:
                    for target, upstream in zip(burdens[key], burdens[supplier], strict=True):
                        _add(target, amount, upstream, scratch)
                else:
                    _add(own, amount, burdens[supplier][0], scratch)
        _eliminate(system, links, burdens, strict)
        for supplier in (supplier for key in members for supplier in nodes[key].inputs):
            waiting[supplier] -= 1
            if not waiting[supplier]:
                del burdens[supplier]
    return burdens


def _add(target: Array, factor: Any, amount: Any, scratch: Array) -> None:
    """target += factor * amount, without making a new array."""
    if isinstance(factor, np.ndarray) or factor not in (0, 1):
        target += np.multiply(factor, amount, out=scratch)
    elif factor:
        target += amount


def _weights(system: System) -> dict[str, list[tuple[int, float]]]:
    """For each flow, the indicators that count it and their factors."""
    weights: dict[str, list[tuple[int, float]]] = {}
    for row, factors in enumerate(system.factors.values()):
        for flow, factor in factors.items():
            weights.setdefault(flow, []).append((row, factor))
    return weights


@lru_cache(maxsize=32)
def _components(suppliers: tuple[tuple[str, tuple[str, ...]], ...]) -> list[list[str]]:
    """The strongly connected components of processes with these suppliers, suppliers first."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(key for key, _ in suppliers)
    graph.add_edges_from((other, key) for key, others in suppliers for other in others)
    components = nx.condensation(graph)
    return [sorted(components.nodes[component]["members"]) for component in nx.topological_sort(components)]


def _checked_pivot(system: System, strict: bool, key: str, pivot: Any) -> Any:
    if not strict:
        return np.where(pivot < _SMALLEST_PIVOT, np.nan, pivot)
    if np.any(pivot < _SMALLEST_PIVOT):
        raise FuelcycleError(
            f"{system.nodes[key].place}: singular chain: through its suppliers, {key} uses up "
            "at least as much as it makes. Check the amounts and units in that loop."
        )
    return pivot


def _eliminate(system: System, links: Amounts, burdens: Mapping[str, Array], strict: bool) -> None:
    """Solve one loop by Gaussian elimination, taking first the process that adds the fewest links."""
    consumers: dict[str, set[str]] = {key: set() for key in links}
    for key, row in links.items():
        for supplier in row:
            consumers[supplier].add(key)
    eliminated, checked = [], partial(_checked_pivot, system, strict)
    while links:
        key = min(links, key=lambda candidate: len(links[candidate]) * len(consumers[candidate]))
        if len(links[key]) * len(consumers[key]) > DENSE_FROM and solve_dense(links, burdens, checked):
            break
        row, burden = links.pop(key), burdens[key]
        if key in row:
            pivot = checked(key, 1 - row.pop(key))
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
