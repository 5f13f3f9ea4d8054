"""Plants, storages and links that cost nothing to build, because no investment cost was typed."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.assets import has_a_cost
from esm_xl.checks.across.gaps.regions import existing_storage
from esm_xl.checks.across.locating import for_each, places_where
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import System
from esm_xl.checks.across.typical import all_nines, stands_for_no_limit
from esm_xl.data import network, plants
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, elementwise
from esm_xl.data.problems import Problem, grouped, warning
from esm_xl.schema.assets import LINK, STORAGE, TECHNOLOGY, AssetKind

_NO_PLANT = r"import|shed|backstop|unserved|unmet|lost.?load|voll|slack|purchase|market|grid|supply"


@doubt
def free_plants(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    existing = inputs["ResidualCapacity"]
    exists = ((existing > 0) & ~all_nines(existing)).total_by("technology") > 0
    if system.by_activity:
        return  # Such a model has many technologies that only pass a fuel on.
    free = system.can_be_built & ~_priced(inputs, TECHNOLOGY) & ~plants.only_as_projects(inputs)
    ceiling = elementwise.minimum(inputs["MaxCapacity"], inputs["MaxNewCapacity"])
    unlimited = stands_for_no_limit(ceiling)
    # One with no cost at all is told so already.
    new_plant = _looks_like_a_plant(system) & has_a_cost(inputs) & ~exists

    fix = "If it cannot be expanded, list it on Plants, or give it a MaxNewCapacity of 0"
    yield from _free_to_build(inputs, TECHNOLOGY, free & unlimited & (exists | new_plant), fix)

    prescribed = elementwise.maximum(inputs["MinCapacity"], inputs["MinNewCapacity"]) >= ceiling
    up_to_a_ceiling = (free & ~prescribed & new_plant).total_by("technology") > 0
    told = (free & unlimited).total_by("technology") > 0
    for technology in places_where("technology", up_to_a_ceiling & ~told):
        message = (
            f"{inputs.members['technology'][technology]} has no InvestmentCost, so it is free to build up to its "
            "ceiling. Give it one; type 0 if it really is free."
        )
        yield warning("no-cost", inputs.member_cells["technology"][technology], message)


@doubt
def free_storages(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    holds = inputs.on("StorageDischargeEfficiency", inputs.holdings).total_by("storage") > 0
    free = holds & ~inputs.has_own_power & _unpriced_and_unlimited(inputs, STORAGE, existing_storage(inputs))
    yield from _free_to_build(inputs, STORAGE, free, f"If it cannot be expanded, give it a {STORAGE.maximum}")


@doubt
def free_links(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    trade_limit = inputs.on("MaxTradeCapacity", network.link_directions(inputs)).filled(np.inf)
    open_ended = np.isinf(trade_limit).total_by("link") > 0
    free = open_ended & _unpriced_and_unlimited(inputs, LINK, inputs[LINK.residual])
    yield from _free_to_build(inputs, LINK, free, f"If it cannot be expanded, give it a {LINK.maximum}")


def _looks_like_a_plant(system: System) -> Array:
    """As against a fuel supplier, an import or a last resort, which need no investment cost."""
    inputs = system.inputs
    invested = inputs["InvestmentCost"].total_by("technology") > 0
    has_fixed_cost = inputs["FixedCost"].total_by("technology") > 0
    competes_with_plants = system.makers_of(system.made_by(invested) & system.demanded)
    running_cost = system.running_costs
    dearest = running_cost > running_cost.where(invested, 0).max()
    last_resort = (dearest & ~system.emits) | system.called("technology", _NO_PLANT)

    generates = competes_with_plants & (has_fixed_cost | ~last_resort)
    return invested.any() & (~system.dispatchable | (system.converts & has_fixed_cost) | generates)


def _priced(inputs: Inputs, kind: AssetKind) -> Array:
    return inputs.given(kind.investment).total_by(kind.index) > 0


def _unpriced_and_unlimited(inputs: Inputs, kind: AssetKind, existing: Array) -> Array:
    """A fixed cost may be an annuity, which is price enough; but not for what exists already."""
    rented = (inputs[kind.fixed].total_by(kind.index) > 0) & (existing.total_by(kind.index) == 0)
    return ~_priced(inputs, kind) & ~rented & stands_for_no_limit(inputs[kind.maximum])


def _free_to_build(inputs: Inputs, kind: AssetKind, free: Array, fix: str) -> Iterator[Problem]:
    coverage = f"{int(_priced(inputs, kind).sum())} of {len(inputs.members[kind.index])} have one"
    for where in for_each(kind.index, free):
        places = places_where(kind.index, where)
        cells = [inputs.member_cells[kind.index][place] for place in places]
        name = inputs.members[kind.index][places[0]]
        message = (
            f"{name} has no {kind.investment} ({coverage}), so any amount of it can be built for nothing. Give it "
            f"one; type 0 if it really is free. {fix}."
        )
        yield grouped(warning, "free-to-build", cells, message)
