"""A country's product system: the supply-chain graph of its fuels, and the quantities behind it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import networkx as nx

from fuelcycle.data.countries import Country
from fuelcycle.data.dataset import Dataset
from fuelcycle.data.formula import Formula
from fuelcycle.errors import FuelcycleError
from fuelcycle.model.balances import Balance, balance
from fuelcycle.model.devices import Fire, add_kiln, stove_id, stove_node
from fuelcycle.model.nodes import Node, process_node
from fuelcycle.model.parameters import fill_shares
from fuelcycle.model.quantity import Quantity
from fuelcycle.model.scope import Scope

#: Floats, or numpy arrays of one length, by quantity name.
Values = Mapping[str, Any]


@dataclass(frozen=True)
class System:
    dataset: Dataset
    country: Country
    fuels: tuple[str, ...]
    #: Characterisation factors, by indicator and flow.
    factors: Mapping[str, Mapping[str, float]]
    #: GJ of heat at the pot in the functional unit.
    demand: Formula
    nodes: Mapping[str, Node]
    #: What the nodes and the demand use, each after the quantities that its formula reads.
    quantities: Mapping[str, Quantity]
    #: Those, and the country's other parameters that results are stated or checked with.
    context: Mapping[str, Quantity]
    fires: Sequence[Fire]

    @cached_property
    def graph(self) -> "nx.DiGraph[str]":
        """The processes, with an edge from each supplier to its consumer."""
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self.nodes)
        graph.add_edges_from((supplier, key) for key, node in self.nodes.items() for supplier in node.inputs)
        return graph

    def values(self, overrides: Values | None = None) -> dict[str, Any]:
        """The value of every numeric quantity, with `overrides` (floats or arrays) in place of their own.

        Overriding some shares of a mix rescales the others; overriding all of them normalises the mix.
        """
        values = dict(overrides or {})
        for mix in self._mixes:
            if given := {name: values[name] for name in mix if name in values}:
                values |= fill_shares(mix, given)
        for name, quantity in self.context.items():
            if name not in values and not isinstance(quantity.value, str):
                own = quantity.value
                values[name] = own.evaluate(values) if isinstance(own, Formula) else own
        return values

    @cached_property
    def point(self) -> dict[str, float]:
        """The values without overrides."""
        return self.values()

    @cached_property
    def _mixes(self) -> list[dict[str, Any]]:
        mixes: dict[str, dict[str, Any]] = {}
        for name, quantity in self.context.items():
            if quantity.group:
                mixes.setdefault(quantity.group, {})[name] = quantity.value
        return list(mixes.values())

    def balances(self, values: Values | None = None) -> list[Balance]:
        return [balance(fire, self.dataset.flows, values or self.point) for fire in self.fires]

    def chain(self, fuel: str) -> list[str]:
        """The processes that a fuel draws a non-zero amount from, its stove first."""
        return [stove_id(fuel), *(supplier for _, supplier in nx.bfs_edges(self._drawn_on, stove_id(fuel)))]

    @cached_property
    def _drawn_on(self) -> "nx.DiGraph[str]":
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self.nodes)
        for key, node in self.nodes.items():
            graph.add_edges_from(
                (key, other) for other, amount in node.inputs.items() if amount.evaluate(self.point)
            )
        return graph

    def quantities_of(self, processes: Sequence[str]) -> list[str]:
        """The numeric quantities that the demand and these processes read, directly or through formulas."""
        nodes = [self.nodes[key] for key in processes]
        formulas = [
            self.demand,
            *(amount for node in nodes for amount in [*node.inputs.values(), *node.flows.values()]),
        ]
        names = self.read_by(formulas)
        return [name for name in self.quantities if name in names]

    def read_by(self, formulas: Iterable[Formula]) -> set[str]:
        """The names that formulas read, directly or through the formulas of quantities."""
        names = {name for formula in formulas for name in formula.names}
        for name, quantity in reversed(list(self.context.items())):
            if name in names and isinstance(quantity.value, Formula):
                names.update(quantity.value.names)
        return names


def build(
    scope: Scope, fuels: Sequence[str], factors: Mapping[str, Mapping[str, float]], demand: Formula
) -> System:
    """Follow each fuel from its stove up through every supplier, and check the values found."""
    scope.use(demand, "the functional unit")
    nodes: dict[str, Node] = {}
    fires: list[Fire] = []
    for fuel in fuels:
        node, fire = stove_node(scope, fuel)
        check_stove_id(scope.dataset, fuel)
        nodes[node.id] = node
        fires += [fire] if fire else []
    waiting = [supplier for node in nodes.values() for supplier in node.inputs]
    for key in waiting:
        if key not in nodes:
            process = scope.dataset.processes[key]
            nodes[key] = process_node(scope, key, process)
            fires += [add_kiln(scope, nodes[key], process)] if process.kiln else []
            waiting += nodes[key].inputs
    quantities = dict(scope.used)
    context = _with_context(scope, fires)
    system = System(
        scope.dataset, scope.country, tuple(fuels), factors, demand, nodes, quantities, context, fires
    )
    _check(system)
    return system


def check_stove_id(dataset: Dataset, fuel: str) -> None:
    if (key := stove_id(fuel)) in dataset.processes:
        place = dataset.places["processes", key]
        raise FuelcycleError(f"{place}: {key} is the name of {fuel}'s stove. Rename the process.")


def _with_context(scope: Scope, fires: Sequence[Fire]) -> dict[str, Quantity]:
    groups = {quantity.group for quantity in scope.used.values() if quantity.group}
    terms = [term for f in fires for term in (f.carbon_in, f.carbon_kept, f.energy_in, f.energy_kept)]
    wanted = ["fnrb", "cooking_energy", "household_size"]
    wanted += [name for name, quantity in scope.available.items() if quantity.group in groups]
    wanted += [name for term in terms if isinstance(term, Formula) for name in term.names]
    for name in wanted:
        with suppress(FuelcycleError):  # no result needs it, so it may have no value
            scope.get(name, "")
    return scope.used


def _check(system: System) -> None:
    for name, value in system.point.items():
        system.context[name].check(value)
    for node in system.nodes.values():
        check_amounts(node, system.point)


def check_amounts(node: Node, values: Values) -> None:
    for key, amount in [*node.inputs.items(), *node.flows.items()]:
        if not math.isfinite(amount.evaluate(values)):
            raise FuelcycleError(f"{node.place}: {node.id}: the amount of {key}, {amount}, is not finite.")
