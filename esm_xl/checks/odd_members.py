"""Rows of a set's sheet that came along with a pasted list: totals, footnotes and headings."""

import re
from collections.abc import Iterator

import pandas as pd

from esm_xl.data import names
from esm_xl.data.document import Document, Table
from esm_xl.data.problems import Problem, grouped, warning
from esm_xl.data.vocabulary import TOTALS
from esm_xl.schema import PARAMETERS, SET_OF_INDEX
from esm_xl.text.addresses import position
from esm_xl.text.stamps import is_stamp
from esm_xl.text.wording import quoted

_FOOTNOTE = re.compile(
    r"""(sources?|notes?|nb|quelle|fuente|fonte|data|units?|updated)\s*: | (source|notes?)$ | [*†‡©¹²³] | \(.*\)$
        | [(\[]?(\d|[a-z])[)\]]\s | .*https?:// | .*:$ | [-=_.]{3}""",
    re.X,
)
_WORDS_IN_A_SENTENCE = 7
_WORDS_IN_A_PHRASE = 3


def odd_members(table: Table, members: pd.Series, document: Document) -> Iterator[Problem]:
    """`members` is the set's column. Every `*` row applies to such a member, so it adds demand or capacity."""
    index = str(members.name)
    texts = {str(label): member for label, member in members.items() if isinstance(member, str)}
    if len(members) < 2:
        return
    if index == "hour" and (len(texts) < len(members) / 2 or is_stamp(members.iloc[len(members) // 2])):
        return  # Other text among numbers or stamps has a check of its own.
    totals = [label for label, member in texts.items() if _is_total(member, index)]
    remarks = [label for label, member in texts.items() if label not in totals and _is_remark(member, index)]
    last = str(members.index[-1])
    stands_apart = position(last)[0] - position(members.index[-2])[0] > 1
    if stands_apart and len(texts.get(last, "").split()) >= _WORDS_IN_A_PHRASE and last not in totals:
        remarks.append(last)
    if remarks:
        named = _named_elsewhere(document, index)
        remarks = [label for label in remarks if names.key(texts[label]) not in named]
    for labels, kind in ((totals, "a total"), (remarks, "a footnote or a heading")):
        if labels:
            message = (
                f"{quoted(texts[labels[0]])} looks like {kind}, but counts as one more {index}, to which every row "
                f"for all {table.name.lower()} applies. If it is no {index}, delete the row or move the text to a "
                "note column."
            )
            yield grouped(warning, "odd-member", table.cells(labels), message)


def _is_total(member: str, index: str) -> bool:
    words = re.findall(r"\w+", member.casefold())
    all_of_them = words[:1] == ["all"] and words[1:] in ([], [SET_OF_INDEX[index].name.lower()])
    # "Summer average" is a fair name for a time slice.
    marks = TOTALS if len(words) == 1 else TOTALS - {"average", "mean"}
    return all_of_them or not marks.isdisjoint([*words[:1], *words[-1:]])


def _is_remark(member: str, index: str) -> bool:
    is_sentence = len(re.findall(r"[^\W\d]{2,}", member)) >= _WORDS_IN_A_SENTENCE
    return member != "*" and (is_sentence or names.fold(member) == index or bool(_FOOTNOTE.match(member.casefold())))


def _named_elsewhere(document: Document, index: str) -> set[str]:
    columns = [column for column, listed in SET_OF_INDEX.items() if listed.index == index]
    return {
        names.key(member)
        for name, table in document.tables.items()
        if name in PARAMETERS
        for column in columns
        if column in table.rows
        for member in table.rows[column][table.rows["value"].notna()].unique()
    }
