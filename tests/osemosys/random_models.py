"""Seeded random OSeMOSYS models that use every rule but storage. A dear backstop keeps most of them feasible."""

import random
from itertools import product

PLANTS = ["COAL", "Coal", "WIND", "CHP"]


class RandomModel:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.sets = {
            "REGION": ["N", "S", "W"][: 1 + seed % 3],
            "YEAR": rng.choice([[2030, 2031, 2032], [2030, 2031, 2035]]),
            "TIMESLICE": ["A", "B", "C"],
            "TECHNOLOGY": ["MINE", *PLANTS, "SELL", "BACKSTOP", "EMPTY"],
            "FUEL": ["ORE", "ELC", "HEAT", "UNUSED"],
            "MODE_OF_OPERATION": [1, 2, 3],
            "EMISSION": ["CO2", "SO2"],
        }
        self.parameters = {}
        self.regions, self.years = self.sets["REGION"], self.sets["YEAR"]
        uneven = seed % 4 == 3
        self.time(uneven)
        self.technologies()
        self.limits()
        if not uneven:
            self.fill("ReserveMargin", 1, [self.regions], 1.1, 1.4)
            self.fill("ReserveMarginTagFuel", 0, [self.regions, ["ELC"]], 1, 1)
            self.fill("ReserveMarginTagTechnology", 0, [self.regions, [*PLANTS, "BACKSTOP"]], 0.3, 1, chance=1)
        if seed % 2:
            self.muio()

    def fill(self, name, default, members, low, high, chance=0.6, yearly=True):
        """Series that are the same in all years, or not, or given for some only; and often those of the last region."""
        rng, values = self.rng, self.parameters.setdefault(name, (default, {}))[1]
        for key in product(*members):
            if rng.random() >= chance:
                continue
            first, kind = round(rng.uniform(low, high), 3), rng.random()
            for year in [(year,) for year in self.years] if yearly else [()]:
                if kind < 0.85 or chance == 1 or rng.random() < 0.5:
                    value = first if kind < 0.5 else round(rng.uniform(low, high), 3)
                    values[(*key, *year)] = values.get(("N", *key[1:], *year), value) if kind % 0.1 < 0.06 else value

    def time(self, uneven):
        regions, years = self.regions, self.years
        shares = {year: (0.3, 0.15, 0.55) if uneven and year == 2031 else (0.4, 0.2, 0.399) for year in years}
        self.parameters["YearSplit"] = 0, {(s, y): w for y in years for s, w in zip("ABC", shares[y], strict=True)}
        self.fill("SpecifiedAnnualDemand", 0, [regions, ["ELC"]], 50, 100, chance=1)
        self.fill("SpecifiedAnnualDemand", 0, [regions, ["HEAT"]], 10, 20)
        self.fill("AccumulatedAnnualDemand", 0, [regions, ["ELC", "HEAT"]], 10, 120)
        # A and B have the same demand rate, so that they are merged unless capacity factors differ.
        profiles = {"ELC": (0.5, 0.25, 0.255), "HEAT": self.rng.choice([(0, 0, 0), (0.1, 0.05, 0.2), (0.2, 0.1, 0.7)])}
        cells = product(regions, profiles, range(3), years)
        self.parameters["SpecifiedDemandProfile"] = 0, {(r, f, "ABC"[s], y): profiles[f][s] for r, f, s, y in cells}
        self.fill("CapacityFactor", self.rng.choice([1, 0.9]), [regions, ["WIND"], self.rng.choice(["C", "ABC"])], 0, 1)

    def technologies(self):
        fill, regions, rng = self.fill, self.regions, self.rng
        fill("OutputActivityRatio", 0, [regions, ["MINE"], ["ORE"], [1]], 1, 1, chance=1)
        fill("OutputActivityRatio", 0, [regions, ["BACKSTOP"], ["ELC", "HEAT"], [1]], 1, 1, chance=1)
        fill("OutputActivityRatio", 0, [regions, PLANTS, ["ELC"], [1, 2]], 0.7, 1)
        fill("OutputActivityRatio", 0, [regions, ["CHP"], ["HEAT"], [2]], 0.5, 2)
        fill("InputActivityRatio", 0, [regions, ["COAL", "Coal", "CHP"], ["ORE"], [1, 2]], 1.5, 3)
        fill("InputActivityRatio", 0, [regions, ["SELL"], ["ELC"], [2]], 1, 1)
        fill("EmissionActivityRatio", 0, [regions, ["MINE", "COAL"], ["CO2", "SO2"], [1]], 0.1, 1)
        fill("EmissionActivityRatio", 0, [regions, ["CHP"], ["CO2"], [2]], -0.1, 0)
        fill("EmissionsPenalty", 0, [regions, ["CO2", "SO2"]], 0, 2)
        fill("CapitalCost", 1, [regions, PLANTS], 5, 50)
        fill("FixedCost", rng.choice([0, 0.5]), [regions, PLANTS], 0, 2)
        fill("VariableCost", 0.01, [regions, ["MINE", *PLANTS], [1, 2, 3]], 0, 3)
        fill("VariableCost", 0.01, [regions, ["BACKSTOP"], [1]], 90, 100, chance=1)
        fill("VariableCost", 0.01, [regions, ["SELL"], [2]], -9, -4)
        fill("ResidualCapacity", 0, [regions, PLANTS], 0, 3)
        fill("AvailabilityFactor", 0.8, [regions, PLANTS], 0.4, 1.1)
        fill("OperationalLife", 1, [regions, PLANTS], 1.5, 9, yearly=False)
        fill("CapacityToActivityUnit", 1, [regions, PLANTS], 2, 9, yearly=False)
        fill("DiscountRateIdv", 0.08, [regions, PLANTS], 0.02, 0.2, yearly=False)
        self.parameters["DiscountRate"] = 0.08, {}
        self.parameters["DepreciationMethod"] = rng.choice([1, 2]), {}
        routes = product([("N", "S"), ("S", "N")], self.years[1:]) if len(regions) > 1 else ()
        self.parameters["TradeRoute"] = 0, {(*ends, "ELC", year): 1 for ends, year in routes}

    def limits(self):
        fill, regions, plants = self.fill, self.regions, [self.regions, PLANTS]
        no_limit = 99999 if self.rng.random() < 0.5 else -1
        fill("TotalAnnualMaxCapacity", no_limit, plants, 8, 30, chance=0.3)
        fill("TotalAnnualMinCapacity", 0, plants, 1, 4, chance=0.2)
        fill("TotalAnnualMaxCapacityInvestment", 15, plants, 4, 20, chance=0.3)
        fill("TotalAnnualMaxCapacityInvestment", 15, [regions, ["BACKSTOP", "MINE"]], 900, 999, chance=1)
        fill("TotalAnnualMinCapacityInvestment", 0, plants, 0, 1, chance=0.2)
        fill("TotalTechnologyAnnualActivityUpperLimit", no_limit, plants, 10, 60, chance=0.3)
        fill("TotalTechnologyAnnualActivityUpperLimit", no_limit, [regions, ["SELL"]], 5, 20, chance=1)
        fill("TotalTechnologyAnnualActivityLowerLimit", 0, [regions, ["BACKSTOP"]], 1, 3, chance=0.3)
        fill("TotalTechnologyModelPeriodActivityUpperLimit", no_limit, plants, 20, 90, chance=0.3, yearly=False)
        fill("TotalTechnologyModelPeriodActivityLowerLimit", 0, [regions, ["MINE"]], 5, 50, chance=0.3, yearly=False)
        fill("AnnualEmissionLimit", 99999, [regions, ["CO2"]], 10, 40)
        fill("AnnualExogenousEmission", 0, [regions, ["CO2", "SO2"]], 0, 4)
        fill("ModelPeriodEmissionLimit", 99999, [regions, ["SO2"]], 30, 60, yearly=False)
        fill("ModelPeriodExogenousEmission", 0, [regions, ["SO2"]], 0, 5, yearly=False)
        fill("REMinProductionTarget", 0, [regions], 0.2, 0.6)
        fill("RETagFuel", 0, [regions, ["ELC"]], 1, 1, chance=1)
        fill("RETagTechnology", 0, [regions, ["BACKSTOP", "CHP"]], 1, 1, chance=1)

    def muio(self):
        fill, regions, by_mode = self.fill, self.regions, [self.regions, PLANTS, [1, 2]]
        self.sets["UDC"] = ["CAP", "MIX", "OFF"]
        self.parameters["UDCTag"] = -1, {(r, u): tag for r in regions for u, tag in (("CAP", 0), ("MIX", 1))}
        fill("UDCConstant", 0, [regions, ["CAP"]], 35, 60, chance=1)
        fill("UDCMultiplierTotalCapacity", 0, [regions, PLANTS, ["CAP", "OFF"]], 0.5, 1)
        fill("UDCMultiplierNewCapacity", 0, [regions, PLANTS, ["CAP"]], 0.5, 1)
        fill("UDCMultiplierActivity", 0, [regions, ["BACKSTOP"], ["MIX"]], -0.1, -0.05, chance=1)
        fill("UDCMultiplierActivity", 0, [regions, ["MINE"], ["MIX"]], 0.5, 2, chance=1)
        fill("TechnologyActivityByModeUpperLimit", self.rng.choice([0, 9999]), by_mode, 5, 30, chance=0.3)
        fill("TechnologyActivityByModeLowerLimit", 0, by_mode, 0, 2, chance=0.2)
        fill("TechnologyActivityIncreaseByModeLimit", 0, by_mode, 0.01, 0.2, chance=0.3)
        fill("TechnologyActivityDecreaseByModeLimit", 0, by_mode, 0.01, 0.2, chance=0.2)
        fill("InputToNewCapacityRatio", 0, [regions, PLANTS, ["HEAT"]], 0.5, 3, chance=0.3)
        fill("InputToTotalCapacityRatio", 0, [regions, PLANTS, ["ORE"]], 0.1, 1, chance=0.3)

    def as_mathprog(self):
        lines = [f"set {name} := {' '.join(map(str, members))};" for name, members in self.sets.items()]
        for name, (default, values) in self.parameters.items():
            rows = (" ".join(map(str, (*key, value))) for key, value in values.items())
            lines += [f"param {name} default {default} :=", *rows, ";"]
        return "\n".join(lines)
