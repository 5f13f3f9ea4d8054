"""What a stress test and a hedge show: their tables, and their findings in words."""

from esm_xl.results.futures.audited import audited_scenario
from esm_xl.results.futures.coping import COLUMN_UNITS, copes, falling_short, figures_of, scenario_table
from esm_xl.results.futures.of_hedge import (
    HEDGED,
    HINDSIGHT,
    choices_table,
    hedge_findings,
    plan_for,
    plans_table,
)
from esm_xl.results.futures.of_stress import stress_findings
from esm_xl.results.futures.shortfalls import BROKEN_LIMITS, SHORTAGES

__all__ = [
    "BROKEN_LIMITS",
    "COLUMN_UNITS",
    "HEDGED",
    "HINDSIGHT",
    "SHORTAGES",
    "audited_scenario",
    "choices_table",
    "copes",
    "falling_short",
    "figures_of",
    "hedge_findings",
    "plan_for",
    "plans_table",
    "scenario_table",
    "stress_findings",
]
