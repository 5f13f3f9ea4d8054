"""Names what a copy of a workbook lacks."""

from collections import defaultdict
from collections.abc import Collection
from pathlib import Path

from esm_xl.data.document import START_SHEET
from esm_xl.data.extras import FORMATTING, Extra
from esm_xl.data.names import fold
from esm_xl.data.problems import Problem, warning
from esm_xl.reading import extras_of, hidden_sheets, is_xlsx
from esm_xl.text.wording import listing
from esm_xl.writing.annotated import MARK_COLORS
from esm_xl.writing.template import TAB_COLORS

_HIDDEN_LISTS = Extra("the hiding of rows and columns", START_SHEET)


def losses(source: Path, copy: Path, macros_advice: str = "", empty_sheets: Collection[str] = ()) -> list[Problem]:
    """One warning for each kind of thing that the source has and the copy, a workbook or a CSV folder, has not.

    `empty_sheets` are those of a template that the copy does without.
    """
    if source.is_dir():
        return []
    if not is_xlsx(source):
        message = (
            f"From a {source.suffix} file only values are copied: no formulas, comments, formats, charts, pictures or "
            "macros. If it has any, save it as .xlsx first."
        )
        return [warning("values-only", None, message)]
    if copy.is_dir():
        lost = [extra for extra in extras_of(source) if extra.kind not in FORMATTING]
        lost += [Extra("the hiding of sheets", name) for name in hidden_sheets(source)]
    else:
        our_colors = [color.lstrip("#") for color in (*MARK_COLORS.values(), *TAB_COLORS.values())]
        kept = set(map(_identity, extras_of(copy)))
        kept |= {_identity(Extra("cell colours", None, color)) for color in our_colors}
        kept |= {_identity(Extra(kind, sheet)) for kind in FORMATTING for sheet in empty_sheets}
        lost = [extra for extra in extras_of(source) if _identity(extra) not in kept]
    by_kind = defaultdict(list)
    for extra in lost:
        if extra != _HIDDEN_LISTS:
            by_kind[extra.kind].append(extra)
    return [_loss(kind, extras, source, copy, macros_advice) for kind, extras in by_kind.items()]


def _identity(extra: Extra) -> tuple[str, str, str]:
    """The template spells a sheet's name as it is declared."""
    return extra.kind, fold(extra.sheet), extra.detail


def _loss(kind: str, extras: list[Extra], source: Path, copy: Path, macros_advice: str) -> Problem:
    sheets = [extra.sheet for extra in extras if extra.sheet]
    which = f" on {listing(sheets)}" if sheets else ""
    if kind == "defined names":
        which = f" ({listing([extra.detail for extra in extras])})"
    advice = macros_advice if kind == "macros" and macros_advice else f"See {source.name}, which is unchanged."
    message = f"Not carried over to {copy.name}: {kind}{which}. {advice}"
    return warning("not-carried-over", None, message)
