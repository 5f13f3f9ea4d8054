"""Seeded random models that lay all of format 2 over the random models of format 1."""

import random
from itertools import product

import pandas as pd

from esm_xl.schema import PARAMETERS
from tests import random_models
from tests.reference.given import widened

PLANT_COLUMNS = ["plant", "region", "technology", "capacity", "status", "start", "retire"]
TERM_COLUMNS = ["limit", "quantity", "value", "year", "region", "technology", "mode", "fuel", "emission", "lag"]


def random_format_2(seed, hours=(1, 3), lumpy=True, rules=True):
    """Each feature is in about half of the models. Without `lumpy` there is no whole number to choose."""
    draw = Draw(seed, random_models.random_model(seed, rules, hours, lumpy))
    features = [modes, pollutants, places_and_years, plants, finance, markets, group_limits, own_limits]
    if lumpy:
        features += [candidates, unit_sizes]
    # Homes come last, since they remove what the others drew elsewhere.
    for feature in [*features, homes]:
        if draw.sometimes():
            feature(draw)
    return draw.model


class Draw:
    """A model that is being added to."""

    def __init__(self, seed, model):
        self.rng, self.model, self.sets = random.Random(f"format 2, {seed}"), model, model["sets"]
        self.years, self.regions, self.settings = self.sets["year"], self.sets["region"], model["settings"]
        self.year_hours = sum(weight for weight, _, _ in model["hours"].values())
        self.values = model["values"] = widened(model["values"], self.sets)
        self.settings["FormatVersion"] = 2
        self.sets |= {"mode": [], "emission": []}
        groups = {"Coast": ("region", self.regions[-2:]), "Thermal": ("technology", ["Gas-CC", "CHP"])}
        model.update(homes={}, groups=groups, limits={}, plants=[], terms=[])

    def sometimes(self, chance=0.55):
        return self.rng.random() < chance

    def number(self, low, high):
        return round(self.rng.uniform(low, high), 6)

    def one_of(self, *choices):
        return self.rng.choice(choices)

    def fill(self, name, low, high, chance=1.0, **only):
        """`chance` is drawn once for all years and hours, so that no series has gaps."""
        members = self.sets | {"hour": list(self.model["hours"]), "link": list(self.model["links"])}
        members |= {"mode": [None], "emission": [None]} | only
        indices, wanted = PARAMETERS[name].indices, {}
        for key in product(*(members[index] for index in indices)):
            series = tuple(member for index, member in zip(indices, key, strict=True) if index not in ("year", "hour"))
            if wanted.setdefault(series, self.sometimes(chance)):
                self.values.setdefault(name, {})[key] = self.number(low, high)

    def remove(self, name, unwanted):
        """The values whose members, by index, are unwanted."""
        indices = PARAMETERS[name].indices
        given = self.values.get(name, {})
        for key in [key for key in given if unwanted(dict(zip(indices, key, strict=False)))]:
            del given[key]

    def plant(self, technology, status, capacity, **years):
        row = {"plant": f"Unit {len(self.model['plants']) + 1}", "region": self.one_of(*self.regions)}
        row |= {"technology": technology, "status": status, "capacity": capacity}
        self.model["plants"].append(row | {name: year for name, year in years.items() if year is not None})

    def limit(self, name, every, side, low, high, *terms):
        self.model["limits"][name] = every
        self.model["terms"] += [{"limit": name} | term for term in terms]
        if every == "horizon":
            high = low = self.number(low, high)
        self.fill(side, low, high, limit=[name])

    def drop_floors(self, technology):
        """They would seldom be met by a technology that cannot be built freely."""
        for name in ("MinCapacity", "MinNewCapacity", "MinAnnualProduction"):
            self.remove(name, lambda key: key["technology"] == technology)


