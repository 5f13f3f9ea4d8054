"""Follows the central path of a scaled program until it is close to the optimum, or stops getting closer."""

import contextlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse

from esm_xl.data.numpy_types import Floats
from esm_xl.data.program import Program
from esm_xl.solving.engines import Tell
from esm_xl.solving.interior.entries import Singular
from esm_xl.solving.interior.newton import NewtonSystem, Roles
from esm_xl.solving.interior.steps import Point, StandardForm, first_point, next_point, residuals
from esm_xl.solving.scaling import TYPICAL

_AIM = 1e-9
"""For the error. The closer it comes, the fewer steps the solver needs from there."""
_USABLE = 1e-6
_THREADS = 2
_MOST_STEPS = 200
_PATIENCE = 20
"""Steps in which the gap must halve. It does not where there is no solution."""
_PATIENCE_ONCE_CLOSE = 3


@dataclass(frozen=True)
class Estimate:
    """It lies in the middle of the optimal plans, and of the optimal duals."""

    x: Floats
    duals: Floats
    column_pressure: Floats
    """Reduced cost over distance from the bound: large at the lower bound, large and negative at the upper one."""
    row_pressure: Floats
    """Dual over slack."""


class InteriorMethod:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._capped = np.flatnonzero(np.isfinite(program.high))
        caps = -sparse.eye_array(len(program.cost), format="csr")[self._capped]
        bound = np.r_[program.row_low - program.matrix @ program.low, (program.low - program.high)[self._capped]]
        is_equation = np.r_[program.equalities, np.zeros(len(self._capped), dtype=bool)]
        self._order = np.argsort(is_equation, kind="stable")
        matrix = sparse.vstack([program.matrix, caps], format="csr")[self._order]
        matrix.eliminate_zeros()
        inequalities = int((~is_equation).sum())
        self._form = StandardForm(matrix, bound[self._order] / TYPICAL, program.cost / TYPICAL, inequalities)
        self._roles = Roles(matrix, is_equation[self._order], program.investment, program.hour)

    def needs_at_most(self, operations: float) -> bool:
        """Floating-point ones, to factor each step. The border alone often tells, before the sections are found."""
        left = operations - self._roles.border_operations
        return left >= 0 and sum(section.operations for section in self._roles.sections) <= left

    def estimate(self, tell: Tell) -> Estimate | None:
        """None if the method does not settle."""
        best, least_error, gaps = None, np.inf, list[float]()
        with (
            contextlib.suppress(Singular, FloatingPointError, MemoryError),
            np.errstate(all="raise", under="ignore"),
            ThreadPoolExecutor(_THREADS, initializer=partial(np.seterr, all="raise", under="ignore")) as threads,
        ):
            factor = partial(NewtonSystem(self._roles).factor, threads=threads)
            point = first_point(self._form, factor)
            while True:
                missed = residuals(self._form, point)
                gaps.append(_gap(point, *missed))
                cost_incurred = float(np.abs(self._form.cost) @ point.amounts[: len(self._form.cost)])
                error = gaps[-1] / max(cost_incurred, 1.0)
                if error < least_error:
                    best, least_error = point, error
                if least_error <= _AIM or len(gaps) > _MOST_STEPS or _has_stalled(gaps, least_error):
                    break
                tell(f"estimating the plan, step {len(gaps)}: {_digits(least_error)} of {_digits(_AIM)} digits")
                point = next_point(self._form, factor, point, missed)
        return self._as_estimate(best) if best and least_error <= _USABLE else None

    def _as_estimate(self, point: Point) -> Estimate:
        height, width = self._program.matrix.shape
        pressure = point.prices / point.amounts
        duals, row_pressure = np.empty(len(self._order)), np.empty(len(self._order))
        duals[self._order] = np.r_[point.prices[width:], point.equation_duals]
        row_pressure[self._order] = np.r_[pressure[width:], np.full(len(point.equation_duals), np.inf)]
        column_pressure = pressure[:width]
        column_pressure[self._capped] -= row_pressure[height:]
        x = np.minimum(self._program.low + TYPICAL * point.amounts[:width], self._program.high)
        return Estimate(x, TYPICAL * duals[:height], column_pressure, row_pressure[:height])


def _gap(point: Point, primal: Floats, dual: Floats) -> float:
    """The duality gap, and what the residuals could add to it."""
    x, duals = point.amounts[: len(dual)], np.r_[point.prices[len(dual) :], point.equation_duals]
    return float(point.amounts @ point.prices + np.abs(duals) @ np.abs(primal) + x @ np.abs(dual))


def _has_stalled(gaps: list[float], error: float) -> bool:
    patience = _PATIENCE_ONCE_CLOSE if error <= _USABLE / 100 else _PATIENCE
    return len(gaps) > patience and min(gaps) > min(gaps[:-patience]) / 2


def _digits(error: float) -> int:
    return max(0, int(-np.log10(error)))
