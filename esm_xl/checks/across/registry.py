"""The lists of checks across sheets."""

from collections.abc import Callable, Iterator

from esm_xl.checks.across.system import System
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem

Check = Callable[[Inputs], Iterator[Problem]]
Doubt = Callable[[System], Iterator[Problem]]

CHECKS: list[tuple[Check, frozenset[str]]] = []
DOUBTS: list[Doubt] = []


def check(*sheets: str) -> Callable[[Check], Check]:
    """Register a check. It is skipped while one of these sheets has an error, which it would only echo."""

    def register(function: Check) -> Check:
        CHECKS.append((function, frozenset(sheets)))
        return function

    return register


def doubt(function: Doubt) -> Doubt:
    """Register a check that judges values against the rest of the model. It waits until all of that can be read."""
    DOUBTS.append(function)
    return function
