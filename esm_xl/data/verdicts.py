"""An outcome's status in a sentence, for the terminal and the workbooks. Only a proof is called optimal."""

from esm_xl.data.outcome import Outcome
from esm_xl.text.wording import counted, figure

_ROUNDING = 1e-9
_WITHOUT_PLAN = {
    "valid": "The input is valid.",
    "invalid": "The input has errors.",
    "infeasible": "No solution: the demand and the limits cannot all be met.",
    "unbounded": "No solution: the cost can fall without limit.",
    "stopped": "Stopped, with no plan.",
}
_DEAD_END = "No solution with this Foresight. The model has one when all years are seen."


def gap_of(upper: float, lower: float) -> float:
    """(upper − lower)/upper"""
    return 0.0 if lower >= upper else (upper - lower) / max(abs(upper), 1e-300)


def _in_per_cent(gap: float) -> str:
    return "0%" if gap < _ROUNDING else f"{figure(100 * gap, 2)}%"


def verdict(outcome: Outcome) -> str:
    if outcome.objective is None:
        return _DEAD_END if outcome.foresight else _WITHOUT_PLAN[outcome.status]
    gap = None if outcome.lower_bound is None else _in_per_cent(gap_of(outcome.objective, outcome.lower_bound))
    if outcome.foresight:
        saving = f"Seeing all years would save at most {gap}." if gap else "The cost of short sight is not known."
        return (
            f"Short-sighted plan: {counted(outcome.foresight, 'planning year')} seen at a time. It is audited over "
            f"all years, but is not proven to be the least-cost plan. {saving}"
        )
    if outcome.status == "optimal":
        return "Optimal: the least-cost plan, proven and audited." + (f" Gap to the bound: {gap}." if gap else "")
    if outcome.status == "within_gap":
        return f"Within the gap: the plan works in every hour, and no plan is more than {gap} cheaper."
    return f"Stopped early: the plan works in every hour, but another may be up to {gap} cheaper."


def status_in_words(outcome: Outcome) -> str:
    """For a list of runs. A short-sighted plan has the status within_gap, which would mislead there."""
    return "short-sighted" if outcome.foresight and outcome.status == "within_gap" else outcome.status


def cost_of_short_sight(outcome: Outcome) -> float:
    """Of a plan with a lower bound. With a gap, the most that it can be."""
    assert outcome.objective is not None and outcome.lower_bound is not None
    is_rounding = gap_of(outcome.objective, outcome.lower_bound) < _ROUNDING
    return 0.0 if is_rounding else outcome.objective - outcome.lower_bound
