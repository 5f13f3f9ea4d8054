"""The steps of a translation, in order."""

from dataclasses import dataclass

import pandas as pd

from esm_xl.data.import_notes import ImportNotes
from esm_xl.data.problems import Problem
from esm_xl.importing.source_model import SourceModel
from esm_xl.importing.translation.bounds import add_bounds
from esm_xl.importing.translation.demand import add_demand, timed_demands
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.emissions import add_emissions
from esm_xl.importing.translation.idle_modes import keep_idle_modes
from esm_xl.importing.translation.members import add_members
from esm_xl.importing.translation.money import add_costs, add_discounting
from esm_xl.importing.translation.muio_rules import add_muio_rules
from esm_xl.importing.translation.notes import import_notes
from esm_xl.importing.translation.placeholders import sites_in_use
from esm_xl.importing.translation.policies import add_renewable_target, add_reserve_margin
from esm_xl.importing.translation.ranges import check_ranges
from esm_xl.importing.translation.sites import all_sites
from esm_xl.importing.translation.storage import add_storages
from esm_xl.importing.translation.storage_links import link_storages
from esm_xl.importing.translation.technologies import add_technologies
from esm_xl.importing.translation.time_slices import add_hours, time_steps
from esm_xl.importing.translation.trade import add_trade
from esm_xl.importing.translation.units import Units, add_units


@dataclass(frozen=True)
class Translation:
    tables: dict[str, pd.DataFrame]
    """By sheet, in the long layout."""
    notes: ImportNotes
    warnings: list[Problem]


def translate(model: SourceModel, units: Units) -> Translation:
    """Raises InputError if any values cannot be carried over."""
    draft = Draft(model)
    draft.sites = all_sites(draft)
    stores = link_storages(draft)
    keep_idle_modes(draft)
    draft.sites = sites_in_use(draft)
    check_ranges(draft)
    draft.log.stop_at_errors()

    demands = timed_demands(draft)
    steps = time_steps(draft, demands, may_merge=not stores)
    add_discounting(draft)
    add_units(draft, units)
    add_hours(draft, steps, in_sequence=bool(stores))
    add_demand(draft, demands, steps)
    add_technologies(draft, steps)
    add_costs(draft)
    add_bounds(draft)
    add_emissions(draft)
    add_trade(draft)
    add_reserve_margin(draft, steps)
    add_renewable_target(draft)
    add_storages(draft, stores)
    add_muio_rules(draft)
    add_members(draft)
    draft.log.stop_at_errors()
    return Translation(draft.sheets.frames(), import_notes(draft), draft.log.warnings)
