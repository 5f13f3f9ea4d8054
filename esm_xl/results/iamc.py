"""A plan in the IAMC format: a row for each region and variable, with the years across."""

from collections.abc import Iterator, Mapping

import pandas as pd

from esm_xl.data.inputs import Inputs

ALL_REGIONS = "World"
"""The format's name for the sum of all regions."""

_LEVELS = ["Region", "Variable", "Unit"]
_FLOW_NAMES = {"Annual demand": "Demand"}
_FLOWS_BY_NAME = ("Production", "Use", "Import", "Export", "Storage charge", "Storage discharge")


def iamc_table(inputs: Inputs, tables: Mapping[str, pd.DataFrame], model_name: str) -> pd.DataFrame:
    """Variables are made of the model's own names. Amounts are 0 where a table has no row; prices are left empty."""
    years: list[object] = list(inputs.members["year"])
    amounts = _wide(list(_amounts(inputs, tables)), years).fillna(0.0)
    prices = _wide(list(_prices(inputs, tables)), years).dropna(how="all")
    table = pd.concat([amounts, prices]).sort_index().reset_index()
    table.insert(0, "Model", model_name)
    table.insert(1, "Scenario", inputs.scenario)
    return table.rename(columns=str)


def _amounts(inputs: Inputs, tables: Mapping[str, pd.DataFrame]) -> Iterator[pd.DataFrame]:
    yield _rows(inputs, tables["AccumulatedCapacity"], "{power}", "Capacity", "technology")
    yield _rows(inputs, tables["NewCapacity"], "{power}", "Capacity Additions", "technology")
    yield _rows(inputs, tables["AccumulatedStorageEnergyCapacity"], "{energy}", "Storage Capacity", "storage", "fuel")
    yield _rows(inputs, tables["AccumulatedTransmissionCapacity"], "{rate}", "Transmission Capacity", "link")

    for flow, rows in tables["EnergyBalance"].groupby("flow", observed=True):
        head, amounts = _FLOW_NAMES.get(str(flow), str(flow)).title(), rows.assign(value=rows["value"].abs())
        yield _rows(inputs, amounts, "{energy}/yr", head, "fuel")
        if flow in _FLOWS_BY_NAME:
            yield _rows(inputs, amounts, "{energy}/yr", head, "fuel", "name")

    for place, emission, rows in _by_emission(inputs, tables["AnnualTechnologyEmissions"]):
        yield _rows(inputs, rows, "{emission}/yr", "Emissions", *emission, emission=place)
        yield _rows(inputs, rows, "{emission}/yr", "Emissions", *emission, "technology", emission=place)

    investments = tables["Costs"][tables["Costs"]["component"] == "Investment"]
    yield _rows(inputs, investments, "{currency}", "Investment", "name")
    yield _rows(inputs, tables["AnnualCosts"], "{currency}/yr", "Annual Cost")
    yield _rows(inputs, tables["AnnualCosts"], "{currency}/yr", "Annual Cost", "component")


def _prices(inputs: Inputs, tables: Mapping[str, pd.DataFrame]) -> Iterator[pd.DataFrame]:
    yield _rows(inputs, tables["AnnualPrices"], "{currency}/{energy}", "Price", "fuel")
    for place, emission, rows in _by_emission(inputs, tables["EmissionPrices"]):
        yield _rows(inputs, rows, "{currency}/{emission}", "Emission Price", *emission, emission=place)


def _by_emission(inputs: Inputs, table: pd.DataFrame) -> Iterator[tuple[int, list[str], pd.DataFrame]]:
    """Each has its own unit. With its place, and the column that names it if there is one."""
    if "emission" not in table:
        yield 0, [], table
        return
    for place, emission in enumerate(inputs.members["emission"]):
        yield place, ["emission"], table[table["emission"] == emission]


def _rows(inputs: Inputs, table: pd.DataFrame, unit: str, head: str, *levels: str, emission: int = 0) -> pd.DataFrame:
    """`levels` are the columns whose names follow the head, as in Production|Power|Solar."""
    variable = pd.Series(head, index=table.index, dtype=object)
    for level in levels:
        # A bar in a name would start another level.
        variable += "|" + table[level].astype(str).str.replace("|", "¦").astype(object)
    regions = inputs.members["region"]
    everywhere = regions[0] if len(regions) == 1 else ALL_REGIONS
    region = table["region"].astype(object).replace("", None).fillna(everywhere) if "region" in table else everywhere
    columns = {"Region": region, "Variable": variable, "Unit": inputs.unit(unit, emission)}
    return pd.DataFrame({**columns, "year": table["year"], "value": table["value"]})


def _wide(parts: list[pd.DataFrame], years: list[object]) -> pd.DataFrame:
    rows = pd.concat(parts).astype({"value": float})
    return rows.groupby([*_LEVELS, "year"])["value"].sum(min_count=1).unstack("year").reindex(columns=years)
