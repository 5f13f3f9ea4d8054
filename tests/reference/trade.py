"""Links, and the flows between regions."""

import math
from itertools import product

from pulp import lpSum


def add_trade(m):
    capacity = {link: add_link(m, link) for link in m.links}
    for y, a, b, f in product(m.Y, m.R, m.R, m.F):
        limit = m.p("MaxTradeCapacity", y, a, b, f, default=None)
        joining = [link for link, ends in m.links.items() if ends in ((a, b, f), (b, a, f))]
        if a == b or (limit is None and not joining):
            continue
        distance = m.p("TradeDistance", a, b, default=m.p("TradeDistance", b, a))
        for h in m.H:
            sent, received = m.variable(), m.variable()
            m.require(received == sent * (1 - m.p("TradeLossFactor", f) * distance))
            m.at_most(received, limit)
            if joining:
                m.require(received <= lpSum(capacity[link][y] for link in joining))
            m.supply[y, a, h, f].append(-sent)
            m.supply[y, b, h, f].append(received)
            m.costs.append(m.running(y) * m.w[h] * m.p("TradeCostFactor", f) * distance * sent)


def add_link(m, link):
    """Its accumulated capacity, by year."""
    life = m.p("TransmissionOperationalLife", link, default=math.inf)
    existing = {y: m.p("ResidualTransmissionCapacity", y, link) for y in m.Y}
    new, capacity = m.asset("Transmission", (link,), life, existing)
    for y in m.Y:
        most = m.p("MaxTransmissionCapacity", y, link, default=None)
        m.at_most(capacity[y], most)
        if least := m.p("MinTransmissionBuild", y, link):
            built = m.binary()
            m.require(new[y] >= least * built)
            m.require(new[y] <= most * built)
    return capacity
