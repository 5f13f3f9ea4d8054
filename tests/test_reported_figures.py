"""Every annual result table, against the plan that two_towns.py works out by hand."""

import numpy as np
import pytest

from esm_xl.data.named import Array
from esm_xl.results import overview
from esm_xl.results.tidy import tidy
from esm_xl.schema.results import RESULT_TABLES
from tests import two_towns as towns
from tests.helpers import ACROSS_A_LINK, SOLAR_AND_BATTERY, TWO_FUELS, column, inputs_of, settings, tables
from tests.two_towns import pair, two_towns


@pytest.fixture(scope="module")
def solved(plan):
    return plan(two_towns(), "highs")


def assert_table(outcome, table, expected, value="value"):
    """`expected` has a value for each year, by the other indices. What it leaves out must be 0."""
    rows, (_, *indices) = outcome.tables[table], RESULT_TABLES[table].indices_shown(lambda _: False)
    keys = list(rows[["year", *indices]].itertuples(index=False, name=None))
    assert len(set(keys)) == len(keys)
    found = {key: number for key, number in zip(keys, rows[value], strict=True) if abs(number) > 1e-6}
    wanted = {
        (year, *key): number
        for key, numbers in expected.items()
        for year, number in zip(towns.YEARS, numbers, strict=True)
        if number
    }
    assert found == pytest.approx(wanted)


@pytest.mark.parametrize("unbiased", [True, False])
def test_costs_as_paid_and_discounted(plan, solver, unbiased):
    defaults = {"Settings": settings(DiscountRate=towns.RATE, StorageBoundary="cyclic")}
    outcome, costs = plan(two_towns(**({} if unbiased else defaults)), solver), towns.costs(unbiased)
    assert outcome.objective == pytest.approx(towns.total_cost(unbiased))
    assert_table(outcome, "Costs", {key: paid for key, (paid, _) in costs.items()})
    assert_table(outcome, "Costs", {key: discounted for key, (_, discounted) in costs.items()}, "discounted")


@pytest.mark.parametrize(
    ("kind", "total", "salvage"),
    [
        ("technology", "TotalCost", "SalvageValue"),
        ("storage", "TotalStorageCost", "StorageSalvageValue"),
        ("link", "TotalTransmissionCost", "TransmissionSalvageValue"),
    ],
)
def test_the_cost_and_salvage_of_each_asset_are_not_discounted(solved, kind, total, salvage):
    expected = {total: {}, salvage: {}}
    for (region, its_kind, name, component), (paid, _) in towns.costs().items():
        key = (region, name) if region else (name,)
        if its_kind == kind and component == "Salvage":
            expected[salvage][key] = -paid
        elif its_kind == kind:
            expected[total][key] = expected[total].get(key, 0) + paid
    for table, values in expected.items():
        assert_table(solved, table, values)


def test_trade_and_unmet_demand_cost_as_much_in_each_of_their_years(solved):
    assert_table(solved, "TradeCost", {(): pair(5 * 1_320_000, 3 * 1_920_000)})
    assert_table(solved, "UnmetDemandCost", {(): pair(5 * 400_000, 3 * 400_000)})


def test_annual_costs(solved):
    running = {(name,): towns.running(name) for name in ("Fixed", "Variable", "Carbon", "Trade", "Unmet demand")}
    assert_table(solved, "AnnualCosts", {("Capital",): sum(towns.CAPITAL.values()), **running})


def test_with_no_interest_the_annuity_is_a_share_of_the_life(plan):
    outcome = plan(tables(Settings=settings(DiscountRate=0), Years="year; 2030; 2035"), "highs")
    assert column(outcome, "AnnualCosts", "component") == ["Capital", "Variable"] * 2
    assert column(outcome, "AnnualCosts") == pytest.approx([60 * 1000 / 20, 1000] * 2)


def test_capacity_production_and_emissions(solved):
    turbine, solar = ("South", "Turbine"), ("North", "Solar")
    wells = {("North", "Well"): pair(0.5, 0.5), ("South", "Well"): pair(1000, 1000)}
    assert_table(solved, "NewCapacity", {turbine: pair(200, 50), solar: pair(250, 325)})
    assert_table(solved, "AccumulatedCapacity", {turbine: pair(200, 250), solar: pair(250, 325), **wells})
    assert_table(solved, "NewStorageEnergyCapacity", {("North", "Battery", "Power"): pair(40, 0)})
    assert_table(solved, "AccumulatedStorageEnergyCapacity", {("North", "Battery", "Power"): pair(40, 40)})
    assert_table(solved, "NewTransmissionCapacity", {("Line",): pair(100, 0)})
    assert_table(solved, "AccumulatedTransmissionCapacity", {("Line",): pair(100, 100)})
    assert_table(solved, "AnnualTechnologyEmissions", {turbine: pair(365_000, 540_000)})
    gas = {("North", "Well", "Gas"): towns.NORTH_WELL, ("South", "Well", "Gas"): towns.SOUTH_WELL}
    assert_table(
        solved, "AnnualProduction", {(*turbine, "Power"): towns.TURBINE, (*solar, "Power"): towns.SOLAR, **gas}
    )


