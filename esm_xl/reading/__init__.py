"""From files to tables that remember each value's cell."""

from esm_xl.reading.documents import Source, read_document
from esm_xl.reading.extras import extras_of, hidden_sheets, is_xlsx, plain_sheets
from esm_xl.reading.files import read_grids
from esm_xl.reading.foreign import is_mathprog
from esm_xl.reading.grid import Grid, Unreadable
from esm_xl.reading.numbers import readings
from esm_xl.reading.plan_tables import read_result_tables
from esm_xl.reading.remarks import read_remarks

__all__ = [
    "Grid",
    "Source",
    "Unreadable",
    "extras_of",
    "hidden_sheets",
    "is_mathprog",
    "is_xlsx",
    "plain_sheets",
    "read_document",
    "read_grids",
    "read_remarks",
    "read_result_tables",
    "readings",
]
