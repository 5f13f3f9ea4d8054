"""The sets and parameters of OSeMOSYS, and those that MUIO and CLEWs add."""

from typing import NamedTuple

_SET_OF_LETTER = {
    "r": "REGION", "t": "TECHNOLOGY", "f": "FUEL", "e": "EMISSION", "m": "MODE_OF_OPERATION", "l": "TIMESLICE",
    "y": "YEAR", "s": "STORAGE", "ls": "SEASON", "ld": "DAYTYPE", "lh": "DAILYTIMEBRACKET", "u": "UDC",
}  # fmt: skip

SETS = (*_SET_OF_LETTER.values(), "STORAGEINTRADAY", "STORAGEINTRAYEAR")
REQUIRED_SETS = ("REGION", "YEAR", "TIMESLICE", "TECHNOLOGY", "FUEL", "MODE_OF_OPERATION")
SET_ALIASES = {"COMMODITY": "FUEL"}
SETS_OF_MUIO = ("UDC", "STORAGEINTRADAY", "COMMODITY")

NO_LIMIT = -1.0


class Declared(NamedTuple):
    indices: tuple[str, ...]
    """In the order of the official equations."""
    default: float
    """otoole's usual one. A file's own wins."""
    other_indices: tuple[tuple[str, ...], ...] = ()
    """As other versions have it."""


def _declared(indices: str, default: float = 0.0, *other_indices: str) -> Declared:
    def spelt_out(letters: str) -> tuple[str, ...]:
        return tuple(_SET_OF_LETTER[letter] for letter in letters.split())

    return Declared(spelt_out(indices), default, tuple(map(spelt_out, other_indices)))


STORAGE_PARAMETERS = {
    "Conversionls": _declared("l ls"),
    "Conversionld": _declared("l ld"),
    "Conversionlh": _declared("l lh"),
    "DaySplit": _declared("lh y", 0.00137),
    "DaysInDayType": _declared("ls ld y", 7),
    "StorageLevelStart": _declared("r s"),
    "StorageMaxChargeRate": _declared("r s"),
    "StorageMaxDischargeRate": _declared("r s"),
    "MinStorageCharge": _declared("r s y"),
    "OperationalLifeStorage": _declared("r s"),
    "CapitalCostStorage": _declared("r s y"),
    "ResidualStorageCapacity": _declared("r s y", 999),
    "DiscountRateStorage": _declared("r s", 0.05),
}
"""These mean nothing in a model without storage."""

PARAMETERS = {
    "YearSplit": _declared("l y"),
    "DiscountRate": _declared("r", 0.05, "", "r t"),
    "DiscountRateIdv": _declared("r t", 0.05),
    "DepreciationMethod": _declared("r", 1),
    "CapitalRecoveryFactor": _declared("r t"),
    "PvAnnuity": _declared("r t"),
    "SpecifiedAnnualDemand": _declared("r f y"),
    "SpecifiedDemandProfile": _declared("r f l y"),
    "AccumulatedAnnualDemand": _declared("r f y"),
    "TradeRoute": _declared("r r f y", 0, "r f y"),
    "OutputActivityRatio": _declared("r t f m y"),
    "InputActivityRatio": _declared("r t f m y"),
    "CapacityToActivityUnit": _declared("r t", 1),
    "CapacityFactor": _declared("r t l y", 1),
    "AvailabilityFactor": _declared("r t y", 1),
    "OperationalLife": _declared("r t", 1),
    "ResidualCapacity": _declared("r t y"),
    "CapitalCost": _declared("r t y"),
    "FixedCost": _declared("r t y"),
    "VariableCost": _declared("r t m y"),
    "CapacityOfOneTechnologyUnit": _declared("r t y"),
    "TotalAnnualMaxCapacity": _declared("r t y", NO_LIMIT),
    "TotalAnnualMinCapacity": _declared("r t y"),
    "TotalAnnualMaxCapacityInvestment": _declared("r t y", NO_LIMIT),
    "TotalAnnualMinCapacityInvestment": _declared("r t y"),
    "TotalTechnologyAnnualActivityUpperLimit": _declared("r t y", NO_LIMIT),
    "TotalTechnologyAnnualActivityLowerLimit": _declared("r t y"),
    "TotalTechnologyModelPeriodActivityUpperLimit": _declared("r t", NO_LIMIT),
    "TotalTechnologyModelPeriodActivityLowerLimit": _declared("r t"),
    "ReserveMargin": _declared("r y", 1),
    "ReserveMarginTagFuel": _declared("r f y"),
    "ReserveMarginTagTechnology": _declared("r t y"),
    "REMinProductionTarget": _declared("r y"),
    "RETagFuel": _declared("r f y"),
    "RETagTechnology": _declared("r t y"),
    "EmissionActivityRatio": _declared("r t e m y"),
    "EmissionsPenalty": _declared("r e y"),
    "AnnualEmissionLimit": _declared("r e y", NO_LIMIT),
    "AnnualExogenousEmission": _declared("r e y"),
    "ModelPeriodEmissionLimit": _declared("r e", NO_LIMIT),
    "ModelPeriodExogenousEmission": _declared("r e"),
    "TechnologyToStorage": _declared("r t s m"),
    "TechnologyFromStorage": _declared("r t s m"),
    **STORAGE_PARAMETERS,
    "TechWithCapacityNeededToMeetPeakTS": _declared("r t", 1),
    "TechnologyActivityByModeUpperLimit": _declared("r t m y"),
    "TechnologyActivityByModeLowerLimit": _declared("r t m y"),
    "TechnologyActivityIncreaseByModeLimit": _declared("r t m y"),
    "TechnologyActivityDecreaseByModeLimit": _declared("r t m y"),
    "InputToNewCapacityRatio": _declared("r t f y"),
    "InputToTotalCapacityRatio": _declared("r t f y"),
    "EmissionToActivityChangeRatio": _declared("r t e m y"),
    "UDCTag": _declared("r u", -1),
    "UDCConstant": _declared("r u y"),
    "UDCMultiplierTotalCapacity": _declared("r t u y"),
    "UDCMultiplierNewCapacity": _declared("r t u y"),
    "UDCMultiplierActivity": _declared("r t u y"),
}

OUTPUT_PATHS = ("ResultsPath", "SelectedResultsPath")
"""Parameters that only say where GLPK writes its results."""
