"""`reduce`: from a full year of steps to a workbook on typical days."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from esm_xl.checks import Acceptance, Checker
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import InputError, has_errors
from esm_xl.reading import Source
from esm_xl.reducing import CheckedScenario, Reduction, compare_series, energy_not_kept, reduce_document
from esm_xl.workflows.losses import losses
from esm_xl.workflows.migration import Migration, migrate
from esm_xl.workflows.original import Original, read_original
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome, path_of
from esm_xl.writing.files import Written, try_output, write_whole
from esm_xl.writing.template import write_template
from esm_xl.writing.typical_days import write_typical_days

_DISORDER = ("stamps-backwards", "swapped-dates")
"""Warnings that the rows of Hours may not be in the order of time. No trace of them would be left on typical days."""


def run_reduce(progress: Progress, source: Source, output: Path | None, days: int) -> Outcome:
    def work() -> Outcome:
        path = path_of(source)
        if output:
            try_output(output, path, replace=False)
        with progress.stage("read"):
            original = read_original(source)
        with progress.stage("check"):
            checker = Checker(original.document)
            checked = _valid_or_refused(checker, Acceptance(original.document))
            migration = migrate(original.document)
            full = _scenarios(checker if migration.document is original.document else Checker(migration.document))
        with progress.stage("build"):
            reduction = reduce_document(migration.document, full, days)
            reduced = [scenario.inputs for scenario in _scenarios(Checker(reduction.document))]
            changes = [*reduction.changes, *energy_not_kept([scenario.inputs for scenario in full], reduced)]
            reduction = replace(reduction, changes=changes)
        # What was said of a sheet or column that is now renamed is out of date.
        renamed = {(problem.sheet, problem.cell) for problem in migration.problems}
        problems = [problem for problem in checked.problems if (problem.sheet, problem.cell) not in renamed]
        tables = {name: table.rows.infer_objects() for name, table in reduction.document.tables.items()}
        outcome = replace(checked, problems=[*problems, *migration.problems, *changes], tables=tables)
        if output:
            with progress.stage("write"):
                outcome.output, warnings = _write(output, original, migration, reduction, reduced)
                lost = losses(path, outcome.output, empty_sheets=migration.empty_sheets) if path else []
            outcome.problems += [*original.warnings, *warnings, *lost]
            outcome.findings = [
                "A plan made on typical days can fall short in the full year. To test it, solve this workbook, and "
                f'then type: esm-xl stress "{path or "FULL_YEAR"}" --plan RESULTS'
            ]
        return outcome

    return as_outcome(progress, work)


def _valid_or_refused(checker: Checker, acceptance: Acceptance) -> Outcome:
    """As for `solve`, a scenario other than Base may have no solution."""
    outcome = acceptance.apply(Outcome("valid", checker.check_for_solving(checker.scenario(None)).problems))
    problems = [replace(found, severity="error") if found.code in _DISORDER else found for found in outcome.problems]
    if has_errors(problems):
        raise InputError(problems)
    return outcome


def _scenarios(checker: Checker) -> list[CheckedScenario]:
    scenarios = []
    for scenario in checker.scenarios:
        checked = checker.check(scenario)
        if checked.inputs is None:
            raise InputError(checked.problems)
        scenarios.append(CheckedScenario(checked.inputs, scenario.layers))
    return scenarios


def _write(
    output: Path, original: Original, migration: Migration, reduction: Reduction, reduced: list[Inputs]
) -> Written:
    # A comment whose cell is gone is listed on a sheet of its own, and so is a note whose row is gone.
    remarks = replace(original.remarks, comments=reduction.notes_left_out | original.remarks.comments)
    hidden = {migration.renamed_sheets.get(name, name): very for name, very in original.hidden.items()}
    source_name = original.document.path.name if original.document.path else "the full-year model"
    comparisons = compare_series(reduction.series, reduced)
    record = partial(write_typical_days, reduction=reduction, comparisons=comparisons, source=source_name)
    write = partial(write_template, document=reduction.document, remarks=remarks, hidden=hidden, add_sheets=record)
    return write_whole(output, write)
