"""Solves runs in parallel on this machine. Each job is a solver process, fed by a thread of this one."""

import contextlib
import os
import queue
import threading

import numpy as np
import psutil

from esm_xl.checks import hourly_flows
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.solving.processes import termination_as_interrupt
from esm_xl.solving.solver import Solver
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.studies.ledger import Ledger
from esm_xl.workflows.studies.runs import Options, execute

_BYTES_PER_JOB, _BYTES_PER_FLOW = 200e6, 3500

News = tuple[str, Outcome | None] | BaseException
"""From a job: a run with its outcome, or with None if it needed no solving; or what broke the job."""


def jobs_that_fit(inputs: Inputs) -> int:
    """By cores, and by the memory that a model of this size takes."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else psutil.cpu_count(logical=False) or 1
    bytes_per_job = _BYTES_PER_JOB + _BYTES_PER_FLOW * hourly_flows(inputs)
    room = int(psutil.virtual_memory().available / bytes_per_job)
    return max(1, min(cores, room))


def solve_locally(ledger: Ledger, options: Options) -> None:
    """Each job takes a fixed stretch of neighbouring runs, so that results do not depend on which job is quicker."""
    news: queue.Queue[News] = queue.Queue()
    jobs = min(options.jobs or 1, len(ledger.names))
    stretches = np.array_split(np.array(ledger.names, dtype=object), jobs)
    with termination_as_interrupt(), contextlib.ExitStack() as stack:
        for stretch in stretches:
            job = stack.enter_context(contextlib.closing(_Job(ledger, options, news)))
            threading.Thread(target=job.work, args=(stretch.tolist(),), daemon=True).start()
        for _ in ledger.names:
            name, outcome = _next(news)
            if outcome:
                ledger.record(name, outcome)


class _Job:
    """Starts each solver when a run first needs it. Closing it, from any thread, ends them."""

    def __init__(self, ledger: Ledger, options: Options, news: queue.Queue[News]) -> None:
        self._ledger, self._options, self._news = ledger, options, news
        self._planners: dict[str, Planner] = {}
        self._solvers = contextlib.ExitStack()
        self._closed = False
        self._lock = threading.Lock()

    def work(self, stretch: list[str]) -> None:
        try:
            for name in stretch:
                if not self._closed:
                    self._news.put((name, self._solve(name)))
        except BaseException as cause:
            self._news.put(cause)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._solvers.close()

    def _solve(self, name: str) -> Outcome | None:
        task = self._ledger.to_solve(name)
        if task is None:
            return None
        solver = self._options.solver_for(task)
        with self._lock:
            if self._closed:
                return None
            if solver not in self._planners:
                self._planners[solver] = self._options.planner(self._solvers.enter_context(Solver(solver)))
        return execute(self._planners[solver], task)


def _next(news: queue.Queue[News]) -> tuple[str, Outcome | None]:
    """On Windows, a wait without a timeout does not hear Ctrl-C."""
    while True:
        with contextlib.suppress(queue.Empty):
            item = news.get(timeout=0.2)
            if isinstance(item, BaseException):
                raise item
            return item
