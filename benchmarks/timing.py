"""Timing for the benchmarks: rivals take turns in one run, and each keeps its best time."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

FUELCYCLE = [sys.executable, "-m", "fuelcycle"]


def best_times(*tasks: Callable[[], object], runs: int = 5) -> list[float]:
    best = [float("inf")] * len(tasks)
    for _ in range(runs):
        for index, task in enumerate(tasks):
            start = time.perf_counter()
            task()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def run(*command: str) -> float:
    """Run a command silently, away from the user's Brightway projects. Returns its peak memory in MB."""
    with tempfile.TemporaryFile() as errors:
        environment = {**os.environ, "BRIGHTWAY2_DIR": _BRIGHTWAY_HOME.name}
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{errors.read().decode()}")
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def report(label: str, measured: float, limit: float, unit: str = "x") -> bool:
    """Print a figure beside its upper limit, and say whether it holds."""
    holds = measured <= limit
    print(f"{label:<58}{measured:>8.2f} {unit:<3}(limit {limit:g}){'' if holds else '  MISSED'}")
    return holds


_BRIGHTWAY_HOME = tempfile.TemporaryDirectory()
