"""The public Python names. Faults in the input come back as an outcome, and are not raised."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import pandas as pd
from pandera.pandas import DataFrameSchema

from esm_xl.data.outcome import Outcome as Outcome
from esm_xl.data.problems import InputError as InputError
from esm_xl.data.problems import Problem as Problem
from esm_xl.reading import Source
from esm_xl.solving.pulp_model import PulpModel as PulpModel
from esm_xl.workflows.build import build_pulp_model, schemas_of
from esm_xl.workflows.check import run_check
from esm_xl.workflows.import_model import Units, run_import
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.reduce import run_reduce
from esm_xl.workflows.solve import run_solve
from esm_xl.workflows.steps import read_whole
from esm_xl.workflows.studies.alternatives import find_alternatives
from esm_xl.workflows.studies.compare import compare_scenarios
from esm_xl.workflows.studies.hedge import hedge_scenarios
from esm_xl.workflows.studies.runs import Options
from esm_xl.workflows.studies.stress import stress_plan
from esm_xl.workflows.studies.sweep import run_sweep
from esm_xl.workflows.studies.sweep_designs import SweepRequest
from esm_xl.workflows.studies.variations import Values, as_options, parse_variations

File = str | os.PathLike[str]


def read(source: Source) -> dict[str, pd.DataFrame]:
    """A workbook or CSV folder as tables in the long layout, by sheet, indexed by each value's cell.

    Change them as you like, and pass them to `check`, `solve` or `compare`. Raises InputError if any cannot be read.
    """
    return {name: table.rows.infer_objects() for name, table in read_whole(source).tables.items()}


def check(source: Source, *, annotate: File | None = None) -> Outcome:
    """Every problem of every scenario. `annotate` names a copy to write, with those cells marked."""
    return run_check(Progress(), source, _as_path(annotate))


def schemas(source: Source) -> dict[str, DataFrameSchema]:
    """By sheet, the Pandera schema that `check` runs on its table from `read`: columns, types, ranges and members.

    Validating returns the rows that count: those that have a value, and name nothing that is switched off.
    """
    return schemas_of(source)


def build(source: Source, *, scenario: str | None = None) -> PulpModel:
    """The PuLP `problem`, with readable names, and its `variables` by quantity. Raises InputError if checks fail."""
    return build_pulp_model(source, scenario)


def solve(
    source: Source,
    output: File | None = None,
    *,
    solver: str | None = None,
    time_limit: float | None = None,
    scenario: str | None = None,
    gap: float | None = None,
    csv: File | None = None,
    constraints: Callable[[PulpModel], object] | None = None,
    iamc: File | None = None,
) -> Outcome:
    """Solve one scenario. Files are written only if `output`, `csv` or `iamc` is given. `gap` is in per cent.

    `constraints` is called with what `build` gives, and may add PuLP constraints and variables to its `problem`.
    """
    _check_options(time_limit, gap)
    workbook, folder = _as_path(output), _as_path(csv)
    return run_solve(
        Progress(),
        source,
        workbook,
        solver,
        time_limit,
        scenario,
        gap,
        folder,
        constraints=constraints,
        iamc=_as_path(iamc),
    )


def compare(
    source: Source,
    output: File | None = None,
    *,
    scenarios: Sequence[str] = (),
    solver: str | None = None,
    time_limit: float | None = None,
    gap: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Outcome:
    """Solve all scenarios, or those named. `runs` has each one's outcome, and `tables` all of them stacked."""
    options = _study_options(solver, time_limit, gap, jobs, scheduler)
    return compare_scenarios(Progress(), source, _as_path(output), _as_names(scenarios), options)


