"""The sums that limits are set on."""

from itertools import product

from pulp import lpSum


def in_year(m, quantity, y, region=None, technology=None, mode=None, fuel=None, emission=None, hour=None):
    """Summed over what is None, and over a group's members. Flows are the year's energy, or one hour's rate."""
    regions = m.members(region, m.R)
    weights = m.w if hour is None else {hour: 1}
    if quantity in m.traded:
        flows = m.traded[quantity]
        keys = product([y], regions, weights, m.members(fuel, m.F))
        return lpSum(weights[key[2]] * flows[key] for key in keys if key in flows)
    places = [place for place in product(regions, m.members(technology, m.T)) if place in m.capacity]
    if quantity in ("Capacity", "NewCapacity"):
        sizes = m.capacity if quantity == "Capacity" else m.new
        return lpSum(sizes[place][y] for place in places)
    wanted = emission if quantity == "Emissions" else fuel
    return lpSum(
        weights[h] * rate
        for r, t in places
        for (h, in_mode, what), rate in m.flows[quantity][y, r, t].items()
        if h in weights and mode in (None, "*", in_mode) and wanted in (None, "*", what)
    )


def times_counted(m, quantity, y):
    """How often a planning year's quantity counts over the horizon."""
    return 1 if quantity == "NewCapacity" else m.ydm(y)


def in_year_or_total(m, quantity, year, **where):
    if year != "Total":
        return in_year(m, quantity, year, **where)
    return lpSum(times_counted(m, quantity, y) * in_year(m, quantity, y, **where) for y in m.Y)
