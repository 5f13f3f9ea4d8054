"""Arrays and expressions line up by name, and refuse axes that do not fit."""

import pickle
import tracemalloc

import numpy as np
import pytest

from esm_xl.data.named import Array, AxesDoNotFit, Axis
from esm_xl.model import build_model
from esm_xl.model.algebra import Builder
from tests.helpers import column, inputs_of, tables

REGION, TECHNOLOGY, FUEL = Axis.whole("region", 2), Axis.whole("technology", 2), Axis.whole("fuel", 3)
SIZES = {"technology": 2, "fuel": 3}
# Technology 0 makes fuels 0 and 2, and technology 1 makes fuel 2.
OUTPUTS = Axis({"technology": np.array([0, 0, 1]), "fuel": np.array([0, 2, 2])}, SIZES)
FEEDSTOCKS = Axis({"technology": np.array([0, 1, 1]), "fuel": np.array([1, 1, 2])}, SIZES)
CAPACITY = Array((REGION, TECHNOLOGY), np.array([[1.0, 2.0], [3.0, 4.0]]))
RATIO = Array((OUTPUTS,), np.array([1.0, 10.0, 100.0]))


def test_operands_line_up_by_name_even_where_their_shapes_are_alike():
    turned = Array((TECHNOLOGY, REGION), np.array([[1.0, 3.0], [2.0, 4.0]]))
    assert not (CAPACITY - turned).any()
    assert CAPACITY.sum("region").to_numpy("technology").tolist() == [4, 6]
    assert turned.sum("region").to_numpy("technology").tolist() == [4, 6]


def test_an_axis_of_combinations_lines_up_with_each_of_its_indices():
    output = CAPACITY * RATIO
    assert output.sum("technology").to_numpy("region", "fuel").tolist() == [[1, 0, 210], [3, 0, 430]]
    assert output.total_by("technology").values.tolist() == [44, 600]
    assert output.max("region", "technology").values.tolist() == [3, -np.inf, 400]
    assert output.at({"region": 1, "technology": 0}).to_numpy("fuel").tolist() == [3, 0, 30]
    assert output.argmax() == {"region": 1, "technology": 1, "fuel": 2}
    assert RATIO.on((FEEDSTOCKS,)).values.tolist() == [0, 0, 100]


def test_a_value_that_is_the_same_along_an_axis_counts_for_each_member():
    assert float(Array((REGION, OUTPUTS), np.full((1, 1), 5.0)).sum()) == 30


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: CAPACITY.sum("fuel"),
        lambda: CAPACITY.total_by("fuel"),
        lambda: CAPACITY * np.ones(2),
        lambda: CAPACITY + Array((Axis.whole("region", 3),), np.ones(3)),
        lambda: RATIO + Array((FEEDSTOCKS,), np.ones(3)),
        lambda: CAPACITY.on((REGION, FUEL)),
        lambda: float(CAPACITY.sum("region")),
        lambda: Array((FUEL,), np.ones(2)),
    ],
)
def test_axes_that_do_not_fit_are_refused(mistake):
    with pytest.raises(AxesDoNotFit):
        mistake()


def test_an_array_works_after_travelling_to_another_process():
    assert not (pickle.loads(pickle.dumps(CAPACITY * RATIO)) - RATIO * CAPACITY).any()


def test_an_expression_has_the_value_that_the_same_sums_give_on_numbers():
    lp = Builder(inputs_of(tables()), relaxable=False)
    capacity = lp.variable("Capacity", (REGION, TECHNOLOGY))
    x = np.zeros(5)
    capacity.block.put(x, CAPACITY)
    by_fuel = (2 - capacity.take("region", np.array([1, 0])) * RATIO).sum("technology").value(x)
    assert by_fuel.to_numpy("region", "fuel").tolist() == [[-1, 0, -426], [1, 0, -206]]


def test_a_sum_over_the_wrong_index_does_not_become_a_row():
    lp = Builder(inputs_of(tables()), relaxable=False)
    capacity = lp.variable("Capacity", (REGION, TECHNOLOGY))
    with pytest.raises(AxesDoNotFit):
        lp.at_most("InEachRegion", (REGION,), capacity.sum("region"), 1)


def test_variables_may_be_free_or_integer(solvers, solver):
    lp = Builder(inputs_of(tables()), relaxable=False)
    balance = lp.variable("Balance", (), low=-np.inf)
    units = lp.variable("Units", (), integer=True)
    lp.at_least("Enough", (), units * 2, 7)
    lp.equal("Left", (), balance, 1 - units)
    x = solvers[solver].solve(lp.program([units * 3 + balance])).x
    assert (float(units.value(x)), float(balance.value(x))) == (4, -3)


def chain_of_plants(technologies, fuels, years):
    """Each plant makes one fuel; those beyond the first `fuels` burn the fuel before theirs, and cost nothing."""
    plants = range(technologies)
    return tables(
        Years=[["year"], *([2030 + year] for year in range(years))],
        Technologies=[["technology"], *([f"T{t}"] for t in plants)],
        Fuels=[["fuel"], *([f"F{f}"] for f in range(fuels))],
        Demand="fuel,value; F0,100",
        OutputRatio=[["technology", "fuel", "value"], *([f"T{t}", f"F{t % fuels}", 1] for t in plants)],
        InputRatio=[
            ["year", "technology", "fuel", "value"],
            *([2030 + y, f"T{t}", f"F{t % fuels + 1}", 2] for t in plants[fuels:] for y in range(years)),
        ],
        InvestmentCost=None,
        VariableCost="value; 10",
        Settings="setting,value; DiscountRate,0",
    )


def test_a_parameter_takes_memory_in_step_with_what_was_given():
    source = chain_of_plants(512, 440, years=20)
    tracemalloc.start()
    inputs = inputs_of(source)
    peak = tracemalloc.get_traced_memory()[1]
    model = build_model(inputs)
    peak_with_model = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sum(len(layer.entries) for layer in inputs.fields["InputRatio"].layers) == 72 * 20
    dense = 8 * 512 * 440 * 20  # One InputRatio.
    assert peak < dense / 2
    assert peak_with_model < dense / 2 + 150 * model.size["nonzeros"]


def test_a_model_of_hundreds_of_technologies_and_fuels_is_solved_and_audited(plan):
    outcome = plan(chain_of_plants(512, 440, years=10), "highs")
    assert outcome.objective == pytest.approx(10 * 100 * 10)
    assert set(column(outcome, "AnnualProduction", "technology")) == {"T0"}
