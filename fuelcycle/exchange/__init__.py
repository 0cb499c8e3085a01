"""Taking the model to Brightway and openLCA, and inventories from Brightway back."""

from fuelcycle.exchange.exporting import export
from fuelcycle.exchange.importing import import_

__all__ = ["export", "import_"]
