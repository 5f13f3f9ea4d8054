"""`check`: every problem of every scenario."""

from pathlib import Path

from esm_xl.checks import Acceptance, Checker
from esm_xl.data.document import Document
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import Problem, has_errors
from esm_xl.reading import Source, hidden_sheets, is_xlsx, plain_sheets, read_document
from esm_xl.workflows.losses import losses
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome, path_of
from esm_xl.writing.annotated import earlier_lists, plain_copy, write_annotated
from esm_xl.writing.files import Written, try_output, write_whole


def run_check(progress: Progress, source: Source, annotate: Path | None) -> Outcome:
    def work() -> Outcome:
        path = path_of(source)
        if annotate:
            if path is None:
                raise ValueError("Only a workbook or a folder can be annotated.")
            try_output(annotate, path, (".xlsx", ".xlsm"))
        with progress.stage("read"):
            document = read_document(source)
        with progress.stage("check"):
            checker = Checker(document)
            problems = checker.check_all()
        outcome = Acceptance(document).apply(Outcome("invalid" if has_errors(problems) else "valid", problems))
        outcome.scenarios = [scenario.name for scenario in checker.scenarios]
        if annotate and path:
            with progress.stage("write"):
                outcome.output, warnings = _annotate(document, path, outcome.problems, annotate)
            outcome.problems += warnings
        return outcome

    return as_outcome(progress, work)


def _annotate(document: Document, source: Path, problems: list[Problem], output: Path) -> Written:
    def write(draft: Path) -> None:
        workbook = source.read_bytes() if is_xlsx(source) else plain_copy(plain_sheets(source), hidden_sheets(source))
        write_annotated(draft, workbook, problems, earlier_lists(document), output.suffix.lower() == ".xlsm")

    copy, warnings = write_whole(output, write)
    return copy, warnings + losses(source, copy, macros_advice="To keep them, end the copy's name in .xlsm.")
