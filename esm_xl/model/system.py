"""The energy system, as the rules and the later stages see it."""

from dataclasses import dataclass

from esm_xl.model.components.balance import Balance
from esm_xl.model.components.demand import Demand
from esm_xl.model.components.markets import Markets
from esm_xl.model.components.storage import Storages
from esm_xl.model.components.technologies import Technologies
from esm_xl.model.components.trade import Trade


@dataclass(frozen=True)
class System:
    technologies: Technologies
    storages: Storages
    trade: Trade
    markets: Markets
    demand: Demand
    balance: Balance
