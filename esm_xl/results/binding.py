"""The limits that hold the plan back, and what loosening each is worth."""

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.schema import declaration
from esm_xl.solving.shadow_prices import LimitWorth, ShadowPrices

_COLUMNS = ["parameter", "year", "region", "name", "limit", "unit", "relax_by", "worth", "cell", "basis"]


def binding_limits(prices: ShadowPrices) -> pd.DataFrame:
    """One row for each input cell, the weightiest first: by what a change of 1% would be worth."""
    rows = [_row(prices.model.inputs, limit) for limit in prices.limits]
    return pd.DataFrame(rows, columns=_COLUMNS).astype({"year": "Int64"})


def _row(inputs: Inputs, limit: LimitWorth) -> dict[str, object]:
    declared = declaration(limit.parameter)
    members = {index: member for index, member in inputs.named(limit.position).items() if inputs.lists(index)}
    year, region = members.pop("year", None), members.pop("region", None) or members.pop("region_group", "")
    if "horizon" in members:
        members["horizon"] = "all years together"
    start, end = members.pop("from_region", None), members.pop("to_region", None)
    route = [f"{start or 'any region'} to {end or 'any region'}"] if start or end else []
    return {
        "parameter": declared.sheet,
        "year": year,
        "region": region,
        "name": ", ".join([*route, *map(str, members.values())]),
        "limit": limit.limit,
        "unit": inputs.unit(declared.unit, limit.position.get("emission", 0)),
        "relax_by": "raising" if limit.direction > 0 else "lowering",
        "worth": limit.worth,
        "cell": str(limit.cell),
        "basis": "exact" if limit.exact else "at most",
    }
