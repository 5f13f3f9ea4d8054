"""The order of time, which only storage needs: a day of each season and day type, repeated along the year."""

from collections import defaultdict

from esm_xl.importing.source_model import SourceModel
from esm_xl.importing.sources import as_number
from esm_xl.importing.translation.draft import Draft

_CONVERSIONS = {"Conversionls": "SEASON", "Conversionld": "DAYTYPE", "Conversionlh": "DAILYTIMEBRACKET"}
_HOURS_IN_A_DAY, _DAYS_IN_A_WEEK = 24, 7


def place_in_time(model: SourceModel, time_slice: str) -> list[list[str]]:
    """Its seasons, day types and brackets. It should have one of each."""
    return [
        [member for member in model.sets[index] if model[name].single(time_slice, member) > 0]
        for name, index in _CONVERSIONS.items()
    ]


def add_hours_in_sequence(draft: Draft, weights: dict[str, float]) -> None:
    places = {name: place_in_time(draft.model, name) for name in weights}
    for name, found in places.items():
        for conversion, members in zip(_CONVERSIONS, found, strict=True):
            if len(members) != 1:
                message = (
                    f"The model has storage, so {name} must belong to one {_CONVERSIONS[conversion]}, and it belongs "
                    f"to {len(members)}. Correct {conversion}."
                )
                return draft.log.cannot_carry(draft.model[conversion].where, message)

    days: dict[tuple[str, str], list[str]] = defaultdict(list)
    for name in sorted(weights, key=lambda name: _order(draft.model, places[name])):
        (season,), (day_type,), _ = places[name]
        days[season, day_type].append(name)
    has_day_types = len({day_type for _, day_type in days}) > 1
    repeats_by_season: dict[str, dict[str, float]] = defaultdict(dict)
    for (season, day_type), slices in days.items():
        period = f"Season {season}, day type {day_type}" if has_day_types else f"Season {season}"
        repeats = sum(weights[name] for name in slices) / _HOURS_IN_A_DAY
        repeats_by_season[season][period] = repeats
        for name in slices:
            draft.sheets.add("Hours", hour=name, weight=weights[name], duration=weights[name] / repeats, period=period)
    if has_day_types:
        _add_weeks(draft, list(repeats_by_season.values()))
    draft.hours = [name for slices in days.values() for name in slices]
    draft.log.became(" ".join(_CONVERSIONS), "the order and the periods of Hours")
    draft.log.became(
        "DaySplit DaysInDayType", "not needed: the lengths of brackets and day types follow from YearSplit"
    )


def _order(model: SourceModel, place: list[list[str]]) -> list[float]:
    """OSeMOSYS orders seasons, day types and brackets by their number."""
    numbers = [as_number(member) for (member,) in place]
    listed = [model.sets[index].index(member) for index, (member,) in zip(_CONVERSIONS.values(), place, strict=True)]
    return [in_set if number is None else number for number, in_set in zip(numbers, listed, strict=True)]


def _add_weeks(draft: Draft, seasons: list[dict[str, float]]) -> None:
    """Within a season, the day types take turns week by week."""
    for repeats_by_period in seasons:
        weeks = max(1, round(sum(repeats_by_period.values()) / _DAYS_IN_A_WEEK))
        for _ in range(weeks):
            for period, repeats in repeats_by_period.items():
                draft.sheets.add("Calendar", period=period, repeats=repeats / weeks)
