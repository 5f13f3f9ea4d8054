"""Each sheet's Pandera schema, for users who change the tables in Python."""

from dataclasses import replace

import pandera.pandas as pa

from esm_xl.checks.calendar import calendar_rules
from esm_xl.checks.findings import Findings
from esm_xl.checks.groups import add_groups, group_rules
from esm_xl.checks.limit_terms import term_rules
from esm_xl.checks.plants import plant_rules
from esm_xl.checks.rows import parameter_rules
from esm_xl.checks.scenarios import BASE_KEY, check_scenarios, listed_scenarios
from esm_xl.checks.schemas import TableRules
from esm_xl.checks.sets import check_sets, set_rules
from esm_xl.checks.settings import check_settings, settings_schema
from esm_xl.data.document import Document
from esm_xl.schema import PARAMETERS, SETS

_RECORD_RULES = {"Plants": plant_rules, "Groups": group_rules, "LimitTerms": term_rules, "Calendar": calendar_rules}


def sheet_schemas(document: Document) -> dict[str, pa.DataFrameSchema]:
    """For each table that was read, the schema that `check` runs on it.

    Two things that `check` settles later, scenario by scenario, are part of these schemas: which scenarios there
    are, and whether a year between the planning years is allowed.
    """
    findings = Findings(document.problems, document.damaged)
    scenarios = check_scenarios(document, findings)
    typed = check_settings(document, findings)
    ignores_names = typed.resolve((BASE_KEY,))[0]["UnknownNames"] == "ignore"
    interpolates = any(typed.resolve(one.layers)[0]["InterpolateYears"] == "yes" for one in scenarios.values())
    sets = check_sets(document, findings)
    add_groups(document, sets, findings)

    schemas = {}
    for name, table in document.tables.items():
        if name == "Settings":
            schemas[name] = settings_schema()
            continue
        if name in SETS:
            rules = set_rules(table, SETS[name], sets)
        elif name in PARAMETERS:
            declared = PARAMETERS[name]
            any_year = interpolates and declared.interpolation != "never"
            rules = parameter_rules(table, declared, sets, any_year)
            if listed_scenarios(document):
                known = {key: scenario.name for key, scenario in scenarios.items()}
                rules = replace(rules, members={**rules.members, "scenario": known})
        elif name in _RECORD_RULES:
            rules = _RECORD_RULES[name](table, sets)
        else:
            rules = TableRules(name, {}, texts=tuple(table.rows.columns))
        if ignores_names:
            rules = replace(rules, members={key: known for key, known in rules.members.items() if key == "scenario"})
        schemas[name] = rules.schema()
    return schemas
