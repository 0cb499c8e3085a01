"""Life-cycle assessment of cooking fuels, per household per year.

The names listed here are the public interface; every sub-package is internal.
Each loads on first use, so that importing fuelcycle costs almost nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fuelcycle.errors import FuelcycleError as FuelcycleError

if TYPE_CHECKING:
    from fuelcycle.analysis.chain import graph as graph
    from fuelcycle.analysis.checking import check as check
    from fuelcycle.analysis.comparison import compare as compare
    from fuelcycle.analysis.costing import cost as cost
    from fuelcycle.analysis.country_profile import profile as profile
    from fuelcycle.analysis.country_starter import new_country as new_country
    from fuelcycle.analysis.crossing import breakeven as breakeven
    from fuelcycle.analysis.crossing import sweep as sweep
    from fuelcycle.analysis.ensemble import uncertainty as uncertainty
    from fuelcycle.analysis.explanation import explain as explain
    from fuelcycle.analysis.flows import inventory as inventory
    from fuelcycle.analysis.influence import sensitivity as sensitivity
    from fuelcycle.analysis.parameter_list import parameters as parameters
    from fuelcycle.analysis.switching import transition as transition
    from fuelcycle.brief import report as report
    from fuelcycle.exchange import export as export
    from fuelcycle.exchange import import_ as import_
    from fuelcycle.projects import savings as savings
    from fuelcycle.projects.starters import example as example
    from fuelcycle.renewability import fnrb as fnrb

__version__ = "0.1.0"

_HOMES = {
    "compare": "analysis.comparison",
    "explain": "analysis.explanation",
    "inventory": "analysis.flows",
    "graph": "analysis.chain",
    "parameters": "analysis.parameter_list",
    "list": "analysis.catalogue:listing",
    "fnrb": "renewability",
    "savings": "projects",
    "example": "projects.starters",
    "new_country": "analysis.country_starter",
    "check": "analysis.checking",
    "export": "exchange",
    "import_": "exchange",
    "uncertainty": "analysis.ensemble",
    "sensitivity": "analysis.influence",
    "breakeven": "analysis.crossing",
    "sweep": "analysis.crossing",
    "cost": "analysis.costing",
    "profile": "analysis.country_profile",
    "transition": "analysis.switching",
    "report": "brief",
}

# `list` stays out, so that `from fuelcycle import *` cannot hide the built-in.
__all__ = ["FuelcycleError"]
__all__ += [name for name in _HOMES if name != "list"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'fuelcycle' has no attribute {name!r}")
    module, _, function = _HOMES[name].partition(":")
    return getattr(import_module(f"fuelcycle.{module}"), function or name)


def __dir__() -> list[str]:
    return sorted([*_HOMES, "FuelcycleError", "__version__"])
