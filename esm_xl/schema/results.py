"""The result tables, in the order of the result workbook."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class ResultTable:
    name: str
    indices: tuple[str, ...]
    """The columns that identify a row."""
    values: Mapping[str, str | None]
    """The rest, each with its unit, or None for text. "share" and "tiny" have none, and say how to show them."""
    help: str
    short_name: str = ""
    """For a name longer than the 31 characters that Excel allows a sheet."""
    since: int = 1
    """The first FormatVersion whose models have it."""

    def indices_shown(self, is_listed: Callable[[str], bool]) -> tuple[str, ...]:
        """There is a mode or an emission column only in models that list those."""
        return tuple(index for index in self.indices if index not in ("mode", "emission") or is_listed(index))

    @property
    def sheet(self) -> str:
        return self.short_name or self.name


def _quantity(name: str, indices: str, unit: str, help: str, short_name: str = "") -> ResultTable:
    return ResultTable(name, tuple(indices.split()), {"value": unit}, help, short_name)


def _added(name: str, indices: str, unit: str, help: str) -> ResultTable:
    return ResultTable(name, tuple(indices.split()), {"value": unit}, help, since=2)


def _along_calendar(name: str, indices: str, what: str) -> ResultTable:
    help = f"{what} when each row of the Calendar begins; day is how many days of the year have gone by then."
    values = {"period": None, "day": "days", "value": "{energy}"}
    return ResultTable(name, (*indices.split(), "calendar"), values, help, since=2)


_PLANT = "year region technology"
_STORE = "year region storage fuel"
_OUTPUT = f"{_PLANT} mode fuel"
_DAM = "year region hour technology"
_ROUTE = "year hour from_region to_region fuel"
_MONEY = "{currency}"
_PRICE = "{currency} per {energy}"

_DECLARED = (
    ResultTable(
        "Costs", ("year", "region", "kind", "name", "component"), {"value": _MONEY, "discounted": _MONEY},
        "Every term of the objective. The discounted column adds up to it; value is not discounted. Operating costs "
        "cover all the years that a planning year stands for; salvage is negative. A link has no region, and trade is "
        "charged to the exporter.",
    ),
    ResultTable(
        "AnnualCosts", ("year", "component"), {"value": "{currency} per year"},
        "What one year costs, not discounted, with investment spread over each asset's life as an annuity. "
        "Existing capacity has no capital cost.",
    ),
    ResultTable(
        "BindingLimits", ("parameter", "year", "region", "name"),
        {
            "limit": "", "unit": None, "relax_by": None, "worth": "{currency} per unit of the limit", "cell": None,
            "basis": None,
        },
        "The input cells that hold the plan back, and the discounted cost saved per unit by which each is relaxed. "
        "The year or region is empty where a cell covers several. The basis says whether the saving is exact, or "
        "the most that it can be.",
    ),
    _quantity("AccumulatedCapacity", _PLANT, "{power}", "Capacity standing in each year, existing and new."),
    _quantity("NewCapacity", _PLANT, "{power}", "Capacity built in each planning year."),
    ResultTable(
        "Projects", ("year", "plant", "region", "technology"), {"status": None, "value": "{power}"},
        "The committed plants, and the candidates that were chosen, each in the year in which it is built.", since=2,
    ),
    _added("RetiredCapacity", _PLANT, "{power}", "Existing capacity that has been closed early, by each year."),
    _added("AnnualActivity", f"{_PLANT} mode", "{energy} per year", "With RatioBasis = activity: a year's activity."),
    _quantity("AnnualProduction", _OUTPUT, "{energy} per year", "A year's output, before curtailment."),
    _quantity("AnnualTechnologyEmissions", f"{_PLANT} emission", "{emission} per year", "Negative for removals."),
    ResultTable(
        "EnergyBalance", ("year", "region", "fuel", "flow", "name"), {"value": "{energy} per year"},
        "Where each fuel comes from (positive) and goes (negative). Each year, region and fuel adds up to 0.",
    ),
    ResultTable(
        "TechnologyEconomics", ("year", "region", "technology"),
        {
            "capacity": "{power}", "production": "{energy} per year", "utilisation": "share",
            "capital_cost": "{currency} per year", "running_cost": "{currency} per year",
            "fuel_cost": "{currency} per year", "levelised_cost": _PRICE, "revenue": "{currency} per year",
            "average_price": _PRICE,
        },
        "How much each technology is used, what it costs and what it earns at the model's prices. Capital cost is the "
        "annuity of the capacity that the plan builds; existing capacity has none.",
    ),
    ResultTable(
        "AnnualPrices", ("year", "region", "fuel"), {"value": _PRICE, "consumption": "{energy} per year"},
        "The year's average price, weighted by consumption: demand and use by technologies.",
    ),
    _quantity("EmissionPrices", "year emission", "{currency} per {emission}", "The price that the limits imply."),
    _quantity(
        "AccumulatedStorageEnergyCapacity", _STORE, "{energy}", "Storage standing in each year, existing and new.",
        short_name="AccumulatedStorageCapacity",
    ),
    _quantity("NewStorageEnergyCapacity", _STORE, "{energy}", "Storage built in each planning year."),
    _added("AccumulatedStoragePower", _STORE, "{rate}", "The most that a storage can charge or discharge."),
    _added("NewStoragePower", _STORE, "{rate}", "Power built in each planning year, where it is sized apart."),
    _along_calendar("SeasonalStorageLevel", _STORE, "What a seasonal storage holds"),
    _along_calendar("SeasonalReservoirLevel", _PLANT, "What a reservoir holds"),
    ResultTable(
        "StoresByWeek", ("year", "region", "name", "week"), dict.fromkeys(("level", "inflow", "spill"), "{energy}"),
        "Each dam and seasonal storage through the year, in 52 equal weeks: its level in the step in which the week "
        "ends, and the water that arrives and is spilled in it.", since=2,
    ),
    _quantity("AccumulatedTransmissionCapacity", "year link", "{rate}", "Link capacity standing in each year."),
    _quantity("NewTransmissionCapacity", "year link", "{rate}", "Link capacity built in each planning year."),
    ResultTable(
        "AnnualTrade", ("year", "from_region", "to_region", "fuel"),
        {"exported": "{energy} per year", "imported": "{energy} per year"},
        "What leaves over each route in a year, and what arrives.",
    ),
    _quantity("TotalCost", _PLANT, _MONEY, "A technology's investment and operating costs, not discounted."),
    _quantity("SalvageValue", _PLANT, _MONEY, "The credit for life left after the horizon, by year built."),
    _quantity("TotalStorageCost", "year region storage", _MONEY, "As TotalCost, for storage."),
    _quantity("StorageSalvageValue", "year region storage", _MONEY, "As SalvageValue, for storage."),
    _quantity("TotalTransmissionCost", "year link", _MONEY, "As TotalCost, for links."),
    _quantity("TransmissionSalvageValue", "year link", _MONEY, "As SalvageValue, for links."),
    _quantity("TradeCost", "year", _MONEY, "The cost of carrying exports, not discounted."),
    _quantity("UnmetDemandCost", "year", _MONEY, "The penalty on unserved demand, not discounted."),
    _quantity("Prices", "year region fuel hour", _PRICE, "The cost of one more unit of demand, in its year's money."),
    _quantity("DemandRate", "year region hour fuel", "{rate}", "Demand in each hour."),
    _quantity("UnmetDemand", "year region hour fuel", "{rate}", "Demand that is not served."),
    _quantity("FuelProductionByTechnology", "year region hour technology mode fuel", "{rate}", "Output in each hour."),
    _quantity("FuelUseByTechnology", "year region hour technology mode fuel", "{rate}", "Fuel used in each hour."),
    _quantity("Curtailment", "year region hour fuel", "{rate}", "Output that is thrown away."),
    _quantity("StorageCharge", "year region hour storage fuel", "{rate}", "What goes into storage, before losses."),
    _quantity("StorageDischarge", "year region hour storage fuel", "{rate}", "What storage delivers, after losses."),
    _quantity("StorageLevel", "year region hour storage fuel", "{energy}", "What is stored at the end of each hour."),
    _added("Activity", "year region hour technology mode", "{rate}", "With RatioBasis = activity: in each hour."),
    _added("ReservoirInflow", _DAM, "{power}", "The water that arrives, as the capacity that it could supply."),
    _added("Spill", _DAM, "{power}", "The water that passes unused."),
    _added("ReservoirLevel", _DAM, "{energy}", "What it holds at the end of each hour of a period's first repeat."),
    _added("Purchase", "year region hour fuel", "{rate}", "What is bought from outside the model."),
    _added("Sale", "year region hour fuel", "{rate}", "What is sold outside the model."),
    _added("AnnualDemandRate", "year region hour fuel", "{rate}", "When AnnualDemand is served."),
    _quantity("Export", _ROUTE, "{rate}", "What leaves from_region."),
    _quantity("Import", _ROUTE, "{rate}", "What arrives at to_region, after losses."),
    ResultTable(
        "Checks", ("rule",),
        {"violation": "tiny", "relative": "tiny", "tolerance": "tiny", "where": None, "result": None},
        "The audit: the largest violation of each rule, and of each identity among the figures, "
        "recomputed from the inputs and these tables alone.",
    ),
)  # fmt: skip

RESULT_TABLES = {declared.name: declared for declared in _DECLARED}