def modes(draw):
    draw.settings["RatioBasis"] = "activity"
    draw.sets["mode"] = ["joint", "power only", "on gas", "on heat"]
    draw.values.pop("TagFixedOutputRatio", None)
    draw.remove("OutputRatio", lambda key: key["technology"] == "CHP")
    draw.fill("OutputRatio", 0.3, 0.6, technology=["CHP"], mode=["joint"], fuel=["Power", "Heat"])
    draw.fill("OutputRatio", 0.6, 0.8, technology=["CHP"], mode=["power only"], fuel=["Power"])
    draw.fill("VariableCost", 0, 40, 0.5, technology=["CHP"], mode=["power only"])
    draw.remove("InputRatio", lambda key: key["technology"] == "Gas-CC")
    draw.fill("InputRatio", 1.5, 2.5, technology=["Gas-CC"], mode=["on gas"], fuel=["Gas"])
    draw.fill("InputRatio", 1.5, 3, technology=["Gas-CC"], mode=["on heat"], fuel=["Heat"])
    draw.fill("EmissionRatio", 0, 0.1, technology=["Gas-CC"], mode=["on heat"])
    draw.fill("CapacityToActivityUnit", 6000, 16000, 0.5)
    if draw.sometimes():
        # With all its ratios at 0, the mode does not exist there, and so cannot earn its negative cost.
        y, r = draw.years[0], draw.regions[0]
        for name, last in (("OutputRatio", "Power"), ("InputRatio", "Gas"), ("EmissionRatio", None)):
            draw.values[name][y, r, "CHP", "power only", last] = 0
        draw.fill("VariableCost", -20, -5, region=[r], technology=["CHP"], mode=["power only"])


def pollutants(draw):
    draw.sets["emission"] = ["CO2", "SO2"]
    hours, so2 = draw.year_hours, {"emission": ["SO2"]}
    draw.fill("EmissionRatio", 0.002, 0.01, technology=["CHP", "Well"], **so2)
    draw.fill("CarbonPrice", 100, 3000, 0.5, **so2)
    draw.fill("AnnualEmissionLimit", 0.02 * hours, 0.1 * hours, 0.6, **so2)
    draw.fill("RegionalAnnualEmissionLimit", 0.01 * hours, 0.06 * hours, 0.3, **so2)
    draw.fill("AnnualEmissionLimit", 0.1 * hours, 0.9 * hours, 0.3, year=["Total"], **so2)


def places_and_years(draw):
    draw.fill("OutputRatio", 0.8, 1.4, technology=["Pump"], fuel=["Heat"])
    draw.fill("InputRatio", 0.3, 0.5, technology=["Pump"], fuel=["Power"])
    draw.fill("EmissionRatio", 0.01, 0.05, 0.5, technology=["Well"])
    draw.fill("MaxUtilisation", 0.4, 0.9, 0.5, technology=["Gas-CC", "Backstop", "Pump", "Well"])


def plants(draw):
    first = draw.years[0]
    for technology in draw.rng.sample(["Gas-CC", "CHP", "Pump", "Well", "Backstop"], 3):
        start = draw.one_of(None, first - 8, first, first + 3)
        retire = draw.one_of(None, first + 5, first + 12)
        draw.plant(technology, "existing", draw.number(1, 4), start=start, retire=retire)
        if technology == "Well":
            draw.drop_floors(technology)
    for technology in draw.rng.sample(["Wind", "Backstop"], draw.rng.randint(0, 2)):
        draw.plant(technology, "committed", draw.number(1, 4), start=draw.one_of(None, first - 2, first + 2, 2070))
    retirable = draw.rng.sample(["Gas-CC", "CHP", "Backstop", "Wind"], 2)
    draw.fill("TagRetirable", 1, 1, technology=retirable)
    draw.fill("FixedCost", 1e4, 2e5, technology=retirable)


