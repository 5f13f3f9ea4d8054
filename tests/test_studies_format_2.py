"""Scenarios and sweeps on the sheets of format 2 give what the same edit of the base rows gives."""

import copy

import pandas as pd
import pytest

from esm_xl.checks import Checker
from esm_xl.reading import read_document
from esm_xl.schema import PARAMETERS
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.studies.variations import parse_variations
from tests.helpers import TWO_FUELS, tables
from tests.random_format_2 import as_tables
from tests.reference import Reference
from tests.test_derived_format_2 import CASES, THREE_REGIONS, TWO_REGIONS, format_2
from tests.test_reference_format_2 import solvable


@pytest.fixture
def objective(solvers):
    def solve(source, scenario=None, sets=(), scales=()):
        checker = Checker(read_document(source))
        overrides = [variation.override(*variation.values) for variation in parse_variations(sets, scales)]
        found = checker.check(checker.scenario(scenario), overrides)
        assert found.usable, found.problems
        solvers["highs"].revive()
        return Planner(solvers["highs"], Progress(), None).plan(found).objective

    return solve


# Gas saves 20 a MWh over the 30 of Clean.
NATIONAL = TWO_FUELS | TWO_REGIONS | format_2()
PLANT_A = "plant,region,technology,capacity,status,scenario; A,North,Gas,10,existing,"
TERM_COLUMNS = "limit,quantity,technology,value,scenario"
SCENARIOS = {
    "a plant's row is replaced, and the others stay": (
        {"Plants": f"{PLANT_A}; B,South,Gas,5,existing,; A,South,Gas,30,existing,Other"},
        (30, 70),
    ),
    "a plant is added": ({"Plants": f"{PLANT_A}; B,North,Gas,5,existing,Other"}, (20, 30)),
    "a technology is listed only there": ({"Plants": f"{PLANT_A}Other"}, (200, 20)),
    "all of a rule's terms are replaced, and other rules stay": (
        {
            "Limits": "limit; One; Two",
            "MaxLimit": "limit,value; One,60; Two,100",
            "LimitTerms": f"{TERM_COLUMNS}; One,Activity,Gas,1,; One,Emissions,Gas,2,; Two,Activity,Gas,1,"
            "; One,Activity,Gas,0.5,Other",
        },
        (30, 100),
    ),
    "a national row is replaced": (
        {"MaxAnnualProduction": "region,technology,value,scenario; Total,Gas,50,; Total,Gas,150,Other"},
        (50, 150),
    ),
    "a row for each region leaves the national one": (
        {"MaxAnnualProduction": "region,technology,value,scenario; Total,Gas,50,; *,Gas,90,Other"},
        (50, 50),
    ),
    "a national row leaves those for each region": (
        {"MaxAnnualProduction": "region,technology,value,scenario; *,Gas,20,; Total,Gas,150,Other"},
        (40, 40),
    ),
    "a national limit is lifted": (
        {"MaxAnnualProduction": "region,technology,value,scenario; Total,Gas,50,; Total,Gas,unlimited,Other"},
        (50, 200),
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", SCENARIOS)
def test_scenarios(objective, name):
    changes, gas_burnt = SCENARIOS[name]
    found = [objective(tables(NATIONAL, changes), scenario) for scenario in (None, "Other")]
    assert found == pytest.approx([200 * 30 - 20 * gas for gas in gas_burnt])


@pytest.mark.parametrize("seed", range(700, 703))
def test_a_scenario_that_restates_every_row_is_that_model(objective, seed):
    base, _ = solvable(seed)
    other = copy.deepcopy(base)
    for name in ("MaxCapacity", "MaxNewCapacity", "MaxAnnualProduction", "MaxAnnualPurchase", "PurchasePrice"):
        other["values"][name] = {key: 1.2 * value for key, value in base["values"].get(name, {}).items()}
    for plant in other["plants"]:
        plant["capacity"] *= 0.9
    for term in other["terms"]:
        term["value"] *= 0.9
    source, restated = as_tables(base), as_tables(other)
    for name in source.keys() & {*PARAMETERS, "Plants", "LimitTerms"}:
        source[name] = pd.concat([source[name], restated[name].assign(scenario="Other")], ignore_index=True)
    assert objective(source, "Other") == pytest.approx(Reference(other).solve(), rel=1e-7)


LIMITED = TWO_FUELS | THREE_REGIONS | format_2()
ROWS = "region,technology,value; *,Gas,30; Coast,Gas,40; Total,Gas,60"
# Each is: the rows of MaxCapacity, what is set or scaled, and the MW of gas that then run in both hours.
SWEEPS = [
    (ROWS, "set", "MaxCapacity[region=Total]=150", 70),
    (ROWS, "set", "MaxCapacity[region=Total,technology=Gas]=50", 50),
    (ROWS, "set", "MaxCapacity[region=total,technology=Gas]=90", 70),
    (ROWS, "set", "MaxCapacity[region=Coast,technology=Gas]=10", 40),
    (ROWS, "set", "MaxCapacity[region=East,technology=Gas]=5", 45),
    (ROWS, "scale", "MaxCapacity[region=Total]=0.5", 30),
    (ROWS, "scale", "MaxCapacity[region=Coast]=0.5", 50),
    (ROWS, "scale", "MaxCapacity=1.2", 72),
    (ROWS, "scale", "MaxCapacity[technology=Gas]=1.2", 72),
    ("region,technology,value; *,Gas,30", "set", "MaxCapacity[region=Total,technology=Gas]=50", 50),
    ("region,technology,value; Total,Gas,60", "set", "MaxCapacity[technology=Gas]=80", 80),
]


@pytest.mark.parametrize(("rows", "verb", "option", "gas"), SWEEPS, ids=[f"{row[1]} {row[2]}" for row in SWEEPS])
def test_sweeps_of_group_rows(objective, rows, verb, option, gas):
    found = objective(tables(LIMITED, MaxCapacity=rows), **{f"{verb}s": [option]})
    assert found == pytest.approx(300 * 30 - 20 * 2 * gas)


@pytest.mark.parametrize(
    ("case", "option", "expected"),
    [
        ("production over the horizon", "MaxAnnualProduction[year=Total]=400", 400 * 10 + 100 * 30 + 3000 / 1.05**5),
        ("family of technologies", "MaxAnnualProduction[technology=Fossil]=70", 20 * 10 + 50 * 15 + 30 * 30),
        ("a year's energy", "MaxLimit[limit=Rule]=50", 50 * 10 + 50 * 30),
        ("sulphur limit", "AnnualEmissionLimit[emission=SO2]=0.2", 20 * 10 + 80 * 30),
        ("a price is on the first", "CarbonPrice=10", 100 * 15),
        ("a limit is on the first", "AnnualEmissionLimit=0.2", 0.4 * 10 + 99.6 * 30),
        ("cost by mode", "VariableCost[mode=on gas]=2", 3000 + 100 * 16),
        ("fuel price", "PurchasePrice[fuel=Methane]=9", 4000 + 200 * 9),
        ("unit size", "UnitSize=35", 70 * 50 + 1000),
        ("committed", "PlantCapacity[plant=Bay]=80", 80 * 50 + 1000),
    ],
)
def test_sweeps_of_derived_cases(objective, case, option, expected):
    assert objective(tables(CASES[case][0]), sets=[option]) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(800, 803))
def test_scaling_a_sheet_is_scaling_each_of_its_rows(objective, seed):
    model, _ = solvable(seed, lumpy=False)
    source = as_tables(model)
    ceilings = [name for name in model["values"] if name.startswith("Max") and name != "MaxUtilisation"]
    names = [
        *ceilings,
        "RegionalAnnualEmissionLimit",
        "AnnualEmissionLimit",
        "CarbonPrice",
        "SalePrice",
        "VariableCost",
    ]
    names = [name for name in names if model["values"].get(name)]
    for name in names:
        # A sweep that names no emission is about the first, as a row is.
        given = model["values"][name]
        given |= {key: 1.1 * value for key, value in given.items() if "SO2" not in key}
    found = objective(source, scales=[f"{name}=1.1" for name in names])
    assert found == pytest.approx(Reference(model).solve(), rel=1e-7)
