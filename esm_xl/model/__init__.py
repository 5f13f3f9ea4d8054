"""From checked inputs to a linear program: components and rules, written as expressions on named axes."""

from esm_xl.model import money
from esm_xl.model.algebra import Block, Linear, Relaxation, Variable, steps_of
from esm_xl.model.build import Model, build_model
from esm_xl.model.context import CostTerm
from esm_xl.model.limits import summed_for
from esm_xl.model.steps import Steps

__all__ = [
    "Block",
    "CostTerm",
    "Linear",
    "Model",
    "Relaxation",
    "Steps",
    "Variable",
    "build_model",
    "money",
    "steps_of",
    "summed_for",
]
