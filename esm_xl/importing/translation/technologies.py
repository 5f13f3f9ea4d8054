"""What technologies make and use, and how much they can run."""

import numpy as np

from esm_xl.data.document import EVERY
from esm_xl.data.numpy_types import Floats
from esm_xl.importing.source_model import Key
from esm_xl.importing.translation.compaction import is_constant, most_common
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.time_slices import Step, is_uneven
from esm_xl.text.wording import figure


def add_technologies(draft: Draft, steps: list[Step]) -> None:
    _add_ratios(draft)
    _add_capacity_factors(draft, steps)
    model = draft.model
    # A life or a unit of 0 is stated by a limit of 0, among the bounds.
    for name in ("OperationalLife", "CapacityToActivityUnit"):
        values = {key[1:]: np.where(series > 0, series, 1) for key, series in draft.of_sites(name).items()}
        draft.put(name, name, "technology", values, usual=model[name].default or 1)
    availability = {key: np.minimum(series, 1) for key, series in draft.of_sites("AvailabilityFactor").items()}
    usual = min(model["AvailabilityFactor"].default, 1)
    draft.put("MaxUtilisation", "AvailabilityFactor", "region technology", availability, usual)
    draft.put("ResidualCapacity", "ResidualCapacity", "region technology", draft.of_sites("ResidualCapacity"))
    _add_unit_sizes(draft)

    draft.sheets.set(RatioBasis="activity")
    draft.log.rules["Activity"] = (
        "In each time slice, activity over all modes is at most capacity × CapacityFactor × CapacityToActivityUnit. "
        "Nothing has to operate. Ratios and variable costs are per unit of activity (RatioBasis = activity)."
    )
    if "MaxUtilisation" in draft.sheets.rows:
        draft.log.rules["Availability"] = "A year's activity is at most AvailabilityFactor times what that allows."


def _add_ratios(draft: Draft) -> None:
    outputs: dict[Key, Floats] = {}
    inputs: dict[Key, Floats] = {}
    emissions: dict[Key, Floats] = {}
    for site in draft.sites:
        for mode_name, mode in site.modes.items():
            key = (site.region, site.name, mode_name)
            outputs |= {(*key, fuel): ratios for fuel, ratios in mode.outputs.items()}
            inputs |= {(*key, fuel): ratios for fuel, ratios in mode.inputs.items()}
            emissions |= {(*key, emission): ratios for emission, ratios in mode.emissions.items()}
    # These rows are what gives a technology its modes, so each names its own.
    for sheet, source, last_index, series in (
        ("OutputRatio", "OutputActivityRatio", "fuel", outputs),
        ("InputRatio", "InputActivityRatio", "fuel", inputs),
        ("EmissionRatio", "EmissionActivityRatio", "emission", emissions),
    ):
        draft.put(sheet, source, f"region technology mode {last_index}", series, starred=["region"])


def _add_capacity_factors(draft: Draft, steps: list[Step]) -> None:
    given = draft.model["CapacityFactor"]
    factors: dict[Key, Floats] = {
        (site.region, site.name, step.name): given.over_years(*site.key, step.name)
        for site in draft.sites
        if site.modes
        for step in steps
    }
    if is_uneven(steps):
        _add_scaled_factors(draft, steps, factors)
    else:
        draft.put("CapacityFactor", "CapacityFactor", "region technology hour", factors, given.default)


def _add_scaled_factors(draft: Draft, steps: list[Step], factors: dict[Key, Floats]) -> None:
    """Rows for all technologies hold the scale. A technology's own rows name the same years, so that they win."""
    usual = draft.model["CapacityFactor"].default
    with_own = dict.fromkeys(key[:2] for key, series in factors.items() if not is_constant(series, usual))
    for region, technology in [(EVERY, EVERY), *with_own]:
        members = {"region": region if len(draft.regions) > 1 else EVERY, "technology": technology}
        for step in steps:
            own = factors.get((region, technology, step.name), np.full(len(draft.years), usual))
            usual_factor, usual_scale = most_common(own), most_common(step.shortening)
            named_years = np.flatnonzero((step.shortening != usual_scale) | (own != usual_factor))
            draft.sheets.add("CapacityFactor", year=EVERY, hour=step.name, **members, value=usual_factor * usual_scale)
            for place in named_years:
                value = float(own[place] * step.shortening[place])
                draft.sheets.add("CapacityFactor", year=draft.years[place], hour=step.name, **members, value=value)
    draft.log.became("CapacityFactor", "CapacityFactor")


def _add_unit_sizes(draft: Draft) -> None:
    given, sizes = draft.model["CapacityOfOneTechnologyUnit"], {}
    for site in draft.sites:
        by_year = given.over_years(*site.key)
        may_build = draft.model["TotalAnnualMaxCapacityInvestment"].over_years(*site.key) != 0
        if (differs := may_build & (by_year != by_year.max())).any():
            year = int(np.argmax(differs))
            message = (
                f"CapacityOfOneTechnologyUnit of {site.technology} is {figure(by_year[year])} in {draft.years[year]} "
                f"and {figure(by_year.max())} in another year, but a workbook has one UnitSize for all years. Make "
                "them the same."
            )
            draft.log.cannot_carry(given.where_is(site.key, year), message)
        elif by_year.any():
            sizes[site.name,] = np.full(len(draft.years), by_year.max())
    draft.put("UnitSize", given.name, "technology", sizes)
    if sizes:
        draft.log.rules["Whole units"] = "New capacity is a whole multiple of CapacityOfOneTechnologyUnit."
