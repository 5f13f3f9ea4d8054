"""What an expert would distrust in an optimal plan."""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.axes import Labelled, members_at
from esm_xl.data.inputs import Floats, Inputs
from esm_xl.data.problems import Problem, warning
from esm_xl.model import money
from esm_xl.results.plan import Plan, annual, summed
from esm_xl.results.untangling import two_way_routes
from esm_xl.text.wording import counted, figure, listing

_NOTICEABLE = 1e-4
"""Of the flow in question."""


def distrust(plan: Plan) -> list[Problem]:
    finders = (_unmet_demand, _charging_while_discharging, _both_ways, _made_to_be_curtailed, _outliving_storage)
    return [problem for find in finders for problem in find(plan)]


def _years(inputs: Inputs, where: np.ndarray) -> str:
    return listing(list(np.array(inputs.members["year"])[where.reshape(len(where), -1).any(axis=1)]))


def _energy(inputs: Inputs, amount: float) -> str:
    return f"{figure(amount, 3)} {inputs.settings['EnergyUnit']}"


def _unmet_demand(plan: Plan) -> Iterator[Problem]:
    inputs = plan.model.inputs
    unmet = annual(inputs, plan["UnmetDemand"]).values
    for fuel in np.flatnonzero(unmet.any(axis=(0, 1))).tolist():
        year, region = divmod(int(unmet[..., fuel].argmax()), unmet.shape[1])
        message = (
            f"Demand for {inputs.members['fuel'][fuel]} goes unserved in {_years(inputs, unmet[..., fuel] > 0)}: most "
            f"in {inputs.members['region'][region]} in {inputs.members['year'][year]}, with "
            f"{_energy(inputs, unmet[year, region, fuel])}. Serving it costs more than the penalty, or is impossible."
        )
        yield warning("unmet-demand", inputs.cell("UnmetDemandPenalty", (year, region, fuel)), message)


def _charging_while_discharging(plan: Plan) -> Iterator[Problem]:
    inputs, charge = plan.model.inputs, plan["StorageCharge"]
    overlap = Labelled(charge.axes, np.minimum(charge.values, plan["StorageDischarge"].values))
    both, charged = (summed(inputs, annual(inputs, flow), "year", "storage") for flow in (overlap, charge))
    hours = summed(inputs, Labelled(charge.axes, np.sign(overlap.values)), "storage")
    odd = both > _NOTICEABLE * charged
    for storage in np.flatnonzero(odd.any(axis=0)).tolist():
        message = (
            f"{inputs.members['storage'][storage]} charges and discharges at once in "
            f"{counted(int(hours[storage]), 'hour')} "
            f"of {_years(inputs, odd[:, storage])}, which hides surplus energy as losses. Check whether a renewable "
            "share or a negative cost rewards that; real storage cannot do it."
        )
        yield warning("simultaneous-storage", inputs.member_cells["storage"][storage], message)


def _both_ways(plan: Plan) -> Iterator[Problem]:
    inputs, exports = plan.model.inputs, plan["Export"]
    routes, regions, odd_routes = exports.axes[1], inputs.members["region"], []
    for there, back in zip(*two_way_routes(routes), strict=True):
        flows = exports.values[:, [there, back]]
        odd = flows.min(axis=1) @ inputs.weight > _NOTICEABLE * (flows.sum(axis=1) @ inputs.weight)
        if odd.any():
            start, end, fuel = (int(routes[index][there]) for index in ("from_region", "to_region", "fuel"))
            between = f"{inputs.members['fuel'][fuel]} between {regions[start]} and {regions[end]}"
            odd_routes.append((fuel, f"{between} in {_years(inputs, odd)}"))
    if odd_routes:
        message = (
            f"Flows go both ways in the same hour: {listing([text for _, text in odd_routes], 3)}. "
            "Trade is overstated, and its losses may hide a surplus. Check whether a renewable share rewards that."
        )
        yield warning("both-ways", inputs.member_cells["fuel"][odd_routes[0][0]], message)


def _made_to_be_curtailed(plan: Plan) -> Iterator[Problem]:
    inputs, production = plan.model.inputs, plan["FuelProductionByTechnology"]
    maker, fuel = production.axes[2]["technology"], production.axes[2]["fuel"]
    curtailing = plan["Curtailment"].values[:, :, fuel]
    thrown_away: Floats = np.minimum(production.values, curtailing) @ inputs.weight
    removes = (inputs["EmissionRatio"] < 0) & (inputs["TagDispatchableTechnology"] == 1)
    odd = removes[:, None, maker] & (thrown_away > _NOTICEABLE * (production.values @ inputs.weight))
    for output in np.flatnonzero(odd.any(axis=(0, 1))).tolist():
        year = int(odd[..., output].any(axis=1).argmax())
        if not (inputs["Demand"][..., fuel[output]].any() or inputs["InputRatio"][..., fuel[output]].any()):
            continue  # A stand-in product of a pure removal technology is meant to be thrown away.
        message = (
            f"{inputs.members['technology'][maker[output]]} runs for its negative emissions while its "
            f"{inputs.members['fuel'][fuel[output]]} is curtailed, in {_years(inputs, odd[..., output])}. If removal "
            "without use is not realistic, limit it with MaxAnnualProduction."
        )
        yield warning("made-to-curtail", inputs.cell("EmissionRatio", (year, int(maker[output]))), message)


def _outliving_storage(plan: Plan) -> Iterator[Problem]:
    inputs, built = plan.model.inputs, plan["NewStorageEnergyCapacity"]
    if inputs.settings["StorageRetirement"] == "yes":
        return
    members, years = members_at(built.axes, np.flatnonzero(built.values)), money.years(inputs)
    expired = years[members["year"]] + inputs["StorageOperationalLife"][members["storage"]] <= years[-1]
    for storage in np.unique(members["storage"][expired]).tolist():
        message = (
            f"{inputs.members['storage'][storage]} is built and still used after its life has ended, because storage "
            "never retires by default. Set StorageRetirement to yes to pay for replacing it."
        )
        yield warning("storage-outlives", inputs.cell("StorageOperationalLife", (storage,)), message)
