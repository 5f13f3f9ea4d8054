"""Planning with limited foresight: a few planning years at a time. docs/formulation.md has the rules."""

from esm_xl.solving.foresight.rolling import ShortSighted, solve_short_sighted

__all__ = ["ShortSighted", "solve_short_sighted"]
