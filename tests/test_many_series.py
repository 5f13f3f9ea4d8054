"""Charts with more series than Excel draws."""

import re

import pandas as pd
import pytest

from esm_xl.reading import read_document
from esm_xl.writing.charts import Figure, within_excels_limit
from esm_xl.writing.report.workbook import write_results
from tests.helpers import inputs_of, sheet_values, tables
from tests.rich_workbook import parts

SIZES = {f"Plant {size}": size for size in range(1, 301)}


def test_the_smallest_are_added_up_and_a_limit_is_still_drawn():
    values = pd.DataFrame({2030: SIZES | {"Limit": 0.5}})
    shown = within_excels_limit(Figure("Emissions", "t", values, marks=["Limit"])).values[2030]
    assert len(shown) == 250 and shown["Limit"] == 0.5 and shown["52 others"] == 52 * 53 / 2


def test_lines_cannot_be_added_up_so_the_title_tells():
    shown = within_excels_limit(Figure("Prices", "USD", pd.DataFrame({2030: SIZES}), "lines"))
    assert shown.title == "Prices (the largest 249 of 300)" and shown.values[2030].min() == 52


def test_dispatch_shows_demand_and_all_of_the_supply(tmp_path, plan):
    # Each plant runs at its size in both hours, 300 * 301 / 2 in all.
    capacities = [["technology", "value"], *map(list, SIZES.items())]
    model = tables(
        {"Technologies": [row[:1] for row in capacities], "ResidualCapacity": capacities, "MaxCapacity": capacities},
        {"InvestmentCost": None, "VariableCost": "value; 1", "Demand": "value; 90300", "DemandProfile": None},
    )
    write_results(tmp_path / "out.xlsx", read_document(model), inputs_of(model), plan(model), {})
    charts = [content.decode() for name, content in parts(tmp_path / "out.xlsx").items() if "charts/chart" in name]
    assert max(chart.count("<c:ser>") for chart in charts) == 250
    (dispatch,) = (chart for chart in charts if "Supply and demand" in chart)
    charted = re.findall(r"<c:ser>.*?<c:v>(.*?)</c:v>", dispatch)
    header, _, _, first_hour, *_ = sheet_values(tmp_path / "out.xlsx", "DispatchChoice")
    drawn = {name: first_hour[header.index(name)] for name in charted}
    assert drawn.pop("Demand") == 45150 and sum(drawn.values()) == pytest.approx(45150)
