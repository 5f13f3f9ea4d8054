"""From the tables of a result to its builds, which must name what the model has."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NoReturn

import pandas as pd

from esm_xl.data import names
from esm_xl.data.builds import BUILT_KINDS, CLOSURES, PLAN_TABLES, PROJECTS, Builds, Decision
from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs, Member
from esm_xl.data.problems import InputError, Problem, error, warning
from esm_xl.reading import readings
from esm_xl.schema import SET_OF_INDEX
from esm_xl.schema.assets import TECHNOLOGY
from esm_xl.schema.records import PLANTS
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.text.wording import listing, quoted

Tables = Mapping[str, pd.DataFrame]

_WITH_EVERY_YEAR = "EmissionPrices"
SHEETS_OF_A_PLAN = (*PLAN_TABLES, CLOSURES, _WITH_EVERY_YEAR, "Run")
_ROUNDING = 1e-9


def check_plan(tables: Tables, inputs: Inputs, document: Document) -> list[Problem]:
    """Raises InputError unless `builds_of` can take these tables."""
    if TECHNOLOGY.new not in tables:
        _refuse(
            "not-a-plan",
            f"The plan has no table {TECHNOLOGY.new}. Give the results that esm-xl solve wrote, for a model that has "
            "a solution.",
        )
    for name in (name for name in (*PLAN_TABLES, CLOSURES) if name in tables):
        columns = {*RESULT_TABLES[name].indices, "value"}
        if not columns <= set(tables[name].columns) or {"scenario", "run"} & set(tables[name].columns):
            _refuse(
                "not-a-plan",
                f"The plan's {name} is not that of one plan, with the columns {listing(sorted(columns))}. If it "
                "is from a study, solve the scenario that you mean with esm-xl solve --scenario.",
            )
    listed = document.tables.get(PLANTS.name)
    known = set(map(names.key, listed.rows["plant"])) if listed else set()
    if unknown := [name for name in tables.get(PROJECTS, {}).get("plant", ()) if names.key(name) not in known]:
        _refuse("plan-mismatch", f"The plan builds {listing(unknown)}, which the sheet Plants does not have. Add it.")
    return [*_other_years(tables, inputs), *_other_units(tables, inputs)]


def builds_of(tables: Tables, inputs: Inputs) -> Builds:
    """Of the model's years. Raises InputError for a row that is at fault."""
    capacity: defaultdict[Decision, float] = defaultdict(float)
    for kind in BUILT_KINDS:
        for decision, value in _rows(tables, kind.new, inputs):
            capacity[decision] += value
    beside_projects = dict(capacity)
    projects = {}
    for (_, year, (plant, *site)), value in _rows(tables, PROJECTS, inputs):
        projects[plant] = year
        whole = Decision(TECHNOLOGY.new, year, tuple(site))
        beside_projects[whole] = beside_projects.get(whole, 0) - value
        if beside_projects[whole] < -1e-6 * value:
            _refuse(
                "not-a-plan",
                f"The plan's Projects has {quoted(plant)}, but its NewCapacity for {whole} is too small to hold it. "
                "To change a project, change both.",
            )
    built = {decision: value for decision, value in beside_projects.items() if value > _ROUNDING * capacity[decision]}
    return Builds(built, projects, dict(_rows(tables, CLOSURES, inputs)))


def _rows(tables: Tables, name: str, inputs: Inputs) -> Iterator[tuple[Decision, float]]:
    """Those above 0."""
    if name not in tables:
        return
    indices = RESULT_TABLES[name].indices
    sets = {index: {names.key(one): str(one) for one in inputs.members[index]} for index in indices if index != "plant"}
    for row, year, *members, typed in tables[name][[*indices, "value"]].itertuples(name=None):
        where, value = f"Row {row} of the plan's {name}", _number(typed)
        if not 0 <= value < math.inf or not isinstance(year := names.member(year, "year"), int):
            _refuse("not-a-plan", f"{where} must have a year, and a value that is a number, 0 or more. Correct it.")
        if value > 0 and year in inputs.members["year"]:
            spelt = (_spelt(cell, index, sets, where) for index, cell in zip(indices[1:], members, strict=True))
            yield Decision(name, year, tuple(spelt)), value


def _spelt(cell: object, index: str, sets: Mapping[str, Mapping[str, str]], where: str) -> str:
    """As in the model."""
    member = str(names.member("" if cell is None else cell, index))
    if index not in sets:
        return member
    if names.key(member) not in sets[index]:
        meant = names.near_miss(member, sets[index].values())
        _refuse(
            "plan-mismatch",
            f"{where} names {quoted(member)}, which is not on the sheet {SET_OF_INDEX[index].name}, or is switched "
            f"off there.{f' Did you mean {quoted(meant)}?' if meant else ''} Add it to the model, or remove the "
            "plan's rows for it.",
        )
    return sets[index][names.key(member)]


def _number(cell: object) -> float:
    """NaN if it is none. The solver's rounding may leave a value just below 0."""
    value = readings(cell).point if isinstance(cell, str) else cell
    if not isinstance(value, int | float) or isinstance(value, bool):
        return math.nan
    return 0.0 if -_ROUNDING < value < 0 else float(value)


def _other_years(tables: Tables, inputs: Inputs) -> Iterator[Problem]:
    """The model may end before the plan does. With any other difference, some builds would have no year."""
    cells = (tables[name].get("year", ()) for name in (*PLAN_TABLES, _WITH_EVERY_YEAR) if name in tables)
    found: set[Member] = {names.member(cell, "year") for column in cells for cell in column}
    planned, years = sorted(year for year in found if isinstance(year, int)), list(inputs.members["year"])
    if planned and planned[: len(years)] != years:
        _refuse(
            "plan-mismatch",
            f"The plan is for {listing(planned, 8)}, but the model's years are {listing(years, 8)}. On the sheet "
            "Years, list the plan's years, or only the first of them.",
        )
    if len(planned) > len(years):
        message = (
            f"The model ends in {years[-1]}, so the plan's builds in {listing(planned[len(years) :])} are left out."
        )
        yield warning("plan-differs", None, message)


def _other_units(tables: Tables, inputs: Inputs) -> Iterator[Problem]:
    facts = tables.get("Run", pd.DataFrame())
    for setting, unit in facts.iloc[:, :2].itertuples(index=False) if facts.shape[1] > 1 else ():
        if setting in ("PowerUnit", "EnergyUnit") and unit != inputs.settings[setting]:
            message = (
                f"The plan was made with the {setting} {quoted(unit)}, and this model has "
                f"{quoted(inputs.settings[setting])}. Its numbers are not converted: make the units the same."
            )
            yield warning("plan-differs", inputs.setting_cells.get(setting), message)


def _refuse(code: str, message: str) -> NoReturn:
    raise InputError([error(code, None, message)])
