"""Charts with more series than Excel draws."""

import re

import pandas as pd
import pytest

from esm_xl.reading import read_document
from esm_xl.writing.figure import Figure, readable
from esm_xl.writing.report.workbook import write_results
from tests.helpers import inputs_of, sheet_values, tables
from tests.rich_workbook import parts

SIZES = {f"Plant {size}": size for size in range(1, 301)}


def test_the_smallest_are_added_up_and_a_limit_is_still_drawn():
    values = pd.DataFrame({2030: SIZES | {"Limit": 0.5}})
    shown = readable(Figure("Emissions", "t", values, marks=["Limit"])).values[2030]
    assert shown.to_dict() == {"Other": 300 * 301 / 2, "Limit": 0.5}


@pytest.mark.parametrize(
    ("sizes", "shown"),
    [
        ({"A": 100, "B": 1}, {"A": 100, "B": 1}),
        ({"A": 100, "B": 1, "C": -0.5, "Unmet demand": 0.1}, {"A": 100, "Unmet demand": 0.1, "Other": 0.5}),
        ({"Other": 50, "A": 50, "B": 1, "C": 1}, {"A": 50, "Other": 52}),
        ({n: 20 + n for n in range(14)}, {n: 20 + n for n in range(3, 14)} | {"Other": 63}),
    ],
    ids=["one keeps its name", "unmet demand is never hidden", "a member called Other", "more than there are colours"],
)
def test_small_series_become_other(sizes, shown):
    assert readable(Figure("Mix", "MW", pd.DataFrame({2030: sizes}))).values[2030].to_dict() == shown


def test_lines_cannot_be_added_up_so_the_title_tells():
    shown = readable(Figure("Prices", "USD", pd.DataFrame({2030: SIZES}), "lines"))
    assert shown.title == "Prices (the largest 250 of 300)" and shown.values[2030].min() == 51


def test_dispatch_shows_demand_and_all_of_the_supply(tmp_path, plan):
    # Each plant runs at its size in both hours, 300 * 301 / 2 in all.
    capacities = [["technology", "value"], *map(list, SIZES.items())]
    model = tables(
        {"Technologies": [row[:1] for row in capacities], "ResidualCapacity": capacities, "MaxCapacity": capacities},
        {"InvestmentCost": None, "VariableCost": "value; 1", "Demand": "value; 90300", "DemandProfile": None},
    )
    write_results(tmp_path / "out.xlsx", read_document(model), inputs_of(model), plan(model), {})
    charts = [content.decode() for name, content in parts(tmp_path / "out.xlsx").items() if "charts/chart" in name]
    assert max(chart.count("<c:ser>") for chart in charts) <= 13
    (dispatch,) = (chart for chart in charts if "Supply and demand" in chart)
    charted = re.findall(r"<c:ser>.*?<c:v>(.*?)</c:v>", dispatch)
    header, _, _, first_hour, *_ = sheet_values(tmp_path / "out.xlsx", "DispatchChoice")
    drawn = {name: first_hour[header.index(name)] for name in charted}
    assert drawn.pop("Demand") == 45150 and sum(drawn.values()) == pytest.approx(45150)
