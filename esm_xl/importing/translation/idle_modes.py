"""Modes that use, make and emit nothing.

OSeMOSYS lets a technology run in one, and a workbook has a mode only where it has a ratio. That matters only where
running is rewarded in itself. There the mode is kept, by giving it an output that nothing needs.
"""

import numpy as np

from esm_xl.data.import_notes import IDLE_FUEL
from esm_xl.data.numpy_types import Bools
from esm_xl.importing.source_model import SourceModel
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.site import Mode, Site
from esm_xl.text.wording import listing

_BY_MODE = (
    "TechnologyActivityByModeUpperLimit",
    "TechnologyActivityByModeLowerLimit",
    "TechnologyActivityIncreaseByModeLimit",
    "TechnologyActivityDecreaseByModeLimit",
)


def keep_idle_modes(draft: Draft) -> None:
    model = draft.model
    only_listed = model.lists_modes or any(model[name].series for name in _BY_MODE)
    idle = []
    for site in draft.sites:
        rewarded = _activity_is_rewarded(model, site)
        for name in list(site.modes) if only_listed else [*site.modes, *_cheapest_unnamed_modes(model, site)]:
            has_ratios = site.modes.get(name, Mode()).has_ratios(len(draft.years))
            years = ~has_ratios & (rewarded | _mode_is_rewarded(model, site, name))
            if years.any():
                idle.append((site, name, years))
    if not idle:
        return
    fuel = draft.add_fuel(IDLE_FUEL, "Made in modes that have no ratio in OSeMOSYS. Nothing needs it.")
    for site, name, years in idle:
        site.modes.setdefault(name, Mode()).outputs[fuel] = years.astype(float)
    named = listing(list(dict.fromkeys(f"{site.technology} (mode {name})" for site, name, _ in idle)))
    message = (
        f"{named} can meet a lower limit, or earn a negative cost, in a mode that uses and makes nothing, as OSeMOSYS "
        f"allows. For the same optimum, such modes make the fuel '{fuel}'. If that was not meant, delete its rows on "
        "OutputRatio."
    )
    draft.log.warn("import-idle-mode", message)


def _cheapest_unnamed_modes(model: SourceModel, site: Site) -> list[str]:
    """They differ only in their cost, so one that is never the cheapest is never used."""
    unnamed = [name for name in model.sets["MODE_OF_OPERATION"] if name not in {*site.modes, *site.banned_modes}]
    if not unnamed:
        return []
    costs = [model["VariableCost"].over_years(*site.key, name) for name in unnamed]
    return [unnamed[place] for place in np.unique(np.argmin(costs, axis=0))]


def _activity_is_rewarded(model: SourceModel, site: Site) -> Bools:
    rewarded = model["TotalTechnologyAnnualActivityLowerLimit"].over_years(*site.key) > 0
    rewarded |= model["TotalTechnologyModelPeriodActivityLowerLimit"].over_years(*site.key) > 0
    for rule in model.sets["UDC"]:
        tag = model["UDCTag"].single(site.region, rule)
        if tag in (0, 1):
            multipliers = model["UDCMultiplierActivity"].over_years(*site.key, rule)
            rewarded |= multipliers != 0 if tag == 1 else multipliers < 0
    return rewarded


def _mode_is_rewarded(model: SourceModel, site: Site, mode: str) -> Bools:
    _, lower, increase, decrease = (model[name].over_years(*site.key, mode) for name in _BY_MODE)
    earns = model["VariableCost"].over_years(*site.key, mode) < 0
    return earns | (lower > 0) | increase.any() | decrease.any()
