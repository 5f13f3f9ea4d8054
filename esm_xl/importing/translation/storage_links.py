"""Which modes fill and empty each storage. In OSeMOSYS a storage has no fuel, so each gets one of its own."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from esm_xl.importing.source_model import Key
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.sequence import place_in_time
from esm_xl.importing.translation.site import Mode, Site
from esm_xl.text.wording import listing

Link = tuple[Site, str, float]
"""A mode of a site, and what one unit of its activity moves."""

_TO, _FROM = "TechnologyToStorage", "TechnologyFromStorage"


@dataclass(frozen=True)
class Store:
    """One storage in one region."""

    region: str
    storage: str
    fuel: str

    @property
    def key(self) -> Key:
        return self.region, self.storage


def link_storages(draft: Draft) -> list[Store]:
    """Gives the modes their ratios of the storages' fuels, and removes those that can never run."""
    filling, emptying = _links(draft, _TO), _links(draft, _FROM)
    keys = list(dict.fromkeys([*filling, *emptying]))
    if keys and not any(all(place_in_time(draft.model, name)) for name in draft.model.sets["TIMESLICE"]):
        message = (
            "No time slice has a season, a day type and a bracket, so OSeMOSYS does not count what enters or leaves "
            "a storage. For the same optimum, storages are left out and the modes that use them have no limit."
        )
        draft.log.warn("import-storage", message)
        return []
    for key in keys:
        for links, rate_name in ((filling, "StorageMaxChargeRate"), (emptying, "StorageMaxDischargeRate")):
            if max_rate(draft, rate_name, key) == 0:
                _ban(draft, links[key], f"{rate_name} of {draft.in_region(key[1], key[0])} is 0")
                draft.log.became(rate_name, "where it is 0, the modes that it bans are left out")

    stores, fuels = [], {}
    for region, storage in keys:
        fills, empties = (_allowed(links[region, storage]) for links in (filling, emptying))
        if fills or empties:
            if storage not in fuels:
                fuels[storage] = draft.add_fuel(f"Stored in {storage}", f"What the storage {storage} holds.")
            stores.append(Store(region, storage, fuels[storage]))
            for site, mode, ratio in fills:
                site.modes.setdefault(mode, Mode()).outputs[fuels[storage]] = np.full(len(draft.years), ratio)
            for site, mode, ratio in empties:
                site.modes.setdefault(mode, Mode()).inputs[fuels[storage]] = np.full(len(draft.years), ratio)
            draft.log.became(_TO, "OutputRatio, of the storage's own fuel")
            draft.log.became(_FROM, "InputRatio, of the storage's own fuel")
    return stores


def max_rate(draft: Draft, name: str, key: Key) -> float:
    """MUIO's equations have no such limits."""
    rates = draft.model[name]
    return np.inf if draft.model.from_muio and not rates.stated else rates.single(*key)


def _links(draft: Draft, name: str) -> dict[Key, list[Link]]:
    sites = {site.key: site for site in draft.sites}
    links: dict[Key, list[Link]] = defaultdict(list)
    for (region, technology, storage, mode), ratios in draft.model.nonzero(name).items():
        links[region, storage].append((sites[region, technology], mode, float(ratios[0])))
    return links


def _allowed(links: list[Link]) -> list[Link]:
    return [(site, mode, ratio) for site, mode, ratio in links if mode not in site.banned_modes]


def _ban(draft: Draft, links: list[Link], reason: str) -> None:
    for site, mode, _ in links:
        site.modes.pop(mode, None)
        site.banned_modes.add(mode)
    if links:
        modes = listing([f"{site.technology} (mode {mode})" for site, mode, _ in links])
        message = f"{reason}, so in OSeMOSYS {modes} can never operate, and is left out. To use it, give a rate there."
        draft.log.warn("import-banned-mode", message)
