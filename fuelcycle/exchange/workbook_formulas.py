"""A workbook's parameters and formulas, read as arithmetic and never run."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from fuelcycle.data.formula import Formula, as_formula, named, parse
from fuelcycle.errors import FuelcycleError, quote
from fuelcycle.exchange.foreign import Variable
from fuelcycle.exchange.identifiers import identifier
from fuelcycle.exchange.workbook_layout import Entry
from fuelcycle.model.scope import CHAIN_LIMIT


class _NoValue(Exception):
    """A formula reads a name that the workbook does not define."""


@dataclass
class Level:
    """The parameters of the project, the database or one group. Each sees those of the level `above`."""

    above: "Level | None" = None
    entries: dict[str, Entry] = field(default_factory=dict)
    #: Our name for each that has been worked out.
    names: dict[str, str] = field(default_factory=dict)

    def add(self, entries: Sequence[Entry]) -> "Level":
        for entry in entries:
            name = entry.text("name").lower()
            if name in self.entries:
                raise FuelcycleError(
                    f"{entry.place}: a second parameter {quote(name)}, letter case aside. Rename one."
                )
            self.entries[name] = entry
        return self


class Formulas:
    def __init__(self, mark: str | None) -> None:
        self.parameters: dict[str, Variable] = {}
        self.values: dict[str, float] = {}
        #: Formulas that could not be read, whose stored amounts were taken.
        self.unread: list[str] = []
        self._mark = mark
        self._taken: set[str] = set()
        self._open: list[Entry] = []

    def amount(self, entry: Entry, level: Level) -> Formula:
        """An entry's formula, which wins over its amount as in Brightway; or else that amount."""
        text, why = entry.text("formula"), "it has no amount."
        if text:
            try:
                formula = parse(text)
            except FuelcycleError as error:
                why = str(error)
            else:
                try:
                    return self._resolved(formula, entry, level)
                except _NoValue as missing:
                    why = f"the formula reads {missing}, which the workbook does not define."
        stored = entry.number("amount", self._mark)
        if stored is None:
            raise FuelcycleError(f"{entry.place}: {quote(entry.text('name'))}: {why} Give it an amount.")
        if text:
            self.unread.append(f"{entry.place}: took the amount {stored:g}, because {why}")
        return as_formula(stored)

    def _resolved(self, formula: Formula, entry: Entry, level: Level) -> Formula:
        formula = _renamed(formula, {name: self._parameter(name, level) for name in formula.names})
        if not math.isfinite(formula.evaluate(self.values)):
            raise FuelcycleError(
                f"{entry.place}: {quote(entry.text('formula'))} has no finite value. Correct it."
            )
        return formula

    def _parameter(self, name: str, level: Level | None) -> str:
        while level and name not in level.entries:
            level = level.above
        if level is None:
            raise _NoValue(name)
        if name not in level.names:
            entry = level.entries[name]
            if any(entry is each for each in self._open):
                raise FuelcycleError(f"{entry.place}: circular formulas: {name} depends on itself.")
            if len(self._open) >= CHAIN_LIMIT:
                raise FuelcycleError(
                    f"{entry.place}: formulas refer to each other more than {CHAIN_LIMIT} deep."
                )
            self._open.append(entry)
            formula = self.amount(entry, level)
            self._open.pop()
            ours = level.names[name] = identifier(name, self._taken)
            value = self.values[ours] = float(formula.evaluate(self.values))
            self.parameters[ours] = Variable(
                value, formula if formula.names else None, entry.text("unit"), entry.text("comment")
            )
        return level.names[name]


def _renamed(formula: Formula, names: Mapping[str, str]) -> Formula:
    if formula.kind == "name":
        return named(names[formula.leaf])
    return replace(formula, parts=tuple(_renamed(part, names) for part in formula.parts))
