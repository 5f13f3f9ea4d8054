"""Named plants: those that exist, those that are committed, and candidates that are built whole or not at all."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data import plants
from esm_xl.model.algebra import Block, Linear, Variable
from esm_xl.model.components.assets import Assets
from esm_xl.model.context import Context


@dataclass(frozen=True)
class Projects:
    chosen: Variable
    """By year and site (a plant, its region and its technology): 1 in the year in which a candidate is built."""
    only_these: Block
    """The rows that keep a technology to its projects."""


def existing_plants(context: Context) -> Linear:
    """The capacity that they add to ResidualCapacity."""
    return _by_technology(context, _capacity(context, "existing") * plants.standing(context.inputs))


def add_projects(context: Context, assets: Assets) -> Projects:
    """N = Σ committed + Σ chosen candidates, for a listed technology that has candidates or no InvestmentCost.

    For any other, N ≥ Σ committed. A candidate is chosen at most once, in a planning year from its start on.
    """
    inputs, lp, site = context.inputs, context.lp, plants.sites(context.inputs)
    has_started = plants.has_started(inputs)
    first_year = inputs.years.where(has_started, np.inf).min("year")
    is_due = plants.has_status(inputs, "committed") & (inputs.years == first_year)
    committed = _capacity(context, "committed") * is_due

    may_be_chosen = plants.has_status(inputs, "candidate") & has_started & assets.possible
    chosen = lp.variable("ProjectIsBuilt", context.axes("year", site), may_be_chosen, high=1, integer=True)
    lp.at_most("ProjectIsBuiltOnce", (site,), chosen.sum("year"), 1, where=may_be_chosen.sum("year") > 1)
    built = committed + chosen * inputs.on("PlantCapacity", site)
    context.report("Projects", built)

    only_projects = plants.only_as_projects(inputs)
    new_projects = _by_technology(context, built)
    only_these = lp.equal("OnlyItsProjects", assets.axes, assets.new, new_projects, where=only_projects)
    has_commitment = ~only_projects & (new_projects.constant > 0)
    lp.at_least("CommittedPlants", assets.axes, assets.new, new_projects, where=has_commitment)
    return Projects(chosen, only_these)


def _capacity(context: Context, status: str) -> Linear:
    """Of the plants with this status, as a fact that an explanation may question."""
    inputs = context.inputs
    return context.lp.fact("PlantCapacity", plants.sites(inputs), where=plants.has_status(inputs, status))


def _by_technology(context: Context, by_site: Linear) -> Linear:
    return by_site.sum("plant").on(context.axes("year", "region", "technology"))
