"""Markets, annual demand, and the balance of each fuel."""

from pulp import lpSum


def add_markets(m):
    m.traded = {"Purchase": {}, "Sale": {}}
    for side, sign in (("Purchase", 1), ("Sale", -1)):
        for (y, r, h, f), price in m.rows(f"{side}Price"):
            flow = m.traded[side][y, r, h, f] = m.variable()
            m.at_most(flow, m.p(f"Max{side}", y, r, h, f, default=None))
            m.supply[y, r, h, f].append(sign * flow)
            m.costs.append(sign * m.running(y) * m.w[h] * price * flow)
    for (y, r, f), energy in m.rows("AnnualDemand"):
        taken = {h: m.variable() for h in m.H}
        m.require(m.energy(taken.get) == energy)
        for h in m.H:
            m.supply[y, r, h, f].append(-taken[h])


def add_balance(m):
    m.curtailed = {}
    for (y, r, h, f), terms in m.supply.items():
        m.curtailed[y, r, h, f] = m.variable()
        if (penalty := m.p("UnmetDemandPenalty", y, r, f, default=None)) is not None:
            terms.append(unmet := m.variable(upBound=m.demand(y, r, h, f)))
            m.costs.append(m.running(y) * m.w[h] * penalty * unmet)
        m.require(lpSum(terms) == m.demand(y, r, h, f) + m.curtailed[y, r, h, f])
