"""The solvers. Each takes a program, and perhaps a basis to start from, and works in the current folder."""

from collections.abc import Callable
from dataclasses import dataclass

from esm_xl.data.program import Basis, Program, Solution

MIP_GAP = 1e-7
"""A plan with binaries is optimal once its bound is this close."""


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
