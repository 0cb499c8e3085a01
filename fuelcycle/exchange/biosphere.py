"""How our flows and units correspond to biosphere3's, from methods/constants/biosphere.toml."""

from collections.abc import Sequence
from functools import cache

from fuelcycle.data import units
from fuelcycle.data.schema import Sourced
from fuelcycle.data.toml_file import read_toml
from fuelcycle.data.validation import Record, Versioned, validate
from fuelcycle.files import SHIPPED

RESOURCE = "natural resource"


class Unit(Record):
    brightway: str
    openlca: str
    reference: str
    read_as: str = ""


class Counterpart(Sourced):
    """One `unit` of a biosphere3 flow is `amount` of our `flow`."""

    flow: str
    names: tuple[str, ...]
    categories: tuple[str, ...]
    code: str = ""
    unit: str = "kg"
    amount: float = 1
    not_in: tuple[str, ...] = ()


class Correspondence(Versioned, Sourced):
    gaps_of_a_missing_input: tuple[str, ...]
    resources: tuple[str, ...]
    units: dict[str, Unit]
    flows: tuple[Counterpart, ...]


@cache
def correspondence() -> Correspondence:
    return validate(Correspondence, read_toml(SHIPPED / "methods" / "constants" / "biosphere.toml"))


def _bare(text: str) -> str:
    """Unlike `names.fold`, this keeps the < and > that tell particle sizes apart."""
    return "".join(text.casefold().replace(",", "").split())


@cache
def _by_name() -> dict[tuple[str, str], Counterpart]:
    flows = correspondence().flows
    return {(_bare(name), _bare(each.categories[0])): each for each in flows for name in each.names}


def counterpart(name: str, categories: Sequence[str]) -> Counterpart | None:
    """What an elementary flow of Brightway counts as here, if anything."""
    compartment, *below = [_bare(category) for category in categories] or [""]
    found = _by_name().get((_bare(name), compartment))
    return found if found and not set(below) & set(map(_bare, found.not_in)) else None


def brightway_unit(unit: str) -> str:
    known = correspondence().units.get(unit)
    return known.brightway if known else unit


def our_unit(unit: str) -> str:
    """Our spelling of a unit of Brightway or openLCA. Their `ton` is always metric."""
    for ours, known in correspondence().units.items():
        if _bare(unit).replace("metre", "meter") in map(_bare, (ours, known.brightway, known.openlca)):
            return known.read_as or ours
    return unit


def unit_factor(unit: str, wanted: str) -> float:
    """What to multiply an amount in `unit` by to have it in `wanted`, in either side's spelling."""
    return units.factor(our_unit(unit), our_unit(wanted))
