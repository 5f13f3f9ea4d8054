"""Limits on what is bought."""

from esm_xl.model.context import Context
from esm_xl.model.limits import at_most
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("MaxAnnualPurchase", survives_merging=True)
def max_annual_purchase(context: Context, system: System) -> None:
    """Σh w·Purchase ≤ value"""
    at_most(context, "MaxAnnualPurchase", context.annual(system.markets.purchase), each_year=True)
