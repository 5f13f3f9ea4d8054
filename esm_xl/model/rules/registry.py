"""The list of rules. Each is built only if its parameter has a value."""

from collections.abc import Callable

from esm_xl.model.context import Context
from esm_xl.model.system import System

Rule = Callable[[Context, System], None]

RULES: dict[str, Rule] = {}


def rule(parameter: str) -> Callable[[Rule], Rule]:
    def register(function: Rule) -> Rule:
        RULES[parameter] = function
        return function

    return register
