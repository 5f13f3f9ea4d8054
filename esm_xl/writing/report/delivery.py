"""Decides which files a solve leaves, and what becomes of an earlier solve's."""

import contextlib
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import InputError, Problem
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.writing import book
from esm_xl.writing.files import set_aside, try_folder, try_output, write_whole
from esm_xl.writing.iamc_file import try_iamc, write_iamc
from esm_xl.writing.ownership import Content, content_of
from esm_xl.writing.report.explanation import write_explanation
from esm_xl.writing.report.workbook import write_results
from esm_xl.writing.rescue import fail_if_unwritten, write_or_rescue
from esm_xl.writing.result_tables import set_aside_result_tables, write_result_tables
from esm_xl.writing.tables import write_table_csv


def keep_log(outcome: Outcome, workbook: Path | None, tag: str = "") -> None:
    """Save what a failed solver printed, beside the workbook, and say where."""
    if not workbook or not any(problem.code == "solver-failed" for problem in outcome.problems):
        return
    path = workbook.with_name(f"{workbook.stem}{tag}_solver.log")
    with contextlib.suppress(InputError):  # The solver's failure is the news, with or without its log.
        log, _ = write_whole(path, lambda draft: draft.write_text(outcome.solver_log, encoding="utf-8"))
        outcome.problems = [
            replace(problem, message=f"{problem.message} Its log is in {log}.")
            if problem.code == "solver-failed"
            else problem
            for problem in outcome.problems
        ]


@dataclass(frozen=True)
class Delivery:
    workbook: Path | None
    csv_folder: Path | None
    source: Path | None
    iamc: Path | None = None

    def try_paths(self) -> None:
        """Before solving: raise InputError unless the files can be written."""
        if self.workbook:
            try_output(self.workbook, self.source)
            try_output(_explanation_beside(self.workbook), self.source)
        if self.csv_folder:
            try_folder(self.csv_folder, self.source)
        if self.iamc:
            try_iamc(self.iamc, self.source, self.workbook)

    def deliver(self, document: Document, inputs: Inputs, outcome: Outcome) -> None:
        """Sets the outcome's `output`, and adds to its problems."""
        if outcome.tables:
            if self.csv_folder:
                write_or_rescue(outcome, self.csv_folder, partial(_write_tables, outcome))
            if self.iamc:
                write_or_rescue(outcome, self.iamc, partial(write_iamc, document, inputs, outcome))
            if self.workbook:
                write_or_rescue(outcome, self.workbook, partial(_write_plan, document, inputs, outcome))
            fail_if_unwritten(outcome)
            return
        outcome.problems += self._set_aside_results()
        keep_log(outcome, self.workbook)
        if self.workbook and outcome.conflicts:
            write = partial(_write_explanation, document, inputs, outcome)
            write_or_rescue(outcome, _explanation_beside(self.workbook), write)

    def _set_aside_results(self) -> list[Problem]:
        problems = set_aside(self.iamc) if self.iamc else []
        if self.workbook:
            # The long tables are known by their workbook, so it goes last.
            for path in [*(_table_beside(self.workbook, name) for name in RESULT_TABLES), self.workbook]:
                problems += set_aside(path)
        if self.csv_folder:
            problems += set_aside_result_tables(self.csv_folder)
        return problems


def _write_tables(outcome: Outcome, folder: Path) -> None:
    outcome.problems += write_result_tables(folder, outcome.tables)


def _write_plan(document: Document, inputs: Inputs, outcome: Outcome, workbook: Path) -> None:
    too_long = {}
    for name, table in outcome.tables.items():
        beside = _table_beside(workbook, name)
        if len(table) >= book.MOST_ROWS:
            too_long[name], warnings = write_whole(beside, partial(write_table_csv, table=table))
        else:
            warnings = set_aside(beside)
        outcome.problems += warnings
    write = partial(write_results, document=document, inputs=inputs, outcome=outcome, moved=too_long)
    outcome.output, warnings = write_whole(workbook, write)
    outcome.problems += warnings + _set_aside_explanation(_explanation_beside(workbook))


def _write_explanation(document: Document, inputs: Inputs, outcome: Outcome, path: Path) -> None:
    write = partial(write_explanation, document=document, inputs=inputs, outcome=outcome)
    outcome.output, warnings = write_whole(path, write)
    outcome.problems += warnings


def _set_aside_explanation(path: Path) -> list[Problem]:
    """A cause that has been corrected needs no warning, unless the user has worked in its file."""
    edited = content_of(path) is Content.EDITED_RESULTS
    warnings = set_aside(path)
    return warnings if edited else []


def _explanation_beside(workbook: Path) -> Path:
    return workbook.with_stem(f"{workbook.stem.removesuffix('_results')}_no_solution")


def _table_beside(workbook: Path, table: str) -> Path:
    return workbook.with_name(f"{workbook.stem}_{table}.csv")
