"""A million monitoring rows may take 3 times as long as pandas.read_csv on that file, plus start-up.

    python benchmarks/monitoring.py

Start-up is `fuelcycle savings nova` on the two-row example. The ratio is (command - start-up) / read_csv,
each the best of several interleaved runs. Exits with status 1 if any layout of the rows misses the target.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

ROWS = 1_000_000
TARGET = 3.0
RUNS = 10
EXAMPLES = Path(__file__).parent.parent / "examples" / "calculators"
READ_CSV = """
import sys, time, pandas
start = time.perf_counter()
table = pandas.read_csv(sys.argv[1])
print(time.perf_counter() - start)
"""


def layouts() -> Iterator[tuple[str, pd.DataFrame]]:
    generator = np.random.default_rng(0)

    def table(households: int, **columns: object) -> pd.DataFrame:
        names = np.char.add("H", np.char.zfill(np.arange(households).astype(str), 7))
        homes = np.repeat(names, ROWS // households)
        return pd.DataFrame({"household": homes, "subpopulation": "village", **columns})

    def daily(households: int) -> pd.DataFrame:
        dates = pd.date_range("2023-01-01", periods=ROWS // households).strftime("%Y-%m-%d")
        return table(households, date=np.tile(dates, households), fires=generator.poisson(1.5, ROWS))

    yield "10,000 homes x 100 days", daily(10_000)
    yield "2,000 homes x 500 days, shuffled", daily(2_000).sample(frac=1, random_state=0)
    days = generator.integers(30, 366, ROWS)
    yield "1,000,000 homes, summed", table(ROWS, days=days, fires=generator.poisson(1.5 * days))


def command(folder: Path) -> str:
    arguments = ["savings", "nova", str(folder / "nova-village.toml"), "--format", "csv"]
    run = subprocess.run([sys.executable, "-m", "fuelcycle", *arguments], capture_output=True, check=True)
    return run.stdout.decode()


def check_result(output: str, records: pd.DataFrame) -> None:
    """The example saves 18.72 t at 1.5 fires a day, and the saving is proportional to the fires."""
    sums = records.assign(days=records.get("days", 1)).groupby("household")[["fires", "days"]].sum()
    expected = 18.72 / 1.5 * (sums["fires"] / sums["days"]).mean()
    found = next(line for line in output.splitlines() if line.startswith("emission_reduction,"))
    if not np.isclose(float(found.split(",")[1]), expected, rtol=1e-9):
        sys.exit(f"Wrong result: {found}; expected {expected}")


def time_command(folder: Path) -> float:
    start = time.perf_counter()
    command(folder)
    return time.perf_counter() - start


def time_read_csv(path: Path) -> float:
    """The call alone, without importing pandas, but like the command in a new process."""
    return float(subprocess.check_output([sys.executable, "-c", READ_CSV, str(path)]))


def measure(name: str, records: pd.DataFrame, folder: Path) -> float:
    path = folder / "nova-monitoring.csv"
    records.to_csv(path, index=False)
    check_result(command(folder), records)
    runs = [(time_read_csv(path), time_command(EXAMPLES), time_command(folder)) for _ in range(RUNS)]
    read, start_up, whole = np.min(runs, axis=0)
    ratio = (whole - start_up) / read
    print(f"{name:<34}{read:>9.2f}s{start_up:>9.2f}s{whole:>9.2f}s{ratio:>8.2f}")
    return ratio


def main() -> None:
    print(f"{'a million rows':<34}{'read_csv':>10}{'start-up':>10}{'command':>10}{'ratio':>8}")
    with tempfile.TemporaryDirectory() as folder:
        for name in ("nova-village.toml", "nova-kitchen-test.csv"):
            shutil.copy(EXAMPLES / name, folder)
        worst = max(measure(name, records, Path(folder)) for name, records in layouts())
    print(f"Worst ratio {worst:.2f}; target {TARGET:g}: {'met' if worst <= TARGET else 'MISSED'}")
    sys.exit(int(worst > TARGET))


if __name__ == "__main__":
    main()
