"""The fnrb, savings and example commands."""

from pathlib import Path
from typing import Annotated

import typer

import fuelcycle
from fuelcycle.cli.app import Format, Output, app, emit, tell
from fuelcycle.errors import FuelcycleError

File = Annotated[
    Path, typer.Argument(metavar="FILE", help="The TOML input; `fuelcycle example METHOD` writes one.")
]


@app.command()
def fnrb(
    method: Annotated[str, typer.Argument(metavar="METHOD", help="tool30, woodshed or forest-stock.")],
    file: File,
    format: Format = None,
    output: Output = None,
) -> None:
    """Derive fNRB from wood supply and demand.

    Prints every step with its unit and equation. Use the same FILE in a comparison with
    `fuelcycle compare COUNTRY --fnrb FILE`.
    """
    emit(fuelcycle.fnrb(method, file), format, output)


@app.command()
def savings(
    method: Annotated[str, typer.Argument(metavar="METHOD", help="winrock, johnson or nova.")],
    file: File,
    save_stove: Annotated[
        Path | None,
        typer.Option(metavar="PATH.toml", help="johnson: save the measured stoves, for `compare --data`."),
    ] = None,
    format: Format = None,
    output: Output = None,
) -> None:
    """Work out the emissions that a stove project avoids.

    Prints every step with its unit and equation.
    """
    if save_stove and output and save_stove.resolve() == output.resolve():
        raise FuelcycleError(f"--save-stove and --output both name {output}. Give each its own file.")
    emit(fuelcycle.savings(method, file, save_stove=save_stove), format, output)
    if save_stove:
        tell(f"Wrote {save_stove}")


@app.command()
def example(
    name: Annotated[
        str,
        typer.Argument(
            metavar="NAME",
            help="tool30, woodshed, forest-stock, winrock, johnson, nova, prices, profile or transition.",
        ),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FOLDER", help="Where to write; nothing is overwritten.")
    ] = Path(),
) -> None:
    """Write commented input files to start from."""
    tell(*(f"Wrote {path}" for path in fuelcycle.example(name, output)))
