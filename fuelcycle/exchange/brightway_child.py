"""The process that `brightway_home.run` starts."""

import gc
import pickle
import sys
from importlib import import_module
from pathlib import Path

from fuelcycle.errors import FuelcycleError


def main(request: Path, answer: Path) -> None:
    gc.set_threshold(200_000)  # as for the command line: most of a short run is imports
    task, arguments = pickle.loads(request.read_bytes())
    module, function = task.split(":")
    try:
        result = getattr(import_module(f"fuelcycle.exchange.{module}"), function)(*arguments)
    except FuelcycleError as error:
        result = error
    answer.write_bytes(pickle.dumps(result))
    gc.freeze()


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
