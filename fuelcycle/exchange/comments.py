"""Provenance as the comments of exported processes, exchanges and parameters."""

from collections.abc import Iterable

from fuelcycle.data.dataset import Dataset
from fuelcycle.model.nodes import Node
from fuelcycle.model.quantity import Quantity


def sentences(*parts: str) -> str:
    """The parts that are not empty, each ending in a full stop."""
    return " ".join(f"{part.strip().removesuffix('.')}." for part in parts if part.strip())


def citation(dataset: Dataset, key: str) -> str:
    source = dataset.sources.get(key)
    return sentences(dataset.cite(key), source.licence) if source else key


def of_quantity(quantity: Quantity) -> str:
    spread = quantity.spread
    limits = {"sd": spread.sd, "low": spread.low, "high": spread.high}
    stated = [f"{name} {limit:g}" for name, limit in limits.items() if limit is not None]
    uncertainty = ", ".join(filter(None, [spread.distribution, *stated]))
    return sentences(
        f"{quantity.about} ({quantity.name})".strip(),
        f"Source: {quantity.source or 'none given'}; quality: {quantity.quality}",
        "A doubtful figure or a weak proxy" if quantity.weak else "",
        quantity.note and f"Note: {quantity.note}",
        uncertainty and f"Uncertainty, in {quantity.unit}: {uncertainty}",
    )


def of_node(dataset: Dataset, node: Node, sources: Iterable[str]) -> str:
    gaps = "; ".join(f"{flow} ({reason})" for flow, reason in node.gaps.items())
    cited = sentences(*(citation(dataset, key) for key in sources))
    return sentences(
        node.note, gaps and f"Left out for want of a figure: {gaps}", cited and f"Sources: {cited}"
    )
