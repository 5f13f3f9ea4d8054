"""Values that a workbook cannot hold, found while their line or cell is still known."""

import numpy as np

from esm_xl.importing.source_model import Values
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.vocabulary import NO_LIMIT
from esm_xl.schema import PARAMETERS, SETTINGS
from esm_xl.schema.declarations import ANY, LIMIT, NOT_NEGATIVE, Range
from esm_xl.text.wording import figure, listing

_UPPER_LIMITS = (
    "TotalAnnualMaxCapacity", "TotalAnnualMaxCapacityInvestment", "TotalTechnologyAnnualActivityUpperLimit",
    "TotalTechnologyModelPeriodActivityUpperLimit", "TechnologyActivityByModeUpperLimit",
)  # fmt: skip
_NOT_NEGATIVE = (
    "YearSplit", "SpecifiedAnnualDemand", "SpecifiedDemandProfile", "CapacityToActivityUnit", "AvailabilityFactor",
    "OperationalLife", "ResidualCapacity", "CapitalCost", "FixedCost", "CapacityOfOneTechnologyUnit",
    "TechnologyToStorage", "TechnologyFromStorage", "StorageLevelStart", "StorageMaxChargeRate",
    "StorageMaxDischargeRate", "OperationalLifeStorage", "CapitalCostStorage", "ResidualStorageCapacity",
    "InputToNewCapacityRatio", "InputToTotalCapacityRatio",
)  # fmt: skip
_RATE = SETTINGS["DiscountRate"].range or ANY
_RANGES = {
    **dict.fromkeys(_UPPER_LIMITS, LIMIT),
    **dict.fromkeys(_NOT_NEGATIVE, NOT_NEGATIVE),
    **dict.fromkeys(("DiscountRate", "DiscountRateIdv", "DiscountRateStorage"), _RATE),
    "CapacityFactor": PARAMETERS["CapacityFactor"].range,
    "MinStorageCharge": Range(0, 1, high_open=True),
    "DepreciationMethod": Range(1, 2, whole=True),
    "UDCTag": Range(-1, 1, whole=True),
}


def check_ranges(draft: Draft) -> None:
    for name, allowed in _RANGES.items():
        _check(draft, draft.model[name], allowed)
    changing = draft.model.nonzero("EmissionToActivityChangeRatio")
    for key, ratios in list(changing.items())[:1]:
        message = (
            "EmissionToActivityChangeRatio cannot be carried over: in a workbook, emissions follow a year's activity, "
            "and not its change. Remove its values from a copy of the model, and import that. A limit on such "
            "emissions can then be stated on the sheet Limits, with terms that have a lag."
        )
        where = draft.model["EmissionToActivityChangeRatio"].where_is(key, int(np.argmax(ratios != 0)))
        draft.log.cannot_carry(where, message)


def _check(draft: Draft, values: Values, allowed: Range) -> None:
    """Reports the first such value."""
    in_use = {site.key for site in draft.sites}
    of_technologies = values.indices[:2] == ("REGION", "TECHNOLOGY")
    given = {key: series for key, series in values.series.items() if not of_technologies or key[:2] in in_use}
    for key, series in [*given.items(), ((), np.array([values.default]))]:
        bad = ~allowed.admits(series) & ~((series == NO_LIMIT) & (values.name in _UPPER_LIMITS))
        if bad.any():
            year = int(np.argmax(bad))
            subject = f"{values.name} of {listing(key)}" if key else f"The default of {values.name}"
            needed = "at least 0, or -1 for no limit" if values.name in _UPPER_LIMITS else allowed
            message = f"{subject} is {figure(series[year])}. To be carried over, it must be {needed}. Change it."
            draft.log.cannot_carry(values.where_is(key, year), message)
            return
