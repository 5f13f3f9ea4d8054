"""Gathers the ratios of each technology in each region."""

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.site import Mode, Site
from esm_xl.text.wording import listing


def all_sites(draft: Draft) -> list[Site]:
    model = draft.model
    sites = {
        (region, technology): Site(region, technology, technology)
        for technology in model.sets["TECHNOLOGY"]
        for region in draft.regions
    }
    for name, sign in (("OutputActivityRatio", 1), ("InputActivityRatio", -1)):
        turned = []
        for (region, technology, fuel, mode_name), ratios in model.nonzero(name).items():
            mode = sites[region, technology].modes.setdefault(mode_name, Mode())
            _add(mode.outputs, fuel, np.maximum(sign * ratios, 0))
            _add(mode.inputs, fuel, np.maximum(-sign * ratios, 0))
            if (ratios < 0).any():
                turned.append(f"{fuel} of {technology}")
                _refuse_if_tagged(draft, name, (region, technology, fuel, mode_name), int(np.argmin(ratios)))
        if turned:
            other = "InputRatio" if sign > 0 else "OutputRatio"
            draft.log.became(name, f"negative values are positive ones on {other} ({listing(turned)})")
    for (region, technology, emission, mode_name), ratios in model.nonzero("EmissionActivityRatio").items():
        sites[region, technology].modes.setdefault(mode_name, Mode()).emissions[emission] = ratios
    order = {mode: place for place, mode in enumerate(model.sets["MODE_OF_OPERATION"])}
    for site in sites.values():
        site.modes = {mode: site.modes[mode] for mode in sorted(site.modes, key=order.__getitem__)}
    return list(sites.values())


def _add(ratios: dict[str, Floats], fuel: str, values: Floats) -> None:
    if values.any():
        ratios[fuel] = ratios.get(fuel, 0) + values


def _refuse_if_tagged(draft: Draft, name: str, key: tuple[str, ...], year: int) -> None:
    """A negative output is an input in the balance, but not in the rules that count production."""
    model, (region, technology, fuel, _) = draft.model, key
    tags = (("ReserveMarginTagFuel", fuel), ("RETagFuel", fuel), ("RETagTechnology", technology))
    if tagged := [tag for tag, member in tags if model[tag].over_years(region, member).any()]:
        message = (
            f"{name} of {technology} for {fuel} is negative, which cannot be carried over together with {tagged[0]}. "
            "Give it as a positive ratio on the other side."
        )
        draft.log.cannot_carry(model[name].where_is(key, year), message)
