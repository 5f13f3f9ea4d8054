"""Random models with the extreme numbers that people type, each with a twin of ordinary numbers and the same plan."""

import copy
import random
from dataclasses import dataclass
from itertools import product

from esm_xl.schema import declaration
from tests.random_models import format_1_indices, random_model

TWIN_PENALTY = 1e6
"""For a MWh. Far above what serving it could cost, so any higher penalty gives the same plan."""
TWIN_LIMIT = 1e4
"""In MW, where demand is about 20."""


@dataclass
class Case:
    model: dict
    twin: dict
    money: float = 1.0
    """One unit of the twin's money, in the model's."""
    penalty: float = TWIN_PENALTY
    """In the twin's money."""
    backstop_is_penalty: bool = False


def extreme_case(seed, hours=(1, 4)):
    rng = random.Random(f"extreme {seed}")
    twin = random_model(seed, rules=rng.random() < 0.6, hours=hours)
    for change in (_costs_of_zero, _lumpy_links, _scarcity):
        if rng.random() < 0.5:
            change(twin, rng)
    case = Case(copy.deepcopy(twin), twin)
    for change in (_penalty, _no_limits, _forbidding_investment, _other_money):
        if rng.random() < 0.6:
            change(case, rng)
    return case


def _keys(model, name, **only):
    members = model["sets"] | {"link": list(model["links"])}
    return product(*(only.get(index) or members[index] for index in format_1_indices(name)))


def _set(model, name, value, **only):
    model["values"].setdefault(name, {}).update(dict.fromkeys(_keys(model, name, **only), value))


def _drop(model, name, **only):
    for key in _keys(model, name, **only):
        model["values"].get(name, {}).pop(key, None)


def _costs_of_zero(model, rng):
    plants = ["Gas-CC", "CHP", "Pump", "Well", "Wind"]
    _drop(model, "VariableCost", technology=rng.sample(plants, rng.randint(2, 5)))
    free_to_build = rng.sample(plants, rng.randint(1, 2))
    for name in ("InvestmentCost", "FixedCost"):
        _drop(model, name, technology=free_to_build)
    for names in (
        ("InvestmentCostStorage", "FixedCostStorage"),
        ("InvestmentCostTransmission", "FixedCostTransmission"),
        ("TradeLossFactor", "TradeCostFactor"),
    ):
        for name in names if rng.random() < 0.5 else ():
            model["values"].pop(name, None)


def _lumpy_links(model, rng):
    _set(model, "MinTransmissionBuild", rng.uniform(1, 4))


def _scarcity(model, rng):
    """Too little can be built to serve all demand with anything but the backstop."""
    for name in ("MinCapacity", "MinNewCapacity", "MinAnnualProduction", "ReserveMargin"):
        model["values"].pop(name, None)
    _set(model, "MaxCapacity", rng.uniform(3, 8), technology=["Wind", "Gas-CC", "CHP", "Capture"])


def _penalty(case, rng):
    """As the cost of unmet demand, or of the backstop. It is paid where there is scarcity."""
    case.penalty = rng.choice([1e9, 99_999e6, 1e12])
    case.backstop_is_penalty = rng.random() < 0.4
    has_backstop = rng.random() < 0.5
    for model, penalty in ((case.model, case.penalty), (case.twin, TWIN_PENALTY)):
        if case.backstop_is_penalty:
            _drop(model, "UnmetDemandPenalty")
            _set(model, "VariableCost", penalty, technology=["Backstop"])
        else:
            _set(model, "UnmetDemandPenalty", penalty)
            if not has_backstop:
                _set(model, "MaxAnnualProduction", 0, technology=["Backstop"])


def _no_limits(case, rng):
    huge = rng.choice([999_999, 1e9, 1e12])
    yearly = max(huge, 1e9)
    unlimited = {"MaxCapacity": huge, "MaxNewCapacity": huge, "MaxStorageCapacity": huge}
    unlimited |= {"MaxAnnualProduction": yearly, "AnnualEmissionLimit": yearly, "RegionalAnnualEmissionLimit": yearly}
    ample_wells = rng.random() < 0.5
    for model, limit in ((case.model, huge), (case.twin, TWIN_LIMIT)):
        for name in ("MaxTransmissionCapacity", "MaxTradeCapacity"):
            model["values"][name] = dict.fromkeys(model["values"].get(name, {}), limit)
        if ample_wells:
            _set(model, "ResidualCapacity", limit, technology=["Well"])
            _set(model, "MaxCapacity", 2 * limit, technology=["Well"])
    for name, limit in unlimited.items():
        typed = case.model["values"].get(name, {})
        case.model["values"][name] = dict.fromkeys(_keys(case.model, name), limit) | typed


def _forbidding_investment(case, rng):
    """A cost of 1e12 that stands for "do not build"."""
    for model in (case.model, case.twin):
        for name in ("MinCapacity", "MinNewCapacity", "MinAnnualProduction"):
            _drop(model, name, technology=["Pump"])
    if case.penalty == TWIN_PENALTY:
        _set(case.model, "InvestmentCost", 1e12, technology=["Pump"])
        _set(case.twin, "MaxNewCapacity", 0, technology=["Pump"])


def _other_money(case, rng):
    case.money = rng.choice([1e-9, 1e-6, 1e-3, 500])
    for name, values in case.model["values"].items():
        if declaration(name).unit.startswith("{currency}"):
            case.model["values"][name] = {key: value * case.money for key, value in values.items()}
