"""Checks across sheets, on one scenario's arrays. Importing a module registers its checks."""

from collections.abc import Collection

from esm_xl.checks.across import (  # noqa: F401
    assets,
    contradictions,
    fuel_chains,
    gaps,
    hours,
    implausible,
    magnitudes,
    markets,
    modes,
    own_limits,
    plants,
    routes,
    seasons,
    series,
    years,
)
from esm_xl.checks.across.registry import CHECKS, DOUBTS
from esm_xl.checks.across.system import System
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Cell, Problem

__all__ = ["check_across", "contradictions"]


def check_across(inputs: Inputs, damaged: Collection[str] = (), known: Collection[Problem] = ()) -> list[Problem]:
    """`known` is what was found while reading, whose cells are not doubted again."""
    problems = [problem for check, sheets in CHECKS if sheets.isdisjoint(damaged) for problem in check(inputs)]
    problems = _without_explained_magnitudes(problems, known)
    # A slip of unit often ends in a contradiction, so that one error does not silence the doubts.
    errors = [p for p in problems if p.severity == "error" and p.code != contradictions.CONTRADICTION]
    if damaged or errors:
        return problems
    return problems + _doubts(inputs, [*known, *problems])


def _without_explained_magnitudes(problems: list[Problem], known: Collection[Problem]) -> list[Problem]:
    """A thousands mark read as a decimal mark is the cause of its odd size. No other warning about a cell is."""
    explained = {cell for problem in known if problem.code == "thousands-mark" for cell in _cells_of(problem)}
    return [p for p in problems if p.code != "odd-magnitude" or not explained.issuperset(_cells_of(p))]


def _doubts(inputs: Inputs, known: list[Problem]) -> list[Problem]:
    """A value that is questioned once is not questioned again, since one slip shows in many comparisons."""
    system = System(inputs)
    parameter_sheets = {field.sheet for field in inputs.fields.values()}
    questioned = {cell for problem in known if problem.severity == "warning" for cell in _cells_of(problem)}
    found = []
    for ask in DOUBTS:
        fresh = [p for p in ask(system) if p.sheet not in parameter_sheets or _cells_of(p)[0] not in questioned]
        questioned |= {cell for problem in fresh for cell in _cells_of(problem)}
        found += fresh
    return found


def _cells_of(problem: Problem) -> list[Cell]:
    return [Cell(problem.sheet or "", problem.cell or ""), *problem.related]
