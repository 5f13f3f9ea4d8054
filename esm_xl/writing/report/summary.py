"""The Summary: one printable page."""

from collections.abc import Sequence

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.verdicts import verdict
from esm_xl.results import Overview, default_biases
from esm_xl.schema import BASE_SCENARIO
from esm_xl.text.wording import figure, listing
from esm_xl.writing.book import AMBER, BOLD, GREEN, LINE, MUTED, NAVY, PALE, RED, TOTAL, Sheet, Style, banner
from esm_xl.writing.charts import ChartMaker, Figure
from esm_xl.writing.report.by_year import FUELS_SHOWN, write_by_year, years_shown
from esm_xl.writing.report.limits import write_limits
from esm_xl.writing.report.lines import PERCENT
from esm_xl.writing.report.projects import write_projects
from esm_xl.writing.report.remarks import write_accepted, write_biases, write_what_was_read
from esm_xl.writing.tables import decimals_for

_WARNINGS_SHOWN = 5


def title_of(inputs: Inputs) -> str:
    name = str(inputs.settings["ModelName"])
    return name if inputs.scenario == BASE_SCENARIO else f"{name}: {inputs.scenario}"


class Summary:
    def __init__(self, sheet: Sheet, inputs: Inputs, outcome: Outcome, plan: Overview) -> None:
        self._sheet, self._inputs, self._outcome, self._plan = sheet, inputs, outcome, plan
        self._years = list(inputs.members["year"])

    def write(self, maker: ChartMaker, figures: Sequence[Figure], notes: Sequence[str]) -> None:
        sheet, inputs, tables = self._sheet, self._inputs, self._outcome.tables
        value_columns = max(len(years_shown(inputs)), 6)
        last_column = 1 + value_columns
        units = ("{currency} per {energy}", "thousand {currency} per year", "{power}")
        unit_width = max(22, *(len(inputs.unit(unit)) for unit in units))
        sheet.set_widths([34, min(unit_width, 40)] + [13] * value_columns)
        sheet.heading(title_of(inputs), self._subtitle())
        row = self._status(2)
        row = write_what_was_read(sheet, row, inputs)
        row = self._costs(row)
        row = maker.abreast(sheet, row, figures[:2])
        row = write_projects(sheet, row, inputs, tables.get("Projects"))
        row = write_by_year(sheet, row, inputs, self._plan)
        row = write_limits(sheet, row, last_column, inputs, tables["BindingLimits"])
        row = write_biases(sheet, row, list(default_biases(inputs, tables).values()))
        row = self._remarks(row, notes)
        sheet.worksheet.print_area(0, 0, row, last_column)
        sheet.worksheet.fit_to_pages(1, 1)
        sheet.worksheet.center_horizontally()

    def _subtitle(self) -> str:
        first, last = self._years[0], self._years[-1]
        span = first if first == last else f"{first} to {last}"
        regions = listing(list(self._inputs.members["region"]), 6)
        rate = figure(100 * self._inputs.settings["DiscountRate"])
        return f"Least-cost plan for {span}, covering {regions}. Discount rate {rate}%."

    def _status(self, row: int) -> int:
        color = {"optimal": GREEN, "within_gap": NAVY}.get(self._outcome.status, AMBER)
        self._sheet.paragraph(row, verdict(self._outcome), banner(color), padding=8)
        flows, unit = self._plan.flows, self._inputs.settings["EnergyUnit"]
        for (fuel, _), unmet in flows[flows.index.get_level_values("flow") == "Unmet demand"].iterrows():
            row += 1
            year = unmet.idxmax()
            share = figure(100 * unmet[year] / flows.loc[(fuel, "Demand"), year], 2)
            text = (
                f"UNMET DEMAND: {fuel} is not fully supplied in {listing(list(unmet.index[unmet > 0]), 8)}. "
                f"In {year}, {figure(unmet[year], 3)} {unit} ({share}% of demand) goes unserved."
            )
            self._sheet.paragraph(row, text, banner(RED), padding=8)
        return row + 1

    def _costs(self, row: int) -> int:
        sheet, total, parts = self._sheet, self._outcome.objective, self._plan.cost_parts
        assert total is not None
        sheet.section(row, f"Total cost, discounted to {self._years[0]}")
        decimals = decimals_for(np.array([total]), 5)
        lines: list[tuple[str, float, Style]] = [(label, amount, LINE) for label, amount in parts.items()]
        lines.append(("Total discounted cost", total, TOTAL | {"bg_color": PALE}))
        if self._outcome.lower_bound is not None:
            lines.append(("Proven lower bound", self._outcome.lower_bound, LINE))
        for label, amount, style in lines:
            row += 1
            share = amount / total if label in parts and total > 0 else None
            sheet.put(row, 0, label, style)
            sheet.put(row, 1, self._inputs.settings["Currency"], style, MUTED, {"bold": False})
            sheet.worksheet.merge_range(row, 2, row, 3, "", sheet.book.format(style))
            sheet.put(row, 2, amount, style, decimals)
            sheet.put(row, 4, share, style, MUTED, PERCENT)
        return row + 1

    def _remarks(self, row: int, notes: Sequence[str]) -> int:
        sheet, warnings, accepted = self._sheet, self._outcome.problems, self._outcome.accepted
        sheet.section(row, "Warnings and notes")
        for problem in warnings[:_WARNINGS_SHOWN]:
            row += 1
            sheet.paragraph(row, str(problem), {"font_color": AMBER})
        if len(warnings) > _WARNINGS_SHOWN:
            row += 1
            sheet.link(row, 0, "Warnings", f"All {len(warnings):,} warnings")
        row = write_accepted(sheet, row + 1, accepted, "Warnings")
        if other_fuels := self._plan.fuels[FUELS_SHOWN:]:
            notes = [*notes, f"For {listing(other_fuels)}, see Charts. EnergyBalance has every fuel."]
        for note in notes:
            sheet.paragraph(row, note, BOLD)
            row += 1
        all_clear = "" if warnings or accepted else "No warnings. "
        sheet.paragraph(row, f"{all_clear}{self._outcome.price_basis} They are in each year's money.", MUTED)
        return row + 1
