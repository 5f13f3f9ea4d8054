"""The limits that hold the plan back, and what relaxing each is worth."""

import numpy as np
import pandas as pd

from esm_xl.data.inputs import indices_of
from esm_xl.results.plan import Margins
from esm_xl.schema import declaration
from esm_xl.schema.declarations import SIGNED_LIMIT
from esm_xl.schema.results import RESULT_TABLES

_NEGLIGIBLE = 1e-9


def binding_limits(margins: Margins) -> pd.DataFrame:
    """The weightiest first: by what a change of 1% would be worth."""
    inputs, program = margins.model.inputs, margins.model.program
    total_cost = np.abs(program.cost) @ np.abs(margins.solution.x)
    directions = {knobs.parameter: knobs.direction for knobs in margins.model.knobs}
    rows = []
    for name, direction in directions.items():
        worth, values = margins.worth(name), inputs[name]
        unit = inputs.unit(declaration(name).unit)
        # A ceiling of 0 is a ban, whose dual is not unique and can overstate its worth many times over.
        banned = (values == 0) & (direction > 0) & (declaration(name).range != SIGNED_LIMIT)
        weight = worth * np.where(np.isfinite(values) & (values != 0), np.abs(values), np.nan)
        for position in map(tuple, np.argwhere((worth > 0) & ~banned & ~(weight <= _NEGLIGIBLE * total_cost))):
            members = {index: inputs.labels(index)[at] for index, at in zip(indices_of(name), position, strict=True)}
            year, region = members.pop("year", None), members.pop("region", "")
            route = [f"{members.pop('from_region')} to {members.pop('to_region')}"] if "to_region" in members else []
            about = ", ".join([*route, *map(str, members.values())])
            relax_by, cell = "raising" if direction > 0 else "lowering", str(inputs.cell(name, position))
            limit = float(values[position])
            rows.append((name, year, region, about, limit, unit, relax_by, worth[position], cell, weight[position]))
    declared = RESULT_TABLES["BindingLimits"]
    table = pd.DataFrame(rows, columns=[*declared.indices, *declared.values, "weight"]).astype({"year": "Int64"})
    # A limit of 0 has no 1%, and is usually a policy at its strictest.
    return table.sort_values("weight", ascending=False, na_position="first", kind="stable", ignore_index=True).drop(
        columns="weight"
    )
