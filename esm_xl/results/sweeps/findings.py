"""What a sweep shows, in sentences."""

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from esm_xl.results.sweeps.builds import Build
from esm_xl.results.sweeps.effects import Effect, effects_on
from esm_xl.results.sweeps.importance import influences_on, unexplained
from esm_xl.results.sweeps.measures import Measure
from esm_xl.results.sweeps.sweep import Sweep
from esm_xl.text.units import in_readable_unit, scale_for
from esm_xl.text.wording import counted, figure, listing

_WITHOUT_PLAN = {"infeasible": "no solution", "unbounded": "a cost without limit", "invalid": "inputs out of range"}
_FEW_SAMPLES = 50
_SMALL = 0.05
"""Of the largest effect, or of the variation."""
_POOR_FIT = 0.2
_MOST_TOLD = 3


def findings_of(sweep: Sweep) -> list[str]:
    if not sweep.study.plans:
        return [f"No run has a plan: {_reasons(sweep)}."]
    about_figures = _of_samples(sweep) if sweep.design.method == "samples" else _of_single_inputs(sweep)
    return [
        *_of_missing_plans(sweep),
        *about_figures,
        *_of_discounting(sweep),
        *_of_builds(sweep),
        *_of_precision(sweep),
    ]


def _of_missing_plans(sweep: Sweep) -> Iterator[str]:
    runs, plans = sweep.study.outcome.runs, sweep.study.plans
    missing = [run for run in runs if run not in plans]
    if missing and sweep.design.method == "samples":
        has_none = pd.Series({run: float(run in missing) for run in runs})
        yield (
            f"There is no plan in {len(missing):,} of {len(runs):,} samples ({_reasons(sweep)})"
            f"{_mostly_where(sweep, has_none)}. The figures here cover only the other {len(plans):,}, so they may "
            "leave out the hardest cases."
        )
    elif missing:
        yield f"There is no plan for: {_runs_listed(missing)} ({_reasons(sweep)}). The figures here leave that out."
    if unproven := [run for run in plans if runs[run].status == "stopped"]:
        yield f"Stopped early, with a cost that may be too high: {_runs_listed(unproven)}."


def _runs_listed(runs: list[str]) -> str:
    """A title may have commas of its own."""
    return "; ".join(runs[:_MOST_TOLD]) + (f"; and {len(runs) - _MOST_TOLD:,} more" if len(runs) > _MOST_TOLD else "")


def _reasons(sweep: Sweep) -> str:
    statuses = Counter(run.status for run in sweep.study.outcome.runs.values() if not run.tables)
    return listing(
        [f"{count:,} with {_WITHOUT_PLAN.get(status, 'a solve that stopped')}" for status, count in statuses.items()]
    )


def _of_single_inputs(sweep: Sweep) -> Iterator[str]:
    design, cost = sweep.design, sweep.cost
    if design.reference not in cost.values:
        yield "The reference run has no plan, so the effects of the inputs cannot be measured against it."
        return
    start = in_readable_unit(cost.values[design.reference], cost.unit)
    yield f"The total cost is {start} in the reference run. Over all runs, it is {_from_to(cost, 0, 1)}."
    effects = effects_on(cost, design)
    large = [effect for effect in effects if effect.swing > _SMALL * effects[0].swing]
    for place, effect in enumerate(large[:_MOST_TOLD]):
        rank = " matters most" if place == 0 and len(effects) > 1 else ""
        yield f"{effect.swept.words}{rank}: the cost {_changes(effect, cost, design.reference)}."
    if idle := [effect.swept.words for effect in effects if not effect.swing and len(effect.values) > 1]:
        yield f"No effect on the cost, in the range tried: {listing(idle)}."
    for measure in sweep.totals[1:]:
        largest = effects_on(measure, design)[:1]
        if largest and largest[0].swing:
            changes = _changes(largest[0], measure, design.reference)
            yield f"{measure.name} depend most on {largest[0].swept.words}: the total {changes}."


def _changes(effect: Effect, measure: Measure, reference: str | None) -> str:
    """The largest fall and the largest rise, which need not be at the ends of the range."""
    start, scale, told = abs(measure.values[reference]), scale_for(effect.changes, measure.unit), []
    for verb, change in (("falls", min(0, *effect.changes)), ("rises", max(0, *effect.changes))):
        if change:
            share = f" ({figure(100 * abs(change) / start, 2)}%)" if start > measure.rounding else ""
            value = effect.swept.shown(effect.values[effect.changes.index(change)])
            told.append(f"{verb} by {scale.words(abs(change))}{share} at {value}")
    return ", and ".join(told)


