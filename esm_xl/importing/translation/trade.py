"""Trade between regions."""

import numpy as np

from esm_xl.importing.translation.draft import Draft


def add_trade(draft: Draft) -> None:
    routes = draft.model["TradeRoute"]
    if len(draft.regions) == 1:
        return
    for key, factors in draft.model.nonzero(routes.name).items():
        if routes.indices != ("REGION", "REGION", "FUEL"):
            message = "TradeRoute names one region, so it does not say where a route leads. Add a column _REGION."
            return draft.log.cannot_carry(routes.where_is(key, int(np.argmax(factors != 0))), message)
        one, other, fuel = key
        if (one_way := factors != routes.over_years(other, one, fuel)).any():
            message = (
                f"TradeRoute for {fuel} from {one} to {other} differs from the way back. In OSeMOSYS, that makes fuel "
                "out of nothing. Give both ways the same value; one can be closed later, on MaxTradeCapacity."
            )
            return draft.log.cannot_carry(routes.where_is(key, int(np.argmax(one_way))), message)
        if one != other:
            capacity = np.where(factors != 0, np.inf, np.nan)
            draft.sheets.add_series("MaxTradeCapacity", capacity, from_region=one, to_region=other, fuel=fuel)
            draft.log.became(routes.name, "MaxTradeCapacity")
            draft.log.rules["Trade"] = "A route is free, lossless and unlimited, both ways."
