"""Notices when an input has been saved, and waits until the save is complete.

Excel saves to a new file, renames the old one away and gives the new one its name. So this looks at the name again and
again, and follows no file. That also works on network drives, which often send no notice of a change.
"""

import stat
import time
import zipfile
from pathlib import Path

_SECONDS_BETWEEN_LOOKS = 0.25
_SECONDS_OF_REST = 1.0
"""A save is over when nothing has changed for so long."""
_SECONDS_OF_PATIENCE = 10.0
"""After so long, a file that is missing, locked or cut short is taken as it is, and the solve says what is wrong."""

Stamps = dict[Path, tuple[int, int]]
"""The size and time of each file."""


class Saves:
    """Of a workbook, or of a folder of CSV files."""

    def __init__(self, source: Path) -> None:
        self._source = source
        self._taken = _stamps(source)

    def has_new(self) -> bool:
        return _stamps(self._source) != self._taken

    def wait_for_next(self) -> None:
        seen, since = self._taken, time.monotonic()
        while seen == self._taken or not self._is_complete(seen, time.monotonic() - since):
            time.sleep(_SECONDS_BETWEEN_LOOKS)
            if (stamps := _stamps(self._source)) != seen:
                seen, since = stamps, time.monotonic()
        self._taken = seen

    def _is_complete(self, stamps: Stamps, seconds_at_rest: float) -> bool:
        if seconds_at_rest < _SECONDS_OF_REST:
            return False
        none_is_missing = self._taken.keys() <= stamps.keys()
        changed = (path for path in stamps if stamps[path] != self._taken.get(path))
        return seconds_at_rest >= _SECONDS_OF_PATIENCE or (none_is_missing and all(map(_is_whole, changed)))


def _stamps(source: Path) -> Stamps:
    """Lock files and hidden files do not count."""
    try:
        if source.is_dir():
            found = {path: path.stat() for path in source.iterdir() if not path.name.startswith((".", "~$"))}
        else:
            found = {source: source.stat()}
    except OSError:  # In the middle of a save, or the network drive is away.
        return {}
    return {path: (facts.st_size, facts.st_mtime_ns) for path, facts in found.items() if stat.S_ISREG(facts.st_mode)}


def _is_whole(path: Path) -> bool:
    """Most workbooks are zip files, whose list of contents is written last."""
    try:
        with path.open("rb") as stream:
            start = stream.read(2)
            return zipfile.is_zipfile(stream) if start == b"PK" else bool(start)
    except OSError:
        return False