def test_a_series_is_whole_or_absent(solved):
    assert column(solved, "NewTransmissionCapacity") == pytest.approx([100, 0])
    assert column(solved, "NewCapacity", technology="Well") == []
    assert column(solved, "Export") == pytest.approx([0, 55, 0, 80])
    assert column(solved, "Export", "hour") == ["Day", "Night"] * 2
    assert column(solved, "Prices", region="North", fuel="Power") == pytest.approx([0, 40, 0, 65])


def test_the_energy_balance(solved):
    expected = {
        ("North", "Gas", "Production", "Well"): towns.NORTH_WELL,
        ("North", "Gas", "Unmet demand", "Unmet demand"): towns.UNMET,
        ("North", "Gas", "Demand", "Demand"): -pair(8000, 8000),
        ("North", "Power", "Production", "Solar"): towns.SOLAR,
        ("North", "Power", "Storage discharge", "Battery"): pair(36_000, 36_000),
        ("North", "Power", "Import", "South"): 0.8 * towns.EXPORTED,
        ("North", "Power", "Demand", "Demand"): -pair(400_000, 560_000),
        ("North", "Power", "Storage charge", "Battery"): -pair(40_000, 40_000),
        ("North", "Power", "Curtailment", "Curtailment"): -towns.CURTAILED,
        ("South", "Gas", "Production", "Well"): towns.SOUTH_WELL,
        ("South", "Gas", "Demand", "Demand"): -pair(80_000, 80_000),
        ("South", "Gas", "Use", "Turbine"): -2 * towns.TURBINE,
        ("South", "Power", "Production", "Turbine"): towns.TURBINE,
        ("South", "Power", "Demand", "Demand"): -pair(400_000, 600_000),
        ("South", "Power", "Export", "North"): -towns.EXPORTED,
    }
    assert_table(solved, "EnergyBalance", expected)
    assert column(solved, "EnergyBalance", "flow") == [flow for _, _, flow, _ in expected] * 2


def test_annual_trade(solved):
    assert_table(solved, "AnnualTrade", {("South", "North", "Power"): towns.EXPORTED}, "exported")
    assert_table(solved, "AnnualTrade", {("South", "North", "Power"): 6000 * pair(44, 64)}, "imported")
    assert len(solved.tables["AnnualTrade"]) == 2


def test_annual_prices_are_weighted_by_consumption(solved):
    markets = [("North", "Gas"), ("North", "Power"), ("South", "Gas"), ("South", "Power")]
    prices = [pair(100, 100), 0.75 * towns.NORTH_PRICE_AT_NIGHT, towns.GAS_PRICE, towns.SOUTH_PRICE]
    consumed = [pair(8000, 8000), pair(400_000, 560_000), towns.SOUTH_WELL, pair(400_000, 600_000)]
    assert_table(solved, "AnnualPrices", dict(zip(markets, prices, strict=True)))
    assert_table(solved, "AnnualPrices", dict(zip(markets, consumed, strict=True)), "consumption")


def test_technology_economics(solved):
    def of(technology, region, name):
        return column(solved, "TechnologyEconomics", name, technology=technology, region=region)

    energy, capital, fixed = towns.TURBINE, towns.CAPITAL["Turbine"], pair(200_000, 250_000)
    turbine = {
        "capacity": pair(200, 250),
        "production": energy,
        "utilisation": energy / (8000 * pair(200, 250)),
        "capital_cost": capital,
        "running_cost": fixed + (4 + 4) * energy,
        "fuel_cost": 2 * energy * towns.GAS_PRICE,
        "levelised_cost": (capital + fixed) / energy + towns.SOUTH_PRICE,
        "revenue": energy * towns.SOUTH_PRICE,
        "average_price": towns.SOUTH_PRICE,
    }
    assert set(turbine) == set(RESULT_TABLES["TechnologyEconomics"].values)
    for name, expected in turbine.items():
        assert of("Turbine", "South", name) == pytest.approx(expected), name
    assert of("Solar", "North", "utilisation") == pytest.approx([0.5 * 2000 / 8000] * 2)
    assert of("Solar", "North", "levelised_cost") == pytest.approx([300_000 * towns.annuity(5) / 800] * 2)
    assert of("Well", "North", "levelised_cost") == pytest.approx(towns.GAS_PRICE)
    assert of("Well", "North", "average_price") == pytest.approx([100, 100])
    assert of("Turbine", "North", "capacity") == []


