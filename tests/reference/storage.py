"""Storage: its capacity, and its level along each run of hours."""

import math
from itertools import product

from pulp import lpSum


def add_storage(m):
    m.C, retires = {}, m.settings.get("StorageRetirement") == "yes"
    for r, s in product(m.R, m.S):
        fuels = [f for f in m.F if m.p("StorageDischargeEfficiency", s, f) > 0 and m.exists(r, s)]
        life = m.p("StorageOperationalLife", s, default=math.inf)
        for f in fuels:
            existing = {y: m.p("ResidualStorageCapacity", y, r, s, f) for y in m.Y}
            _, m.C[r, s, f] = m.asset("Storage", (r, s), life, existing, retires)
            for y, run in product(m.Y, m.runs):
                add_run(m, y, r, s, f, run)
        for y in m.Y if fuels else ():
            m.at_most(lpSum(m.C[r, s, f][y] for f in fuels), m.p("MaxStorageCapacity", y, r, s, default=None))


def add_run(m, y, r, s, f, run):
    C, level = m.C[r, s, f][y], {h: m.variable() for h in run}
    if m.settings.get("StorageBoundary") == "cyclic":
        before = level[run[-1]]
    else:
        before = 0.5 * C
        m.require(level[run[-1]] == 0.5 * C)
    for h in run:
        charge, discharge = m.variable(), m.variable()
        m.require(charge <= C * (1 / m.p("E2PRatio", s)))
        m.require(discharge <= C * (1 / m.p("E2PRatio", s)))
        m.require(level[h] <= C)
        stored = charge * m.p("StorageChargeEfficiency", s, f, default=1)
        drawn = discharge * (1 / m.p("StorageDischargeEfficiency", s, f))
        carried = before * m.p("StorageLosses", s, f, default=1) ** m.d[h]
        m.require(level[h] == carried + m.d[h] * (stored - drawn))
        m.supply[y, r, h, f] += [discharge, -charge]
        before = level[h]
