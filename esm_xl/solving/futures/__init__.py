"""One set of builds in several scenarios: given, and operated in each; or chosen, for the least expected cost."""

from esm_xl.solving.futures.breaches import Breach
from esm_xl.solving.futures.decisions import Commitment
from esm_xl.solving.futures.hedging import Hedge, NoCommonPlan, solve_hedge
from esm_xl.solving.futures.operation import Operation, operate

__all__ = ["Breach", "Commitment", "Hedge", "NoCommonPlan", "Operation", "operate", "solve_hedge"]
