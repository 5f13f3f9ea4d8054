"""What a sheet says about itself, above its header."""

from esm_xl.data.inputs import unit_in_words
from esm_xl.schema import PARAMETERS
from esm_xl.schema.declarations import Parameter, SetSheet
from esm_xl.schema.fields import TOTAL
from esm_xl.schema.records import CALENDAR, GROUPS, LIMIT_TERMS
from esm_xl.schema.sets import ACCEPTED_WARNINGS
from esm_xl.text.wording import listing
from esm_xl.writing.template.contents import Contents

_ONE_ROW = {
    GROUPS.name: "One row for each member of a group.",
    LIMIT_TERMS.name: "One row for each term of a rule on Limits.",
    ACCEPTED_WARNINGS.name: "One row for each warning.",
    CALENDAR.name: "One row for each stretch of the year. A period may come back.",
}
_PER_ACTIVITY = {
    "OutputRatio": "{energy} out",
    "InputRatio": "{energy} in",
    "VariableCost": "{currency}",
    "EmissionRatio": "{emission}",
}


def list_facts(declared: SetSheet) -> list[str]:
    one_row = _ONE_ROW.get(declared.name, f"One row for each {declared.index}.")
    return [one_row, *(f"{column.name}: {column.help}" for column in declared.columns)]


def parameter_facts(declared: Parameter, across: str | None, contents: Contents) -> list[str]:
    """`declared` has only the indices that the sheet shows."""
    facts = [f"Unit: {_unit(declared, contents)}", f"Default: {declared.default_in_words}"]
    if across:
        star = "each" if is_limit(declared) else "all"
        facts.append(f"Each {across.replace('_', ' ')} may head a column; * is for {star}")
    if is_limit(declared) and "region" in declared.indices:
        facts.append(_about_regions(declared, contents))
    if "technology" in contents.sums(declared):
        facts.append(f"As the technology, * limits each, and {_sums('technology', contents)} their sum")
    if "year" in contents.sums(declared):
        facts.append(f"As the year, {TOTAL} limits the sum over the horizon")
    if "emission" in declared.indices:
        facts.append("An empty emission is the first on Emissions")
    if "mode" in declared.indices:
        facts.append("An empty mode is for all of the technology's modes")
    left_out = set(PARAMETERS[declared.name].in_format(contents.version).indices) - set(declared.indices)
    if varying := [index for index in ("year", "region") if index in left_out]:
        facts.append(f"If it differs by {listing(varying, last='or')}, insert a column with that header")
    return facts


def is_limit(declared: Parameter) -> bool:
    return bool(declared.sums) or declared.name.startswith(("Min", "Max"))


def _unit(declared: Parameter, contents: Contents) -> str:
    settings = contents.settings
    if declared.name == "DemandProfile" and settings["NormalizeDemandProfile"] == "yes":
        return "raw load, which NormalizeDemandProfile turns into shares"
    if contents.members["emission"]:
        settings = settings | {"EmissionUnit": "each emission's unit"}
    if declared.name in _PER_ACTIVITY and settings["RatioBasis"] == "activity":
        return unit_in_words(_PER_ACTIVITY[declared.name], settings) + " per unit of activity, as RatioBasis says"
    return unit_in_words(declared.unit, settings)


def _about_regions(declared: Parameter, contents: Contents) -> str:
    each = "As the region, * means in each region"
    if "region" in contents.sums(declared):
        return f"{each}, and {_sums('region', contents)} means together"
    if "region" in declared.sums:
        return f"{each}. For all together, format 2 has {TOTAL}"
    return f"{each}, and not in all together"


def _sums(index: str, contents: Contents) -> str:
    group = f"a group from {GROUPS.name}"
    return group if contents.is_member(index, TOTAL) else f"{TOTAL} or {group}"
