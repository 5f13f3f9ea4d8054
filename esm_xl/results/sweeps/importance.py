"""Which inputs explain how a figure differs between samples, by a least-squares fit on all inputs at once."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from esm_xl.data.sweep_design import SweepDesign, SweptInput
from esm_xl.results.sweeps.measures import ROUNDING, Measure

UNEXPLAINED = "Not explained by the fit"
_SPARE_SAMPLES = 5
"""Beyond those that any fit passes through exactly. With fewer, chance cannot be told from an effect."""
_CLEAR = 9.0
"""The F statistic of an effect of three standard errors."""


@dataclass(frozen=True)
class Influence:
    swept: SweptInput
    share: float
    """Of the figure's variance."""
    change: float
    """From the input's lowest value to its highest. For a choice, from the option that gives least to the most."""
    is_clear: bool
    """Whether it stands out from chance."""
    where_most: str
    """Such as: is high"""


def influences_on(measure: Measure, design: SweepDesign) -> list[Influence]:
    """The largest comes first. There are none if the figure never changes, or the samples are too few."""
    drawn = pd.DataFrame([design.points[run] for run in measure.values.index])
    terms = {place: _terms(design.inputs[place], drawn[place]) for place in drawn if drawn[place].nunique() > 1}
    spare = len(drawn) - 1 - sum(len(columns.columns) for columns in terms.values())
    if not terms or not measure.varies or spare < _SPARE_SAMPLES:
        return []
    fitted, observed = pd.concat(terms, axis=1), measure.values.to_numpy()
    slopes, error = _fit(fitted, observed)
    parts = {place: columns @ slopes[place] for place, columns in terms.items()}
    noise = error / spare
    variance = sum(part.var() for part in parts.values()) + noise
    influences = []
    for place, part in parts.items():
        _, error_without = _fit(fitted.loc[:, fitted.columns.get_level_values(0) != place], observed)
        gain_per_term = (error_without - error) / len(slopes[place])
        is_clear = gain_per_term > _CLEAR * max(noise, measure.rounding**2)
        swept = design.inputs[place]
        if swept.is_continuous:
            change = slopes[place].item()
            where_most = "is high" if change > 0 else "is low"
        else:
            change = part.max() - part.min()
            where_most = f"is {swept.shown(drawn[place][part.idxmax()])}"
        change = change if abs(change) > measure.rounding else 0.0
        influences.append(Influence(swept, float(part.var() / variance), float(change), bool(is_clear), where_most))
    return sorted(influences, key=lambda influence: -influence.share)


def unexplained(influences: list[Influence]) -> float:
    """What curves, jumps and inputs that act together add."""
    rest = 1 - sum(influence.share for influence in influences)
    return rest if rest > ROUNDING else 0.0


def importance_table(measures: list[Measure], design: SweepDesign) -> pd.DataFrame:
    rows = []
    for measure in measures:
        influences, about = influences_on(measure, design), {"measure": measure.name, "unit": measure.unit}
        rows += [
            about | {"input": one.swept.words, "share": one.share, "change": one.change, "clear": one.is_clear}
            for one in influences
        ]
        if influences:
            rows.append(about | {"input": UNEXPLAINED, "share": unexplained(influences)})
    return pd.DataFrame(rows)


def _terms(swept: SweptInput, drawn: pd.Series) -> pd.DataFrame:
    """A number as a part of its range; a choice as a column for each option but the first."""
    if not swept.is_continuous:
        return pd.get_dummies(drawn, drop_first=True, dtype=float).rename(columns=str)
    low, high = float(swept.values[0]), float(swept.values[-1])
    return ((drawn - low) / (high - low)).to_frame("slope")


def _fit(terms: pd.DataFrame, observed: np.ndarray) -> tuple[pd.Series, float]:
    """The slopes, and the sum of squared errors."""
    centred, target = (terms - terms.mean()).to_numpy(float), observed - observed.mean()
    slopes = np.linalg.lstsq(centred, target)[0]
    return pd.Series(slopes, terms.columns), float(np.sum((target - centred @ slopes) ** 2))
