"""esm_xl.build, and constraints of one's own."""

import pulp
import pytest

import esm_xl
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress
from tests.helpers import ACROSS_A_LINK, SOLAR_AND_BATTERY, TWO_FUELS, checked, column, sheet_text, tables
from tests.valley import valley


@pytest.fixture
def constrained(solvers):
    def solve(source, add, solver="highs", gap=None):
        return Planner(solvers[solver], Progress(), gap, add_constraints=add).plan(checked(source))

    return solve


def gas_output(model):
    return model.variables["AnnualProduction"][2030, "North", "Gas", "Power"]


def test_pulp_itself_solves_the_problem_to_the_same_optimum():
    # 10 MW exist, at a fixed cost of 3: 50 * 50 to build, 60 * 3 to keep and 100 * 10 to run.
    model = esm_xl.build(tables(ResidualCapacity="value; 10", FixedCost="value; 3"))
    model.problem.solve(pulp.HiGHS(msg=False))
    built = model.variables["NewCapacity"][2030, "North", "Gas"]
    assert (built.name, built.value()) == ("NewCapacity(2030,North,Gas)", 50)
    assert model.variables["AccumulatedCapacity"][2030, "North", "Gas"].value() == 60
    assert pulp.value(model.problem.objective) == pytest.approx(2500 + 180 + 1000)
    assert "Balance(2030,North,Power,2)" in [row.name for row in model.problem.constraints()]


@pytest.mark.parametrize("model", [tables(SOLAR_AND_BATTERY, ACROSS_A_LINK), valley()], ids=["format 1", "format 2"])
def test_every_quantity_has_the_indices_and_the_values_of_its_result_table(constrained, model):
    handed = []
    outcome = constrained(model, handed.append)
    for name, quantity in handed[0].variables.items():
        table = outcome.tables[name].set_index(list(quantity.index.names))["value"]
        expected = [table.get(members, 0) for members in quantity.index]
        assert [pulp.value(element) for element in quantity] == pytest.approx(expected, abs=1e-6), name


def test_bad_input_is_raised():
    with pytest.raises(esm_xl.InputError, match="VariableCost!A2"):
        esm_xl.build(tables(VariableCost="technology,value; Gass,1"))


def test_a_constraint_gives_results_and_an_audit_as_usual(tmp_path, solver):
    def at_most_30_from_gas(model):
        model.problem.addConstraint(gas_output(model) <= 30, "GasCap")

    outcome = esm_xl.solve(tables(TWO_FUELS), tmp_path / "out.xlsx", solver=solver, constraints=at_most_30_from_gas)
    assert (outcome.status, outcome.objective) == ("optimal", pytest.approx(30 * 10 + 70 * 30))
    assert column(outcome, "Prices") == pytest.approx([30, 30])
    assert column(outcome, "Checks", "result", rule="Added in Python: GasCap") == ["passed"]
    assert "GasCap" in sheet_text(outcome.output, "Analyst")


def test_variables_of_ones_own_may_be_integer_or_free(constrained, solver):
    own = {}

    def gas_in_lots_of_35(model):
        own["lots"] = model.problem.add_variable("lots", 0, cat=pulp.LpInteger)
        own["margin"] = model.problem.add_variable("margin")
        model.problem.addConstraint(gas_output(model) == 35 * own["lots"])
        model.problem.addConstraint(own["margin"] == 1 - own["lots"])

    # Three lots, of which 5 MWh are curtailed, cost 1050; two lots and 30 MWh of Clean would cost 1600.
    outcome = constrained(tables(TWO_FUELS), gas_in_lots_of_35, solver)
    assert (outcome.objective, own["lots"].value(), own["margin"].value()) == pytest.approx((1050, 3, -2))


def test_a_constraint_that_cannot_hold_is_named(constrained):
    def impossible(model):
        model.problem.addConstraint(gas_output(model) >= 1, "Harmless")
        model.problem.addConstraint(gas_output(model) <= 99, "TooTight")

    outcome = constrained(tables(), impossible)
    assert outcome.status == "infeasible" and outcome.problems[0].message.endswith("remove TooTight.")


def test_a_model_with_no_solution_of_its_own_is_explained_as_usual(constrained):
    outcome = constrained(tables(MaxCapacity="value; 55"), lambda model: model.problem.extend([gas_output(model) >= 1]))
    assert (outcome.status, outcome.problems[0].sheet) == ("infeasible", "MaxCapacity")


@pytest.mark.parametrize(
    "change",
    [
        lambda model: model.problem.setObjective(gas_output(model)),
        lambda model: model.variables["NewCapacity"].iloc[0].bounds(0, 70),
        lambda model: model.problem.constraints()[0].changeRHS(5),
        lambda model: model.problem.addConstraint(gas_output(esm_xl.build(tables())) <= 500),
    ],
    ids=["the objective", "a bound", "a row", "another problem's variable"],
)
def test_a_change_that_the_results_would_not_describe_is_refused(constrained, change):
    with pytest.raises(ValueError, match="function"):
        constrained(tables(), change)


def test_with_a_gap_it_is_solved_exactly_and_says_so(constrained):
    outcome = constrained(tables(), lambda model: model.problem.addConstraint(gas_output(model) >= 1, "Own"), gap=5)
    (said,) = (problem.message for problem in outcome.problems if problem.code == "solved-exactly")
    assert outcome.status == "optimal" and "Own" in said
