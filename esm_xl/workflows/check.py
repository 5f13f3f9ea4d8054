"""`check`: every problem of every scenario."""

from functools import partial
from pathlib import Path

from esm_xl.checks import Checker
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import has_errors
from esm_xl.reading import Source, read_document
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome, path_of
from esm_xl.writing.files import try_output, write_whole


def run_check(progress: Progress, source: Source, annotate: Path | None) -> Outcome:
    def work() -> Outcome:
        path = path_of(source)
        if annotate:
            if path is None:
                raise ValueError("Only a workbook or a folder can be annotated.")
            try_output(annotate, path)
        with progress.stage("read"):
            document = read_document(source)
        with progress.stage("check"):
            problems = Checker(document).check_all()
        outcome = Outcome("invalid" if has_errors(problems) else "valid", problems)
        if annotate and path:
            from esm_xl.writing.annotated import write_annotated

            with progress.stage("write"):
                outcome.output, renamed = write_whole(
                    annotate, partial(write_annotated, source=path, problems=problems)
                )
                outcome.problems += renamed
        return outcome

    return as_outcome(progress, work)