def _of_samples(sweep: Sweep) -> Iterator[str]:
    for measure in sweep.totals:
        median = in_readable_unit(measure.values.median(), measure.unit)
        if not measure.varies:
            yield f"{measure.name}: {median} in every sample."
            continue
        yield (
            f"{measure.name}: {_from_to(measure, 0.1, 0.9)} in 8 of 10 samples, with a median of {median}. "
            f"{_what_matters(sweep, measure)}"
        )


def _what_matters(sweep: Sweep, measure: Measure) -> str:
    influences = influences_on(measure, sweep.design)
    clear = [one for one in influences if one.is_clear and one.share >= _SMALL][:_MOST_TOLD]
    if not influences:
        return "The samples are too few to tell which inputs matter."
    if not clear:
        return "No single input clearly explains the differences."
    causes, rest = listing([f"{one.swept.words} ({one.share:.0%})" for one in clear]), unexplained(influences)
    caution = f" Curves, jumps and inputs that act together cause {rest:.0%}." if rest > _POOR_FIT else ""
    return f"The differences come mainly from {causes}.{caution}"


def _of_discounting(sweep: Sweep) -> Iterator[str]:
    if any(swept.column.startswith("DiscountRate") for swept in sweep.design.inputs):
        yield (
            "A higher discount rate makes later costs count for less. That lowers the total even for the same plan, "
            "and is not a saving."
        )


def _of_builds(sweep: Sweep) -> Iterator[str]:
    """Of the projects, or of the technologies in a model that has no candidates."""
    builds = [build for build in sweep.builds if build.kind == "project"] or sweep.builds
    plans = len(sweep.study.plans)
    if plans < 2:
        return
    if always := [build.name for build in builds if build.count == plans]:
        yield f"Built in all {plans:,} plans: {listing(always, 8)}."
    sometimes = [build for build in builds if 0 < build.count < plans]
    for build in sometimes[:_MOST_TOLD]:
        yield f"{build.name} is built in {build.count:,} of {plans:,} plans{_when_built(sweep, build)}."
    if more := [f"{build.name} ({build.count:,})" for build in sometimes[_MOST_TOLD:]]:
        yield f"Also built in only some plans: {listing(more, 8)}."
    if never := [build.name for build in builds if not build.count]:
        yield f"Built in no plan: {listing(never, 8)}."


def _when_built(sweep: Sweep, build: Build) -> str:
    is_built = build.years.notna()
    if sweep.design.method == "samples":
        return _mostly_where(sweep, is_built.astype(float))
    if sweep.design.method == "grid" or sweep.design.reference not in is_built:
        return ""
    usually = is_built[sweep.design.reference]
    return f", {'but not' if usually else 'only'} with: {_runs_listed(list(is_built.index[is_built != usually]))}"


def _mostly_where(sweep: Sweep, happens: pd.Series) -> str:
    """`happens` is 1 or 0, by sample."""
    clear = [one for one in influences_on(Measure("", "", happens), sweep.design) if one.is_clear][:2]
    return f", mostly where {listing([f'{one.swept.words} {one.where_most}' for one in clear])}" if clear else ""


def _of_precision(sweep: Sweep) -> Iterator[str]:
    """Both figures hold with 95% confidence for independent draws. A Latin hypercube does about as well, or better."""
    count = len(sweep.study.plans)
    if sweep.design.method == "samples":
        margin, unseen = min(1, count**-0.5), 1 - 0.05 ** (1 / count)
        advice = " Take this as a first look, and use 100 samples or more." if count < _FEW_SAMPLES else ""
        yield (
            f"With {counted(count, 'plan')}, a share of the samples can be off by {100 * margin:.0f} percentage "
            f"points, and what was never seen could still happen in {unseen:.0%} of cases.{advice}"
        )


def _from_to(measure: Measure, low: float, high: float) -> str:
    """Between two quantiles, with enough digits to tell them apart."""
    ends = measure.values.quantile([low, high])
    scale = scale_for(ends, measure.unit)
    for digits in range(3, 9):
        first, last = (figure(end / scale.divisor, digits) for end in ends)
        if first != last:
            return f"{first} to {last} {scale.unit}"
    return scale.words(ends[low])
