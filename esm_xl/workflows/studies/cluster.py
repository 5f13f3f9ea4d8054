"""Solves runs on a Dask cluster. Inputs and results travel over its connections, so it needs no shared files."""

import time
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Any

from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import InputError, error
from esm_xl.version import __version__
from esm_xl.workflows.studies.ledger import Ledger
from esm_xl.workflows.studies.runs import Options, Task, execute_alone

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.2
_SENT_PER_THREAD = 3
"""Enough to keep each of the cluster's threads busy."""


def solve_on_cluster(ledger: Ledger, options: Options, say: Callable[[str], None]) -> None:
    """When a worker dies, Dask gives its run to another."""
    unsolved = _unsolved(ledger)
    first = next(unsolved, None)
    if first is None:
        return
    unsent = chain([first], unsolved)
    sent: dict[str, Any] = {}
    had_workers = True
    with _connect(options.scheduler) as client:
        while (threads := _count_threads(client)) is not None:
            if had_workers and not threads:
                say("The cluster has no workers. Waiting for one; Ctrl-C stops.")
            had_workers = threads > 0
            room = max(0, _SENT_PER_THREAD * max(1, threads) - len(sent))
            for name, task in islice(unsent, room):
                sent[name] = client.submit(_solve_on_worker, task, options, __version__, pure=False)
            if not sent:
                return
            time.sleep(_POLL_SECONDS)
            for name in [name for name, future in sent.items() if future.done()]:
                ledger.record(name, _outcome_of(sent.pop(name)))
    for name in chain(sent, (name for name, _ in unsent)):
        ledger.record(name, _failed("the connection to the scheduler was lost"))


def _unsolved(ledger: Ledger) -> Iterator[tuple[str, Task]]:
    for name in ledger.names:
        if task := ledger.to_solve(name):
            yield name, task


def _connect(scheduler: str | None) -> Any:
    try:
        from distributed import Client
    except ImportError:
        message = '--scheduler needs Dask. Install esm-xl with its cluster extra: pip install ".[cluster]".'
        raise InputError([error("no-cluster", None, message)]) from None
    try:
        return Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as cause:
        message = f"No Dask scheduler answers at {scheduler} ({cause}). Start one, or leave out --scheduler."
        raise InputError([error("no-cluster", None, message)]) from None


def _count_threads(client: Any) -> int | None:
    """Of all workers. None if the connection is lost."""
    try:
        return int(sum(client.nthreads().values()))
    except Exception:  # A lost connection raises errors of several kinds.
        return None


def _outcome_of(future: Any) -> Outcome:
    try:
        outcome: Outcome = future.result(timeout=600)
    except Exception as cause:
        return _failed(f"{type(cause).__name__}: {cause}")
    return outcome


def _solve_on_worker(task: Task, options: Options, version: str) -> Outcome:
    if version != __version__:
        return _failed(f"the worker has esm-xl {__version__}, and the client {version}")
    return execute_alone(task, options)


def _failed(cause: str) -> Outcome:
    message = f"The cluster could not finish this run ({cause}). Give the same command again to retry it."
    return Outcome("stopped", [error("cluster-failed", None, message)])
