"""What a scenario pays for each tonne that it emits less than another."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.numpy_types import Floats
from esm_xl.model import money
from esm_xl.results.study import Study

_NOT_SPENT = ["Carbon", "Unmet demand"]
"""An emission price is paid to the state, and the penalty on unmet demand is paid by nobody."""
_NOTICEABLE = 1e-6


@dataclass(frozen=True)
class Abatement:
    """Against the reference. Emissions are known by their place."""

    study: Study
    reference: str

    def cost_per_unit(self, run: str, emission: int) -> float:
        """Extra cost over what is avoided, both discounted. NaN where nothing is avoided, or costs cannot be compared.

        With the tonnes discounted too, it can be compared with an emission price that is the same in each year.
        """
        if not self.is_comparable(run):
            return np.nan
        before, after = (self.study.plans[name].emitted[emission].net for name in (self.reference, run))
        inputs = self.study.run_inputs[run]
        discounted, as_emitted = _weights(inputs), inputs["YearlyDifferenceMultiplier"].to_numpy("year")
        for weights in (discounted, as_emitted):
            if (before - after) @ weights <= _NOTICEABLE * (np.abs(before) + np.abs(after)) @ weights:
                return np.nan
        extra = self._spent(run) - self._spent(self.reference)
        is_rounding = abs(extra) <= 1e-8 * abs(self._spent(run))
        return 0.0 if is_rounding else float(extra / ((before - after) @ discounted))

    def is_comparable(self, run: str) -> bool:
        """Whether its costs are discounted as those of the reference are."""
        own, other = (self.study.run_inputs[name] for name in (run, self.reference))
        same_settings = all(own.settings[name] == other.settings[name] for name in ("DiscountRate", "SalvageMethod"))
        return same_settings and np.array_equal(_weights(own), _weights(other))

    def has_other_unmet_demand(self, run: str) -> bool:
        own, other = (self._unmet(name) for name in (run, self.reference))
        return not np.allclose(own, other, rtol=_NOTICEABLE)

    def _spent(self, run: str) -> float:
        costs = self.study.outcome.runs[run].tables["Costs"]
        return float(costs["discounted"][~costs["component"].isin(_NOT_SPENT)].sum())

    def _unmet(self, run: str) -> Floats:
        flows = self.study.plans[run].flows
        return np.asarray(flows[flows.index.get_level_values("flow") == "Unmet demand"].sum())


def _weights(inputs: Inputs) -> Floats:
    return money.running_discount(inputs).to_numpy("year")
