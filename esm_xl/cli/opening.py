"""`--open`: shows a written workbook in the program that a double click would start."""

import contextlib
import os
import subprocess
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from esm_xl.data.outcome import Outcome

_SECONDS_TO_FAIL = 2
"""xdg-open may stay for as long as the workbook is open. If it fails, it does so at once."""


def opened(outcome: "Outcome") -> "Outcome":
    """Opens its output, if it has one. The results are there either way, so a failure is only a warning."""
    from esm_xl.data.problems import warning

    try:
        if outcome.output:
            _open(outcome.output.absolute())
    except (OSError, subprocess.CalledProcessError):
        message = f"No program could be started to open {outcome.output}. The file is written: open it yourself."
        outcome.problems.append(warning("not-opened", None, message))
    return outcome


def _open(path: Path) -> None:
    if sys.platform == "win32":
        os.startfile(path)
        return
    command = ["open" if sys.platform == "darwin" else "xdg-open", str(path)]
    nothing = subprocess.DEVNULL
    # In a session of its own, Ctrl-C here does not close the user's spreadsheet program.
    opener = subprocess.Popen(command, stdin=nothing, stdout=nothing, stderr=nothing, start_new_session=True)
    with contextlib.suppress(subprocess.TimeoutExpired):
        if status := opener.wait(_SECONDS_TO_FAIL):
            raise subprocess.CalledProcessError(status, command)
