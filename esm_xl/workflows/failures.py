"""What was never meant to happen, as an outcome and not as a traceback."""

import contextlib
import tempfile
import traceback

from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import error


def as_stopped(cause: BaseException) -> Outcome:
    if isinstance(cause, KeyboardInterrupt):
        return Outcome("stopped", [error("interrupted", None, "Interrupted. The solver was ended.")])
    if isinstance(cause, MemoryError):
        message = "There is not enough memory. Close other programs, or use fewer hours, years or regions."
        return Outcome("stopped", [error("out-of-memory", None, message)])
    message = f"esm-xl met a fault of its own ({type(cause).__name__}: {cause}). Your input is unchanged."
    details = tempfile.NamedTemporaryFile
    with (
        contextlib.suppress(OSError),
        details("w", encoding="utf-8", prefix="esm-xl-fault-", suffix=".txt", delete=False) as file,
    ):
        traceback.print_exception(cause, file=file)
        message += f" Please report it, with {file.name}."
    return Outcome("stopped", [error("internal-error", None, message)])