def candidates(draw):
    draw.drop_floors("Gas-CC")
    for _ in range(draw.rng.randint(1, 4)):
        draw.plant("Gas-CC", "candidate", draw.number(1, 4), start=draw.one_of(None, 2027, 2035, 2070))
    if draw.sometimes():
        draw.plant("Gas-CC", "committed", draw.number(0.5, 1), start=draw.one_of(None, 2032))


def unit_sizes(draw):
    draw.fill("UnitSize", 1.5, 3.5, technology=[draw.one_of("Pump", "CHP")])


def finance(draw):
    draw.settings["SalvageMethod"] = draw.one_of("sinking_fund", "sinking_fund", "build_year")
    draw.settings["OperatingCostDiscounting"] = draw.one_of("mid_year", "mid_year", "first_year")
    for name in ("CostOfCapital", "CostOfCapitalStorage", "CostOfCapitalTransmission"):
        draw.fill(name, 0, 0.15, 0.5)
    draw.fill("CostOfCapital", 0, 0, 0.3, technology=["Wind"])


def markets(draw):
    hours = draw.year_hours
    draw.fill("PurchasePrice", -10, 150, 0.6, fuel=["Power"])
    draw.fill("MaxPurchase", 1, 5, fuel=["Power"])
    draw.fill("PurchasePrice", 2, 25, 0.6, fuel=["Gas"])
    draw.fill("SalePrice", -10, 150, 0.5, fuel=["Power", "Heat"])
    draw.fill("MaxSale", 1, 4, fuel=["Power", "Heat"])
    draw.fill("MaxAnnualPurchase", 0.5 * hours, 4 * hours, 0.4, fuel=["Power", "Gas"])
    draw.fill("MaxAnnualPurchase", hours, 5 * hours, 0.5, region=[draw.one_of("Coast", "Total")], fuel=["Gas"])
    draw.fill("MaxAnnualPurchase", 2 * hours, 20 * hours, 0.4, year=["Total"], region=["Total"], fuel=["Power"])
    draw.fill("AnnualDemand", hours, 4 * hours, 0.5, fuel=["Power", "Heat"])


def group_limits(draw):
    hours = draw.year_hours
    for name, low, high, years, more in (
        ("MaxCapacity", 20, 35, draw.years, {"technology": [draw.one_of("Thermal", "Wind")]}),
        ("MinCapacity", 5, 40, draw.years, {"technology": [draw.one_of("Total", "Backstop")]}),
        ("MaxNewCapacity", 6, 14, draw.years, {"technology": ["Wind"]}),
        ("MaxNewCapacity", 12, 25, ["Total"], {"technology": [draw.one_of("Thermal", "Pump")]}),
        ("MinNewCapacity", 2, 20, ["Total"], {"technology": [draw.one_of("Total", "Backstop")]}),
        ("MaxAnnualProduction", 6 * hours, 12 * hours, draw.years, {"technology": ["Thermal"]}),
        ("MaxAnnualProduction", 20 * hours, 90 * hours, ["Total"], {"technology": ["Well"]}),
        ("MinAnnualProduction", hours, 5 * hours, draw.one_of(draw.years, ["Total"]), {"technology": ["Backstop"]}),
        ("RegionalAnnualEmissionLimit", hours, 4 * hours, draw.one_of(draw.years, ["Total"]), {}),
        ("RegionalMinRenewableShare", 0.3, 0.8, draw.years, {"fuel": ["Power"]}),
        ("ReserveMargin", 0.1, 0.7, draw.years, {"fuel": [draw.one_of("Power", "Heat")]}),
    ):
        region = draw.one_of("Coast", "Total", draw.regions[0])
        draw.fill(name, low, high, 0.35, year=years, region=[region], **more)


