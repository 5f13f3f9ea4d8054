"""Joins the parts of an explanation: what is short, what is missing, and what to change."""

from collections.abc import Callable

from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Conflict, Outcome, Status
from esm_xl.data.problems import Place, Problem, error
from esm_xl.model import Model, build_model
from esm_xl.schema.fields import PLANT_CAPACITY
from esm_xl.solving.no_solution.advice import advice
from esm_xl.solving.no_solution.conflicts import Cause, find_causes
from esm_xl.solving.no_solution.elastic import Elastic
from esm_xl.solving.no_solution.headlines import headlines
from esm_xl.solving.no_solution.limits import Nature
from esm_xl.solving.no_solution.missing import Omission, find_omissions
from esm_xl.solving.no_solution.remedies import Remedy, find_remedies, worth_telling
from esm_xl.solving.no_solution.shortage import Shortage, find_shortages
from esm_xl.solving.no_solution.unbounded import unbounded_growth
from esm_xl.solving.solver import Solver
from esm_xl.text.wording import listing

_NO_LIMIT_HELPS = "Add a technology, a storage or a route that can supply it, or give an UnmetDemandPenalty."


def explain(inputs: Inputs, solver: Solver, build: Callable[..., Model] = build_model) -> Outcome:
    """For a model in which the solver, or a check, found no solution. `build` is what made it."""
    solver.tell("finding out why there is no solution")
    if outcome := _infeasible(build(inputs, relaxable=True), solver):
        return outcome
    if conflicts := unbounded_growth(build(inputs), solver):
        problems = [_problem("unbounded", conflict, conflict.cells[0]) for conflict in conflicts]
        return Outcome("unbounded", problems, conflicts=conflicts)
    message = (
        "The solver found no solution, yet no limit is out of reach by more than rounding. Loosen any limit that is "
        "meant to be met exactly, or try another --solver."
    )
    return Outcome("stopped", [error("solver-failed", None, message)])


def _infeasible(relaxable: Model, solver: Solver) -> Outcome | None:
    elastic = Elastic(relaxable)
    solution = solver.solve(elastic.program(elastic.price, elastic.room))
    causes = find_causes(elastic, solution) if solution.verdict == "optimal" else []
    if not causes:
        return None
    shortages = find_shortages(elastic, solution.x, causes, solver)
    omissions = [find_omissions(cause, own) for cause, own in zip(causes, shortages, strict=True)]
    settled = [any(omission.decisive for omission in own) for own in omissions]
    remedies = find_remedies(elastic, solution.x, causes, settled, solver)
    outcome = Outcome("infeasible")
    for parts in zip(causes, shortages, omissions, remedies, strict=True):
        conflict, place = _conflict(relaxable.inputs, *parts)
        outcome.conflicts.append(conflict)
        outcome.problems.append(_problem("infeasible", conflict, place))
    return outcome


def _conflict(
    inputs: Inputs, cause: Cause, shortages: list[Shortage], omissions: list[Omission], remedies: list[Remedy]
) -> tuple[Conflict, Place]:
    """And the place to look at first."""
    findings = [*headlines(cause, shortages), *(omission.line for omission in omissions)]
    options = tuple(remedy.changes for remedy in worth_telling(remedies))
    likely_slip = next((omission for omission in omissions if omission.decisive or not options), None)
    lines = advice(options, follows_a_fix=likely_slip is not None) or [_NO_LIMIT_HELPS]

    changed = [change.cell for changes in options for change in changes]
    # A resource that is far too small is no advice, but it may be a wrong unit.
    resources = [remedy for remedy in remedies if remedy.nature == Nature.PHYSICAL]
    if untold := [change.cell for remedy in resources for change in remedy.changes if change.cell not in changed]:
        lines.append(f"It also depends on {listing(list(dict.fromkeys(untold)), 3)}: check for a mistake there.")

    cells = tuple(dict.fromkeys([*changed, *untold, *(limit.cell for limit in cause.involved)]))
    conflict = Conflict("\n".join(findings), options, "\n".join(lines), cells)
    return conflict, _as_spelt(inputs, likely_slip.sheet) if likely_slip else cells[0]


def _as_spelt(inputs: Inputs, sheet: str) -> str:
    return inputs.field_of(PLANT_CAPACITY.name if sheet == PLANT_CAPACITY.sheet else sheet).sheet


def _problem(status: Status, conflict: Conflict, place: Place) -> Problem:
    """Lines after the first are indented, so that they stand under their error in the terminal."""
    lines = [*conflict.headline.splitlines(), *conflict.advice.splitlines()]
    return error(status, place, "\n  ".join(lines), [cell for cell in conflict.cells if cell != place])
