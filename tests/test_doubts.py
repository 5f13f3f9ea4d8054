"""Gaps and implausible values are questioned, on the sheet at fault and in any units; sound models are left alone."""

import pytest

import esm_xl
from esm_xl.checks.across import check_across
from esm_xl.data.problems import Cell, warning
from esm_xl.examples import NAMES, example_tables
from tests.helpers import inputs_of, rows, tables
from tests.sound_system import SOUND, UNITS, in_units, plus, times, without

LOAD, WEATHER = SOUND["DemandProfile"], SOUND["CapacityFactor"]
NO_SIZES = {"ResidualCapacity": None, "MaxCapacity": None, "AnnualEmissionLimit": None}


def load_with(readings):
    return {"DemandProfile": [[hour, readings.get(hour, value)] for hour, value in LOAD]}


def only_in(region, table, member=None):
    header, *body = rows(table)
    return [["region", *header], *([region if member is None or member in row else "*", *row] for row in body)]


def fleet(text):
    return {"ResidualCapacity": f"region,technology,2025,2030,2035; {text}"}


def ratios(ccgt=1.75, chiller=0.25, electrolyser=1.5):
    text = f"CCGT,LNG,{ccgt}; Chiller,Juice,{chiller}; Electrolyser,Juice,{electrolyser}"
    return {"InputRatio": f"technology,fuel,value; {text}"}


