"""Among plans of equal cost, a reservoir spills only when it is full."""

import pytest

from tests.helpers import column, tables
from tests.test_derived_seasons import TWICE, reservoir
from tests.test_seasons import hydro_and_wind


def test_water_is_spilt_only_once_the_reservoir_is_full(plan, solver):
    # Each of four wet hours brings 15 MWh beyond the demand. The 25 MWh that there is room for last the 5 dry ones.
    hours = range(1, 10)
    model = reservoir(2.5) | {
        "Hours": [["hour"], *([hour] for hour in hours)],
        "Demand": "value; 45",
        "Inflow": [["hour", "Dam"], *([hour, 2 if hour <= 4 else 0] for hour in hours)],
    }
    outcome = plan(tables(model), solver)
    assert column(outcome, "Spill") == pytest.approx([0, 5, 15, 15, 0, 0, 0, 0, 0])
    assert column(outcome, "ReservoirLevel") == pytest.approx([15, 25, 25, 25, 20, 15, 10, 5, 0])


@pytest.mark.parametrize("time", [{"Hours": "hour,weight,duration; 1,10,10; 2,10,10"}, {}, TWICE], ids=str)
def test_a_reservoir_with_water_to_spare_fills_up(plan, solver, time):
    # It needs only 50 of its 200 MWh, so at the same cost it could spill and stay low.
    outcome = plan(tables(reservoir(20), time, Inflow="hour,technology,value; 1,Dam,3"), solver)
    assert sum(column(outcome, "Spill")) > 0
    levels = column(outcome, "ReservoirLevel") + column(outcome, "SeasonalReservoirLevel")
    assert max(levels) == pytest.approx(200)


def test_a_large_reservoir_spills_only_when_it_is_full(plan, solver):
    # More water comes than the turbines can pass in a year, and a third of the reservoir would do for the dry season.
    model = hydro_and_wind(365, 1, by_day=False)
    model["Inflow"]["Dam"] *= 3
    model["ReservoirHours"]["Dam"] = 5000
    found = plan(model, solver).tables
    spills = found["Spill"]["value"].to_numpy() > 1e-6
    assert spills.any()
    assert found["ReservoirLevel"]["value"].to_numpy()[spills] == pytest.approx(40 * 5000)
