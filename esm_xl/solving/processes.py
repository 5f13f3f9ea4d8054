"""Ending child processes, and being ended."""

import contextlib
import signal
import threading
from collections.abc import Iterator

import psutil


class Terminated(KeyboardInterrupt):
    """SIGTERM, or Ctrl-Break on Windows, raised so that it cleans up as Ctrl-C does."""


def end_descendants(pid: int, itself: bool = False) -> None:
    try:
        root = psutil.Process(pid)
        if itself:
            root.suspend()  # Or it could start a child between the listing and the killing.
        children = root.children(recursive=True)
    except psutil.Error:
        return
    for process in [*children, root] if itself else children:
        with contextlib.suppress(psutil.Error):
            process.kill()
    if psutil.WINDOWS:
        psutil.wait_procs(children, timeout=1)  # Their files cannot be removed until they are gone.


@contextlib.contextmanager
def termination_as_interrupt() -> Iterator[None]:
    """A handler that the calling program has set is left alone."""

    def interrupt(*_: object) -> None:
        raise Terminated

    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    in_main_thread = threading.current_thread() is threading.main_thread()
    ours = [number for number in numbers if in_main_thread and signal.getsignal(number) == signal.SIG_DFL]
    for number in ours:
        signal.signal(number, interrupt)
    try:
        yield
    finally:
        for number in ours:
            signal.signal(number, signal.SIG_DFL)
