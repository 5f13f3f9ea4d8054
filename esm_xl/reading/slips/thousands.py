"""950 beside 1.050: a thousands separator that is read as a decimal mark."""

from collections.abc import Iterator, Sequence
from statistics import median

from esm_xl.data.problems import Cell, Problem, grouped, warning
from esm_xl.reading.body import Body
from esm_xl.reading.numbers import AmbiguousNumber, NumberStyle
from esm_xl.text.wording import figure, quoted

_ENOUGH_TO_TELL = 3


def thousands_as_decimals(body: Body, style: NumberStyle, hourly: bool) -> Iterator[Problem]:
    """Each column of an hourly table is a series of its own; other tables are judged whole."""
    columns = body.layout.value_columns
    for group in [[column] for column in columns] if hourly else [columns]:
        cells = [cell for column in group for cell in body.column(column)]
        if doubtful := _doubtful(cells, style, hourly):
            addresses = [address for column in group for address in body.addresses(column)]
            places = [Cell(body.grid.name, at) for at, cell in zip(addresses, cells, strict=True) if cell in doubtful]
            cell, number = next(iter(doubtful.items()))
            whole = next(value for value in (_value(other, style) for other in cells) if value and value >= 100)
            message = (
                f"{quoted(cell)} is read as {figure(number)}, but beside {figure(whole)} it looks like "
                f"{number * 1000:.0f} with a thousands separator. If so, type it without one."
            )
            yield grouped(warning, "thousands-mark", places, message)


def _doubtful(cells: Sequence[object], style: NumberStyle, hourly: bool) -> dict[object, float]:
    """The cells with three decimals, if all others are whole numbers below 1,000 that are nearer to their thousands."""
    wholes, doubtful = [], {}
    for cell in dict.fromkeys(cells):
        if not (number := _value(cell, style)):
            continue
        # Excel itself turns a pasted 1.050 into 1.05, which only a long series gives away.
        converted = hourly and not isinstance(cell, str) and 1 <= number < 100 and round(number, 3) == number
        if converted or (isinstance(cell, str) and style.could_be_thousands(cell)):
            doubtful[cell] = number
        elif number.is_integer() and number < 1000:
            wholes.append(number)
        else:
            return {}
    if not doubtful or not wholes or median(wholes) < 100:
        return {}
    if all(number.is_integer() and not isinstance(cell, str) for cell, number in doubtful.items()):
        return {}
    whole, decimal = median(wholes), median(doubtful.values())
    nearer_as_thousands = 1000 * decimal / whole < whole / decimal
    # No program writes a decimal with a zero at its end unasked.
    typed_so = any(isinstance(cell, str) and (not style.has_evidence or cell.endswith("0")) for cell in doubtful)
    return doubtful if nearer_as_thousands and (typed_so or len(doubtful) >= _ENOUGH_TO_TELL) else {}


def _value(cell: object, style: NumberStyle) -> float | None:
    if isinstance(cell, int | float):
        return float(cell)
    try:
        return style.read(cell) if isinstance(cell, str) else None
    except AmbiguousNumber:
        return None
