"""Factors the dense corner that is left for the border: positive definite in its long rows, and negative in the rest."""

from collections.abc import Callable

import numpy as np
from scipy.linalg import blas, lapack

from esm_xl.data.numpy_types import Floats
from esm_xl.solving.interior.entries import Singular

Solve = Callable[[Floats], Floats]


def factor_corner(corner: Floats, long_rows: int) -> Solve:
    """`corner` is overwritten."""
    if not corner.size:
        return lambda side: side
    scale = 1 / np.sqrt(np.abs(corner.diagonal()))
    corner *= scale
    corner *= scale[:, None]
    solve = _by_cholesky(corner.T, long_rows) or _with_pivoting(corner.T)
    return lambda side: scale * solve(scale * side)


def _by_cholesky(corner: Floats, long_rows: int) -> Solve | None:
    """As L·signs·Lᵀ, which is half the work of pivoting. None where rounding errors have spoilt a sign."""
    first, rest = slice(long_rows), slice(long_rows, None)
    factor = np.negative(corner)
    if long_rows:
        factor[first, first], failed = lapack.dpotrf(corner[first, first], lower=1)
        if failed:
            return None
    if 0 < long_rows < len(corner):
        ties = blas.dtrsm(1.0, factor[first, first], corner[rest, first], side=1, lower=1, trans_a=1)
        factor[rest, first] = ties
        factor[rest, rest] += ties @ ties.T
    factor[rest, rest], failed = lapack.dpotrf(factor[rest, rest], lower=1, clean=0)
    if failed:
        return None
    signs = np.where(np.arange(len(corner)) < long_rows, 1.0, -1.0)
    return lambda side: blas.dtrsv(factor, signs * blas.dtrsv(factor, side, lower=1), lower=1, trans=1)


def _with_pivoting(corner: Floats) -> Solve:
    factors, pivots, failed = lapack.dgetrf(corner, overwrite_a=True)
    if failed:
        raise Singular
    return lambda side: lapack.dgetrs(factors, pivots, side)[0]
