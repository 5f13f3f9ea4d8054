"""The energy system, as the rules see it."""

from dataclasses import dataclass

from esm_xl.model.assets import Assets
from esm_xl.model.balance import Balance
from esm_xl.model.demand import Demand
from esm_xl.model.storage import Storages
from esm_xl.model.technologies import Technologies


@dataclass(frozen=True)
class System:
    technologies: Technologies
    storages: Storages
    links: Assets
    demand: Demand
    balance: Balance
