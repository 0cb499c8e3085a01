import pytest

from fuelcycle.model.scenario import Scenario

_FUEL = """
[fuels.{name}]
name = "{name}"
unit = "GJ"
kind = "electricity"
stove = "hot_plate"
efficiency = {{ value = 1, distribution = "fixed" }}
heating_value = {{ value = 1000, distribution = "fixed" }}
{exchange}
"""


@pytest.fixture(scope="session")
def india():
    return Scenario({}).system("India")


@pytest.fixture(scope="session")
def toy(tmp_path_factory):
    """Options for made-up fuels. Each comes to its formula in kg of CO2, or has the exchange given."""

    def options(text="", **fuels):
        path = tmp_path_factory.mktemp("toy") / "toy.toml"
        exchanges = {
            name: each if "=" in each else f'flows.co2_fossil = "{each}"' for name, each in fuels.items()
        }
        tables = "".join(_FUEL.format(name=name, exchange=exchange) for name, exchange in exchanges.items())
        path.write_text(f"{tables}\n[parameters]\n{text}\n")
        return {"data": path, "per": "gj"}

    return options
