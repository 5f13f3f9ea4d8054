"""The input workbook: the empty template, or any model in it."""

from esm_xl.writing.template.notes import holds_data, users_notes
from esm_xl.writing.template.start import TAB_COLORS
from esm_xl.writing.template.workbook import write_template

__all__ = ["TAB_COLORS", "holds_data", "users_notes", "write_template"]
