"""A plan that works in every hour, with a proof of how far from the best it can be. docs/gap.md has the argument."""

from esm_xl.solving.gap.closing import merging_pays, solve_within_gap

__all__ = ["merging_pays", "solve_within_gap"]
