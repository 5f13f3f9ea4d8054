"""Timestamps: their spellings, the clock change, and what they say about each step's length."""

from datetime import UTC, datetime, timedelta, timezone

import pandas as pd
import pytest

import esm_xl
from esm_xl.workflows.convert import run_export, run_template
from esm_xl.workflows.progress import Progress
from tests.helpers import column, inputs_of, places, problems, same_inputs, save, settings, tables, values_of

HOUR = timedelta(hours=1)


def steps(count, minutes=60, start=datetime(2023, 6, 1, 22)):
    return [start + timedelta(minutes=minutes * place) for place in range(count)]


def listed(hours, **columns):
    return [["hour", *columns], *([hour, *cells] for hour, *cells in zip(hours, *columns.values(), strict=True))]


def model(hours, series=None, version=1, **columns):
    """The capacity factors are 0.01, 0.02 and so on, down the series."""
    factors = series and listed(series, value=[(place + 1) / 100 for place in range(len(series))])
    return {
        "Settings": settings(FormatVersion=version),
        "Hours": listed(hours, **columns),
        "DemandProfile": None,
        "CapacityFactor": factors,
    }


def factors(source):
    return (values_of(inputs_of(source), "CapacityFactor").ravel() * 100).round().tolist()


def midnight_as_24(stamp):
    return f"{stamp - HOUR:%d.%m.%Y} 24:00" if stamp.hour == 0 else f"{stamp:%d.%m.%Y %H:%M}"


