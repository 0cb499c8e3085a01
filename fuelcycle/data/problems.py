"""Gathering problems, so that a user sees all of them in one run."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

from fuelcycle.errors import FuelcycleError

#: A search for problems stops when it has this many.
PROBLEM_LIMIT = 200

_PLACED = re.compile(r"(.*?, (?:line \d+|row \d+|cell [A-Z]+\d+)|.*?): (.*)", re.DOTALL)


class _Enough(Exception):
    """Ends the search. It is no FuelcycleError, so that no step of the search takes it for a problem."""


@dataclass
class Problems:
    """Distinct messages, in the order they were found."""

    found: list[str] = field(default_factory=list)

    def add(self, *messages: str) -> None:
        for message in messages:
            if message not in self.found:
                if len(self.found) >= PROBLEM_LIMIT:
                    self.found[PROBLEM_LIMIT:] = [f"Stopped at {PROBLEM_LIMIT} problems. Correct them first."]
                    raise _Enough
                self.found.append(message)

    @contextmanager
    def searching(self) -> Iterator[None]:
        """Wrap a whole search, which ends early at `PROBLEM_LIMIT`."""
        with suppress(_Enough):
            yield

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Wrap one step of a search: what it refuses is noted, and the search goes on."""
        try:
            yield
        except FuelcycleError as error:
            self.add(*error.problems)

    def refuse(self) -> None:
        if self.found:
            raise FuelcycleError(*self.found)


def split_place(message: str) -> tuple[str, str]:
    """A message's place ("file, line 12"), and the rest of it."""
    parts = _PLACED.fullmatch(message)
    return (parts[1], parts[2]) if parts else ("", message)
