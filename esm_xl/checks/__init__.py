"""From tables to checked inputs: Pandera schemas made from the declarations, and rules across sheets."""

from esm_xl.checks.acceptance import Acceptance
from esm_xl.checks.across.contradictions import CONTRADICTION
from esm_xl.checks.builds import SHEETS_OF_A_PLAN, builds_of, check_plan
from esm_xl.checks.checker import Checked, Checker
from esm_xl.checks.format_change import timing_depends_on_format
from esm_xl.checks.probabilities import probabilities_of
from esm_xl.checks.schemas import range_advice
from esm_xl.checks.settings import choice_fault
from esm_xl.checks.sheet_schemas import sheet_schemas
from esm_xl.checks.size import hourly_flows
from esm_xl.checks.variation import Variation

__all__ = [
    "CONTRADICTION",
    "SHEETS_OF_A_PLAN",
    "Acceptance",
    "Checked",
    "Checker",
    "Variation",
    "builds_of",
    "check_plan",
    "choice_fault",
    "hourly_flows",
    "probabilities_of",
    "range_advice",
    "sheet_schemas",
    "timing_depends_on_format",
]
