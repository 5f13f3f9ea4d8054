"""The term-by-term LP, with storage power, seasonal storage and dams. It shares no code with the product.

A model may have a "calendar": a list of (period, repeats).
"""

import math
from itertools import product

from pulp import lpSum

from tests.reference import Reference, balance, limits, own_limits, plants, technologies, trade
from tests.reference.workspace import Workspace


class SeasonsReference(Reference):
    def __init__(self, model):
        Workspace.__init__(self, model)
        self.periods = {model["hours"][run[0]][2]: run for run in self.runs}
        one_row_each = [(period, self.w[run[0]] / self.d[run[0]]) for period, run in self.periods.items()]
        self.calendar = model.get("calendar") or one_row_each
        self.supply = {key: [] for key in product(self.Y, self.R, self.H, self.F)}
        # The reserve counts a storage's power, so it is written here.
        margins = self.values.pop("ReserveMargin", {})
        plants.add_capacity(self)
        technologies.add_operation(self)
        self.add_dams()
        self.add_storages()
        trade.add_trade(self)
        balance.add_markets(self)
        balance.add_balance(self)
        limits.add_limits(self)
        own_limits.add_own_limits(self)
        for (y, region, f), margin in margins.items():
            self.add_reserve(y, self.members(region, self.R), f, margin)
        self.lp.setObjective(lpSum(self.costs))

    def add_seasonal_level(self, gains, kept, size):
        """`gains` has, for each hour, the energy that its flows add."""
        starts = [self.variable(low=None) for _ in self.calendar]
        for row, (period, repeats) in enumerate(self.calendar):
            left, elapsed, R, T = 0, 0, {}, {}
            for h in self.periods[period]:
                left = R[h] = left * kept ** self.d[h] + gains[h]
                elapsed = T[h] = elapsed + self.d[h]
            self.require(starts[(row + 1) % len(starts)] == after(repeats, starts[row], left, kept**elapsed))
            for repeat, h in product({0, max(0, repeats - 1)}, R):
                level = after(repeat, starts[row], left, kept**elapsed) * kept ** T[h] + R[h]
                self.require(level >= 0)
                self.require(level <= size)

    def add_dams(self):
        dams = {t for (_, _, _, t), _ in self.rows("Inflow")}
        for y, (r, t) in product(self.Y, self.capacity):
            if t in dams:
                K = self.capacity[r, t][y]
                inflow = {h: self.p("Inflow", y, r, h, t) * K for h in self.H}
                gains = {h: self.d[h] * (inflow[h] - self.load(y, r, t, h) - self.variable()) for h in self.H}
                self.add_seasonal_level(gains, 1, self.p("ReservoirHours", r, t) * K)

    def load(self, y, r, t, h):
        activity = lpSum(rate for (hour, _, _), rate in self.flows["Activity"][y, r, t].items() if hour == h)
        if self.by_activity:
            return activity * (8760 / self.p("CapacityToActivityUnit", t, default=8760))
        return activity * (1 / sum(self.of_mode("OutputRatio", y, r, t, None, f) for f in self.F))

    def add_storages(self):
        self.C, self.Q = {}, {}
        retires = self.settings.get("StorageRetirement") == "yes"
        for r, s in product(self.R, self.S):
            fuels = [f for f in self.F if self.p("StorageDischargeEfficiency", s, f) > 0 and self.exists(r, s)]
            life = self.p("StorageOperationalLife", s, default=math.inf)
            for f in fuels:
                existing = {y: self.p("ResidualStorageCapacity", y, r, s, f) for y in self.Y}
                _, self.C[r, s, f] = self.asset("Storage", (r, s), life, existing, retires)
                self.Q[r, s, f] = self.power(r, s, f, life, retires)
                for y in self.Y:
                    self.add_storage_year(y, r, s, f)
            for y in self.Y if fuels else ():
                most = self.p("MaxStorageCapacity", y, r, s, default=None)
                self.at_most(lpSum(self.C[r, s, f][y] for f in fuels), most)

    def power(self, r, s, f, life, retires):
        hours = self.p("E2PRatio", s, default=None)
        if not any(storage == s for (_, _, storage), _ in self.rows("InvestmentCostStoragePower")):
            return {y: self.C[r, s, f][y] * (1 / hours) for y in self.Y}
        # Power has the storage's cost of capital.
        self.values["CostOfCapitalStoragePower"] = self.values.get("CostOfCapitalStorage", {})
        existing = {y: self.p("ResidualStoragePower", y, r, s, f) for y in self.Y}
        _, Q = self.asset("StoragePower", (r, s), life, existing, retires)
        for y in self.Y if hours else ():
            self.require(Q[y] * hours <= self.C[r, s, f][y])
        return Q

    def add_storage_year(self, y, r, s, f):
        C, Q, gains = self.C[r, s, f][y], self.Q[r, s, f][y], {}
        for h in self.H:
            charge, discharge = self.variable(), self.variable()
            self.require(charge <= Q)
            self.require(discharge <= Q)
            stored = charge * self.p("StorageChargeEfficiency", s, f, default=1)
            gains[h] = self.d[h] * (stored - discharge * (1 / self.p("StorageDischargeEfficiency", s, f)))
            self.supply[y, r, h, f] += [discharge, -charge]
        kept = self.p("StorageLosses", s, f, default=1)
        if self.p("TagSeasonalStorage", s):
            self.add_seasonal_level(gains, kept, C)
            return
        for run in self.runs:
            level = {h: self.variable() for h in run}
            if self.settings.get("StorageBoundary") != "cyclic":
                self.require(level[run[-1]] == 0.5 * C)
            for before, h in zip([run[-1], *run], run, strict=False):
                self.require(level[h] == level[before] * kept ** self.d[h] + gains[h])
                self.require(level[h] <= C)

    def add_reserve(self, y, regions, f, margin):
        firm = []
        for r, t in product(regions, self.T):
            if (y, r, t, f) in self.firm_output:
                credit = self.p("CapacityCredit", y, r, t, default=float(self.dispatchable(t)))
                firm.append(credit * self.firm_output[y, r, t, f] * self.capacity[r, t][y])
        for r, s in product(regions, self.S):
            if (r, s, f) in self.Q:
                firm.append(self.p("StorageCapacityCredit", y, r, s) * self.Q[r, s, f][y])
        peak = max(sum(self.demand(y, r, h, f) for r in regions) for h in self.H)
        self.at_least(lpSum(firm), (1 + margin) * peak)


def after(repeats, start, gain, kept):
    """The level after so many repeats of a period, which adds `gain` and keeps the share `kept`."""
    if kept == 1:
        return start + repeats * gain
    return start * kept**repeats + gain * ((1 - kept**repeats) / (1 - kept))
