"""Storage: the one part of a model that is near, and not exact."""

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.importing.translation.draft import HOURS_IN_A_YEAR, Draft
from esm_xl.importing.translation.money import discount_rate, net_of_salvage
from esm_xl.importing.translation.storage_links import Store, max_rate
from esm_xl.schema.fields import TOTAL
from esm_xl.text.wording import listing

_RATES = {"StorageMaxChargeRate": ("Production", "charging"), "StorageMaxDischargeRate": ("Use", "discharging")}


def add_storages(draft: Draft, stores: list[Store]) -> None:
    if not stores:
        return
    draft.sheets.set(StorageRetirement="yes", StorageBoundary="cyclic")
    for storage in dict.fromkeys(store.storage for store in stores):
        _add_storage(draft, [store for store in stores if store.storage == storage])
    for store in stores:
        _add_capacity(draft, store)
        _add_starting_stock(draft, store)
        _add_rate_limits(draft, store)
    draft.log.rules["Storage"] = (
        "Each storage holds a fuel of its own, which the modes that fill it make and those that empty it use. Its "
        "level follows the seasons, day types and brackets in order. Its power is free, within the maximum rates."
    )
    if draft.model.from_muio:
        difference = "In MUIO each year starts empty. Here it may start at any level, and ends at the same"
    else:
        difference = (
            "In OSeMOSYS its level is kept from year to year. Here each year ends at the level at which it began, and "
            "StorageLevelStart is a stock that can be drawn once, at any time"
        )
    message = (
        f"The storage of {listing(list(dict.fromkeys(store.storage for store in stores)))} is not exact. {difference}; "
        "and it can spill. The optimum may differ: compare it with your OSeMOSYS results."
    )
    draft.log.warn("import-storage", message)


def _add_storage(draft: Draft, stores: list[Store]) -> None:
    """What is the same in all its regions."""
    sheets, lives = draft.sheets, draft.model["OperationalLifeStorage"]
    storage, fuel = stores[0].storage, stores[0].fuel
    its_lives = {lives.single(*store.key) for store in stores}
    if len(its_lives) > 1:
        message = f"OperationalLifeStorage of {storage} differs by region. Make it the same, or use several storages."
        draft.log.cannot_carry(lives.where_is(stores[0].key), message)
    sheets.add("StorageOperationalLife", storage=storage, value=max(its_lives) or 1)
    sheets.add("StorageDischargeEfficiency", storage=storage, fuel=fuel, value=1)
    sheets.add_series("InvestmentCostStoragePower", 0.0, storage=storage)
    if storage not in draft.model.sets["STORAGEINTRADAY"]:
        sheets.add("TagSeasonalStorage", storage=storage, value=1)
    for region in draft.regions:
        if all(store.region != region for store in stores):
            sheets.add_series("MaxStorageCapacity", 0.0, region=region, storage=storage)
    draft.log.became(lives.name, "StorageOperationalLife")


def _add_capacity(draft: Draft, store: Store) -> None:
    """The workbook's capacity is the part above MinStorageCharge, which is all that can be used."""
    model, members = draft.model, {"region": store.region, "storage": store.storage}
    usable = 1 - model["MinStorageCharge"].over_years(*store.key)
    existing = model["ResidualStorageCapacity"].over_years(*store.key) * usable
    cost = model["CapitalCostStorage"].over_years(*store.key) / usable * _own_discounting(draft, store)
    if existing.any():
        draft.sheets.add_series("ResidualStorageCapacity", existing, **members, fuel=store.fuel)
        draft.sheets.add_series("ResidualStoragePower", 0.0, **members, fuel=store.fuel, note="Power is free to build")
        draft.log.became("ResidualStorageCapacity", "ResidualStorageCapacity")
    if cost.any():
        draft.sheets.add_series("InvestmentCostStorage", cost, **members)
        draft.log.became("CapitalCostStorage", "InvestmentCostStorage")
    if (usable < 1).any():
        draft.log.became(
            "MinStorageCharge", "storage capacities are the usable part, and their costs are per unit of it"
        )
    if model["OperationalLifeStorage"].single(*store.key) == 0:
        draft.sheets.add_series("MaxStorageCapacity", existing, **members)
        draft.log.became("OperationalLifeStorage", "where it is 0, a MaxStorageCapacity of what exists")


def _own_discounting(draft: Draft, store: Store) -> Floats | float:
    """What makes an investment weigh as it does when discounted at DiscountRateStorage."""
    model = draft.model
    own_rate, life = (model[name].single(*store.key) for name in ("DiscountRateStorage", "OperationalLifeStorage"))
    if not model["DiscountRateStorage"].stated or own_rate == discount_rate(model) or not life:
        return 1.0
    draft.log.became("DiscountRateStorage", "a factor on InvestmentCostStorage, which gives the same discounted cost")
    return net_of_salvage(model, own_rate, life) / net_of_salvage(model, discount_rate(model), life)


def _add_starting_stock(draft: Draft, store: Store) -> None:
    model = draft.model
    must_stay = model["MinStorageCharge"].single(*store.key) * model["ResidualStorageCapacity"].single(*store.key)
    stock = model["StorageLevelStart"].single(*store.key) - must_stay
    if model.from_muio:
        draft.log.became("StorageLevelStart", "not used, as in MUIO")
    elif stock > 0:
        members = {"region": store.region, "fuel": store.fuel, "note": "StorageLevelStart"}
        draft.sheets.add_series("PurchasePrice", 0.0, **members)
        draft.sheets.add("MaxAnnualPurchase", year=TOTAL, **members, value=stock)
        draft.log.became(
            "StorageLevelStart", "a free purchase of the storage's fuel, up to a Total on MaxAnnualPurchase"
        )


def _add_rate_limits(draft: Draft, store: Store) -> None:
    for name, (quantity, word) in _RATES.items():
        rate = max_rate(draft, name, store.key)
        if 0 < rate < np.inf:
            term = (quantity, 1.0, draft.term_columns(store.region, fuel=store.fuel))
            title = draft.in_region(f"{store.storage} {word}", store.region)
            draft.sheets.add_limit(title, f"{name} / 8760", [term], "hour", MaxLimit=rate / HOURS_IN_A_YEAR)
            draft.log.became(name, "a rule on Limits")
