"""From a solution to result tables, their audit, and what to distrust in them."""

from esm_xl.results.audit import audit
from esm_xl.results.distrust import distrust
from esm_xl.results.plan import Margins, Plan
from esm_xl.results.tables import result_tables
from esm_xl.results.untangling import untangled

__all__ = ["Margins", "Plan", "audit", "distrust", "result_tables", "untangled"]
