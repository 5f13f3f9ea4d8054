"""Keeps a chart or a table readable, by adding up its small series as Other."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from esm_xl.data.numpy_types import Bools, Floats

OTHER = "Other"


def small_rows(values: Floats, most: int, least_share: float = 0, kept: Bools | bool = False) -> Bools:
    """Those beyond the `most` largest, or that never reach `least_share` of the tallest column. Never one alone."""
    sizes = np.nan_to_num(np.abs(values))
    largest = np.where(kept, np.inf, sizes.max(axis=1, initial=0))
    is_small = largest < least_share * sizes.sum(axis=0).max(initial=0)
    is_small[np.argsort(-largest, kind="stable")[most:]] = True
    return np.asarray(is_small & (is_small.sum() > 1))


def with_other(series: pd.DataFrame, most: int, least_share: float = 0, keep: Collection[str] = ()) -> pd.DataFrame:
    """At most so many rows and Other. Those in `keep` are never added up."""
    values, names = series.to_numpy(float), series.index.tolist()
    is_small = small_rows(values, most, least_share, np.array([name in keep for name in names], dtype=bool))
    if not is_small.any():
        return series
    is_small |= [name == OTHER for name in names]
    rows = np.vstack([values[~is_small], np.nansum(values[is_small], axis=0)])
    return pd.DataFrame(rows, [*series.index[~is_small], OTHER], series.columns)
