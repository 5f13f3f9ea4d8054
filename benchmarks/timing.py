"""Times one whole process, with its children."""

import contextlib
import json
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from esm_xl.solving.processes import end_descendants

ROOT = Path(__file__).resolve().parent.parent

_SAMPLE_SECONDS = 0.1


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float = 0
    """The peak of all its processes together."""
    own_megabytes: float = 0
    """The peak without its children, which for esm-xl are the solver."""
    printed: dict[str, Any] = field(default_factory=dict)
    """Its last line, as JSON. Empty if it was stopped at the limit."""

    @property
    def outside_solver(self) -> float:
        return self.seconds - float(self.printed["seconds"]["solve"])

    def __str__(self) -> str:
        if not self.printed:
            return f"{self.seconds:8.2f} s at least: stopped"
        if "seconds" not in self.printed:
            return f"{'':8}   {self.printed['status']}"
        stages = {name: spent for name, spent in self.printed["seconds"].items() if spent}
        stages["start and exit"] = self.seconds - sum(stages.values())
        found = self.printed["status"] if self.printed["objective"] is None else f"{self.printed['objective']:,.0f}"
        spent = ", ".join(f"{name} {seconds:.2f}" for name, seconds in stages.items())
        return f"{self.seconds:8.2f} s {self.megabytes:6.0f} MB  {found}  ({spent})"


def timed(command: Sequence[object], limit: float) -> Timing:
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as printed, tempfile.TemporaryFile() as log:
        started, peak, own_peak = time.perf_counter(), 0, 0
        process = psutil.Popen(list(map(str, command)), stdout=printed, stderr=log, cwd=ROOT)
        try:
            while time.perf_counter() - started < limit:
                with contextlib.suppress(psutil.TimeoutExpired, subprocess.TimeoutExpired):
                    process.wait(_SAMPLE_SECONDS)
                    break
                with contextlib.suppress(psutil.Error):
                    sizes = [each.memory_info().rss for each in (process, *process.children(recursive=True))]
                    peak, own_peak = max(peak, sum(sizes)), max(own_peak, sizes[0])
            else:
                return Timing(limit)
            seconds = time.perf_counter() - started
        finally:
            if process.poll() is None:
                end_descendants(process.pid, itself=True)
        printed.seek(0)
        try:
            return Timing(seconds, peak / 1e6, own_peak / 1e6, json.loads(printed.readlines()[-1]))
        except (IndexError, ValueError):
            log.seek(0)
            raise RuntimeError(f"{command} failed:\n{log.read().decode(errors='replace')[-3000:]}") from None
