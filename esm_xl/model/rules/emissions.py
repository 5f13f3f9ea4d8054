"""Limits and prices on emissions."""

from esm_xl.data.named import Array
from esm_xl.model.context import Context
from esm_xl.model.limits import at_most
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("AnnualEmissionLimit", survives_merging=True)
def annual_limit(context: Context, system: System) -> None:
    """Σrt AnnualTechnologyEmissions ≤ limit"""
    at_most(context, "AnnualEmissionLimit", system.technologies.emissions, each_year=True)


@rule("RegionalAnnualEmissionLimit", survives_merging=True)
def regional_limit(context: Context, system: System) -> None:
    """Σt AnnualTechnologyEmissions ≤ limit"""
    at_most(context, "RegionalAnnualEmissionLimit", system.technologies.emissions, each_year=True)


@rule("ModelPeriodEmissionLimit", survives_merging=True)
def period_limit(context: Context, system: System) -> None:
    """Σyrt AnnualTechnologyEmissions·YDM[y] ≤ limit, for the first emission"""
    is_first = Array.numbering(context.axes("emission")) == 0
    over_its_years = system.technologies.emissions * (context.inputs["YearlyDifferenceMultiplier"] * is_first)
    at_most(context, "ModelPeriodEmissionLimit", over_its_years)


@rule("CarbonPrice", survives_merging=True)
def carbon_price(context: Context, system: System) -> None:
    """Op[y]·AnnualTechnologyEmissions·CarbonPrice is part of TotalCost."""
    cost = (system.technologies.emissions * context.inputs["CarbonPrice"]).sum("emission")
    context.charge_yearly("technology", "Carbon", cost, "EmissionRatio", "CarbonPrice")
