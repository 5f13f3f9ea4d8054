"""What was read, and the default settings that shape a result."""

from datetime import datetime

import openpyxl
import pytest

import esm_xl
from esm_xl.results import default_biases, what_was_read
from tests import two_towns as towns
from tests.helpers import SOLAR_AND_BATTERY, TWO_FUELS, inputs_of, settings, sheet_text, sheet_values, tables
from tests.two_towns import two_towns


def read(*layers, **changes):
    return what_was_read(inputs_of(tables(*layers, **changes)))


@pytest.fixture
def biases(plan):
    return lambda model: default_biases(inputs_of(model), plan(model, "highs").tables)


def test_what_was_read():
    assert what_was_read(inputs_of(two_towns(ResidualStorageCapacity="region,value; North,15"))) == {
        "Hours": "2 steps of 1 to 3 h from Day to Night, standing for 8,000 hours a year.",
        "Demand for Power": "800 GWh in 2030, 1,160 GWh in 2035. Peak: 130 MW in 2030, 190 MW in 2035.",
        "Demand for Gas": "88 GWh in 2030, 88 GWh in 2035. Peak: 11 MW in 2030, 11 MW in 2035.",
        "Existing capacity": "1,000 MW in 2030, 1,000 MW in 2035. At their largest: Well 1,000 MW.",
        "Existing storage": "15 MWh in 2030, 15 MWh in 2035. At their largest: Battery 15 MWh.",
        "InvestmentCost": "300,000 (Solar) to 500,000 (Turbine) USD per MW. It is 0 for Well.",
        "FixedCost": "1,000 USD per MW per year. It is 0 for Well and Solar.",
        "VariableCost": "4 (Turbine) to 20 (Well) USD per MWh. It is 0 for Solar.",
        "InvestmentCostStorage": "1,000 USD per MWh.",
        "InvestmentCostTransmission": "10,000 USD per MW.",
        "EmissionRatio": "0.5 t per MWh. It is 0 for Well and Solar.",
        "CarbonPrice": "8 USD per t.",
    }


def test_slips_show_in_what_was_read():
    lines = read(
        TWO_FUELS,
        Years="year; 2030; 2035; 2040",
        Regions="region; North; South",
        Demand="region,2030,2035,2040; North,100,110000,120",
        ResidualCapacity="year,region,technology,value; 2030,North,Gas,20; 2030,South,Clean,30",
        VariableCost="region,technology,value; *,Clean,-2; North,Gas,10",
    )
    assert lines["Demand for Power"].startswith("0.1 GWh in 2030, 110 GWh in 2035, 0.12 GWh in 2040. Peak: 0.06 GW")
    assert lines["Demand for Power"].endswith("None in South.")
    assert lines["Existing capacity"] == "50 MW in 2030, 0 MW in 2040. At their largest: Clean 30 MW and Gas 20 MW."
    assert lines["VariableCost"] == "-2 (Clean) to 10 (Gas) USD per MWh. It is 0 for Gas (in part)."


def test_the_peak_is_that_of_all_regions_together():
    profiles = "region,hour,value; North,1,0.4; North,2,0.6; South,1,0.7; South,2,0.3"
    lines = read(Regions="region; North; South", Demand="value; 100", DemandProfile=profiles)
    assert lines["Demand for Power"] == "200 MWh in 2030. Peak: 110 MW in 2030."
    assert lines["Existing capacity"] == "None."


def test_hours_by_their_stamps_or_periods():
    stamps = [["hour"], [datetime(2030, 1, 1, 0)], [datetime(2030, 1, 1, 1)]]
    assert "from 2030-01-01 00:00 to 2030-01-01 01:00" in read(Hours=stamps, DemandProfile=None)["Hours"]
    assert "2 steps of 1 h in 2 periods" in read(Hours="hour,period; 1,a; 2,b")["Hours"]


