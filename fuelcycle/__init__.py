"""Life-cycle assessment of cooking fuels, per household per year.

The names listed here are the public interface; every sub-package is internal.
Each loads on first use, so that importing fuelcycle costs almost nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fuelcycle.errors import FuelcycleError as FuelcycleError

if TYPE_CHECKING:
    pass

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
