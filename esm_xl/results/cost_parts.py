"""The total discounted cost, in the parts that readers know."""

import numpy as np
import pandas as pd

_COST_PARTS = {
    ("technology", "Investment"): "Investment in technologies",
    ("storage", "Investment"): "Investment in storage",
    ("link", "Investment"): "Investment in links",
    "Financing": "Financing",
    "Fixed": "Fixed costs",
    "Variable": "Variable costs and fuel",
    "Carbon": "Carbon price",
    "Purchases": "Purchases",
    "Sales": "Sales",
    "Trade": "Trade",
    "Unmet demand": "Penalty on unmet demand",
    "Salvage": "Salvage value",
}


def cost_parts(costs: pd.DataFrame) -> pd.Series:
    labels = [
        _COST_PARTS.get((kind, component)) or _COST_PARTS.get(component, component)
        for kind, component in zip(costs["kind"], costs["component"], strict=True)
    ]
    sums = costs["discounted"].groupby(np.array(labels, dtype=object)).sum()
    in_order = dict.fromkeys([*_COST_PARTS.values(), *labels])
    return sums[[label for label in in_order if label in sums]]
