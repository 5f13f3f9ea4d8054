"""Plans with whole numbers, and lower bounds, from linear programs alone. docs/solving.md has the argument."""

from esm_xl.solving.rounding.rounds import improving_rounds

__all__ = ["improving_rounds"]
