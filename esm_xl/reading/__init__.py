"""From files to tables that remember each value's cell."""

from esm_xl.reading.documents import Source, read_document
from esm_xl.reading.extras import extras_of, hidden_sheets, is_xlsx, plain_sheets
from esm_xl.reading.remarks import read_remarks

__all__ = ["Source", "extras_of", "hidden_sheets", "is_xlsx", "plain_sheets", "read_document", "read_remarks"]
