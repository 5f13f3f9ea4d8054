"""Why a model has no solution, and what to change."""

from esm_xl.solving.no_solution.explain import explain

__all__ = ["explain"]
