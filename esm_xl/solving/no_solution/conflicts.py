"""Finds the smallest changes that give an infeasible model a solution, and sorts them into independent conflicts."""

from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from esm_xl.data.inputs import Bools, Floats, Ints
from esm_xl.data.outcome import Change
from esm_xl.data.program import Solution
from esm_xl.solving.no_solution.levers import FACTS, Levers
from esm_xl.solving.solver import Solver

_ROWS_FOR_ALTERNATIVES = 40_000
"""Each alternative is another solve, so a large model gets few and a small one all."""
_FEWEST_TRIES, _MOST_TRIES = 2, 30


@dataclass
class Knot:
    """Rules that cannot hold together."""

    rows: Bools
    pulled: Ints
    """The levers of its first remedy."""
    involved: Ints
    """Every lever that would ease it, those that ease it most first."""
    remedies: list[tuple[Change, ...]] = field(default_factory=list)


def find_knots(levers: Levers, solver: Solver) -> tuple[list[Knot], Floats]:
    """The conflicts, and how far their first remedies move each lever column. No conflicts if it is feasible."""
    found = solver.solve(levers.program(levers.weight, levers.room))
    if found.verdict != "optimal":
        return [], np.zeros(0)
    amounts = levers.amounts(found.x)
    knots = [knot for knot in _separate(levers, found) if knot.remedies[0]]
    tries = int(np.clip(_ROWS_FOR_ALTERNATIVES // max(len(found.duals), 1), _FEWEST_TRIES, _MOST_TRIES))
    by_turns = zip_longest(*([(knot, name) for name in _other_parameters(levers, knot)] for knot in knots))
    for knot, parameter in [pair for turn in by_turns for pair in turn if pair][:tries]:
        solver.tell(f"trying {parameter} instead")
        if (remedy := _alternative(levers, solver, amounts, knot, parameter)) and remedy not in knot.remedies:
            knot.remedies.append(remedy)
    for knot in knots:
        knot.remedies.sort(key=lambda remedy: any(change.parameter in FACTS for change in remedy))
    return knots, amounts


def _separate(levers: Levers, found: Solution) -> list[Knot]:
    """The rows with a dual are the proof of infeasibility. Parts of it that share no column are independent."""
    program, height = levers.model.program, len(found.duals)
    pulled = np.unique(levers.owner[levers.amounts(found.x) > 0])
    if not pulled.size:
        return []
    by_lever = sparse.csr_array((np.ones(len(levers.owner)), (np.arange(len(levers.owner)), levers.owner)))
    proof = sparse.diags_array((found.duals != 0) * 1.0)
    links = proof @ sparse.hstack(
        [abs(program.matrix[:, program.high > 0]), (abs(levers.matrix) @ by_lever)[:, pulled]]
    )
    links.eliminate_zeros()
    _, part = connected_components(sparse.block_array([[None, links], [links.T, None]]), directed=False)
    knots = []
    for number in dict.fromkeys(part[-len(pulled) :].tolist()):
        rows, own = (part[:height] == number) & (found.duals != 0), pulled[part[-len(pulled) :] == number]
        duals = found.duals * rows
        easing = levers.matrix.T @ duals
        easing[easing <= 1e-9 * (abs(levers.matrix).T @ np.abs(duals))] = 0
        ease = by_lever.T @ (easing / levers.weight)
        others = np.argsort(-ease, kind="stable")[: np.count_nonzero(ease)]
        knots.append(Knot(rows, own, np.r_[own, others[~np.isin(others, own)]], [levers.changes(found.x, own)]))
    return knots


def _other_parameters(levers: Levers, knot: Knot) -> list[str]:
    # Where the first remedy mixes parameters, each of those alone is an alternative too.
    mixed = len({levers.all[number].parameter for number in knot.pulled}) > 1
    names = dict.fromkeys(levers.all[n].parameter for n in knot.involved[0 if mixed else len(knot.pulled) :])
    # Lowering demand is the alternative that nearly always exists, so it keeps a place among the first two.
    ranked = sorted(names, key=lambda name: (name in FACTS, name != "Demand"))
    return sorted(ranked, key=lambda name: 0.5 if name == "Demand" else ranked.index(name))


def _alternative(levers: Levers, solver: Solver, amounts: Floats, knot: Knot, parameter: str) -> tuple[Change, ...]:
    """Undo one conflict with one parameter alone, while every other conflict has its first remedy."""
    allowed = np.array([lever.parameter == parameter for lever in levers.all])
    own = np.isin(np.arange(len(levers.all)), knot.pulled)
    elsewhere = np.isin(np.arange(len(levers.all)), levers.owner[amounts > 0]) & ~own
    if allowed[own].all():
        allowed &= ~own
    allowed &= ~elsewhere
    room = np.where(allowed[levers.owner], levers.room, np.where(elsewhere[levers.owner], amounts * (1 + 1e-9), 0))
    found = solver.solve(levers.program(levers.weight * allowed[levers.owner], room))
    return levers.changes(found.x, np.flatnonzero(allowed)) if found.verdict == "optimal" else ()
