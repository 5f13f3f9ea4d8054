"""How technologies run, with ratios per unit of output or per unit of activity.

Each quantity is kept as {(year, region, technology): {(hour, mode, fuel or emission): rate}}. Activity has no fuel.
"""

import math
from collections import defaultdict
from itertools import pairwise, product

from pulp import lpSum

QUANTITIES = ("Activity", "Production", "Use", "Emissions")


def add_operation(m):
    m.flows = {quantity: defaultdict(dict) for quantity in QUANTITIES}
    m.firm_output = {}
    m.named_modes = defaultdict(dict)
    for name in ("OutputRatio", "InputRatio", "EmissionRatio"):
        for (_, _, t, mode, _), _ in m.rows(name):
            if mode is not None:
                m.named_modes[t][mode] = True
    for y, (r, t) in product(m.Y, m.capacity):
        (by_activity if m.by_activity else by_output)(m, y, r, t)
        for (h, mode, _), activity in m.flows["Activity"][y, r, t].items():
            add_consequences(m, y, r, t, h, mode, activity)
        for (h, _, f), made in m.flows["Production"][y, r, t].items():
            m.supply[y, r, h, f].append(made)


def by_output(m, y, r, t):
    ratios = {f: ratio for f in m.F if (ratio := m.of_mode("OutputRatio", y, r, t, None, f))}
    P = {f: {h: m.variable() for h in m.H} for f in ratios}
    for f, ratio in ratios.items():
        within_capacity(m, y, r, t, P[f], ratio)
        m.firm_output[y, r, t, f] = ratio
        m.flows["Production"][y, r, t] |= {(h, None, f): P[f][h] for h in m.H}
    for h in m.H:
        m.flows["Activity"][y, r, t][h, None, None] = lpSum(P[f][h] for f in ratios)
        for f, other in pairwise(ratios) if m.p("TagFixedOutputRatio", t) else ():
            m.require(P[f][h] * ratios[other] == P[other][h] * ratios[f])


def by_activity(m, y, r, t):
    modes = [mode for mode in m.named_modes[t] or [None] if mode_exists(m, y, r, t, mode)]
    if not modes:
        return
    unit = m.p("CapacityToActivityUnit", t, default=8760) / 8760
    A = {(h, mode): m.variable() for h, mode in product(m.H, modes)}
    within_capacity(m, y, r, t, {h: lpSum(A[h, mode] for mode in modes) for h in m.H}, unit)
    for (h, mode), activity in A.items():
        m.flows["Activity"][y, r, t][h, mode, None] = activity
        for f in m.F:
            m.flows["Production"][y, r, t][h, mode, f] = m.of_mode("OutputRatio", y, r, t, mode, f) * activity
    for f in m.F:
        m.firm_output[y, r, t, f] = unit * max(m.of_mode("OutputRatio", y, r, t, mode, f) for mode in modes)


def mode_exists(m, y, r, t, mode):
    ratios = [m.of_mode(name, y, r, t, mode, f) for name in ("OutputRatio", "InputRatio") for f in m.F]
    return any(ratios) or any(emission_ratio(m, y, r, t, mode, e) for e in m.pollutants)


def emission_ratio(m, y, r, t, mode, e):
    return sum(m.of_mode("EmissionRatio", y, r, t, mode, name) for name in m.names_of(e))


def within_capacity(m, y, r, t, flow, per_capacity):
    """Availability, minimum load, utilisation and ramping, of one output or of the whole activity."""
    full = per_capacity * m.capacity[r, t][y]
    available = {h: m.p("CapacityFactor", y, r, h, t, default=float(m.dispatchable(t))) * full for h in m.H}
    for h in m.H:
        m.require(flow[h] <= available[h] if m.dispatchable(t) else flow[h] == available[h])
        if load := m.p("MinLoad", t):
            m.require(flow[h] >= load * available[h])
    if (share := m.p("MaxUtilisation", y, r, t, default=None)) is not None:
        m.require(m.energy(flow.get) <= share * m.energy(available.get))
    rate = m.p("RampRate", t, default=math.inf)
    for run in m.runs if rate < math.inf and m.dispatchable(t) else ():
        for before, h in pairwise(run):
            m.require(flow[h] - flow[before] <= rate * m.d[h] * full)
            m.require(flow[before] - flow[h] <= rate * m.d[h] * full)


def add_consequences(m, y, r, t, h, mode, activity):
    """The fuel, emissions and running cost of one hour's activity in one mode."""
    cost = m.of_mode("VariableCost", y, r, t, mode)
    for f in m.F:
        if ratio := m.of_mode("InputRatio", y, r, t, mode, f):
            use = m.flows["Use"][y, r, t][h, mode, f] = m.variable()
            m.require(use == ratio * activity)
            m.supply[y, r, h, f].append(-use)
    for e in m.pollutants:
        if ratio := emission_ratio(m, y, r, t, mode, e):
            m.flows["Emissions"][y, r, t][h, mode, e] = ratio * activity
            cost += ratio * sum(m.p("CarbonPrice", y, r, name) for name in m.names_of(e))
    m.costs.append(m.running(y) * m.w[h] * cost * activity)
