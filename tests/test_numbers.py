"""Numbers stored as text."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from esm_xl.reading.numbers import AmbiguousNumber, NumberStyle, readings
from tests.helpers import inputs_of, places, tables, values_of

LOCALES = [(".", ""), (".", ","), (".", "'"), (".", " "), (",", ""), (",", "."), (",", " "), (",", "\u202f")]
amounts = st.builds(lambda n, decimals: Decimal(n).scaleb(-decimals), st.integers(-(10**12), 10**12), st.integers(0, 5))


def spelt(amount, mark, group):
    return f"{amount:,f}".translate({ord("."): mark, ord(","): group})


@given(amounts, st.sampled_from(LOCALES), st.sampled_from(["", "%", " %"]))
def test_a_number_reads_back_in_its_own_locale(amount, locale, percent):
    text = spelt(amount, *locale) + percent
    assert NumberStyle([text, f"0{locale[0]}5"]).read(text) == float(amount / 100 if percent else amount)


@given(amounts, st.sampled_from(LOCALES))
def test_with_evidence_both_ways_a_number_is_right_or_refused(amount, locale):
    try:
        assert NumberStyle(["0.5", "0,5"]).read(spelt(amount, *locale)) == float(amount)
    except AmbiguousNumber as doubt:
        assert float(amount) in doubt.found


@given(st.text("0123456789.,-+eE% '()x", max_size=12))
def test_any_text_is_read_as_python_would_or_not_at_all(text):
    found = readings(text).point
    if found is not None and not set(text) & set(",% '()"):
        assert found == float(text)


@pytest.mark.parametrize(
    ("text", "number"),
    [("−5", -5), ("(5)", -5), ("1,5E3", 1500), ("12,34,567", 1234567), ("€ 7", 7), ("%12", 0.12), ("１２", 12)],
)
def test_spellings(text, number):
    assert NumberStyle([text]).read(text) == number


@pytest.mark.parametrize("text", ["5 MW", "1.2.3", "1,23,4", "nan", "1_000", "10-20", "-", "1 2", "01.02.2030"])
def test_what_is_no_number(text):
    assert NumberStyle([text]).read(text) is None


@pytest.mark.parametrize(
    ("text", "others", "number"),
    [
        ("1,234", ["0.5", 1], 1234),
        ("1,234", ["0,5", 1], 1.234),
        ("1.234", ["0,5", 1], 1234),
        ("1.234", [1, 1], 1.234),
        ("1,234", [1, 1], None),
        ("1.234", ["0,5", "0.5"], None),
    ],
)
def test_other_sheets_decide_the_decimal_mark(text, others, number):
    model = tables(
        InvestmentCost=[["value"], [text]], VariableCost=[["value"], others[:1]], FixedCost=[["value"], others[1:]]
    )
    if number is None:
        assert places(model) == [("error", "ambiguous-number", "InvestmentCost", "A2")]
    else:
        assert values_of(inputs_of(model), "InvestmentCost").item() == number
