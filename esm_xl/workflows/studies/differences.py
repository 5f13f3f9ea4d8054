"""The inputs in which a scenario differs from Base."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from esm_xl.data.inputs import UNNAMED, Inputs
from esm_xl.data.named import Axis
from esm_xl.schema import FIELDS, SETTINGS
from esm_xl.text.wording import figure, listing

COLUMNS = ["scenario", "input", "about", "unit", "base_value", "value", "base_cell", "cell"]

_COMPARED = [name for name, declared in FIELDS.items() if "plant" not in declared.indices]

Row = tuple[object, ...]


def input_differences(base: Inputs, scenarios: Mapping[str, Inputs]) -> pd.DataFrame:
    rows: list[Row] = []
    for scenario, inputs in scenarios.items():
        rows += [(scenario, *row) for row in _changed_settings(base, inputs)]
        rows += [(scenario, *row) for name in _COMPARED for row in _changed_values(base, inputs, name)]
        rows += [(scenario, *row) for row in _changed_records(base, inputs)]
    return pd.DataFrame(rows, columns=COLUMNS, dtype=object)


def _changed_settings(base: Inputs, other: Inputs) -> Iterator[Row]:
    for name, setting in SETTINGS.items():
        if base.settings[name] != other.settings[name]:
            cells = (str(inputs.setting_cells.get(name, "default")) for inputs in (base, other))
            yield name, "", base.unit(setting.unit), base.settings[name], other.settings[name], *cells


def _changed_values(base: Inputs, other: Inputs, name: str) -> Iterator[Row]:
    """One row for each pair of cells and values, however many members a * makes it cover."""
    if not (base.has(name) or other.has(name)):
        return
    declared, axes = FIELDS[name], _mentioned_combinations(base, other, name)
    old, new = base.on(name, *axes), other.on(name, *axes)
    differs = (old != new) & ~(np.isnan(old) & np.isnan(new))
    if not differs.any():
        return
    elements = differs.nonzero()
    places = pd.DataFrame({index: elements[index] for index in declared.indices})
    causes = [base.origins(name, *axes), other.origins(name, *axes), old, new]
    groups = places.groupby([cause.select(differs) for cause in causes], sort=False, dropna=False)
    summaries = (groups.first(), groups.min(), groups.max())
    on_its_sheet = declared.in_format(base.settings["FormatVersion"]).indices
    records = (summary.to_dict("records") for summary in summaries)
    for at, first, lowest, highest in zip(groups.head(1).index, *records, strict=True):
        shared = {index: lowest[index] for index in on_its_sheet if lowest[index] == highest[index]}
        about = ", ".join(str(member) for member in base.named(shared).values() if member != UNNAMED)
        cells = (str(inputs.cell(name, first) or "default") for inputs in (base, other))
        unit = base.unit(declared.unit, first.get("emission", 0))
        values = (float(array.select(differs)[at]) for array in (old, new))
        yield declared.sheet, about, unit, *values, *cells


def _changed_records(base: Inputs, other: Inputs) -> Iterator[Row]:
    for sheet, describe in (("Plants", _plants), ("LimitTerms", _rules)):
        old, new = describe(base), describe(other)
        for name in {**old, **new}:
            (old_text, old_cell), (new_text, new_cell) = (found.get(name, ("none", "")) for found in (old, new))
            if (old_text, old_cell) != (new_text, new_cell):
                yield sheet, name, "", old_text, new_text, old_cell, new_cell


def _plants(inputs: Inputs) -> dict[str, tuple[str, str]]:
    """Each in words, and its cell."""
    found = {}
    for plant, capacity in zip(inputs.plants, inputs["PlantCapacity"].values.tolist(), strict=True):
        years = "".join(f" {word} {year}" for word, year in (("from", plant.start), ("until", plant.retire)) if year)
        text = f"{figure(capacity)} {inputs.settings['PowerUnit']}, {plant.status}{years}"
        found[plant.name] = text, str(plant.cells["plant"])
    return found


def _rules(inputs: Inputs) -> dict[str, tuple[str, str]]:
    found = {}
    for place, name in enumerate(inputs.members["limit"]):
        if terms := [term for term in inputs.limit_terms if term.limit == place]:
            text = listing([f"{figure(term.value)} x {term.quantity}" for term in terms], 3)
            found[str(name)] = text, str(terms[0].cell)
    return found


def _mentioned_combinations(base: Inputs, other: Inputs, name: str) -> list[Axis]:
    """For a parameter that connects sets, such as technologies and fuels: the combinations that either has."""
    sizes = base.sizes(*FIELDS[name].connects)
    if not sizes:
        return []
    in_base, in_other = (inputs.fields[name].mentioned(sizes, zeros_too=True) for inputs in (base, other))
    return [Axis.distinct({index: np.r_[in_base[index], in_other[index]] for index in sizes}, sizes)]
