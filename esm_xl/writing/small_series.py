"""Keeps a chart or a table readable, by adding up its small series as Other."""

from collections.abc import Collection

import numpy as np
import pandas as pd

OTHER = "Other"


def with_other(series: pd.DataFrame, most: int, least_share: float = 0, keep: Collection[str] = ()) -> pd.DataFrame:
    """At most so many rows and Other. A row is small too if it never reaches `least_share` of the tallest column.

    One small row alone keeps its name, and so do those in `keep`.
    """
    values = series.to_numpy(float)
    sizes = np.nan_to_num(np.abs(values))
    largest = np.where([name in keep for name in series.index], np.inf, sizes.max(axis=1, initial=0))
    is_small = largest < least_share * sizes.sum(axis=0).max(initial=0)
    is_small[np.argsort(-largest, kind="stable")[most:]] = True
    if is_small.sum() < 2:
        return series
    is_small |= [name == OTHER for name in series.index]
    rows = np.vstack([values[~is_small], np.nansum(values[is_small], axis=0)])
    return pd.DataFrame(rows, [*series.index[~is_small], OTHER], series.columns)
