"""The runs of a stress test and of a hedge, and what the two studies share."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from esm_xl.checks import CONTRADICTION, Checked, Checker
from esm_xl.data import names
from esm_xl.data.builds import BUILT_KINDS, PROJECTS, Builds
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import EXIT_STATUS, Outcome
from esm_xl.data.problems import Problem, error, warning
from esm_xl.results import stacked_tables
from esm_xl.results.futures import BROKEN_LIMITS, SHORTAGES, audited_scenario
from esm_xl.schema.records import PLANTS
from esm_xl.solving.futures import Commitment, NoCommonPlan, operate, solve_hedge
from esm_xl.text.wording import figure, listing
from esm_xl.workflows.foresight import seeing_all_years
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.studies.run_key import checked_parts
from esm_xl.workflows.studies.runs import Task

_SHARED_WITHIN = 1e-6
_NOT_BY_SCENARIO = ("NewCapacity", PROJECTS, "Prices", "EmissionPrices")


@dataclass(frozen=True)
class HeldPlan(Task):
    """Operates a plan's builds in one scenario."""

    builds: Builds
    commitment: Commitment

    def key_parts(self) -> list[object]:
        return [self.builds, *self.commitment.key_parts()]

    def perform(self, planner: Planner) -> Outcome:
        with planner.progress.stage("solve"):
            planner.start_clock()
            operation = operate(self.inputs, self.builds, self.commitment, planner.solver, (planner.gap or 0) / 100)
        if operation is None:  # The cause is in the scenario, whatever the plan.
            return _unexplained(planner.plan(self.checked))
        with planner.progress.stage("audit"):
            outcome = audited_scenario(operation.model, operation.x, operation.within_gap, operation)
        if operation.left_out:
            message = f"This scenario has no place for {listing(operation.left_out, 3)}, which is left out."
            outcome.problems.append(warning("plan-differs", None, message))
        outcome.problems += self._moved_projects(outcome)
        return _completed(outcome, self.checked, planner)

    def _moved_projects(self, outcome: Outcome) -> Iterator[Problem]:
        if PROJECTS not in outcome.tables:
            return
        rows = outcome.tables[PROJECTS]
        built = Builds({}, dict(zip(rows["plant"], rows["year"], strict=True)), {})
        for name in {names.key(name): name for name in (*self.builds.projects, *built.projects)}.values():
            planned, year = self.builds.year_of(name), built.year_of(name)
            if planned != year and min(filter(None, (planned, year))) <= self.commitment.until:
                here, there = (f"built in {found}" if found else "not built" for found in (year, planned))
                message = f"This scenario lists {name} differently, so it is {here}. In the plan it is {there}."
                yield warning("plan-differs", PLANTS.name, message)


@dataclass(frozen=True)
class Hedging(Task):
    """Finds the builds of least expected cost. The outcome's `runs` are its scenarios, of which `checked` is one."""

    scenarios: Sequence[Checked]
    probabilities: Sequence[float]
    commitment: Commitment

    def key_parts(self) -> list[object]:
        of_scenarios = (part for one in self.scenarios for part in (_inputs(one).scenario, *checked_parts(one)))
        return [*of_scenarios, self.probabilities, *self.commitment.key_parts()]

    def perform(self, planner: Planner) -> Outcome:
        scenarios, gap = [_inputs(one) for one in self.scenarios], (planner.gap or 0) / 100
        with planner.progress.stage("solve"):
            planner.start_clock()
            hedge = solve_hedge(scenarios, self.probabilities, self.commitment, planner.solver, gap)
        if isinstance(hedge, NoCommonPlan):
            return Outcome("infeasible", [error("infeasible", None, _no_common_plan(hedge))])
        if hedge.largest_difference > _SHARED_WITHIN:
            message = "The audit failed: the scenarios do not build the same. Try another --solver."
            return Outcome("stopped", [error("audit-failed", None, message)])
        runs, within_gap = {}, hedge.solution.within_gap or hedge.stop is not None
        with planner.progress.stage("audit"):
            for checked, model, x in zip(self.scenarios, hedge.models, hedge.points, strict=True):
                run = _completed(audited_scenario(model, x, within_gap), checked, planner)
                runs[model.inputs.scenario] = run
                if run.objective is None:
                    return run
        expected = sum(p * (run.objective or 0) for p, run in zip(self.probabilities, runs.values(), strict=True))
        bound = None if hedge.solution.bound is None else min(hedge.solution.bound, expected)
        if hedge.stop is None:
            return Outcome(run.status, objective=expected, lower_bound=bound, runs=runs)
        message = f"{hedge.stop} This is the best plan that was found by then."
        return Outcome("stopped", [error(hedge.stop.code, None, message)], expected, bound, runs=runs)