SPELLINGS = {
    "date": lambda t: t,
    "Z": lambda t: f"{t:%Y-%m-%dT%H:%M:%S}.000Z",
    "offset": lambda t: f"{t:%Y-%m-%d %H:%M:%S}+00:00",
    "day first": lambda t: f"{t:%d/%m/%Y %H:%M}",
    "month first": lambda t: f"{t.month}/{t.day}/{t:%y %I:%M %p}",
    "month name": lambda t: f"{t:%d-%b-%Y %H:%M}",
    "compact": lambda t: f"{t:%Y%m%d:%H%M}",
    "from to": lambda t: f"{t:%d.%m.%Y %H:%M} - {t + HOUR:%d.%m.%Y %H:%M} (UTC)",
    "until a time": lambda t: f"{t:%Y-%m-%d %H:%M}-{t + HOUR:%H:%M}",
    "24:00": midnight_as_24,
    "serial number": lambda t: f"{(t - datetime(1899, 12, 30)) / timedelta(days=1):.6f}",
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_the_same_instant_matches_in_any_spelling(spelling):
    spelt = [SPELLINGS[spelling](stamp) for stamp in steps(4)]
    for hours, series in ((spelt, steps(4)), (steps(4), spelt)):
        source = tables(model(hours, series[::-1]))
        assert places(source) == []
        assert factors(source) == [4, 3, 2, 1]


@pytest.mark.parametrize("offset", [2, -5, 5.5])
def test_stamps_with_offsets_match_by_instant(offset):
    zone = timezone(offset * HOUR)
    local = [stamp.replace(tzinfo=UTC).astimezone(zone).isoformat(timespec="minutes") for stamp in steps(4)]
    assert factors(tables(model([f"{stamp.isoformat()}Z" for stamp in steps(4)], local))) == [1, 2, 3, 4]


def test_stamps_across_the_top_and_as_serial_numbers():
    across = [[f"{stamp:%d/%m/%Y %H:%M}" for stamp in steps(2)], [0.01, 0.02]]
    assert factors(tables(model(steps(2)), CapacityFactor=across)) == [1, 2]
    assert factors(tables(model(steps(2), [45078 + 22 / 24, 45078 + 23 / 24]))) == [1, 2]


def test_day_or_month_first_is_not_guessed_where_both_fit():
    days = [datetime(2023, 1, 2), datetime(2023, 2, 1)]
    source = tables(model(days, ["01/02/2023 00:00", "02/01/2023 00:00"], period=["a", "b"]))
    assert places(source) == [("error", "ambiguous-date", "CapacityFactor", "A2")]


def test_series_in_two_time_zones_need_one_on_hours():
    profile = listed([f"{stamp.isoformat()}+02:00" for stamp in steps(2)], value=[0.5, 0.5])
    source = tables(model(steps(2), [f"{stamp.isoformat()}Z" for stamp in steps(2)]), DemandProfile=profile)
    assert places(source) == [("warning", "time-zone", "CapacityFactor", "A2")]


AUTUMN = [datetime(2023, 10, 29, hour) for hour in (1, 2, 2, 3)]
WITH_OFFSETS = [f"{stamp.isoformat()}+0{offset}:00" for stamp, offset in zip(AUTUMN, (2, 2, 1, 1), strict=True)]
QUARTERS = [stamp for hour in AUTUMN for stamp in steps(4, 15, hour)]
CLOCK_CHANGES = {
    "dates": (AUTUMN, AUTUMN),
    "offsets on Hours": (WITH_OFFSETS, AUTUMN),
    "offsets in the series": (AUTUMN, WITH_OFFSETS),
    "against UTC": (WITH_OFFSETS, [f"{stamp.isoformat()}Z" for stamp in steps(4, 60, datetime(2023, 10, 28, 23))]),
    "quarter hours": (QUARTERS, [f"{stamp:%d/%m/%Y %H:%M}" for stamp in QUARTERS]),
    "from to": ([f"{stamp:%d.%m.%Y %H:%M} - {stamp + HOUR:%H:%M}" for stamp in AUTUMN], AUTUMN),
    "A and B": ([f"29.10.2023 {hour}:00" for hour in ("01", "2A", "2B", "03")], AUTUMN),
    "America": ([f"11/5/2023 {hour}:00 AM" for hour in (12, 1, 1, 2)],) * 2,
}


@pytest.mark.parametrize("case", CLOCK_CHANGES)
def test_both_rows_of_the_clock_change_are_kept_in_order(case):
    hours, series = CLOCK_CHANGES[case]
    source = tables(model(hours, series, version=2))
    assert places(source) == []
    assert factors(source) == list(range(1, len(hours) + 1))
    assert inputs_of(source).duration.sum() == 4
    same_inputs(inputs_of(esm_xl.read(source)), inputs_of(source))


def test_each_series_of_a_long_table_has_its_own_second_row():
    lines = [[hour, name, factor] for hour, row in zip(AUTUMN, (1, 3, 5, 7), strict=True)
             for name, factor in (("Gas", row / 100), ("Oil", (row + 1) / 100))]  # fmt: skip
    long = [["hour", "technology", "value"], *lines]
    source = tables(model(AUTUMN), Technologies="technology; Gas; Oil", CapacityFactor=long)
    assert factors(source) == [1, 2, 3, 4, 5, 6, 7, 8]


def test_a_pandas_index_in_a_time_zone():
    hours = pd.date_range("2023-10-29 01:00", periods=4, freq="h", tz="Europe/Berlin", name="hour")
    series = pd.DataFrame({"value": [0.01, 0.02, 0.03, 0.04]}, hours.tz_convert("UTC"))
    source = tables(DemandProfile=None) | {"Hours": hours.to_frame(index=False), "CapacityFactor": series}
    assert places(source) == []
    assert factors(source) == [1, 2, 3, 4]


def test_the_second_row_is_named_in_results(plan):
    load = listed(AUTUMN, value=[0.1, 0.2, 0.3, 0.4])
    solved = plan(tables(model(AUTUMN), DemandProfile=load))
    assert column(solved, "DemandRate", hour="2023-10-29 02:00 (2nd)") == pytest.approx([30])


@pytest.mark.parametrize("case", ["dates", "offsets on Hours", "from to"])
def test_the_clock_change_survives_conversion(tmp_path, case):
    source = save(tmp_path / "plan.xlsx", model(*CLOCK_CHANGES[case]))
    run_template(Progress(), tmp_path / "new.xlsx", source=source)
    run_export(Progress(), tmp_path / "new.xlsx", tmp_path / "folder")
    assert inputs_of(tmp_path / "folder").members == inputs_of(source).members
    assert factors(tmp_path / "folder") == [1, 2, 3, 4]
    assert places(tmp_path / "folder") == []


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        (datetime(2023, 6, 4, 2), ("error", "repeated-member")),
        (datetime(2023, 10, 29, 14), ("error", "repeated-member")),
        (datetime(2030, 10, 29, 2), ("warning", "clock-change")),
    ],
)
def test_other_repeats_are_reported(start, expected):
    assert places(tables(model([start - HOUR, start, start, start + HOUR]))) == [(*expected, "Hours", "A4")]


def test_a_clock_change_that_only_one_side_has():
    found = places(tables(model(list(dict.fromkeys(AUTUMN)), AUTUMN)))
    assert ("warning", "clock-change", "CapacityFactor", "A4") in found
    spring = [datetime(2023, 3, 26, hour) for hour in (0, 1, 2, 3, 4)]
    (found,) = problems(tables(model(spring[:2] + spring[3:], spring)))
    assert "as the clocks do in spring" in found.message


