"""A Total that only adds up the cells beside it, though it is read as a limit of its own."""

from collections.abc import Iterator

from esm_xl.checks.across.locating import warning_at
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import System
from esm_xl.data.named import elementwise
from esm_xl.data.problems import Problem
from esm_xl.schema import PARAMETERS
from esm_xl.schema.fields import scope_name


@doubt
def sums_of_planning_years(system: System) -> Iterator[Problem]:
    """Over the horizon, a yearly amount counts once for each calendar year, so such a sum is far too tight."""
    inputs = system.inputs
    for name, declared in PARAMETERS.items():
        horizon = scope_name(name, ("year",))
        if "year" not in declared.sums or "per year" not in declared.unit or not inputs.has(horizon):
            continue
        plain_sum = inputs[name].sum("year")
        is_that_sum = elementwise.isfinite(plain_sum) & (plain_sum > 0) & (plain_sum == inputs[horizon])
        if (inputs["YearlyDifferenceMultiplier"] > 1).any() and is_that_sum.any():
            message = (
                "Total is read as a limit on all years together, each planning year counting for the years that it "
                "stands for; but this is just the sum of the planning years. If it is only a check, remove it."
            )
            yield warning_at(inputs, "odd-total", horizon, is_that_sum, message)
