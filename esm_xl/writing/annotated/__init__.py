"""A copy of the input in which the cells at fault are coloured and have a note, with a linked list in front.

The workbook's XML parts are edited in place. Every other part is copied byte for byte, so that formula results,
macros, pictures, links and queries are as they were.
"""

from esm_xl.writing.annotated.marking import write_annotated
from esm_xl.writing.annotated.notes import without_our_note
from esm_xl.writing.annotated.plain_copy import plain_copy
from esm_xl.writing.annotated.problem_list import earlier_lists
from esm_xl.writing.annotated.styles import MARK_COLORS

__all__ = ["MARK_COLORS", "earlier_lists", "plain_copy", "without_our_note", "write_annotated"]
