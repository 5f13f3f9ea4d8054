"""A model that is going to be written anew, with all that its workbook holds beside the values."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from esm_xl.data.document import Document, Remarks
from esm_xl.data.problems import Problem, warning
from esm_xl.reading import Source, hidden_sheets, is_xlsx, read_remarks
from esm_xl.text.wording import counted
from esm_xl.workflows.steps import path_of, read_whole
from esm_xl.writing.annotated import earlier_lists, without_our_note


@dataclass(frozen=True)
class Original:
    document: Document
    remarks: Remarks
    hidden: dict[str, bool]
    """As `write_template` takes them."""
    warnings: list[Problem]
    """About remarks that cannot stay as they are."""


def read_original(source: Source) -> Original:
    """Without the list and the notes of `check --annotate`, which are about cells that are going to move."""
    document, path = read_whole(source), path_of(source)
    if path is None:
        return Original(document, Remarks(), {}, [])
    found = read_remarks(path)
    remarks, lists = found or Remarks(), earlier_lists(document)
    own_sheets = {name: cells for name, cells in document.own_sheets.items() if name not in lists}
    comments = {cell: theirs for cell, text in remarks.comments.items() if (theirs := without_our_note(text))}
    return Original(
        replace(document, own_sheets=own_sheets),
        replace(remarks, comments=comments),
        hidden_sheets(path),
        list(_warnings(remarks, unreadable=found is None and is_xlsx(path))),
    )


def _warnings(remarks: Remarks, unreadable: bool) -> Iterator[Problem]:
    if unreadable:
        message = "Formulas and cell comments cannot be carried over. If there are any, save it as a plain .xlsx first."
        yield warning("values-only", None, message)
    if remarks.formulas:
        formulas = counted(len(remarks.formulas), "formula")
        yield warning("values-only", None, f"{formulas} became values, as cells have moved. _Formulas lists them.")
