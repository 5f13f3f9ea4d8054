"""The ranges of `alternatives`, as the terminal shows them."""

import math

from esm_xl.data.outcome import Outcome
from esm_xl.text.wording import figure


def range_lines(outcome: Outcome) -> list[str]:
    table = outcome.tables["Ranges"]
    labels = [f"{name} ({unit})" for name, unit in zip(table["name"], table["unit"], strict=True)]
    heading = f"Capacity in {table['year'].iloc[0]}"
    width = max(map(len, [heading, *labels]))
    lines = [f"{heading:<{width}}{'least':>12}{'least cost':>12}{'most':>12}"]
    for label, row in zip(labels, table.itertuples(), strict=True):
        numbers = ("?" if math.isnan(value) else figure(value, 3) for value in (row.low, row.best, row.high))
        lines.append(f"{label:<{width}}{''.join(f'{number:>12}' for number in numbers)}  {row.finding}")
    return lines
