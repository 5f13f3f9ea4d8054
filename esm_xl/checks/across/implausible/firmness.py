"""Reserve margins typed as factors or per cent, and sun or wind that counts as firm."""

from collections.abc import Iterator

from esm_xl.checks.across.locating import for_each, member_at, places_where, warning_at
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import System
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem, warning
from esm_xl.text.wording import figure

_SUN_OR_WIND = r"solar|photovolt|(?<![a-z])pv(?![a-z])|wind(?!ow|sor|hoek)|[eé]oli"


@doubt
def reserve_margins(system: System) -> Iterator[Problem]:
    for name in system.inputs.scopes("ReserveMargin"):
        yield from _margins_above_all(system, name)


def _margins_above_all(system: System, name: str) -> Iterator[Problem]:
    margins = system.inputs[name]
    odd = margins >= 1
    if odd.any():
        margin = float(margins.at(odd.argmax()))
        share = margin if margin < 2 else margin / 100
        meant = share - 1 if share >= 1 else share  # From 1.15, 15 or 115.
        message = (
            f"ReserveMargin is the share on top of peak demand, so {figure(margin)} asks for {figure(1 + margin)} "
            f"times the peak. For {figure(100 * meant)}% on top, type {figure(meant)}."
        )
        yield warning_at(system.inputs, "odd-margin", name, odd, message)


@doubt
def weather_counted_as_firm(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    if not inputs.scopes("ReserveMargin") or not inputs.has("CapacityFactor"):
        return
    factors, credit = inputs["CapacityFactor"], inputs["CapacityCredit"]
    availability = (factors * inputs.weight).sum("hour") / inputs.weight.sum()
    margins = sum(inputs.given(name).total_by("fuel") for name in inputs.scopes("ReserveMargin"))
    counts = system.makers_of(Array.of(margins) > 0) & system.can_run
    overrated = counts & (credit >= 0.9) & (availability < 0.6)
    typed = inputs.given("CapacityCredit")
    # A credit that was typed is believed, unless there are hours with next to nothing.
    overrated &= ~typed | ~system.dispatchable | (factors.min("hour") < 0.05)

    for name, where in (("CapacityCredit", overrated & typed), ("CapacityFactor", overrated & ~typed)):
        for one in for_each("technology", where):
            first = one.argmax()
            cause = "" if name == "CapacityCredit" else ", as it is dispatchable"
            message = (
                f"{member_at(inputs, 'technology', first)} is available "
                f"{figure(100 * float(availability.at(first)), 2)}% of the time, but "
                f"{figure(100 * float(credit.at(first)))}% of it counts as firm for ReserveMargin{cause}. Give it a "
                "CapacityCredit of its own, or set TagDispatchableTechnology to no if it follows the weather."
            )
            yield warning("counted-as-firm", inputs.cells(name, one)[0], message)


@doubt
def weather_without_series(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    unconstrained = ~system.has_series.any("year", "region") & (
        inputs.given("MaxAnnualProduction").total_by("technology") == 0
    )
    generates = system.serves_demand & system.dispatchable & ~system.converts
    always_on = system.called("technology", _SUN_OR_WIND) & generates & unconstrained & system.can_run
    for technology in places_where("technology", always_on):
        message = (
            f"{inputs.members['technology'][technology]} has no CapacityFactor, so it is fully available day and "
            "night. Give it a series; type 1, with * as the hour, if that is meant."
        )
        yield warning("counted-as-firm", inputs.member_cells["technology"][technology], message)
