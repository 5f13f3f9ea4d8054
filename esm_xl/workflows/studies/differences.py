"""The inputs in which a scenario differs from Base."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.schema import PARAMETERS, SETTINGS

COLUMNS = ["scenario", "input", "about", "unit", "base_value", "value", "base_cell", "cell"]


def input_differences(base: Inputs, scenarios: Mapping[str, Inputs]) -> pd.DataFrame:
    rows = [(name, *row) for name, inputs in scenarios.items() for row in _differences(base, inputs)]
    return pd.DataFrame(rows, columns=COLUMNS, dtype=object)


def _differences(base: Inputs, other: Inputs) -> Iterator[tuple[object, ...]]:
    """One row for each pair of cells and values, however many members a * makes it cover."""
    for name, setting in SETTINGS.items():
        if base.settings[name] != other.settings[name]:
            cells = (str(inputs.setting_cells.get(name, "default")) for inputs in (base, other))
            yield name, "", base.unit(setting.unit), base.settings[name], other.settings[name], *cells
    for name, declared in PARAMETERS.items():
        old, new = base[name], other[name]
        places = np.nonzero((old != new) & ~(np.isnan(old) & np.isnan(new)))
        if not places[0].size:
            continue
        changed = pd.DataFrame(dict(zip(declared.indices, places, strict=True)))
        causes = [base.origins(name)[places], other.origins(name)[places], old[places], new[places]]
        grouped = changed.groupby(causes, sort=False, dropna=False)
        for first, last, at in zip(
            grouped.min().to_numpy(), grouped.max().to_numpy(), grouped.first().to_numpy(), strict=True
        ):
            shared = (
                base.labels(index)[low]
                for index, low, high in zip(declared.indices, first, last, strict=True)
                if low == high
            )
            position = tuple(at)
            cells = (str(inputs.cell(name, position) or "default") for inputs in (base, other))
            yield (
                name,
                ", ".join(map(str, shared)),
                base.unit(declared.unit),
                float(old[position]),
                float(new[position]),
                *cells,
            )
