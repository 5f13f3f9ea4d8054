"""Prices and binding limits as the planner of each year saw them: with earlier builds given, and later years unseen."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.data.named import Array
from esm_xl.model import Block, Relaxation
from esm_xl.solving.answer import Optimum
from esm_xl.solving.foresight.horizon_limits import HorizonRows
from esm_xl.solving.foresight.window import Window, in_years
from esm_xl.solving.shadow_prices import LimitWorth, ShadowPrices
from esm_xl.solving.solver import Solver


def kept_prices(window: Window, optimum: Optimum, solver: Solver) -> ShadowPrices:
    """Of the years that the window keeps, and 0 in the others."""
    model = optimum.model
    rows = HorizonRows.of(model).spanning | in_years(model.rows, len(model.program.row_low), window.kept)
    in_those_rows = abs(model.program.matrix).T @ rows > 0

    def narrowed(relaxation: Relaxation) -> Relaxation:
        columns = relaxation.columns
        return replace(relaxation, columns=Block(columns.name, columns.numbers.where(columns.pick(in_those_rows), -1)))

    model = replace(model, relaxations=[narrowed(relaxation) for relaxation in model.relaxations])
    prices = replace(optimum, model=model).prices(solver)
    return replace(prices, fuel=prices.fuel * window.kept, emission=prices.emission * window.kept)


def joined_prices(parts: Sequence[ShadowPrices]) -> ShadowPrices:
    inputs = parts[-1].model.inputs
    limits: dict[object, LimitWorth] = {}
    for limit in (limit for part in parts for limit in part.limits):
        key = limit.parameter, limit.cell, limit.direction
        limits[key] = _joined(inputs, limits[key], limit) if key in limits else limit
    return replace(
        parts[-1],
        fuel=sum((part.fuel for part in parts), Array.of(0.0)),
        emission=sum((part.emission for part in parts), Array.of(0.0)),
        limits=sorted(limits.values(), key=lambda limit: -limit.weight),
    )


def _joined(inputs: Inputs, earlier: LimitWorth, later: LimitWorth) -> LimitWorth:
    """One more unit of a yearly limit serves each year. One more of a limit over the horizon is used only once."""
    in_common = dict(earlier.position.items() & later.position.items())
    position = {index: place for index, place in earlier.position.items() if index in in_common}
    saving = np.maximum if _spans_horizon(inputs, earlier) else np.add
    worth = float(saving(earlier.worth, later.worth))
    return replace(earlier, position=position, worth=worth, exact=earlier.exact and later.exact)


def _spans_horizon(inputs: Inputs, limit: LimitWorth) -> bool:
    if "limit" in limit.position:
        return inputs.limits_every[limit.position["limit"]] == "horizon"
    return limit.parameter == "ModelPeriodEmissionLimit" or "horizon" in indices_of(limit.parameter)
