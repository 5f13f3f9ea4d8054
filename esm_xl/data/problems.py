"""What is wrong with a model, and where."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from esm_xl.text.wording import listing


class Cell(NamedTuple):
    """A place in the input. `sheet` is spelt as in the user's file."""

    sheet: str
    address: str

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"


@dataclass(frozen=True)
class Problem:
    """One cause, with what to do about it. `code` is stable; `message` is for people."""

    severity: Literal["error", "warning"]
    code: str
    sheet: str | None
    cell: str | None
    message: str
    related: tuple[Cell, ...] = ()
    """Further cells with the same cause."""

    def __str__(self) -> str:
        place = "!".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.message}" if place else self.message

    def as_json(self) -> dict[str, str | None]:
        return {
            "severity": self.severity,
            "code": self.code,
            "sheet": self.sheet,
            "cell": self.cell,
            "message": self.message,
        }


Place = Cell | str | None
"""A cell, a whole sheet, or the whole model."""


def error(code: str, place: Place, message: str, related: Iterable[Cell] = ()) -> Problem:
    return Problem("error", code, *_sheet_and_cell(place), message, tuple(related))


def warning(code: str, place: Place, message: str, related: Iterable[Cell] = ()) -> Problem:
    return Problem("warning", code, *_sheet_and_cell(place), message, tuple(related))


def grouped(make: Callable[..., Problem], code: str, cells: Sequence[Cell], message: str) -> Problem:
    """One problem for many cells with the same cause."""
    first, *others = dict.fromkeys(cells)
    if others:
        message += f" The same goes for {listing([cell.address for cell in others], 3)}."
    return make(code, first, message, others)


def has_errors(problems: Iterable[Problem]) -> bool:
    return any(problem.severity == "error" for problem in problems)


def _sheet_and_cell(place: Place) -> tuple[str | None, str | None]:
    return place if isinstance(place, Cell) else (place, None)


class InputError(Exception):
    """The input, or a file, is at fault. `problems` says where and why."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems if problem.severity == "error")
