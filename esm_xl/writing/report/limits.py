"""The analyst's list of the limits that bind."""

from typing import Any

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.writing.book import HEADER, LINE, MUTED, RIGHT, Sheet, Style
from esm_xl.writing.tables import decimals_for

_SHOWN = 6
_SHRINK: Style = {"shrink": True}
_INDENT: Style = {"indent": 1}


def write_limits(sheet: Sheet, row: int, last_column: int, inputs: Inputs, limits: pd.DataFrame) -> int:
    """Returns the row after them."""
    sheet.section(row, "Limits that bind, and the discounted cost saved by relaxing them")
    if limits.empty:
        sheet.paragraph(row + 1, "None: no limit raises the cost of this plan.", MUTED)
        return row + 2
    sheet.put_row(row + 1, 0, ["Limit", None, "Input cell", None], HEADER)
    sheet.put_row(row + 1, 4, [None, f"{inputs.settings['Currency']} saved"], HEADER, RIGHT)
    sheet.put_row(row + 1, 6, ["by"] + [None] * (last_column - 6), HEADER, _INDENT)
    row += 2
    shown = _weightiest(limits)
    for limit in shown.itertuples():
        _write_limit(sheet, row, last_column, inputs, limit)
        row += 1
    if (shown["basis"] != "exact").any():
        sheet.paragraph(row, "At most: the exact saving was not found, and it may be much smaller.", MUTED)
        row += 1
    if len(limits) > len(shown):
        sheet.link(row, 0, "BindingLimits", f"All {len(limits):,} binding limits")
        row += 1
    return row


def _weightiest(limits: pd.DataFrame) -> pd.DataFrame:
    """Parameters take turns, so that one of them does not fill the list."""
    turn = limits.groupby("parameter").cumcount()
    return limits.loc[turn.sort_values(kind="stable").index[:_SHOWN]].sort_index()


def _write_limit(sheet: Sheet, row: int, last_column: int, inputs: Inputs, limit: Any) -> None:
    several = [f"{index}s" for index in ("year", "region") if _covers_several(inputs, limit, index)]
    about = [str(member) for member in (limit.year, limit.region, limit.name) if _is_named(member)]
    if several:
        about.append(f"several {' and '.join(several)}")
    label = f"{limit.parameter}: {', '.join(about)}" if about else limit.parameter

    is_share = limit.unit.startswith("share")
    is_own_rule = limit.parameter in ("MinLimit", "MaxLimit")
    saved = limit.worth * (0.01 if is_share else 1)
    step = "1 point" if is_share else "1 unit" if is_own_rule else f"1 {limit.unit}"
    change = f"{step} {'more' if limit.relax_by == 'raising' else 'less'}{' in each' if several else ''}"
    number = decimals_for(np.array([saved]), 3)["num_format"]
    qualified = number if limit.basis == "exact" else f'"at most "{number}'
    for first, last, value, style in (
        (0, 1, label, _SHRINK),
        (2, 3, limit.cell, MUTED | _SHRINK),
        (4, 5, saved, {"num_format": qualified} | _SHRINK),
        (6, last_column, change, MUTED | _INDENT | _SHRINK),
    ):
        sheet.worksheet.merge_range(row, first, row, last, "", sheet.book.format(LINE))
        sheet.put(row, first, value, LINE, style)


def _covers_several(inputs: Inputs, limit: Any, index: str) -> bool:
    return index in indices_of(limit.parameter) and not _is_named(getattr(limit, index))


def _is_named(member: Any) -> bool:
    return not pd.isna(member) and member != ""
