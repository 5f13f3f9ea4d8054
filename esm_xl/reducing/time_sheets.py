"""The sheets Hours and Calendar for the chosen days."""

from dataclasses import replace

import numpy as np
import pandas as pd

from esm_xl.data.document import Table
from esm_xl.data.inputs import Inputs
from esm_xl.reducing.editing import new_table, with_only
from esm_xl.reducing.typical_days import TypicalDays, period_name
from esm_xl.schema.records import CALENDAR


def hours_table(table: Table, inputs: Inputs, typical: TypicalDays) -> Table:
    """Steps keep their labels, so that each can be found in the full year."""
    year, cells = typical.year, inputs.member_cells["hour"]
    rows = table.rows.loc[[cells[step].address for step in typical.steps]]
    periods = np.repeat([period_name(day) for day in typical.days], year.steps_per_day).tolist()
    rows = rows.assign(weight=year.weight * typical.step_counts, duration=year.duration, period=periods)
    return with_only(table, rows)


def calendar_table(earlier: Table | None, typical: TypicalDays) -> Table:
    times_a_day = typical.year.weight / typical.year.duration
    rows = [(period_name(day), count * times_a_day) for day, count in typical.calendar()]
    table = new_table(CALENDAR.name, pd.DataFrame(rows, columns=["period", "repeats"]))
    return replace(table, notes=earlier.notes) if earlier else table
