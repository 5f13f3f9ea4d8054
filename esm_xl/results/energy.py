"""The annual energy balance and trade."""

import pandas as pd

from esm_xl.results.plan import Plan, annual, in_set_order, tidy

# The quantity, the flow that it is, its sign, and its columns that say where it happens and what it is called.
_FLOWS = (
    ("FuelProductionByTechnology", "Production", 1, "region", "technology"),
    ("StorageDischarge", "Storage discharge", 1, "region", "storage"),
    ("Import", "Import", 1, "to_region", "from_region"),
    ("UnmetDemand", "Unmet demand", 1, "region", None),
    ("DemandRate", "Demand", -1, "region", None),
    ("FuelUseByTechnology", "Use", -1, "region", "technology"),
    ("StorageCharge", "Storage charge", -1, "region", "storage"),
    ("Export", "Export", -1, "from_region", "to_region"),
    ("Curtailment", "Curtailment", -1, "region", None),
)


def energy_balance(plan: Plan) -> pd.DataFrame:
    inputs, parts = plan.model.inputs, []
    for quantity, flow, sign, region, name in _FLOWS:
        energy = annual(inputs, plan[quantity])
        rows = tidy(inputs, energy, keep=energy.values != 0)
        columns = {"year": rows["year"], "region": rows[region], "fuel": rows["fuel"], "flow": flow}
        parts.append(pd.DataFrame({**columns, "name": rows[name] if name else flow, "value": sign * rows["value"]}))
    balance = pd.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)
    return in_set_order(inputs, balance, ["year", "region", "fuel"])


def annual_trade(plan: Plan) -> pd.DataFrame:
    inputs = plan.model.inputs
    exported, imported = (tidy(inputs, annual(inputs, plan[name])) for name in ("Export", "Import"))
    return exported.rename(columns={"value": "exported"}).assign(imported=imported["value"])
