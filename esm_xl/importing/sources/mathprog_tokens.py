"""Splits GNU MathProg text into statements, and a statement into tokens that know their line."""

import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from esm_xl.importing.places import Line, refuse
from esm_xl.text.wording import quoted

_STRING = r"""'(?:[^'\n]|'')*+'|"(?:[^"\n]|"")*+\""""
_STRING_OR_COMMENT = re.compile(rf"""(?P<string>{_STRING})|\#[^\n]*|/\*.*?\*/|(?P<unclosed>/\*|['"])""", re.DOTALL)
_STRING_OR_SEMICOLON = re.compile(rf"{_STRING}|;")
# Commas are optional everywhere in data, so they count as space.
_TOKEN = re.compile(rf"""(?P<word>[^\s,:\[\]()*'"]+)|(?P<newline>\n)|(?P<sign>:=|[:\[\]()*])|(?P<string>{_STRING})""")


class Statement(NamedTuple):
    """Without comments, and without its semicolon."""

    text: str
    start: Line
    closed: bool


def statements(text: str, file: str) -> list[Statement]:
    # A carriage return ends a line only in a file that has no line feeds. Elsewhere it is stray.
    text = _without_comments(text if "\n" in text else text.replace("\r", "\n"), file)
    found, start, line = [], 0, 1
    for match in _STRING_OR_SEMICOLON.finditer(text):
        if match[0] == ";":
            found.append(Statement(text[start : match.start()], Line(file, line), closed=True))
            line += text.count("\n", start, match.start())
            start = match.end()
    return [*found, Statement(text[start:], Line(file, line), closed=False)]


def _without_comments(text: str, file: str) -> str:
    def blanked(match: re.Match[str]) -> str:
        if match["unclosed"]:
            what = "comment" if match[0] == "/*" else "quotation mark"
            line = Line(file, text.count("\n", 0, match.start()) + 1)
            refuse(line, "osemosys-syntax", f"This {what} is never closed. Close it, or remove it.")
        return match["string"] or " " + "\n" * match[0].count("\n")

    return _STRING_OR_COMMENT.sub(blanked, text)


class Tokens:
    """A cursor over one statement. `kind` is word, string, sign or end."""

    def __init__(self, statement: Statement) -> None:
        self._matches: Iterator[re.Match[str]] = _TOKEN.finditer(statement.text)
        self._file, self._line_reached = statement.start
        self.kind, self.text, self.line = "end", "", statement.start.number
        self.advance()

    @property
    def where(self) -> Line:
        return Line(self._file, self.line)

    @property
    def at_symbol(self) -> bool:
        return self.kind in ("word", "string")

    def advance(self) -> None:
        for match in self._matches:
            if match.lastgroup != "newline":
                self.kind, self.text, self.line = str(match.lastgroup), match[0], self._line_reached
                return
            self._line_reached += 1
        self.kind, self.text = "end", ""

    def skip(self, text: str) -> bool:
        """Moves past this sign or unquoted word, if it comes next."""
        found = self.text == text
        if found:
            self.advance()
        return found

    def expect(self, sign: str) -> None:
        if not self.skip(sign):
            self.refuse(f"'{sign}'")

    def symbol(self, wanted: str) -> str:
        """Takes a name or a number."""
        text = self.text
        if self.kind == "string":
            text = text[1:-1].replace(text[0] * 2, text[0])
        elif self.kind != "word":
            self.refuse(wanted)
        self.advance()
        return text

    def symbols(self) -> list[str]:
        """Takes all up to the next sign."""
        found = []
        while self.at_symbol:
            found.append(self.symbol("a name"))
        return found

    def refuse(self, wanted: str) -> NoReturn:
        found = "the statement ends" if self.kind == "end" else f"there is {quoted(self.text)}"
        message = f"Expected {wanted}, but {found}. Look for a missing value or semicolon, here or just above."
        refuse(self.where, "osemosys-syntax", message)
