"""Where something stands in an OSeMOSYS source: on a line of text, or in a cell."""

from typing import NamedTuple, NoReturn

from esm_xl.data.problems import Cell, InputError, Problem, error, warning


class Line(NamedTuple):
    file: str
    number: int

    def __str__(self) -> str:
        return f"{self.file}, line {self.number}"


Where = Line | Cell | None


def error_at(where: Where, code: str, message: str) -> Problem:
    return error(code, None, f"{where}: {message}") if isinstance(where, Line) else error(code, where, message)


def warning_at(where: Where, code: str, message: str) -> Problem:
    return warning(code, None, f"{where}: {message}") if isinstance(where, Line) else warning(code, where, message)


def refuse(where: Where, code: str, message: str) -> NoReturn:
    raise InputError([error_at(where, code, message)]) from None