def alternatives(
    source: Source,
    output: File | None = None,
    *,
    slack: float,
    of: Sequence[str] = (),
    year: int | None = None,
    scenario: str | None = None,
    solver: str | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Outcome:
    """The least and most capacity of each technology or group, among plans within `slack` per cent of the least cost.

    They are in `ranges`, and with their findings in `tables["Ranges"]`. The other tables stack the plans in `runs`.
    """
    if not 0 <= slack <= 1000:
        raise ValueError("slack is in per cent, and must be from 0 to 1000.")
    options = _study_options(solver, time_limit, None, jobs, scheduler)
    return find_alternatives(Progress(), source, _as_path(output), slack, _as_names(of), year, scenario, options)


def stress(
    source: Source,
    output: File | None = None,
    *,
    plan: File | Outcome,
    scenarios: Sequence[str] = (),
    regret: bool = True,
    solver: str | None = None,
    time_limit: float | None = None,
    gap: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Outcome:
    """Hold the builds of `plan`, a result workbook or an outcome, and operate them in all scenarios, or those named.

    `tables["Scenarios"]` has each one's cost, regret, shortage and emissions, and `findings` says it in sentences.
    """
    options = _study_options(solver, time_limit, gap, jobs, scheduler)
    return stress_plan(Progress(), source, plan, _as_path(output), _as_names(scenarios), regret, options)


def hedge(
    source: Source,
    output: File | None = None,
    *,
    until: int | None = None,
    solver: str | None = None,
    time_limit: float | None = None,
    gap: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Outcome:
    """The plan of least expected cost, which is `objective`. Its builds up to the year `until` are shared.

    `runs` has it in each scenario, and `tables["Plans"]` compares it with the plans made for one scenario each.
    """
    options = _study_options(solver, time_limit, gap, jobs, scheduler)
    return hedge_scenarios(Progress(), source, _as_path(output), until, options)


def sweep(
    source: Source,
    output: File | None = None,
    *,
    set: Mapping[str, Values] | None = None,
    scale: Mapping[str, Values] | None = None,
    one_at_a_time: bool = False,
    samples: int | None = None,
    seed: int | None = None,
    scenario: str | None = None,
    solver: str | None = None,
    time_limit: float | None = None,
    gap: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Outcome:
    """Vary inputs, as in `set={"DiscountRate": [0.03, 0.08]}, scale={"VariableCost[technology=Gas]": [0.5, 2]}`.

    `tables` has the sheets of the workbook, and `findings` its sentences. Raises ValueError for a wrong name or value.
    """
    request = SweepRequest(parse_variations(as_options(set), as_options(scale)), one_at_a_time, samples, seed)
    options = _study_options(solver, time_limit, gap, jobs, scheduler)
    return run_sweep(Progress(), source, _as_path(output), request, scenario, options)


def import_osemosys(
    source: File,
    output: File,
    *,
    config: File | None = None,
    capacity_unit: str | None = None,
    activity_unit: str | None = None,
    currency: str | None = None,
    emission_unit: str | None = None,
) -> Outcome:
    """Write an OSeMOSYS model as a workbook: MathProg data, or otoole's workbook or CSV folder. Units are labels."""
    units = Units(capacity_unit, activity_unit, currency, emission_unit)
    return run_import(Progress(), Path(source), Path(output), _as_path(config), units)


def reduce(source: Source, output: File | None = None, *, days: int) -> Outcome:
    """A full year of steps on so many typical days. `tables` is the new model, as from `read`, ready for `solve`."""
    if not (days >= 1 and float(days).is_integer()):
        raise ValueError("days must be a whole number, at least 1.")
    return run_reduce(Progress(), source, _as_path(output), int(days))


def _study_options(
    solver: str | None, time_limit: float | None, gap: float | None, jobs: int | None, scheduler: str | None
) -> Options:
    _check_options(time_limit, gap)
    if jobs is not None and (jobs < 1 or scheduler):
        raise ValueError("jobs must be at least 1, and cannot be given with a scheduler.")
    return Options(solver, time_limit, gap, jobs, scheduler)


def _check_options(time_limit: float | None, gap: float | None) -> None:
    if time_limit is not None and not time_limit > 0:
        raise ValueError("time_limit must be above 0 seconds.")
    if gap is not None and not 0 <= gap < 100:
        raise ValueError("gap is in per cent, and must be at least 0 and below 100.")


def _as_names(names: Sequence[str]) -> Sequence[str]:
    return [names] if isinstance(names, str) else names


def _as_path(file: File | None) -> Path | None:
    return None if file is None else Path(file)
