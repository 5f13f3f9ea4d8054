"""Technologies that lack a row which the rest of the model leads one to expect."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.assets import has_a_cost
from esm_xl.checks.across.locating import places_where
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import System
from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem, warning
from esm_xl.text.wording import listing


@doubt
def free_fuel(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    pays_to_run = system.converts | (inputs.given("VariableCost").total_by("technology") > 0)
    burns_for_free = system.emits & ~pays_to_run & has_a_cost(inputs)
    message = (
        f"With emissions but no InputRatio or VariableCost, the fuel of {_names(inputs, burns_for_free)} is free. "
        "Give one or the other; type 0 as the VariableCost if that is meant."
    )
    yield from _about(inputs, "free-fuel", burns_for_free, message)


@doubt
def clean_by_default(system: System) -> Iterator[Problem]:
    """A fuel is taken for fossil if it is only ever supplied, and most of those who use it emit."""
    inputs = system.inputs
    stated = inputs.given("EmissionRatio", inputs.modes).at({"emission": 0}).total_by("technology") > 0
    emitting_users = (system.uses & system.emits).sum("technology")
    mostly_emits = (emitting_users > 0) & (2 * emitting_users >= system.uses.sum("technology"))
    fossil = mostly_emits & ~system.made_by(~system.supplies_fuel | system.emits)
    unstated = (system.uses & fossil).any("fuel") & ~stated
    message = (
        f"No EmissionRatio is given for {_names(inputs, unstated)}, though others emit when they use the same fuel. "
        "Give one; type 0 if that is meant."
    )
    yield from _about(inputs, "no-emission-ratio", unstated, message)


@doubt
def unused_products(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    mentioned = inputs.fields["InputRatio"].mentioned(inputs.sizes("fuel"), zeros_too=True)
    taken_in = Array((mentioned,), mentioned["fuel"] >= 0).on(inputs.axes("fuel"), missing=False)
    is_asked_for = inputs.given("Demand") | inputs.given("AnnualDemand") | inputs.given("SalePrice").any("hour")
    wanted = taken_in | (is_asked_for.total_by("fuel") > 0)
    # What a removal technology makes only stands in for the removal.
    removes = (inputs.on("EmissionRatio", inputs.modes) < 0).total_by("technology") > 0
    starved = (system.uses & ~system.makes.any("technology")).any("fuel")  # It is told so already.
    pointless = system.makes.any("fuel") & ~system.makers_of(wanted) & ~removes & ~starved & ~_runs_for_itself(inputs)
    fuels = listing(inputs.members_where("fuel", system.made_by(pointless)), last="or")
    message = (
        f"No Demand or InputRatio names {fuels}, so {_names(inputs, pointless)} will never operate. Add the row "
        "that is missing, or a SalePrice if it is sold; type 0 as the Demand if that is meant."
    )
    yield from _about(inputs, "unused-fuel", pointless, message)


def _runs_for_itself(inputs: Inputs) -> Array:
    """By technology: an export that earns a negative cost, or one that a floor or a rule of the user's may call for."""
    earns = (inputs.on("VariableCost", inputs.modes) < 0).total_by("technology") > 0
    floors = (name for name in inputs.scopes("MinAnnualProduction") if "technology" in indices_of(name))
    has_floor = Array.of(sum(inputs[name].total_by("technology") for name in floors)) > 0
    technologies, fuels = (np.zeros(len(inputs.members[index]), dtype=bool) for index in ("technology", "fuel"))
    for term in inputs.limit_terms:
        if term.quantity in ("Activity", "Production"):
            technologies[list(term.members.get("technology", ()))] = True
            fuels[list(term.members.get("fuel", ()))] = True
    makes_counted_fuel = System(inputs).makers_of(Array(inputs.axes("fuel"), fuels))
    return earns | has_floor | Array(inputs.axes("technology"), technologies) | makes_counted_fuel


def _names(inputs: Inputs, technologies: Array) -> str:
    return listing(inputs.members_where("technology", technologies))


def _about(inputs: Inputs, code: str, technologies: Array, message: str) -> Iterator[Problem]:
    if places := places_where("technology", technologies):
        cells = [inputs.member_cells["technology"][place] for place in places]
        yield warning(code, cells[0], message, cells[1:])
