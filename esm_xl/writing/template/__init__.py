"""The input workbook: the empty template, or any model in it."""

from esm_xl.writing.template.workbook import write_template

__all__ = ["write_template"]
