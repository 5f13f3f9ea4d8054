"""Linear expressions on named axes, and the LP that is built from them. It knows no energy system."""

from esm_xl.model.algebra.blocks import Block, Relaxation, Variable, steps_of
from esm_xl.model.algebra.builder import Builder
from esm_xl.model.algebra.linear import Linear

__all__ = ["Block", "Builder", "Linear", "Relaxation", "Variable", "steps_of"]
