"""Which technologies take part in each region, and under which name."""

from collections import defaultdict

from esm_xl.data import names
from esm_xl.importing.source_model import SourceModel
from esm_xl.importing.sources import unused_name
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.log import MOST_NAMED
from esm_xl.importing.translation.site import Site
from esm_xl.text.wording import listing

_GIVE_CAPACITY = ("ResidualCapacity", "TotalAnnualMinCapacity", "TotalAnnualMinCapacityInvestment")
_DEMAND_ACTIVITY = ("TotalTechnologyAnnualActivityLowerLimit", "TotalTechnologyModelPeriodActivityLowerLimit")
_SAME_IN_ALL_REGIONS = ("OperationalLife", "CapacityToActivityUnit", "CapacityOfOneTechnologyUnit")


def sites_in_use(draft: Draft) -> list[Site]:
    """Without the placeholders, which can neither run nor have capacity that counts."""
    model = draft.model
    counted_by_rules = {
        key[:2] for name in ("UDCMultiplierTotalCapacity", "UDCMultiplierNewCapacity") for key in model.nonzero(name)
    }
    sites = [site for site in draft.sites if site.modes or site.key in counted_by_rules or _counts(model, site)]
    if not sites:
        message = "No technology has an OutputActivityRatio or any other ratio, so there is nothing to plan. Add them."
        draft.log.cannot_carry(model["OutputActivityRatio"].where, message)
    _split_by_region(draft, sites)
    return sites


def _counts(model: SourceModel, site: Site) -> bool:
    if any((model[name].over_years(*site.key) > 0).any() for name in (*_GIVE_CAPACITY, *_DEMAND_ACTIVITY)):
        return True
    if any((model[name].over_years(*site.key) < 0).any() for name in ("CapitalCost", "FixedCost")):
        return True
    is_firm = model["ReserveMarginTagTechnology"].over_years(*site.key) * model["CapacityToActivityUnit"].single(
        *site.key
    )
    return bool(is_firm.any())


def _split_by_region(draft: Draft, sites: list[Site]) -> None:
    """In a workbook, a technology has one life, one activity unit and one unit size for all regions."""
    by_technology = defaultdict(list)
    for site in sites:
        by_technology[site.technology].append(site)
    taken, split = set(map(names.key, draft.model.sets["TECHNOLOGY"])), []
    for technology, its_sites in by_technology.items():
        kinds = {
            tuple(float(draft.model[name].over_years(*site.key).max()) for name in _SAME_IN_ALL_REGIONS)
            for site in its_sites
        }
        if len(kinds) > 1:
            split.append(technology)
            for site in its_sites:
                site.name = unused_name(f"{technology} ({site.region})", taken)
    if split:
        text = "Their life, activity unit or unit size differs by region, so each region has its own"
        draft.log.changes.append(("Technologies split by region", f"{text}: {listing(split, MOST_NAMED)}."))
