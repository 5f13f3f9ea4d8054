"""Says in words in which of a sweep's runs something happens."""

from collections.abc import Sequence

import pandas as pd

from esm_xl.data.sweep_design import SweepDesign
from esm_xl.results.sweeps.importance import influences_on
from esm_xl.results.sweeps.measures import Measure
from esm_xl.text.wording import listing

_MOST_LISTED = 3


def in_which_runs(design: SweepDesign, happens: pd.Series) -> str:
    """A clause to end a sentence with, or nothing if there is no simple answer. `happens` is true or false, by run."""
    if design.method == "samples":
        clear = [one for one in influences_on(Measure("", "", happens.astype(float)), design) if one.is_clear]
        causes = [f"{one.swept.words} {one.where_most}" for one in clear[:2]]
        return f", mostly where {listing(causes)}" if causes else ""
    if design.method == "grid" or design.reference not in happens or happens.all():
        return ""
    in_reference = happens[design.reference]
    exceptions = runs_listed(list(happens.index[happens != in_reference]))
    return f", {'but not' if in_reference else 'only'} with: {exceptions}"


def runs_listed(runs: Sequence[str]) -> str:
    """With semicolons, as a title may have commas of its own."""
    more = [f"and {len(runs) - _MOST_LISTED:,} more"] if len(runs) > _MOST_LISTED else []
    return "; ".join([*runs[:_MOST_LISTED], *more])
