"""A warning about a plan names the right members, years and cell."""

from tests.helpers import ACROSS_A_LINK, SOLAR_AND_BATTERY, TWO_FUELS, settings, tables

TWO_YEARS = {"Years": "year; 2030; 2035"}

# In 2035, wind that must run makes far too much. Curtailing it would count against the share, and losing it does not.
SURPLUS = {
    **TWO_FUELS,
    **TWO_YEARS,
    "TagDispatchableTechnology": "technology,value; Clean,no",
    "CapacityFactor": "hour,technology,value; 1,Clean,1; 2,Clean,0",
    "TagRenewable": "technology,value; Clean,yes",
    "MinRenewableShare": "year,value; 2035,0.9",
    "OperationalLife": "value; 5",
}


def warned(plan, code, *layers, **changes):
    outcome = plan(tables(*layers, **changes), "highs")
    assert outcome.status == "optimal"
    return [str(problem) for problem in outcome.problems if problem.code == code]


def test_unmet_demand(plan):
    short = {
        "Regions": "region; North; South",
        "Demand": "region,2030,2035; North,50,100; South,50,110",
        "MaxCapacity": "value; 55",
        "UnmetDemandPenalty": "region,value; North,1000; South,2000",
    }
    (text,) = warned(plan, "unmet-demand", TWO_YEARS, short)
    assert text.startswith(
        "UnmetDemandPenalty!B3: Demand for Power goes unserved in 2035: most in South in 2035, with 11"
    )


def test_charging_while_discharging(plan):
    storage = {"Storages": "storage; Battery", "E2PRatio": "value; 1", "StorageDischargeEfficiency": "value; 0.5"}
    hours_apart = "hour,period; 1,a; 2,b"
    (text,) = warned(plan, "simultaneous-storage", SURPLUS, storage, Hours=hours_apart, Demand="value; 0.01")
    assert text.startswith("Storages!A2: Battery charges and discharges at once in 1 hour of 2035,")
    assert not warned(plan, "simultaneous-storage", SOLAR_AND_BATTERY)


def test_flows_both_ways(plan):
    (text,) = warned(plan, "both-ways", SURPLUS, ACROSS_A_LINK, MaxCapacity=None)
    assert "in the same hour: Power between North and South in 2035." in text
    assert not warned(plan, "both-ways", ACROSS_A_LINK)


def test_output_made_only_for_its_removals(plan):
    removing = {"EmissionRatio": "year,value; 2030,-0.5; 2035,-1", "AnnualEmissionLimit": "year,value; 2035,-150"}
    (text,) = warned(plan, "made-to-curtail", TWO_YEARS, removing)
    assert text.startswith(
        "EmissionRatio!B3: Gas operates for its negative emissions while its Power is curtailed, in 2035."
    )


def test_the_stand_in_product_of_a_removal_is_meant_to_be_curtailed(plan):
    capture = {
        "Fuels": "fuel; Power; Nothing",
        "OutputRatio": "technology,fuel,value; Gas,Power,1; Clean,Nothing,1",
        "EmissionRatio": "technology,value; Clean,-1",
        "AnnualEmissionLimit": "value; -10",
    }
    assert not warned(plan, "made-to-curtail", TWO_FUELS, capture)


def test_storage_that_outlives_its_life(plan):
    (text,) = warned(plan, "storage-outlives", SOLAR_AND_BATTERY, Years="year; 2030; 2040")
    assert text.startswith("StorageOperationalLife!A2: Battery is built and still used")
    assert not warned(plan, "storage-outlives", SOLAR_AND_BATTERY, Years="year; 2030; 2039")
    retiring = settings(StorageRetirement="yes")
    assert not warned(plan, "storage-outlives", SOLAR_AND_BATTERY, Years="year; 2030; 2040", Settings=retiring)


def test_a_reserve_of_storage_power_with_no_energy_behind_it(plan):
    cheap_power = SOLAR_AND_BATTERY | {
        "Settings": settings(FormatVersion=2),
        "InvestmentCostStoragePower": "value; 1",
        "StorageCapacityCredit": "value; 1",
        "CapacityCredit": "value; 0",
        "ReserveMargin": "value; 20",
    }
    (message,) = warned(plan, "power-without-energy", cheap_power, E2PRatio=None)
    assert "Storages!A2: Battery counts towards the reserve margin in 2030" in message
    assert not warned(plan, "power-without-energy", cheap_power)
