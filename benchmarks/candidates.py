"""Invents candidate projects for any model, of about the kind and size that its optimal plan builds."""

import numpy as np
import pandas as pd

_LEAST_SHARE_OF_INVESTMENT = 0.01
_OFFERED_PER_BUILT = 1.5


def invented_candidates(plan: dict[str, pd.DataFrame], count: int, technologies: int, seed: int) -> pd.DataFrame:
    """The sheet Plants, from a plan's result tables. It offers half as much again as is built, in the same regions.

    Sizes within a technology differ by up to three times, and every candidate may be built in any year.
    """
    random = np.random.default_rng(seed)
    built = plan["NewCapacity"].groupby(["technology", "region"], observed=True)["value"].sum()
    names = _dearest_technologies(plan)[:technologies]
    rows = []
    for name, numbers in zip(names, np.array_split(np.arange(count), len(names)), strict=True):
        shares = random.uniform(1, 3, len(numbers))
        sizes = _OFFERED_PER_BUILT * built[name].sum() * shares / shares.sum()
        still_to_offer = _OFFERED_PER_BUILT * built[name]
        for number, size in zip(numbers, sorted(sizes, reverse=True), strict=True):
            region = still_to_offer.idxmax()
            still_to_offer[region] -= size
            rows.append((f"Project{number + 1}", region, name, float(f"{size:.3g}"), "candidate"))
    return pd.DataFrame(rows, columns=["plant", "region", "technology", "capacity", "status"])


def _dearest_technologies(plan: dict[str, pd.DataFrame]) -> list[str]:
    """Those that the plan invests in, by their cost per unit of capacity: as a rule, dams and large power stations."""
    costs = plan["Costs"].query("kind == 'technology' and component == 'Investment'")
    invested = costs.groupby("name", observed=True)["value"].sum()
    invested = invested[invested >= _LEAST_SHARE_OF_INVESTMENT * invested.sum()]
    built = plan["NewCapacity"].groupby("technology", observed=True)["value"].sum()
    return list((invested / built).dropna().sort_values(ascending=False).index)
