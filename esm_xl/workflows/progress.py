"""How the stages tell what they are doing, and how long they took."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome


class Progress:
    """Times the stages and shows nothing. The terminal overrides the other methods."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Run one of read, check, build, solve, audit and write. A stage may be entered more than once."""
        started = time.perf_counter()
        self.begin(name)
        try:
            yield
        finally:
            elapsed = time.perf_counter() - started
            self.seconds[name] = self.seconds.get(name, 0.0) + elapsed
            self.end(name, elapsed)

    def begin(self, name: str) -> None:
        """A stage starts."""

    def update(self, detail: str) -> None:
        """Passing news of the current stage, which the next replaces."""

    def say(self, line: str) -> None:
        """A line that stays."""

    def conclude(self, inputs: Inputs, outcome: Outcome) -> None:
        """A solve is over, and its files are written."""

    def end(self, name: str, seconds: float) -> None:
        """A stage is over."""
