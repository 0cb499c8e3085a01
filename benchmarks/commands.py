"""Whole commands against `python -c "import bw2calc"`, and the growth of `compare` with countries.

    python benchmarks/commands.py

Exits with status 1 if a target is missed.
"""

import sys
from functools import partial

from timing import FUELCYCLE, best_times, report, run

import fuelcycle

KENYA = "compare Kenya --fuels lpg,charcoal,biogas"
TARGETS = {KENYA: 1.5, "--help": 0.5, "list countries": 0.5, "list fuels": 0.5, "list sources": 0.5}


def start_up() -> list[bool]:
    commands = [partial(run, *FUELCYCLE, *arguments.split()) for arguments in TARGETS]
    rival, *times = best_times(partial(run, sys.executable, "-c", "import bw2calc"), *commands)
    print(f"import bw2calc takes {rival:.2f} s")
    held = [report(name, time / rival, TARGETS[name]) for name, time in zip(TARGETS, times, strict=True)]
    return [*held, report("peak memory of the Kenya command", commands[0](), 300, "MB")]


def growth() -> bool:
    countries = fuelcycle.list("countries").table.query("inventory == 'screening'")["id"].tolist()
    few, many = countries[:20], countries[:80]
    times = best_times(*(partial(fuelcycle.compare, names) for names in (few, many)), runs=2)
    print(f"compare takes {times[1] / len(many):.3f} s a country")
    return report(
        "time a country: 80 countries against 20", times[1] / len(many) / (times[0] / len(few)), 1.25
    )


if __name__ == "__main__":
    sys.exit(0 if all([*start_up(), growth()]) else 1)
