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

    def avoided(self, run: str, emission: int) -> float:
        """Discounted like money. NaN where nothing is avoided, or where the two are not discounted alike."""
        before, after = (self.study.plans[name].emitted[emission].net for name in (self.reference, run))
        inputs = self.study.run_inputs[run]
        discounted, as_emitted = _weights(inputs), inputs["YearlyDifferenceMultiplier"].to_numpy("year")
        beyond_rounding = before - after - _NOTICEABLE * (np.abs(before) + np.abs(after))
        is_less = beyond_rounding @ discounted > 0 and beyond_rounding @ as_emitted > 0
        return float((before - after) @ discounted) if is_less and self.is_comparable(run) else np.nan

    def cost_per_unit(self, run: str, emission: int) -> float:
        """As the tonnes are discounted too, it can be compared with an emission price that is the same in each year."""
        extra = self._spent(run) - self._spent(self.reference)
        is_rounding = abs(extra) <= 1e-8 * abs(self._spent(run))
        return (0.0 if is_rounding else extra) / self.avoided(run, emission)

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
