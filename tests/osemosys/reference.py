"""OSeMOSYS's rules without storage, written out term by term over every combination. It shares no code with import."""

from collections import defaultdict
from itertools import product

import numpy as np
from scipy.optimize import linprog

USUAL = dict.fromkeys(
    ["CapacityFactor", "AvailabilityFactor", "CapacityToActivityUnit", "OperationalLife", "DepreciationMethod"], 1
) | dict.fromkeys(
    [
        "TotalAnnualMaxCapacity", "TotalAnnualMaxCapacityInvestment", "TotalTechnologyAnnualActivityUpperLimit",
        "TotalTechnologyModelPeriodActivityUpperLimit", "AnnualEmissionLimit", "ModelPeriodEmissionLimit", "UDCTag",
    ],
    -1,
)  # fmt: skip


class Program:
    def __init__(self):
        self.columns, self.rows, self.cost = {}, [], defaultdict(float)

    def variable(self, *key):
        return self.columns.setdefault(key, len(self.columns))

    def at_most(self, terms, bound):
        """A term is a factor and a column; or a factor and None, for a constant."""
        self.rows.append((terms, bound))

    def at_least(self, terms, bound):
        self.at_most(times(-1, terms), -bound)

    def optimum(self):
        matrix, bounds = np.zeros((len(self.rows), len(self.columns))), np.zeros(len(self.rows))
        for row, (terms, bound) in enumerate(self.rows):
            bounds[row] = bound - sum(factor for factor, column in terms if column is None)
            for factor, column in terms:
                if column is not None:
                    matrix[row, column] += factor
        found = linprog([self.cost[column] for column in range(len(self.columns))], matrix, bounds)
        return found.fun + self.cost[None] if found.status == 0 else None


def times(factor, terms):
    return [(factor * own, column) for own, column in terms]


def joined(parts):
    return [term for part in parts for term in part]


