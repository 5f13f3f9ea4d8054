"""Notes on cells. Ours follow the user's own text, from which they can be taken off again."""

import re
from collections.abc import Mapping, Sequence

from esm_xl.data.problems import Problem
from esm_xl.text.addresses import address, position
from esm_xl.writing.annotated.cells import Position
from esm_xl.writing.annotated.markup import Element, add, add_text, child, remove
from esm_xl.writing.annotated.note_boxes import add_boxes, remove_boxes
from esm_xl.writing.annotated.workbook import Workbook

_AUTHOR = "esm-xl"
# Ours end with a problem's code. Those of the first release ran to the end of the note.
_OUR_NOTE = re.compile(r"(?:\A|\s*\n)esm-xl: (?:.* \[[a-z0-9-]+\]|.*)", re.DOTALL)


def without_our_note(text: str) -> str:
    return _OUR_NOTE.sub("", text)


def add_notes(book: Workbook, sheet_part: str, problems: Mapping[Position, Sequence[Problem]]) -> None:
    found = book.package.related(sheet_part, "comments")
    part = found[0] if found else book.add_part(sheet_part, "comments", "xl/comments{}.xml", "comments")
    root = book.package.edit(part.part)
    authors, notes = child(root, "authors"), child(root, "commentList")
    if _AUTHOR not in [author.text for author in authors]:
        add(authors, "author").text = _AUTHOR
    author_names = [author.text or "" for author in authors]
    existing = {_position_of(note): note for note in notes}
    for cell, its_problems in problems.items():
        text = f"{_AUTHOR}: " + "\n\n".join(f"{problem.message} [{problem.code}]" for problem in its_problems)
        if cell not in existing:
            note = add(notes, "comment", ref=address(*cell), authorId=author_names.index(_AUTHOR))
            _append(note, text)
        elif not _is_threaded(existing[cell], author_names):
            _append(existing[cell], f"\n\n{text}")
    add_boxes(book, sheet_part, [cell for cell in problems if cell not in existing])


def remove_notes(book: Workbook, sheet_part: str) -> bool:
    """Those of an earlier annotation. Returns whether there were any."""
    found = book.package.related(sheet_part, "comments")
    if not found or f"{_AUTHOR}:".encode() not in book.package.parts[found[0].part]:
        return False
    notes, emptied = child(book.package.edit(found[0].part), "commentList"), []
    for note in list(notes):
        if _cut_ours_from(note) and not _text_of(note).strip():
            emptied.append(_position_of(note))
            remove(note)
    remove_boxes(book, sheet_part, emptied)
    if not len(notes):
        book.package.remove_part(sheet_part, found[0])
    return True


def _cut_ours_from(note: Element) -> bool:
    """Piece by piece, so that the user's text keeps its fonts."""
    ours = _OUR_NOTE.search(_text_of(note))
    if not ours:
        return False
    offset = 0
    for piece in _pieces(note):
        text = piece.text or ""
        piece.text = text[: max(0, ours.start() - offset)] + text[max(0, ours.end() - offset) :]
        offset += len(text)
        if not piece.text and piece.getparent().tag.endswith("}r"):
            remove(piece.getparent())
    return True


def _append(note: Element, text: str) -> None:
    content = child(note, "text")
    for plain in content.findall("{*}t"):  # Excel shows either plain text or formatted pieces, and not both.
        add(content, "r").append(plain)
    piece = add(content, "r")
    font = add(piece, "rPr")
    add(font, "sz", val=9)
    add(font, "rFont", val="Tahoma")
    add_text(piece, text)
    for pronunciation in content.findall("{*}rPh") + content.findall("{*}phoneticPr"):
        content.append(pronunciation)  # These must stay last.


def _is_threaded(note: Element, authors: Sequence[str]) -> bool:
    """Such a note only stands in for a conversation, and Excel never shows it."""
    return authors[int(note.get("authorId", 0))].startswith("tc=")


def _pieces(note: Element) -> list[Element]:
    return [*note.findall("{*}text/{*}t"), *note.findall("{*}text/{*}r/{*}t")]


def _text_of(note: Element) -> str:
    return "".join(piece.text or "" for piece in _pieces(note))


def _position_of(note: Element) -> Position:
    return position(note.get("ref").partition(":")[0])