# The changes; each warning's code and sheet; and words that the first must hold.
GAPS = {
    "lost readings": (load_with({5: None, 6: None}), "missing-hours DemandProfile", "22 of the 24"),
    "half a weather series": ({"CapacityFactor": [*WEATHER[:13], *([h, 0.3, None] for h in range(13, 25))]},
                              "missing-hours CapacityFactor", "PV covers 12 of the 24"),
    "profile for one region": ({"DemandProfile": only_in("East", LOAD)},
                               "missing-regions DemandProfile", "West and Isle"),
    "investment for one region": ({"InvestmentCost": only_in("East", SOUND["InvestmentCost"], "Wind")},
                                  "missing-regions InvestmentCost", "1 of the 3"),
    "fuel price for one region": ({"VariableCost": only_in("West", SOUND["VariableCost"], "Terminal")},
                                  "missing-regions VariableCost", "free to operate"),
    "storage cost for one region": ({"InvestmentCostStorage": "region,value; East,2.5e5"},
                                    "missing-regions InvestmentCostStorage", "type 0"),
    "a region with nothing": (plus(Regions="Moor"), "missing-regions Demand", "Moor"),
    "fleet in the first year": (fleet("East,Lignite,900,,; West,CCGT,400,400,400"),
                                "vanishing-capacity ResidualCapacity", "2030 and 2035"),
    "fleet skips a year": (fleet("East,Lignite,900,,300"), "vanishing-capacity ResidualCapacity", "2 of the 3"),
    "line in the first year": ({"ResidualTransmissionCapacity": "year,link,value; 2025,Main,500"},
                               "vanishing-capacity ResidualTransmissionCapacity", "type 0"),
    "limit skips a year": ({"AnnualEmissionLimit": "2025,2035; 8e6,1e6"}, "lapsing-rule AnnualEmissionLimit", "2030"),
    "potential in the first year": ({"MaxCapacity": "year,technology,value; 2025,Wind,3000"},
                                    "lapsing-rule MaxCapacity", "unlimited"),
    "price stops": ({"CarbonPrice": "2025,2030; 60,90"}, "lapsing-rule CarbonPrice", "2035"),
    "old plant": (without("InvestmentCost", "Lignite"), "free-to-build Technologies", "MaxNewCapacity of 0"),
    "new plant": (without("InvestmentCost", "PV"), "free-to-build Technologies", "5 of 8"),
    "new plant with a potential": (without("InvestmentCost", "Wind"), "no-cost Technologies", "up to its ceiling"),
    "free storage": ({"InvestmentCostStorage": None}, "free-to-build Storages", "Battery"),
    "free link": (without("InvestmentCostTransmission", "Cable"), "free-to-build Links", "Cable"),
    "free fuel": (without("VariableCost", "Lignite"), "free-fuel Technologies", "Lignite"),
    "input forgotten": (without("InputRatio", "CCGT"), "unused-fuel Technologies", "LNG"),
    "emissions forgotten": (plus(InputRatio="Electrolyser,LNG,0.2"), "no-emission-ratio Technologies", "Electrolyser"),
}  # fmt: skip
IMPLAUSIBLE = {
    "one investment per kW": (times("InvestmentCost", 1e-3, "Lignite"), "odd-cost InvestmentCost", "Lignite"),
    "all investments per kW": (times("InvestmentCost", 1e-3), "odd-cost InvestmentCost", "FixedCost"),
    "all plant costs per kW": (times("InvestmentCost", 1e-3) | times("FixedCost", 1e-3),
                               "odd-cost InvestmentCost", "4 hours"),
    "all fixed costs per kW": (times("FixedCost", 1e-3), "odd-cost FixedCost", "next to nothing"),
    "one fuel per kWh": (times("VariableCost", 1e-3, "Terminal"), "odd-cost VariableCost", "Terminal"),
    "all fuels per kWh": (times("VariableCost", 1e-3), "odd-cost VariableCost", "year's fuel"),
    "battery per kWh": (times("InvestmentCostStorage", 1e-3), "odd-cost InvestmentCostStorage", "times less"),
    "links per kW": (times("InvestmentCostTransmission", 1e-3), "odd-cost InvestmentCostTransmission", "times less"),
    "carbon price per kg": (times("CarbonPrice", 1e-3), "odd-cost CarbonPrice", "dirtiest"),
    "two years per kW": ({"InvestmentCostStorage": "2025,2030,2035; 2.5e5,200,150"},
                         "odd-magnitude InvestmentCostStorage", "other years"),
    "fleet in kW": (times("ResidualCapacity", 1e3), "odd-size ResidualCapacity", "all demand averages"),
    "fleet in GW": (times("ResidualCapacity", 1e-3), "odd-size ResidualCapacity", "another unit"),
    "limit in kt": (times("AnnualEmissionLimit", 1e-3), "odd-size AnnualEmissionLimit", "dirtiest"),
    "demand in GWh": (times("Demand", 1e-3) | NO_SIZES | fleet("West,CCGT,400,400,400"),
                      "odd-size ResidualCapacity, odd-size Demand", "another unit"),
    "one demand in GWh": (times("Demand", 1e-3, "Cold"), "odd-size Demand", "Cold"),
    "production in GWh": ({"MaxAnnualProduction": "technology,value; Lignite,4000"},
                          "odd-size MaxAnnualProduction", "another unit"),
    "emissions in kg": (times("EmissionRatio", 1e3), "odd-emissions EmissionRatio", "EmissionUnit"),
    "one emission in kg": (times("EmissionRatio", 1e3, "CCGT"), "odd-emissions EmissionRatio", "CCGT"),
    "plant's efficiency": (ratios(ccgt=0.57), "odd-efficiency InputRatio", "type 1.75"),
    "electrolyser's efficiency": (ratios(electrolyser=0.68), "odd-efficiency InputRatio", "type 1.47"),
    "efficiency in per cent": (ratios(ccgt=57), "odd-efficiency InputRatio", "type 2"),
    "coefficient of performance": (ratios(chiller=4), "odd-efficiency InputRatio", "type 0.25"),
    "efficiency as output": (ratios(ccgt=1) | times("OutputRatio", 0.5, "CCGT"), "odd-efficiency OutputRatio", "2 on"),
    "loss as efficiency": ({"StorageChargeEfficiency": "value; 0.05"},
                           "odd-efficiency StorageChargeEfficiency", "0.95"),
    "margin as a factor": ({"ReserveMargin": "fuel,value; Juice,1.15"}, "odd-margin ReserveMargin", "type 0.15"),
    "margin in per cent": ({"ReserveMargin": "fuel,value; Juice,15"}, "odd-margin ReserveMargin", "type 0.15"),
    "three spikes": (load_with({2: 9300, 9: 8800, 20: 12000}), "spike DemandProfile", "3 spikes"),
    "huge spikes": (load_with({2: 9e6, 9: 7e6}), "odd-magnitude DemandProfile", "other hours"),
    "series divided twice": (times("CapacityFactor", 0.01), "odd-magnitude CapacityFactor", "divided twice"),
    "solar left dispatchable": (without("TagDispatchableTechnology", "PV"), "counted-as-firm CapacityFactor", "25%"),
    "one credit for all": ({"CapacityCredit": "technology,value; *,1; Wind,0.1"},
                           "counted-as-firm CapacityCredit", "PV"),
    "solar with no series": (without("TagDispatchableTechnology", "PV") | {"CapacityFactor": [r[:2] for r in WEATHER]},
                             "counted-as-firm Technologies", "day and night"),
    "project in every region": ({"MinCapacity": "technology,value; Wind,500"},
                                "repeated-minimum MinCapacity", "3 regions"),
    "project in every year": ({"MinNewCapacity": "region,technology,value; East,Wind,500"},
                              "repeated-minimum MinNewCapacity", "3 years"),
    "every fuel made": ({"OutputRatio": SOUND["OutputRatio"].replace("PV,Juice", "PV,*")},
                        "every-fuel OutputRatio", "Juice, LNG, Cold and H2"),
    "every fuel stored": ({"StorageDischargeEfficiency": "value; 0.9"},
                          "every-fuel StorageDischargeEfficiency", "Battery"),
    "one output for all": ({"OutputRatio": "technology,fuel,value; *,Juice,1; Chiller,Cold,1; Chiller,Juice,0;"
                            "Electrolyser,H2,1; Electrolyser,Juice,0; Terminal,LNG,1"},
                           "every-technology OutputRatio", "Terminal makes Juice"),
    "lake on typical days": ({"E2PRatio": "value; 1500", "InvestmentCostStorage": "value; 900"},
                             "seasonal-storage E2PRatio", "lasts 24"),
    "short life": ({"OperationalLife": "technology,value; *,25; PV,2.5"}, "short-life OperationalLife", "5 years"),
}  # fmt: skip
MEANT = {
    "as it is": {},
    "zeros under a *": {"DemandProfile": [*LOAD[:20], ["*", 0]]},
    "investment of 0": times("InvestmentCost", 0, "Lignite"),
    "not to be expanded": without("InvestmentCost", "Lignite") | {"MaxNewCapacity": "technology,value; Lignite,0"},
    "no cost where it cannot stand": {
        "InvestmentCostStorage": "region,value; East,2.5e5",
        "MaxStorageCapacity": "region,value; *,0; East,unlimited",
    },
    "retiring by omission": fleet("East,Lignite,900,600,"),
    "a limit that begins late": {"AnnualEmissionLimit": "2030,2035; 4e6,1e6"},
    "not yet available": {"MaxCapacity": "year,technology,value; 2025,Electrolyser,0"},
    "a project in each region": {"MinCapacity": "region,technology,value; East,Wind,500; West,Wind,500"},
    "a token cost": plus(VariableCost="Wind,0.01"),
    "a region that only generates": without("Demand", "Isle"),
    "a sharp but real peak": load_with({7: 1500, 8: 2600, 9: 1700}),
    "a credit of its own": without("TagDispatchableTechnology", "PV") | {"CapacityCredit": "technology,value; PV,0.05"},
}


