"""The sheets of the sets. What nothing uses is listed, and switched off."""

from collections.abc import Collection, Sequence

from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.log import MOST_NAMED
from esm_xl.text.wording import listing

_EMPTY = "Nothing in the OSeMOSYS model uses it"


def add_members(draft: Draft) -> None:
    """Comes last, as it looks at which members the other sheets name."""
    sets, sheets = draft.model.sets, draft.sheets
    in_use = {index: sheets.named(index) for index in ("fuel", "emission", "storage", "mode")}
    for year in draft.years:
        sheets.add("Years", year=year)
    for region in draft.regions:
        sheets.add("Regions", region=region)
    _add_technologies(draft)
    _add_set(draft, "Fuels", "fuel", sets["FUEL"], in_use["fuel"])
    for fuel, purpose in draft.added_fuels.items():
        sheets.add("Fuels", fuel=fuel, note=purpose)
        draft.log.changes.append((f"Fuel added: {fuel}", purpose))
    _add_set(draft, "Emissions", "emission", sets["EMISSION"], in_use["emission"])
    _add_set(draft, "Storages", "storage", sets["STORAGE"], in_use["storage"])
    if draft.has_modes:
        _add_set(draft, "Modes", "mode", sets["MODE_OF_OPERATION"], in_use["mode"])
    for old, new in draft.model.renamed.items():
        draft.log.changes.append((f"Renamed: {old}", f"Now {new}, since a workbook does not tell names apart by case."))


def _add_technologies(draft: Draft) -> None:
    names: dict[str, dict[str, None]] = {technology: {} for technology in draft.model.sets["TECHNOLOGY"]}
    for site in draft.sites:
        names[site.technology][site.name] = None
    listed = [name for technology, its_names in names.items() for name in its_names or [technology]]
    _add_set(draft, "Technologies", "technology", listed, draft.sites_by_name)
    for row in draft.sheets.rows["Technologies"] if len(draft.regions) > 1 else ():
        sites = draft.sites_by_name.get(str(row["technology"]), [])
        row["home_region"] = sites[0].region if len(sites) == 1 else None


def _add_set(draft: Draft, sheet: str, index: str, members: Sequence[str], in_use: Collection[object]) -> None:
    for member in members:
        switched_off = {} if member in in_use else {"include": "no", "note": _EMPTY}
        draft.sheets.add(sheet, **{index: member}, **switched_off)
    if unused := [member for member in members if member not in in_use]:
        text = f"They have no effect on the plan, and their values are left out: {listing(unused, MOST_NAMED)}."
        draft.log.changes.append((f"{sheet} switched off: {len(unused)} of {len(members)}", text))
