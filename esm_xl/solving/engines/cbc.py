"""CBC, on the MPS file that PuLP writes.

PuLP's own call is not used: it breaks on a space in the path, gives values with 8 digits only, takes no basis, and
calls a stopped solve optimal.
"""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
from pulp.apis import coin_api

from esm_xl.data.program import Basis, Program, Solution, Verdict
from esm_xl.solving.engines import MIP_GAP, SolverFailed
from esm_xl.solving.to_pulp import to_pulp

_MODEL = Path("model.mps")
_START = Path("start.bas")
_VALUES = Path("values.bin")
_BASIS = Path("end.bas")
_STATUS = Path("status.txt")
# The primal method ends with columns a little below 0, which a few dual steps at a tighter tolerance correct.
_POLISH = "-primalTolerance 1e-9 -dualSimplex"
_VERDICTS: dict[str, Verdict] = {
    "Optimal": "optimal",
    "Infeasible": "no_solution",
    "Integer": "no_solution",
    "Unbounded": "no_solution",
}


def find() -> tuple[str, str, bool] | None:
    """The path and version of a CBC that starts, and whether it is PuLP's own."""
    bundled = coin_api.pulp_cbc_path
    for path in filter(None, (bundled, shutil.which("cbc"))):
        try:
            banner = subprocess.run([path, "-quit"], capture_output=True, stdin=subprocess.DEVNULL, timeout=30).stdout
        except (OSError, subprocess.TimeoutExpired):
            continue
        if version := re.search(rb"Version: *(\S+)", banner):
            return path, version[1].decode(), path == bundled
    return None


def solve(executable: str, program: Program, start: Basis | None) -> Solution:
    for stale in (_VALUES, _BASIS, _STATUS):
        stale.unlink(missing_ok=True)
    to_pulp(program)[0].writeMPS(str(_MODEL))
    if start:
        _write_basis(start)
    arguments = f"{_MODEL} {_method(program, start)} -saveSolution {_VALUES} -solution {_STATUS}"
    code = subprocess.run([executable, *arguments.split()], stdin=subprocess.DEVNULL).returncode
    if code or not _STATUS.exists() or not _VALUES.exists():
        raise SolverFailed(f"CBC was killed by signal {-code}" if code < 0 else f"CBC crashed, with exit status {code}")

    status = _STATUS.read_text().partition("\n")[0]
    verdict = _VERDICTS.get(status.partition(" ")[0], "stopped")
    if verdict != "optimal":
        return Solution(verdict)
    height, width = program.matrix.shape
    # Two counts and the objective, then row values, duals, column values and reduced costs, as full doubles.
    _, duals, x, _ = np.split(np.fromfile(_VALUES, offset=16), [height, 2 * height, 2 * height + width])
    if program.integer.any():
        slack = MIP_GAP * abs(float(program.cost @ x)) if "gap" in status else 0
        return Solution("optimal", x, bound=program.objective(x) - max(slack, program.allowed_gap))
    return Solution("optimal", x, duals, basis=_read_basis(program, x))


def _method(program: Program, start: Basis | None) -> str:
    """As CBC's arguments."""
    if program.integer.any():
        allowed_gap = f"-allowableGap {program.allowed_gap}" if program.allowed_gap else ""
        return f"-ratioGap {MIP_GAP} {allowed_gap} -integerTolerance 1e-9 -solve"
    if not start:
        return f"-dualSimplex -basisOut {_BASIS}"
    limit = f"-maxIterations {start.most_steps}" if start.most_steps else ""
    simplex = "-dualSimplex" if start.same_costs else "-primalSimplex"
    return f"-presolve off {limit} -basisIn {_START} {simplex} {_POLISH} -basisOut {_BASIS}"


def _write_basis(basis: Basis) -> None:
    """An MPS basis pairs each basic column with a row that is not basic."""
    pairs = zip(np.flatnonzero(basis.columns).tolist(), np.flatnonzero(~basis.rows).tolist(), strict=False)
    lines = [f" XL C{column:07x}  R{row:07x}" for column, row in pairs]
    lines += [f" UL C{column:07x}  _dummy_" for column in np.flatnonzero(basis.at_high).tolist()]
    _START.write_text("\n".join(["NAME          start", *lines, "ENDATA", ""]))


def _read_basis(program: Program, x: np.ndarray) -> Basis:
    columns = np.zeros(len(x), dtype=bool)
    rows = np.ones(len(program.row_low), dtype=bool)
    pairs = re.findall(r"X[LU] +C(\w+) +R(\w+)", _BASIS.read_text())
    columns[[int(column, 16) for column, _ in pairs]] = True
    rows[[int(row, 16) for _, row in pairs]] = False
    return Basis.at(program, x, columns, rows)
