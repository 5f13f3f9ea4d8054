"""From a solution to result tables, their audit, and the figures that reports show."""

from esm_xl.results.audit import audit
from esm_xl.results.biases import default_biases
from esm_xl.results.iamc import iamc_table
from esm_xl.results.overview import Emitted, Overview, of_fuel, overview
from esm_xl.results.plan import Plan
from esm_xl.results.plan_warnings import plan_warnings
from esm_xl.results.study import Study, stacked_tables
from esm_xl.results.tables import result_tables
from esm_xl.results.tidy import in_set_order
from esm_xl.results.what_was_read import what_was_read

__all__ = [
    "Emitted",
    "Overview",
    "Plan",
    "Study",
    "audit",
    "default_biases",
    "iamc_table",
    "in_set_order",
    "of_fuel",
    "overview",
    "plan_warnings",
    "result_tables",
    "stacked_tables",
    "what_was_read",
]
