"""From a full year of steps to typical days: which days, the tables on them, and how faithful they are."""

from esm_xl.reducing.fidelity import CURVE_POINTS, Comparison, compare_series, energy_not_kept
from esm_xl.reducing.hourly_sheets import CheckedScenario
from esm_xl.reducing.reduction import Reduction, reduce_document
from esm_xl.reducing.typical_days import period_name

__all__ = [
    "CURVE_POINTS",
    "CheckedScenario",
    "Comparison",
    "Reduction",
    "compare_series",
    "energy_not_kept",
    "period_name",
    "reduce_document",
]
