"""While results are open, new ones get a numbered name. Solving at every save must not fill the folder with those."""

import contextlib
from pathlib import Path

from esm_xl.writing.ownership import Content, content_of
from esm_xl.writing.renaming import is_held


class NumberedCopies:
    """Those of `workbook` that this process wrote."""

    def __init__(self, workbook: Path) -> None:
        self._workbook = workbook
        self._copies: set[Path] = set()

    def supersede_with(self, newest: Path) -> None:
        """Deletes the older copies, except those that are open or that someone has saved."""
        for copy in self._copies - {newest}:
            with contextlib.suppress(OSError):  # Windows refuses while it is open.
                if not is_held(copy) and content_of(copy) is Content.RESULTS:
                    copy.unlink()
                    self._copies.remove(copy)
        if newest != self._workbook and newest.parent == self._workbook.parent:
            self._copies.add(newest)
