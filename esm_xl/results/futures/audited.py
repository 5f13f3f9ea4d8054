"""One scenario's audited outcome, from a solve in which its builds were given or shared."""

import numpy as np

from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.data.outcome import Outcome, Status
from esm_xl.data.program import Solution
from esm_xl.model import Model
from esm_xl.results.audit import audit
from esm_xl.results.futures.shortfalls import SIZE_RULES, shortfall_problems, shortfall_tables
from esm_xl.results.plan import Plan
from esm_xl.results.plan_warnings import plan_warnings
from esm_xl.results.tables import result_tables
from esm_xl.solving.futures import Operation
from esm_xl.solving.shadow_prices import ShadowPrices

_FROM_PRICES = {
    "Prices": ["value"],
    "AnnualPrices": ["value"],
    "EmissionPrices": ["value"],
    "TechnologyEconomics": ["fuel_cost", "levelised_cost", "revenue", "average_price"],
}


def audited_scenario(model: Model, x: Floats, within_gap: bool, operation: Operation | None = None) -> Outcome:
    """Prices are left empty: with builds that this scenario did not choose, they would not be its marginal costs."""
    inputs, plan, objective = model.inputs, Plan(model, x), model.program.objective(x)
    fuel, emission = inputs.axes("year", "region", "fuel", "hour"), inputs.axes("year", "emission")
    no_prices = ShadowPrices(model, Solution("optimal", x), Array.of(0.0).on(fuel), Array.of(0.0).on(emission), [])
    tables = result_tables(plan, no_prices)
    checks, failures = audit(operation.loosened if operation else inputs, tables, objective)

    # What the tables of shortages and broken limits report is no fault of the solve.
    reported = [*SIZE_RULES, *["UnmetDemandPenalty"] * operation.lacks_fuel] if operation else []
    failed = checks.loc[checks["result"] != "passed", "rule"]
    if faults := [failure for rule, failure in zip(failed, failures, strict=True) if rule not in reported]:
        return Outcome("stopped", faults, size=model.size)

    tables |= {name: tables[name].assign(**dict.fromkeys(columns, np.nan)) for name, columns in _FROM_PRICES.items()}
    tables |= shortfall_tables(plan, checks, operation)
    tables["Checks"] = checks.assign(result=checks["result"].where(checks["result"] == "passed", "broken"))
    warnings = [problem for problem in plan_warnings(plan) if problem.code != "unmet-demand"]
    status: Status = "within_gap" if within_gap else "optimal"
    return Outcome(status, [*shortfall_problems(inputs, tables), *warnings], objective, tables=tables, size=model.size)
