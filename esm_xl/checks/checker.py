"""Checks a document once, and each of its scenarios on demand."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from esm_xl.checks.across import check_across
from esm_xl.checks.across.contradictions import CONTRADICTION
from esm_xl.checks.calendar import check_calendar
from esm_xl.checks.defaults import with_defaults
from esm_xl.checks.fields import typed_field
from esm_xl.checks.findings import Findings
from esm_xl.checks.groups import add_groups
from esm_xl.checks.limit_terms import check_limit_terms
from esm_xl.checks.overrides import Override
from esm_xl.checks.plants import check_plants
from esm_xl.checks.rows import Rows, check_rows
from esm_xl.checks.scenarios import BASE_KEY, Scenario, check_scenarios, unknown_scenario
from esm_xl.checks.scopes import by_scope, routed
from esm_xl.checks.sets import check_sets
from esm_xl.checks.settings import check_settings
from esm_xl.checks.size import enforce_flows, enforce_set_sizes
from esm_xl.data import names
from esm_xl.data.document import Document
from esm_xl.data.field import Field
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis
from esm_xl.data.problems import InputError, Problem, error
from esm_xl.data.records import Plant
from esm_xl.schema import BASE_SCENARIO, FIELDS, PARAMETERS, SETS
from esm_xl.schema.fields import GROUP_INDEX, PLANT_CAPACITY

_NO_SOLUTION = (CONTRADICTION, "no-supply")


@dataclass(frozen=True)
class Checked:
    inputs: Inputs | None
    """None where a set is empty or at fault."""
    problems: list[Problem]

    @property
    def usable(self) -> bool:
        """A contradiction is sound data with no solution, which solving explains in full."""
        return self.inputs is not None and all(p.severity != "error" or p.code == CONTRADICTION for p in self.problems)


class Checker:
    def __init__(self, document: Document) -> None:
        self._findings = findings = Findings(document.problems, document.damaged)
        self._scenarios = check_scenarios(document, findings)
        self._settings = check_settings(document, findings)
        findings.ignore_unknown_names = self._settings.resolve((BASE_KEY,))[0]["UnknownNames"] == "ignore"
        self._sets = check_sets(document, findings)
        enforce_set_sizes(self._sets)
        add_groups(document, self._sets, findings)
        findings.version = document.format_version
        findings.groups = {index: self._sets.by_key(group).keys() for index, group in GROUP_INDEX.items()}
        self._calendar = check_calendar(document, self._sets, findings)
        self._plants = check_plants(document, self._sets, findings)
        self._terms = check_limit_terms(document, self._sets, findings)
        interpolates = any(self._settings.resolve(one.layers)[0]["InterpolateYears"] == "yes" for one in self.scenarios)
        self._rows: dict[str, Rows] = {}
        for name, table in document.tables.items():
            if name in PARAMETERS:
                rows = check_rows(table, PARAMETERS[name], self._sets, findings, interpolates)
                self._rows |= by_scope(rows, PARAMETERS[name], self._sets)

    @property
    def scenarios(self) -> list[Scenario]:
        return list(self._scenarios.values())

    def scenario(self, name: str | None) -> Scenario:
        key = names.key(name or BASE_SCENARIO)
        if key not in self._scenarios:
            raise InputError([error("unknown-scenario", None, unknown_scenario(str(name), self._scenarios))])
        return self._scenarios[key]

    def check(self, scenario: Scenario, overrides: Sequence[Override] = ()) -> Checked:
        """One scenario's inputs, with the problems of the document and its own."""
        findings, sets = self._findings.copy(), self._sets
        if any(declared.required and not sets.members[declared.index] for declared in SETS.values()):
            return Checked(None, findings.problems)
        settings, setting_cells = self._settings.resolve(scenario.layers)
        for override in overrides:
            findings.add(override.name, *override.change_settings(settings, setting_cells))
        plants, capacities = self._plants.resolve(scenario.layers)
        rows = self._rows | ({PLANT_CAPACITY.name: capacities} if capacities else {})
        fields: dict[str, Field] = {}
        inputs = replace(self._inputs(scenario, plants), fields=fields, settings=settings, setting_cells=setting_cells)
        edits = [edit for override in overrides for edit in routed(override, self._rows, scenario.layers, sets)]
        for hourly in (False, True):
            if hourly:
                enforce_flows(inputs)
            for name, declared in FIELDS.items():
                if ("hour" in declared.indices) == hourly:
                    fields[name] = typed_field(declared, rows.get(name), scenario.layers, edits, inputs, findings)
        if not findings.damaged.isdisjoint(SETS):
            return Checked(None, findings.problems)
        inputs = with_defaults(inputs)
        return Checked(inputs, findings.problems + check_across(inputs, findings.damaged, findings.problems))

    def _inputs(self, scenario: Scenario, plants: Sequence[Plant]) -> Inputs:
        """Without fields and settings."""
        sets = self._sets
        hours = (Axis.whole("hour", len(sets.members["hour"])),)
        return Inputs(
            members={**sets.members, "plant": [plant.name for plant in plants]},
            member_cells={**sets.cells, "plant": [plant.cells["plant"] for plant in plants]},
            weight=Array(hours, sets.weight),
            duration=Array(hours, sets.duration),
            run=Array(hours, sets.run),
            link_ends=sets.link_ends,
            calendar=self._calendar,
            fields={},
            settings={},
            colors=sets.colors,
            scenario=scenario.name,
            groups=sets.groups,
            homes=sets.homes,
            plants=plants,
            limits_every=sets.limits_every,
            limit_terms=self._terms.resolve(scenario.layers),
            emission_units=sets.emission_units,
        )

    def check_all(self) -> list[Problem]:
        base = self.check(self.scenario(None)).problems
        return ordered(base + self._beyond(base, self.scenarios[1:]))

    def check_for_solving(self, scenario: Scenario) -> Checked:
        """Mistakes in other scenarios count too, but not that they have no solution."""
        checked = self.check(scenario)
        elsewhere = self._beyond(checked.problems, [other for other in self.scenarios if other != scenario])
        mistakes = [p for p in elsewhere if p.severity == "error" and p.code not in _NO_SOLUTION]
        return Checked(checked.inputs, ordered(checked.problems + mistakes))

    def _beyond(self, known: list[Problem], scenarios: list[Scenario]) -> list[Problem]:
        seen = {(problem.code, problem.sheet, problem.cell) for problem in known}
        found = []
        for scenario in scenarios:
            fresh = [p for p in self.check(scenario).problems if (p.code, p.sheet, p.cell) not in seen]
            seen |= {(problem.code, problem.sheet, problem.cell) for problem in fresh}
            found += [replace(p, message=f"In the scenario {scenario.name}: {p.message}") for p in fresh]
        return found


def ordered(problems: list[Problem]) -> list[Problem]:
    return sorted(problems, key=lambda problem: problem.severity != "error")
