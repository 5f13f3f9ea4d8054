"""reduce: which days are chosen, and what becomes of each kind of series."""

import numpy as np
import pandas as pd
import pytest

import esm_xl
from esm_xl.checks import Checker
from esm_xl.reading import read_document
from tests.full_years import DARK_DAY, PEAK_DAY, STORAGES, full_year, rows_of, weather, year_tables
from tests.helpers import inputs_of, rows, settings, tables

HOURLY = ("DemandProfile", "CapacityFactor", "Inflow", "PurchasePrice")
SERIES = weather()


def reduced(source, days=12):
    outcome = esm_xl.reduce(source, days=days)
    assert outcome.status == "valid", outcome.problems
    return outcome


def every_scenario(source):
    checker = Checker(read_document(source))
    return [checker.check(scenario) for scenario in checker.scenarios]


def rates(inputs, name):
    return inputs[name] / inputs.weight if name == "DemandProfile" else inputs[name].filled(0)


def assert_faithful(source, outcome):
    """In every scenario, year and region: the same energy, the same peak demand, nothing out of range, no warning."""
    assert "series-changed" not in [problem.code for problem in outcome.problems]
    for full, short in zip(every_scenario(source), every_scenario(outcome.tables), strict=True):
        assert {problem.code for problem in short.problems} <= {problem.code for problem in full.problems}
        assert float(short.inputs.weight.sum()) == pytest.approx(float(full.inputs.weight.sum()))
        for name in HOURLY:
            before, after = (rates(checked.inputs, name) for checked in (full, short))
            energies = [(rate * c.inputs.weight).sum("hour").values for rate, c in ((after, short), (before, full))]
            np.testing.assert_allclose(*energies, rtol=1e-9, err_msg=name)
            assert (after.max("hour") <= before.max("hour") + 1e-12).all(), name
            assert (after.min("hour") >= before.min("hour") - 1e-12).all(), name
        peaks = [rates(checked.inputs, "DemandProfile").max("hour").values for checked in (short, full)]
        np.testing.assert_allclose(*peaks, rtol=1e-9)


def long_rows(value, steps=slice(None), **members):
    return SERIES[["hour"]].assign(**members, value=value)[steps]


def stacked(*parts):
    return rows_of(pd.concat(parts).astype(object).replace({np.nan: None}))


@pytest.mark.parametrize("days", [1, 365])
def test_any_number_of_days(days):
    source = year_tables()
    outcome = reduced(source, days)
    assert outcome.tables["Hours"]["period"].nunique() == days
    assert outcome.tables["Calendar"]["repeats"].sum() == 365
    assert_faithful(source, outcome)


def test_the_days_that_size_a_system_stay_as_they_are_and_where_they_are():
    found = reduced(year_tables(), 6).tables
    in_order = found["Calendar"]["period"].repeat(found["Calendar"]["repeats"].astype(int)).tolist()
    factors = found["CapacityFactor"].pivot(index="hour", columns="technology", values="value")
    for day in (PEAK_DAY, DARK_DAY):
        assert [place for place, period in enumerate(in_order) if period == f"Day {day + 1}"] == [day]
        real = SERIES.iloc[4 * day : 4 * day + 4]
        np.testing.assert_array_equal(factors.loc[real["hour"], ["Wind", "Solar"]], real[["Wind", "Solar"]])
    is_night = (factors.index % 4).isin([0, 1])
    assert (factors["Solar"][is_night] == 0).all()


def test_the_same_input_gives_the_same_days():
    first, second = (reduced(year_tables()).tables for _ in range(2))
    for name in first:
        pd.testing.assert_frame_equal(first[name], second[name])


def test_a_year_of_three_kinds_of_day_is_reduced_without_loss(plan):
    kinds = np.random.default_rng(3).choice([PEAK_DAY, DARK_DAY, 100], 365)
    steps = (4 * kinds[:, np.newaxis] + np.arange(4)).ravel()
    series = SERIES.iloc[steps].assign(hour=SERIES["hour"].to_numpy())
    source = year_tables(
        Settings=settings(NormalizeDemandProfile="yes"),
        DemandProfile=rows_of(series[["hour"]].assign(value=series["load"])),
        CapacityFactor=rows_of(series[["hour", "Wind", "Solar"]]),
    )
    assert plan(reduced(source, 6).tables).objective == pytest.approx(plan(source).objective, rel=1e-7)


