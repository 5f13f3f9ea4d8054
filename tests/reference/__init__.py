"""The formulation, term by term. Slow on purpose, and sharing no code with the product.

A model is a dict of:

- "sets" by index, "hours" as {hour: (weight, duration, period)}, "links" as {link: (from, to, fuel)}, and "settings";
- "values" as {parameter: {members in the declared order: value}}. A member may be a group, or Total. The mode None is
  every mode and the emission None is the first. Keys of format 1 lack the indices that format 2 adds;
- optionally "homes" as {technology or storage: region}, "groups" as {group: (index, members)}, "limits" as
  {limit: every}, and "plants" and "terms" as the rows of Plants and LimitTerms, each a dict without its empty cells.
"""

from itertools import product

import pulp

from tests.reference import balance, limits, own_limits, plants, storage, technologies, trade
from tests.reference.workspace import Workspace


class Reference(Workspace):
    def __init__(self, model):
        super().__init__(model)
        self.supply = {key: [] for key in product(self.Y, self.R, self.H, self.F)}
        plants.add_capacity(self)
        technologies.add_operation(self)
        storage.add_storage(self)
        trade.add_trade(self)
        balance.add_markets(self)
        balance.add_balance(self)
        limits.add_limits(self)
        own_limits.add_own_limits(self)
        self.lp.setObjective(pulp.lpSum(self.costs))

    def solve(self, solver=None):
        """The optimum, or None."""
        self.lp.solve(solver or pulp.HiGHS(msg=False, gapRel=1e-9))
        return self.lp.objective.value() if self.lp.sol_status == pulp.LpSolutionOptimal else None
