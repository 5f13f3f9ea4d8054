"""Costs that lie far apart, such as a penalty of 1e12 beside fuel at 30, which no solver can weigh in one solve.

The plan is found with the tiers moved closer together. Then each tier, the heaviest first, is minimised and proven at
its own scale, among the optima of those before. The duals add up to those of the true costs.
"""

from dataclasses import dataclass, replace

import numpy as np

from esm_xl.data.inputs import Floats
from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.attempts import proven_optimum
from esm_xl.solving.certificate import is_proven
from esm_xl.solving.engines import Engine, Tell
from esm_xl.solving.engines.choice import in_process
from esm_xl.solving.ties import optimal_face

_FAR_APART = 2.0**12
"""A new tier starts at a cost that is so many times the next below it."""
_COMPRESSED_STEP = 2.0**6
"""What that ratio is brought down to."""


@dataclass(frozen=True)
class Optimum:
    solution: Solution
    face: Program | None = None
    """The program whose feasible points are all the optima. None where there is no optimum."""


def find_optimum(engine: Engine, program: Program, start: Basis | None, tell: Tell) -> Optimum:
    """For a scaled linear program."""
    tiers = cost_tiers(program.cost)
    if len(tiers) > 1:
        rough = proven_optimum(engine, replace(program, cost=compressed(tiers)), start, tell)
        if rough.verdict == "no_solution" and program.cannot_be_unbounded:
            return Optimum(rough)
        if rough.verdict == "optimal":
            optimum = _tier_by_tier(in_process(engine), program, tiers, rough)
            if is_proven(program, optimum.solution):
                return optimum
            # Some heavy cost pays after all, so the tiers must be weighed against each other.
            start = rough.basis
    found = proven_optimum(engine, program, start, tell)
    return Optimum(found, optimal_face(program, found) if found.verdict == "optimal" else None)


def cost_tiers(cost: Floats) -> list[Floats]:
    """Costs that add up to `cost`, each with the columns of one tier. The lightest comes first."""
    sizes = np.unique(np.abs(cost[cost != 0]))
    tier_starts = sizes[1:][sizes[1:] >= _FAR_APART * sizes[:-1]]
    tier_of_column = np.searchsorted(tier_starts, np.abs(cost), side="right")
    return [np.where(tier_of_column == tier, cost, 0.0) for tier in range(len(tier_starts) + 1)]


def compressed(tiers: list[Floats], step: float = _COMPRESSED_STEP) -> Floats:
    """The lightest tier as it is, and each other scaled down to start `step` times above the one before."""
    cost = tiers[0]
    for tier in tiers[1:]:
        least = np.abs(tier[tier != 0]).min()
        cost = cost + tier * (step * np.abs(cost).max() / least)
    return cost


def at_moderate_costs(engine: Engine, program: Program, optimum: Solution) -> tuple[Program, Solution]:
    """Costs at which this plan is optimal too, and their duals, in which a paid penalty does not drown the rest."""
    tiers = cost_tiers(program.cost)
    if not any(tier @ optimum.x for tier in tiers[1:]):
        return program, optimum
    moderate = replace(program, cost=compressed(tiers, _FAR_APART))
    found = proven_optimum(in_process(engine), moderate, optimum.basis, tell=lambda news: None)
    found = replace(found, x=optimum.x)
    return (moderate, found) if is_proven(moderate, found) else (program, optimum)


def _tier_by_tier(engine: Engine, program: Program, tiers: list[Floats], rough: Solution) -> Optimum:
    """The compressed costs give only the place to start, so they leave no trace in the prices."""
    face, found = program, rough
    duals = np.zeros_like(rough.duals)
    for tier in reversed(tiers):
        stage = replace(face, cost=tier)
        found = replace(found, duals=np.zeros_like(duals))
        # A penalty that is not paid needs no solve, and no duals.
        if not is_proven(stage, found):
            # Pinned duals have rounding errors. In a heavy tier, they would rule out what lighter ones prefer.
            found = proven_optimum(engine, stage, found.basis, lambda news: None, may_pin=tier is tiers[0])
        if found.verdict != "optimal":
            return Optimum(Solution("stopped"))
        duals += found.duals
        face = optimal_face(stage, found)
    basis = found.basis and Basis.at(program, found.x, found.basis.columns, found.basis.rows)
    basis = basis and found.basis and replace(basis, pinned_duals=found.basis.pinned_duals)
    return Optimum(replace(rough, x=found.x, duals=duals, basis=basis), face)
