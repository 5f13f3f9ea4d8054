"""The parameters that format 2 adds: for projects, finance, markets, seasons, limits of one's own and modes."""

from math import inf, nan

from esm_xl.schema.declarations import (
    ANY,
    LIMIT,
    NOT_NEGATIVE,
    POSITIVE,
    SHARE,
    SIGNED_LIMIT,
    TAG,
    Parameter,
    Range,
    Topic,
)

_RATE = Range(0, 1, high_open=True, fraction=True)
_MARKET = ("year", "region", "hour", "fuel")

PLANNING_PARAMETERS = (
    Parameter(
        "UnitSize", ("technology",), Topic.PLANTS,
        "{power}", POSITIVE, nan,
        "New capacity comes in whole units of this size.",
        default_text="none", since=2, rule=True,
    ),
    Parameter(
        "TagRetirable", ("technology",), Topic.PLANTS,
        "yes or no", TAG, 0,
        "yes: existing capacity may be closed early and permanently, which saves its FixedCost.",
        default_text="no", since=2, rule=True,
    ),
    Parameter(
        "MaxUtilisation", ("year", "region", "technology"), Topic.OPERATION,
        "share of what is available", SHARE, 1,
        "The most that a technology may operate over a year, as for maintenance.",
        across="year", since=2, rule=True,
    ),
    Parameter(
        "CostOfCapital", ("year", "region", "technology"), Topic.FINANCE,
        "per year", _RATE, nan,
        "The rate at which a technology's investment is financed: 0.12 or 12%.",
        default_text="DiscountRate", interpolation="flat", across="year", since=2, rule=True,
    ),
    Parameter(
        "CostOfCapitalStorage", ("year", "region", "storage"), Topic.FINANCE,
        "per year", _RATE, nan,
        "The rate at which a storage's investment is financed.",
        default_text="DiscountRate", interpolation="flat", across="year", since=2, rule=True,
    ),
    Parameter(
        "CostOfCapitalTransmission", ("year", "link"), Topic.FINANCE,
        "per year", _RATE, nan,
        "The rate at which a link's investment is financed.",
        default_text="DiscountRate", interpolation="flat", across="year", since=2, rule=True,
    ),
    Parameter(
        "PurchasePrice", _MARKET, Topic.MARKETS,
        "{currency} per {energy}", ANY, nan,
        "The price at which a region can buy a fuel from outside the model, by year or by hour.",
        default_text="no market", interpolation="flat", across="year", since=2,
    ),
    Parameter(
        "MaxPurchase", _MARKET, Topic.MARKETS,
        "{power}", LIMIT, inf,
        "The most that a region can buy at any one time.",
        default_text="unlimited", across="year", since=2,
    ),
    Parameter(
        "MaxAnnualPurchase", ("year", "region", "fuel"), Topic.MARKETS,
        "{energy} per year", LIMIT, inf,
        "The most that can be bought in a year.",
        default_text="unlimited", across="year", since=2, sums=("year", "region"),
    ),
    Parameter(
        "SalePrice", _MARKET, Topic.MARKETS,
        "{currency} per {energy}", ANY, nan,
        "The price at which a region can sell a fuel outside the model, by year or by hour.",
        default_text="no market", interpolation="flat", across="year", since=2,
    ),
    Parameter(
        "MaxSale", _MARKET, Topic.MARKETS,
        "{power}", LIMIT, inf,
        "The most that a region can sell at any one time.",
        default_text="unlimited", across="year", since=2,
    ),
    Parameter(
        "AnnualDemand", ("year", "region", "fuel"), Topic.CONVERSION,
        "{energy} per year", NOT_NEGATIVE, 0,
        "Demand that can be served at any time of the year, beside that on the sheet Demand.",
        interpolation="flat", across="year", since=2,
    ),
    Parameter(
        "InvestmentCostStoragePower", ("year", "region", "storage"), Topic.STORAGE,
        "{currency} per {power}", NOT_NEGATIVE, 0,
        "The cost of building power. A storage that has one gets its power and its energy sized apart.",
        default_text="none: power follows from E2PRatio", interpolation="flat", across="year", since=2,
    ),
    Parameter(
        "ResidualStoragePower", ("year", "region", "storage", "fuel"), Topic.STORAGE,
        "{power}", NOT_NEGATIVE, 0,
        "Power that already exists, for a storage with an InvestmentCostStoragePower.",
        across="year", since=2,
    ),
    Parameter(
        "TagSeasonalStorage", ("storage",), Topic.SEASONS,
        "yes or no", TAG, 0,
        "yes: its level is carried from period to period along the Calendar, so it can move energy between seasons.",
        default_text="no", since=2,
    ),
    Parameter(
        "Inflow", ("year", "region", "hour", "technology"), Topic.HYDRO,
        "{power} per {power} of capacity", NOT_NEGATIVE, nan,
        "The water that reaches a hydro plant, as a share of what it uses at full output. It may exceed 1.",
        default_text="none; 0 for hours missing from a series", interpolation="flat", across="technology", since=2,
    ),
    Parameter(
        "ReservoirHours", ("region", "technology"), Topic.HYDRO,
        "hours", NOT_NEGATIVE, 0,
        "How long a full reservoir lasts at full output, for a technology with an Inflow.",
        default_text="0: run-of-river", since=2,
    ),
    Parameter(
        "MinLimit", ("year", "limit"), Topic.RULES,
        "as its terms", ANY, nan,
        "The least that the terms of a rule of your own may add up to.",
        default_text="none", across="year", since=2, rule=True,
    ),
    Parameter(
        "MaxLimit", ("year", "limit"), Topic.RULES,
        "as its terms", SIGNED_LIMIT, inf,
        "The most that the terms of a rule of your own may add up to.",
        default_text="none", across="year", since=2, rule=True,
    ),
    Parameter(
        "CapacityToActivityUnit", ("technology",), Topic.MODES,
        "{energy} per {power} per year", POSITIVE, 8760,
        "The activity of one unit of capacity in a full year: 31.536 for PJ and GW. Needs RatioBasis = activity.",
        since=2,
    ),
)  # fmt: skip
