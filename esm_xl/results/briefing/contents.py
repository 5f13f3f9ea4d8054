"""All the figures of one plan's report."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.data.outcome import Outcome
from esm_xl.results.briefing.building import Change, Fleet, other_changes
from esm_xl.results.briefing.ledger import Ledger
from esm_xl.results.briefing.mix import Mix, mixes
from esm_xl.results.briefing.spending import Border, Spending, border, spending
from esm_xl.results.overview import Emitted, Overview, overview_of_plants
from esm_xl.schema.assets import LINK, STORAGE

_MOST_FUELS = 4


@dataclass(frozen=True)
class Supply:
    """Of one fuel."""

    whole: Mix
    by_area: dict[str, Mix]
    """Each region and group of regions, if there are several regions."""
    opened: list[Change]
    closed: list[Change]


@dataclass(frozen=True)
class Briefing:
    inputs: Inputs
    plan: Overview
    supplies: dict[str, Supply]
    """Of the fuels that the report is about, the main one first."""
    storage: tuple[list[Change], list[Change]]
    """What is built and what closes, as for links."""
    links: tuple[list[Change], list[Change]]
    not_built: list[str]
    """The projects that the plan leaves out."""
    spending: Spending
    border: Border

    @property
    def years(self) -> list[int]:
        return [int(str(year)) for year in self.inputs.members["year"]]

    @property
    def main_fuel(self) -> str | None:
        return next(iter(self.supplies), None)

    @property
    def renewable_share(self) -> Floats | None:
        """Of the main fuel, if it has one."""
        shares = self.plan.renewable_share
        share = shares.loc[self.main_fuel].to_numpy(float) if self.main_fuel in shares.index else None
        return share if share is not None and np.isfinite(share).any() else None

    @property
    def emitted(self) -> list[Emitted]:
        """The emissions that the plan has."""
        return [emitted for emitted in self.plan.emitted if len(emitted.amounts)]


def brief(inputs: Inputs, outcome: Outcome) -> Briefing:
    assert outcome.objective is not None
    plan, ledger = overview_of_plants(inputs, outcome.tables), Ledger(inputs, outcome.tables, outcome.objective)
    areas = ledger.areas if len(inputs.members["region"]) > 1 else ledger.areas[-1:]
    fleet, supplies = Fleet(ledger), {}
    for number, fuel in enumerate(_fuels_reported(ledger, plan)):
        *parts, whole = mixes(ledger, fuel, areas, is_main=number == 0)
        place = list(inputs.members["fuel"]).index(fuel)
        by_area = {area.name: mix for area, mix in zip(areas, parts, strict=False)}
        supplies[fuel] = Supply(whole, by_area, fleet.opened(place), fleet.closed(place))
    built = ledger.by_name(ledger["Projects"], "plant")
    return Briefing(
        inputs=inputs,
        plan=plan,
        supplies=supplies,
        storage=other_changes(ledger, STORAGE),
        links=other_changes(ledger, LINK),
        not_built=[plant.name for plant in inputs.plants if plant.status != "existing" and plant.name not in built],
        spending=spending(ledger, plan),
        border=border(ledger),
    )


def _fuels_reported(ledger: Ledger, plan: Overview) -> list[str]:
    """The leading fuels, those made in plants first; and any other that a named plant makes, or that has a reserve."""
    inputs, made_in_plants = ledger.inputs, plan.capacity.index.get_level_values("fuel").tolist()
    leading = sorted(plan.fuels, key=lambda fuel: fuel not in made_in_plants)
    if ledger.by_activity:  # A fuel with one maker is then only a step on the way, such as a grid.
        leading = leading[:1] + [fuel for fuel in leading[1:] if made_in_plants.count(fuel) > 1]
    is_named = Array.of(True).on((ledger.sites,)).total_by("technology") > 0
    others = inputs.members_where("fuel", (ledger["OutputRatio"] > 0) & is_named)
    for rule in inputs.scopes("ReserveMargin"):
        others += inputs.members_where("fuel", inputs.given(rule) & (ledger["Demand"].total_by("fuel") > 0))
    return list(dict.fromkeys([*leading[:_MOST_FUELS], *map(str, others)]))
