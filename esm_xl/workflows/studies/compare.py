"""Joins the stages for `compare`."""

from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path

from esm_xl.checks import Acceptance, Checker
from esm_xl.data.outcome import Outcome
from esm_xl.reading import Source
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome
from esm_xl.workflows.studies.differences import input_differences
from esm_xl.workflows.studies.runs import Options
from esm_xl.workflows.studies.steps import deliver, read_for_study, solve_study, with_jobs
from esm_xl.writing.studies.comparison import write_comparison


def compare_scenarios(
    progress: Progress, source: Source, output: Path | None, named: Sequence[str], options: Options
) -> Outcome:
    def work() -> Outcome:
        document = read_for_study(progress, source, output)
        with progress.stage("check"):
            checker = Checker(document)
            chosen = list(dict.fromkeys(map(checker.scenario, named))) or checker.scenarios
            base = checker.check(checker.scenario(None))
            runs = {scenario.name: cache(partial(checker.check, scenario)) for scenario in chosen}
            usable = [checked for prepare in runs.values() if (checked := prepare()).usable]
        if not base.inputs or not usable:
            return Acceptance(document).apply(Outcome("invalid", checker.check_all()))
        study = solve_study(progress, document, base.inputs, runs, with_jobs(options, usable), output, "scenario")
        study.outcome.tables["InputDifferences"] = input_differences(base.inputs, study.run_inputs)
        descriptions = {scenario.name: scenario.description for scenario in chosen}
        return deliver(
            progress, study.outcome, output, partial(write_comparison, study=study, descriptions=descriptions)
        )

    return as_outcome(progress, work)