def test_a_plan_can_be_tested_on_the_full_year_as_the_manual_says(plan):
    source = tables(full_year(2))
    # One day cannot hold both the peak and the dark day, so this plan falls short.
    built = plan(reduced(source, 1).tables).tables["AccumulatedCapacity"]
    nothing_else = pd.DataFrame([{"year": "*", "region": "*", "technology": "*", "value": 0}])
    limits = {"MaxCapacity": pd.concat([built, nothing_else]), "UnmetDemandPenalty": pd.DataFrame({"value": [1e9]})}
    unmet = plan(source | limits).tables["UnmetDemand"]["value"].sum()

    series, sizes = weather(2), built.set_index("technology")["value"]
    supply = sizes.get("Gas", 0) + sizes.get("Wind", 0) * series["Wind"] + sizes.get("Solar", 0) * series["Solar"]
    load = 900_000 / 8760 * series["load"] / series["load"].mean()
    assert 0 < unmet == pytest.approx((load - supply).clip(lower=0).sum(), abs=1e-4)


WIND, SOLAR = long_rows(SERIES["Wind"], technology="Wind"), long_rows(SERIES["Solar"], technology="Solar")
SHARES = SERIES["load"] / SERIES["load"].sum()
KINDS_OF_SERIES = {
    "raw load": {
        "Settings": settings(NormalizeDemandProfile="yes"),
        "DemandProfile": stacked(long_rows(SERIES["load"])),
    },
    "raw load in one scenario": {
        "Settings": "setting,value,scenario; DiscountRate,0.05,; NormalizeDemandProfile,yes,Raw"
    },
    "raw load with gaps": {
        "Settings": settings(NormalizeDemandProfile="yes"),
        "DemandProfile": stacked(long_rows(SERIES["load"], slice(100, None))),
    },
    "one share for all hours": {"DemandProfile": [["value"], [1 / len(SERIES)]]},
    "nothing hourly": {"DemandProfile": None, "CapacityFactor": "value; 0.5"},
    "nights left out": {"CapacityFactor": stacked(WIND, SOLAR[SOLAR["value"] > 0])},
    "an outage over a * row": {
        "CapacityFactor": stacked(
            WIND, SOLAR, long_rows(0, slice(400, 412), technology="Gas"),
            pd.DataFrame({"hour": ["*"], "technology": "Gas", "value": 0.9}),
        )
    },
    "a region's own rows over all regions'": {
        "Regions": "region; North; South",
        "CapacityFactor": stacked(
            WIND.assign(region="*"), SOLAR.assign(region="*"), WIND[:30].assign(region="South", value=0.2)
        ),
    },
    "scenarios on each other": {
        "Scenarios": [*rows("scenario,based_on; Calm,; Still,; Dear,Calm"), ["Both", "Calm, Still"]],
        "VariableCost": "technology,value,scenario; Gas,90,; Gas,200,Dear",
        "CapacityFactor": stacked(
            WIND, SOLAR, WIND[:90].assign(scenario="Calm", value=0.02), WIND[700:730].assign(scenario="Still", value=0)
        ),
    },
    "interpolated years": {
        "Settings": settings(InterpolateYears="yes"),
        "Years": "year; 2030; 2040; 2050",
        "DemandProfile": stacked(long_rows(SHARES, year=2025), long_rows(SHARES**2 / (SHARES**2).sum(), year=2050)),
    },
    "a flood and negative prices": {
        "Inflow": stacked(long_rows(3 * SERIES["Wind"], slice(500, 540), technology="Gas")),
        "PurchasePrice": stacked(long_rows(120 - 200 * SERIES["Wind"])),
        "MaxPurchase": "value; 20",
    },
}  # fmt: skip


@pytest.mark.parametrize("kind", KINDS_OF_SERIES)
def test_each_kind_of_series_keeps_its_energy(kind):
    source = year_tables(KINDS_OF_SERIES[kind])
    assert_faithful(source, reduced(source))


def test_a_series_that_is_switched_off_can_be_switched_on_afterwards():
    found = reduced(year_tables(Technologies="technology,include; Gas,yes; Wind,no; Solar,yes")).tables
    inputs = inputs_of(found | {"Technologies": found["Technologies"].assign(include=1)})
    energy = (inputs["CapacityFactor"] * inputs.weight).total_by("technology").values[1]
    assert energy == pytest.approx(6 * SERIES["Wind"].sum())


def test_a_market_that_the_days_miss_is_reported():
    prices = stacked(long_rows(50, slice(600, 602)))
    outcome = reduced(year_tables(PurchasePrice=prices), days=2)
    assert ("series-changed", "PurchasePrice") in [(problem.code, problem.sheet) for problem in outcome.problems]


