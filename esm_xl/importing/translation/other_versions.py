"""A data file does not say which equations it was run with. These are the differences that bear on this model."""

from collections.abc import Iterator

from esm_xl.data.import_notes import Note
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.policies import RENEWABLE_RULE, RESERVE_RULE


def other_versions(draft: Draft) -> Iterator[Note]:
    model, rules = draft.model, draft.log.rules
    followed = "MUIO's equations" if model.from_muio else "the official short version"
    yield "Followed here", f"The meaning of {followed}. If your study changed the equations, results may differ."

    if RENEWABLE_RULE in rules:
        text = "The fast version and clicSAND leave YearSplit out of the fuels' production, which makes it stricter."
        yield RENEWABLE_RULE, text
    if model.from_muio and (RESERVE_RULE in rules or RENEWABLE_RULE in rules):
        yield "MUIO 5.4", "It has no reserve margin and no renewable target. This file has values, so they are applied."
    if any(series[0] != 1 for _, series in model.all_series("DepreciationMethod")):
        yield "DepreciationMethod", "The fast version and clicSAND ignore it."
    if "Storage" in rules:
        yield "Storage costs", "The fast version and clicSAND count them differently."
    if _has_negative(draft, "VariableCost") or _has_negative(draft, "EmissionRatio"):
        yield "Negative costs and emissions", "They are allowed here. The long version forbids them."
    if _has_negative(draft, "EmissionRatio") and "CarbonPrice" in draft.sheets.rows:
        yield "Removals that earn a price", "They are allowed here. The long, short and fast versions forbid them."
    if not model.lists_modes and any(problem.code == "import-idle-mode" for problem in draft.log.warnings):
        text = "Versions that work out MODEperTECHNOLOGY first have no modes without ratios, and may cost more."
        yield "Idle modes", text
    if any(series[0] == 0 for series in draft.of_sites("TotalTechnologyModelPeriodActivityUpperLimit").values()):
        yield "A model period's upper limit of 0", "It bans the technology here. Some versions take it for no limit."
    peak_tags = draft.of_sites("TechWithCapacityNeededToMeetPeakTS")
    if any(series[0] == 0 for series in peak_tags.values()):
        text = "It is not used here: capacity limits activity in every slice. Older versions lift that where it is 0."
        yield "TechWithCapacityNeededToMeetPeakTS", text
    if model["CapitalRecoveryFactor"].series:
        text = "MUIO rounds both to four decimals, which can move the total cost in its fifth digit."
        yield "CapitalRecoveryFactor and PvAnnuity", text


def _has_negative(draft: Draft, sheet: str) -> bool:
    return any(isinstance(row["value"], float) and row["value"] < 0 for row in draft.sheets.rows.get(sheet, ()))
