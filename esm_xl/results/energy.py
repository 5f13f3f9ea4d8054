"""The annual energy balance and trade."""

from typing import NamedTuple

import pandas as pd

from esm_xl.results.plan import Plan
from esm_xl.results.tidy import Columns, filled_with, in_set_order, table_of, tidy_columns


class _Flow(NamedTuple):
    label: str
    quantity: str
    sign: int
    named_by: str | None = None
    """The index that gives the column `name`. With none, that repeats the label."""
    region: str = "region"
    """The index that says in whose balance it stands."""


_FLOWS = (
    _Flow("Production", "FuelProductionByTechnology", 1, "technology"),
    _Flow("Storage discharge", "StorageDischarge", 1, "storage"),
    _Flow("Import", "Import", 1, "from_region", region="to_region"),
    _Flow("Purchase", "Purchase", 1),
    _Flow("Unmet demand", "UnmetDemand", 1),
    _Flow("Demand", "DemandRate", -1),
    _Flow("Annual demand", "AnnualDemandRate", -1),
    _Flow("Use", "FuelUseByTechnology", -1, "technology"),
    _Flow("Storage charge", "StorageCharge", -1, "storage"),
    _Flow("Export", "Export", -1, "to_region", region="from_region"),
    _Flow("Sale", "Sale", -1),
    _Flow("Curtailment", "Curtailment", -1),
)


def energy_balance(plan: Plan) -> pd.DataFrame:
    balance = table_of([_balance_rows(plan, flow) for flow in _FLOWS])
    return in_set_order(plan.inputs, balance, ["year", "region", "fuel"])


def annual_trade(plan: Plan) -> Columns:
    exported, imported = plan.annual(plan["Export"]), plan.annual(plan["Import"])
    return tidy_columns(plan.inputs, (exported != 0).any("year"), exported=exported, imported=imported)


def _balance_rows(plan: Plan, flow: _Flow) -> Columns:
    energy = plan.annual(plan[flow.quantity])
    energy = energy.total_by("year", flow.region, "fuel", *filter(None, [flow.named_by]))
    rows = tidy_columns(plan.inputs, energy != 0, value=flow.sign * energy)
    place = {"year": rows["year"], "region": rows[flow.region], "fuel": rows["fuel"]}
    label = filled_with(rows, flow.label)
    name = rows[flow.named_by] if flow.named_by else label
    return place | {"flow": label, "name": name, "value": rows["value"]}
