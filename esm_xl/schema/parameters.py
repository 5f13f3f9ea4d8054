"""The parameters. Each is one sheet; its checks, template and reference entry follow from its declaration."""

from math import inf, nan

from esm_xl.schema.declarations import (
    ANY,
    LIFE,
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

_LIFE_DEFAULT = "required with an investment cost above 0, else unlimited"
_BY_TAG = "1 if dispatchable, else 0"

_DECLARED = (
    Parameter(
        "Demand", ("year", "region", "fuel"), Topic.DEMAND,
        "{energy} per year", NOT_NEGATIVE, 0,
        "The energy that consumers use in a year.",
        interpolation="flat", across="year", required=True,
    ),
    Parameter(
        "DemandProfile", ("year", "region", "hour", "fuel"), Topic.DEMAND,
        "share of the year's demand", NOT_NEGATIVE, nan,
        "How a year's demand is spread over the hours. Each series adds up to 1.",
        default_text="flat; 0 for hours missing from a series", interpolation="flat", across="fuel",
    ),
    Parameter(
        "OutputRatio", ("technology", "fuel"), Topic.TECHNOLOGIES,
        "{power} of output per {power} of capacity", NOT_NEGATIVE, 0,
        "Which fuels a technology makes. Usually 1 for its one product.",
        across="fuel", required=True, connects=("technology", "fuel"),
    ),
    Parameter(
        "InputRatio", ("year", "technology", "fuel"), Topic.TECHNOLOGIES,
        "{energy} in per {energy} out", NOT_NEGATIVE, 0,
        "The fuel used for each unit of output: 2 for a plant that is 50% efficient.",
        interpolation="flat", across="fuel", connects=("technology", "fuel"),
    ),
    Parameter(
        "InvestmentCost", ("year", "region", "technology"), Topic.TECHNOLOGIES,
        "{currency} per {power}", NOT_NEGATIVE, 0,
        "The cost of building capacity, paid once, in the year it is built.",
        interpolation="flat", across="year",
    ),
    Parameter(
        "FixedCost", ("year", "region", "technology"), Topic.TECHNOLOGIES,
        "{currency} per {power} per year", NOT_NEGATIVE, 0,
        "The yearly cost of having capacity, whether it runs or not.",
        interpolation="flat", across="year",
    ),
    Parameter(
        "VariableCost", ("year", "region", "technology"), Topic.TECHNOLOGIES,
        "{currency} per {energy}", ANY, 0,
        "The cost of each unit of output, without the fuels on InputRatio.",
        interpolation="flat", across="year",
    ),
    Parameter(
        "OperationalLife", ("technology",), Topic.TECHNOLOGIES,
        "years", LIFE, inf,
        "How long new capacity lasts.",
        default_text=_LIFE_DEFAULT,
    ),
    Parameter(
        "TagDispatchableTechnology", ("technology",), Topic.TECHNOLOGIES,
        "yes or no", TAG, 1,
        "yes: output can be turned down. no: it follows CapacityFactor, as for wind and sun.",
        default_text="yes",
    ),
    Parameter(
        "CapacityFactor", ("year", "region", "hour", "technology"), Topic.TECHNOLOGIES,
        "share of capacity", Range(0, 1.5, fraction=True), nan,
        "The share of capacity that is available in each hour.",
        default_text=_BY_TAG, across="technology",
    ),
    Parameter(
        "ResidualCapacity", ("year", "region", "technology"), Topic.TECHNOLOGIES,
        "{power}", NOT_NEGATIVE, 0,
        "Capacity that already exists, as much as is left in each year.",
        across="year",
    ),
    Parameter(
        "MaxCapacity", ("year", "region", "technology"), Topic.TECHNOLOGIES,
        "{power}", LIMIT, inf,
        "The most capacity that may stand in a year, existing and new together.",
        default_text="unlimited", across="year",
    ),
    Parameter(
        "EmissionRatio", ("year", "technology"), Topic.EMISSIONS,
        "{emission} per {energy}", ANY, 0,
        "Emissions for each unit of output. Negative for removals.",
        interpolation="flat", across="year",
    ),
    Parameter(
        "AnnualEmissionLimit", ("year",), Topic.EMISSIONS,
        "{emission} per year", SIGNED_LIMIT, inf,
        "The most that all regions together may emit in a year.",
        default_text="unlimited",
    ),
    Parameter(
        "E2PRatio", ("storage",), Topic.STORAGE,
        "hours", POSITIVE, nan,
        "Energy capacity divided by power: 4 for a four-hour battery.",
        default_text="required",
    ),
    Parameter(
        "StorageDischargeEfficiency", ("storage", "fuel"), Topic.STORAGE,
        "share", SHARE, 0,
        "The share of the energy taken out that arrives. A value above 0 says that the storage holds the fuel.",
        default_text="0: it does not hold that fuel", across="fuel", connects=("storage", "fuel"),
    ),
    Parameter(
        "StorageChargeEfficiency", ("storage", "fuel"), Topic.STORAGE,
        "share", SHARE, 1,
        "The share of the energy put in that is stored.",
        across="fuel",
    ),
    Parameter(
        "StorageLosses", ("storage", "fuel"), Topic.STORAGE,
        "share kept per hour", SHARE, 1,
        "The share of the stored energy that is KEPT each hour: 1 means no loss, 0.999 a loss of 0.1%.",
        across="fuel",
    ),
    Parameter(
        "InvestmentCostStorage", ("year", "region", "storage"), Topic.STORAGE,
        "{currency} per {energy}", NOT_NEGATIVE, 0,
        "The cost of building energy capacity, with the power that goes with it.",
        interpolation="flat", across="year",
    ),
    Parameter(
        "FixedCostStorage", ("year", "region", "storage"), Topic.STORAGE,
        "{currency} per {energy} per year", NOT_NEGATIVE, 0,
        "The yearly cost of having energy capacity.",
        interpolation="flat", across="year",
    ),
    Parameter(
        "StorageOperationalLife", ("storage",), Topic.STORAGE,
        "years", LIFE, inf,
        "How long new storage lasts. It retires only with the setting StorageRetirement.",
        default_text=_LIFE_DEFAULT,
    ),
    Parameter(
        "ResidualStorageCapacity", ("year", "region", "storage", "fuel"), Topic.STORAGE,
        "{energy}", NOT_NEGATIVE, 0,
        "Energy capacity that already exists, as much as is left in each year.",
        across="year",
    ),
    Parameter(
        "MaxStorageCapacity", ("year", "region", "storage"), Topic.STORAGE,
        "{energy}", LIMIT, inf,
        "The most energy capacity that may stand in a year, over all its fuels.",
        default_text="unlimited", across="year",
    ),
    Parameter(
        "MaxTradeCapacity", ("year", "from_region", "to_region", "fuel"), Topic.TRADE,
        "{power}", LIMIT, nan,
        "The most that may arrive over a route, in one direction. A value opens the route and 0 closes it.",
        default_text="no route, unless a link joins the regions", across="year",
        connects=("from_region", "to_region", "fuel"),
    ),
    Parameter(
        "TradeDistance", ("from_region", "to_region"), Topic.TRADE,
        "km", NOT_NEGATIVE, 0,
        "The length of a route. A distance given one way serves both ways.",
        default_text="the reverse direction, else 0", across="to_region",
    ),
    Parameter(
        "TradeLossFactor", ("fuel",), Topic.TRADE,
        "share per km", NOT_NEGATIVE, 0,
        "The share of an export that is lost over each km.",
    ),
    Parameter(
        "TradeCostFactor", ("fuel",), Topic.TRADE,
        "{currency} per {energy} per km", NOT_NEGATIVE, 0,
        "The cost of carrying a unit of exports over each km.",
    ),
    Parameter(
        "InvestmentCostTransmission", ("year", "link"), Topic.TRADE,
        "{currency} per {power}", NOT_NEGATIVE, 0,
        "The cost of building link capacity, for the link's whole length.",
        interpolation="flat", across="year",
    ),
    Parameter(
        "FixedCostTransmission", ("year", "link"), Topic.TRADE,
        "{currency} per {power} per year", NOT_NEGATIVE, 0,
        "The yearly cost of having link capacity.",
        interpolation="flat", across="year",
    ),
    Parameter(
        "TransmissionOperationalLife", ("link",), Topic.TRADE,
        "years", LIFE, inf,
        "How long new link capacity lasts.",
        default_text=_LIFE_DEFAULT,
    ),
    Parameter(
        "ResidualTransmissionCapacity", ("year", "link"), Topic.TRADE,
        "{power}", NOT_NEGATIVE, 0,
        "Link capacity that already exists, as much as is left in each year.",
        across="year",
    ),
    Parameter(
        "MaxTransmissionCapacity", ("year", "link"), Topic.TRADE,
        "{power}", LIMIT, inf,
        "The most capacity that a link may have in a year.",
        default_text="unlimited", across="year",
    ),
    Parameter(
        "YearlyDifferenceMultiplier", ("year",), Topic.RULES,
        "years", POSITIVE, nan,
        "How many calendar years a planning year stands for.",
        default_text="the gap to the next planning year; 1 for the last", interpolation="never",
    ),
    Parameter(
        "CarbonPrice", ("year", "region"), Topic.RULES,
        "{currency} per {emission}", NOT_NEGATIVE, 0,
        "A charge on each unit emitted, and a payment for each unit removed.",
        default_text="none", interpolation="flat", across="year",
    ),
    Parameter(
        "RegionalAnnualEmissionLimit", ("year", "region"), Topic.RULES,
        "{emission} per year", SIGNED_LIMIT, inf,
        "The most that one region may emit in a year.",
        default_text="none", across="year",
    ),
    Parameter(
        "UnmetDemandPenalty", ("year", "region", "fuel"), Topic.RULES,
        "{currency} per {energy}", NOT_NEGATIVE, nan,
        "Lets demand go unserved, at this cost for each unit.",
        default_text="none: all demand must be met", interpolation="flat", across="year",
    ),
    Parameter(
        "MinCapacity", ("year", "region", "technology"), Topic.RULES,
        "{power}", NOT_NEGATIVE, 0,
        "The least capacity that must stand in a year, existing and new together.",
        default_text="none", across="year",
    ),
    Parameter(
        "MinNewCapacity", ("year", "region", "technology"), Topic.RULES,
        "{power}", NOT_NEGATIVE, 0,
        "The least capacity that must be built in a planning year.",
        default_text="none", interpolation="never", across="year",
    ),
    Parameter(
        "MaxNewCapacity", ("year", "region", "technology"), Topic.RULES,
        "{power}", LIMIT, inf,
        "The most capacity that may be built in a planning year.",
        default_text="none", interpolation="never", across="year",
    ),
    Parameter(
        "MinAnnualProduction", ("year", "region", "technology"), Topic.RULES,
        "{energy} per year", NOT_NEGATIVE, 0,
        "The least that a technology must produce in a year, over all its outputs.",
        default_text="none", across="year",
    ),
    Parameter(
        "MaxAnnualProduction", ("year", "region", "technology"), Topic.RULES,
        "{energy} per year", LIMIT, inf,
        "The most that a technology may produce in a year, over all its outputs.",
        default_text="none", across="year",
    ),
    Parameter(
        "ReserveMargin", ("year", "region", "fuel"), Topic.RULES,
        "share of peak demand", Range(0, fraction=True), nan,
        "How far firm capacity must exceed the year's highest demand: 0.15 for 15%.",
        default_text="none", across="year",
    ),
    Parameter(
        "CapacityCredit", ("year", "region", "technology"), Topic.RULES,
        "share of capacity", SHARE, nan,
        "The share of a technology's capacity that counts as firm, for ReserveMargin.",
        default_text=_BY_TAG, across="year",
    ),
    Parameter(
        "StorageCapacityCredit", ("year", "region", "storage"), Topic.RULES,
        "share of power", SHARE, 0,
        "The share of a storage's power that counts as firm, for ReserveMargin.",
        across="year",
    ),
    Parameter(
        "TagRenewable", ("technology",), Topic.RULES,
        "yes or no", TAG, 0,
        "yes: its output counts towards the renewable shares.",
        default_text="no",
    ),
    Parameter(
        "MinRenewableShare", ("year", "fuel"), Topic.RULES,
        "share of production", SHARE, 0,
        "The least renewable share of a fuel's production over all regions, net of curtailment.",
        default_text="none", across="year",
    ),
    Parameter(
        "RegionalMinRenewableShare", ("year", "region", "fuel"), Topic.RULES,
        "share of production", SHARE, 0,
        "The least renewable share of a fuel's production in one region, net of curtailment.",
        default_text="none", across="year",
    ),
    Parameter(
        "RampRate", ("technology",), Topic.RULES,
        "share of capacity per hour", Range(0, unlimited=True, fraction=True), inf,
        "How fast a dispatchable technology's output may rise or fall.",
        default_text="none",
    ),
    Parameter(
        "MinLoad", ("technology",), Topic.RULES,
        "share of available capacity", SHARE, 0,
        "The least output in every hour.",
    ),
    Parameter(
        "TagFixedOutputRatio", ("technology",), Topic.RULES,
        "yes or no", TAG, 0,
        "yes: its outputs always come in the proportions of OutputRatio.",
        default_text="no",
    ),
    Parameter(
        "MinTransmissionBuild", ("year", "link"), Topic.RULES,
        "{power}", NOT_NEGATIVE, 0,
        "The smallest addition to a link: build nothing, or at least this. Needs a MaxTransmissionCapacity.",
        default_text="none", interpolation="never", across="year",
    ),
)  # fmt: skip

PARAMETERS = {declared.name: declared for declared in _DECLARED}
