"""Limits and prices on emissions."""

from esm_xl.model.context import Context
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("AnnualEmissionLimit", survives_merging=True)
def annual_limit(context: Context, system: System) -> None:
    """Σrt AnnualTechnologyEmissions ≤ limit"""
    name, lp = "AnnualEmissionLimit", context.lp
    lp.at_most(name, context.axes("year"), system.technologies.emissions.sum("region", "technology"), lp.ceiling(name))


@rule("RegionalAnnualEmissionLimit", survives_merging=True)
def regional_limit(context: Context, system: System) -> None:
    """Σt AnnualTechnologyEmissions ≤ limit"""
    name, lp = "RegionalAnnualEmissionLimit", context.lp
    lp.at_most(name, context.axes("year", "region"), system.technologies.emissions.sum("technology"), lp.ceiling(name))


@rule("ModelPeriodEmissionLimit", survives_merging=True)
def period_limit(context: Context, system: System) -> None:
    """Σyrt AnnualTechnologyEmissions·YDM[y] ≤ limit"""
    name, lp = "ModelPeriodEmissionLimit", context.lp
    annual = system.technologies.emissions.sum("region", "technology")
    total = (annual * context.inputs["YearlyDifferenceMultiplier"]).sum("year")
    lp.at_most(name, (), total, lp.ceiling(name))


@rule("CarbonPrice", survives_merging=True)
def carbon_price(context: Context, system: System) -> None:
    """Op[y]·AnnualTechnologyEmissions·CarbonPrice is part of TotalCost."""
    plants = system.technologies
    cost = plants.emissions * context.inputs["CarbonPrice"]
    context.charge_yearly("technology", "Carbon", cost, "EmissionRatio", "CarbonPrice")
