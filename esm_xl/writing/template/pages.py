"""Each input sheet as it is to be written: its columns, its lines, its help and what its cells may hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from esm_xl.data import names
from esm_xl.data.vocabulary import LISTS, OPTIONAL_INDICES
from esm_xl.schema import PARAMETERS, SET_OF_INDEX
from esm_xl.schema.declarations import Parameter, Range, SetSheet
from esm_xl.schema.fields import GROUP_INDEX
from esm_xl.schema.records import LIMIT_TERMS
from esm_xl.schema.topics import Topic
from esm_xl.writing.template.arrangement import Arrangement, arrange_parameter, arrange_set, arrange_settings
from esm_xl.writing.template.blank_lines import blank_lines
from esm_xl.writing.template.contents import Contents
from esm_xl.writing.template.facts import is_limit, list_facts, parameter_facts
from esm_xl.writing.template.years_across import with_years_across

_SETTINGS_MEANING = "The discount rate, the labels and the options. An empty value means the default."


@dataclass(frozen=True)
class Entry:
    """What the Start sheet says of a sheet."""

    sheet: str
    topic: Topic
    meaning: str
    required: bool
    filled: bool


@dataclass(frozen=True)
class Page:
    entry: Entry
    arrangement: Arrangement
    facts: list[str]
    ranges: dict[str, Range] = field(default_factory=dict)
    """By column, as are the choices."""
    choices: dict[str, tuple[str, ...]] = field(default_factory=dict)
    optional: tuple[str, ...] = ()
    sums: tuple[str, ...] = ()
    """The indices that take Total and groups."""
    each: tuple[str, ...] = ()
    """The indices in which * sets a limit on each member, where people might expect one on their sum."""


def all_pages(contents: Contents, presets: Mapping[str, object], lay_out: bool) -> list[Page]:
    """In the order of their topics."""
    pages = [_settings_page(contents, presets)]
    pages += [_list_page(listed, contents) for listed in LISTS.values() if listed.name in contents.sheets]
    pages += [_parameter_page(p, contents, lay_out) for p in PARAMETERS.values() if p.name in contents.sheets]
    return sorted(pages, key=lambda page: list(Topic).index(page.entry.topic))


def _entry(declared: SetSheet | Parameter, column: str, contents: Contents) -> Entry:
    table = contents.table(declared.name)
    filled = table is not None and bool(table.rows[column].notna().any())
    return Entry(declared.name, declared.topic, declared.help, declared.required, filled)


def _settings_page(contents: Contents, presets: Mapping[str, object]) -> Page:
    entry = Entry("Settings", Topic.SETS, _SETTINGS_MEANING, True, contents.settings["DiscountRate"] is not None)
    facts = ["Required: DiscountRate", "Add a row with a scenario to give it another value there"]
    return Page(entry, arrange_settings(contents.table("Settings"), presets, contents.version), facts)


def _list_page(declared: SetSheet, contents: Contents) -> Page:
    columns = tuple(
        column
        for column in declared.in_format(contents.version).columns
        if column.name not in OPTIONAL_INDICES or _is_in_use(column.name, declared.name, contents)
    )
    declared = replace(declared, columns=columns)
    ranges = {column.name: column.range for column in columns if column.range}
    return Page(
        _entry(declared, declared.index, contents),
        arrange_set(declared, contents.table(declared.name)),
        list_facts(declared),
        ranges=ranges | ({declared.index: declared.range} if declared.range else {}),
        choices={column.name: column.choices for column in columns if column.choices},
        optional=tuple(column.name for column in columns if not column.required),
        sums=tuple(GROUP_INDEX) if declared.name == LIMIT_TERMS.name else (),
    )


def _parameter_page(declared: Parameter, contents: Contents, lay_out: bool) -> Page:
    declared = with_years_across(declared, contents)
    indices = declared.in_format(contents.version).indices
    declared = replace(declared, indices=tuple(index for index in indices if _is_shown(index, declared, contents)))
    arrangement = arrange_parameter(declared, contents)
    if lay_out:
        arrangement.lines += blank_lines(declared, contents, arrangement)
    return Page(
        _entry(declared, "value", contents),
        arrangement,
        parameter_facts(declared, arrangement.across, contents),
        ranges={"value": declared.range},
        optional=OPTIONAL_INDICES,
        sums=contents.sums(declared),
        each=tuple(GROUP_INDEX) if is_limit(declared) else (),
    )


def _is_shown(index: str, declared: Parameter, contents: Contents) -> bool:
    """A simple plan needs none of the indices that format 2 adds to a sheet."""
    if index not in declared.indices_since_2:
        return True
    if index in OPTIONAL_INDICES:
        return _is_in_use(index, declared.name, contents)
    table = contents.table(declared.name)
    return (table is not None and index in table.rows) or _could_be_across(index, declared, contents)


def _is_in_use(index: str, sheet: str, contents: Contents) -> bool:
    table = contents.table(sheet)
    return SET_OF_INDEX[index].name in contents.sheets or (table is not None and index in table.rows)


def _could_be_across(index: str, declared: Parameter, contents: Contents) -> bool:
    """Without a column for regions, a fuel across the top that is called like a region could be read as either."""
    across = contents.members[declared.across] if declared.across else []
    as_members = [names.member(name, index) for name in across]
    return any(isinstance(name, int) if index == "year" else contents.is_member(index, name) for name in as_members)
