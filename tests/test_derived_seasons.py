"""A tiny case for each rule of storage power, seasonal storage and dams, with its answer worked out by hand.

They vary the models of helpers.py. Net of salvage, a MW of gas costs 50, a MW of solar 5 and a MWh of battery 5.
"""

import pytest

from tests.helpers import SOLAR_AND_BATTERY, column, settings, tables

FORMAT_2 = {"Settings": settings(FormatVersion=2)}

# Hour 2 draws 75 MWh, which hour 1 charges at 83.3 MW. A MW of power costs 3, net.
CHARGE = 60 / 0.8 / 0.9
SOLAR_COST = 5 * (40 + CHARGE)
OWN_POWER = SOLAR_AND_BATTERY | FORMAT_2 | {"InvestmentCostStoragePower": "value; 30", "E2PRatio": None}

# Ten wet or sunny hours and then ten dry or dark ones, with 5 MW of demand throughout.
SEASONS = FORMAT_2 | {"Hours": "hour,weight,period; 1,10,Wet; 2,10,Dry", "DemandProfile": None}
TWICE = {"Calendar": "period,repeats; Wet,5; Dry,5; Wet,5; Dry,5"}
SEASONAL = SOLAR_AND_BATTERY | SEASONS | {"TagSeasonalStorage": "value; yes"}
DRAWN = 10 * 5 / 0.8
SEASONAL_SOLAR_COST = 5 * (5 + DRAWN / 0.9 / 10)

# Two hours of each, at 25 MW. A tenth is lost each hour, so the level L before the dark obeys 0.81 L = 1.9 * 31.25.
LEAKING = SEASONAL | {"Hours": "hour,weight,period; 1,2,Wet; 2,2,Dry", "StorageLosses": "value; 0.9"}
FULL = 1.9 * 31.25 / 0.81

# A dam of 10 MW gets 8 MW in the wet season, 3 more than the demand. Gas serves the rest, at 50 + 10 * 10 a dry MW.
DAM = SEASONS | {
    "Technologies": "technology; Gas; Dam",
    "ResidualCapacity": "technology,value; Dam,10",
    "MaxCapacity": "technology,value; Dam,10",
    "Inflow": "hour,technology,value; 1,Dam,0.8",
}
DRY_MW = 150


def reservoir(hours):
    return DAM | {"ReservoirHours": f"technology,value; Dam,{hours}"}


CASES = {
    "own power": (OWN_POWER, SOLAR_COST + 5 * 150 + 3 * CHARGE),
    "power within energy": (OWN_POWER | {"E2PRatio": "value; 4"}, SOLAR_COST + 5 * 4 * CHARGE + 3 * CHARGE),
    "existing power": (OWN_POWER | {"ResidualStoragePower": "value; 50"}, SOLAR_COST + 5 * 150 + 3 * (CHARGE - 50)),
    "power as reserve": (
        OWN_POWER | {"ReserveMargin": "value; 0.5", "StorageCapacityCredit": "value; 0.5"},
        SOLAR_COST + 5 * 150 + 3 * 1.5 * 60 / 0.5,
    ),
    "seasonal storage": (SEASONAL, SEASONAL_SOLAR_COST + 5 * DRAWN),
    "storage filled twice": (SEASONAL | TWICE, SEASONAL_SOLAR_COST + 5 * DRAWN / 2),
    "the year wraps round": (
        SEASONAL | {"Calendar": "period,repeats; Dry,2.5; Wet,10; Dry,7.5"},
        SEASONAL_SOLAR_COST + 5 * DRAWN,
    ),
    "standing losses": (LEAKING, 5 * (25 + FULL / 1.9 / 0.9) + 5 * FULL),
    "run of river": (DAM, 5 * DRY_MW),
    "small reservoir": (reservoir(1), 4 * DRY_MW),
    # The 20 MWh that the year lacks come from 1 MW of gas, which runs in both seasons.
    "large reservoir": (reservoir(50), 1 * 50 + 20 * 10),
    "reservoir filled twice": (reservoir(1) | TWICE, 3 * DRY_MW),
    "flood": (reservoir(4) | {"Inflow": "hour,technology,value; 1,Dam,2.5"}, 1 * DRY_MW),
    "water per output": (DAM | {"OutputRatio": "technology,value; Gas,1; Dam,0.5"}, 5 * DRY_MW + 1 * 10 * 10),
}


@pytest.mark.parametrize("name", CASES)
def test_objective(plan, solver, name):
    changes, expected = CASES[name]
    outcome = plan(tables(changes), solver)
    assert outcome.status == "optimal", outcome.problems
    assert outcome.objective == pytest.approx(expected, rel=1e-9)
    assert sum(column(outcome, "Costs", "discounted")) == pytest.approx(expected, rel=1e-9)
