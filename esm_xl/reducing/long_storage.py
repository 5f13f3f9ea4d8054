"""Which storages can move energy from day to day, and the sheets that say so."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from esm_xl.data import names
from esm_xl.data.document import Table
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem, warning
from esm_xl.reducing.editing import keys_in, new_table, with_rows
from esm_xl.schema import BASE_SCENARIO
from esm_xl.text.wording import figure

TAG = "TagSeasonalStorage"
_MOST_HOURS_IN_A_DAILY_CYCLE = 12
"""To fill and empty a storage takes twice its E2PRatio."""


def storage_tables(tables: Mapping[str, Table], scenarios: Sequence[Inputs]) -> tuple[dict[str, Table], list[Problem]]:
    """The changed TagSeasonalStorage and Settings, and a warning for each change. A tag that is typed stands."""
    changed, problems, to_tag = {}, [], []
    base = scenarios[0]
    for storage, reason in _long_storages(scenarios).items():
        name, position = base.members["storage"][storage], {"storage": storage}
        typed = base.cell(TAG, position)
        if typed is None:
            to_tag.append(name)
            message = (
                f"{name} is tagged as seasonal, since {reason}. Its level is carried from day to day along the "
                f"Calendar. To make it a daily storage, type no on {TAG}."
            )
            problems.append(warning("made-seasonal", TAG, message))
        elif not base[TAG].at(position):
            message = (
                f"{name} looks like a long storage, since {reason}. But it is tagged as not seasonal, so on typical "
                f"days it moves no energy from one day to the next. If it should, type yes on {TAG}."
            )
            problems.append(warning("not-seasonal", TAG, message))
    if to_tag:
        rows = pd.DataFrame({"storage": to_tag, "value": 1.0})
        changed[TAG] = with_rows(tables[TAG], rows) if TAG in tables else new_table(TAG, rows)
    if any(len(inputs.holdings) and inputs.settings["StorageBoundary"] != "cyclic" for inputs in scenarios):
        changed["Settings"] = _with_cyclic_boundary(tables["Settings"])
        message = (
            "StorageBoundary is now cyclic: a storage that is not seasonal ends each day where it began, at any level. "
            "With half, it would have to be half full at every midnight."
        )
        problems.append(warning("made-cyclic", "Settings", message))
    return changed, problems


def _long_storages(scenarios: Sequence[Inputs]) -> dict[int, str]:
    """By place in the set, why each is long in some scenario."""
    found: dict[int, str] = {}
    for inputs in scenarios:
        for storage, fuel in zip(inputs.holdings["storage"].tolist(), inputs.holdings["fuel"].tolist(), strict=True):
            if reason := _why_long(inputs, {"storage": storage, "fuel": fuel}):
                found.setdefault(storage, reason)
    return found


def _why_long(inputs: Inputs, holding: dict[str, int]) -> str | None:
    hours = float(inputs["E2PRatio"].at(holding))
    if hours > _MOST_HOURS_IN_A_DAILY_CYCLE:
        return f"it holds {figure(hours)} hours of its power"
    if inputs.has_own_power.at(holding):
        return "its energy is sized apart from its power"

    # A tank or cavern often has a small E2PRatio, since the plants that fill and empty it limit its power.
    fuel = inputs.members["fuel"][holding["fuel"]]
    makers = inputs.outputs["technology"][inputs.outputs["fuel"] == holding["fuel"]]
    is_maker = Array(inputs.axes("technology"), np.isin(np.arange(len(inputs.members["technology"])), makers))
    energy_cost = _least_above_0(inputs["InvestmentCostStorage"].at(holding))
    plant_cost = _least_above_0(inputs["InvestmentCost"].where(is_maker, 0))
    if 24 * energy_cost < plant_cost < np.inf:
        return f"room for a day's output costs less than any plant that makes {fuel}"
    has_demand = (inputs["Demand"].at(holding) > 0).any()
    if not has_demand and holding["fuel"] in inputs.feedstocks["fuel"]:
        return f"{fuel} is only a feedstock, whose flow the plants limit"
    return None


def _least_above_0(costs: Array) -> float:
    return float(costs.where(costs > 0, np.inf).min())


def _with_cyclic_boundary(settings: Table) -> Table:
    """In every scenario."""
    rows = settings.rows.astype({"value": object})
    is_boundary = rows["setting"] == "StorageBoundary"
    in_base = is_boundary & (keys_in(rows, "scenario") == names.key(BASE_SCENARIO))
    rows.loc[in_base | (is_boundary & rows["value"].notna()), "value"] = "cyclic"
    if in_base.any():
        return replace(settings, rows=rows)
    return with_rows(settings, pd.DataFrame({"setting": ["StorageBoundary"], "value": ["cyclic"]}), kept=rows)
