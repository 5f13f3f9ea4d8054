"""The Settings sheet."""

from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from esm_xl.checks.findings import Findings
from esm_xl.checks.scenarios import BASE_KEY, scenario_keys
from esm_xl.checks.schemas import failures, range_advice
from esm_xl.checks.unit_labels import contradicting_column, contradicting_settings
from esm_xl.data import names
from esm_xl.data.document import Document, Table
from esm_xl.data.problems import Cell, Problem, error, warning
from esm_xl.schema import PARAMETERS, SETTINGS
from esm_xl.schema.declarations import Setting
from esm_xl.text.wording import listing, quoted

_WHOLE_WORKBOOK = ("UnknownNames", "FormatVersion")


@dataclass(frozen=True)
class TypedSettings:
    model_name: str
    layers: dict[str, dict[str, tuple[Any, Cell]]]
    """By scenario key, then by setting."""

    def resolve(self, layers: tuple[str, ...]) -> tuple[dict[str, Any], dict[str, Cell]]:
        typed = {name: entry for layer in layers for name, entry in self.layers.get(layer, {}).items()}
        defaults = {name: declared.default for name, declared in SETTINGS.items()} | {"ModelName": self.model_name}
        values = defaults | {name: value for name, (value, _) in typed.items()}
        return values, {name: cell for name, (_, cell) in typed.items()}


def check_settings(document: Document, findings: Findings) -> TypedSettings:
    table = document.tables.get("Settings")
    typed = TypedSettings(document.name, _layers(table, findings) if table else {BASE_KEY: {}})
    for name, declared in SETTINGS.items():
        if declared.required and name not in typed.layers[BASE_KEY] and "Settings" not in findings.damaged:
            empty_cells = table.cells(table.rows.index[table.rows["setting"] == name]) if table else []
            message = f"{name} is required. Give it a value on the Settings sheet. {declared.help}"
            findings.add("Settings", error("missing-setting", empty_cells[-1] if empty_cells else "Settings", message))
    if document.format_version == 1:
        findings.add("Settings", *_needing_format_2(typed))
    settings, cells = typed.resolve((BASE_KEY,))
    if settings["RatioBasis"] != "activity":  # There, CapacityToActivityUnit converts between the two.
        findings.add("Settings", *contradicting_settings(settings, cells))
    for name, other in document.tables.items():
        if name in PARAMETERS or name == "Settings":
            findings.add(name, *contradicting_column(other, settings))
    return typed


def _needing_format_2(typed: TypedSettings) -> Iterator[Problem]:
    for layer in typed.layers.values():
        for name, (value, cell) in layer.items():
            if SETTINGS[name].since > 1 or value in SETTINGS[name].choices_since_2:
                code = "unknown-setting" if SETTINGS[name].since > 1 else "bad-setting"
                yield error(code, cell, f"{name} = {value} came with format 2. Set FormatVersion to 2 to use it.")


def settings_schema() -> pa.DataFrameSchema:
    known = {names.fold(name): declared for name, declared in SETTINGS.items()}

    def values_allowed(frame: pd.DataFrame) -> pd.Series:
        pairs = zip(frame["setting"].map(names.fold), frame["value"], strict=True)
        return pd.Series([name not in known or not _fault(known[name], value) for name, value in pairs], frame.index)

    is_known = pa.Check(lambda name: names.fold(name) in known, element_wise=True, error="must be a known setting")
    return pa.DataFrameSchema(
        {"setting": pa.Column(checks=is_known, metadata={"members": list(SETTINGS)}), "value": pa.Column()},
        checks=pa.Check(values_allowed, error="must be within the setting's range, or one of its choices"),
        parsers=pa.Parser(lambda frame: frame.dropna(subset=frame.columns.intersection(["value"]))),
        name="Settings",
    )


def _layers(table: Table, findings: Findings) -> dict[str, dict[str, tuple[Any, Cell]]]:
    given = table.rows["value"].notna().to_numpy()
    rows = table.rows[given]
    failing = {label for _, labels in failures(settings_schema(), rows) for label in labels} if len(rows) else set()
    layers: dict[str, dict[str, tuple[Any, Cell]]] = {BASE_KEY: {}}
    typed = zip(rows.index, rows["setting"], rows["value"], scenario_keys(table)[given], strict=True)
    for label, name, value, scenario in typed:
        cell, layer = table.cell(label), layers.setdefault(scenario, {})
        if name in _WHOLE_WORKBOOK and scenario != BASE_KEY:
            message = f"{name} holds for the whole workbook. Clear this row's scenario."
            findings.add(table.name, error("bad-setting", cell, message))
        elif name in layer:
            earlier, earlier_cell = layer[name]
            make, code = (warning, "repeated-row") if earlier == value else (error, "conflicting-rows")
            message = f"{name} is {value} here and {earlier} in {earlier_cell.address}. Keep one row."
            findings.add(table.name, make(code, cell, message, [earlier_cell]))
        elif label in failing:
            code = "out-of-range" if SETTINGS[name].range else "bad-setting"
            findings.add(table.name, error(code, cell, str(_fault(SETTINGS[name], value))))
        else:
            layer[name] = (value, cell)
    return layers


def _fault(declared: Setting, value: Any) -> str | None:
    if not declared.range:
        return choice_fault(declared, value)
    if not isinstance(value, Real):
        return f"Found {quoted(value)}, but {declared.name} must be {declared.range}."
    number = float(value)
    return None if declared.range.admits(np.array(number)) else range_advice(declared.name, number, declared.range)


def choice_fault(declared: Setting, value: object) -> str | None:
    if not declared.choices or value in declared.choices:
        return None
    meant = names.nearest(value, declared.choices)
    hint = f" Did you mean '{meant}'?" if meant else ""
    return f"Found {quoted(value)}, but {declared.name} must be {listing(declared.choices, last='or')}.{hint}"
