"""Floors and ceilings on each technology's capacity, investment and activity."""

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.site import Site
from esm_xl.importing.vocabulary import NO_LIMIT

_CEILINGS = {
    "TotalAnnualMaxCapacity": "MaxCapacity",
    "TotalAnnualMaxCapacityInvestment": "MaxNewCapacity",
    "TotalTechnologyAnnualActivityUpperLimit": "MaxAnnualProduction",
    "TotalTechnologyModelPeriodActivityUpperLimit": "MaxAnnualProduction",
}
_FLOORS = {
    "TotalAnnualMinCapacity": "MinCapacity",
    "TotalAnnualMinCapacityInvestment": "MinNewCapacity",
    "TotalTechnologyAnnualActivityLowerLimit": "MinAnnualProduction",
    "TotalTechnologyModelPeriodActivityLowerLimit": "MinAnnualProduction",
}
_NOTHING_IF_0 = {
    "TotalAnnualMaxCapacityInvestment": "OperationalLife",
    "TotalTechnologyAnnualActivityUpperLimit": "CapacityToActivityUnit",
}
"""Capacity with a life of 0 is never there, and capacity with a unit of 0 never runs."""
_UPPER_BY_MODE, _LOWER_BY_MODE = "TechnologyActivityByModeUpperLimit", "TechnologyActivityByModeLowerLimit"


def add_bounds(draft: Draft) -> None:
    model = draft.model
    for name, sheet in _CEILINGS.items():
        ceilings = {(site.region, site.name): _ceiling(draft, name, site) for site in draft.sites}
        usual = float(no_limit_as_infinity(np.array(model[name].default)))
        if name == "TotalTechnologyAnnualActivityUpperLimit" and model[_UPPER_BY_MODE].default > 0:
            usual = min(usual, model[_UPPER_BY_MODE].default)
        draft.put(sheet, name, "region technology", ceilings, usual, total="ModelPeriod" in name)
        if model.from_muio and model[name].stated and _has_minus_one(draft, name):
            message = f"{name} has the value -1, which is taken as no limit. In MUIO it leaves no solution."
            draft.log.warn("import-restated", message)
    for name, sheet in _FLOORS.items():
        floors = {(site.region, site.name): _floor(draft, name, site) for site in draft.sites}
        draft.put(sheet, name, "region technology", floors, total="ModelPeriod" in name)
    for site in draft.sites:
        for mode in site.modes if len(site.modes) > 1 else ():
            _add_mode_limit(draft, site, mode)
    if any(sheet in draft.sheets.rows for sheet in (*_CEILINGS.values(), *_FLOORS.values())):
        draft.log.rules["Bounds"] = (
            "On capacity, new capacity, and activity in a year or over all years. -1 is no limit, 0 is zero, and a "
            "number such as 99999 is a real bound. Min- and MaxAnnualProduction bound activity."
        )


def no_limit_as_infinity(values: Floats) -> Floats:
    return np.where(values == NO_LIMIT, np.inf, values)


def _has_minus_one(draft: Draft, name: str) -> bool:
    return any((series == NO_LIMIT).any() for series in draft.of_sites(name).values())


def _ceiling(draft: Draft, name: str, site: Site) -> Floats:
    ceiling = no_limit_as_infinity(draft.model[name].over_years(*site.key))
    if name in _NOTHING_IF_0 and draft.model[_NOTHING_IF_0[name]].single(*site.key) == 0:
        draft.log.became(_NOTHING_IF_0[name], f"where it is 0, a {_CEILINGS[name]} of 0")
        return np.zeros_like(ceiling)
    if name == "TotalTechnologyAnnualActivityUpperLimit" and len(site.modes) == 1:
        of_mode = _mode_ceiling(draft, site, *site.modes)
        if (of_mode < ceiling).any():
            draft.log.became(_UPPER_BY_MODE, "MaxAnnualProduction, for a technology with one mode")
        return np.minimum(ceiling, of_mode)
    return ceiling


def _floor(draft: Draft, name: str, site: Site) -> Floats:
    floor = np.maximum(draft.model[name].over_years(*site.key), 0)
    if name == "TotalTechnologyAnnualActivityLowerLimit" and len(site.modes) == 1:
        of_mode = draft.model[_LOWER_BY_MODE].over_years(*site.key, *site.modes)
        if (of_mode > floor).any():
            draft.log.became(_LOWER_BY_MODE, "MinAnnualProduction, for a technology with one mode")
        return np.maximum(floor, of_mode)
    return floor


def _mode_ceiling(draft: Draft, site: Site, mode: str) -> Floats:
    """Here 0 means no limit."""
    ceiling = draft.model[_UPPER_BY_MODE].over_years(*site.key, mode)
    return np.where(ceiling > 0, ceiling, np.inf)


def _add_mode_limit(draft: Draft, site: Site, mode: str) -> None:
    of_all_modes = _ceiling(draft, "TotalTechnologyAnnualActivityUpperLimit", site)
    ceiling = _mode_ceiling(draft, site, mode)
    floor = draft.model[_LOWER_BY_MODE].over_years(*site.key, mode)
    bounds = {}
    if (ceiling < of_all_modes).any():
        bounds["MaxLimit"] = np.where(np.isfinite(ceiling), ceiling, np.nan)
        draft.log.became(_UPPER_BY_MODE, "rules on Limits")
    if (floor > 0).any():
        bounds["MinLimit"] = np.where(floor > 0, floor, np.nan)
        draft.log.became(_LOWER_BY_MODE, "rules on Limits")
    if bounds:
        term = ("Activity", 1.0, draft.term_columns(site.region, technology=site.name, mode=mode))
        name = draft.in_region(f"{site.technology} mode {mode}", site.region)
        draft.sheets.add_limit(name, "A year's activity in this mode", [term], "year", **bounds)
        draft.log.rules["Bounds by mode"] = "On a year's activity in one mode. An upper limit of 0 is no limit."
