"""Joins the parts of an explanation."""

from esm_xl.data.inputs import Floats, Inputs
from esm_xl.data.outcome import Conflict, Outcome, Status
from esm_xl.data.problems import error
from esm_xl.model import build_model
from esm_xl.solving.no_solution.advice import advice
from esm_xl.solving.no_solution.conflicts import Knot, find_knots
from esm_xl.solving.no_solution.levers import FACTS, Levers
from esm_xl.solving.no_solution.shortage import find_shortage, shortage_sentence
from esm_xl.solving.no_solution.unbounded import unbounded_growth
from esm_xl.solving.solver import Solver
from esm_xl.text.wording import listing


def explain(inputs: Inputs, solver: Solver) -> Outcome:
    """For a model in which the solver, or a check, found no solution."""
    solver.tell("finding out why there is no solution")
    levers = Levers(build_model(inputs, relaxable=True))
    knots, amounts = find_knots(levers, solver)
    if knots:
        shortages = find_shortage(levers, amounts, knots, solver)
        return _outcome("infeasible", [_conflict(levers, *pair) for pair in zip(knots, shortages, strict=True)])
    if growth := unbounded_growth(build_model(inputs), solver):
        return _outcome("unbounded", growth)
    message = (
        "The solver found no solution, yet no limit is out of reach by more than rounding. Loosen any limit that is "
        "meant to be met exactly, or try another --solver."
    )
    return Outcome("stopped", [error("solver-failed", None, message)])


def _conflict(levers: Levers, knot: Knot, shortage: Floats) -> Conflict:
    involved = [levers.all[number] for number in knot.involved]
    limits = listing(list(dict.fromkeys(lever.parameter for lever in involved if lever.parameter not in FACTS)))
    headline = shortage_sentence(levers.model, knot, shortage, limits)
    if not headline:
        verb = "cannot be met" if len(involved) == 1 else "cannot hold together"
        headline = f"{listing(involved, 4)} {verb}."
    cells = [change.cell for remedy in knot.remedies for change in remedy] + [lever.cell for lever in involved]
    return Conflict(headline, tuple(knot.remedies), advice(knot.remedies), tuple(dict.fromkeys(cells)))


def _outcome(status: Status, conflicts: list[Conflict]) -> Outcome:
    problems = [error(status, c.cells[0], f"{c.headline} {c.advice}", c.cells[1:]) for c in conflicts]
    return Outcome(status, problems, conflicts=conflicts)