def found(model):
    return esm_xl.check(tables(model)).problems


@pytest.mark.parametrize("units", ["USD and MW", "millions, GW and Mt"])
@pytest.mark.parametrize("slip", GAPS | IMPLAUSIBLE)
def test_a_slip_is_questioned_on_its_sheet(slip, units):
    changes, expected, words = (GAPS | IMPLAUSIBLE)[slip]
    problems = found(in_units(units, changes))
    assert sorted(f"{p.code} {p.sheet}" for p in problems) == sorted(expected.split(", ")), problems
    assert all(p.severity == "warning" and p.cell for p in problems)
    assert any(words in p.message for p in problems), problems


@pytest.mark.parametrize("units", UNITS)
@pytest.mark.parametrize("variant", MEANT)
def test_what_is_meant_is_left_alone(variant, units):
    assert found(in_units(units, MEANT[variant])) == []


@pytest.mark.parametrize("name", NAMES)
def test_the_examples_are_quiet(name):
    assert esm_xl.check(example_tables(name)).problems == []


@pytest.mark.parametrize(
    ("changes", "sheet"),
    [
        ({"AnnualEmissionLimit": "2025,2030,2035; -1,4e6,1e6"}, "AnnualEmissionLimit"),
        ({"RegionalAnnualEmissionLimit": "region,value; Isle,-9999"}, "RegionalAnnualEmissionLimit"),
        (plus(Settings="ModelPeriodEmissionLimit,-1"), "Settings"),
    ],
)
def test_a_negative_marker_for_no_limit(changes, sheet):
    assert [(p.code, p.sheet) for p in found(SOUND | changes)] == [("negative-limit", sheet)]


def test_minus_one_megatonne_at_the_end_of_a_path_is_a_target():
    model = in_units("millions, GW and Mt", {}) | {"AnnualEmissionLimit": "2025,2030,2035; 8,3,-1"}
    assert found(model) == []


def test_raw_load_questions_a_demand_that_nothing_else_bears_out():
    # East's load is 7.6 million MWh a year, beside a demand of 9 million.
    (problem,) = found(SOUND | NO_SIZES | times("Demand", 1e-3))
    assert (problem.code, problem.sheet) == ("odd-size", "Demand") and "7,577,400" in problem.message
    assert found(SOUND | times("DemandProfile", 1e3)) == []


def test_a_cell_that_reading_has_questioned_is_left_alone():
    inputs = inputs_of(tables(SOUND, ReserveMargin="fuel,value; Juice,15"))
    assert [problem.code for problem in check_across(inputs)] == ["odd-margin"]
    assert check_across(inputs, known=[warning("thousands-mark", Cell("ReserveMargin", "B2"), "")]) == []


def test_a_heat_pump_is_known_without_its_name():
    renamed = {
        name: [["K-7" if cell == "Chiller" else cell for cell in row] for row in rows(table)]
        for name, table in SOUND.items()
    }
    assert found(renamed) == []
