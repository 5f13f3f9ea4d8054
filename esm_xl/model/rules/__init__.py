"""Limits and prices on top of the system. Importing a module registers its rules."""

from esm_xl.model.rules import capacity, emissions, lumpy_links, operation, own_limits, purchases, renewables, reserve
from esm_xl.model.rules.registry import RULES

__all__ = [
    "RULES",
    "capacity",
    "emissions",
    "lumpy_links",
    "operation",
    "own_limits",
    "purchases",
    "renewables",
    "reserve",
]
