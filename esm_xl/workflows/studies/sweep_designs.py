"""Which runs a sweep makes: every combination, one input at a time, or random samples."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from esm_xl.checks import Variation
from esm_xl.data.inputs import Inputs
from esm_xl.data.sweep_design import Point, SweepDesign, SweptInput, Value
from esm_xl.workflows.studies.variations import MOST_RUNS, BadVariation

CENTRE = "Unchanged workbook"
_DEFAULT_SEED = 1

OwnValue = Callable[[Variation], Value | None]


@dataclass(frozen=True)
class SweepRequest:
    """Raises BadVariation if it cannot be met."""

    variations: Sequence[Variation]
    one_at_a_time: bool = False
    samples: int | None = None
    seed: int | None = None

    def __post_init__(self) -> None:
        counts = [len(variation.values) for variation in self.variations]
        if not counts:
            raise BadVariation("Give at least one --set or --scale.")
        if self.samples is not None:
            self._check_samples(self.samples)
        elif self.seed is not None:
            raise BadVariation("--seed is for --samples. Nothing else in a sweep is random.")
        runs = self.samples or (1 + sum(counts) if self.one_at_a_time else math.prod(counts))
        if runs > MOST_RUNS:
            other_way = "" if self.samples or self.one_at_a_time else ", --one-at-a-time or --samples"
            raise BadVariation(
                f"These options make {runs:,} runs, and the limit is {MOST_RUNS:,}. Use fewer{other_way}."
            )

    def _check_samples(self, samples: int) -> None:
        if self.one_at_a_time:
            raise BadVariation("Give --one-at-a-time or --samples, not both.")
        if not isinstance(samples, int | np.integer) or samples < 2:
            raise BadVariation("--samples must be a whole number, at least 2.")
        if self.seed is not None and (not isinstance(self.seed, int | np.integer) or self.seed < 0):
            raise BadVariation("--seed must be a whole number, at least 0.")
        if all(len(variation.values) == 1 for variation in self.variations):
            raise BadVariation("--samples needs a low and a high value to draw between, such as Demand=0.8,1.2.")
        for variation in self.variations:
            if variation.is_continuous and math.inf in variation.values and len(variation.values) > 1:
                raise BadVariation(f"No sample can be drawn up to 'unlimited'. Give {variation.name} a highest number.")

    def design(self, inputs: Inputs, own_value: OwnValue) -> SweepDesign:
        """`own_value` gives the value of an input that leaves the workbook as it is, if there is one."""
        swept = _told_apart([variation.described(inputs) for variation in self.variations])
        if self.samples:
            return _samples(swept, self.samples, _DEFAULT_SEED if self.seed is None else int(self.seed))
        if self.one_at_a_time:
            return _one_at_a_time(self.variations, swept, tuple(map(own_value, self.variations)))
        return _grid(self.variations, swept, tuple(variation.reference(inputs) for variation in self.variations))


def _told_apart(swept: Sequence[SweptInput]) -> list[SweptInput]:
    """An input may be both set and scaled."""
    uses = Counter(one.words for one in swept)
    return [
        replace(one, words=f"{one.words} (scaled)") if uses[one.words] > 1 and one.form == "factor" else one
        for one in swept
    ]


def _grid(variations: Sequence[Variation], swept: Sequence[SweptInput], reference: Sequence[Value]) -> SweepDesign:
    def title(point: Sequence[Value]) -> str:
        return ", ".join(map(SweptInput.at, swept, point))

    points = {title(point): point for point in product(*(variation.values for variation in variations))}
    names = {run: ", ".join(map(_name, variations, point)) for run, point in points.items()}
    return SweepDesign("grid", swept, points, names, title(reference))


def _one_at_a_time(variations: Sequence[Variation], swept: Sequence[SweptInput], centre: Point) -> SweepDesign:
    points, names = {CENTRE: centre}, {CENTRE: CENTRE}
    for place, (variation, one) in enumerate(zip(variations, swept, strict=True)):
        for value in one.values:
            if value != centre[place]:
                points[one.at(value)] = (*centre[:place], value, *centre[place + 1 :])
                names[one.at(value)] = _name(variation, value)
    return SweepDesign("one at a time", swept, points, names, CENTRE)


def _samples(swept: Sequence[SweptInput], count: int, seed: int) -> SweepDesign:
    """A Latin hypercube: each range is cut into `count` equal parts, and each part is drawn from once."""
    random = np.random.default_rng(seed)
    columns = [_values_at(one, (random.permutation(count) + random.random(count)) / count) for one in swept]
    points = {f"Sample {number}": point for number, point in enumerate(zip(*columns, strict=True), 1)}
    return SweepDesign("samples", swept, points, {run: run for run in points}, seed=seed)


def _values_at(swept: SweptInput, quantiles: np.ndarray) -> list[Value]:
    if not swept.is_continuous or len(swept.values) == 1:
        return [swept.values[int(quantile * len(swept.values))] for quantile in quantiles]
    low, high = float(swept.values[0]), float(swept.values[-1])
    return list((low + quantiles * (high - low)).tolist())


def _name(variation: Variation, value: Value) -> str:
    """Such as: DiscountRate=0.05, or Demand x1.2"""
    return f"{variation.label}{' ' if variation.scales else '='}{variation.shown(value)}"
