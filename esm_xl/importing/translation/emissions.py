"""Limits and penalties on emissions."""

import numpy as np

from esm_xl.importing.translation.bounds import no_limit_as_infinity
from esm_xl.importing.translation.draft import Draft

_LIMITS = {"AnnualEmissionLimit": "AnnualExogenousEmission", "ModelPeriodEmissionLimit": "ModelPeriodExogenousEmission"}


def add_emissions(draft: Draft) -> None:
    model = draft.model
    emitted = {name for site in draft.sites for mode in site.modes.values() for name in mode.emissions}
    given = model.nonzero("EmissionsPenalty")
    penalties = {key: np.maximum(series, 0) for key, series in given.items() if key[1] in emitted}
    draft.put("CarbonPrice", "EmissionsPenalty", "region emission", penalties)

    for name, exogenous_name in _LIMITS.items():
        is_total = name == "ModelPeriodEmissionLimit"
        room = {}
        for key, typed in model.all_series(name):
            limit = typed if model.from_muio and model[name].stated else no_limit_as_infinity(typed)
            exogenous = model[exogenous_name].over_years(*key)
            if is_total:
                exogenous = exogenous + model["AnnualExogenousEmission"].over_years(*key).sum()
            if key[1] in emitted or (limit < exogenous).any():
                room[key] = limit - exogenous
                if exogenous[np.isfinite(limit)].any():
                    draft.log.became(f"AnnualExogenousEmission {exogenous_name}", "taken off the emission limits")
        if len(draft.regions) > 1:
            draft.put("RegionalAnnualEmissionLimit", name, "region emission", room, total=is_total)
        else:
            by_emission = {key[1:]: series for key, series in room.items()}
            draft.put("AnnualEmissionLimit", name, "emission", by_emission, total=is_total)
    if emitted:
        draft.log.rules["Emissions"] = (
            "Emissions plus exogenous ones stay within the yearly limit, and their sum within the period's. Exogenous "
            "emissions pay no penalty, and are not among the results. Removals earn the penalty."
        )
