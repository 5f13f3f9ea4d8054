"""`stress`: a plan's builds, held fixed and operated in each scenario."""

import os
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

import pandas as pd

from esm_xl.checks import SHEETS_OF_A_PLAN, Acceptance, Checker, builds_of, check_plan
from esm_xl.data.outcome import Outcome
from esm_xl.reading import Source, read_result_tables
from esm_xl.results import Study
from esm_xl.results.futures import figures_of, scenario_table, stress_findings
from esm_xl.solving.futures import Commitment
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome
from esm_xl.workflows.studies import futures_runs
from esm_xl.workflows.studies.futures_runs import HeldPlan
from esm_xl.workflows.studies.ledger import Prepare
from esm_xl.workflows.studies.runs import Options, Task
from esm_xl.workflows.studies.steps import deliver, gathered, read_for_study, solve_runs, with_jobs
from esm_xl.writing.files import try_output
from esm_xl.writing.studies.stress import write_stress

PlanSource = str | os.PathLike[str] | Outcome


def stress_plan(
    progress: Progress, source: Source, plan: PlanSource, output: Path | None, named: Sequence[str], regret: bool,
    options: Options,
) -> Outcome:  # fmt: skip
    """`regret`: also find each scenario's own best plan."""

    def work() -> Outcome:
        document = read_for_study(progress, source, output)
        with progress.stage("check"):
            plan_tables = _tables_of(plan, output)
            checker = Checker(document)
            scenarios = futures_runs.checked_scenarios(checker, named)
            first = checker.scenario(None)
            base = (scenarios.get(first.name) or checker.check(first)).inputs
            if not base or not any(futures_runs.for_holding(checked).usable for checked in scenarios.values()):
                return Acceptance(document).apply(Outcome("invalid", checker.check_all()))
            remarks = check_plan(plan_tables, base, document)
            builds, commitment = builds_of(plan_tables, base), Commitment.of(base)

        tasks: dict[str, Prepare] = {}
        for name, checked in scenarios.items():
            tasks[name] = HeldPlan(futures_runs.for_holding(checked), builds, commitment)
            if regret:
                tasks[_best_plan(name)] = Task(checked)
        ledger = solve_runs(progress, tasks, with_jobs(options, list(scenarios.values())), output)
        best = {name: ledger.outcomes[_best_plan(name)] for name in scenarios if regret}
        held = {name: ledger.outcomes[name] for name in scenarios}
        outcome = gathered(document, held, [ledger], [*remarks, *futures_runs.without_best_plan(held, best)])
        futures_runs.tell_of_other_runs(outcome, {_best_plan(name): run for name, run in best.items()})

        table = scenario_table(outcome.runs, best, ledger.inputs)
        outcome.tables = {"Scenarios": table} | futures_runs.tables_by_scenario(outcome.runs)
        adapting = futures_runs.adapting_assets(base, commitment)
        outcome.findings = stress_findings(outcome.runs, table, builds, adapting, base)
        outcome.figures = {"scenarios": figures_of(table)}
        write = partial(
            write_stress,
            study=Study(document, base, outcome, ledger.inputs),
            plan_name="the plan given in Python" if isinstance(plan, Outcome) else Path(plan).name,
            adapting=adapting,
        )
        return deliver(progress, outcome, output, write)

    return as_outcome(progress, work)


def _best_plan(scenario: str) -> str:
    return f"the best plan for {scenario}"


def _tables_of(plan: PlanSource, output: Path | None) -> Mapping[str, pd.DataFrame]:
    if isinstance(plan, Outcome):
        return plan.tables
    if output:
        try_output(output, Path(plan))
    return read_result_tables(Path(plan), SHEETS_OF_A_PLAN)
