"""The LP under construction, and the rules that all three kinds of asset share."""

import math
from itertools import count

import pulp
from pulp import lpSum

from tests.reference.given import Given, annuity


class Workspace(Given):
    def __init__(self, model):
        super().__init__(model)
        self.lp, self.numbers, self.costs = pulp.LpProblem("reference"), count(), []

    def variable(self, low=0, **more):
        return self.lp.add_variable(f"x{next(self.numbers)}", low, **more)

    def binary(self):
        return self.variable(upBound=1, cat="Integer")

    def require(self, rule):
        self.lp += rule

    def at_most(self, expression, limit):
        if limit is not None and limit != math.inf:
            # PuLP needs a variable in every row, and a sum over nothing has none.
            self.require((expression or self.variable(upBound=0) + expression) <= limit)

    def at_least(self, expression, limit):
        if limit is not None:
            self.at_most(-expression, -limit)

    def energy(self, rate):
        """A year's sum of a rate, which is given as a function of the hour."""
        return lpSum(self.w[h] * rate(h) for h in self.H)

    def asset(self, kind, place, life, existing, retires=True):
        """New and accumulated capacity by year, with their costs. `kind` ends the names of the cost sheets."""
        new, total = {y: self.variable() for y in self.Y}, {y: self.variable() for y in self.Y}
        for y in self.Y:
            standing = [new[yy] for yy in self.Y if yy <= y and (yy + life > y or not retires)]
            self.require(total[y] == existing[y] + lpSum(standing))
            self.costs.append(self.running(y) * self.p(f"FixedCost{kind}", y, *place) * total[y])
            if investment := self.p(f"InvestmentCost{kind}", y, *place):
                own_rate = self.p(f"CostOfCapital{kind}", y, *place, default=self.rate)
                financed = investment * annuity(self.rate, life) / annuity(own_rate, life)
                self.costs.append((self.disc(y) - self.salvage(y, life)) * financed * new[y])
        return new, total
