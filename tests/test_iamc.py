"""Results in the IAMC format."""

import os
from functools import partial

import pandas as pd
import pytest

import esm_xl
from esm_xl.results import iamc_table
from tests.helpers import ACROSS_A_LINK, TWO_FUELS, checked, run, settings, tables

KEYS = ["Model", "Scenario", "Region", "Variable", "Unit"]


def test_variables_have_their_regions_units_and_values(plan):
    # A fifth is lost on the way, so South makes 125 for North's 100, with 75 MW for the hour that takes 60.
    source = tables(
        ACROSS_A_LINK,
        Settings=settings(FormatVersion=2),
        Technologies="technology; Gas|CC",
        InvestmentCost="value; 1000",
        VariableCost="value; 10",
        Emissions="emission,emission_unit; CO2,; SO2,kg",
        EmissionRatio="emission,value; CO2,0.4; SO2,2",
    )
    table = iamc_table(checked(source).inputs, plan(source).tables, "Mine")
    assert list(table) == [*KEYS, "2030"] and not table.duplicated(KEYS[:4]).any()
    found = table.set_index(KEYS[2:])["2030"]
    expected = {
        ("South", "Capacity|Gas¦CC", "MW"): 75,
        ("South", "Capacity Additions|Gas¦CC", "MW"): 75,
        ("South", "Production|Power", "MWh/yr"): 125,
        ("South", "Production|Power|Gas¦CC", "MWh/yr"): 125,
        ("South", "Export|Power|North", "MWh/yr"): 125,
        ("North", "Demand|Power", "MWh/yr"): 100,
        ("South", "Emissions|CO2", "t/yr"): 50,
        ("South", "Emissions|SO2|Gas¦CC", "kg/yr"): 250,
        ("South", "Investment|Gas¦CC", "USD"): 75_000,
        ("World", "Investment|Line", "USD"): 24_000,
        ("World", "Transmission Capacity|Line", "MW"): 60,
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "read"),
    [("plan.csv", pd.read_csv), ("plan.xlsx", partial(pd.read_excel, sheet_name="data", engine="openpyxl"))],
)
def test_solve_writes_the_file_and_keeps_what_was_there(tmp_path, name, read):
    (tmp_path / name).write_text("mine")
    outcome = esm_xl.solve(tables(), iamc=tmp_path / name)
    table = read(tmp_path / name).set_index(KEYS)
    # The optimum of 4000 is the price of 100 MWh.
    assert table.loc["Model", "Base", "North", "Price|Power", "USD/MWh"].tolist() == pytest.approx([40])
    assert "output-kept" in [problem.code for problem in outcome.problems]
    assert (tmp_path / name.replace(".", "_kept.")).read_text() == "mine"


@pytest.mark.parametrize("name", ["plan.txt", "results.xlsx"])
def test_a_bad_name_is_refused_before_solving(tmp_path, name):
    outcome = esm_xl.solve(tables(), tmp_path / "results.xlsx", iamc=tmp_path / name)
    assert [problem.code for problem in outcome.problems] == ["cannot-write"] and outcome.objective is None


READ_WITH_PYAM = """
import sys, pyam
found = pyam.IamDataFrame(sys.argv[1])
assert found.check_aggregate("Production|Power") is None
print(found.filter(variable="Production|Power").data["value"].sum())
"""


@pytest.mark.skipif("PYAM_PYTHON" not in os.environ, reason="pyam needs an older pandas, so an environment of its own")
@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_pyam_reads_it_and_its_parts_add_up(tmp_path, name):
    esm_xl.solve(tables(TWO_FUELS, AnnualEmissionLimit="value; 20"), iamc=tmp_path / name)
    done = run(READ_WITH_PYAM, tmp_path / name, command=[os.environ["PYAM_PYTHON"], "-c"])
    assert done.returncode == 0, done.stderr
    assert float(done.stdout) == pytest.approx(100)
