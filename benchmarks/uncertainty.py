"""The whole `uncertainty` command: its time against `compare`, and how time and memory grow.

    python benchmarks/uncertainty.py

Exits with status 1 if a target is missed.
"""

import sys
from functools import partial

from timing import FUELCYCLE, best_times, report, run

import fuelcycle


def command(arguments: str) -> float:
    return run(*FUELCYCLE, *arguments.split())


def against_compare() -> bool:
    rivals = ("uncertainty India --draws 10000", "compare India --engine brightway")
    ours, theirs = best_times(*(partial(command, arguments) for arguments in rivals))
    print(f"{rivals[0]} takes {ours:.2f} s")
    return report("10,000 draws against compare with Brightway", ours / theirs, 1)


def memory() -> list[bool]:
    many, one, every = (
        command(f"uncertainty {arguments} --format csv")
        for arguments in ("India --draws 100000", "India --draws 1000", "all --draws 1000")
    )
    return [
        report("peak memory of 100,000 draws", many, 1000, "MB"),
        report("peak memory of all countries against one, 1,000 draws", every / one, 2.5),
    ]


def growth() -> bool:
    runs = (partial(fuelcycle.uncertainty, "India", draws=draws) for draws in (25_000, 100_000))
    few, many = best_times(*runs, runs=2)
    return report("time a draw: 100,000 draws against 25,000", many / few / 4, 1.25)


if __name__ == "__main__":
    # Memory comes first: a child's peak includes that of this process when it starts the child.
    sys.exit(0 if all([*memory(), against_compare(), growth()]) else 1)
