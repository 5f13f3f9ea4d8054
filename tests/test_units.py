"""Large numbers in larger units."""

import math

import pytest

from esm_xl.text.units import in_readable_unit, scale_for
from esm_xl.text.wording import per_cent


@pytest.mark.parametrize(
    ("value", "unit", "divisor", "shown"),
    [
        (0, "MW", 1, "MW"),
        (2999, "MW", 1, "MW"),
        (3000, "MW", 1e3, "GW"),
        (5e3, "W", 1e3, "kW"),
        (5e3, "kWh", 1e3, "MWh"),
        (5e6, "MWh", 1e6, "TWh"),
        (5e9, "MWh per year", 1e9, "PWh per year"),
        (5e12, "MWh", 1e12, "trillion MWh"),
        (5e3, "GJ", 1e3, "TJ"),
        (5e3, "TJ", 1e3, "PJ"),
        (5e3, "PJ", 1e3, "thousand PJ"),
        (-5e6, "t per year", 1e6, "Mt per year"),
        (5e6, "ktCO2", 1e6, "GtCO2"),
        (5e6, "Mt", 1e6, "million Mt"),
        (5e3, "toe", 1e3, "thousand toe"),
        (5e3, "mW", 1e3, "thousand mW"),
        (5e6, "USD", 1e6, "million USD"),
        (5e9, "EUR per year", 1e9, "billion EUR per year"),
        (5e3, "million USD per year", 1e3, "billion USD per year"),
        (5e9, "million USD", 1e6, "trillion USD"),
        (5e3, "kg", 1e3, "t"),
        (5e6, "kg per year", 1e6, "kt per year"),
        (5e18, "USD", 1e12, "trillion USD"),
    ],
)
def test_the_prefix_matches_the_divisor(value, unit, divisor, shown):
    assert scale_for([value, 0, math.nan, math.inf], unit) == (divisor, shown)


def test_one_amount_in_words():
    assert in_readable_unit(52_340_000, "MWh") == "52.3 TWh"


def test_a_part_is_never_rounded_to_none_or_all():
    shares = (0, -1e-9, 0.0012, 0.456, 0.998, 1, -0.3)
    assert list(map(per_cent, shares)) == ["0%", "0%", "0.1%", "46%", "over 99%", "100%", "-30%"]
