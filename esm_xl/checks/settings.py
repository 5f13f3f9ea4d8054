"""The Settings sheet."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from esm_xl.checks.findings import Findings
from esm_xl.checks.scenarios import BASE_KEY, scenario_keys
from esm_xl.data import names
from esm_xl.data.document import Document
from esm_xl.data.problems import Cell, error, warning
from esm_xl.schema import SETTINGS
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
    layers: dict[str, dict[str, tuple[Any, Cell]]] = {BASE_KEY: {}}
    empty_cells: dict[str, Cell] = {}
    if table := document.tables.get("Settings"):
        rows = zip(table.rows.index, table.rows["setting"], table.rows["value"], scenario_keys(table), strict=True)
        for label, name, value, scenario in rows:
            cell, layer = table.cell(label), layers.setdefault(scenario, {})
            if value is None:
                empty_cells[name] = cell
            elif name in _WHOLE_WORKBOOK and scenario != BASE_KEY:
                message = f"{name} holds for the whole workbook. Clear this row's scenario."
                findings.add(table.name, error("bad-setting", cell, message))
            elif name in layer:
                earlier, earlier_cell = layer[name]
                make, code = (warning, "repeated-row") if earlier == value else (error, "conflicting-rows")
                message = f"{name} is {value} here and {earlier} in {earlier_cell.address}. Keep one row."
                findings.add(table.name, make(code, cell, message, [earlier_cell]))
            elif allowed := SETTINGS[name].range:
                if findings.validate(table, pd.DataFrame({name: [value]}, [label]), {name: allowed}, {}).all():
                    layer[name] = (value, cell)
            elif fault := choice_fault(SETTINGS[name], value):
                findings.add(table.name, error("bad-setting", cell, fault))
            else:
                layer[name] = (value, cell)
    for name, declared in SETTINGS.items():
        if declared.required and name not in layers[BASE_KEY] and "Settings" not in findings.damaged:
            message = f"{name} is required. Give it a value on the Settings sheet. {declared.help}"
            findings.add("Settings", error("missing-setting", empty_cells.get(name, "Settings"), message))
    return TypedSettings(document.name, layers)


def choice_fault(declared: Setting, value: object) -> str | None:
    if not declared.choices or value in declared.choices:
        return None
    meant = names.nearest(value, declared.choices)
    hint = f" Did you mean '{meant}'?" if meant else ""
    return f"Found {quoted(value)}, but {declared.name} must be {listing(declared.choices, last='or')}.{hint}"
