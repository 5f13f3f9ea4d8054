"""Units that contradict each other. They are labels, and nothing is converted, so the numbers are then misread."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from esm_xl.data import names
from esm_xl.data.document import Table
from esm_xl.data.problems import Cell, Problem, grouped, warning
from esm_xl.schema import PARAMETERS, SETTINGS
from esm_xl.text.typed_units import Unit, parse_unit
from esm_xl.text.wording import figure, quoted

_DIMENSIONS = {"PowerUnit": "power", "EnergyUnit": "energy", "EmissionUnit": "mass"}


def contradicting_settings(settings: Mapping[str, Any], cells: Mapping[str, Cell]) -> Iterator[Problem]:
    units = {name: parse_unit(str(settings[name])) for name in _DIMENSIONS}
    for name, dimension in _DIMENSIONS.items():
        if (unit := units[name]) and unit.dimensions != {(dimension, 1)} and name != "EmissionUnit":
            message = (
                f"{quoted(settings[name])} is no unit of {dimension}. {name} is one such as {SETTINGS[name].default}, "
                "and energy is always the power unit times an hour."
            )
            yield warning("unit-mismatch", cells[name], message)
            return
    power, energy = units["PowerUnit"], units["EnergyUnit"]
    if power and energy and not math.isclose(power.size, energy.size):
        power_name, energy_name = settings["PowerUnit"], settings["EnergyUnit"]
        message = (
            f"PowerUnit is {power_name} and EnergyUnit is {energy_name}, but nothing is converted: energy is read as "
            f"{power_name} times an hour, and 1 {energy_name} is {figure(energy.size / power.size)} of those. Give all "
            f"energy in {power_name}h, and set EnergyUnit to that."
        )
        typed = [cells[name] for name in ("EnergyUnit", "PowerUnit") if name in cells]
        yield warning("unit-mismatch", typed[0], message, typed[1:])


def contradicting_column(table: Table, settings: Mapping[str, Any]) -> Iterator[Problem]:
    """Of a parameter's sheet, or of Settings."""
    column = next((title for title in table.own_columns if names.fold(title) in ("unit", "units")), None)
    if column is None:
        return
    rows = table.rows[table.rows["value"].notna() & table.rows[column].notna()]
    declarations = [SETTINGS[name] for name in rows["setting"]] if table.name == "Settings" else None
    templates = [one.unit for one in declarations] if declarations else [_template(table)] * len(rows)
    labels_by_units: dict[tuple[str, str], list[str]] = {}
    for label, typed, template in zip(rows.index, rows[column], templates, strict=True):
        labels_by_units.setdefault((str(typed), template), []).append(label)
    currency = str(settings["Currency"])
    for (typed, template), labels in labels_by_units.items():
        wanted = template.format(
            currency=currency,
            power=settings["PowerUnit"],
            energy=settings["EnergyUnit"],
            emission=settings["EmissionUnit"],
        )
        found, expected = parse_unit(typed, currency), parse_unit(wanted, currency)
        if found and expected and (fix := _conversion(found, expected)):
            message = f"The unit is {quoted(typed)}, but the value is read in {wanted}: nothing is converted. {fix}"
            yield grouped(warning, "unit-mismatch", table.cells(labels, column), message)


def _template(table: Table) -> str:
    return PARAMETERS[table.name].unit if table.name in PARAMETERS else ""


def _conversion(found: Unit, expected: Unit) -> str | None:
    """What to do, or None if the units agree."""
    if found.dimensions != expected.dimensions:
        return "Convert the value, or check that it belongs on this sheet."
    factor = found.size / expected.size
    if not math.isclose(factor, 1):
        step = f"Multiply it by {figure(factor)}" if factor > 1 else f"Divide it by {figure(1 / factor)}"
        return f"{step}, and correct the unit."
    if found.currency and expected.currency and found.currency != expected.currency:
        return "Convert the value, or change Currency on Settings."
    return None
