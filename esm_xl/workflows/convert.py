"""The commands that write a model in another form: template and export."""

from collections.abc import Collection
from functools import partial
from pathlib import Path

from esm_xl.checks import Acceptance, Checker
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import Problem, has_errors
from esm_xl.examples import example_tables
from esm_xl.model import build_model
from esm_xl.reading import read_document
from esm_xl.schema.topics import Topic
from esm_xl.workflows.foresight import foresight_not_used
from esm_xl.workflows.losses import losses
from esm_xl.workflows.migration import Migration, migrate
from esm_xl.workflows.original import read_original
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome, read_whole
from esm_xl.writing.csv_model import write_csv_model
from esm_xl.writing.files import try_output, write_whole
from esm_xl.writing.template import write_template

_FILE_KINDS = (".xlsx", ".lp", ".mps")
_NO_FOLDER = (*_FILE_KINDS, ".csv", ".xls", ".xlsm", ".xlsb", ".ods")


def run_template(
    progress: Progress,
    output: Path,
    example: str | None = None,
    source: Path | None = None,
    asked: Collection[Topic | str] = (),
) -> Outcome:
    """`asked` has the topics and single sheets to add."""

    def work() -> Outcome:
        try_output(output, source, replace=False)
        if source:
            return _rewrite(progress, source, output, lay_out=True, asked=asked)
        with progress.stage("write"):
            document = read_whole(example_tables(example)) if example else None
            return _written(*write_whole(output, partial(write_template, document=document, asked=asked)))

    return as_outcome(progress, work)


def run_export(progress: Progress, source: Path, output: Path, scenario: str | None = None) -> Outcome:
    def work() -> Outcome:
        kind = output.suffix.lower()
        if kind in _NO_FOLDER:
            try_output(output, source, _FILE_KINDS, replace=kind != ".xlsx")
        if kind in (".lp", ".mps"):
            return _export_program(progress, source, output, scenario)
        return _rewrite(progress, source, output, lay_out=False)

    return as_outcome(progress, work)


def _rewrite(
    progress: Progress, source: Path, output: Path, lay_out: bool, asked: Collection[Topic | str] = ()
) -> Outcome:
    """With `lay_out` the model moves to the newest format. Else it stays in its own."""
    with progress.stage("read"):
        original = read_original(source)
        document, remarks = original.document, original.remarks
        migration = migrate(document) if lay_out else Migration(document)
        hidden = {migration.renamed_sheets.get(name, name): very for name, very in original.hidden.items()}
    # What reading said of a sheet or column that is now renamed is out of date.
    changed = {(problem.sheet, problem.cell) for problem in migration.problems}
    problems = [problem for problem in document.problems if (problem.sheet, problem.cell) not in changed]
    problems += migration.problems + original.warnings
    with progress.stage("write"):
        if output.suffix.lower() == ".xlsx":
            write = partial(
                write_template,
                document=migration.document,
                lay_out=lay_out,
                remarks=remarks,
                hidden=hidden,
                asked=asked,
            )
            output, warnings = write_whole(output, write)
            problems += warnings
        else:
            write_csv_model(output, document, remarks)
        problems += losses(source, output, empty_sheets=migration.empty_sheets)
        return Acceptance(document).set_apart(_written(output, problems))


def _export_program(progress: Progress, source: Path, output: Path, scenario: str | None) -> Outcome:
    from esm_xl.writing.lp_file import write_lp_file

    with progress.stage("read"):
        document = read_document(source)
    with progress.stage("check"):
        checker = Checker(document)
        checked = checker.check_for_solving(checker.scenario(scenario))
    if not checked.inputs or has_errors(checked.problems):
        return Acceptance(document).apply(Outcome("invalid", checked.problems))
    with progress.stage("build"):
        model = build_model(checked.inputs)
    unused = foresight_not_used(checked.inputs, "The file holds one problem, in which all years are seen at once.")
    with progress.stage("write"):
        output, renamed = write_whole(output, partial(write_lp_file, model=model, mps=output.suffix.lower() == ".mps"))
    return Acceptance(document).apply(_written(output, checked.problems + unused + renamed))


def _written(output: Path, problems: list[Problem]) -> Outcome:
    return Outcome("valid", problems, output=output)
