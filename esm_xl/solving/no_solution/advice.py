"""Remedies, in words."""

import math
from collections.abc import Sequence

from esm_xl.data.outcome import Change
from esm_xl.text.wording import figure, listing

_CHANGES_NAMED = 6


def advice(remedies: Sequence[Sequence[Change]]) -> str:
    text = "; or ".join(listing([_instruction(change) for change in remedy], _CHANGES_NAMED) for remedy in remedies)
    return f"{text[0].upper()}{text[1:]}."


def _instruction(change: Change) -> str:
    place = f"{change.cell} ({change.subject})" if change.subject else str(change.cell)
    if math.isnan(change.new):
        return f"clear {place}, and any row that it overrides"
    raising = change.new > change.old
    bound = "" if change.new == 0 and not raising else "at least " if raising else "at most "
    old, new = figure(change.old, 10), bound + figure(change.new, 10)
    if change.added_row is not None:
        members = ", ".join(map(str, change.added_row.values()))
        return f"add a row to {change.cell.sheet} for {members} with {new}, in place of the interpolated {old}"
    return f"{'raise' if raising else 'lower'} {place} from {old} to {new}"
