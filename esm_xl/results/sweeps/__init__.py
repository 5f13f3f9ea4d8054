"""What a sweep's runs show together: the effect of each input, the spread of results, and what is built how often."""

from esm_xl.results.sweeps.effects import effects_on
from esm_xl.results.sweeps.findings import findings_of
from esm_xl.results.sweeps.importance import UNEXPLAINED, influences_on, unexplained
from esm_xl.results.sweeps.measures import Measure
from esm_xl.results.sweeps.sweep import Sweep

__all__ = ["UNEXPLAINED", "Measure", "Sweep", "effects_on", "findings_of", "influences_on", "unexplained"]
