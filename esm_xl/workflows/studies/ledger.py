"""A study's runs and their outcomes. A run is prepared only when its turn comes, and saved as soon as it is solved."""

import threading
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from esm_xl.checks import Checked, hourly_flows
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import InputError
from esm_xl.workflows.studies.run_key import run_key
from esm_xl.workflows.studies.runs import Options, Task
from esm_xl.workflows.studies.store import Store
from esm_xl.writing.report.delivery import keep_log

Prepare = Task | Callable[[], Task | Checked]
"""One run's task, or what makes it. Checked inputs alone stand for finding their plan of least cost."""

_FLOWS_REMEMBERED = 20_000_000
"""Inputs stay in memory, for writing the report, until their hourly flows add up to this."""


class Ledger:
    def __init__(
        self, runs: Mapping[str, Prepare], options: Options, output: Path | None, say: Callable[[str], None]
    ) -> None:
        self.names = list(runs)
        self.store = Store(output)
        self.inputs = _RunInputs(runs)
        self.reused = 0
        """How many outcomes came from the store."""
        self._runs, self._options, self._output, self._say = runs, options, output, say
        self._keys: dict[str, str] = {}
        self._outcomes: dict[str, Outcome] = {}
        self._one_at_a_time = threading.Lock()

    @property
    def outcomes(self) -> dict[str, Outcome]:
        """In the order of the runs, once all have one."""
        return {name: self._outcomes[name] for name in self.names}

    def to_solve(self, name: str) -> Task | None:
        """Prepare a run, from any thread. None if it has its outcome already: it is invalid, or was saved before."""
        with self._one_at_a_time:
            task = _task(self._runs[name])
            checked = task.checked
            if checked.inputs:
                self.inputs.add(name, checked.inputs)
            if not checked.usable:
                self._outcomes[name] = Outcome("invalid", checked.problems)
                return None
            self._keys[name] = run_key(task, self._options)
            if saved := self.store.load(self._keys[name]):
                self._outcomes[name] = saved
                self.reused += 1
                return None
            return task

    def record(self, name: str, outcome: Outcome) -> None:
        """What came of a run that `to_solve` gave out."""
        self.store.save(self._keys[name], outcome)
        keep_log(outcome, self._output, f"_{self.names.index(name) + 1}")
        self._outcomes[name] = outcome
        self._say(f"{len(self._outcomes)} of {len(self.names)}: {name} is {outcome.status}")


def _task(prepare: Prepare) -> Task:
    try:
        prepared = prepare if isinstance(prepare, Task) else prepare()
    except InputError as fault:
        prepared = Checked(None, fault.problems)
    return prepared if isinstance(prepared, Task) else Task(prepared)


class _RunInputs(Mapping[str, Inputs]):
    """Of the runs that have any. Those that there was no room to remember are prepared again when asked for."""

    def __init__(self, runs: Mapping[str, Prepare]) -> None:
        self._runs = runs
        self._remembered: dict[str, Inputs | None] = {}
        self._flows = 0

    def add(self, name: str, inputs: Inputs) -> None:
        self._flows += hourly_flows(inputs)
        self._remembered[name] = inputs if self._flows <= _FLOWS_REMEMBERED else None

    def __getitem__(self, name: str) -> Inputs:
        return self._remembered[name] or _task(self._runs[name]).inputs

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._runs if name in self._remembered)

    def __len__(self) -> int:
        return len(self._remembered)
