"""Runs in parallel on this machine. Each job is a solver process, fed by a thread of this one."""

import contextlib
import os
import queue
import threading
from collections import defaultdict
from collections.abc import Callable, Mapping

import numpy as np
import psutil

from esm_xl.checks import Checked
from esm_xl.checks.size import hourly_flows
from esm_xl.data.outcome import Outcome
from esm_xl.solving.solver import Solver
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.studies.runs import Options, execute

_BYTES_PER_JOB, _BYTES_PER_FLOW = 200e6, 3500


def jobs_that_fit(runs: Mapping[str, Checked]) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else psutil.cpu_count(logical=False) or 1
    largest = max(hourly_flows(checked.inputs) for checked in runs.values() if checked.inputs)
    room = int(psutil.virtual_memory().available / (_BYTES_PER_JOB + _BYTES_PER_FLOW * largest))
    return max(1, min(cores, room))


def run_locally(runs: Mapping[str, Checked], options: Options, finished: Callable[[str, Outcome], None]) -> None:
    """Each job takes a fixed stretch of neighbouring runs, so that results do not depend on which job is quicker."""
    by_solver = defaultdict(list)
    for name, checked in runs.items():
        by_solver[options.solver_for(checked)].append(name)
    done: queue.Queue[tuple[str, Outcome]] = queue.Queue()
    abandoned = threading.Event()

    def work(planner: Planner, stretch: list[str]) -> None:
        for name in stretch:
            if not abandoned.is_set():
                done.put((name, execute(planner, runs[name])))

    for solver, names in by_solver.items():
        with contextlib.ExitStack() as stack:
            for stretch in np.array_split(
                np.array(names, dtype=object), min(options.jobs or jobs_that_fit(runs), len(names))
            ):
                planner = options.planner(stack.enter_context(Solver(solver)))
                threading.Thread(target=work, args=(planner, stretch.tolist()), daemon=True).start()
            try:
                for _ in names:
                    finished(*_next(done))
            except BaseException:
                abandoned.set()
                raise


def _next(done: queue.Queue[tuple[str, Outcome]]) -> tuple[str, Outcome]:
    """On Windows, a wait without a timeout does not hear Ctrl-C."""
    while True:
        with contextlib.suppress(queue.Empty):
            return done.get(timeout=0.2)
