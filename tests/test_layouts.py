"""Tables as people lay them out, and how rows combine."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import helpers
from tests.helpers import ACROSS_A_LINK, inputs_of, places, same_inputs, save, tables, values_of

MEMBERS = {"year": [2030, 2035], "region": ["North", "NA"], "technology": ["Gas-CC", "Gas CC"]}
SETS = {
    "Years": "year; 2035; 2030",
    "Regions": "region; North; NA",
    "Technologies": "technology; Gas-CC; Gas CC",
    "Demand": "region,value; North,100; NA,0",
    "InvestmentCost": None,
    "VariableCost": "value; 1",
}


@settings(max_examples=25)
@given(
    order=st.permutations(list(MEMBERS)),
    wide=st.booleans(),
    left=st.integers(0, 3),
    titles=st.lists(st.sampled_from([[], ["Costs for 2030"], ["Region"], ["Source:", "our own"]]), max_size=3),
    gaps=st.booleans(),
    spell=st.sampled_from([lambda cell: cell, lambda cell: f" {str(cell).upper()}\u00a0"]),
)
def test_every_layout_gives_the_same_values(tmp_path_factory, order, wide, left, titles, gaps, spell):
    expected = np.arange(8).reshape(2, 2, 2) + 10.5
    down, across = (order[:2], order[2]) if wide else (order, None)
    lines = [[*down, *(MEMBERS[across] if wide else ["value"]), "note"]]
    for members in product(*(MEMBERS[index] for index in down)):
        chosen = dict(zip(down, members, strict=True))
        values = expected[tuple(MEMBERS[i].index(chosen[i]) if i in chosen else slice(None) for i in MEMBERS)]
        lines += [[]] * gaps + [[*members, *np.ravel(values).tolist(), "mine"]]
    rows = [*titles, *([None] * left + [spell(cell) for cell in line] for line in lines)]
    path = save(tmp_path_factory.mktemp("layout") / "plan.xlsx", SETS, **{"fixed cost": rows})
    assert places(path) == []
    np.testing.assert_array_equal(values_of(inputs_of(path), "FixedCost"), expected)


def test_merged_cells_and_titles(tmp_path):
    def merge(book):
        book["FixedCost"].merge_cells("A1:C1")
        book["FixedCost"].merge_cells("A3:A4")

    costs = "Fixed costs; region,technology,value; NA,Gas-CC,1; ,Gas CC,2"
    inputs = inputs_of(save(tmp_path / "plan.xlsx", SETS, FixedCost=costs, edit=merge))
    assert values_of(inputs, "FixedCost")[0].tolist() == [[0, 0], [1, 2]]
    assert str(inputs.cell("FixedCost", {"year": 1, "region": 1, "technology": 1})) == "FixedCost!C4"


def test_a_matrix_skips_its_diagonal():
    matrix = tables(ACROSS_A_LINK, TradeDistance="from_region,North,South; North,0,200; South,,0")
    same_inputs(inputs_of(matrix), inputs_of(tables(ACROSS_A_LINK)))


@pytest.mark.parametrize(
    ("costs", "expected"),
    [
        ("region,technology,value; NA,Gas CC,3; NA,*,2; *,*,1", [[1, 1], [2, 3]]),
        ("region,technology,value; NA,*,2; *,Gas CC,5; NA,Gas CC,3", [[0, 5], [2, 3]]),
        ("region,technology,value; *,*,1; NA,*,; North,*,0", [[0, 0], [1, 1]]),
    ],
)
def test_the_more_specific_row_wins(costs, expected):
    assert values_of(inputs_of(tables(SETS, FixedCost=costs)), "FixedCost")[0].tolist() == expected


def test_interpolation():
    given = "year,value; 2032,10; 2042,30"
    inputs = inputs_of(
        tables(
            Settings=helpers.settings(InterpolateYears="yes"),
            Years="year; 2030; 2035; 2045",
            MaxNewCapacity="year,value; 2030,10; 2045,30",
            **dict.fromkeys(["Demand", "MaxCapacity"], given),
        )
    )
    assert values_of(inputs, "Demand").ravel().tolist() == [10, 16, 30]
    assert values_of(inputs, "MaxCapacity").ravel().tolist() == [np.inf, 16, np.inf]
    assert values_of(inputs, "MaxNewCapacity").ravel().tolist() == [10, np.inf, 30]


def test_raw_load_is_weighted_into_shares():
    raw = {"Hours": "hour,weight; 1,3; 2,1", "DemandProfile": "hour,value; 1,100; 2,200"}
    inputs = inputs_of(tables(raw, Settings=helpers.settings(NormalizeDemandProfile="yes")))
    assert values_of(inputs, "DemandProfile").ravel().tolist() == pytest.approx([0.6, 0.4])


def test_members_switched_off_or_ignored_take_their_rows_along():
    coal = {"VariableCost": "technology,value; Gas,10; Coal,1", "FixedCost": "technology,value; Coal,1"}
    off = tables(coal, Technologies="technology,include; Gas,; Coal,no")
    same_inputs(inputs_of(off), inputs_of(tables()))
    assert places(off) == []
    ignored = tables(coal, Settings=helpers.settings(UnknownNames="ignore"))
    assert [place[:2] for place in places(ignored)] == [("warning", "unknown-name")]


def test_words_for_limits_and_tags_and_sheets_of_ones_own():
    typed = tables(MaxCapacity="value; Unlimited", TagDispatchableTechnology=[["value"], [True]], _Notes="a; 1")
    same_inputs(inputs_of(typed), inputs_of(tables()))
    assert places(typed) == []
