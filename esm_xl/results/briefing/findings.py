"""What the plan comes to, in a few plain sentences. Each says only what its figures show."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.results.briefing.building import by_technology
from esm_xl.results.briefing.contents import Briefing
from esm_xl.results.briefing.ledger import ByName, total
from esm_xl.text.units import scale_in_prose
from esm_xl.text.wording import figure, listing, per_cent

_NAMED = 3
_DIGITS = 2


def findings(report: Briefing) -> list[list[str]]:
    """Up to four, each in some sentences, of which the first can stand alone."""
    found = (_building(report), _supply(report), _cost(report), _emissions_and_imports(report))
    return [sentences for sentences in map(list, found) if sentences]


def _building(report: Briefing) -> Iterator[str]:
    inputs, years, power = report.inputs, report.years, report.inputs.unit("{power}")
    if (fuel := report.main_fuel) is None:
        yield "Nothing is produced."
        return
    supply = report.supplies[fuel]
    when = f"in {years[0]}" if len(years) == 1 else f"from {years[0]} to {years[-1]}"
    built = {name: amounts.sum() for name, amounts in supply.whole.new_capacity.by_technology.items()}
    largest = sorted(built, key=lambda name: -built[name])
    if len(built) > 1:
        parts = listing([f"{name} ({_amount(built[name], power)})" for name in largest[:_NAMED]])
        yield f"The plan builds {_amount(sum(built.values()), power)} of {fuel} plants {when}."
        yield f"{'The largest parts' if len(built) > _NAMED else 'They'} are {parts}."
    elif built:
        yield f"The plan builds {_amount(built[largest[0]], power)} of {largest[0]} {when}."
    else:
        yield f"The plan builds no {fuel} plants {when}."
    chosen = [change for one in report.supplies.values() for change in one.opened if change.status == "chosen"]
    if projects := dict.fromkeys(f"{change.plant} ({years[int(change.amounts.argmax())]})" for change in chosen):
        yield f"Of the candidate projects, the plan chooses {listing(list(projects), _NAMED)}."
    also = []
    if stored := sum(change.amounts.sum() for change in report.storage[0]):
        also.append(f"adds {_amount(stored, inputs.unit('{energy}'))} of storage")
    if closing := total(by_technology(supply.closed), inputs).sum():
        also.append(f"closes {_amount(closing, power)} of {fuel} plants")
    if also:
        yield f"The plan {' and '.join(also)}."


def _supply(report: Briefing) -> Iterator[str]:
    if (fuel := report.main_fuel) is None:
        return
    mix, years, unit = report.supplies[fuel].whole, report.years, report.inputs.unit("{energy}")
    share = report.renewable_share
    if share is not None:
        yield f"The renewable share of {fuel} {_course(years, share, per_cent)}."
    if leaders := _leaders(years, mix.production.by_technology, mix.production.total):
        yield f"The largest part of {fuel} production comes {leaders}."
    noun, amounts = ("demand", mix.demand) if mix.demand.any() else ("production", mix.production.total)
    yield f"{fuel} {noun} {_course(years, amounts, partial(_amount, unit=unit))}."


def _leaders(years: Sequence[int], amounts: ByName, in_all: Floats) -> str:
    """In the first and the last year that have any."""
    places = np.flatnonzero(in_all > 0).tolist()
    said, before = [], ""
    for place in dict.fromkeys(places[:1] + places[-1:]):
        most = max(values[place] for values in amounts.values())
        names = [name for name, values in amounts.items() if values[place] >= most * (1 - 1e-6)]
        source, each = f"from {listing(names, _NAMED)} ", " each" if len(names) > 1 else ""
        said.append(f"{'' if source == before else source}in {years[place]} ({per_cent(most / in_all[place])}{each})")
        before = source
    return " and ".join(said)


def _cost(report: Briefing) -> Iterator[str]:
    inputs, years, money = report.inputs, report.years, report.spending
    currency, raised = inputs.unit("{currency}"), total(money.investment, inputs)
    peak, words = int(raised.argmax()), partial(_amount, unit=currency)
    if np.count_nonzero(raised) > 1:
        yield f"The plan needs {words(raised.sum())} of investment."
        yield f"The most in one planning year is {words(raised[peak])}, for {years[peak]}."
    elif raised.any():
        yield f"The plan needs {words(raised.sum())} of investment, for {years[peak]}."
    else:
        yield "The plan needs no investment."
    if len(money.demanded) == 1 and np.isfinite(money.average_cost).any():
        unit = inputs.unit("{currency} per {energy}")
        course = _course(years, money.average_cost, lambda cost: f"{figure(cost, _DIGITS)} {unit}")
        yield f"The average cost of supplying {money.demanded[0]} {course}."
    elif (annual := total(money.annual_costs, inputs)).any():
        yield f"The annual cost of the whole system {_course(years, annual, words)}."


def _emissions_and_imports(report: Briefing) -> Iterator[str]:
    """Of the first emission that the plan has."""
    for emitted in report.emitted[:1]:
        has_removals = (emitted.amounts.to_numpy() < 0).any()
        label = " ".join(["Net", *emitted.name.split(), "emissions"]) if has_removals else emitted.label("Emissions")
        course = _course(report.years, emitted.net, partial(_amount, unit=emitted.unit), plural=True)
        yield f"{label} {course}."
    share = report.border.overall_dependence
    if report.border.imports and np.isfinite(share).any():
        course = _course(report.years, share, per_cent)
        yield f"The share of net imports in the energy supply {course}."
        if report.border.has_purchases:
            yield "All purchases count as imports."
        if "-" in course:
            yield "Below zero, exports are larger than imports."


def _amount(amount: float, unit: str) -> str:
    """Such as 0.45, 4.5, 45.6 or 456."""
    scale = scale_in_prose(amount, unit)
    shown = amount / scale.divisor
    return f"{figure(shown, _DIGITS + (abs(shown) >= 10))} {scale.unit}"


def _course(years: Sequence[int], values: Floats, words: Callable[[float], str], plural: bool = False) -> str:
    """Such as "rises from 1 in 2030 to 2 in 2040". A year between is named if it is well above both."""
    known = np.flatnonzero(np.isfinite(values)).tolist()
    first, last = known[0], known[-1]
    start, end = words(values[first]), words(values[last])
    be, ending = ("are", "") if plural else ("is", "s")
    if first == last:
        return f"{be} {start} in {years[first]}"
    highest, ends = int(np.nanargmax(values)), max(values[first], values[last])
    has_peak = values[highest] > ends + 0.1 * abs(ends) and words(values[highest]) not in (start, end)
    peak = f", after a high of {words(values[highest])} in {years[highest]}" if has_peak else ""
    if start == end:
        return f"{be} {start} in {years[first]} and in {years[last]}{peak}"
    verb = "rise" if values[last] > values[first] else "fall"
    return f"{verb}{ending} from {start} in {years[first]} to {end} in {years[last]}{peak}"
