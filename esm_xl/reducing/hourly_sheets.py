"""Puts the sheet of an hourly parameter on the chosen days.

A series that is typed for every step is fitted where it stands, so that rows with *, scenarios, interpolated years and
members that are switched off keep their meaning. A series typed for only some steps has no annual energy of its own.
So what each scenario makes of it, with the rows and defaults beneath it, is fitted and written out in full.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from esm_xl.data import names
from esm_xl.data.document import EVERY, Table
from esm_xl.data.field import NO_CELL
from esm_xl.data.inputs import Inputs
from esm_xl.data.numpy_types import Floats
from esm_xl.reducing.editing import keys_in, with_only, with_rows
from esm_xl.reducing.fitting import fitted
from esm_xl.reducing.series import HOURLY, PROFILE, Series, series_of
from esm_xl.reducing.typical_days import TypicalDays
from esm_xl.schema import BASE_SCENARIO


@dataclass(frozen=True)
class CheckedScenario:
    inputs: Inputs
    layers: tuple[str, ...]
    """The keys of the scenarios whose rows apply, its own last."""


def on_typical_days(table: Table, scenarios: Sequence[CheckedScenario], typical: TypicalDays) -> Table:
    if "hour" not in table.rows:
        table = with_only(table, table.rows.assign(hour=EVERY))
    return _Sheet(table, scenarios, typical).reduced()


class _Sheet:
    def __init__(self, table: Table, scenarios: Sequence[CheckedScenario], typical: TypicalDays) -> None:
        self._table, self._typical = table, typical
        self._scenarios = {scenario.layers[-1]: scenario for scenario in scenarios}
        self._hours = scenarios[0].inputs.members["hour"]
        rows, indices = table.rows, [index for index in HOURLY[table.name].indices if index != "hour"]
        self._series_keys = pd.DataFrame({column: keys_in(rows, column) for column in ("scenario", *indices)})
        self._named_indices = [index for index in indices if (self._series_keys[index] != EVERY).any()]
        hour_keys = keys_in(rows, "hour")
        self._for_every_hour = (hour_keys == EVERY).to_numpy()
        self._step = pd.Index(map(names.key, self._hours), dtype=object).get_indexer(hour_keys)
        self._has_value = rows["value"].notna().to_numpy()

    def reduced(self) -> Table:
        values, partial = self._fit_typed_series()
        kept = self._for_every_hour | np.isin(self._step, self._typical.steps)
        written_out = []
        for scenario in self._scenarios.values():
            for series, keys in self._to_write_out(scenario, partial):
                same = (self._series_keys == pd.Series(keys)).all(axis=1).to_numpy()
                kept &= ~same
                written_out.append(self._rows_for(series))
        rows = self._table.rows.assign(value=values)[kept]
        return with_rows(self._table, pd.concat(written_out) if written_out else rows[:0], kept=rows)

    def _fit_typed_series(self) -> tuple[Floats, set[str]]:
        """The new value of each row, and the cells of the series that have values for only some steps."""
        typical, partial = self._typical, set()
        values = self._table.rows["value"].to_numpy(float, copy=True)
        hourly = np.flatnonzero((self._step >= 0) & self._has_value)
        by_series = self._series_keys.iloc[hourly].groupby(list(self._series_keys.columns), sort=False).indices
        for (scenario, *_), members in by_series.items():
            rows = hourly[members]
            full, reduced = np.full((2, len(self._hours)), np.nan)
            full[self._step[rows]] = values[rows]
            if np.isnan(full).any():
                partial.update(self._table.rows.index[rows])
            reduced[typical.steps] = fitted(full, typical, keep_peak=self._table.name == PROFILE)
            if self._holds_shares(scenario):
                reduced[typical.steps] *= typical.step_counts
            values[rows] = reduced[self._step[rows]]
        return values, partial

    def _holds_shares(self, scenario_key: str) -> bool:
        """A share of the year grows with its step's weight, and raw load does not."""
        scenario = self._scenarios.get(scenario_key, self._scenarios[names.key(BASE_SCENARIO)])
        return self._table.name == PROFILE and scenario.inputs.settings["NormalizeDemandProfile"] == "no"

    def _unfit_cells(self, scenario_key: str, partial: set[str]) -> set[str]:
        """Those that would no longer give this scenario's series: parts of one, and shares that it reads otherwise."""
        wants_shares = self._holds_shares(scenario_key)
        fitted_otherwise = [key for key in self._scenarios if self._holds_shares(key) != wants_shares]
        misread = self._series_keys["scenario"].isin(fitted_otherwise).to_numpy() & ~self._for_every_hour
        one_share_for_all = self._for_every_hour & wants_shares
        return partial | set(self._table.rows.index[misread | one_share_for_all])

    def _to_write_out(self, scenario: CheckedScenario, partial: set[str]) -> Iterator[tuple[Series, Mapping[str, str]]]:
        """Each with its keys. Its rows name every index that any row of the sheet names, and so win over the others."""
        inputs, name, scenario_key = scenario.inputs, self._table.name, scenario.layers[-1]
        unfit_cells = self._unfit_cells(scenario_key, partial)
        if not unfit_cells or not inputs.has(name):
            return
        # The last entry is for NO_CELL.
        is_unfit = np.array([*(cell in unfit_cells for cell in inputs.field_of(name).addresses), False])
        origins, partners = inputs.origins(name), inputs.on(name, part="partner")
        by_keys: dict[tuple[str, ...], Series] = {}
        needed = set()
        for series in series_of(inputs, name):
            if not np.isfinite(series.values).all():
                continue
            keys = self._keys(series)
            by_keys.setdefault(tuple(keys.values()), series)
            cells = np.r_[origins.at(series.position).values, partners.at(series.position).values]
            if is_unfit[cells].any() and not self._is_inherited(series, scenario):
                needed.add(_whatever_the_year(keys))
        # One year's rows would be interpolated into the others, so all years are written or none.
        for series in by_keys.values():
            if _whatever_the_year(keys := self._keys(series)) in needed:
                yield series, keys

    def _is_inherited(self, series: Series, scenario: CheckedScenario) -> bool:
        """Whether the scenario just beneath has this very series, from the same cells."""
        if len(scenario.layers) == 1:
            return False
        own, beneath = scenario.inputs, self._scenarios[scenario.layers[-2]].inputs
        if self._holds_shares(scenario.layers[-1]) != self._holds_shares(scenario.layers[-2]):
            return False

        def entries(inputs: Inputs, part: str) -> np.ndarray:
            return inputs.on(series.parameter, part=part).at(series.position).to_numpy("hour")

        parts = ("origin", "value")
        return all(np.array_equal(entries(own, part), entries(beneath, part), equal_nan=True) for part in parts)

    def _members(self, series: Series) -> dict[str, object]:
        members = series.inputs.named(series.position)
        return {index: members[index] if index in self._named_indices else EVERY for index in members}

    def _keys(self, series: Series) -> dict[str, str]:
        members = {"scenario": series.inputs.scenario, **self._members(series)}
        return {column: names.key(members[column]) for column in self._series_keys.columns}

    def _rows_for(self, series: Series) -> pd.DataFrame:
        typical, scenario = self._typical, series.inputs.scenario
        values = fitted(series.values, typical, keep_peak=series.parameter == PROFILE)
        if self._holds_shares(names.key(scenario)):
            values = values * typical.step_counts / len(self._hours)
        elif series.parameter == PROFILE:
            values = values * _mean_raw_load(series)
        members = {index: member for index, member in self._members(series).items() if index in self._table.rows}
        hours = pd.Series([self._hours[step] for step in typical.steps], dtype=object)
        rows = pd.DataFrame({**members, "hour": hours, "value": values})
        return rows if scenario == BASE_SCENARIO else rows.assign(scenario=scenario)


def _whatever_the_year(keys: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(key for column, key in keys.items() if column != "year")


def _mean_raw_load(series: Series) -> float:
    """In the unit that it was typed in."""
    origins = series.inputs.origins(PROFILE).at(series.position).to_numpy("hour")
    typed = np.asarray(series.inputs.field_of(PROFILE).typed)[origins]
    return float(np.where(origins == NO_CELL, 0, typed).mean()) or 1.0
