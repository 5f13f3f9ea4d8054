"""What is measured. Each process runs alone, one after the other."""

import os
import statistics
import subprocess
import sys
import time
import venv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import esm_xl
from benchmarks import in_pypsa, plain_data
from benchmarks.timing import ROOT, Timing, timed
from esm_xl.api import read_whole
from esm_xl.writing.template import write_template

ESM_XL = Path(sys.executable).with_name("esm-xl")

_SAME_OBJECTIVE = 1e-6
_OTHER_METHODS = ("estimate", "simplex")


def pypsa_python() -> Path:
    folder = Path(os.environ.get("ESM_XL_PYPSA_VENV", ROOT / ".venv-pypsa"))
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists() or subprocess.run([python, "-c", "import pypsa"], capture_output=True).returncode:
        venv.create(folder, with_pip=True)
        wanted = Path(__file__).with_name("pypsa-requirements.txt")
        subprocess.run([python, "-m", "pip", "install", "--quiet", "--requirement", wanted], check=True)
    return python


def start_up() -> None:
    commands = {"python": [sys.executable, "-c", "pass"], "esm-xl --help": [str(ESM_XL), "--help"]}
    seconds: dict[str, list[float]] = {name: [] for name in commands}
    for name, command in [*commands.items()] * 30:
        started = time.perf_counter()
        subprocess.run(command, capture_output=True, check=True)
        seconds[name].append(time.perf_counter() - started)
    bare, helping = map(statistics.median, seconds.values())
    print(f"esm-xl --help: {1000 * helping:.0f} ms, {helping / bare:.1f} times a bare Python's {1000 * bare:.0f} ms")


@dataclass(frozen=True)
class Bench:
    workbook: Path
    scratch: Path
    limit: float
    repeats: int

    def run(self, label: str, command: Sequence[object], limit: float | None = None) -> Timing:
        """The run of median length."""
        runs: list[Timing] = []
        while len(runs) < self.repeats and all(run.printed for run in runs):
            for finished in self.scratch.glob("out_runs/*"):
                finished.unlink()
            runs.append(timed(command, limit or self.limit))
        middle = sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
        print(f"  {label:<32}{middle}", flush=True)
        return middle

    def ours(self, label: str, solver: str, command: str, *options: object, source: Path | None = None) -> Timing:
        call = [ESM_XL, command, source or self.workbook, "-o", self.scratch / "out.xlsx", "--solver", solver]
        return self.run(f"esm-xl {solver} {label}", [*call, *options, "--json"])

    def baselines(self, names: Sequence[str]) -> dict[str, Timing]:
        data, exported = self.scratch / "data.npz", self.scratch / "model.mps"
        found: dict[str, Timing | None] = {}
        if {"terms", "pypsa"} & set(names):
            plain_data.save(self.workbook, data)
        if "terms" in names:
            found["term by term"] = self.run("term by term", [sys.executable, "-m", "benchmarks.term_by_term", data])
        if "pypsa" in names:
            found["PyPSA"] = self._best_method("PyPSA", "benchmarks.in_pypsa", data)
        if "exported" in names:
            subprocess.run([ESM_XL, "export", self.workbook, exported], capture_output=True, check=True)
            found["HiGHS alone"] = self._best_method("HiGHS alone", "benchmarks.exported", exported)
        return {name: timing for name, timing in found.items() if timing}

    def _best_method(self, label: str, module: str, source: Path) -> Timing | None:
        """Of HiGHS's, so each may take only as long as the best so far. None if the model cannot be translated."""
        python, best = pypsa_python(), Timing(self.limit)
        for method in in_pypsa.METHODS:
            tried = self.run(f"{label} {method}", [python, "-m", module, source, method], best.seconds)
            if tried.printed and "seconds" not in tried.printed:
                return None
            best = tried if tried.printed.get("status") == "optimal" else best
        return best

    def own_methods(self, solver: str) -> dict[str, Timing]:
        """The default first. Another matters only if it is quicker, so it is stopped soon after."""
        call = [sys.executable, "-m", "benchmarks.one_method", self.workbook, solver]
        default = self.run(f"{solver} default", [*call, "default"])
        others = {name: self.run(f"{solver} {name}", [*call, name], 1.2 * default.seconds) for name in _OTHER_METHODS}
        return {"default": default} | others

    def too_tight(self, change: str) -> Path:
        name, _, value = change.partition("=")
        tables, path = esm_xl.read(self.workbook), self.scratch / "tight.xlsx"
        tables[name].loc[tables[name].index[-1], "value"] = float(value)
        write_template(path, read_whole(tables))
        return path


def ratio(top: Timing, bottom: Timing) -> str:
    bound = "" if top.printed and bottom.printed else "at least " if bottom.printed else "at most "
    return f"{bound}{top.seconds / bottom.seconds:.2f}" if top.printed or bottom.printed else "unknown"


def require_same_objective(timings: Mapping[str, Timing]) -> None:
    objectives = {name: run.printed["objective"] for name, run in timings.items() if run.printed}
    found = list(objectives.values())
    if None in found or (found and max(found) - min(found) > _SAME_OBJECTIVE * abs(found[0])):
        raise SystemExit(f"The objectives differ: {objectives}")