def local_stamps(year, step):
    start, end = (pd.Timestamp(f"{one}-01-01", tz="Europe/Berlin") for one in (year, year + 1))
    return pd.date_range(start, end, freq=step, inclusive="left")


@pytest.mark.parametrize(
    ("steps_per_day", "days", "labels"),
    [
        (1, 365, None),
        (96, 365, None),
        (8, 366, list(pd.date_range("2028-01-01", periods=8 * 366, freq="3h").to_pydatetime())),
        (24, 365, list(local_stamps(2030, "h").strftime("%d.%m.%Y %H:%M"))),
    ],
    ids=["days", "quarter hours", "a leap year", "clock changes"],
)
def test_any_step_that_divides_a_day(steps_per_day, days, labels):
    sheets = full_year(steps_per_day, days, labels) | {"CapacityFactor": "value; 0.5"}
    if labels:
        sheets["Hours"] = [row[:1] for row in sheets["Hours"]]
    outcome = reduced(tables(sheets), 5)
    assert len(outcome.tables["Hours"]) == 5 * steps_per_day
    assert outcome.problems == []
    (checked,) = every_scenario(outcome.tables)
    assert checked.problems == []
    inputs, load = checked.inputs, weather(steps_per_day, days)["load"]
    assert set(inputs.duration.values) == {24 / steps_per_day}
    assert float(inputs.weight.sum()) == 24 * days
    assert float(inputs["DemandProfile"].sum()) == pytest.approx(1)
    assert float(rates(inputs, "DemandProfile").max()) == pytest.approx(load.max() / load.mean() / (24 * days))


def hours(count, weight, duration):
    return [["hour", "weight", "duration"], *([hour, weight, duration] for hour in range(1, count + 1))]


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        (hours(48, 182.5, 1), "48 steps"),
        (hours(729, 12, 12), "729 steps"),
        (hours(730, 1, 1), "type 12 as the weight"),
        (hours(730, 12, 1), "type 12 as the duration"),
        ([*hours(729, 12, 12), [730, 12.1, 12.1]], "a weight of 12.1"),
    ],
)
def test_what_is_no_full_year_is_refused(steps, words):
    source = year_tables(STORAGES, Hours=steps, DemandProfile=None, CapacityFactor="value; 0.5")
    outcome = esm_xl.reduce(source, days=4)
    (problem,) = outcome.problems
    assert (outcome.status, problem.code, problem.sheet) == ("invalid", "not-a-full-year", "Hours")
    assert words in problem.message


def test_days_out_of_order_are_refused():
    labels = list(pd.date_range("2030-01-01", periods=365).to_pydatetime())
    labels[100:200] = labels[100:200][::-1]
    outcome = esm_xl.reduce(tables(full_year(1, labels=labels)), days=4)
    assert (outcome.status, outcome.problems[0].code) == ("invalid", "stamps-backwards")


def test_more_days_than_a_year_has_are_refused():
    assert [problem.code for problem in esm_xl.reduce(year_tables(), days=366).problems] == ["too-many-days"]
    for days in (0, 2.5):
        with pytest.raises(ValueError, match="days"):
            esm_xl.reduce(year_tables(), days=days)


@pytest.mark.parametrize(
    ("changes", "seasonal", "codes"),
    [
        ({}, [0, 1], ["made-seasonal", "made-cyclic"]),
        ({"E2PRatio": "value; 4", "InvestmentCostStorage": "value; 1e5"}, [0, 0], ["made-cyclic"]),
        ({"E2PRatio": "value; 1", "InvestmentCostStorage": "Battery,Lake; 150000,200"},
            [0, 1], ["made-seasonal", "made-cyclic"]),
        ({"InvestmentCostStoragePower": "Battery; 90000"},
            [1, 1], ["made-seasonal", "made-seasonal", "made-cyclic"]),
        ({"TagSeasonalStorage": "Battery,Lake; yes,no"}, [1, 0], ["not-seasonal", "made-cyclic"]),
    ],
    ids=["many hours", "all short", "cheap energy", "own power", "typed tags stand"],
)  # fmt: skip
def test_long_storage_becomes_seasonal(changes, seasonal, codes):
    outcome = reduced(tables(full_year(1), STORAGES, changes), 4)
    inputs = inputs_of(outcome.tables)
    assert inputs["TagSeasonalStorage"].values.tolist() == seasonal
    assert inputs.settings["StorageBoundary"] == "cyclic"
    assert [
        problem.code for problem in outcome.problems if "seasonal" in problem.code or "cyclic" in problem.code
    ] == codes
