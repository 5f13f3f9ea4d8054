"""Efficiencies that were typed upside down, in per cent, or on the wrong sheet."""

from collections.abc import Iterator

from esm_xl.checks.across.locating import for_each, member_at, warning_at
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import System
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem
from esm_xl.text.wording import figure

_HEAT_PUMP = r"heat.?pump|w[aä]e?rme.?pump|pompe.+chaleur|bomba.+calor|chiller|air.?con|(?<![a-z])([ag]s)?hp(?![a-z])"
_ELECTRICITY = r"power|elec|elek|élec|elc|strom|^el$"

_AUXILIARY = 0.15
"""Less input than this is a plant's own use, beside a fuel that is priced in its VariableCost."""
_WORST_HEAT_PUMP = 0.6


@doubt
def input_ratios(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    if system.by_activity:
        return  # Its ratios may change units, and an efficiency may stand on either side.
    ratios = inputs.on("InputRatio", inputs.feedstocks)
    total = ratios.sum("fuel")
    named_heat_pump = system.called("technology", _HEAT_PUMP)
    pumps_heat = named_heat_pump | (_may_be_a_heat_pump(system) & (total <= _WORST_HEAT_PUMP))
    gains = (total >= _AUXILIARY) & (total < 1 - 1e-9) & ~pumps_heat

    for where in for_each("technology", gains | (total > 15) | (named_heat_pump & (total > 1.5))):
        first = where.argmax()
        ratio = float(total.at(first))
        if ratio < 1:
            advice = f"For an efficiency of {figure(100 * ratio, 3)}%, type {figure(1 / ratio, 3)}"
        elif ratio <= 15:
            advice = f"For a coefficient of performance of {figure(ratio, 3)}, type {figure(1 / ratio, 3)}"
        else:
            advice = "For an efficiency of 50%, type 2, whatever unit a heat rate comes in"
        message = (
            f"InputRatio is input per unit of output, so {figure(ratio)} makes "
            f"{member_at(inputs, 'technology', first)} {figure(100 / ratio, 3)}% efficient. {advice}."
        )
        yield warning_at(inputs, "odd-efficiency", "InputRatio", where & (ratios > 0), message)


@doubt
def efficiency_as_output_ratio(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    if system.by_activity:
        return
    outputs = inputs.on("OutputRatio", inputs.outputs)
    lossless = (inputs.on("InputRatio", inputs.feedstocks).sum("fuel") == 1).total_by("technology") > 0
    for where in for_each("technology", lossless & (system.makes.sum("fuel") == 1) & (outputs != 1) & (outputs > 0)):
        first = where.argmax()
        ratio = float(outputs.at(first))
        message = (
            f"OutputRatio is output per unit of capacity, and no efficiency: with an InputRatio of 1, "
            f"{member_at(inputs, 'technology', first)} is 100% efficient. For {figure(100 * ratio, 3)}%, type 1 here "
            f"and {figure(1 / ratio, 3)} on InputRatio."
        )
        yield warning_at(inputs, "odd-efficiency", "OutputRatio", where, message)


@doubt
def loss_as_storage_efficiency(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    for name in ("StorageChargeEfficiency", "StorageDischargeEfficiency"):
        efficiency = inputs.on(name, inputs.holdings)
        if (odd := (efficiency > 0) & (efficiency <= 0.2)).any():
            share = float(efficiency.at(odd.argmax()))
            message = (
                f"{name} is the share that is kept, so {figure(share)} loses most of the energy. For a loss of "
                f"{figure(share)}, type {figure(1 - share, 9)}."
            )
            yield warning_at(inputs, "odd-efficiency", name, odd, message)


def _may_be_a_heat_pump(system: System) -> Array:
    """It emits nothing, and turns what may be electricity into something that is not."""
    named_electricity = system.called("fuel", _ELECTRICITY)
    from_the_weather = system.made_by(~system.dispatchable)
    may_be_electricity = named_electricity | from_the_weather | system.demanded | system.made_by(system.converts)
    takes_electricity = (system.uses & may_be_electricity).any("fuel")
    takes_the_weathers = (system.uses & (from_the_weather | named_electricity)).any("fuel")
    makes_electricity = system.makers_of(named_electricity) | (system.makers_of(from_the_weather) & ~takes_the_weathers)
    return takes_electricity & ~makes_electricity & ~system.emits
