"""The formulation, term by term. Slow on purpose, and sharing no code with the product.

A model is a dict: "sets" by index, "hours" as {hour: (weight, duration, period)}, "links" as {link: (from, to, fuel)},
"settings", and "values" as {parameter: {members in the declared order: value}}.
"""

import math
from itertools import count, groupby, pairwise, product

import pulp
from pulp import lpSum


class Reference:
    def __init__(self, model):
        self.values, self.settings, self.links = model["values"], model["settings"], model["links"]
        sets = model["sets"]
        self.Y, self.R, self.T, self.F = sets["year"], sets["region"], sets["technology"], sets["fuel"]
        self.S, self.H = sets["storage"], list(model["hours"])
        self.w = {h: row[0] for h, row in model["hours"].items()}
        self.d = {h: row[1] for h, row in model["hours"].items()}
        self.runs = [list(run) for _, run in groupby(self.H, key=lambda h: model["hours"][h][2])]
        self.lp, self.numbers, self.costs = pulp.LpProblem("reference"), count(), []
        self.supply = {key: [] for key in product(self.Y, self.R, self.H, self.F)}
        self.technologies()
        self.storage()
        self.trade()
        self.balance()
        self.emissions()
        self.planning_rules()
        self.lp.setObjective(lpSum(self.costs))

    def solve(self, solver=None):
        """The optimum, or None."""
        self.lp.solve(solver or pulp.HiGHS(msg=False, gapRel=1e-9))
        return self.lp.objective.value() if self.lp.sol_status == pulp.LpSolutionOptimal else None

    def p(self, name, *members, default=0.0):
        return self.values.get(name, {}).get(members, default)

    def variable(self, low=0, **more):
        return self.lp.add_variable(f"x{next(self.numbers)}", low, **more)

    def at_most(self, expression, limit):
        if limit is not None and limit != math.inf:
            self.lp += expression <= limit

    def ydm(self, y):
        later = [year for year in self.Y if year > y]
        return self.p("YearlyDifferenceMultiplier", y, default=later[0] - y if later else 1)

    def disc(self, y):
        return 1 / (1 + self.settings["DiscountRate"]) ** (y - self.Y[0])

    def running(self, y):
        """disc(y) * Op[y]"""
        i = self.settings["DiscountRate"]
        if self.settings.get("OperatingCostDiscounting") == "each_year" and i:
            return self.disc(y) * (1 - (1 + i) ** -self.ydm(y)) / (1 - (1 + i) ** -1)
        return self.disc(y) * self.ydm(y)

    def salvage(self, y, life):
        last = self.Y[-1]
        if self.settings.get("SalvageMethod") == "horizon_end":
            end = last + self.ydm(last)
            return self.disc(end) * max(0, 1 - (end - y) / life)
        return self.disc(y) * (1 - (last - y + 1) / life) if y + life - 1 > last else 0

    def asset(self, life, investment, fixed, residual, retires=True):
        new, total = {y: self.variable() for y in self.Y}, {y: self.variable() for y in self.Y}
        for y in self.Y:
            standing = [new[yy] for yy in self.Y if yy <= y and (yy + life > y or not retires)]
            self.lp += total[y] == residual(y) + lpSum(standing)
            self.costs.append((self.disc(y) - self.salvage(y, life)) * investment(y) * new[y])
            self.costs.append(self.running(y) * fixed(y) * total[y])
        return new, total

    def dispatchable(self, t):
        return self.p("TagDispatchableTechnology", t, default=1) == 1

    def outputs(self, t):
        return [f for f in self.F if self.p("OutputRatio", t, f) > 0]

    def available(self, y, r, h, t, f):
        factor = self.p("CapacityFactor", y, r, h, t, default=float(self.dispatchable(t)))
        return self.p("OutputRatio", t, f) * factor * self.capacity[r, t][y]

    def technologies(self):
        self.new, self.capacity, self.P, self.E = {}, {}, {}, {}
        for r, t in product(self.R, self.T):
            self.new[r, t], self.capacity[r, t] = self.asset(
                self.p("OperationalLife", t, default=math.inf),
                *(
                    lambda y, n=n, r=r, t=t: self.p(n, y, r, t)
                    for n in ("InvestmentCost", "FixedCost", "ResidualCapacity")
                ),
            )
        for y, r, t in product(self.Y, self.R, self.T):
            self.at_most(self.capacity[r, t][y], self.p("MaxCapacity", y, r, t, default=None))
            for h in self.H:
                for f in self.outputs(t):
                    P = self.P[y, r, h, t, f] = self.variable()
                    most = self.available(y, r, h, t, f)
                    self.lp += most >= P if self.dispatchable(t) else most == P
                    self.supply[y, r, h, f].append(P)
                for f in self.F:
                    if ratio := self.p("InputRatio", y, t, f):
                        use = self.variable()
                        self.lp += use == ratio * lpSum(self.P[y, r, h, t, ff] for ff in self.outputs(t))
                        self.supply[y, r, h, f].append(-use)
            self.E[y, r, t] = lpSum(self.w[h] * self.P[y, r, h, t, f] for h in self.H for f in self.outputs(t))
            self.costs.append(self.running(y) * self.p("VariableCost", y, r, t) * self.E[y, r, t])

    def storage(self):
        self.C, retires = {}, self.settings.get("StorageRetirement") == "yes"
        for r, s in product(self.R, self.S):
            fuels = [f for f in self.F if self.p("StorageDischargeEfficiency", s, f) > 0]
            for f in fuels:
                _, self.C[r, s, f] = self.asset(
                    self.p("StorageOperationalLife", s, default=math.inf),
                    lambda y, r=r, s=s: self.p("InvestmentCostStorage", y, r, s),
                    lambda y, r=r, s=s: self.p("FixedCostStorage", y, r, s),
                    lambda y, r=r, s=s, f=f: self.p("ResidualStorageCapacity", y, r, s, f),
                    retires,
                )
                for y, run in product(self.Y, self.runs):
                    self.storage_run(y, r, s, f, run)
            for y in self.Y if fuels else ():
                self.at_most(
                    lpSum(self.C[r, s, f][y] for f in fuels), self.p("MaxStorageCapacity", y, r, s, default=None)
                )

    def storage_run(self, y, r, s, f, run):
        C, level = self.C[r, s, f][y], {h: self.variable() for h in run}
        if self.settings.get("StorageBoundary") == "cyclic":
            before = level[run[-1]]
        else:
            before = 0.5 * C
            self.lp += level[run[-1]] == 0.5 * C
        for h in run:
            charge, discharge = self.variable(), self.variable()
            self.lp += charge <= C * (1 / self.p("E2PRatio", s))
            self.lp += discharge <= C * (1 / self.p("E2PRatio", s))
            self.lp += level[h] <= C
            stored = charge * self.p("StorageChargeEfficiency", s, f, default=1)
            drawn = discharge * (1 / self.p("StorageDischargeEfficiency", s, f))
            self.lp += level[h] == before * self.p("StorageLosses", s, f, default=1) ** self.d[h] + self.d[h] * (
                stored - drawn
            )
            self.supply[y, r, h, f] += [discharge, -charge]
            before = level[h]

    def trade(self):
        self.new_link, capacity = {}, {}
        names = ("InvestmentCostTransmission", "FixedCostTransmission", "ResidualTransmissionCapacity")
        for link in self.links:
            life = self.p("TransmissionOperationalLife", link, default=math.inf)
            self.new_link[link], capacity[link] = self.asset(
                life, *(lambda y, n=n, k=link: self.p(n, y, k) for n in names)
            )
            for y in self.Y:
                self.at_most(capacity[link][y], self.p("MaxTransmissionCapacity", y, link, default=None))
        for y, a, b, f in product(self.Y, self.R, self.R, self.F):
            limit = self.p("MaxTradeCapacity", y, a, b, f, default=None)
            joining = [link for link, ends in self.links.items() if ends in ((a, b, f), (b, a, f))]
            if a == b or (limit is None and not joining):
                continue
            distance = self.p("TradeDistance", a, b, default=self.p("TradeDistance", b, a))
            for h in self.H:
                sent, received = self.variable(), self.variable()
                self.lp += received == sent * (1 - self.p("TradeLossFactor", f) * distance)
                self.at_most(received, limit)
                if joining:
                    self.lp += received <= lpSum(capacity[link][y] for link in joining)
                self.supply[y, a, h, f].append(-sent)
                self.supply[y, b, h, f].append(received)
                self.costs.append(self.running(y) * self.w[h] * self.p("TradeCostFactor", f) * distance * sent)

    def demand(self, y, r, h, f):
        if not hasattr(self, "profiled"):
            self.profiled = {(y, r, f) for y, r, _, f in self.values.get("DemandProfile", {})}
            self.year_hours = sum(self.w.values())
        share = self.p("DemandProfile", y, r, h, f) if (y, r, f) in self.profiled else self.w[h] / self.year_hours
        return self.p("Demand", y, r, f) * share / self.w[h]

    def balance(self):
        self.curtailed = {}
        for (y, r, h, f), terms in self.supply.items():
            self.curtailed[y, r, h, f] = self.variable()
            if (penalty := self.p("UnmetDemandPenalty", y, r, f, default=None)) is not None:
                terms.append(unmet := self.variable(upBound=self.demand(y, r, h, f)))
                self.costs.append(self.running(y) * self.w[h] * penalty * unmet)
            self.lp += lpSum(terms) == self.demand(y, r, h, f) + self.curtailed[y, r, h, f]

    def emissions(self):
        emitted = {}
        for y, r in product(self.Y, self.R):
            emitted[y, r] = self.variable(None)
            self.lp += emitted[y, r] == lpSum(self.E[y, r, t] * self.p("EmissionRatio", y, t) for t in self.T)
            self.at_most(emitted[y, r], self.p("RegionalAnnualEmissionLimit", y, r, default=None))
            self.costs.append(self.running(y) * self.p("CarbonPrice", y, r) * emitted[y, r])
        for y in self.Y:
            self.at_most(lpSum(emitted[y, r] for r in self.R), self.p("AnnualEmissionLimit", y, default=None))
        total = lpSum(self.ydm(y) * amount for (y, _), amount in emitted.items())
        self.at_most(total, self.settings.get("ModelPeriodEmissionLimit"))

    def planning_rules(self):
        for y, r, t in product(self.Y, self.R, self.T):
            for name, quantity in (
                ("Capacity", self.capacity[r, t][y]),
                ("NewCapacity", self.new[r, t][y]),
                ("AnnualProduction", self.E[y, r, t]),
            ):
                if least := self.p(f"Min{name}", y, r, t):
                    self.lp += quantity >= least
                if name != "Capacity":
                    self.at_most(quantity, self.p(f"Max{name}", y, r, t, default=None))
            self.operation(y, r, t)
        for y, f in product(self.Y, self.F):
            self.renewable_share(y, self.R, f, self.p("MinRenewableShare", y, f))
            for r in self.R:
                self.renewable_share(y, [r], f, self.p("RegionalMinRenewableShare", y, r, f))
                self.reserve(y, r, f)
        for y, link in product(self.Y, self.links):
            if least := self.p("MinTransmissionBuild", y, link):
                built = self.variable(upBound=1, cat="Integer")
                self.lp += self.new_link[link][y] >= least * built
                self.lp += self.new_link[link][y] <= self.p("MaxTransmissionCapacity", y, link) * built

    def operation(self, y, r, t):
        rate, outputs = self.p("RampRate", t, default=math.inf), self.outputs(t)
        for f in outputs:
            ratio, P = self.p("OutputRatio", t, f), {h: self.P[y, r, h, t, f] for h in self.H}
            for h in self.H:
                if load := self.p("MinLoad", t):
                    self.lp += P[h] >= load * self.available(y, r, h, t, f)
                if self.p("TagFixedOutputRatio", t) and f != outputs[0]:
                    self.lp += P[h] * self.p("OutputRatio", t, outputs[0]) == self.P[y, r, h, t, outputs[0]] * ratio
            for run in self.runs if rate < math.inf and self.dispatchable(t) else ():
                for before, h in pairwise(run):
                    self.lp += P[h] - P[before] <= rate * self.d[h] * ratio * self.capacity[r, t][y]
                    self.lp += P[before] - P[h] <= rate * self.d[h] * ratio * self.capacity[r, t][y]

    def renewable_share(self, y, regions, f, share):
        if share:
            made = {
                t: lpSum(self.w[h] * self.P[y, r, h, t, f] for r in regions for h in self.H)
                for t in self.T
                if f in self.outputs(t)
            }
            curtailed = lpSum(self.w[h] * self.curtailed[y, r, h, f] for r in regions for h in self.H)
            renewable = lpSum(energy for t, energy in made.items() if self.p("TagRenewable", t))
            self.lp += renewable - curtailed >= share * (lpSum(made.values()) - curtailed)

    def reserve(self, y, r, f):
        if (margin := self.p("ReserveMargin", y, r, f, default=None)) is None:
            return
        firm = [
            self.p("CapacityCredit", y, r, t, default=float(self.dispatchable(t)))
            * self.p("OutputRatio", t, f)
            * self.capacity[r, t][y]
            for t in self.T
        ]
        firm += [
            self.p("StorageCapacityCredit", y, r, s) / self.p("E2PRatio", s) * self.C[r, s, f][y]
            for s in self.S
            if (r, s, f) in self.C
        ]
        self.lp += lpSum(firm) >= (1 + margin) * max(self.demand(y, r, h, f) for h in self.H)
