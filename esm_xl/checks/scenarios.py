"""Which scenarios there are, and whose rows apply to each."""

import re
from dataclasses import dataclass

import numpy as np

from esm_xl.checks.findings import Findings, keys_of
from esm_xl.checks.probabilities import probability_faults
from esm_xl.checks.scenario_slips import scenario_slips
from esm_xl.data import names
from esm_xl.data.document import Document, Table
from esm_xl.data.problems import Cell, error, grouped, warning
from esm_xl.schema import BASE_SCENARIO
from esm_xl.schema.records import PLANTS
from esm_xl.schema.sets import SCENARIOS
from esm_xl.text.wording import quoted

BASE_KEY = names.key(BASE_SCENARIO)


@dataclass(frozen=True)
class Scenario:
    name: str
    description: str
    layers: tuple[str, ...]
    """The keys of the scenarios whose rows apply, Base first. Later ones win."""


def scenario_keys(table: Table) -> np.ndarray:
    if "scenario" not in table.rows:
        return np.full(len(table.rows), BASE_KEY, dtype=object)
    return keys_of(table.rows["scenario"].fillna(BASE_SCENARIO))


def check_scenarios(document: Document, findings: Findings) -> dict[str, Scenario]:
    """By matching key, Base first."""
    used = _used(document)
    listed = listed_scenarios(document)
    for sheet, slip in scenario_slips(document, listed is not None):
        findings.add(sheet, slip)
    if listed is None:
        found = {key: Scenario(name, "", (BASE_KEY, key)) for key, (name, _) in used.items()}
        scenarios = {BASE_KEY: Scenario(BASE_SCENARIO, "", (BASE_KEY,))} | found
    else:
        scenarios = _listed(listed, findings)
        for key, scenario in scenarios.items():
            if key != BASE_KEY and not used.keys() & set(scenario.layers):
                message = f"No row names {quoted(scenario.name)}, so it equals Base. Name it in a scenario column."
                findings.add(listed.name, warning("empty-scenario", listed.sheet, message))
    for cell, message in probability_faults(document, [scenario.name for scenario in scenarios.values()]):
        findings.add(SCENARIOS.name, warning("odd-probability", cell, f"{message} Only hedge uses it."))
    for key, (name, cells) in used.items():
        if name == "*":
            message = "A scenario cannot be *. Leave the cell empty for a row that applies to all scenarios."
            findings.add(SCENARIOS.name, grouped(error, "bad-name", cells, message))
        elif key not in scenarios and SCENARIOS.name not in document.damaged:
            findings.add(SCENARIOS.name, grouped(error, "unknown-scenario", cells, unknown_scenario(name, scenarios)))
    return scenarios


def listed_scenarios(document: Document) -> Table | None:
    """The Scenarios sheet, if it lists any. Without it, every name in a scenario column is one."""
    table = document.tables.get(SCENARIOS.name)
    return table if table and table.rows["scenario"].notna().any() else None


def unknown_scenario(name: str, scenarios: dict[str, Scenario]) -> str:
    known = [scenario.name for scenario in scenarios.values()]
    meant = names.nearest(name, known)
    hint = f"Did you mean {quoted(meant)}?" if meant else f"The scenarios are: {', '.join(known)}."
    return f"There is no scenario {quoted(name)}. {hint} Correct the name, or add it to the Scenarios sheet."


def _used(document: Document) -> dict[str, tuple[str, list[Cell]]]:
    used: dict[str, tuple[str, list[Cell]]] = {}
    for table in document.tables.values():
        filled = "plant" if table.name == PLANTS.name else "value"
        if "scenario" in table.rows and filled in table.rows:
            for label, name in table.rows["scenario"][table.rows[filled].notna()].dropna().items():
                used.setdefault(names.key(name), (name, []))[1].append(table.cell(label, "scenario"))
    used.pop(BASE_KEY, None)
    return used


def _listed(table: Table, findings: Findings) -> dict[str, Scenario]:
    rows = table.rows.reindex(columns=["scenario", "description", "based_on"]).astype(object).fillna("")
    scenarios = {BASE_KEY: Scenario(BASE_SCENARIO, "", (BASE_KEY,))}
    labels: dict[str, str] = {}
    for label, (name, description, _) in rows[rows["scenario"] != ""].iterrows():
        key = names.key(name)
        if key in labels:
            message = f"{quoted(name)} is already listed in {labels[key]}. Give each scenario one row."
            findings.add(table.name, error("repeated-member", table.cell(label), message))
        labels[key] = label
        scenarios[key] = Scenario(BASE_SCENARIO if key == BASE_KEY else name, description, ())

    parents: dict[str, list[str]] = {BASE_KEY: []}
    for key, label in labels.items():
        text = rows["based_on"][label]
        parts = [text] if names.key(text) in scenarios else [part for part in re.split("[,;]", text) if part.strip()]
        for part in parts:
            if names.key(part) not in scenarios:
                message = unknown_scenario(part.strip(), scenarios)
                findings.add(table.name, error("unknown-scenario", table.cell(label, "based_on"), message))
        parents[key] = [names.key(part) for part in parts if names.key(part) in scenarios]
    if parents[BASE_KEY]:
        message = "Every scenario builds on Base, so Base cannot be based on another. Clear the cell."
        findings.add(table.name, error("scenario-cycle", table.cell(labels[BASE_KEY], "based_on"), message))
        parents[BASE_KEY] = []

    layers: dict[str, tuple[str, ...]] = {}

    def stack(key: str, path: tuple[str, ...]) -> tuple[str, ...]:
        if key in path:
            circle = " -> ".join(scenarios[step].name for step in (*path[path.index(key) :], key))
            message = f"These scenarios are based on each other in a circle: {circle}. Remove one from based_on."
            findings.add(table.name, error("scenario-cycle", table.cell(labels[path[-1]], "based_on"), message))
            return ()
        if key not in layers:
            below = [layer for parent in parents[key] for layer in stack(parent, (*path, key))]
            # A shared ancestor applies once, first, so that it does not undo what was built on it.
            layers[key] = tuple(dict.fromkeys([BASE_KEY, *below, key]))
        return layers[key]

    return {key: Scenario(found.name, found.description, stack(key, ())) for key, found in scenarios.items()}
