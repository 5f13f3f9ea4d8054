"""What a reader must know before trusting a sweep's figures."""

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from esm_xl.results.sweeps.sweep import Sweep
from esm_xl.results.sweeps.which_runs import in_which_runs, runs_listed
from esm_xl.text.wording import counted, listing

_WITHOUT_PLAN = {
    "infeasible": "no solution",
    "unbounded": "a cost that falls without limit",
    "invalid": "inputs that are not allowed",
}
_FEW_SAMPLES = 50


def of_shortfalls(sweep: Sweep) -> Iterator[str]:
    """Runs with no plan, and plans that leave demand unmet."""
    design, runs, plans = sweep.design, sweep.study.outcome.runs, sweep.study.plans
    missing = [run for run in runs if run not in plans]
    statuses = Counter(runs[run].status for run in missing)
    reasons = listing(
        [f"{count:,} with {_WITHOUT_PLAN.get(status, 'a solve that stopped')}" for status, count in statuses.items()]
    )
    if not plans:
        yield f"No run has a plan: {reasons}."
    elif missing and design.method == "samples":
        where = in_which_runs(design, pd.Series({run: run not in plans for run in runs}))
        yield (
            f"There is no plan in {len(missing):,} of {len(runs):,} samples ({reasons}){where}. The figures here "
            f"cover only the other {len(plans):,}, so they may leave out the hardest cases."
        )
    elif missing:
        yield f"There is no plan for: {runs_listed(missing)} ({reasons}). The figures here leave that out."

    flows = {run: plan.flows.index.get_level_values("flow") for run, plan in plans.items()}
    is_short = pd.Series({run: "Unmet demand" in found for run, found in flows.items()})
    if is_short.any():
        yield (
            f"Demand is not fully met in {is_short.sum():,} of {counted(len(plans), 'plan')}"
            f"{in_which_runs(design, is_short)}. The cost includes the penalty for that."
        )


def on_reading_the_figures(sweep: Sweep) -> Iterator[str]:
    runs, plans = sweep.study.outcome.runs, sweep.study.plans
    if sweep.cost.varies and any(swept.column.startswith("DiscountRate") for swept in sweep.design.inputs):
        yield (
            "A higher discount rate makes later costs count for less. That lowers the total even for the same plan, "
            "and is not a saving."
        )
    if unproven := sum(runs[run].status != "optimal" for run in plans):
        yield (
            f"Not proven to be of least cost: {counted(unproven, 'plan')}. Differences in cost, and in what is built, "
            "may come from that and not from the inputs."
        )
    if sweep.design.method == "samples":
        yield _precision(len(plans))


def _precision(count: int) -> str:
    """Both figures hold with 95% confidence for independent draws. A Latin hypercube does about as well, or better."""
    margin, unseen = count**-0.5, 1 - 0.05 ** (1 / count)
    advice = " Take this as a first look, and use 100 samples or more." if count < _FEW_SAMPLES else ""
    return (
        f"With {counted(count, 'plan')}, a share of the samples can be off by {100 * margin:.0f} percentage points, "
        f"and what was never seen could still happen in {unseen:.0%} of cases.{advice}"
    )
