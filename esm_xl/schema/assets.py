"""The three kinds of asset, and the parameters that play the same part for each."""

from dataclasses import dataclass


@dataclass(frozen=True)
class AssetKind:
    index: str
    investment: str
    fixed: str
    life: str
    residual: str
    maximum: str
    new: str
    """This and the following are result tables."""
    accumulated: str
    total_cost: str
    salvage: str
    cost_of_capital: str
    """A parameter."""


TECHNOLOGY = AssetKind(
    "technology", "InvestmentCost", "FixedCost", "OperationalLife", "ResidualCapacity", "MaxCapacity",
    "NewCapacity", "AccumulatedCapacity", "TotalCost", "SalvageValue", "CostOfCapital",
)  # fmt: skip
STORAGE = AssetKind(
    "storage", "InvestmentCostStorage", "FixedCostStorage", "StorageOperationalLife", "ResidualStorageCapacity",
    "MaxStorageCapacity", "NewStorageEnergyCapacity", "AccumulatedStorageEnergyCapacity", "TotalStorageCost",
    "StorageSalvageValue", "CostOfCapitalStorage",
)  # fmt: skip
LINK = AssetKind(
    "link", "InvestmentCostTransmission", "FixedCostTransmission", "TransmissionOperationalLife",
    "ResidualTransmissionCapacity", "MaxTransmissionCapacity", "NewTransmissionCapacity",
    "AccumulatedTransmissionCapacity", "TotalTransmissionCost", "TransmissionSalvageValue",
    "CostOfCapitalTransmission",
)  # fmt: skip
STORAGE_POWER = AssetKind(
    "storage", "InvestmentCostStoragePower", "", "StorageOperationalLife", "ResidualStoragePower", "",
    "NewStoragePower", "AccumulatedStoragePower", "TotalStorageCost", "StorageSalvageValue", "CostOfCapitalStorage",
)  # fmt: skip
"""A part of a storage, with no fixed cost and no maximum of its own. So it is not among ASSET_KINDS."""

ASSET_KINDS = (TECHNOLOGY, STORAGE, LINK)
