"""Factors the dense corner that is left for the border. It is positive definite in the long rows, which come first,
and negative definite in the capacities.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import blas, cho_solve, lapack

from esm_xl.data.numpy_types import Floats
from esm_xl.solving.interior.entries import Singular

Solve = Callable[[Floats], Floats]


def factor_corner(corner: Floats, long_rows: int) -> Solve:
    if not corner.size:
        return lambda side: side
    return _by_cholesky(corner.T, long_rows) or _with_pivoting(corner.T)


def _by_cholesky(corner: Floats, long_rows: int) -> Solve | None:
    """Half the work of pivoting. None where rounding errors have spoilt a sign."""
    if long_rows == len(corner):
        return None
    first, rest = slice(long_rows), slice(long_rows, None)
    rows_factor, failed = lapack.dpotrf(corner[first, first], lower=1)
    if failed:
        return None
    ties, capacities = corner[first, rest], -corner[rest, rest]
    solved_ties = cho_solve((rows_factor, True), ties, check_finite=False)
    if long_rows:
        capacities = blas.dgemm(1.0, ties, solved_ties, 1.0, capacities, trans_a=1, overwrite_c=1)
    factor, failed = lapack.dpotrf(capacities, lower=1, clean=0, overwrite_a=1)

    def solve(side: Floats) -> Floats:
        halfway = blas.dtrsv(factor, side[first] @ solved_ties - side[rest], lower=1)
        of_capacities = blas.dtrsv(factor, halfway, lower=1, trans=1)
        of_rows = cho_solve((rows_factor, True), side[first], check_finite=False) - solved_ties @ of_capacities
        return np.r_[of_rows, of_capacities]

    return None if failed else solve


def _with_pivoting(corner: Floats) -> Solve:
    scale = 1 / np.sqrt(np.abs(corner.diagonal()))
    factors, pivots, failed = lapack.dgetrf(corner * scale * scale[:, None], overwrite_a=True)
    if failed:
        raise Singular
    return lambda side: scale * lapack.dgetrs(factors, pivots, scale * side)[0]
