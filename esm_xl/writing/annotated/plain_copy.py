"""An .xlsx of values, to annotate when the input is in another format."""

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from esm_xl.data.extras import PlainSheet
from esm_xl.writing.book import new_book

_MOST_MERGED_CELLS = 20_000


def plain_copy(sheets: Sequence[PlainSheet], hidden: Mapping[str, bool]) -> bytes:
    with tempfile.TemporaryDirectory(prefix="esm-xl-", ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "copy.xlsx"
        with new_book(path, "") as book:
            copies = {plain.name: book.sheet(plain.name) for plain in sheets}
            for plain in sheets:
                sheet = copies[plain.name]
                for top, left, bottom, right in plain.merged:
                    if 1 < (bottom - top + 1) * (right - left + 1) <= _MOST_MERGED_CELLS:
                        sheet.worksheet.merge_range(top, left, bottom, right, None)
                for (row, column), value in plain.cells.items():
                    sheet.put(row, column, value)
                sheet.worksheet.set_column(0, max((column for _, column in plain.cells), default=0), 16)
            # XlsxWriter shows the active sheet even if it is hidden.
            if shown := [sheet for name, sheet in copies.items() if name not in hidden]:
                shown[0].worksheet.activate()
            for name in hidden.keys() & copies.keys():
                copies[name].hide(very=hidden[name])
        return path.read_bytes()
