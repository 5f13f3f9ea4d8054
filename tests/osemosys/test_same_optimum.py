"""An imported model has the optimum of OSeMOSYS's own rules."""

import numpy as np
import pytest

import esm_xl
from esm_xl.importing import Units, read_osemosys, translate
from tests.helpers import checked
from tests.osemosys.models import PUMPED_STORAGE, saved, translated
from tests.osemosys.random_models import RandomModel
from tests.osemosys.reference import Reference

TWO_PLANTS = {
    "TECHNOLOGY": "GAS OIL",
    "OutputActivityRatio": "default 0 := [R,*,ELC,1,2030] GAS 1 OIL 1",
    "VariableCost": "default 0 := [R,*,1,2030] GAS 3 OIL 20",
}
SECOND_MODE = {"MODE_OF_OPERATION": "1 2", "TotalTechnologyAnnualActivityLowerLimit": "default 0 := R GAS 2030 110"}

SHEETS = {
    "CapitalCost": "InvestmentCost",
    "FixedCost": "FixedCost",
    "ResidualCapacity": "ResidualCapacity",
    "AvailabilityFactor": "MaxUtilisation",
    "TotalAnnualMaxCapacity": "MaxCapacity",
    "TotalAnnualMinCapacity": "MinCapacity",
    "TotalAnnualMaxCapacityInvestment": "MaxNewCapacity",
    "TotalTechnologyAnnualActivityUpperLimit": "MaxAnnualProduction",
}

DERIVED = {
    "one plant": ({}, 900),
    "running costs at mid-year": ({"DiscountRate": "default 0.21 :="}, 600 + 300 / 1.1),
    # Three of the plant's four years are left, in a straight line.
    "salvage": ({"OperationalLife": ":= R GAS 4"}, 600 / 4 + 300),
    "whole units of 25": ({"CapacityOfOneTechnologyUnit": "default 0 := R GAS 2030 25"}, 750 + 300),
    "a year's demand overlaps": ({"AccumulatedAnnualDemand": "default 0 := R ELC 2030 110"}, 600 + 330),
    "a life of 0 builds nothing": ({**TWO_PLANTS, "OperationalLife": "default 1 := R GAS 0"}, 2000),
    "a unit of 0 runs nothing": ({**TWO_PLANTS, "CapacityToActivityUnit": "default 0 := R OIL 1"}, 2000),
    # GAS may run 90, which is 50 by day from a capacity of 50. OIL, which has no such limit, makes the other 10.
    "a limit that is only a default": (
        {**TWO_PLANTS, "TotalTechnologyAnnualActivityUpperLimit": "default 90 := R OIL 2030 -1"}, 500 + 270 + 200,
    ),
    # 100 a year from half of 2 for each unit of capacity.
    "an availability that is only a default": ({"AvailabilityFactor": "default 0.5 :="}, 1000 + 300),
    "a limit of 0 is zero": ({**TWO_PLANTS, "TotalAnnualMaxCapacity": "default -1 := R GAS 2030 0"}, 2000),
    "a negative input is an output": (
        {"OutputActivityRatio": None, "InputActivityRatio": "default 0 := R GAS ELC 1 2030 -1"}, 900,
    ),
    # The 10 beyond demand are run for nothing in mode 2, or in MUIO, which has no such mode, at 3 each.
    "an idle mode meets a lower limit": (SECOND_MODE, 900),
    "MUIO has no idle modes": ({**SECOND_MODE, "UDC": ""}, 930),
    "financing factors that are not those of the rates": (
        {"CapitalRecoveryFactor": ":= R GAS 0.5", "PvAnnuity": ":= R GAS 3"}, 1.5 * 600 + 300,
    ),
    "a negative penalty": (
        {"EMISSION": "JOBS", "EmissionActivityRatio": "default 2 :=", "EmissionsPenalty": "default -0.5 :="}, 900 - 100,
    ),
    "in MUIO an emission limit of -1 is one": (
        {
            **TWO_PLANTS, "UDC": "", "EMISSION": "CO2", "AnnualEmissionLimit": "default -1 :=",
            "EmissionActivityRatio": "default 0 := R OIL CO2 1 2030 -1",
        },
        # OIL runs 1 by day, at a rate of 2, which saves 1 of GAS's capacity.
        900 + 20 - 3 - 10,
    ),
    # The day makes its 60 and the night's 40 * 1.25: a rate of 220, from a capacity of 110. The dam holds one night's
    # demand, 40/365, at 730.
    "storage": (PUMPED_STORAGE, 1100 + 80),
    "half of a storage must stay": ({**PUMPED_STORAGE, "MinStorageCharge": "default 0.5 :="}, 1100 + 160),
    # A stock of 40 serves all nights, from a dam that is there already.
    "a starting stock": (
        {**PUMPED_STORAGE, "StorageLevelStart": "default 40 :=", "ResidualStorageCapacity": "default 40 :="}, 600,
    ),
    # At a rate of 40 the dam gives 20 of the night's 40. The rest costs 50 each, and the day makes 60 + 25.
    "a storage's rate": (
        {
            **PUMPED_STORAGE, "TECHNOLOGY": "SUN PUMP OIL", "StorageMaxDischargeRate": "default 40 :=",
            "OutputActivityRatio": "default 0 := R SUN ELC 1 2030 1 R PUMP ELC 2 2030 1 R OIL ELC 1 2030 1",
            "VariableCost": "default 0 := R OIL 1 2030 50",
        },
        850 + 40 + 1000,
    ),
    # As two seasons, the dam holds the whole 40.
    "storage between seasons": (
        {
            **PUMPED_STORAGE, "SEASON": "1 2", "Conversionls": "default 0 := DAY 1 1 NIGHT 2 1",
            "CapitalCostStorage": "default 2 :=",
        },
        1100 + 80,
    ),
    # As day types that take turns for 52 weeks, it holds a 52nd of it.
    "storage between day types": (
        {
            **PUMPED_STORAGE, "DAYTYPE": "1 2", "Conversionld": "default 0 := DAY 1 1 NIGHT 2 1",
            "CapitalCostStorage": "default 52 :=",
        },
        1100 + 40,
    ),
    # Of a dam that lasts two years, at 25%, the sinking fund leaves 1 - 0.25/0.5625 = 5/9, which is worth 4/9 today.
    "a storage's own discount rate": (
        {**PUMPED_STORAGE, "DiscountRateStorage": "default 0.25 :=", "OperationalLifeStorage": "default 2 :="},
        1100 + 80 * 5 / 9,
    ),
}  # fmt: skip


