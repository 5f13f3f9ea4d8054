"""A model's inputs, and what follows from them without any decision."""

from itertools import groupby, product

# The indices of the parameters that format 2 widens: in format 1, and in format 2.
WIDENED = {
    "OutputRatio": ("t f", "y r t m f"),
    "InputRatio": ("y t f", "y r t m f"),
    "EmissionRatio": ("y t", "y r t m e"),
    "VariableCost": ("y r t", "y r t m"),
    "CarbonPrice": ("y r", "y r e"),
    "AnnualEmissionLimit": ("y", "y e"),
    "RegionalAnnualEmissionLimit": ("y r", "y r e"),
}


def widened(values, sets):
    """The same values, with every key in the indices of format 2."""
    members = {"y": sets["year"], "r": sets["region"], "m": [None], "e": [None]}
    found = dict(values)
    for name in WIDENED.keys() & values.keys():
        old, new = (indices.split() for indices in WIDENED[name])
        found[name] = {}
        for key, value in values[name].items():
            named = dict(zip(old if len(key) == len(old) else new, key, strict=True))
            choices = [[named[index]] if index in named else members[index] for index in new]
            found[name] |= dict.fromkeys(product(*choices), value)
    return found


def annuity(rate, years):
    """What 1 a year is worth, paid at the start of each year."""
    return (1 - (1 + rate) ** -years) / (1 - 1 / (1 + rate)) if rate else years


class Given:
    def __init__(self, model):
        sets = model["sets"]
        self.values, self.settings, self.links = widened(model["values"], sets), model["settings"], model["links"]
        self.homes, self.groups, self.limits = (model.get(part, {}) for part in ("homes", "groups", "limits"))
        self.plants, self.terms = model.get("plants", []), model.get("terms", [])
        self.Y, self.R, self.T, self.F = sets["year"], sets["region"], sets["technology"], sets["fuel"]
        self.S, self.H = sets["storage"], list(model["hours"])
        self.pollutants = sets.get("emission") or [None]
        self.w = {h: row[0] for h, row in model["hours"].items()}
        self.d = {h: row[1] for h, row in model["hours"].items()}
        self.runs = [list(run) for _, run in groupby(self.H, key=lambda h: model["hours"][h][2])]
        self.rate = self.settings["DiscountRate"]
        self.by_activity = self.settings.get("RatioBasis") == "activity"
        self.profiled = {(y, r, f) for y, r, _, f in self.values.get("DemandProfile", {})}
        self.year_hours = sum(self.w.values())

    def p(self, name, *members, default=0.0):
        return self.values.get(name, {}).get(members, default)

    def rows(self, name):
        return self.values.get(name, {}).items()

    def of_mode(self, name, y, r, t, m, *rest):
        """A row for the mode wins over one for all modes."""
        return self.p(name, y, r, t, m, *rest, default=self.p(name, y, r, t, None, *rest))

    def names_of(self, emission):
        """What rows may call an emission."""
        return {emission, None} if emission == self.pollutants[0] else {emission}

    def exists(self, r, asset):
        return self.homes.get(asset, r) == r

    def members(self, name, among):
        """The members that a cell stands for."""
        if name in among:
            return [name]
        return among if name in (None, "*", "Total") else self.groups[name][1]

    def dispatchable(self, t):
        return self.p("TagDispatchableTechnology", t, default=1) == 1

    def demand(self, y, r, h, f):
        share = self.p("DemandProfile", y, r, h, f) if (y, r, f) in self.profiled else self.w[h] / self.year_hours
        return self.p("Demand", y, r, f) * share / self.w[h]

    def ydm(self, y):
        later = [year for year in self.Y if year > y]
        return self.p("YearlyDifferenceMultiplier", y, default=later[0] - y if later else 1)

    def disc(self, y):
        return 1 / (1 + self.rate) ** (y - self.Y[0])

    def running(self, y):
        """disc(y) * Op[y]"""
        counted = {
            "first_year": self.ydm(y),
            "each_year": annuity(self.rate, self.ydm(y)),
            "mid_year": annuity(self.rate, self.ydm(y)) * (1 + self.rate) ** -0.5,
        }
        return self.disc(y) * counted[self.settings.get("OperatingCostDiscounting", "first_year")]

    def salvage(self, y, life):
        """The discounted share of an investment that is credited."""
        method, last = self.settings.get("SalvageMethod", "build_year"), self.Y[-1]
        if method == "build_year":
            return self.disc(y) * (1 - (last - y + 1) / life) if y + life - 1 > last else 0
        end, growth = last + self.ydm(last), 1 + self.rate
        if method == "sinking_fund" and self.rate:
            return self.disc(end) * max(0, 1 - (growth ** (end - y) - 1) / (growth**life - 1))
        return self.disc(end) * max(0, 1 - (end - y) / life)
