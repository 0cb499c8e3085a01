"""The compare command."""

from typing import Annotated, Any

import typer

import fuelcycle
from fuelcycle.cli.app import Format, Output, app, emit, progress
from fuelcycle.cli.options import Countries, Fuels, Indicators, scenario_options


@app.command()
@scenario_options()
def compare(
    countries: Countries,
    fuels: Fuels = None,
    indicators: Indicators = None,
    by: Annotated[str | None, typer.Option(metavar="stage", help="Split each total into its stages.")] = None,
    engine: Annotated[
        str | None, typer.Option(metavar="brightway|batch", help="The solver; batch for many countries.")
    ] = None,
    format: Format = None,
    output: Output = None,
    **options: Any,
) -> None:
    """Compare fuels over their life cycle."""
    with progress("Countries") as step:
        result = fuelcycle.compare(
            countries, fuels, indicators=indicators, by=by, engine=engine, progress=step, **options
        )
    emit(result, format, output)
