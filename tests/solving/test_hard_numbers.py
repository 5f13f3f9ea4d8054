"""Workbooks with extreme but ordinary numbers, and with ties. Each value is derived beside its test."""

import pytest

from tests.helpers import ACROSS_A_LINK, TWO_FUELS, column, tables

# Gas (50 a MW, 10 a MWh) and Oil (30 a MW, 45 a MWh) could serve 40 MW in one hour and 60 in the other.
GAS_AND_OIL = {
    "Technologies": "technology; Gas; Oil",
    "InvestmentCost": "technology,value; Gas,1000; Oil,600",
    "VariableCost": "technology,value; Gas,10; Oil,45",
}


def total(outcome, table, **where):
    return sum(column(outcome, table, **where))


@pytest.mark.parametrize(("penalty", "money"), [(1e9, 1), (1e12, 1), (99_999, 1e-6)])
def test_a_penalty_changes_nothing_where_all_demand_is_served(plan, solver, penalty, money):
    model = tables(
        GAS_AND_OIL,
        InvestmentCost=f"technology,value; Gas,{1000 * money}; Oil,{600 * money}",
        VariableCost=f"technology,value; Gas,{10 * money}; Oil,{45 * money}",
        UnmetDemandPenalty=f"value; {penalty}",
    )
    outcome = plan(model, solver)
    # Even for one hour Gas costs 60 and Oil 75. The peak hour's price carries the capacity.
    assert outcome.objective == pytest.approx((60 * 50 + 100 * 10) * money, rel=1e-9)
    assert column(outcome, "Prices") == pytest.approx([10 * money, 60 * money])


def test_a_real_shortage_at_a_huge_penalty(plan, solver):
    limits = "technology,value; Gas,45; Oil,10"
    outcome = plan(tables(GAS_AND_OIL, MaxCapacity=limits, UnmetDemandPenalty="value; 1e12"), solver)
    assert total(outcome, "UnmetDemand") == pytest.approx(5)
    assert column(outcome, "FuelProductionByTechnology", technology="Gas") == pytest.approx([40, 45])
    assert column(outcome, "FuelProductionByTechnology", technology="Oil") == pytest.approx([0, 10])
    assert column(outcome, "Prices") == pytest.approx([10, 1e12])


@pytest.mark.parametrize("maximum", [300, 999_999, 1e12])
def test_a_lumpy_link_with_no_limit(plan, solver, maximum):
    model = tables(ACROSS_A_LINK, MinTransmissionBuild="value; 200", MaxTransmissionCapacity=f"value; {maximum}")
    outcome = plan(model, solver)
    # South makes 125 MWh with 75 MW. The link need carry only 60, but is built at 200, for 10 a MW.
    expected = 75 * 50 + 125 * 10 + 200 * 10
    assert (outcome.objective, outcome.lower_bound) == pytest.approx((expected, expected), rel=1e-6)


def test_a_free_lumpy_link_that_is_not_needed_is_not_built(plan, solver):
    model = tables(
        ACROSS_A_LINK,
        MaxCapacity=None,
        InvestmentCostTransmission=None,
        MinTransmissionBuild="value; 200",
        MaxTransmissionCapacity="value; 1e12",
    )
    assert total(plan(model, solver), "NewTransmissionCapacity") == 0


@pytest.mark.parametrize("limit", [500, 999_999, 1e12])
def test_free_trade_does_not_go_round_in_a_circle(plan, solver, limit):
    model = tables(
        Regions="region; North; South; East",
        MaxCapacity="region,value; North,0; East,0",
        MaxTradeCapacity=f"from_region,to_region,value; South,North,{limit}; North,East,{limit}; East,South,{limit}",
    )
    outcome = plan(model, solver)
    assert outcome.objective == pytest.approx(4000)
    assert total(outcome, "Export") == total(outcome, "Export", from_region="South") == pytest.approx(100)


def test_equal_regions_serve_themselves_though_trade_is_free(plan, solver):
    model = tables(
        Regions="region; North; South",
        Demand="value; 100",
        EmissionRatio="value; 0.5",
        MaxTradeCapacity="from_region,to_region,value; South,North,500; North,South,500",
    )
    outcome = plan(model, solver)
    assert (outcome.objective, total(outcome, "Export")) == pytest.approx((2 * 4000, 0))


def test_a_plant_with_no_running_cost_runs_only_where_wind_falls_short(plan, solver):
    model = tables(
        Technologies="technology; Lignite; Wind",
        InvestmentCost=None,
        VariableCost=None,
        ResidualCapacity="value; 100",
        MaxCapacity="value; 100",
        TagDispatchableTechnology="technology,value; Wind,0",
        CapacityFactor="hour,technology,value; 1,Wind,0.9; 2,Wind,0.2",
        EmissionRatio="technology,value; Lignite,1.1",
        AnnualEmissionLimit="value; 150",
    )
    outcome = plan(model, solver)
    assert (outcome.objective, total(outcome, "AnnualTechnologyEmissions")) == pytest.approx((0, (60 - 20) * 1.1))


@pytest.mark.parametrize("maximum", [500, 999_999, 1e12])
def test_what_is_free_to_build_is_as_large_as_its_use(plan, solver, maximum):
    outcome = plan(tables(TWO_FUELS, MaxCapacity=f"value; {maximum}"), solver)
    assert total(outcome, "NewCapacity") == total(outcome, "NewCapacity", technology="Gas") == pytest.approx(60)


def test_the_emission_price_at_a_limit_of_zero(plan, solver):
    outcome = plan(tables(TWO_FUELS, AnnualEmissionLimit="value; 0"), solver)
    # A tonne lets 2 MWh of Gas at 10 stand in for Clean at 30.
    assert column(outcome, "EmissionPrices") == pytest.approx([40])
