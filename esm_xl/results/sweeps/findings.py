"""What a sweep shows, in sentences."""

from collections.abc import Iterator

from esm_xl.results.sweeps.cautions import of_shortfalls, on_reading_the_figures
from esm_xl.results.sweeps.effects import Effect, effects_on
from esm_xl.results.sweeps.importance import influences_on, unexplained
from esm_xl.results.sweeps.measures import Measure
from esm_xl.results.sweeps.sweep import Sweep
from esm_xl.results.sweeps.which_runs import in_which_runs
from esm_xl.text.units import in_readable_unit, scale_for
from esm_xl.text.wording import figure, listing

_SMALL = 0.05
"""Of the largest effect, or of the variation."""
_POOR_FIT = 0.2
_MOST_TOLD = 3


def findings_of(sweep: Sweep) -> list[str]:
    if not sweep.study.plans:
        return list(of_shortfalls(sweep))
    about_figures = _of_samples(sweep) if sweep.design.method == "samples" else _of_single_inputs(sweep)
    return [*of_shortfalls(sweep), *about_figures, *_of_builds(sweep), *on_reading_the_figures(sweep)]


def _of_single_inputs(sweep: Sweep) -> Iterator[str]:
    design, cost = sweep.design, sweep.cost
    if design.reference not in cost.values:
        yield "The reference run has no plan, so the effects of the inputs cannot be measured against it."
        return
    start = in_readable_unit(cost.values[design.reference], cost.unit)
    overall = _from_to(cost, 0, 1) if cost.varies else "the same"
    yield f"The total cost is {start} in the reference run. Over all plans, it is {overall}."
    effects = effects_on(cost, design)
    large = [effect for effect in effects if effect.swing > _SMALL * effects[0].swing]
    for place, effect in enumerate(large[:_MOST_TOLD]):
        rank = " matters most" if place == 0 and len(effects) > 1 else ""
        yield f"{effect.swept.words}{rank}: the cost {_changes(effect, cost, design.reference)}."
    tried = [effect for effect in effects if effect.is_complete and len(effect.values) > 1]
    if idle := [effect.swept.words for effect in tried if not effect.swing]:
        yield f"No effect on the cost, in the range tried: {listing(idle)}."
    for measure in sweep.totals[1:]:
        largest = effects_on(measure, design)[:1]
        if largest and largest[0].swing:
            changes = _changes(largest[0], measure, design.reference)
            depend = "depend most" if len(effects) > 1 else "depend"
            yield f"{measure.name} {depend} on {largest[0].swept.words}: the total {changes}."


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
        is_few = len(measure.values) < 10
        spread = _from_to(measure, 0, 1) if is_few else f"{_from_to(measure, 0.1, 0.9)} in 80% of the samples"
        yield f"{measure.name}: {spread}, with a median of {median}. {_what_matters(sweep, measure)}"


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
        where = in_which_runs(sweep.design, build.years.notna())
        yield f"{build.name} is built in {build.count:,} of {plans:,} plans{where}."
    if more := [f"{build.name} ({build.count:,})" for build in sometimes[_MOST_TOLD:]]:
        yield f"Also built in only some plans: {listing(more, 8)}."
    if never := [build.name for build in builds if not build.count]:
        yield f"Built in no plan: {listing(never, 8)}."


def _from_to(measure: Measure, low: float, high: float) -> str:
    """Between two quantiles, with enough digits to tell them apart."""
    ends = measure.values.quantile([low, high])
    if ends.abs().max() > 1000 * ends.abs().min() > 0:
        return " to ".join(in_readable_unit(end, measure.unit) for end in ends)
    scale = scale_for(ends, measure.unit)
    for digits in range(3, 9):
        first, last = (figure(end / scale.divisor, digits) for end in ends)
        if first != last:
            return f"{first} to {last} {scale.unit}"
    return scale.words(ends[low])
