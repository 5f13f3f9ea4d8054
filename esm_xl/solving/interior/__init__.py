"""A close estimate of the optimum, by an interior point method. It is only ever a place to start from."""

from esm_xl.solving.interior.method import Estimate, InteriorMethod

__all__ = ["Estimate", "InteriorMethod"]
