"""Warnings that the user has considered, and has listed on the sheet AcceptedWarnings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from esm_xl.data import names
from esm_xl.data.document import EVERY, Document
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import Cell, Problem, warning
from esm_xl.data.vocabulary import SHEET_NAMES
from esm_xl.schema.sets import ACCEPTED_WARNINGS
from esm_xl.schema.warning_codes import WARNING_CODES
from esm_xl.text.wording import quoted

_BAD_ENTRY = "bad-acceptance"
_NOTE_COLUMNS = ("note", "notes", "comment")


@dataclass(frozen=True)
class _Entry:
    code: str
    sheet: str
    """Empty for a warning that names no sheet."""
    note: str
    code_cell: Cell
    sheet_cell: Cell

    def covers(self, problem: Problem) -> bool:
        on_its_sheet = self.sheet == EVERY or names.fold(self.sheet) == names.fold(problem.sheet or "")
        return problem.severity == "warning" and problem.code == self.code and on_its_sheet


class Acceptance:
    def __init__(self, document: Document) -> None:
        self._entries = list(_entries(document))
        self._sheets = [*SHEET_NAMES.values(), *document.own_sheets]

    def apply(self, outcome: Outcome) -> Outcome:
        """The outcome with its accepted warnings set apart, and a warning for each entry that is at fault."""
        sorted_out = self.set_apart(outcome)
        return replace(sorted_out, problems=sorted_out.problems + self.faults(outcome.problems))

    def set_apart(self, outcome: Outcome) -> Outcome:
        remaining, accepted = [], []
        for problem in outcome.problems:
            entry = next((entry for entry in self._entries if entry.covers(problem)), None)
            if entry is None:
                remaining.append(problem)
            elif entry.note:
                accepted.append(replace(problem, message=f"{problem.message} Your note: {entry.note}"))
            else:
                accepted.append(problem)
        return replace(outcome, problems=remaining, accepted=[*outcome.accepted, *accepted])

    def faults(self, problems: Sequence[Problem]) -> list[Problem]:
        """An entry that covers nothing is no fault in itself: it may be for another scenario, or for the plan."""
        uncovered = [problem for problem in problems if not any(entry.covers(problem) for entry in self._entries)]
        idle = [entry for entry in self._entries if not any(map(entry.covers, problems))]
        return [fault for entry in idle if (fault := self._fault(entry, uncovered))]

    def _fault(self, entry: _Entry, uncovered: Sequence[Problem]) -> Problem | None:
        same_code = [problem for problem in uncovered if problem.code == entry.code]
        if any(problem.severity == "error" for problem in same_code):
            message = f"{quoted(entry.code)} is an error here, and an error cannot be accepted. Correct its cause."
            return warning(_BAD_ENTRY, entry.code_cell, message)
        if entry.code not in WARNING_CODES and not same_code:
            message = (
                f"{quoted(entry.code)} is not the code of a warning about the model or its plan."
                f"{_suggestion(entry.code, WARNING_CODES)} The code stands in brackets after each warning. An error "
                "cannot be accepted."
            )
            return warning(_BAD_ENTRY, entry.code_cell, message)
        if same_code:
            sheet = same_code[0].sheet
            fix = f"is on {sheet}. Type that as the sheet" if sheet else "names no sheet. Leave the sheet empty"
            return warning(_BAD_ENTRY, entry.sheet_cell, f"This row accepts nothing: the warning {entry.code} {fix}.")
        if entry.sheet not in ("", EVERY) and names.fold(entry.sheet) not in map(names.fold, self._sheets):
            message = (
                f"There is no sheet {quoted(entry.sheet)}.{_suggestion(entry.sheet, self._sheets)} Type the sheet that "
                "the warning names, without its cell."
            )
            return warning(_BAD_ENTRY, entry.sheet_cell, message)
        return None


def _entries(document: Document) -> Iterator[_Entry]:
    table = document.tables.get(ACCEPTED_WARNINGS.name)
    if table is None:
        return
    note_column = next((title for title in table.own_columns if names.fold(title) in _NOTE_COLUMNS), "note")
    rows = table.rows.reindex(columns=["code", "sheet", note_column]).astype(object).fillna("")
    for label, (code, sheet, note) in rows[rows["code"] != ""].iterrows():
        bare_code = str(code).strip("[] ").casefold()
        sheet_cell = table.cell(label, "sheet" if "sheet" in table.columns else None)
        yield _Entry(bare_code, str(sheet), str(note), table.cell(label), sheet_cell)


def _suggestion(typed: str, known: Sequence[str]) -> str:
    meant = names.nearest(typed, known, cutoff=0.75)
    return f" Did you mean {quoted(meant)}?" if meant else ""
