"""The list of rules. Each is built only if its parameter has a value."""

from collections.abc import Callable
from dataclasses import dataclass

from esm_xl.model.context import Context
from esm_xl.model.system import System

AddRule = Callable[[Context, System], None]


@dataclass(frozen=True)
class Rule:
    parameter: str
    add: AddRule
    survives_merging: bool
    """Whether every hourly plan that obeys it still does when hours are merged. If not, --gap solves exactly."""


RULES: dict[str, Rule] = {}


def rule(parameter: str, *, survives_merging: bool = False) -> Callable[[AddRule], AddRule]:
    def register(add: AddRule) -> AddRule:
        RULES[parameter] = Rule(parameter, add, survives_merging)
        return add

    return register
