"""The Plants sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from esm_xl.checks.findings import Findings
from esm_xl.checks.records import in_scenario, record_rules, valid_records
from esm_xl.checks.rows import Rows
from esm_xl.checks.scenarios import BASE_KEY
from esm_xl.checks.schemas import TableRules
from esm_xl.checks.sets import Sets
from esm_xl.data import names
from esm_xl.data.document import Document, Table
from esm_xl.data.problems import Problem, error, warning
from esm_xl.data.records import Plant
from esm_xl.schema.records import PLANTS
from esm_xl.text.wording import quoted


@dataclass
class TypedPlants:
    table: Table | None
    by_scenario: dict[str, dict[str, tuple[Plant, float] | None]] = field(default_factory=dict)
    """Each with its capacity, by its matching key; None for one that is switched off."""

    def resolve(self, layers: Sequence[str]) -> tuple[list[Plant], Rows | None]:
        """A scenario's plants, and their capacities as the rows of a parameter."""
        found = [entry for entry in in_scenario(self.by_scenario, layers) if entry]
        if not self.table or not found:
            return [], None
        plants, count = [plant for plant, _ in found], len(found)
        rows = Rows(
            self.table,
            labels=np.array([plant.cells["capacity"].address for plant in plants], dtype=object),
            values=np.array([capacity for _, capacity in found]),
            positions=np.arange(count)[:, None],
            scenarios=np.full(count, BASE_KEY, dtype=object),
            years=[],
            anchors_only=np.zeros(count, dtype=bool),
        )
        return plants, rows


def plant_rules(table: Table, sets: Sets) -> TableRules:
    return record_rules(table, PLANTS, {index: sets.by_key(index) for index in ("region", "technology")}, sets)


def check_plants(document: Document, sets: Sets, findings: Findings) -> TypedPlants:
    typed = TypedPlants(table := document.tables.get(PLANTS.name))
    if table is None:
        return typed
    first_rows: dict[tuple[str, str], str] = {}
    for label, row in valid_records(table, PLANTS, plant_rules(table, sets), findings).to_dict("index").items():
        scenario, key = names.key(row["scenario"] or BASE_KEY), names.key(row["plant"])
        if not row["in_use"]:
            typed.by_scenario.setdefault(scenario, {}).setdefault(key, None)
        elif (scenario, key) in first_rows:
            message = (
                f"{quoted(row['plant'])} is already listed in {first_rows[scenario, key]}. Give each unit its own "
                "name, or name a scenario for this row."
            )
            findings.add(table.name, error("repeated-member", table.cell(label), message))
        else:
            first_rows[scenario, key] = label
            plant = _plant(table, label, row, sets)
            problems = list(_problems(plant, sets))
            findings.add(table.name, *problems)
            if plant.region >= 0:
                typed.by_scenario.setdefault(scenario, {})[key] = plant, row["capacity"]
    return typed


def _plant(table: Table, label: str, row: dict[str, Any], sets: Sets) -> Plant:
    """Its region is -1 where that cannot be told."""
    technology = sets.place("technology", row["technology"])
    region = int(sets.homes["technology"][technology]) if len(sets.members["region"]) > 1 else 0
    if row["region"] is not None:
        region = sets.place("region", row["region"])
    start, retire = (None if row[column] is None else int(row[column]) for column in ("start", "retire"))
    cells = {
        column.name: table.cell(label, column.name if column.name in table.columns else None)
        for column in PLANTS.columns
    }
    return Plant(row["plant"], region, technology, row["status"], start, retire, {**cells, "plant": table.cell(label)})


def _problems(plant: Plant, sets: Sets) -> Iterator[Problem]:
    name, home = plant.name, sets.homes["technology"][plant.technology]
    if plant.region < 0:
        yield error("empty-index", plant.cells["region"], f"{name} has no region. Type the one in which it stands.")
    elif home not in (-1, plant.region):
        technology, region = sets.members["technology"][plant.technology], sets.members["region"][home]
        message = f"{technology} exists only in its home_region, {region}. Correct {name}'s region, or clear that."
        yield error("away-from-home", plant.cells["region"], message)

    years = [int(str(year)) for year in sets.members["year"]]
    if plant.retire is not None and plant.status != "existing":
        message = f"{name} is new, so it lasts for its technology's OperationalLife. Clear retire, or change that life."
        yield warning("no-effect", plant.cells["retire"], message)
    elif plant.retire is not None and plant.start is not None and plant.retire <= plant.start:
        message = f"{name} retires in {plant.retire}, and starts in {plant.start}. Type the year in which it closes."
        yield error("bad-plant", plant.cells["retire"], message)
    elif plant.retire is not None and years and plant.retire <= years[0]:
        message = f"{name} retires in {plant.retire}, so it stands in no planning year. Type a year, not a life."
        yield warning("no-effect", plant.cells["retire"], message if plant.retire < _A_YEAR else _gone(plant))
    if plant.start is not None and years and plant.start > years[-1]:
        message = f"{name} starts in {plant.start}, after the last planning year, so it plays no part."
        yield warning("no-effect", plant.cells["start"], f"{message} Correct the year, or set include to no.")


_A_YEAR = 1000
"""A smaller number was probably meant as a life."""


def _gone(plant: Plant) -> str:
    return f"{plant.name} retires in {plant.retire}, by the first planning year. Correct that, or set include to no."
