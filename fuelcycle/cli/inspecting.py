"""Commands that show what is behind a result."""

from typing import Annotated, Any

import typer

import fuelcycle
from fuelcycle.cli.app import Format, Output, app, emit
from fuelcycle.cli.options import Country, Data, Fuel, Fuels, Indicator, Indicators, scenario_options


@app.command()
@scenario_options()
def explain(
    country: Country,
    fuel: Fuel,
    indicators: Indicators = None,
    format: Format = None,
    output: Output = None,
    **options: Any,
) -> None:
    """Walk through one fuel's result, step by step.

    Shows equations, values, sources, proxies and gaps, for climate unless --indicators says otherwise.
    """
    emit(fuelcycle.explain(country, fuel, indicators=indicators, **options), format, output)


@app.command()
@scenario_options()
def inventory(
    country: Country, fuel: Fuel, format: Format = None, output: Output = None, **options: Any
) -> None:
    """List one fuel's emissions and resources by stage."""
    emit(fuelcycle.inventory(country, fuel, **options), format, output)


@app.command()
@scenario_options()
def graph(
    country: Country,
    fuel: Fuel,
    indicator: Indicator = "climate",
    background: Annotated[bool, typer.Option("--background", help="Draw every upstream process.")] = False,
    format: Annotated[
        str | None,
        typer.Option("--format", metavar="FORMAT", help="mermaid (the default), svg, graphml or csv."),
    ] = None,
    output: Output = None,
    **options: Any,
) -> None:
    """Draw a supply chain as SVG, Mermaid or GraphML."""
    chain = fuelcycle.graph(country, fuel, indicator=indicator, background=background, **options)
    emit(chain, format or (None if output else "mermaid"), output)


@app.command()
@scenario_options()
def parameters(
    country: Country,
    fuels: Fuels = None,
    exchanges: Annotated[
        bool, typer.Option("--exchanges", help="Add the amounts inside each process.")
    ] = False,
    format: Format = None,
    output: Output = None,
    **options: Any,
) -> None:
    """List a country's parameters and their sources."""
    emit(fuelcycle.parameters(country, fuels, exchanges=exchanges, **options), format, output)


@app.command("list")
def listing(
    kind: Annotated[
        str,
        typer.Argument(
            metavar="KIND", help="countries, fuels, indicators, stoves, kilns, flows, processes or sources."
        ),
    ],
    data: Data = None,
    format: Format = None,
    output: Output = None,
) -> None:
    """List countries, fuels, indicators, stoves or sources."""
    emit(fuelcycle.list(kind, data=data or ()), format, output)
