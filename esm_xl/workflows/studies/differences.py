"""The inputs in which a scenario differs from Base."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Axis
from esm_xl.schema import PARAMETERS, SETTINGS

COLUMNS = ["scenario", "input", "about", "unit", "base_value", "value", "base_cell", "cell"]

Row = tuple[object, ...]


def input_differences(base: Inputs, scenarios: Mapping[str, Inputs]) -> pd.DataFrame:
    rows: list[Row] = []
    for scenario, inputs in scenarios.items():
        rows += [(scenario, *row) for row in _changed_settings(base, inputs)]
        rows += [(scenario, *row) for name in PARAMETERS for row in _changed_values(base, inputs, name)]
    return pd.DataFrame(rows, columns=COLUMNS, dtype=object)


def _changed_settings(base: Inputs, other: Inputs) -> Iterator[Row]:
    for name, setting in SETTINGS.items():
        if base.settings[name] != other.settings[name]:
            cells = (str(inputs.setting_cells.get(name, "default")) for inputs in (base, other))
            yield name, "", base.unit(setting.unit), base.settings[name], other.settings[name], *cells


def _changed_values(base: Inputs, other: Inputs, name: str) -> Iterator[Row]:
    """One row for each pair of cells and values, however many members a * makes it cover."""
    declared, axes = PARAMETERS[name], _mentioned_combinations(base, other, name)
    old, new = base.on(name, *axes), other.on(name, *axes)
    differs = (old != new) & ~(np.isnan(old) & np.isnan(new))
    if not differs.any():
        return
    elements = differs.nonzero()
    places = pd.DataFrame({index: elements[index] for index in declared.indices})
    causes = [base.origins(name, *axes), other.origins(name, *axes), old, new]
    groups = places.groupby([cause.select(differs) for cause in causes], sort=False, dropna=False)
    summaries = (groups.first(), groups.min(), groups.max())
    for first, lowest, highest in zip(*(summary.to_dict("records") for summary in summaries), strict=True):
        shared = {index: place for index, place in lowest.items() if place == highest[index]}
        about = ", ".join(map(str, base.named(shared).values()))
        cells = (str(inputs.cell(name, first) or "default") for inputs in (base, other))
        yield name, about, base.unit(declared.unit), float(old.at(first)), float(new.at(first)), *cells


def _mentioned_combinations(base: Inputs, other: Inputs, name: str) -> list[Axis]:
    """For a parameter that connects sets, such as technologies and fuels: the combinations that either has."""
    sizes = base.sizes(*PARAMETERS[name].connects)
    if not sizes:
        return []
    in_base, in_other = (inputs.fields[name].mentioned(sizes, zeros_too=True) for inputs in (base, other))
    return [Axis.distinct({index: np.r_[in_base[index], in_other[index]] for index in sizes}, sizes)]
