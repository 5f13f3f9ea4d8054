"""One program in HiGHS, solved again and again with the bounds of its rows shifted, each time from the last basis."""

import highspy
import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.engines.highs import loaded, verdict_of
from esm_xl.solving.scaling import DUST

_WORK = 2e8
"""For all solves together, in simplex steps times rows. Unlike a time limit, it gives the same answers every time."""
_STEPS_TO_SET_UP = 20


class ConeSolver:
    """For a scaled program whose bounds are all 0 or infinite."""

    def __init__(self, program: Program, start: Basis | None) -> None:
        self._program = program
        self._highs = loaded(program, start)
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        self._shift = np.zeros(len(program.row_low))
        self._steps_left = int(_WORK / len(program.row_low))

    def solve(self, shift: Floats) -> Solution:
        """Only the point. The verdict is "stopped" where it needs more work than is left."""
        x = self._from_last_basis(shift)
        if x is not None:
            return Solution("optimal", x)
        if self._steps_left <= 0:
            return Solution("stopped")
        for row in np.flatnonzero(shift != self._shift).tolist():
            low, high = self._program.row_low[row], self._program.row_high[row]
            self._highs.changeRowBounds(row, low + shift[row], high + shift[row])
        self._shift = shift
        self._highs.setOptionValue("simplex_iteration_limit", self._steps_left)
        self._highs.run()
        self._steps_left -= _STEPS_TO_SET_UP + self._highs.getInfo().simplex_iteration_count
        verdict = verdict_of(self._highs)
        if verdict != "optimal":
            return Solution(verdict)
        return Solution("optimal", np.array(self._highs.getSolution().col_value))

    def _from_last_basis(self, shift: Floats) -> Floats | None:
        """The costs do not change, so an optimal basis stays so wherever it is feasible. That is the usual case."""
        if verdict_of(self._highs) != "optimal":
            return None
        has_basis, basic = self._highs.getBasicVariables()  # type: ignore[attr-defined]
        solved, values = self._highs.getBasisSolve(shift)  # type: ignore[attr-defined]
        if not has_basis == solved == highspy.HighsStatus.kOk:
            return None
        program = self._program
        is_column = basic >= 0  # Rows have negative numbers.
        x = np.zeros(len(program.cost))
        x[basic[is_column]] = values[is_column]
        activity = program.matrix @ x - shift
        breaches = np.r_[program.low - x, x - program.high, program.row_low - activity, activity - program.row_high]
        return x if breaches.max() <= DUST else None
