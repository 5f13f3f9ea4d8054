"""Limits and prices on emissions."""

from esm_xl.model.context import Context
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("AnnualEmissionLimit")
def annual_limit(context: Context, system: System) -> None:
    """Σrt AnnualTechnologyEmissions ≤ limit"""
    name, lp = "AnnualEmissionLimit", context.lp
    lp.at_most(name, context.axes("year"), system.technologies.emissions.sum((1, 2)), lp.ceiling(name))


@rule("RegionalAnnualEmissionLimit")
def regional_limit(context: Context, system: System) -> None:
    """Σt AnnualTechnologyEmissions ≤ limit"""
    name, lp = "RegionalAnnualEmissionLimit", context.lp
    lp.at_most(name, context.axes("year", "region"), system.technologies.emissions.sum(2), lp.ceiling(name))


@rule("ModelPeriodEmissionLimit")
def period_limit(context: Context, system: System) -> None:
    """Σyrt AnnualTechnologyEmissions·YDM[y] ≤ limit"""
    name, lp = "ModelPeriodEmissionLimit", context.lp
    total = (system.technologies.emissions.sum((1, 2)) * context.inputs["YearlyDifferenceMultiplier"]).sum(0)
    lp.at_most(name, (), total, lp.ceiling(name))


@rule("CarbonPrice")
def carbon_price(context: Context, system: System) -> None:
    """Op[y]·AnnualTechnologyEmissions·CarbonPrice is part of TotalCost."""
    plants = system.technologies
    cost = plants.emissions * context.inputs["CarbonPrice"][..., None]
    context.charge_yearly("technology", "Carbon", plants.assets.axes, cost, "EmissionRatio", "CarbonPrice")
