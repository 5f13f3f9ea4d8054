"""What each input does on its own, with the others as in the reference run."""

from dataclasses import dataclass

import pandas as pd

from esm_xl.data.sweep_design import SweepDesign, SweptInput, Value
from esm_xl.results.sweeps.measures import Measure


@dataclass(frozen=True)
class Effect:
    swept: SweptInput
    values: list[Value]
    """Those with which there is a plan, lowest first."""
    changes: list[float]
    """At each of them, against the reference run."""
    is_complete: bool
    """Whether there is a plan with every value that was tried."""

    @property
    def range_in_words(self) -> str:
        return self.swept.between(self.values[0], self.values[-1])

    @property
    def swing(self) -> float:
        return max(0, *self.changes) - min(0, *self.changes)


def effects_on(measure: Measure, design: SweepDesign) -> list[Effect]:
    """The widest comes first. There are none if the reference run has no plan."""
    if design.reference not in measure.values:
        return []
    changes = measure.values - measure.values[design.reference]
    changes = changes.where(changes.abs() > measure.rounding, 0.0)
    effects = []
    for place, swept in enumerate(design.inputs):
        tried = design.line(place)
        if solved := [run for run in tried if run in changes]:
            values = [tried[run] for run in solved]
            effects.append(Effect(swept, values, changes[solved].tolist(), len(solved) == len(tried)))
    return sorted(effects, key=lambda effect: -effect.swing)


def effects_table(measures: list[Measure], design: SweepDesign) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "measure": measure.name,
            "unit": measure.unit,
            "input": effect.swept.words,
            "range": effect.range_in_words,
            "change_at_lowest": effect.changes[0],
            "change_at_highest": effect.changes[-1],
            "swing": float(effect.swing),
        }
        for measure in measures
        for effect in effects_on(measure, design)
    )
