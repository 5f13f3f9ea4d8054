"""Runs on a Dask cluster. Inputs and results travel over its connections, so workers share no files with it."""

import time
from collections.abc import Callable, Mapping

from esm_xl.checks import Checked
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import InputError, error
from esm_xl.version import __version__
from esm_xl.workflows.studies.runs import Options, execute_alone

_CONNECT_SECONDS = 10


def run_on_cluster(
    runs: Mapping[str, Checked], options: Options, finished: Callable[[str, Outcome], None], say: Callable[[str], None]
) -> None:
    """When a worker dies, Dask gives its run to another."""
    try:
        from distributed import Client
    except ImportError:
        message = '--scheduler needs Dask. Install esm-xl with its cluster extra: pip install ".[cluster]".'
        raise InputError([error("no-cluster", None, message)]) from None
    try:
        client = Client(options.scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as cause:
        message = f"No Dask scheduler answers at {options.scheduler} ({cause}). Start one, or leave out --scheduler."
        raise InputError([error("no-cluster", None, message)]) from None
    with client:
        waiting = {
            name: client.submit(_run, checked, options, __version__, pure=False) for name, checked in runs.items()
        }
        had_workers = True
        while waiting:
            for name in [name for name, future in waiting.items() if future.done()]:
                try:
                    finished(name, waiting.pop(name).result(timeout=600))
                except InputError:
                    raise
                except Exception as cause:
                    finished(name, _failed(f"{type(cause).__name__}: {cause}"))
            try:
                has_workers = bool(client.nthreads())
            except Exception:  # A lost connection raises errors of several kinds.
                for name in waiting:
                    finished(name, _failed("the connection to the scheduler was lost"))
                return
            if had_workers and not has_workers:
                say("The cluster has no workers. Waiting for one; Ctrl-C stops.")
            had_workers = has_workers
            time.sleep(0.2)


def _run(checked: Checked, options: Options, version: str) -> Outcome:
    if version != __version__:
        return _failed(f"the worker has esm-xl {__version__}, and the client {version}")
    return execute_alone(checked, options)


def _failed(cause: str) -> Outcome:
    message = f"The cluster could not finish this run ({cause}). Run the same command again to retry it."
    return Outcome("stopped", [error("cluster-failed", None, message)])
