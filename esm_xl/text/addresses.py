"""Cell addresses, to and from zero-based rows and columns."""

from functools import cache

_DIGITS = "0123456789"


@cache
def letters(column: int) -> str:
    above, last = divmod(column, 26)
    return (letters(above - 1) if above else "") + chr(ord("A") + last)


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row + 1}"


def position(cell: str) -> tuple[int, int]:
    name = cell.rstrip(_DIGITS)
    return int(cell[len(name) :]) - 1, _column(name)


@cache
def _column(name: str) -> int:
    number = 0
    for letter in name.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
