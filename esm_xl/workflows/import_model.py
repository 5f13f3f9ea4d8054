"""`import`: from an OSeMOSYS model to a workbook."""

from functools import partial
from pathlib import Path

from esm_xl.checks import Checker
from esm_xl.data.outcome import Outcome
from esm_xl.importing import Units, read_osemosys, translate
from esm_xl.reading import read_document
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome, read_whole
from esm_xl.writing.files import try_output, write_whole
from esm_xl.writing.import_sheet import write_import_sheet
from esm_xl.writing.template import write_template

__all__ = ["Units", "run_import"]


def run_import(progress: Progress, source: Path, output: Path, config: Path | None, units: Units) -> Outcome:
    """A model that contradicts itself is written all the same, so that its errors can be mended in their cells."""

    def work() -> Outcome:
        try_output(output, source, replace=False)
        with progress.stage("read"):
            translation = translate(read_osemosys(source, config), units)
            document = read_whole(translation.tables)
        with progress.stage("write"):
            add_notes = partial(write_import_sheet, notes=translation.notes)
            written, renamed = write_whole(output, partial(write_template, document=document, add_sheets=add_notes))
        with progress.stage("check"):
            errors = [found for found in Checker(read_document(written)).check_all() if found.severity == "error"]
        return Outcome("invalid" if errors else "valid", [*errors, *translation.warnings, *renamed], output=written)

    return as_outcome(progress, work)
