"""The solvers. Each takes a program, and perhaps a basis to start from, and works in the current folder."""

from collections.abc import Callable
from dataclasses import dataclass

from esm_xl.data.program import Basis, Program, Solution

MIP_GAP = 1e-7
"""A plan with integer columns is optimal once its bound is this close."""

Tell = Callable[[str], None]
"""Passes news of progress on to the user."""


@dataclass(frozen=True)
class Engine:
    name: str
    solve: Callable[[Program, Basis | None], Solution]
    takes_basis: bool = True
    note: str = ""
    """Why it is not the one that was asked for."""


class SolverMissing(Exception):
    pass


class SolverFailed(Exception):
    pass