@pytest.mark.parametrize("case", DERIVED)
def test_derived_optimum(case, tmp_path, plan):
    changes, optimum = DERIVED[case]
    assert plan(translated(tmp_path, changes).tables, "highs").objective == pytest.approx(optimum, rel=1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_random_models_against_the_rules_written_out(seed, tmp_path, plan):
    model = RandomModel(seed)
    tables = translate(read_osemosys(saved(tmp_path, model.as_mathprog())), Units()).tables
    assert plan(tables, "highs").objective == pytest.approx(Reference(model.sets, model.parameters).optimum(), rel=1e-7)


def test_the_written_workbook_has_that_optimum_too(tmp_path, plan):
    model = RandomModel(11)
    imported = esm_xl.import_osemosys(saved(tmp_path, model.as_mathprog()), tmp_path / "plan.xlsx")
    assert imported.status == "valid", imported.problems
    assert plan(imported.output).objective == pytest.approx(Reference(model.sets, model.parameters).optimum(), rel=1e-7)


@pytest.mark.parametrize("seed", [0, 6, 12])
def test_values_that_do_not_bind_arrive_too(seed, tmp_path):
    model = RandomModel(seed)
    inputs = checked(translate(read_osemosys(saved(tmp_path, model.as_mathprog())), Units()).tables).inputs
    given = Reference(model.sets, model.parameters).p
    technologies = [name.removesuffix(" (2)") for name in inputs.members["technology"]]
    for name, sheet in SHEETS.items():
        expected = np.array([[given(name, "N", one, year) for one in technologies] for year in model.years], float)
        expected = np.minimum(expected, 1) if sheet == "MaxUtilisation" else np.where(expected == -1, np.inf, expected)
        assert inputs[sheet].at({"region": 0}).to_numpy("year", "technology").tolist() == expected.tolist(), sheet
