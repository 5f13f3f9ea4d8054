"""The input in a few lines, so that its author sees a slip which no rule catches."""

from datetime import datetime

import numpy as np

from esm_xl.data import plants
from esm_xl.data.inputs import Inputs, Member
from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.schema import PARAMETERS
from esm_xl.schema.assets import LINK, STORAGE, TECHNOLOGY, AssetKind
from esm_xl.text.units import scale_for
from esm_xl.text.wording import counted, figure, listing

_FUELS_SHOWN = 4
_NAMES_SHOWN = 3

_EXISTING = {"Existing capacity": TECHNOLOGY, "Existing storage": STORAGE, "Existing links": LINK}

# Each parameter, and the index whose members its lowest and highest values are told by.
_RANGES = {
    "InvestmentCost": "technology",
    "FixedCost": "technology",
    "VariableCost": "technology",
    "InvestmentCostStorage": "storage",
    "InvestmentCostTransmission": "link",
    "EmissionRatio": "technology",
    "CarbonPrice": "year",
    "PurchasePrice": "fuel",
    "SalePrice": "fuel",
}


def what_was_read(inputs: Inputs) -> dict[str, str]:
    """By label. A range is labelled with its sheet."""
    lines = {"Hours": _hours(inputs), **_demands(inputs), "Existing capacity": "None."}
    lines |= {label: text for label, kind in _EXISTING.items() if (text := _existing(inputs, kind))}
    lines |= {name: _range(inputs, name, index) for name, index in _RANGES.items() if _typical(inputs, name).any()}
    return lines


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
    demanded = _largest_first((inputs["Demand"] + inputs["AnnualDemand"]).total_by("fuel").to_numpy("fuel"))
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
    annual = annual + inputs["AnnualDemand"].at({"fuel": fuel})
    energy = _over_the_years(inputs, annual.total_by("year"), "{energy}")
    peak = _over_the_years(inputs, rate.total_by("year", "hour").max("hour"), "{rate}")
    without = inputs.members_where("region", annual.total_by("region") == 0)
    when = f"Peak: {peak}" if rate.any() else "At any time of the year"
    return f"{energy}. {when}." + (f" None in {listing(without, _NAMES_SHOWN)}." if without else "")


def _existing(inputs: Inputs, kind: AssetKind) -> str | None:
    residual = inputs.on(kind.residual, inputs.holdings) if kind is STORAGE else inputs[kind.residual]
    if kind is TECHNOLOGY:
        residual = plants.existing_capacity(inputs)
    if not residual.any():
        return None
    unit, total = PARAMETERS[kind.residual].unit, residual.total_by("year")
    scale = scale_for(total.values, inputs.unit(unit))
    most = residual.total_by("year", kind.index).max("year").to_numpy(kind.index)
    fleet = [f"{inputs.members[kind.index][place]} {scale.words(most[place])}" for place in _largest_first(most)]
    return f"{_over_the_years(inputs, total, unit)}. At their largest: {listing(fleet, _NAMES_SHOWN)}."


def _largest_first(amounts: Floats) -> list[int]:
    """The places of those above 0."""
    return [place for place in np.argsort(-amounts, kind="stable").tolist() if amounts[place] > 0]


def _over_the_years(inputs: Inputs, by_year: Array, unit: str) -> str:
    """The first and the last year, and one between them if it is the highest or the lowest."""
    years, values = inputs.members["year"], by_year.to_numpy("year")
    ends = (values[0], values[-1])
    lowest_and_highest = (int(values.argmin()), int(values.argmax()))
    extremes = [place for place in lowest_and_highest if not min(ends) <= values[place] <= max(ends)]
    scale = scale_for(values, inputs.unit(unit))
    shown = sorted({0, *extremes, len(years) - 1})
    return ", ".join(f"{scale.words(values[place])} in {years[place]}" for place in shown)


def _typical(inputs: Inputs, name: str) -> Array:
    """In the modes that each technology has, and for the first emission."""
    modes = [inputs.modes] if "mode" in PARAMETERS[name].indices else []
    return inputs.on(name, *modes).at({"emission": 0}).filled(0)


def _range(inputs: Inputs, name: str, index: str) -> str:
    """In the unit in which it was typed. Values of 0 are told apart, since they are what a gap becomes."""
    values, unit = _typical(inputs, name), inputs.unit(PARAMETERS[name].unit)
    given = values != 0
    lowest, highest = (-values).where(given, -np.inf).argmax(), values.where(given, -np.inf).argmax()
    low, high = float(values.where(given, np.inf).min()), float(values.where(given, -np.inf).max())
    if low == high:
        text = f"{figure(low, 4)} {unit}."
    else:
        low_member, high_member = inputs.named(lowest)[index], inputs.named(highest)[index]
        text = f"{figure(low, 4)} ({low_member}) to {figure(high, 4)} ({high_member}) {unit}."
    if index == "fuel":  # With no price there is no market, and nothing is free.
        return text
    if index in inputs.homes and "region" in given.indices:
        given = given | (~inputs.may_stand(index) & (given.total_by(index) > 0))
    priced = inputs.members_where(index, given)
    gaps = inputs.members_where(index, ~given)
    in_part = [f"{member} (in part)" for member in gaps if member in priced]
    free = [*in_part, *(member for member in gaps if member not in priced)]
    return text + (f" It is 0 for {listing(free, _NAMES_SHOWN)}." if free else "")
