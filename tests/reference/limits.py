"""The limits that have a sheet of their own: for one member, for a group, or over the horizon."""

from itertools import product

from pulp import lpSum

from tests.reference.quantities import in_year, in_year_or_total

LIMITED = {"Capacity": "Capacity", "NewCapacity": "NewCapacity", "AnnualProduction": "Activity"}


def add_limits(m):
    for name, quantity in LIMITED.items():
        for side, bound in (("Min", m.at_least), ("Max", m.at_most)):
            for (y, r, t), limit in m.rows(side + name):
                bound(in_year_or_total(m, quantity, y, region=r, technology=t), limit)
    for (y, r, f), limit in m.rows("MaxAnnualPurchase"):
        m.at_most(in_year_or_total(m, "Purchase", y, region=r, fuel=f), limit)
    add_emission_limits(m)
    for (y, f), share in m.rows("MinRenewableShare"):
        add_renewable_share(m, y, "Total", f, share)
    for (y, r, f), share in m.rows("RegionalMinRenewableShare"):
        add_renewable_share(m, y, r, f, share)
    for (y, r, f), margin in m.rows("ReserveMargin"):
        add_reserve(m, y, m.members(r, m.R), f, margin)


def add_emission_limits(m):
    limits = [(y, None, e, limit) for (y, e), limit in m.rows("AnnualEmissionLimit")]
    limits += [(*key, limit) for key, limit in m.rows("RegionalAnnualEmissionLimit")]
    if "ModelPeriodEmissionLimit" in m.settings:
        limits.append(("Total", None, None, m.settings["ModelPeriodEmissionLimit"]))
    for y, r, e, limit in limits:
        m.at_most(in_year_or_total(m, "Emissions", y, region=r, emission=e or m.pollutants[0]), limit)


def add_renewable_share(m, y, region, f, share):
    if not share:
        return
    made = {t: in_year(m, "Production", y, region, t, fuel=f) for t in m.T}
    curtailed = lpSum(m.w[h] * m.curtailed[y, r, h, f] for r, h in product(m.members(region, m.R), m.H))
    renewable = lpSum(energy for t, energy in made.items() if m.p("TagRenewable", t))
    m.require(renewable - curtailed >= share * (lpSum(made.values()) - curtailed))


def add_reserve(m, y, regions, f, margin):
    firm = []
    for r, t in product(regions, m.T):
        if (y, r, t, f) in m.firm_output:
            credit = m.p("CapacityCredit", y, r, t, default=float(m.dispatchable(t)))
            firm.append(credit * m.firm_output[y, r, t, f] * m.capacity[r, t][y])
    for r, s in product(regions, m.S):
        if (r, s, f) in m.C:
            firm.append(m.p("StorageCapacityCredit", y, r, s) / m.p("E2PRatio", s) * m.C[r, s, f][y])
    peak = max(sum(m.demand(y, r, h, f) for r in regions) for h in m.H)
    m.at_least(lpSum(firm), (1 + margin) * peak)
