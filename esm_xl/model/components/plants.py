"""Named plants: those that exist, those that are committed, and candidates that are built whole or not at all."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis
from esm_xl.model.algebra import Block, Linear, Variable
from esm_xl.model.components.assets import Assets
from esm_xl.model.context import Context


@dataclass(frozen=True)
class Projects:
    chosen: Variable
    """By year and site (a plant, its region and its technology): 1 in the year in which a candidate is built."""
    only_these: Block
    """The rows that keep a technology to its projects."""


def sites(inputs: Inputs) -> Axis:
    """Each plant, with its region and its technology."""
    members = {
        "plant": np.arange(len(inputs.plants)),
        "region": np.array([plant.region for plant in inputs.plants], dtype=int),
        "technology": np.array([plant.technology for plant in inputs.plants], dtype=int),
    }
    return Axis(members, inputs.sizes(*members))


def existing_plants(context: Context) -> Linear:
    """Each adds its capacity for start ≤ y < retire. With no `retire` it ends at start + OperationalLife."""
    inputs, site = context.inputs, sites(context.inputs)
    start = _column(inputs, site, "start")
    end = _column(inputs, site, "retire").filled(start + inputs.on("OperationalLife", site)).filled(np.inf)
    standing = _has_status(inputs, site, "existing") & ~(inputs.years < start) & (inputs.years < end)
    return _by_technology(context, _capacity(context, site, "existing") * standing)


def add_projects(context: Context, assets: Assets) -> Projects:
    """N = Σ committed + Σ chosen candidates, for a listed technology that has candidates or no InvestmentCost.

    For any other, N ≥ Σ committed. A candidate is chosen at most once, in a planning year from its start on.
    """
    inputs, lp, site = context.inputs, context.lp, sites(context.inputs)
    has_started = ~(inputs.years < _column(inputs, site, "start"))
    first_year = inputs.years.where(has_started, np.inf).min("year")
    is_due = _has_status(inputs, site, "committed") & (inputs.years == first_year)
    committed = _capacity(context, site, "committed") * is_due

    is_candidate = _has_status(inputs, site, "candidate")
    axes = context.axes("year", site)
    chosen = lp.variable(
        "ProjectIsBuilt", axes, where=is_candidate & has_started & assets.possible, high=1, integer=True
    )
    lp.at_most("ProjectIsBuiltOnce", (site,), chosen.sum("year"), 1, where=chosen.block.exists.sum("year") > 1)
    built = committed + chosen * inputs.on("PlantCapacity", site)
    context.report("Projects", built)

    is_listed = Array.of(True).on((site,)).total_by("technology") > 0
    has_candidates = is_candidate.total_by("technology") > 0
    only_projects = is_listed & (has_candidates | ~inputs.given("InvestmentCost").any("year", "region"))
    new_projects = _by_technology(context, built)
    only_these = lp.equal("OnlyItsProjects", assets.axes, assets.new, new_projects, where=only_projects)
    has_commitment = ~only_projects & (new_projects.constant > 0)
    lp.at_least("CommittedPlants", assets.axes, assets.new, new_projects, where=has_commitment)
    return Projects(chosen, only_these)


def _capacity(context: Context, site: Axis, status: str) -> Linear:
    """Of the plants with this status, as a fact that an explanation may question."""
    return context.lp.fact("PlantCapacity", site, where=_has_status(context.inputs, site, status))


def _by_technology(context: Context, by_site: Linear) -> Linear:
    return by_site.sum("plant").on(context.axes("year", "region", "technology"))


def _has_status(inputs: Inputs, site: Axis, status: str) -> Array:
    return Array((site,), np.array([plant.status == status for plant in inputs.plants], dtype=bool))


def _column(inputs: Inputs, site: Axis, name: str) -> Array:
    """NaN where the cell is empty."""
    return Array((site,), np.array([getattr(plant, name) for plant in inputs.plants], dtype=float))
