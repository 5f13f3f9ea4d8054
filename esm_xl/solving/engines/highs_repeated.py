"""One program in HiGHS, solved again and again with the bounds of its rows shifted, each time from the last basis."""

import numpy as np

from esm_xl.data.inputs import Floats
from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.engines.highs import loaded, verdict_of

_WORK = 3e8
"""For all solves together, in simplex steps times rows. Unlike a time limit, it gives the same answers every time."""
_STEPS_TO_SET_UP = 20


class RepeatedSolves:
    def __init__(self, program: Program, start: Basis | None) -> None:
        self._program = program
        self._highs = loaded(program, start)
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        self._shift = np.zeros(len(program.row_low))
        self._steps_left = int(_WORK / max(len(program.row_low), 1))

    def solve(self, shift: Floats) -> Solution:
        """Only the point. The verdict is "stopped" once the work allowed is used up."""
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
