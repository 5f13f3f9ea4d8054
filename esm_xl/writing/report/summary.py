"""The Summary: one printable page."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.verdicts import verdict
from esm_xl.results import Overview, of_fuel
from esm_xl.schema import BASE_SCENARIO
from esm_xl.text.units import scale_for
from esm_xl.text.wording import figure, listing
from esm_xl.writing.book import (
    AMBER,
    BOLD,
    GREEN,
    HEADER,
    LINE,
    MUTED,
    NAVY,
    PALE,
    RED,
    RIGHT,
    TOTAL,
    Sheet,
    Style,
    banner,
)  # fmt: skip
from esm_xl.writing.charts import ChartMaker, Figure
from esm_xl.writing.tables import decimals_for, rounded

_FUELS_SHOWN, _LIMITS_SHOWN, _WARNINGS_SHOWN = 4, 6, 5
_PERCENT: Style = {"num_format": "0%"}

Line = tuple[str, str, pd.Series]


def title_of(inputs: Inputs) -> str:
    name = str(inputs.settings["ModelName"])
    return name if inputs.scenario == BASE_SCENARIO else f"{name}: {inputs.scenario}"


class Summary:
    def __init__(self, sheet: Sheet, inputs: Inputs, outcome: Outcome, plan: Overview) -> None:
        self._sheet, self._inputs, self._outcome, self._plan = sheet, inputs, outcome, plan
        self._years = list(inputs.members["year"])
        self._columns = max(len(self._years), 6)
        self._row = 2

    def write(self, maker: ChartMaker, figures: Sequence[Figure], notes: Sequence[str]) -> None:
        sheet, inputs = self._sheet, self._inputs
        sheet.set_widths([34, 22] + [13] * self._columns)
        span = " to ".join(map(str, dict.fromkeys([self._years[0], self._years[-1]])))
        regions = listing(list(inputs.members["region"]), 6)
        rate = figure(100 * inputs.settings["DiscountRate"])
        sheet.heading(title_of(inputs), f"Least-cost plan for {span}, covering {regions}. Discount rate {rate}%.")
        self._status()
        self._costs()
        self._row = maker.abreast(sheet, self._row, figures[:2])
        self._by_year()
        self._limits()
        self._remarks(notes)
        sheet.worksheet.print_area(0, 0, self._row, 1 + self._columns)
        sheet.worksheet.fit_to_pages(1, 1)
        sheet.worksheet.center_horizontally()

    def _next(self) -> int:
        self._row += 1
        return self._row - 1

    def _status(self) -> None:
        color = {"optimal": GREEN, "within_gap": NAVY}.get(self._outcome.status, AMBER)
        self._sheet.paragraph(self._next(), verdict(self._outcome), banner(color), padding=8)
        flows, unit = self._plan.flows, self._inputs.settings["EnergyUnit"]
        for (fuel, _), unmet in flows[flows.index.get_level_values(1) == "Unmet demand"].iterrows():
            year = unmet.idxmax()
            share = figure(100 * unmet[year] / flows.loc[(fuel, "Demand"), year], 2)
            text = (
                f"UNMET DEMAND: {fuel} is not fully supplied in {listing(list(unmet.index[unmet > 0]), 8)}. "
                f"In {year}, {figure(unmet[year], 3)} {unit} ({share}% of demand) goes unserved."
            )
            self._sheet.paragraph(self._next(), text, banner(RED), padding=8)

    def _costs(self) -> None:
        sheet, outcome, parts = self._sheet, self._outcome, self._plan.cost_parts
        sheet.section(self._next(), f"Total cost, discounted to {self._years[0]}")
        whole = decimals_for(np.array([outcome.objective]), 5)
        lines: list[tuple[str, float | None, Style]] = [(label, amount, LINE) for label, amount in parts.items()]
        lines.append(("Total discounted cost", outcome.objective, TOTAL | {"bg_color": PALE}))
        if outcome.lower_bound is not None:
            lines.append(("Proven lower bound", outcome.lower_bound, LINE))
        for label, amount, style in lines:
            row = self._next()
            sheet.put(row, 0, label, style)
            sheet.put(row, 1, self._inputs.settings["Currency"], style, MUTED, {"bold": False})
            sheet.worksheet.merge_range(row, 2, row, 3, "", sheet.book.format(style))
            sheet.put(row, 2, amount, style, whole)
            share = amount / outcome.objective if amount and outcome.objective and outcome.objective > 0 else None
            sheet.put(row, 4, share if label in parts else None, style, MUTED, _PERCENT)

    def _by_year(self) -> None:
        sheet = self._sheet
        sheet.section(self._next(), "By year")
        row = self._next()
        sheet.put_row(row, 0, [None, "Unit"], HEADER)
        sheet.put_row(row, 2, self._years, HEADER, RIGHT)
        groups = {fuel: self._fuel_lines(fuel) for fuel in self._plan.fuels[:_FUELS_SHOWN]}
        for title, lines in [*groups.items(), ("Whole system", self._system_lines())]:
            sheet.put_row(self._next(), 0, [title] + [None] * (1 + len(self._years)), BOLD, {"bg_color": PALE})
            listed = list(lines)
            for label, unit, series in listed:
                # Lines of one unit share a scale, so that they can be compared at a glance.
                alike = np.concatenate([other.to_numpy(float) for _, other_unit, other in listed if other_unit == unit])
                scale, row = scale_for(alike, unit), self._next()
                alarm = {"font_color": RED, "bold": True} if label.startswith("Unmet") else {}
                if alarm or unit.endswith((f"per {self._inputs.settings['EnergyUnit']}", "share")):
                    alike, scale = series.to_numpy(float), scale_for(series if alarm else 0, unit)
                shown = (
                    _PERCENT
                    if unit == "share"
                    else decimals_for(np.nanmax(np.abs(alike), initial=0)[None] / scale.divisor, 3)
                )
                sheet.put(row, 0, label, LINE, {"indent": 1}, alarm)
                sheet.put(row, 1, "of net production" if unit == "share" else scale.unit, LINE, MUTED)
                values = [rounded(value) for value in series / scale.divisor]
                sheet.put_row(row, 2, values, LINE, shown, alarm)

    def _fuel_lines(self, fuel: str) -> Iterator[Line]:
        plan, unit = self._plan, self._inputs.unit
        flows, yearly = of_fuel(plan.flows, fuel), unit("{energy} per year")
        yield "Capacity", unit("{power}"), of_fuel(plan.capacity, fuel).sum()
        if len(storage := of_fuel(plan.storage, fuel)):
            yield "Storage", unit("{energy}"), storage.sum()
        yield "Production", yearly, of_fuel(plan.production, fuel).sum()
        for flow in ("Demand", "Unmet demand", "Use", "Curtailment"):
            if flow in flows.index:
                yield "Use by technologies" if flow == "Use" else flow, yearly, flows.loc[flow]
        if fuel in plan.renewable_share.index:
            yield "Renewable share", "share", plan.renewable_share.loc[fuel]
        if fuel in plan.prices.index:
            yield "Average price", unit("{currency} per {energy}"), plan.prices.loc[fuel]

    def _system_lines(self) -> Iterator[Line]:
        plan, unit = self._plan, self._inputs.unit
        demand = plan.flows[plan.flows.index.get_level_values(1) == "Demand"].sum()
        yield "Annual cost, with annuities", unit("{currency} per year"), plan.annual_costs.sum()
        yield (
            "Average cost of demand",
            unit("{currency} per {energy}"),
            plan.annual_costs.sum() / demand.where(demand > 0),
        )
        emitted = plan.emissions.sum()
        yield (
            "Emissions",
            unit("{emission} per year"),
            emitted.where(emitted.abs() > 1e-8 * plan.emissions.abs().sum(), 0),
        )
        if plan.emission_limit.notna().any():
            yield "Emission limit", unit("{emission} per year"), plan.emission_limit
        if plan.emission_price.any():
            yield "Emission price", unit("{currency} per {emission}"), plan.emission_price

    def _limits(self) -> None:
        sheet, limits, currency = self._sheet, self._outcome.tables["BindingLimits"], self._inputs.settings["Currency"]
        sheet.section(self._next(), "Limits that bind, and the discounted cost saved by relaxing them")
        if limits.empty:
            sheet.paragraph(self._next(), "None: no limit makes this plan dearer.", MUTED)
            return
        row = self._next()
        sheet.put_row(row, 0, ["Limit", None, "Input cell", None], HEADER)
        sheet.put_row(row, 4, [None, f"{currency} saved"], HEADER, RIGHT)
        sheet.put_row(row, 6, ["by"] + [None] * (self._columns - 5), HEADER, {"indent": 1})
        # The weightiest of each parameter come first, so that one parameter does not fill the list.
        turn = limits.groupby("parameter").cumcount()
        for limit in limits.loc[turn.sort_values(kind="stable").index[:_LIMITS_SHOWN]].sort_index().itertuples():
            row = self._next()
            about = ", ".join(
                str(part) for part in (limit.year, limit.region, limit.name) if not pd.isna(part) and part != ""
            )
            step, amount = (0.01, "1 point") if limit.unit.startswith("share") else (1, f"1 {limit.unit}")
            by = f"{amount} {'more' if limit.relax_by == 'raising' else 'less'}"
            for first, last, value, style in (
                (0, 1, f"{limit.parameter}{about and f': {about}'}", {"shrink": True}),
                (2, 3, limit.cell, MUTED | {"shrink": True}),
                (4, 5, limit.worth * step, decimals_for(np.array([limit.worth * step]), 3)),
                (6, 1 + self._columns, by, MUTED | {"indent": 1}),
            ):
                sheet.worksheet.merge_range(row, first, row, last, "", sheet.book.format(LINE))
                sheet.put(row, first, value, LINE, style)
        if len(limits) > _LIMITS_SHOWN:
            sheet.link(self._next(), 0, "BindingLimits", f"All {len(limits):,} binding limits")

    def _remarks(self, notes: Sequence[str]) -> None:
        sheet, warnings = self._sheet, self._outcome.problems
        sheet.section(self._next(), "Warnings and notes")
        for problem in warnings[:_WARNINGS_SHOWN]:
            sheet.paragraph(self._next(), str(problem), {"font_color": AMBER})
        if len(warnings) > _WARNINGS_SHOWN:
            sheet.link(self._next(), 0, "Warnings", f"All {len(warnings):,} warnings")
        if len(self._plan.fuels) > _FUELS_SHOWN:
            notes = [*notes, f"For {listing(self._plan.fuels[_FUELS_SHOWN:])}, see Charts."]
        for note in notes:
            sheet.paragraph(self._next(), note, BOLD)
        closing = f"{'' if warnings else 'No warnings. '}{self._outcome.price_basis} They are in each year's money."
        sheet.paragraph(self._next(), closing, MUTED)
