"""The tables of a comparison's report: each scenario's cost, emissions and supply."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from esm_xl.results import Abatement, Emitted, Study, of_fuel
from esm_xl.text.wording import listing
from esm_xl.writing.book import BOLD, HEADER, MUTED, RIGHT, TOTAL, Sheet, lines_for
from esm_xl.writing.report.lines import CHANGE_IN_PERCENT, Line, write_block
from esm_xl.writing.report.year_table import with_total
from esm_xl.writing.studies import common

_FUELS_SHOWN = _EMISSIONS_ON_PAGE_ONE = 3
_LABEL_WIDTHS, _WIDTH_OF_VALUES, _NARROWEST = [38, 20], 70, 11
_POLICY = re.compile(r"Min|Max|.*Limit|CarbonPrice|ReserveMargin|Plants")
"""The inputs that say what a plan may do, as against what things cost and how much is needed."""


def emissions_of(study: Study) -> dict[int, Emitted]:
    """By their place, those that some plan has."""
    plans = study.plans.values()
    found = {place: emitted for plan in plans for place, emitted in enumerate(plan.emitted) if len(emitted.amounts)}
    return dict(sorted(found.items()))


@dataclass(frozen=True)
class Headlines:
    study: Study
    reference: str

    @cached_property
    def abatement(self) -> Abatement:
        return Abatement(self.study, self.reference)

    @cached_property
    def total_cost(self) -> pd.Series:
        """This and the next three are by scenario."""
        return pd.Series({name: self.study.outcome.runs[name].objective for name in self.study.plans})

    @cached_property
    def extra_cost(self) -> pd.Series:
        total = self.total_cost
        return pd.Series(common.without_dust((total - total[self.reference]).to_numpy(), total.to_numpy()), total.index)

    def emitted(self, place: int) -> pd.Series:
        return pd.Series({name: common.emitted(self.study, name, place) for name in self.study.plans})

    def cost_of_avoiding(self, place: int) -> pd.Series:
        return pd.Series({name: self.abatement.cost_per_unit(name, place) for name in self.study.plans})

    def other_causes(self, name: str) -> list[str]:
        """What else moves a scenario's cost, so that it is not only the cost of avoiding emissions."""
        differences = self.study.outcome.tables["InputDifferences"]
        changed = differences["input"][differences["scenario"].isin([name, self.reference])].unique()
        unmet = ["unmet demand"] * self.abatement.has_other_unmet_demand(name)
        return [sheet for sheet in changed if not _POLICY.match(sheet)] + unmet

    @property
    def widths(self) -> list[float]:
        count = max(1, len(self.study.plans))
        return [*_LABEL_WIDTHS, *[max(_NARROWEST, _WIDTH_OF_VALUES / count)] * count]

    def write_key_figures(self, sheet: Sheet, row: int) -> int:
        """Returns the row after them."""
        places = list(emissions_of(self.study))[:_EMISSIONS_ON_PAGE_ONE]
        sheet.section(row, "Key figures", {"font_size": 14}, 30)
        blocks = {self._cost_title: self._totals(), "Emissions": self._emissions(places, with_last_year=False)}
        return self._write(sheet, row + 1, blocks, digits=3)

    def write_report(self, sheet: Sheet, title: str) -> None:
        study, money = self.study, self.study.inputs.settings["Currency"]
        parts = [Line(label, money, amounts) for label, amounts in study.beside(lambda p: p.cost_parts).iterrows()]
        blocks: dict[str, Iterable[Line]] = {
            self._cost_title: [*parts, *self._totals(), *self._bounds()],
            "Emissions": self._emissions(emissions_of(study), with_last_year=True),
        }
        for fuel in study.fuels[:_FUELS_SHOWN]:
            blocks[f"{fuel} in {study.inputs.members['year'][-1]}: capacity, production, price"] = self._supply(fuel)
        blocks["Projects built"] = self._projects()
        sheet.set_widths(self.widths)
        sheet.heading(title, f"All regions together. Differences are from {self.reference}.")
        row = self._write(sheet, 2, blocks, digits=4)
        sheet.worksheet.repeat_rows(2)
        sheet.worksheet.print_area(0, 0, row - 1, sheet.last_column)

    @property
    def _cost_title(self) -> str:
        return f"Cost, discounted to {self.study.inputs.members['year'][0]}"

    def _write(self, sheet: Sheet, row: int, blocks: Mapping[str, Iterable[Line]], digits: int) -> int:
        names = list(self.study.plans)
        sheet.put_row(row, 0, [None, "Unit"], HEADER)
        sheet.put_row(row, 2, names, HEADER, RIGHT, {"text_wrap": True})
        sheet.set_height(row, 2 + 15 * max(lines_for(name, 0.8 * self.widths[-1]) for name in names))
        row += 1
        for title, found in blocks.items():
            if lines := [line for line in found if np.isfinite(line.values).any()]:
                row = write_block(sheet, row, title, lines, len(names), digits)
                if title == "Emissions" and len(names) > 1:
                    sheet.paragraph(row, " ".join(self._notes_on_avoiding()), MUTED, padding=4)
                    row += 1
        return row

    def _totals(self) -> Iterator[Line]:
        money, total = self.study.inputs.settings["Currency"], self.total_cost
        change = self.extra_cost.where(total.index != self.reference)
        yield Line("Total discounted cost", money, total, TOTAL)
        yield Line(f"Difference from {self.reference}", money, change, BOLD, scale="own")
        yield Line("In per cent", "", change / (abs(total[self.reference]) or np.nan), CHANGE_IN_PERCENT, scale="none")

    def _bounds(self) -> Iterator[Line]:
        bounds = pd.Series({name: self.study.outcome.runs[name].lower_bound for name in self.study.plans}, dtype=float)
        yield Line("Proven lower bound", self.study.inputs.settings["Currency"], bounds)

    def _emissions(self, places: Iterable[int], with_last_year: bool) -> Iterator[Line]:
        plans, inputs = self.study.plans, self.study.inputs
        for place in places:
            emitted = plans[self.reference].emitted[place]
            in_all = Line(emitted.label("Over all years"), emitted.unit, self.emitted(place), family=emitted.name)
            if with_last_year:
                last = pd.Series({name: plan.emitted[place].net[-1] for name, plan in plans.items()})
                yield replace(in_all, label=emitted.label(f"In {inputs.members['year'][-1]}"), values=last)
            yield in_all
            avoided = pd.Series({name: self.abatement.avoided(name, place) for name in plans})
            yield replace(in_all, label=emitted.label("Avoided, discounted"), values=avoided, scale="own")
            what = f" of {emitted.name}" if emitted.name else ""
            label = f"Cost per {'tonne' if emitted.unit == 't' else 'unit'}{what} avoided"
            unit = inputs.unit("{currency} per {emission}", place)
            yield Line(label, unit, self.cost_of_avoiding(place), BOLD, scale="none")

    def _notes_on_avoiding(self) -> Iterator[str]:
        study, places = self.study, emissions_of(self.study)
        with_figure = [name for name in study.plans if any(np.isfinite(self.cost_of_avoiding(p)[name]) for p in places)]
        if with_figure:
            yield (
                f"The cost of avoiding is the extra cost over {self.reference}, divided by the emissions avoided. Both "
                "are discounted at the same rate. Emission prices and penalties on unmet demand are left out, as they "
                "are not money spent on the system. It is empty where nothing is avoided."
            )
            if len(places) > 1:
                yield "Each emission is charged with the whole extra cost, so do not add them up."
        if differently := [name for name in study.plans if not self.abatement.is_comparable(name)]:
            yield f"There is no cost of avoiding for {listing(differently)}, where costs are discounted differently."
        elif not with_figure:
            yield f"No scenario avoids emissions against {self.reference}, so there is no cost of avoiding."
        if mixed := [f"{name} ({listing(causes, 2)})" for name in with_figure if (causes := self.other_causes(name))]:
            yield f"The figure also includes the effect of other differences in {listing(mixed)}."

    def _projects(self) -> Iterator[Line]:
        """The year in which each is built."""
        if (built := self.study.outcome.tables.get("Projects")) is not None:
            for name, rows in built.groupby("plant", sort=False):
                years = rows.set_index("scenario")["year"].reindex(list(self.study.plans)).astype(float)
                yield Line(str(name), "year", years, {"num_format": "0"}, scale="none")

    def _supply(self, fuel: str) -> Iterator[Line]:
        study, unit, last_year = self.study, self.study.inputs.unit, self.study.inputs.members["year"][-1]
        plants = common.in_last_year(study, fuel, "capacity").iterrows()
        yield from with_total([Line(name, unit("{power}"), values) for name, values in plants], "Total capacity")
        for storage, capacities in common.in_last_year(study, fuel, "storage").iterrows():
            yield Line(storage, unit("{energy}"), capacities)
        production = study.beside(lambda plan: of_fuel(plan.production, fuel).sum())
        yield Line("Production", unit("{energy} per year"), production.loc[last_year], BOLD)
        prices = common.average_prices(study, fuel)
        yield Line("Average price", unit("{currency} per {energy}"), prices.loc[last_year], BOLD, scale="none")
