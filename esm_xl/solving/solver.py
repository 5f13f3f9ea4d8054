"""A solver under control: it keeps to the time limit, and leaves no process and no file behind."""

import contextlib
import os
import pickle
import queue
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from types import TracebackType
from typing import IO, Any, Self

import numpy as np
import psutil
from scipy import sparse

from esm_xl.data.inputs import Floats
from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving import scratch
from esm_xl.solving.processes import end_descendants, termination_as_interrupt

_LOG = "solver.log"
_POLL_SECONDS = 0.1


class SolverStopped(Exception):
    """The solver is missing, failed, or ran out of time. `log` is what it printed."""

    def __init__(self, code: str, message: str, log: str = "") -> None:
        super().__init__(message)
        self.code, self.log = code, log


class Solver:
    """A context manager. Its process starts at once, and loads while the caller builds the model."""

    def __init__(self, name: str, tell: Callable[[str], None] = lambda news: None) -> None:
        self.asked_for = name
        self.tell = tell
        self._identity: tuple[str, str] | None = None
        self._time_limit: float | None = None
        self._deadline = float("inf")
        self._children: set[psutil.Process] = set()
        self._closed = False
        self._has_folder = True
        self._lock = threading.RLock()  # A study's main thread may close it while another thread is solving.

    def __enter__(self) -> Self:
        with contextlib.ExitStack() as stack:
            stack.enter_context(termination_as_interrupt())
            try:
                self._folder = scratch.make_folder()
            except OSError:
                # Said when it is first asked for something, as any other failure is.
                self._has_folder = False
            else:
                stack.callback(shutil.rmtree, self._folder, ignore_errors=True)
                self._start()
                stack.callback(self._end)
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, kind: type[BaseException] | None, cause: BaseException | None, _: TracebackType | None) -> None:
        with self._lock:
            self._closed = True
            self._cleanup.close()

    def revive(self) -> None:
        """Start again after a crash or a time limit, for the next run."""
        self.limit_time(None)
        with self._lock:
            if self._has_folder and not self._closed and self._process.poll() is not None:
                self._end()
                self._start()

    def limit_time(self, seconds: float | None) -> None:
        """From now, for all solves together."""
        self._time_limit = seconds
        self._deadline = float("inf") if seconds is None else time.monotonic() + seconds

    def identity(self) -> tuple[str, str]:
        """Its name and version; and why it is not the one asked for, if it is not."""
        if not self._has_folder:
            raise SolverStopped("solver-failed", scratch.no_room())
        self._identity = self._identity or self._next_answer()
        return self._identity

    def solve(self, program: Program, start: Basis | None = None) -> Solution:
        """`start` is the basis of an earlier solution, for a program of the same structure."""
        return self._finished(self._ask("solve", program, start))

    def solve_aside(self, program: Program) -> Solution:
        """For the many small solves around the main one, by the solver that needs no files."""
        return self._finished(self._ask("solve_aside", program))

    def _finished(self, solution: Solution) -> Solution:
        if solution.verdict == "stopped":
            raise self._stopped("solver-failed", f"{self.identity()[0]} stopped before it had an answer.")
        return solution

    def search(self, program: Program, gap: float, report: Callable[[Solution], None]) -> Solution:
        """As `solve`, but with integer columns it may end within `gap`, a fraction.

        Meanwhile `report` gets each better bound, with the best plan so far: verdict "stopped" while there is none.
        """
        if not program.has_choices:
            return self.solve(program)
        solution: Solution = self._ask("search", program, gap, report=report)
        return solution

    def savings(self, program: Program, solution: Solution, directions: sparse.sparray) -> Floats:
        """What a small step in each direction takes off the objective, per unit, with integer columns fixed.

        `directions` has a row for each, the most important first, with entries in held columns only.
        The answer is NaN for those that would take too long to settle.
        """
        if not directions.shape[0]:
            return np.zeros(0)
        savings: Floats = self._ask("savings", program, solution, directions)
        return savings

    def _ask(self, task: str, *arguments: object, report: Callable[[Solution], None] | None = None) -> Any:
        self.identity()
        assert self._process.stdin
        with contextlib.suppress(OSError, ValueError):  # A closed pipe, EINVAL on Windows. The answer says why.
            pickle.dump((task, arguments), self._process.stdin, protocol=pickle.HIGHEST_PROTOCOL)
            self._process.stdin.flush()
        return self._next_answer(report)

    def _next_answer(self, report: Callable[[Solution], None] | None = None) -> Any:
        while time.monotonic() < self._deadline:
            try:
                kind, content = self._answers.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                # Remembered now, because they cannot be found once their parent has been killed.
                with contextlib.suppress(psutil.Error):
                    self._children = set(psutil.Process(self._process.pid).children(recursive=True))
                continue
            if kind == "news":
                self.tell(content)
            elif kind == "found" and report:
                report(content)
            elif kind == "missing":
                raise self._stopped("solver-missing", content)
            elif kind == "failed":
                raise self._stopped("solver-failed", f"{content}. Try again, or with another --solver.")
            elif kind == "ended":
                code = self._process.wait()
                how = f"was killed by signal {-code}" if code < 0 else f"crashed, with exit status {code}"
                fix = "If memory ran out, use fewer hours or --gap; else try another --solver."
                raise self._stopped("solver-failed", f"The solver {how}. {fix}")
            else:
                return content
        message = f"The time limit of {self._time_limit:g} s was reached. Allow more time, or accept a --gap."
        raise self._stopped("time-limit", message)

    def _stopped(self, code: str, message: str) -> SolverStopped:
        with self._lock:
            self._end()
            if code != "solver-failed" or self._closed:
                return SolverStopped(code, message)
            # A solver that cannot write its files fails in many ways, and none of them says so.
            if scratch.is_full(self._folder):
                return SolverStopped(code, scratch.no_room(self._folder.parent))
            log = (self._folder / _LOG).read_text(encoding="utf-8", errors="replace")
        return SolverStopped(code, message, log)

    def _start(self) -> None:
        self._identity = None
        self._answers: queue.Queue[tuple[str, Any]] = queue.Queue()
        search_path = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
        with (self._folder / _LOG).open("wb") as log:
            self._process = subprocess.Popen(
                [sys.executable, "-m", "esm_xl.solving.worker", self.asked_for, str(self._folder)],
                cwd=self._folder,
                env=os.environ | {"PYTHONPATH": search_path, "OPENBLAS_NUM_THREADS": "1"},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        threading.Thread(target=_listen, args=(self._process.stdout, self._answers), daemon=True).start()

    def _end(self) -> None:
        if self._process.poll() is None:
            end_descendants(self._process.pid, itself=True)
        for orphan in self._children:
            with contextlib.suppress(psutil.Error):
                orphan.kill()
        self._process.wait()
        assert self._process.stdin
        with contextlib.suppress(OSError):
            self._process.stdin.close()


def _listen(pipe: IO[bytes], answers: queue.Queue[tuple[str, Any]]) -> None:
    with pipe, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            answers.put(pickle.load(pipe))
    answers.put(("ended", None))