class Reference:
    """`parameters` has a default and values by key for each name. MUIO's rules apply where there is a set UDC."""

    def __init__(self, sets, parameters):
        self.sets, self.parameters, self.lp = sets, parameters, Program()
        self.years, self.slices, self.technologies = sets["YEAR"], sets["TIMESLICE"], sets["TECHNOLOGY"]

    def optimum(self):
        for r, t in product(self.sets["REGION"], self.technologies):
            self.technology(r, t)
        for r in self.sets["REGION"]:
            self.emissions(r)
            for y in self.years:
                self.balances(r, y)
                self.policies(r, y)
        return self.lp.optimum()

    def p(self, name, *key):
        default, values = self.parameters.get(name, (USUAL.get(name, 0), {}))
        return values.get(key, default)

    def modes(self, r, t):
        if "UDC" not in self.sets:
            return self.sets["MODE_OF_OPERATION"]
        ratios = ("OutputActivityRatio", "InputActivityRatio", "EmissionActivityRatio")
        return {
            key[3] for name in ratios for key, value in self.parameters[name][1].items() if key[:2] == (r, t) and value
        }

    def rate(self, r, t, m, s, y):
        return [(1, self.lp.variable("rate", r, t, m, s, y))]

    def of_mode(self, r, t, m, y):
        return joined(times(self.p("YearSplit", s, y), self.rate(r, t, m, s, y)) for s in self.slices)

    def activity(self, r, t, y):
        return joined(self.of_mode(r, t, m, y) for m in self.modes(r, t))

    def new(self, r, t, y):
        return [(1, self.lp.variable("new", r, t, y))]

    def capacity(self, r, t, y):
        standing = [built for built in self.years if 0 <= y - built < self.p("OperationalLife", r, t)]
        return [(self.p("ResidualCapacity", r, t, y), None), *joined(self.new(r, t, built) for built in standing)]

    def flow(self, ratio, r, f, s, y, technologies=None):
        return joined(
            times(self.p(ratio, r, t, f, m, y), self.rate(r, t, m, s, y))
            for t in technologies or self.technologies
            for m in self.modes(r, t)
        )

    def between(self, terms, lower, upper):
        self.lp.at_least(terms, lower)
        if upper != -1:
            self.lp.at_most(terms, upper)

    def pay(self, r, when, terms):
        for factor, column in terms:
            self.lp.cost[column] += factor / (1 + self.p("DiscountRate", r)) ** (when - self.years[0])

    def technology(self, r, t):
        p, unit = self.p, self.p("CapacityToActivityUnit", r, t)
        for y in self.years:
            capacity, activity = self.capacity(r, t, y), self.activity(r, t, y)
            for s in self.slices:
                running = joined(self.rate(r, t, m, s, y) for m in self.modes(r, t))
                self.lp.at_most(running + times(-unit * p("CapacityFactor", r, t, s, y), capacity), 0)
            available = sum(p("CapacityFactor", r, t, s, y) * p("YearSplit", s, y) for s in self.slices)
            self.lp.at_most(activity + times(-unit * available * p("AvailabilityFactor", r, t, y), capacity), 0)
            self.between(capacity, *(p(f"TotalAnnual{end}Capacity", r, t, y) for end in ("Min", "Max")))
            self.between(self.new(r, t, y), *(p(f"TotalAnnual{e}CapacityInvestment", r, t, y) for e in ("Min", "Max")))
            self.between(activity, *(p(f"TotalTechnologyAnnualActivity{e}Limit", r, t, y) for e in ("Lower", "Upper")))
            self.pay(r, y + 0.5, times(p("FixedCost", r, t, y), capacity))
            self.invest(r, t, y)
            for m in self.modes(r, t):
                self.pay(r, y + 0.5, times(p("VariableCost", r, t, m, y), self.of_mode(r, t, m, y)))
                self.mode_limits(r, t, m, y)
        in_all = joined(self.activity(r, t, y) for y in self.years)
        self.between(in_all, *(p(f"TotalTechnologyModelPeriodActivity{e}Limit", r, t) for e in ("Lower", "Upper")))

    def invest(self, r, t, y):
        i, life, end = self.p("DiscountRate", r), self.p("OperationalLife", r, t), self.years[-1] + 1
        j = self.p("DiscountRateIdv", r, t) if "DiscountRateIdv" in self.parameters else i
        recovery = (1 - (1 + j) ** -1) / (1 - (1 + j) ** -life)
        annuity = (1 - (1 + i) ** -life) * (1 + i) / i
        invested = times(self.p("CapitalCost", r, t, y) * recovery * annuity, self.new(r, t, y))
        self.pay(r, y, invested)
        if y + life > end:
            sinking = ((1 + i) ** (end - y) - 1) / ((1 + i) ** life - 1)
            used = sinking if self.p("DepreciationMethod", r) == 1 else (end - y) / life
            self.pay(r, end, times(used - 1, invested))

    def mode_limits(self, r, t, m, y):
        activity = self.of_mode(r, t, m, y)
        lower, upper = (self.p(f"TechnologyActivityByMode{end}Limit", r, t, m, y) for end in ("Lower", "Upper"))
        self.between(activity, lower, upper or -1)
        if y - 1 in self.years:
            if increase := self.p("TechnologyActivityIncreaseByModeLimit", r, t, m, y - 1):
                self.lp.at_most(activity + times(-1 - increase, self.of_mode(r, t, m, y - 1)), 0)
            if decrease := self.p("TechnologyActivityDecreaseByModeLimit", r, t, m, y - 1):
                self.lp.at_least(activity + times(decrease - 1, self.of_mode(r, t, m, y - 1)), 0)

    def balances(self, r, y):
        p = self.p
        for f in self.sets["FUEL"]:
            over_the_year = []
            for s in self.slices:
                net_rate = self.flow("OutputActivityRatio", r, f, s, y)
                net_rate += times(-1, self.flow("InputActivityRatio", r, f, s, y))
                net = times(p("YearSplit", s, y), net_rate)
                for other in self.sets["REGION"]:
                    if p("TradeRoute", r, other, f, y):
                        net += [(1, self.lp.variable(other, r, f, s, y)), (-1, self.lp.variable(r, other, f, s, y))]
                self.lp.at_least(net, p("SpecifiedAnnualDemand", r, f, y) * p("SpecifiedDemandProfile", r, f, s, y))
                over_the_year += net
            for t in self.technologies:
                over_the_year += times(-p("InputToNewCapacityRatio", r, t, f, y), self.new(r, t, y))
                over_the_year += times(-p("InputToTotalCapacityRatio", r, t, f, y), self.capacity(r, t, y))
            self.lp.at_least(over_the_year, p("AccumulatedAnnualDemand", r, f, y))

    def policies(self, r, y):
        p, fuels, made = self.p, self.sets["FUEL"], "OutputActivityRatio"
        firm = joined(
            times(p("ReserveMarginTagTechnology", r, t, y) * p("CapacityToActivityUnit", r, t), self.capacity(r, t, y))
            for t in self.technologies
        )
        renewable_surplus = []
        for s in self.slices:
            tagged = joined(times(p("ReserveMarginTagFuel", r, f, y), self.flow(made, r, f, s, y)) for f in fuels)
            self.lp.at_least(firm + times(-p("ReserveMargin", r, y), tagged), 0)
            for f, t in product(fuels, self.technologies):
                weight = p("RETagTechnology", r, t, y) - p("REMinProductionTarget", r, y) * p("RETagFuel", r, f, y)
                renewable_surplus += times(weight * p("YearSplit", s, y), self.flow(made, r, f, s, y, [t]))
        self.lp.at_least(renewable_surplus, 0)
        for u in self.sets.get("UDC", ()):
            total = joined(
                times(p("UDCMultiplierTotalCapacity", r, t, u, y), self.capacity(r, t, y))
                + times(p("UDCMultiplierNewCapacity", r, t, u, y), self.new(r, t, y))
                + times(p("UDCMultiplierActivity", r, t, u, y), self.activity(r, t, y))
                for t in self.technologies
            )
            if p("UDCTag", r, u) >= 0:
                self.lp.at_most(total, p("UDCConstant", r, u, y))
            if p("UDCTag", r, u) == 1:
                self.lp.at_least(total, p("UDCConstant", r, u, y))

    def emissions(self, r):
        p = self.p
        for e in self.sets["EMISSION"]:
            in_all = [(p("ModelPeriodExogenousEmission", r, e), None)]
            for y in self.years:
                emitted = joined(
                    times(p("EmissionActivityRatio", r, t, e, m, y), self.of_mode(r, t, m, y))
                    for t in self.technologies
                    for m in self.modes(r, t)
                )
                self.pay(r, y + 0.5, times(p("EmissionsPenalty", r, e, y), emitted))
                emitted.append((p("AnnualExogenousEmission", r, e, y), None))
                in_all += emitted
                if p("AnnualEmissionLimit", r, e, y) != -1:
                    self.lp.at_most(emitted, p("AnnualEmissionLimit", r, e, y))
            if p("ModelPeriodEmissionLimit", r, e) != -1:
                self.lp.at_most(in_all, p("ModelPeriodEmissionLimit", r, e))
