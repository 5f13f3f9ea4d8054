"""Which fuels a report is about. A model of a whole economy has hundreds, most of them steps on the way to a demand."""

import re

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array

_MOST_FUELS = 8
_MOST_KINDS_OF_ELECTRICITY = 3
ELECTRICITY = re.compile(r"elc|ele[ck]|power|(?<![a-z])el(?![a-z])", re.IGNORECASE)


def leading_fuels(inputs: Inputs, production: pd.DataFrame) -> list[str]:
    """Those that are demanded, stored, or made from other fuels, the largest demand first.

    Where they are many, or the model is one of activities, electricity leads. `production` is by fuel and technology.
    """
    candidates = _by_demand(inputs, set(production.index.get_level_values("fuel")))
    if len(candidates) <= _MOST_FUELS and inputs.settings["RatioBasis"] != "activity":
        return candidates
    leading = list(dict.fromkeys([*_electricity(inputs, production), *candidates]))
    return leading[:_MOST_FUELS] if inputs.settings["FormatVersion"] > 1 else candidates


def _by_demand(inputs: Inputs, produced: set[str]) -> list[str]:
    demand = (inputs["Demand"] + inputs["AnnualDemand"]).total_by("fuel").to_numpy("fuel")
    uses_fuel = inputs.on("InputRatio", inputs.feedstocks).total_by("technology") > 0
    converted = inputs.members_where("fuel", uses_fuel.on((inputs.outputs,)))
    stored = inputs.members_where("fuel", Array.of(True).on((inputs.holdings,)))
    names = list(map(str, inputs.members["fuel"]))
    carriers = produced & {*converted, *stored}
    largest_first = (-demand).argsort(kind="stable").tolist()
    shown = [names[fuel] for fuel in largest_first if demand[fuel] > 0 or names[fuel] in carriers]
    return shown or [name for name in names if name in produced]


def _electricity(inputs: Inputs, production: pd.DataFrame) -> list[str]:
    """As it leaves the plants: of the fuels so named, those that the most technologies can make. The largest first."""
    makes = (inputs.on("OutputRatio", inputs.outputs) > 0).total_by("technology", "fuel") > 0
    makers = dict(zip(map(str, inputs.members["fuel"]), makes.sum("technology").to_numpy("fuel"), strict=True))
    produced = production.sum(axis=1).groupby(level="fuel", sort=False).sum().sort_values(ascending=False)
    named = [fuel for fuel in produced.index if ELECTRICITY.search(fuel)]
    most_makers = max((makers[fuel] for fuel in named), default=0)
    return [fuel for fuel in named if 3 * makers[fuel] > most_makers][:_MOST_KINDS_OF_ELECTRICITY]
