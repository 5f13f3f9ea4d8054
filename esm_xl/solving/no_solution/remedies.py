"""The ways out of each cause: changes of policy first, physical facts last, and none that nobody could act on."""

import contextlib
import math
from dataclasses import dataclass

import numpy as np

from esm_xl.data.numpy_types import Bools, Floats
from esm_xl.data.outcome import Change
from esm_xl.schema import declaration
from esm_xl.solving.no_solution.conflicts import Cause
from esm_xl.solving.no_solution.elastic import Elastic
from esm_xl.solving.no_solution.limits import EXISTING, Nature
from esm_xl.solving.solver import Solver, SolverStopped

_ROWS_FOR_ALTERNATIVES = 60_000
"""Each alternative is another solve, so a large model gets few and a small one all."""
_FEWEST_TRIES, _MOST_TRIES = 2, 30
_LAST_RESORT = 1e5
"""The price of a cause's first remedy in a try without it. To forbid it takes a solver three times as long."""
_FAR_FETCHED = 0.5
"""A physical fact is not likely to be wrong by more than this share of itself."""


@dataclass(frozen=True)
class Remedy:
    """Changes that end one cause, if they are made together."""

    changes: tuple[Change, ...]
    slack: Floats
    """The same, in the elastic LP."""
    nature: Nature
    """Of its least welcome change."""
    far_fetched: frozenset[Nature]
    """The natures of the facts that it changes beyond belief."""

    @property
    def rank(self) -> tuple[Nature, bool, int, float]:
        """Of two alike, the simpler comes first, and then the smaller."""
        parameters = {change.parameter for change in self.changes}
        return self.nature, bool(self.far_fetched), len(parameters), max(map(_relative_size, self.changes))


def find_remedies(
    elastic: Elastic, x: Floats, causes: list[Cause], settled: list[bool], solver: Solver
) -> list[list[Remedy]]:
    """For each cause, the best first. `x` is the elastic LP's optimum. A `settled` cause needs no alternatives."""
    first = [_remedy(elastic, x, cause.loosened) for cause in causes]
    found = [[remedy] for remedy in first]
    unsettled = [number for number in range(len(causes)) if not settled[number]]
    rows = max(len(elastic.model.program.row_low), 1)
    tries_left = int(np.clip(_ROWS_FOR_ALTERNATIVES // rows, _FEWEST_TRIES, _MOST_TRIES))
    # What has been found stays true if time runs out.
    with contextlib.suppress(SolverStopped):
        for turn, number in enumerate(unsettled):
            own = found[number]
            elsewhere = sum((other[0].slack for other in found if other is not own), np.zeros(len(elastic.owner)))
            fair_share = math.ceil(tries_left / (len(unsettled) - turn))
            for parameter, allowed in _other_limits(causes[number])[:fair_share]:
                solver.tell(f"trying {declaration(parameter).sheet} instead")
                tries_left -= 1
                if remedy := _alternative(elastic, solver, allowed, first[number].slack, elsewhere):
                    own.append(remedy)
                    own.sort(key=lambda remedy: remedy.rank)
    return [_without_repeats(own) for own in found]


def worth_telling(remedies: list[Remedy]) -> list[Remedy]:
    """Giving up most of a demand is never advice. Much more of a resource is, but only where no policy will do."""
    if any(remedy.nature == Nature.POLICY for remedy in remedies):
        return [remedy for remedy in remedies if not remedy.far_fetched]
    return [remedy for remedy in remedies if Nature.DEMAND not in remedy.far_fetched]


def _other_limits(cause: Cause) -> list[tuple[str, Bools]]:
    """For each parameter involved, the limits that may move in a try with it alone."""
    limits = cause.elastic.limits
    kinds = dict.fromkeys((limit.nature, limit.parameter) for limit in cause.involved)
    tries = []
    for nature, parameter in sorted(kinds, key=lambda kind: kind[0]):
        allowed = np.array([limit.parameter == parameter and limit.nature <= nature for limit in limits])
        if allowed[cause.loosened].all():
            # That would only find the first remedy again, so its other cells are tried.
            allowed &= ~cause.loosened
        if (allowed & (cause.easing > 0)).any():
            tries.append((parameter, allowed))
    return tries


def _alternative(elastic: Elastic, solver: Solver, allowed: Bools, first: Floats, elsewhere: Floats) -> Remedy | None:
    """With the allowed limits in place of the slack `first`, while other causes have the slack `elsewhere`."""
    allowed = allowed & ~elastic.loosened(elsewhere)
    may_move = elastic.by_slack(allowed)
    last_resort = (first > 0) & ~may_move & (elsewhere == 0)
    price = (may_move + _LAST_RESORT * last_resort) / elastic.size
    room = np.where(may_move, elastic.room, (elsewhere + first * last_resort) * (1 + 1e-9))
    solution = solver.solve(elastic.program(price, room))
    if solution.verdict != "optimal" or elastic.slack(solution.x)[last_resort].any():
        return None
    remedy = _remedy(elastic, solution.x, allowed)
    return remedy if remedy.changes else None


def _remedy(elastic: Elastic, x: Floats, among: Bools) -> Remedy:
    changed = elastic.changes(x, among)
    return Remedy(
        changes=tuple(change for _, change in changed),
        slack=elastic.slack(x) * elastic.by_slack(among),
        nature=max((limit.nature for limit, _ in changed), default=Nature.POLICY),
        far_fetched=frozenset(limit.nature for limit, change in changed if _is_far_fetched(limit.nature, change)),
    )


def _relative_size(change: Change) -> float:
    """Lifting a ban, or dropping a rule, counts as 100%."""
    if change.old == 0 or math.isnan(change.new):
        return 1.0
    return abs(change.new / change.old - 1)


def _is_far_fetched(nature: Nature, change: Change) -> bool:
    """A policy can be given up, and a plant that exists can be closed."""
    if nature == Nature.POLICY or change.parameter in EXISTING:
        return False
    return _relative_size(change) > _FAR_FETCHED


def _without_repeats(remedies: list[Remedy]) -> list[Remedy]:
    """One that has all the changes of a better one adds nothing."""
    kept: list[Remedy] = []
    for remedy in remedies:
        if not any(all(change in remedy.changes for change in better.changes) for better in kept):
            kept.append(remedy)
    return kept
