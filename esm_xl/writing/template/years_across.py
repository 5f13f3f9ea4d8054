"""Lays the years across the top in models of activities, where their ratios and factors change by year.

Such models have few hours and many fuels, of which each technology has one or two. So a column for each fuel would be
nearly empty, and a series over the years would be torn into rows.
"""

from dataclasses import replace

from esm_xl.schema.declarations import Parameter
from esm_xl.writing.template.contents import Contents

_FEW_COLUMNS = 12
_FEW_HOURS = 400


def with_years_across(declared: Parameter, contents: Contents) -> Parameter:
    """Unchanged where its usual layout serves."""
    table = contents.table(declared.name)
    if table is None or "year" not in table.rows or contents.settings["RatioBasis"] != "activity":
        return declared
    if "hour" in declared.indices and len(contents.members["hour"]) > _FEW_HOURS:
        return declared
    names_years = table.rows["year"].nunique() > 1
    is_wide = declared.across is not None and len(contents.members[declared.across]) > _FEW_COLUMNS
    return replace(declared, across="year") if names_years or is_wide else declared
