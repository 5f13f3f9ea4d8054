"""`hedge`: the one plan of least expected cost, beside the plans that are made for one scenario each."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import pandas as pd

from esm_xl.checks import Acceptance, Checked, Checker, builds_of, probabilities_of
from esm_xl.data import names
from esm_xl.data.builds import PLAN_TABLES, PROJECTS
from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import InputError, Problem, error, warning
from esm_xl.reading import Source
from esm_xl.results import Study, futures
from esm_xl.results.futures import HEDGED, HINDSIGHT, plan_for
from esm_xl.solving.futures import Commitment
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome
from esm_xl.workflows.studies import futures_runs
from esm_xl.workflows.studies.futures_runs import Hedging, HeldPlan
from esm_xl.workflows.studies.ledger import Ledger, Prepare
from esm_xl.workflows.studies.runs import Options, Task
from esm_xl.workflows.studies.steps import deliver, gathered, read_for_study, solve_runs, with_jobs
from esm_xl.writing.studies.hedge import write_hedge


def hedge_scenarios(
    progress: Progress, source: Source, output: Path | None, until: int | None, options: Options
) -> Outcome:
    def work() -> Outcome:
        document = read_for_study(progress, source, output)
        with progress.stage("check"):
            checker = Checker(document)
            scenarios = futures_runs.checked_scenarios(checker)
            base = next(iter(scenarios.values())).inputs
            if not base or not all(checked.usable for checked in scenarios.values()):
                return Acceptance(document).apply(Outcome("invalid", checker.check_all()))
            probabilities, remarks = probabilities_of(document, list(scenarios))
            remarks += _check_question(base, probabilities, until)

        commitment = Commitment.of(base, until)
        solve = partial(solve_runs, progress, options=with_jobs(options, list(scenarios.values())), output=output)
        hedging = _Study(document, base, scenarios, probabilities, commitment, solve)
        outcome = hedging.outcome(remarks)
        adapting = futures_runs.adapting_assets(base, commitment)
        write = partial(write_hedge, study=Study(document, base, outcome, hedging.inputs), adapting=adapting)
        return deliver(progress, outcome, output, write)

    return as_outcome(progress, work)


def _check_question(base: Inputs, probabilities: Mapping[str, float], until: int | None) -> list[Problem]:
    if until is not None and until < (first := int(base.years.min())):
        message = f"Nothing is built up to {until}: the first planning year is {first}. Give that year, or a later one."
        raise InputError([error("bad-until", None, message)])
    likely = [name for name, probability in probabilities.items() if probability > 0]
    if len(likely) > 1:
        return []
    message = (
        f"Only the scenario {likely[0]} can come, so the hedged plan is its least-cost plan. Add scenarios, and give "
        "them a probability on the sheet Scenarios."
    )
    return [warning("nothing-to-hedge", None, message)]


def _allows(inputs: Inputs, candidate: str, year: int) -> bool:
    same = (plant for plant in inputs.plants if names.key(plant.name) == names.key(candidate))
    return any(plant.status != "candidate" or (plant.start or 0) <= year for plant in same)


@dataclass
class _Study:
    document: Document
    base: Inputs
    scenarios: Mapping[str, Checked]
    probabilities: Mapping[str, float]
    commitment: Commitment
    solve_runs: Callable[[Mapping[str, Prepare]], Ledger]
    rounds: list[Ledger] = field(default_factory=list)

    @property
    def inputs(self) -> dict[str, Inputs]:
        return {name: checked.inputs for name, checked in self.scenarios.items() if checked.inputs}

    def outcome(self, remarks: list[Problem]) -> Outcome:
        """A scenario with probability 0 does not shape the plan, which is only tested in it."""
        likely = {name: probability for name, probability in self.probabilities.items() if probability > 0}
        own_plans = self._solve({plan_for(name): Task(checked) for name, checked in self.scenarios.items()})
        best = dict(zip(self.scenarios, own_plans.values(), strict=True))
        if any(best[name].objective is None for name in likely):
            return gathered(self.document, best, self.rounds, remarks)

        together = [self.scenarios[name] for name in likely]
        hedge = self._solve({HEDGED: Hedging(together[0], together, list(likely.values()), self.commitment)})[HEDGED]
        if hedge.objective is None:
            return gathered(self.document, {HEDGED: hedge}, self.rounds, remarks)

        chosen = {HEDGED: hedge.runs[next(iter(likely))]} | {plan: run for plan, run in own_plans.items() if run.tables}
        known = {HEDGED: hedge.runs} | {plan_for(name): self._known(name, run, likely) for name, run in best.items()}
        plans = self._in_every_scenario(chosen, known) | {HINDSIGHT: best}
        remarks = [*remarks, *futures_runs.without_best_plan(plans[HEDGED], best)]
        outcome = gathered(self.document, plans[HEDGED], self.rounds, remarks)
        outcome.objective, outcome.lower_bound = hedge.objective, hedge.lower_bound
        others = {f"{plan}, in {name}": run for plan in list(chosen)[1:] for name, run in plans[plan].items()}
        futures_runs.tell_of_other_runs(outcome, {HEDGED: hedge} | others)
        outcome.tables = self._tables(outcome.runs, plans, chosen)
        outcome.findings = futures.hedge_findings(outcome, self.commitment.years(self.base)[-1], self.base)
        outcome.figures = {name.lower(): futures.figures_of(outcome.tables[name]) for name in ("Scenarios", "Plans")}
        return outcome

    def _solve(self, tasks: Mapping[str, Task]) -> dict[str, Outcome]:
        self.rounds.append(self.solve_runs(tasks))
        return self.rounds[-1].outcomes

    def _known(self, scenario: str, own_plan: Outcome, likely: Iterable[str]) -> dict[str, Outcome]:
        """Without solving: a plan in its own scenario, and in those that do not allow a candidate that it builds."""
        projects = own_plan.tables.get(PROJECTS, pd.DataFrame(columns=["status", "year", "plant"]))
        chosen = projects[(projects["status"] == "candidate") & (projects["year"] <= self.commitment.until)]
        refusing = [
            name
            for name in likely
            if not all(map(partial(_allows, self.inputs[name]), chosen["plant"], chosen["year"]))
        ]
        return dict.fromkeys(refusing, Outcome("infeasible")) | {scenario: own_plan}

    def _in_every_scenario(
        self, chosen: Mapping[str, Outcome], known: Mapping[str, Mapping[str, Outcome]]
    ) -> dict[str, dict[str, Outcome]]:
        """By plan and scenario. What is not `known` is solved with the plan's shared builds held."""
        builds = {plan: builds_of(run.tables, self.base) for plan, run in chosen.items()}
        tasks = {
            (plan, name): HeldPlan(futures_runs.for_holding(checked), builds[plan], self.commitment)
            for plan in chosen
            for name, checked in self.scenarios.items()
            if name not in known[plan]
        }
        solved = self._solve({f"{plan}, in {name}": task for (plan, name), task in tasks.items()})
        held = dict(zip(tasks, solved.values(), strict=True))
        return {plan: {name: known[plan].get(name) or held[plan, name] for name in self.scenarios} for plan in chosen}

    def _tables(
        self, runs: Mapping[str, Outcome], plans: Mapping[str, Mapping[str, Outcome]], chosen: Mapping[str, Outcome]
    ) -> dict[str, pd.DataFrame]:
        scenarios = futures.scenario_table(runs, plans[HINDSIGHT], self.inputs)
        scenarios.insert(1, "probability", list(self.probabilities.values()))
        costs = [
            (plan, name, run.objective, "yes" if futures.copes(run) else "no")
            for plan, its_runs in plans.items()
            for name, run in its_runs.items()
        ]
        # In the layout of a result workbook, so that stress can take them as a plan.
        built = {name: table for name, table in chosen[HEDGED].tables.items() if name in PLAN_TABLES}
        return {
            "Plans": futures.plans_table(plans, self.probabilities),
            "Scenarios": scenarios,
            "PlanCosts": pd.DataFrame(costs, columns=["plan", "scenario", "cost", "copes"]).astype({"cost": float}),
            "Choices": futures.choices_table(chosen, self.commitment, self.base),
            **{name: rows[rows["year"] <= self.commitment.until] for name, rows in built.items()},
            **futures_runs.tables_by_scenario(runs),
        }
