import os
import sys
import tempfile
from dataclasses import dataclass

import pytest
from hypothesis import settings

# No test may touch the Brightway projects of whoever runs it.
_BRIGHTWAY_HOME = tempfile.TemporaryDirectory(prefix="fuelcycle-tests-")
os.environ["BRIGHTWAY2_DIR"] = _BRIGHTWAY_HOME.name
os.environ["COLUMNS"] = "80"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def table(self):
        """stdout read as CSV."""
        import io

        import pandas as pd

        return pd.read_csv(io.StringIO(self.out), keep_default_na=False, na_values=[""])


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run the command line in this process: cli("compare", "Kenya")."""
    from fuelcycle.cli import main

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["fuelcycle", *map(str, arguments)])
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main()
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run