def test_dates_that_excel_swapped_on_pasting():
    days = steps(40, 24 * 60, datetime(2023, 1, 1))
    pasted = [datetime(2023, day.day, day.month) if day.day <= 12 else f"{day:%d/%m/%Y}" for day in days]
    assert places(tables(model(pasted, pasted))) == [
        ("warning", "swapped-dates", sheet, "A3") for sheet in ("Hours", "CapacityFactor")
    ]


def test_format_2_takes_duration_and_weight_from_the_stamps():
    year = inputs_of(tables(model(steps(2920, 180, datetime(2023, 1, 1)), version=2)))
    assert (set(year.duration.values), year.weight.values.sum()) == ({3}, 8760)
    weighted = inputs_of(tables(model(steps(4, 15), version=2, weight=[2190] * 4)))
    assert (set(weighted.duration.values), set(weighted.weight.values)) == ({0.25}, {2190})


@pytest.mark.parametrize(
    ("hours", "columns", "durations"),
    [
        (["23:00", "23:30", "00:00"], {}, [0.5, 0.5, 0.5]),
        (["00:00-05:59", "06:00-07:59", "08:00-24:00"], {}, [6, 2, 16]),
        (["00:00", "06:00", "08:00", "18:00"], {"weight": [2190, 730, 3650, 2190]}, [6, 2, 10, 6]),
        (steps(4, 60) + steps(4, 15, datetime(2023, 6, 2, 2)), {}, [1] * 4 + [0.25] * 4),
        (steps(2, 120) + steps(2, 120, datetime(2023, 1, 5)), {"period": list("aabb")}, [2] * 4),
        ([f"01/{month:02}/2023" for month in range(1, 13)], {},
         [24 * days for days in (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)]),
        ([1, 2, 3], {}, [1, 1, 1]),
    ],
)  # fmt: skip
def test_durations_in_format_2(hours, columns, durations):
    source = tables(model(hours, version=2, **columns))
    assert places(source) == []
    assert inputs_of(source).duration.values.tolist() == durations


def test_format_1_keeps_its_duration_with_a_warning():
    source = tables(model(steps(4, 15)))
    assert inputs_of(source).duration.values.tolist() == [1] * 4
    (found,) = problems(source)
    assert (found.code, found.cell) == ("stamp-spacing", "A2")
    assert "Type 0.25" in found.message


@pytest.mark.parametrize(
    ("hours", "columns", "expected"),
    [
        (steps(4, 15), {"duration": [15] * 4}, "stamp-spacing B2"),
        (steps(4)[::-1], {}, "stamps-backwards A3"),
        (steps(3) + steps(3, 60, datetime(2023, 9, 1)), {}, "stamps-jump A5"),
        (steps(3) + steps(7)[4:], {}, "stamps-jump A5"),
        ([*(f"{stamp:%d/%m/%Y %H:%M}" for stamp in steps(4)), "Total"], {}, "odd-hour A6"),
    ],
)
def test_stamps_that_disagree_with_the_steps(hours, columns, expected):
    assert [f"{p.code} {p.cell}" for p in problems(tables(model(hours, version=2, **columns)))] == [expected]


@pytest.mark.parametrize(
    "hours",
    [
        [datetime(2023, 3, 26, hour) for hour in (0, 1, 3, 4)],
        steps(2, 60, datetime(2024, 2, 28, 22)) + steps(2, 60, datetime(2024, 3, 1)),
        steps(2, 60, datetime(2011, 1, 31, 22)) + steps(2, 60, datetime(2007, 2, 1)),
    ],
    ids=["spring", "no leap day", "typical weather year"],
)
def test_what_the_calendar_explains_is_no_jump(hours):
    assert places(tables(model(hours))) == []


@pytest.mark.parametrize(
    ("series", "code", "words"),
    [
        (steps(6, 60, datetime(2019, 6, 1, 22)), "unknown-name", "is from 2019, and Hours from 2023"),
        (steps(24, 15), "unknown-name", "a value every 15 minutes"),
        (steps(7)[1:], "unknown-name", "starts 1 hour after Hours"),
        ([1, 2, 3, 4, 5, 6], "unknown-name", "Hours has stamps"),
        (steps(3, 120), "series-step", "a value every 2 hours"),
    ],
)
def test_a_series_that_does_not_fit_is_told_why(series, code, words):
    found = problems(tables(model(steps(6), series), TagDispatchableTechnology="value; 0"))
    assert words in next(problem.message for problem in found if problem.code == code)