def checked_scenarios(checker: Checker, named: Sequence[str] = ()) -> dict[str, Checked]:
    """All, if none is named."""
    chosen = list(dict.fromkeys(map(checker.scenario, named))) or checker.scenarios
    reason = "Operation, and the plans made for comparison, see all years at once."
    return {scenario.name: seeing_all_years(checker.check(scenario), reason) for scenario in chosen}


def for_holding(checked: Checked) -> Checked:
    """That a scenario has no solution is no mistake here: the run measures how far the plan falls short."""
    problems = [problem for problem in checked.problems if problem.code not in (CONTRADICTION, "no-supply")]
    return replace(checked, problems=problems)


def tables_by_scenario(runs: Mapping[str, Outcome]) -> dict[str, pd.DataFrame]:
    solved = {name: run.tables for name, run in runs.items() if run.tables}
    tables = {}
    for name in (*SHORTAGES, BROKEN_LIMITS) if solved else ():
        parts = {scenario: own[name] for scenario, own in solved.items()}
        filled = {scenario: part for scenario, part in parts.items() if len(part)} or parts
        tables[name] = pd.concat(filled, names=["scenario"]).reset_index(level=0).reset_index(drop=True)
    stacked = stacked_tables(runs, "scenario")
    return tables | {name: table for name, table in stacked.items() if name not in _NOT_BY_SCENARIO}


def tell_of_other_runs(outcome: Outcome, others: Mapping[str, Outcome]) -> None:
    """Of those that only serve for comparison. One that was stopped leaves a figure missing, and counts."""
    for name, run in others.items():
        if run.status == "stopped":
            errors = [problem for problem in run.problems if problem.severity == "error"]
            outcome.problems[:0] = [replace(problem, message=f"In {name}: {problem.message}") for problem in errors]
            outcome.status = "stopped"
        elif run.status == "within_gap" and outcome.status == "optimal":
            outcome.status = "within_gap"


def without_best_plan(runs: Mapping[str, Outcome], best: Mapping[str, Outcome]) -> Iterator[Problem]:
    for name, run in best.items():
        if runs[name].tables and EXIT_STATUS[run.status] and run.status != "stopped":
            message = (
                f"{name} has no least-cost plan of its own, so the regret is not known. To see why, "
                f'type: esm-xl solve --scenario "{name}"'
            )
            yield warning("no-best-plan", None, message)


def adapting_assets(inputs: Inputs, commitment: Commitment) -> list[str]:
    """Those that cost nothing to build."""
    found = (inputs.members_where(kind.index, commitment.adapts(inputs, kind)) for kind in BUILT_KINDS)
    return list(dict.fromkeys(str(name) for members in found for name in members))


def _inputs(checked: Checked) -> Inputs:
    return Task(checked).inputs


def _completed(outcome: Outcome, checked: Checked, planner: Planner) -> Outcome:
    solver, substitution = planner.solver.identity()
    replaced = [warning("solver-replaced", None, substitution)] if substitution else []
    return replace(outcome, solver=solver, problems=[*outcome.problems, *checked.problems, *replaced])


def _unexplained(own: Outcome) -> Outcome:
    if own.objective is None:
        return own
    message = "The solver found no way to operate the plan, even with demand unserved. Try another --solver."
    return Outcome("stopped", [error("solver-failed", None, message)])


def _no_common_plan(found: NoCommonPlan) -> str:
    lines = ["Each scenario has a plan of its own, but no one plan suits them all. At their most alike, they build:"]
    for decision, values in found.differences[:3]:
        amounts = {
            name: ("built" if value > 0.5 else "not built") if decision.table == PROJECTS else figure(value, 4)
            for name, value in values.items()
        }
        lines.append(f"{decision.table} of {decision}: {listing([f'{amounts[name]} in {name}' for name in amounts])}.")
    lines.append(
        "Make the limits on what is built the same in all scenarios, give an UnmetDemandPenalty, or share fewer "
        "years with --until."
    )
    return "\n  ".join(lines)
