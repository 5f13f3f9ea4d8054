"""From a solution to result tables, their audit, and the figures that reports show."""

from esm_xl.results.audit import audit
from esm_xl.results.biases import default_biases
from esm_xl.results.iamc import iamc_table
from esm_xl.results.overview import Emitted, Overview, of_fuel, overview
from esm_xl.results.plan import Plan
from esm_xl.results.plan_warnings import plan_warnings
from esm_xl.results.ranges import LEAST_COST, Finding, Range, capacity_of, ranges_table, run_name
from esm_xl.results.study import Study, stacked_tables
from esm_xl.results.tables import result_tables
from esm_xl.results.tidy import in_set_order
from esm_xl.results.what_was_read import what_was_read

__all__ = [
    "LEAST_COST",
    "Emitted",
    "Finding",
    "Overview",
    "Plan",
    "Range",
    "Study",
    "audit",
    "capacity_of",
    "default_biases",
    "iamc_table",
    "in_set_order",
    "of_fuel",
    "overview",
    "plan_warnings",
    "ranges_table",
    "result_tables",
    "run_name",
    "stacked_tables",
    "what_was_read",
]
