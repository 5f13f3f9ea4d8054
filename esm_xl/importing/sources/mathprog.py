"""The statements of a GNU MathProg data file."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import takewhile

from esm_xl.importing.places import Line, Where, refuse
from esm_xl.importing.sources.given import Entry, Given, GivenParameter, GivenSet
from esm_xl.importing.sources.mathprog_records import records, tabbing_column
from esm_xl.importing.sources.mathprog_tokens import Statement, Tokens, statements
from esm_xl.importing.vocabulary import SET_ALIASES, SETS
from esm_xl.text.wording import listing, quoted

IndexCounts = Mapping[str, int]
"""By parameter. A data file does not say how many indices one has."""


def parse_mathprog(text: str, file: str, index_counts: IndexCounts) -> Given:
    given = Given()
    for statement in _data_section(statements(text, file)):
        tokens = Tokens(statement)
        if tokens.kind == "end":
            continue
        if tokens.text not in ("set", "param"):
            message = f"A statement starts with set or param, and this one with {quoted(tokens.text)}."
            refuse(tokens.where, "osemosys-syntax", f"{message} Look for a stray semicolon or a missing #.")
        if not statement.closed:
            message = "This statement has no semicolon at its end, so the file may be cut short. Copy it again."
            refuse(tokens.where, "osemosys-syntax", message)
        if tokens.skip("set"):
            _add_set(given, tokens)
        else:
            given.parameters += _parameters(statement, index_counts)
    return given


def _data_section(found: list[Statement]) -> list[Statement]:
    """What stands between `data;` and `end;`, both of which are optional. Equations may come before it."""
    first_words = [Tokens(statement).text for statement in found]
    if "data" in first_words:
        found = found[first_words.index("data") + 1 :]
    elif "var" in first_words:
        message = "This file holds OSeMOSYS's equations. Name the data file, which is the one given to glpsol with -d."
        refuse(Tokens(found[first_words.index("var")]).where, "not-osemosys", message)
    return list(takewhile(lambda statement: Tokens(statement).text != "end", found))


def _add_set(given: Given, tokens: Tokens) -> None:
    where, name = tokens.where, tokens.symbol("the set's name")
    is_read = name in SETS or name in SET_ALIASES
    while tokens.kind != "end" and not is_read and tokens.text != ":=":
        tokens.advance()
    tokens.skip(":=")
    members: list[tuple[str, Where]] = []
    while tokens.kind != "end":
        if tokens.text in ("set", "param"):
            tokens.refuse("';'")
        if is_read:
            line = tokens.where
            members.append((tokens.symbol("a member or ';'"), line))
        else:
            tokens.advance()
    given.sets.append(GivenSet(name, where, members))


def _parameters(statement: Statement, index_counts: IndexCounts) -> list[GivenParameter]:
    tokens = Tokens(statement)
    where = tokens.where
    names, default, tabbing = _heading(tokens)
    known_counts = {index_counts[name] for name in names if name in index_counts}
    if len(known_counts) > 1:
        refuse(where, "osemosys-syntax", f"{listing(names)} share a table, but not their indices. Give each its own.")
    index_count = min(known_counts, default=None)

    def entries(column: int) -> Iterator[Entry]:
        body = Tokens(statement)
        _heading(body)
        if tabbing and index_count is not None:
            return tabbing_column(body, index_count, column, len(names))
        return records(body, index_count)

    locate = partial(Line, where.file)
    return [GivenParameter(name, where, default, partial(entries, place), locate) for place, name in enumerate(names)]


def _heading(tokens: Tokens) -> tuple[list[str], str | None, bool]:
    """The names, the default, and whether it is the tabbing format: `param default 0 : A B :=`."""
    tokens.expect("param")
    tabbing = tokens.text in ("default", ":")
    names = [] if tabbing else [tokens.symbol("the parameter's name")]
    default = tokens.symbol("the default") if tokens.skip("default") else None
    if tabbing:
        tokens.expect(":")
        names = tokens.symbols()
        if tokens.skip(":"):  # That was a set, which the rows define.
            names = tokens.symbols()
        if not names:
            tokens.refuse("a parameter's name")
        tokens.expect(":=")
    return names, default, tabbing
