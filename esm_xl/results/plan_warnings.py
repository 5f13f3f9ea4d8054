"""What is odd in an optimal plan, and should be looked at before it is quoted."""

from collections.abc import Iterator

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Position, elementwise
from esm_xl.data.problems import Problem, warning
from esm_xl.results.plan import Plan
from esm_xl.text.wording import counted, figure, listing

_NOTICEABLE = 1e-4
"""Of the flow in question."""
_SHORTEST_FIRM_HOURS = 0.25


def plan_warnings(plan: Plan) -> list[Problem]:
    finders = (
        _unmet_demand,
        _charging_while_discharging,
        _both_ways,
        _made_to_be_curtailed,
        _outliving_storage,
        _power_without_energy,
    )
    return [problem for find in finders for problem in find(plan)]


def _each(condition: Array, *indices: str) -> Iterator[Position]:
    """The combinations of these indices for which it holds somewhere."""
    found = condition.total_by(*indices).nonzero()
    for element in range(len(found)):
        yield {index: int(found[index][element]) for index in indices}


def _years(inputs: Inputs, condition: Array) -> str:
    return listing(inputs.members_where("year", condition))


def _unmet_demand(plan: Plan) -> Iterator[Problem]:
    inputs, unmet = plan.inputs, plan.annual(plan["UnmetDemand"])
    for fuel in _each(unmet > 0, "fuel"):
        of_fuel = unmet.at(fuel)
        worst = {**fuel, **of_fuel.argmax()}
        names, most = inputs.named(worst), figure(float(of_fuel.max()), 3)
        message = (
            f"Demand for {names['fuel']} goes unserved in {_years(inputs, of_fuel > 0)}: most in {names['region']} in "
            f"{names['year']}, with {most} {inputs.settings['EnergyUnit']}. "
            "Serving it costs more than the penalty, or is impossible."
        )
        yield warning("unmet-demand", inputs.cell("UnmetDemandPenalty", worst), message)


def _charging_while_discharging(plan: Plan) -> Iterator[Problem]:
    inputs, charge = plan.inputs, plan["StorageCharge"]
    overlap = elementwise.minimum(charge, plan["StorageDischarge"])
    both_at_once = plan.annual(overlap).total_by("year", "storage")
    charged = plan.annual(charge).total_by("year", "storage")
    odd = both_at_once > _NOTICEABLE * charged
    for storage in _each(odd, "storage"):
        hours = int((overlap.at(storage) > 0).sum().item())
        message = (
            f"{inputs.named(storage)['storage']} charges and discharges at once in {counted(hours, 'hour')} "
            f"of {_years(inputs, odd.at(storage))}, which hides surplus energy as losses. Check whether a renewable "
            "share or a negative cost rewards that; real storage cannot do it."
        )
        yield warning("simultaneous-storage", inputs.member_cells["storage"][storage["storage"]], message)


def _both_ways(plan: Plan) -> Iterator[Problem]:
    inputs, there = plan.inputs, plan["Export"]
    back = there.renamed(from_region="to_region", to_region="from_region").on(there.axes)
    both_at_once = plan.annual(elementwise.minimum(there, back))
    once_for_each_pair = there.place("from_region") < there.place("to_region")
    odd = (both_at_once > _NOTICEABLE * plan.annual(there + back)) & once_for_each_pair
    routes = list(_each(odd, "from_region", "to_region", "fuel"))
    if not routes:
        return
    between = "{fuel} between {from_region} and {to_region}"
    described = [f"{between.format(**inputs.named(route))} in {_years(inputs, odd.at(route))}" for route in routes]
    message = (
        f"Flows go both ways in the same hour: {listing(described, 3)}. "
        "Trade is overstated, and its losses may hide a surplus. Check whether a renewable share rewards that."
    )
    yield warning("both-ways", inputs.member_cells["fuel"][routes[0]["fuel"]], message)


def _made_to_be_curtailed(plan: Plan) -> Iterator[Problem]:
    inputs, production = plan.inputs, plan["FuelProductionByTechnology"]
    ratio = inputs.on("EmissionRatio", inputs.modes).at({"emission": 0})
    removes = (ratio < 0) & (inputs["TagDispatchableTechnology"] == 1)
    if not removes.any():
        return
    thrown_away = plan.annual(elementwise.minimum(production, plan["Curtailment"]))
    # A stand-in product of a pure removal technology is meant to be thrown away.
    demand = inputs["Demand"] + inputs["AnnualDemand"]
    wanted = demand.total_by("fuel") + inputs.on("InputRatio", inputs.feedstocks).total_by("fuel") > 0
    odd = (thrown_away > _NOTICEABLE * plan.annual(production)) & removes & wanted
    for output in _each(odd, "technology", "fuel"):
        names, when = inputs.named(output), odd.total_by("year", *output).at(output) > 0
        message = (
            f"{names['technology']} operates for its negative emissions while its {names['fuel']} is curtailed, in "
            f"{_years(inputs, when)}. If removal without use is not realistic, limit it with MaxAnnualProduction."
        )
        is_this_one = (odd.place("technology") == output["technology"]) & (odd.place("fuel") == output["fuel"])
        position = {**(odd & is_this_one).argmax(), "emission": 0}
        yield warning("made-to-curtail", inputs.cell("EmissionRatio", position), message)


def _outliving_storage(plan: Plan) -> Iterator[Problem]:
    inputs = plan.inputs
    if inputs.settings["StorageRetirement"] == "yes":
        return
    ends_within_horizon = inputs.years + inputs["StorageOperationalLife"] <= inputs.years.max()
    for storage in _each((plan["NewStorageEnergyCapacity"] != 0) & ends_within_horizon, "storage"):
        message = (
            f"{inputs.named(storage)['storage']} is built and still used after its life has ended, because storage "
            "never retires by default. Set StorageRetirement to yes to pay for replacing it."
        )
        yield warning("storage-outlives", inputs.cell("StorageOperationalLife", storage), message)


def _power_without_energy(plan: Plan) -> Iterator[Problem]:
    inputs = plan.inputs
    if not (inputs.has_own_power.any() and inputs.scopes("ReserveMargin")):
        return
    power, energy = plan["AccumulatedStoragePower"], plan["AccumulatedStorageEnergyCapacity"]
    counts_as_firm = inputs.has_own_power & (inputs["StorageCapacityCredit"] > 0)
    odd = counts_as_firm & (energy < _SHORTEST_FIRM_HOURS * power)
    for storage in _each(odd, "storage"):
        message = (
            f"{inputs.named(storage)['storage']} counts towards the reserve margin in {_years(inputs, odd.at(storage))}"
            ", but could not keep up its power for a quarter of an hour. Give it an E2PRatio, the least hours it holds."
        )
        yield warning("power-without-energy", inputs.member_cells["storage"][storage["storage"]], message)
