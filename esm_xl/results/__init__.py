"""From a solution to result tables, their audit, and the figures that reports show."""

from esm_xl.results.abatement import Abatement
from esm_xl.results.audit import audit
from esm_xl.results.biases import default_biases
from esm_xl.results.briefing.adequacy import Adequacy
from esm_xl.results.briefing.building import Change, by_technology
from esm_xl.results.briefing.contents import Briefing, brief
from esm_xl.results.briefing.findings import findings
from esm_xl.results.briefing.ledger import ByName
from esm_xl.results.briefing.mix import Amounts, Mix
from esm_xl.results.iamc import iamc_table
from esm_xl.results.overview import Emitted, Overview, of_fuel, overview, overview_of_plants
from esm_xl.results.plan import Plan
from esm_xl.results.plan_warnings import plan_warnings
from esm_xl.results.ranges import LEAST_COST, Finding, Range, capacity_of, ranges_table, run_name
from esm_xl.results.study import Study, stacked_tables
from esm_xl.results.tables import result_tables
from esm_xl.results.tidy import in_set_order
from esm_xl.results.what_was_read import what_was_read

__all__ = [
    "LEAST_COST",
    "Abatement",
    "Adequacy",
    "Amounts",
    "Briefing",
    "ByName",
    "Change",
    "Emitted",
    "Finding",
    "Mix",
    "Overview",
    "Plan",
    "Range",
    "Study",
    "audit",
    "brief",
    "by_technology",
    "capacity_of",
    "default_biases",
    "findings",
    "iamc_table",
    "in_set_order",
    "of_fuel",
    "overview",
    "overview_of_plants",
    "plan_warnings",
    "ranges_table",
    "result_tables",
    "run_name",
    "stacked_tables",
    "what_was_read",
]
