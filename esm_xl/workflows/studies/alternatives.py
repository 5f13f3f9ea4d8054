"""Joins the stages for `alternatives`: the least-cost plan first, and then the least and the most of each subject."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from esm_xl.checks import Acceptance, Checked, Checker
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import Problem, warning
from esm_xl.data.subjects import Subject, choose_subjects
from esm_xl.reading import Source
from esm_xl.results import LEAST_COST, Range, Study, capacity_of, ranges_table, run_name, stacked_tables
from esm_xl.solving.extremes import CostLimit
from esm_xl.text.wording import figure
from esm_xl.workflows.foresight import seeing_all_years
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome
from esm_xl.workflows.studies.extreme_runs import Extreme, LeastCost, take_basis
from esm_xl.workflows.studies.ledger import Prepare
from esm_xl.workflows.studies.runs import Options
from esm_xl.workflows.studies.steps import deliver, gathered, read_for_study, solve_runs, with_jobs
from esm_xl.writing.studies.alternatives import write_alternatives

_FORESIGHT = "The slack is measured from the least cost with all years seen, and each plan sees all years."
_HIGHS_PAYS_FROM_ROWS = 10_000
_NEAR_ZERO = 0.01
"""Of the costs incurred."""


def find_alternatives(
    progress: Progress, source: Source, output: Path | None, slack: float, named: Sequence[str], year: int | None,
    scenario: str | None, options: Options,
) -> Outcome:  # fmt: skip
    """`slack` is in per cent of the least cost, whatever its sign."""

    def work() -> Outcome:
        document = read_for_study(progress, source, output)
        with progress.stage("check"):
            checker = Checker(document)
            checked = seeing_all_years(checker.check_for_solving(checker.scenario(scenario)), _FORESIGHT)
            inputs = checked.inputs
            if not inputs or not checked.usable:
                return Acceptance(document).apply(Outcome("invalid", checked.problems))
            subjects = choose_subjects(inputs, named, year)
        solve = partial(solve_runs, progress, options=with_jobs(options, [checked]), output=output)
        rounds = [solve({LEAST_COST: partial(LeastCost, checked)})]
        least_cost = rounds[0].outcomes[LEAST_COST]
        runs, ranges = {LEAST_COST: least_cost}, []
        if least_cost.status == "optimal":
            least_cost.problems += doubts_about_the_slack(least_cost, slack)
            if least_cost.size["rows"] >= _HIGHS_PAYS_FROM_ROWS and least_cost.solver.lower().startswith("cbc"):
                progress.say("For a model of this size, --solver highs usually finds the ranges sooner.")
            rounds.append(solve(dict(extreme_runs(checked, least_cost, subjects, slack))))
            runs |= rounds[1].outcomes
            ranges = [Range(subject, inputs, runs) for subject in subjects]

        # A capacity that nothing limits is a finding, and no failure.
        listed = {name: run for name, run in runs.items() if name == LEAST_COST or run.status != "unbounded"}
        outcome = gathered(document, listed, rounds)
        outcome.problems = [_reworded(problem) for problem in outcome.problems]
        if ranges:
            outcome = replace(outcome, objective=least_cost.objective, ranges=[one.reported() for one in ranges])
            plans = {name: table for name, table in stacked_tables(listed, "plan").items() if "Prices" not in name}
            outcome.tables = {"Ranges": ranges_table(ranges), **plans}
        study = Study(document, inputs, outcome, dict.fromkeys(listed, inputs))
        return deliver(progress, outcome, output, partial(write_alternatives, study=study, ranges=ranges, slack=slack))

    return as_outcome(progress, work)


def extreme_runs(
    checked: Checked, least_cost: Outcome, subjects: Sequence[Subject], slack: float
) -> Iterator[tuple[str, Prepare]]:
    assert least_cost.objective is not None
    limit = CostLimit.above(least_cost.objective, slack / 100, _incurred(least_cost))
    start = take_basis(least_cost)
    for subject in subjects:
        for most in (False, True) if capacity_of(subject, least_cost) > 0 else (True,):
            yield run_name(subject, most), partial(Extreme, checked, subject, most, limit, start)


def doubts_about_the_slack(least_cost: Outcome, slack: float) -> Iterator[Problem]:
    """A share of the least cost may be far more, or far less, than that share of what the system costs."""
    assert least_cost.objective is not None
    costs, incurred = least_cost.tables["Costs"], _incurred(least_cost)
    penalty = costs["discounted"][costs["component"] == "Unmet demand"].sum()
    if slack and penalty > abs(least_cost.objective) / 2:
        message = (
            f"Most of the least cost is the penalty on unmet demand, so {figure(slack)}% of it makes the ranges wide. "
            "Let the demand be met, or use a smaller slack."
        )
        yield warning("odd-slack", None, message)
    elif slack and abs(least_cost.objective) <= _NEAR_ZERO * incurred:
        message = (
            f"The least cost is at or near 0, so {figure(slack)}% of it leaves almost no room for other plans. "
            "If earnings cancel the costs, use a larger slack."
        )
        yield warning("odd-slack", None, message)


def _reworded(problem: Problem) -> Problem:
    """Those of the least-cost plan are about the model, and need no run's name. This command has no --gap to advise."""
    message = problem.message.removeprefix(f"In {LEAST_COST}: ").replace(", or accept a --gap", "")
    return replace(problem, message=message)


def _incurred(plan: Outcome) -> float:
    return float(plan.tables["Costs"]["discounted"].abs().sum())
