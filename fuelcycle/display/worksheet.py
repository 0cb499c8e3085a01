"""The result of a calculator: every intermediate quantity, for an auditor to follow."""

from dataclasses import dataclass
from pathlib import Path

from fuelcycle.display.document import Bullets, Document, Heading, Number, Table
from fuelcycle.display.result import Result
from fuelcycle.errors import FuelcycleError, unknown

_DIGITS = 4


@dataclass(frozen=True)
class Step:
    quantity: str
    value: float
    unit: str
    equation: str


class Worksheet(Result):
    """Steps in the order they were worked. `worksheet["fnrb"]` gives one value."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.notes: list[str] = []
        self._inputs: list[Path] = []
        self._steps: dict[str, Step] = {}

    def _add(self, quantity: str, value: float, unit: str, equation: str) -> float:
        """Record a step, and pass its value on."""
        if quantity in self._steps:
            raise FuelcycleError(
                f"{self.title}: {quantity} would appear twice. Give each entry its own name."
            )
        if value - value != 0:
            raise FuelcycleError(
                f"{self.title}: {quantity} is too large to compute. Check the inputs' units."
            )
        self._steps[quantity] = Step(quantity, value, unit, equation)
        return value

    def __getitem__(self, quantity: str) -> float:
        if quantity not in self._steps:
            raise KeyError(unknown("quantity", quantity, self._steps))
        return self._steps[quantity].value

    def _records(self) -> Table:
        rows = [[step.quantity, step.value, step.unit, step.equation] for step in self._steps.values()]
        return Table(["quantity", "value", "unit", "equation"], rows)  # type: ignore[arg-type]

    def _document(self) -> Document:
        tidy = self._records()
        rows = [[Number(c, digits=_DIGITS) if isinstance(c, float) else c for c in row] for row in tidy.rows]
        return [Heading(self.title), Table(tidy.headers, rows), Bullets(self.notes)]
