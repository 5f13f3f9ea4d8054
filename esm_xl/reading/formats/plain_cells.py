"""Nearly every cell of an .xlsx sheet is a plain number or text, of which a survey needs only the place.

A pattern finds those many times sooner than an XML parser that calls Python for each element. Whatever it does not
know, such as a formula, another spelling or a cell cut by the end of a piece, is left to the parser.
"""

import re

import numpy as np

from esm_xl.reading.formats.packed import Survey
from esm_xl.text.addresses import position

# A cell with no address counts on from the one before it, which must then stay.
_NOT_COUNTED_FROM = rb'(?=<c r="|</row>)'
_EMPTY = re.compile(rb'<c r="[A-Z]+\d+" s="\d+"/>' + _NOT_COUNTED_FROM)
_PLAIN = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"(?: s="\d+")?(?: t="[ns]")?><v>[^<]+</v></c>' + _NOT_COUNTED_FROM)


def without_plain_cells(xml: bytes, survey: Survey) -> bytes:
    """Counts them in the survey, and gives the rest."""
    parts = _PLAIN.split(_EMPTY.sub(b"", xml))
    rest, letters, numbers = parts[::3], parts[1::3], parts[2::3]
    if letters:
        column_of = {name: position(f"{name.decode()}1")[1] for name in set(letters)}
        rows, columns = np.array(list(map(int, numbers))) - 1, np.array([column_of[name] for name in letters])
        lowest, rightmost = rows.argmax(), columns.argmax()
        survey.count(int(rows[lowest]), int(columns[lowest]), cells=len(rows))
        survey.count(int(rows[rightmost]), int(columns[rightmost]), cells=0)
    return b"".join(rest)