def own_limits(draw):
    hours, last = draw.year_hours, draw.years[-1]

    def term(quantity, value, **where):
        return {"quantity": quantity, "value": value} | where

    wind, power = {"technology": "Wind"}, {"fuel": "Power"}
    rules = [
        ("Growth", "year", "MaxLimit", 12, 20, term("Capacity", 1, **wind), term("Capacity", -1.1, lag=1, **wind)),
        ("Steady", None, "MinLimit", -1, 2, term("NewCapacity", 1, technology="Backstop"),
            term("NewCapacity", -0.2, region="Coast", lag=1)),
        ("Share", "year", "MinLimit", 0, hours, term("Production", 1, technology="Backstop", **power),
            term("Activity", -0.3, technology="Thermal", region="*"), term("Sale", -1, year=last)),
        ("Stability", "hour", "MaxLimit", 6, 12, term("Production", 1, region="Coast", technology="Thermal", **power),
            term("Capacity", -0.3, technology="Backstop"), term("Purchase", 1, region="Total", **power)),
        ("Smoke", "hour", "MaxLimit", 2, 5, term("Emissions", 1), term("Emissions", -0.2, lag=1, technology="CHP")),
        ("Must run", "hour", "MinLimit", 1, 3, term("Activity", 1, technology="Backstop"), term("Sale", -0.5)),
        ("Reserves", "horizon", "MaxLimit", 30 * hours, 90 * hours, term("Use", 1, fuel="Gas"),
            term("Purchase", 0.5, year=last)),
        ("Budget", "horizon", "MaxLimit", 25, 60, term("NewCapacity", 1, **wind), term("Capacity", 0.1, **wind),
            term("Capacity", 0.05, technology="Pump", lag=1)),
    ]  # fmt: skip
    if draw.sets["mode"]:
        terms = [term(quantity, 1, mode="on gas") for quantity in ("Activity", "Production", "Use", "Emissions")]
        rules.append(("One mode", draw.one_of("year", "horizon"), "MaxLimit", 3 * hours, 20 * hours, *terms))
    if draw.sets["emission"]:
        rules.append(("Acid", "hour", "MaxLimit", 0.03, 0.1, term("Emissions", 1, emission="SO2", region="Coast")))
    for rule in draw.rng.sample(rules, 3):
        draw.limit(*rule)


def homes(draw):
    for asset in [draw.one_of("Capture", "Wind", "Gas-CC"), *draw.sets["storage"][:1]]:
        home = draw.model["homes"][asset] = draw.one_of(*draw.regions)
        elsewhere = set(draw.regions) - {home}

        def is_away(key, asset=asset, elsewhere=elsewhere):
            return asset in (key.get("technology"), key.get("storage")) and key.get("region") in elsewhere

        for name in draw.values:
            draw.remove(name, is_away)
        for plant in filter(is_away, draw.model["plants"]):
            plant["region"] = home


def as_tables(model):
    def table(columns, rows):
        return pd.DataFrame([[row.get(name) for name in columns] for row in rows], columns=columns, dtype=object)

    sets = model["sets"]
    tables = random_models.as_tables(model | {"values": {}})
    for name, given in model["values"].items():
        columns = [*PARAMETERS[name].indices, "value"]
        tables[name] = table(columns, (dict(zip(columns, (*key, value), strict=True)) for key, value in given.items()))
    for sheet, index in (("Technologies", "technology"), ("Storages", "storage")):
        rows = ({index: member, "home_region": model["homes"].get(member)} for member in sets[index])
        tables[sheet] = table([index, "home_region"], rows)
    grouped = [{"group": name, index: one} for name, (index, members) in model["groups"].items() for one in members]
    return tables | {
        "Emissions": table(["emission"], ({"emission": member} for member in sets["emission"])),
        "Modes": table(["mode"], ({"mode": member} for member in sets["mode"])),
        "Groups": table(["group", "region", "technology"], grouped),
        "Plants": table(PLANT_COLUMNS, model["plants"]),
        "Limits": table(["limit", "every"], ({"limit": k, "every": every} for k, every in model["limits"].items())),
        "LimitTerms": table(TERM_COLUMNS, model["terms"]),
    }
