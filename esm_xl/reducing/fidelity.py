"""How the series on typical days compare with those of the full year. Both are taken from checked inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.numpy_types import Floats
from esm_xl.data.problems import Problem, warning
from esm_xl.reducing.series import HOURLY, PROFILE, Series, rates, series_of
from esm_xl.schema import BASE_SCENARIO
from esm_xl.text.wording import figure

CURVE_POINTS = np.r_[0, 0.1, 0.25, 0.5, np.arange(1, 100), 99.5, 99.75, 99.9, 100]
"""Per cent of the year. They are closest at the ends, which size a system."""
_TOLERANCE = 0.01


@dataclass(frozen=True)
class Distribution:
    """Of the steps that have a price or a limit."""

    curve: Floats
    """The duration curve at CURVE_POINTS; NaN beyond those steps."""
    highest: float
    lowest: float
    mean: float
    share_of_year: float

    @staticmethod
    def of(values: Floats, weights: Floats) -> "Distribution":
        known = np.isfinite(values)
        if not known.any():
            return Distribution(np.full(len(CURVE_POINTS), np.nan), np.nan, np.nan, np.nan, 0.0)
        highest_first = np.argsort(-values[known], kind="stable")
        falling, shares = values[known][highest_first], weights[known][highest_first] / weights.sum()
        step_at_point = np.searchsorted(100 * np.cumsum(shares), CURVE_POINTS - 1e-6)
        curve = np.append(falling, np.nan)[step_at_point]
        return Distribution(curve, falling[0], falling[-1], np.average(falling, weights=shares), shares.sum())


@dataclass(frozen=True)
class Comparison:
    name: str
    unit: str
    before: Distribution
    after: Distribution

    @property
    def curve_error(self) -> float:
        """The mean distance between the two duration curves, as a share of the full year's range."""
        distances = np.abs(self.after.curve - self.before.curve)
        on_both = np.isfinite(distances)
        span = self.before.highest - self.before.lowest
        if not on_both.any() or not span > 0:
            return np.nan
        return float(np.average(distances[on_both], weights=np.gradient(CURVE_POINTS)[on_both]) / span)


def compare_series(series: Sequence[Series], reduced: Sequence[Inputs]) -> list[Comparison]:
    """`reduced` has each scenario on typical days. A profile is shown as the load that it gives."""
    by_scenario = {inputs.scenario: inputs for inputs in reduced}
    comparisons = []
    for one in series:
        full, after = one.inputs, by_scenario[one.inputs.scenario]
        factor, unit = _display_unit(one)
        values_after = rates(after, one.parameter).at(one.position).to_numpy("hour")
        before_and_after = (
            Distribution.of(factor * one.values, full.weight.to_numpy("hour")),
            Distribution.of(factor * values_after, after.weight.to_numpy("hour")),
        )
        comparisons.append(Comparison(_name(one), unit, *before_and_after))
    return comparisons


def energy_not_kept(full: Sequence[Inputs], reduced: Sequence[Inputs]) -> Iterator[Problem]:
    """One warning for each sheet on which some series has changed its annual mean, or how long it has a value."""
    for parameter in HOURLY:
        series = [one for inputs in full for one in series_of(inputs, parameter)]
        if changed := next(filter(_has_changed, compare_series(series, reduced)), None):
            before, after = (_in_words(distribution) for distribution in (changed.before, changed.after))
            message = (
                f"{changed.name} has {before} in the full year, but {after} on the typical days. Ask for more days, "
                "or correct the series in the new workbook."
            )
            yield warning("series-changed", parameter, message)


def _has_changed(comparison: Comparison) -> bool:
    before, after = comparison.before, comparison.after
    size = max(abs(before.mean), _TOLERANCE * (before.highest - before.lowest))
    other_mean = abs(after.mean - before.mean) > _TOLERANCE * size
    return bool(other_mean or abs(after.share_of_year - before.share_of_year) > _TOLERANCE * before.share_of_year)


def _in_words(distribution: Distribution) -> str:
    if not distribution.share_of_year:
        return "no value"
    mean = f"a mean of {figure(distribution.mean, 4)}"
    return mean if np.isclose(distribution.share_of_year, 1) else f"{mean} {distribution.share_of_year:.1%} of the time"


def _display_unit(series: Series) -> tuple[float, str]:
    inputs = series.inputs
    if series.parameter != PROFILE:
        return 1.0, inputs.unit(HOURLY[series.parameter].unit)
    mean_load = float(inputs["Demand"].at(series.position) / inputs.weight.sum())
    return (mean_load, inputs.unit("{power}")) if mean_load else (1.0, "times the mean")


def _name(series: Series) -> str:
    inputs, members = series.inputs, series.inputs.named(series.position)
    words = [series.subject, *(str(members[index]) for index in ("region", "year") if len(inputs.members[index]) > 1)]
    if inputs.scenario != BASE_SCENARIO:
        words.append(inputs.scenario)
    return f"{series.parameter}: {', '.join(words)}"
