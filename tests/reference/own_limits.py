"""The user's own linear rules: Limits, with their LimitTerms."""

from pulp import lpSum

from tests.reference.quantities import in_year, times_counted

NARROWING = ("region", "technology", "mode", "fuel", "emission")


def add_own_limits(m):
    for limit, every in m.limits.items():
        for y in m.Y:
            if every == "horizon":
                totals = [lpSum(terms_in(m, limit, year, over_horizon=True) for year in m.Y)]
            else:
                totals = [terms_in(m, limit, y, hour) for hour in (m.H if every == "hour" else [None])]
            for total in totals:
                m.at_least(total, m.p("MinLimit", y, limit, default=None))
                m.at_most(total, m.p("MaxLimit", y, limit, default=None))


def terms_in(m, limit, y, hour=None, over_horizon=False):
    """The sum of the terms that stand in a year's rule."""
    found = []
    for term in m.terms:
        position = m.Y.index(y) - term.get("lag", 0)
        if term["limit"] != limit or term.get("year", "*") not in ("*", y) or position < 0:
            continue
        where = {index: term[index] for index in NARROWING if index in term}
        times = times_counted(m, term["quantity"], y) if over_horizon else 1
        found.append(times * term["value"] * in_year(m, term["quantity"], m.Y[position], hour=hour, **where))
    return lpSum(found)
