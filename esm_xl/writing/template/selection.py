"""Which sheets a workbook gets: those of a simple plan, those that its model has, and those asked for."""

from collections.abc import Collection

from esm_xl.data.document import Document
from esm_xl.data.vocabulary import LISTS, OPTIONAL_INDICES
from esm_xl.schema import PARAMETERS, SET_OF_INDEX, SETS
from esm_xl.schema.declarations import Parameter, SetSheet
from esm_xl.schema.topics import OPTIONAL_TOPICS, TOPICS, Topic

_DECLARED: dict[str, SetSheet | Parameter] = {**LISTS, **PARAMETERS}
_OPTIONAL_ASSETS = ("storage", "link")


def chosen_sheets(document: Document, version: int, asked: Collection[Topic | str], lay_out: bool) -> set[str]:
    """`asked` has topics and single sheets. With `lay_out`, a set that has members brings its topic."""
    topics = {topic for topic in Topic if topic in asked or topic not in OPTIONAL_TOPICS}
    if lay_out:
        topics |= {listed.topic for listed in SETS.values() if _has_members(document, listed)}
    topics |= {base for topic in topics if (base := TOPICS[topic].builds_on)}

    sheets = {"Settings", *document.tables, *(name for name in asked if isinstance(name, str))}
    sheets |= {listed.name for listed in LISTS.values() if listed.topic in topics}
    sheets |= {name for name in _DECLARED for user in sheets if name in _sets_needed(user)}
    for topic in topics:
        sheets |= sheets_of(topic, sheets)
    return {name for name in sheets if name not in _DECLARED or _DECLARED[name].since <= version}


def sheets_of(topic: Topic, present: Collection[str]) -> set[str]:
    """Those about storages or links count only where these are listed: finance alone brings no storage."""
    own = [name for name, declared in _DECLARED.items() if declared.topic == topic]
    assets = {SET_OF_INDEX[index].name for index in _OPTIONAL_ASSETS}
    absent = assets - {*present, *own}
    return {name for name in (*own, *TOPICS[topic].borrows) if absent.isdisjoint(_sets_needed(name))}


def _sets_needed(sheet: str) -> set[str]:
    declared = _DECLARED.get(sheet)
    if declared is None:
        return set()
    indices = declared.indices if isinstance(declared, Parameter) else (declared.index,)
    return {SET_OF_INDEX[index].name for index in indices if index in SET_OF_INDEX and index not in OPTIONAL_INDICES}


def _has_members(document: Document, listed: SetSheet) -> bool:
    table = document.tables.get(listed.name)
    return table is not None and bool(table.rows[listed.index].notna().any())
