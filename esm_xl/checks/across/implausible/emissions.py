"""Emissions in kg for t, and -1 for "no limit"."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.locating import member_at, warning_at
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import System
from esm_xl.checks.across.typical import all_nines
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem
from esm_xl.text.typed_units import parse_unit
from esm_xl.text.wording import figure

_LIMITS = ("AnnualEmissionLimit", "RegionalAnnualEmissionLimit", "ModelPeriodEmissionLimit")

# In tonnes per MWh. Lignite, the dirtiest, emits about 1.2.
_HIGHEST_RATIO = 10
_LOWEST_TOP_RATIO = 0.003


def unabated_emissions(system: System) -> float:
    """Roughly what a year's demand would emit if the dirtiest technology met all of it."""
    return system.yearly_demand * float(system.emission_ratios.max(initial=0))


def ratios_are_plausible(system: System) -> bool:
    return not _odd_ratios(system).any()


@doubt
def emission_ratios(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    odd = _odd_ratios(system)
    if odd.any():
        first, unit = odd.argmax(), inputs.unit("{emission} per {energy}")
        is_first = Array.numbering(inputs.axes("emission")) == 0
        coal = 0.9 / (_tonnes_per_megawatt_hour(inputs) or 1)
        message = (
            f"{member_at(inputs, 'technology', first)} emits {figure(float(system.emission_ratios.at(first)))} "
            f"{unit}, where a coal plant emits about {figure(coal, 2)} of CO2. Convert it to {unit}; or, if limits and "
            "prices are in the same unit as this, name that as the EmissionUnit on Settings."
        )
        yield warning_at(inputs, "odd-emissions", "EmissionRatio", odd & is_first, message)


@doubt
def negative_for_no_limit(system: System) -> Iterator[Problem]:
    """In megatonnes, -1 may be a real target: then it is of a size with the emissions, and ends a path."""
    inputs = system.inputs
    for name in (scope for limit in _LIMITS for scope in inputs.scopes(limit)):
        limits = inputs[name]
        negligible = -limits * 20 < unabated_emissions(system)
        loosest = limits.where(np.isfinite(limits), -np.inf).max()
        ends_a_path = limits < loosest
        marker = (limits == -1) | (limits == -9) | all_nines(-limits)
        odd = marker & (negligible | ~ends_a_path)
        if odd.any():
            message = (
                f"A limit of {figure(float(limits.at(odd.argmax())))} does not mean that there is none: it demands "
                "that more is removed than emitted. For no limit, type unlimited; for net zero, type 0."
            )
            yield warning_at(inputs, "negative-limit", name, odd, message)


def _odd_ratios(system: System) -> Array:
    """Only CO2 has a size to be judged by."""
    inputs = system.inputs
    scale = _tonnes_per_megawatt_hour(inputs)
    is_carbon = not inputs.lists("emission") or system.called("emission", r"co[2₂]|carbon|ghg").at({"emission": 0})
    if scale is None or not is_carbon:
        return Array.of(False)
    ratios = abs(system.emission_ratios) * scale
    return (ratios > _HIGHEST_RATIO) | ((ratios > 0) & (ratios.max() < _LOWEST_TOP_RATIO))


def _tonnes_per_megawatt_hour(inputs: Inputs) -> float | None:
    """What an EmissionRatio of 1 is, if the labels on Settings tell."""
    unit = parse_unit(inputs.unit("{emission} per {energy}"))
    return unit.size * 1e6 if unit and unit.dimensions == {("mass", 1), ("energy", -1)} else None
