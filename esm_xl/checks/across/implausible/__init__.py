"""Values that are allowed but hard to believe. Currencies and units vary, so each is judged against other values."""

from esm_xl.checks.across.implausible import (  # noqa: F401
    costs,
    efficiencies,
    emissions,
    firmness,
    sizes,
    spikes,
    time_scales,
    totals,
    wildcards,
)