def test_a_plant_that_never_runs_has_no_levelised_cost(plan):
    outcome = plan(tables(TWO_FUELS, ResidualCapacity="value; 100", FixedCost="value; 1"), "highs")
    (idle,) = outcome.tables["TechnologyEconomics"].query("technology == 'Clean'").itertuples()
    assert (idle.running_cost, idle.utilisation) == (100, 0)
    assert np.isnan(idle.levelised_cost) and np.isnan(idle.average_price)


def test_a_storage_of_two_fuels_has_one_row_of_costs(plan):
    # For each fuel, 60 MWh at night take 75 from the store, which starts half full and ends so: 150 MWh at 50.
    model = tables(
        SOLAR_AND_BATTERY,
        Fuels="fuel; Power; Heat",
        Demand="value; 100",
        OutputRatio="value; 1",
    )
    outcome = plan(model, "highs")
    assert column(outcome, "Costs", name="value", kind="storage", component="Investment") == pytest.approx([15_000])


def test_emission_prices_are_in_each_years_money(plan):
    # A tonne lets 2 MWh of Gas at 10 take the place of Clean, at 30 and then at 50.
    model = tables(
        TWO_FUELS,
        Settings=settings(DiscountRate=0.1, OperatingCostDiscounting="each_year"),
        Years="year; 2030; 2035; 2040",
        VariableCost="technology,2030,2035,2040; Gas,10,10,10; Clean,30,30,50",
        AnnualEmissionLimit="year,value; 2035,20; 2040,10",
    )
    outcome = plan(model, "highs")
    assert column(outcome, "EmissionPrices") == pytest.approx([0, 40, 80])
    shown = overview(inputs_of(model), outcome.tables)
    assert shown.emitted[0].price.to_dict() == pytest.approx({2030: 0, 2035: 40, 2040: 80})
    assert shown.emitted[0].limit.dropna().to_dict() == {2035: 20, 2040: 10}


def test_the_overview_shows_carriers_and_leaves_out_raw_fuels(plan):
    chain = {
        "Technologies": "technology; Well; Reformer; Cell",
        "Fuels": "fuel; Gas; Hydrogen; Power",
        "OutputRatio": "technology,fuel,value; Well,Gas,1; Reformer,Hydrogen,1; Cell,Power,1",
        "InputRatio": "technology,fuel,value; Reformer,Gas,1.5; Cell,Hydrogen,2",
        "InvestmentCost": "value; 1000",
        "VariableCost": "value; 1",
    }
    assert overview(inputs_of(tables(chain)), plan(tables(chain), "highs").tables).fuels == ["Power", "Hydrogen"]


def test_the_renewable_share_is_net_of_curtailment(solved):
    used = towns.SOLAR - towns.CURTAILED
    share = overview(inputs_of(two_towns()), solved.tables).renewable_share
    assert list(share.index) == ["Power"]
    assert share.loc["Power"].tolist() == pytest.approx(used / (used + towns.TURBINE))


def test_a_model_in_large_units_keeps_its_small_figures(plan):
    # 0.6 of the demand falls in the hour that bears the whole net investment of 50, beside the running cost of 10.
    outcome = plan(tables(Demand="value; 0.001"), "highs")
    assert column(outcome, "AnnualPrices") == pytest.approx([10 + 0.6 * 50])
    assert column(outcome, "TechnologyEconomics", "average_price") == pytest.approx([10 + 0.6 * 50])


def test_a_route_that_is_never_used_has_no_rows(plan):
    outcome = plan(tables(ACROSS_A_LINK), "highs")
    assert column(outcome, "AnnualTrade", "from_region") == ["South"]


def test_tables_are_numbered_in_order_and_have_no_negative_zero(solved):
    for name, table in solved.tables.items():
        numbers = table.select_dtypes(float).to_numpy()
        assert list(table.index) == list(range(len(table))), name
        assert not np.signbit(numbers[numbers == 0]).any(), name
    inputs = inputs_of(two_towns())
    assert not np.signbit(tidy(inputs, Array.of(True), value=-0.0 * inputs.years)["value"]).any()
