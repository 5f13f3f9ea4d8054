"""Checks and results of a model with many fuels, in units other than MW and MWh."""

import pytest

from esm_xl.checks import Checker
from esm_xl.importing import Units
from esm_xl.reading import read_document
from esm_xl.results import of_fuel, overview
from tests.helpers import checked
from tests.osemosys.models import translated

NUMBERS = range(1, 21)

# Each of 20 services takes 1, 2, ... 20 PJ a year from a device of its own, which runs on a tenth as much electricity.
# The 21 PJ of that come from 0.666 GW of one plant.
ECONOMY = {
    "YEAR": " ".join(map(str, range(2021, 2037))),
    "TIMESLICE": "ALL",
    "YearSplit": "default 1 :=",
    "TECHNOLOGY": "PLANT " + " ".join(f"DEVICE{n}" for n in NUMBERS),
    "FUEL": " ".join(f"SERVICE{n}" for n in NUMBERS) + " ELC001",
    "SpecifiedAnnualDemand": None,
    "SpecifiedDemandProfile": None,
    "CapacityToActivityUnit": "default 1 := R PLANT 31.536",
    "CapitalCost": "default 1 :=",
    "VariableCost": None,
    "EMISSION": "CO2",
    "AnnualEmissionLimit": "default 99999 :=",
    "EmissionActivityRatio": "default 1 :=",
}


def in_every_year(rows):
    return ":= " + " ".join(f"{key} {year} {value}" for key, value in rows for year in ECONOMY["YEAR"].split())


def economy(folder):
    return translated(
        folder,
        ECONOMY,
        units=Units("GW", "PJ"),
        AccumulatedAnnualDemand=in_every_year((f"R SERVICE{n}", n) for n in NUMBERS),
        InputActivityRatio=in_every_year((f"R DEVICE{n} ELC001 1", 0.1) for n in NUMBERS),
        OutputActivityRatio=in_every_year(
            [("R PLANT ELC001 1", 1), *((f"R DEVICE{n} SERVICE{n} 1", 1) for n in NUMBERS)]
        ),
    ).tables


def test_the_overview_leads_with_electricity(tmp_path, plan):
    tables = economy(tmp_path)
    inputs, outcome = checked(tables).inputs, plan(tables, "highs")
    shown = overview(inputs, outcome.tables)
    assert shown.fuels == ["ELC001", *(f"SERVICE{n}" for n in range(20, 13, -1))]
    assert of_fuel(shown.capacity, "ELC001").loc["PLANT", 2021] == pytest.approx(21 / 31.536)
    assert of_fuel(shown.capacity, "SERVICE20").loc["DEVICE20", 2021] == pytest.approx(20)
    assert shown.emitted[0].limit.isna().all()
    assert inputs.unit("{rate}") == "PJ per hour" and len(outcome.tables["Activity"])


def test_check_has_few_warnings_and_no_false_ones(tmp_path):
    tables = translated(
        tmp_path,
        TECHNOLOGY="GAS EXPORT FORCED SPARE OLD1 OLD2",
        FUEL="ELC ABROAD WASTE UNUSED",
        OutputActivityRatio=":= [R,*,*,1,2030] : ELC ABROAD WASTE UNUSED := "
        "GAS 1 . . . EXPORT . 1 . . FORCED . . 1 . SPARE . . . 1",
        VariableCost=":= [R,*,1,2030] GAS 3 EXPORT -5",
        TotalTechnologyAnnualActivityLowerLimit=":= R FORCED 2030 1",
        TotalTechnologyAnnualActivityUpperLimit=":= R EXPORT 2030 9",
        ResidualCapacity=":= [R,*,2030] OLD1 1 OLD2 1",
    ).tables
    idle, unused = Checker(read_document(tables)).check_all()
    assert "OLD1 and OLD2 produce nothing" in idle.message and "so SPARE will never operate" in unused.message
