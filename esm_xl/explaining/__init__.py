"""Why a model has no solution, and what to change."""

from esm_xl.explaining.explain import explain

__all__ = ["explain"]
