"""Remedies in words, one change to a line."""

import math
from collections.abc import Sequence

from esm_xl.data.outcome import Change
from esm_xl.schema.fields import PLANT_CAPACITY
from esm_xl.text.wording import counted, figure, listing

_OPTIONS_TOLD = 4
_CHANGES_TOLD = 3


def advice(remedies: Sequence[Sequence[Change]], follows_a_fix: bool) -> list[str]:
    """With `follows_a_fix`, the first remedy too is an alternative to what was said before."""
    lines: list[str] = []
    for remedy in remedies[:_OPTIONS_TOLD]:
        first, *others = _instructions(remedy)
        opening = f"Or {first}" if lines or follows_a_fix else first[0].upper() + first[1:]
        lines += (",\n  and ".join([opening, *others]) + ".").splitlines()
    return lines


def _instructions(remedy: Sequence[Change]) -> list[str]:
    if len(remedy) > 1 and all(_is_set_to_zero(change) for change in remedy):
        return [f"set {listing([change.cell for change in remedy], _CHANGES_TOLD)} to 0"]
    if len(remedy) <= _CHANGES_TOLD + 1:
        return [_instruction(change) for change in remedy]
    told = [_instruction(change) for change in remedy[:_CHANGES_TOLD]]
    return [*told, f"make {counted(len(remedy) - len(told), 'more change')}, which the workbook lists"]


def _instruction(change: Change) -> str:
    place = f"{change.cell} ({change.subject})" if change.subject else str(change.cell)
    if math.isnan(change.new):
        return f"drop the rule: clear {place}, and any row that would take its place"
    if _is_a_whole_plant(change):
        return f"leave out {change.subject}, in {change.cell}"
    raising = change.new > change.old
    new = _new_value(change)
    if change.added_row is not None:
        year = change.added_row["year"]
        return f"add {year} to the series of {place} with {new}, for the interpolated {figure(change.old)}"
    return f"{'raise' if raising else 'lower'} {place} from {figure(change.old, 10)} to {new}"


def _is_a_whole_plant(change: Change) -> bool:
    """A plant's capacity cannot be 0."""
    return change.parameter == PLANT_CAPACITY.name and change.new == 0


def _is_set_to_zero(change: Change) -> bool:
    return change.new == 0 and change.added_row is None and not _is_a_whole_plant(change)


def _new_value(change: Change) -> str:
    number = figure(change.new, 10)
    if change.new == 0 and change.old > 0:
        return number
    bound = "at least" if change.new > change.old else "at most"
    return f"{bound} {number} {change.unit}".rstrip()
