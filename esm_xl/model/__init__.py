"""From checked inputs to a linear program: a module for each topic."""

from esm_xl.model.build import Model, build_model
from esm_xl.model.steps import Steps

__all__ = ["Model", "Steps", "build_model"]
