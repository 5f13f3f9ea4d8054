"""The hour that comes twice when the clocks go back. Both rows are kept, and the second gets a name of its own."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import datetime

import pandas as pd

from esm_xl.data import names
from esm_xl.data.document import Table
from esm_xl.data.problems import Problem, grouped, warning
from esm_xl.text.addresses import position
from esm_xl.text.stamp_columns import column_readings, usual_step
from esm_xl.text.stamps import HOUR, SECOND_MARK, clocks_may_change, is_weekend_night
from esm_xl.text.wording import quoted


def mark_second_rows(table: Table) -> tuple[Table, list[Problem]]:
    """The Hours table. Any other repeat is left as it is, to be reported as one."""
    listed = table.rows["hour"].dropna()
    repeated = listed.map(names.key).duplicated()
    if not repeated.any():
        return table, []
    stamps = column_readings(listed.tolist())[0]
    step = usual_step(stamps) or HOUR
    repeats_by_year: dict[int, dict[str, datetime]] = defaultdict(dict)
    for label, stamp, again in zip(listed.index, stamps, repeated, strict=True):
        if again and stamp and stamp.offset is None and not stamp.second:
            repeats_by_year[stamp.clock.year][label] = stamp.clock

    hours, problems = table.rows["hour"].copy(), []
    for repeats in repeats_by_year.values():
        clocks = sorted(set(repeats.values()))
        one_whole_hour = len(clocks) == len(repeats) and len(clocks) * step == HOUR and clocks[-1] - clocks[0] < HOUR
        if not one_whole_hour or not clocks_may_change(clocks[0]):
            continue
        if not is_weekend_night(clocks[0]):
            message = (
                f"{quoted(hours[next(iter(repeats))])} comes twice, and both rows count, as when the clocks go back. "
                f"But it is a {clocks[0]:%A}: if the row was pasted twice, delete it here and in each series."
            )
            problems.append(grouped(warning, "clock-change", table.cells(repeats), message))
        for label in repeats:
            hours[label] = _marked(hours[label])
    return replace(table, rows=table.rows.assign(hour=hours)), problems


def _marked(hour: object) -> str:
    return (f"{hour:%Y-%m-%d %H:%M}" if isinstance(hour, datetime) else str(hour)) + SECOND_MARK


def second_rows(table: Table, hours: pd.Series, second_of: Mapping[object, object]) -> list[str]:
    """The labels of the rows in which a series names such an hour for the second time."""
    told_apart = set(hours) if second_of else set()
    twice = {first for first, second in second_of.items() if second not in told_apart}
    if not twice:
        return []
    hours_run_down = "hour" in table.columns
    naming = [name for name in table.columns if name not in ("hour", "value", *table.own_columns)]
    lines_seen: dict[tuple[object, ...], list[int]] = defaultdict(list)
    places = {}
    for label in hours.index[[hour in twice for hour in hours]]:
        row, column = position(label)
        series = [names.key(table.rows.at[label, name]) for name in naming] if hours_run_down else []
        line, group = row if hours_run_down else column, (hours[label], *series)
        lines_seen[group].append(line)
        places[label] = (group, line)
    return [label for label, (group, line) in places.items() if sorted(set(lines_seen[group])).index(line) % 2]


def repeated_rows(table: Table, hours: pd.Series, among: Collection[object]) -> list[str]:
    """The labels of the rows that give a series a second value for one of these hours."""
    chosen = table.rows["value"].notna() & hours.isin(among)
    series = table.rows.assign(hour=hours)[chosen].drop(columns=["value", *table.own_columns])
    return [str(label) for label in series.index[series.duplicated()]]
