"""Decides which files a solve leaves, and what becomes of an earlier run's."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import Problem
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.writing import book
from esm_xl.writing.files import set_aside, try_folder, try_output, write_whole
from esm_xl.writing.report.explanation import write_explanation
from esm_xl.writing.report.workbook import write_results
from esm_xl.writing.tables import write_table_csv


def keep_log(outcome: Outcome, workbook: Path | None, run: str = "") -> None:
    """Save what a failed solver printed, beside the workbook, and say where."""
    if workbook and any(problem.code == "solver-failed" for problem in outcome.problems):
        path = workbook.with_name(f"{workbook.stem}{run}_solver.log")
        log, _ = write_whole(path, lambda scratch: scratch.write_text(outcome.solver_log, encoding="utf-8"))
        outcome.problems = [
            replace(p, message=f"{p.message} Its log is in {log}.") if p.code == "solver-failed" else p
            for p in outcome.problems
        ]


@dataclass(frozen=True)
class Delivery:
    workbook: Path | None
    csv_folder: Path | None
    source: Path | None

    def try_paths(self) -> None:
        if self.workbook:
            try_output(self.workbook, self.source)
            try_output(self._explanation(self.workbook), self.source)
        if self.csv_folder:
            try_folder(self.csv_folder, self.source)

    def deliver(self, document: Document, inputs: Inputs, outcome: Outcome) -> None:
        """Sets the outcome's `output`, and adds to its problems."""
        if outcome.tables:
            self._deliver_plan(document, inputs, outcome)
            return
        outcome.problems += self._set_aside_results()
        keep_log(outcome, self.workbook)
        if self.workbook and outcome.conflicts:
            write = partial(write_explanation, document=document, inputs=inputs, outcome=outcome)
            outcome.output, renamed = write_whole(self._explanation(self.workbook), write)
            outcome.problems += renamed

    def _deliver_plan(self, document: Document, inputs: Inputs, outcome: Outcome) -> None:
        def write_csv(name: str, path: Path) -> Path:
            written, renamed = write_whole(path, partial(write_table_csv, table=outcome.tables[name]))
            outcome.problems += renamed
            return written

        if self.csv_folder:
            for name in outcome.tables:
                write_csv(name, self.csv_folder / f"{name}.csv")
        if not self.workbook:
            return
        moved = {}
        for name, table in outcome.tables.items():
            if len(table) >= book.MOST_ROWS:
                moved[name] = write_csv(name, self._beside(self.workbook, name))
            else:
                outcome.problems += set_aside(self._beside(self.workbook, name))
        write = partial(write_results, document=document, inputs=inputs, outcome=outcome, moved=moved)
        outcome.output, renamed = write_whole(self.workbook, write)
        outcome.problems += renamed
        set_aside(self._explanation(self.workbook))  # A cause that has been mended needs no warning.

    def _set_aside_results(self) -> list[Problem]:
        problems = []
        if self.workbook:
            earlier = [self.workbook, *(self._beside(self.workbook, name) for name in RESULT_TABLES)]
            problems += [problem for path in earlier for problem in set_aside(path)]
        if self.csv_folder:
            problems += [p for name in RESULT_TABLES for p in set_aside(self.csv_folder / f"{name}.csv")][:1]
        return problems

    @staticmethod
    def _explanation(workbook: Path) -> Path:
        return workbook.with_stem(f"{workbook.stem.removesuffix('_results')}_no_solution")

    @staticmethod
    def _beside(workbook: Path, table: str) -> Path:
        return workbook.with_name(f"{workbook.stem}_{table}.csv")
