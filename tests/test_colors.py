"""Colours are told apart, and bars and prices start at zero."""

import itertools
import re

import numpy as np
import pandas as pd
import pytest

from esm_xl.writing.book import new_book
from esm_xl.writing.charts import ChartMaker, Figure
from esm_xl.writing.colors import BLACK, ORANGE, OTHERS_COLOR, PALETTE, UNMET_COLOR, YELLOW, asset_colors
from tests.helpers import inputs_of, tables
from tests.rich_workbook import parts

# On linear RGB: the matrices of Machado, Oliveira and Fernandes (2009) at full severity.
SIGHT = {
    "normal": np.eye(3),
    "protanopia": [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    "deuteranopia": [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]],
    "tritanopia": [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.3039]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def lab(color, sight):
    rgb = np.array(list(bytes.fromhex(color[1:]))) / 255
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    xyz = TO_XYZ @ np.clip(SIGHT[sight] @ linear, 0, 1) / TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def distance(one, other, sight):
    """CIE94. About 2 can just be noticed."""
    one, other = lab(one, sight), lab(other, sight)
    chromas = np.hypot(*one[1:]), np.hypot(*other[1:])
    light, chroma, mean = one[0] - other[0], chromas[0] - chromas[1], np.sqrt(chromas[0] * chromas[1])
    hue = np.sqrt(max(0, ((one - other)[1:] ** 2).sum() - chroma**2))
    return np.linalg.norm([light, chroma / (1 + 0.045 * mean), hue / (1 + 0.015 * mean)])


@pytest.mark.parametrize("sight", SIGHT)
def test_any_two_colours_are_far_apart(sight):
    pairs = itertools.combinations([*PALETTE, OTHERS_COLOR, UNMET_COLOR], 2)
    assert min(distance(*pair, sight) for pair in pairs) > 14


def test_the_measure_knows_a_red_and_a_green_that_are_confused():
    assert distance("#D62728", "#2CA02C", "normal") > 50 and distance("#D62728", "#2CA02C", "deuteranopia") < 8


def test_alike_names_get_different_colours_and_the_leading_choose_first():
    names = [f"Gas {number}" for number in range(10)] + ["Solar", "Coal", "Gas 10"]
    inputs = inputs_of(tables(Technologies=[["technology"], *zip(names)], InvestmentCost=None, VariableCost="value; 1"))
    colors = {name: color for (_, name), color in asset_colors(inputs).items()}
    assert set(colors.values()) == set(PALETTE)
    assert (colors["Gas 0"], colors["Solar"], colors["Coal"]) == (ORANGE, YELLOW, BLACK)
    assert asset_colors(inputs, ["Gas 10"])["technology", "Gas 10"] == ORANGE


def drawn(folder, *figures):
    with new_book(folder / "charts.xlsx", "") as book:
        page = book.sheet("Charts")
        page.set_widths([100])
        ChartMaker(book.sheet("ChartData")).abreast(page, 0, figures)
    return [content.decode() for name, content in parts(folder / "charts.xlsx").items() if "charts/chart" in name]


def test_no_two_series_of_a_chart_share_a_colour_and_each_keeps_its_own(tmp_path):
    wishes = dict.fromkeys("AB", ORANGE)
    figures = (Figure("Mix", "MW", pd.DataFrame({2030: 1}, list(names)), colors=wishes) for names in ("AB", "B"))
    both, alone = (re.findall(r'<c:ser>.*?srgbClr val="(\w+)"', chart) for chart in drawn(tmp_path, *figures))
    assert both[0] == ORANGE[1:] != both[1] == alone[0]


def test_the_axis_of_values_reaches_zero(tmp_path):
    cases = [("columns", [98, 99]), ("lines", [98, 99]), ("stacked", [-98, -99]), ("lines", [-1, 1])]
    charts = drawn(tmp_path, *(Figure("Price", "USD", pd.DataFrame([values]), kind) for kind, values in cases))
    assert [re.findall('<c:(min|max) val="0"', chart) for chart in charts] == [["min"], ["min"], ["max"], []]
