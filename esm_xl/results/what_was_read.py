"""The input in a few lines, so that its author sees a slip which no rule catches."""

from datetime import datetime

import numpy as np

from esm_xl.data.inputs import Inputs, Member
from esm_xl.data.named import Array
from esm_xl.schema import PARAMETERS
from esm_xl.text.units import in_readable_unit
from esm_xl.text.wording import counted, figure, listing

_FUELS_SHOWN = 4
_NAMES_SHOWN = 3

# The label, the parameter, and the index whose members its lowest and highest values are told by.
_RANGES = (
    ("Investment cost", "InvestmentCost", "technology"),
    ("Fixed cost", "FixedCost", "technology"),
    ("Variable cost", "VariableCost", "technology"),
    ("Investment cost of storage", "InvestmentCostStorage", "storage"),
    ("Investment cost of links", "InvestmentCostTransmission", "link"),
    ("Emission ratio", "EmissionRatio", "technology"),
    ("Carbon price", "CarbonPrice", "year"),
)


def what_was_read(inputs: Inputs) -> dict[str, str]:
    """By label."""
    ranges = {label: _range(inputs, name, index) for label, name, index in _RANGES if (inputs[name] != 0).any()}
    return {"Hours": _hours(inputs), **_demands(inputs), "Existing capacity": _existing(inputs), **ranges}


def _hours(inputs: Inputs) -> str:
    hours, runs = inputs.members["hour"], int(inputs.run.max().item()) + 1
    shortest, longest = figure(float(inputs.duration.min()), 3), figure(float(inputs.duration.max()), 3)
    lasting = shortest if shortest == longest else f"{shortest} to {longest}"
    extent = f"in {runs:,} periods" if runs > 1 else f"from {_stamp(hours[0])} to {_stamp(hours[-1])}"
    covered = figure(float(inputs.weight.sum()), 4)
    return f"{counted(len(hours), 'step')} of {lasting} h {extent}, standing for {covered} hours a year."


def _stamp(hour: Member) -> str:
    return f"{hour:%Y-%m-%d %H:%M}" if isinstance(hour, datetime) else str(hour)


def _demands(inputs: Inputs) -> dict[str, str]:
    totals = inputs["Demand"].total_by("fuel").to_numpy("fuel")
    demanded = [fuel for fuel in np.argsort(-totals, kind="stable").tolist() if totals[fuel] > 0]
    names = [inputs.members["fuel"][fuel] for fuel in demanded]
    shown = zip(names[:_FUELS_SHOWN], demanded, strict=False)
    lines = {f"Demand for {name}": _demand(inputs, fuel) for name, fuel in shown}
    if others := names[_FUELS_SHOWN:]:
        lines["Other demand"] = f"For {listing(others)}: see EnergyBalance."
    return lines or {"Demand": "None."}


def _demand(inputs: Inputs, fuel: int) -> str:
    """The peak is that of all regions together."""
    annual = inputs["Demand"].at({"fuel": fuel})
    rate = annual * inputs["DemandProfile"].at({"fuel": fuel}) / inputs.weight
    energy = _first_and_last(inputs, annual.total_by("year"), "{energy}")
    peak = _first_and_last(inputs, rate.total_by("year", "hour").max("hour"), "{power}")
    without = inputs.members_where("region", annual.total_by("region") == 0)
    return f"{energy}. Peak: {peak}." + (f" None in {listing(without, _NAMES_SHOWN)}." if without else "")


def _existing(inputs: Inputs) -> str:
    residual = inputs["ResidualCapacity"]
    if not residual.any():
        return "None."
    most = residual.total_by("year", "technology").max("year").to_numpy("technology")
    largest_first = [place for place in np.argsort(-most, kind="stable").tolist() if most[place] > 0]
    technologies, power = inputs.members["technology"], inputs.unit("{power}")
    fleet = [f"{technologies[place]} {in_readable_unit(most[place], power)}" for place in largest_first]
    total = _first_and_last(inputs, residual.total_by("year"), "{power}")
    return f"{total}. At their largest: {listing(fleet, _NAMES_SHOWN)}."


def _first_and_last(inputs: Inputs, by_year: Array, unit: str) -> str:
    years, values = inputs.members["year"], by_year.to_numpy("year")
    ends = {years[0]: values[0], years[-1]: values[-1]}
    return ", ".join(f"{in_readable_unit(value, inputs.unit(unit))} in {year}" for year, value in ends.items())


def _range(inputs: Inputs, name: str, index: str) -> str:
    """In the unit in which it was typed. Values of 0 are told apart, since they are what a gap becomes."""
    values, unit = inputs[name], inputs.unit(PARAMETERS[name].unit)
    given = values != 0
    lowest, highest = (-values).where(given, -np.inf).argmax(), values.where(given, -np.inf).argmax()
    low, high = float(values.at(lowest)), float(values.at(highest))
    if low == high:
        text = f"{figure(low, 4)} {unit}."
    else:
        low_member, high_member = inputs.named(lowest)[index], inputs.named(highest)[index]
        text = f"{figure(low, 4)} ({low_member}) to {figure(high, 4)} ({high_member}) {unit}."
    priced = inputs.members_where(index, given)
    gaps = inputs.members_where(index, ~given)
    in_part = [f"{member} (in part)" for member in gaps if member in priced]
    free = [*in_part, *(member for member in gaps if member not in priced)]
    return text + (f" It is 0 for {listing(free, _NAMES_SHOWN)}." if free else "")
