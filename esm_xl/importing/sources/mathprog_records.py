"""The body of a MathProg `param` statement: slices, plain rows, tables and the tabbing format."""

from collections.abc import Iterator, Sequence

from esm_xl.importing.places import refuse
from esm_xl.importing.sources.given import Entry
from esm_xl.importing.sources.mathprog_tokens import Tokens
from esm_xl.text.wording import counted

Slice = list[str | None]
"""A member of each index, or None where the data that follow fill it in."""

_DEFAULT = "."
_STATEMENT_WORDS = ("param", "set")


def records(tokens: Tokens, index_count: int | None) -> Iterator[Entry]:
    """`index_count` is None for an unknown parameter. Only plain rows without a slice need it."""
    fixed: Slice | None = None
    transposed = False
    while tokens.kind != "end":
        if tokens.skip(":="):
            continue
        if tokens.skip("["):
            fixed, transposed = _slice(tokens), False
        elif tokens.skip("("):
            tokens.expect("tr")
            tokens.expect(")")
            tokens.skip(":")
            transposed = True
            yield from _table(tokens, fixed or [None, None], transposed)
        elif tokens.skip(":"):
            yield from _table(tokens, fixed or [None, None], transposed)
        elif fixed is None:
            yield from _rows_without_slice(tokens, index_count)
        else:
            members = [_member(tokens) if member is None else member for member in fixed]
            yield from _value(tokens, members)


def tabbing_column(tokens: Tokens, index_count: int, column: int, columns: int) -> Iterator[Entry]:
    """One parameter's values, from rows that hold the members and then a value for each of several parameters."""
    while tokens.kind != "end":
        members = [_member(tokens) for _ in range(index_count)]
        for place in range(columns):
            entries = list(_value(tokens, members))
            if place == column:
                yield from entries


def _slice(tokens: Tokens) -> Slice:
    fixed: Slice = []
    while not tokens.skip("]"):
        fixed.append(None if tokens.skip("*") else tokens.symbol("a name, '*' or ']'"))
    return fixed


def _table(tokens: Tokens, fixed: Slice, transposed: bool) -> Iterator[Entry]:
    open_places = [place for place, member in enumerate(fixed) if member is None]
    if len(open_places) != 2:
        message = f"A table needs a slice with two *, and this one has {counted(len(open_places), 'asterisk')}."
        refuse(tokens.where, "osemosys-syntax", f"{message} Correct the slice, in square brackets.")
    row_place, column_place = reversed(open_places) if transposed else open_places
    columns = tokens.symbols()
    tokens.expect(":=")
    members = [member or "" for member in fixed]
    while tokens.at_symbol:
        members[row_place] = _member(tokens)
        for column in columns:
            members[column_place] = column
            yield from _value(tokens, members)


def _rows_without_slice(tokens: Tokens, index_count: int | None) -> Iterator[Entry]:
    line, first = tokens.line, _member(tokens)
    if tokens.kind == "end" or not index_count:  # A single number; or, of an unknown parameter, who knows what.
        yield (), first, line
        return
    yield from _value(tokens, [first, *(_member(tokens) for _ in range(index_count - 1))])


def _member(tokens: Tokens) -> str:
    if tokens.text in _STATEMENT_WORDS:
        tokens.refuse("';'")
    return tokens.symbol("a name")


def _value(tokens: Tokens, members: Sequence[str]) -> Iterator[Entry]:
    line = tokens.line
    if not tokens.skip(_DEFAULT):
        yield tuple(members), tokens.symbol("a value"), line