def test_what_was_read_stays_short_with_many_fuels():
    lines = read(Fuels="fuel; A; B; C; D; Power; E", Demand="A,B,C,D,Power,E; 1,2,3,4,5,6", OutputRatio="value; 1")
    assert [label for label in lines if "Demand" in label] == [f"Demand for {name}" for name in ("E", "Power", *"DC")]
    assert lines["Other demand"] == "For B and A: see EnergyBalance."


def test_a_discount_rate_that_changes_nothing_is_told(biases):
    # 19 of 20 years are left of 60 MW at 1000. At the horizon's end, a year on, they would be worth 1/1.4 of that.
    (note,) = biases(tables(Settings=settings(DiscountRate=0.4))).values()
    assert "DiscountRate changes nothing" in note
    assert "credited 57 thousand USD; horizon_end would credit it 40.7 thousand USD" in note


def test_each_note_says_how_much(biases):
    notes = biases(two_towns(Settings=settings(DiscountRate=towns.RATE, StorageBoundary="cyclic")))
    assert list(notes) == ["SalvageMethod", "OperatingCostDiscounting"]

    def total(unbiased, *components):
        return sum(cost.sum() for key, (_, cost) in towns.costs(unbiased).items() if key[3] in components)

    now, otherwise = -total(False, "Salvage") / 1e6, -total(True, "Salvage") / 1e6
    assert f"credited {now:.0f} million USD; horizon_end would credit it {otherwise:.1f} m" in notes["SalvageMethod"]
    assert "changes nothing" not in notes["SalvageMethod"]
    running = ("Fixed", "Variable", "Carbon", "Trade", "Unmet demand")
    assert f"count {total(False, *running) / total(True, *running) - 1:.0%} more" in notes["OperatingCostDiscounting"]


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"Settings": settings(DiscountRate=0), "Years": "year; 2030; 2035"}, []),
        ({"Settings": settings(DiscountRate=0), "YearlyDifferenceMultiplier": "value; 5"}, ["SalvageMethod"]),
        ({"OperationalLife": "value; 1", "Years": "year; 2030; 2031"}, []),
        (TWO_FUELS | {"Years": "year; 2030; 2035"}, ["OperatingCostDiscounting"]),
        (SOLAR_AND_BATTERY | {"Years": "year; 2030; 2039"}, ["SalvageMethod", "StorageBoundary"]),
        (SOLAR_AND_BATTERY | {"Years": "year; 2030; 2040"}, ["SalvageMethod", "StorageRetirement", "StorageBoundary"]),
        (SOLAR_AND_BATTERY | {"Years": "year; 2030; 2040", "Settings": settings(**towns.UNBIASED)}, []),
    ],
)
def test_only_defaults_that_shape_the_plan_are_told(biases, sheets, expected):
    assert list(biases(tables(sheets))) == expected


def test_a_bias_too_small_to_notice_is_not_told(biases):
    # At 0.01%, five years of running costs are overstated by 0.02%, and the salvage by 0.06% at most.
    assert biases(tables(Settings=settings(DiscountRate=0.0001), Years="year; 2030; 2035")) == {}


@pytest.mark.parametrize(("command", "sheet"), [(esm_xl.solve, "Warnings"), (esm_xl.compare, "Problems")])
def test_accepted_warnings_are_listed_as_accepted(tmp_path, command, sheet):
    model = tables(Settings=settings(FormatVersion=2), AcceptedWarnings="code,sheet,note; hour-weights,Hours,A toy")
    outcome = command(model, tmp_path / "out.xlsx", solver="highs")
    header, row = sheet_values(outcome.output, sheet)
    listed = dict(zip(header, row, strict=True))
    assert (listed["severity"], listed["code"]) == ("accepted", "hour-weights") and "A toy" in listed["message"]
    summary = sheet_text(outcome.output, "Summary")
    for_analyst = (
        sheet_text(outcome.output, "Analyst") if "Analyst" in openpyxl.load_workbook(outcome.output) else summary
    )
    assert f"1 warning accepted in the input: hour-weights on Hours. See {sheet}." in for_analyst
    assert "1 warning accepted" in summary
    assert "No warnings" not in summary and not outcome.problems
