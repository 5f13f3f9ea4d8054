"""What cannot be supplied, where, when and by how much, if no limit gives way."""

from dataclasses import replace

import numpy as np

from esm_xl.data.inputs import Bools, Floats, Inputs
from esm_xl.model import Model
from esm_xl.model.builder import hours_of
from esm_xl.solving.no_solution.conflicts import Knot
from esm_xl.solving.no_solution.levers import Levers
from esm_xl.solving.solver import Solver
from esm_xl.text.wording import counted, figure, listing

_MARKETS_NAMED = 3


def find_shortage(levers: Levers, amounts: Floats, knots: list[Knot], solver: Solver) -> list[Floats]:
    """For each conflict, by year, region, fuel and hour. A limit gives way only where going short is no way out."""
    model = levers.model
    rate = model.quantities["DemandRate"].expression.constant
    # A cell with * may starve several years or regions, of which the proof holds only the worst.
    markets = np.array([_markets(model, knot) for knot in knots])
    nearness = 1 * markets + markets.any(axis=1, keepdims=True) + markets.any(axis=(1, 2), keepdims=True)
    if not markets.any():
        return [np.zeros(rate.shape)] * len(knots)
    demand = np.array([lever.parameter == "Demand" for lever in levers.all])[levers.owner]
    program = levers.program(levers.weight * 1e4, np.where(demand, 0, amounts * (1 + 1e-9)))
    cost, high = program.cost.copy(), program.high.copy()
    reluctance = np.where(markets.any(axis=0), 1, 2)[..., None]
    cost[model.windfall] = reluctance * model.inputs.weight / (rate @ model.inputs.weight).max()
    high[model.windfall] = rate * nearness.any(axis=0)[..., None]
    found = solver.solve(replace(program, cost=cost, high=high))
    shortage = found.x[model.windfall] if found.verdict == "optimal" else np.zeros(rate.shape)
    return [shortage * (own | (nearness.argmax(axis=0) == number))[..., None] for number, own in enumerate(markets)]


def shortage_sentence(model: Model, knot: Knot, shortage: Floats, limits: str) -> str:
    """Empty if nothing goes short in this conflict."""
    inputs = model.inputs
    energy = shortage @ inputs.weight
    worst = np.argsort(-energy, axis=None, kind="stable")[: np.count_nonzero(energy)]
    hourly = hours_of(model.rows, len(knot.rows)) >= 0
    # Under a limit on a year's total, the hours that go short are arbitrary.
    yearly = (knot.rows & ~hourly & model.program.touching((model.program.high > 0) & ~model.program.investment)).any()
    sentences: list[str] = []
    for year, region, fuel in zip(
        *(at.tolist() for at in np.unravel_index(worst[:_MARKETS_NAMED], energy.shape)), strict=True
    ):
        short = shortage[year, region, fuel]
        where = f"{inputs.members['fuel'][fuel]} in {inputs.members['region'][region]}"
        if yearly:
            amount = f"{figure(energy[year, region, fuel], 4)} {inputs.settings['EnergyUnit']} short over the year"
        else:
            up_to = "" if np.allclose(short[short > 0], short.max()) else "up to "
            amount = (
                f"{up_to}{figure(short.max(), 4)} {inputs.settings['PowerUnit']} short in {_hours(inputs, short > 0)}"
            )
        within = f" within {limits}" if yearly and limits and not sentences else ""
        sentences.append(f"{where} cannot be supplied in {inputs.members['year'][year]}{within}: {amount}.")
    if len(worst) > _MARKETS_NAMED:
        sentences.append(f"Besides these: {counted(len(worst) - _MARKETS_NAMED, 'smaller shortage')}.")
    return " ".join(sentences)


def _markets(model: Model, knot: Knot) -> Bools:
    """The years, regions and fuels with a demand whose balance is part of the conflict."""
    balances = next(
        (block.numbers for block in model.rows if block.name == "Balance"), np.full(model.windfall.shape, -1)
    )
    return np.append(knot.rows, False)[balances].any(axis=-1) & (model.inputs["Demand"] > 0)


def _hours(inputs: Inputs, short: Bools) -> str:
    if short.all() and len(short) > 1:
        return "every hour"
    labels, edges = inputs.members["hour"], np.flatnonzero(np.diff(short, prepend=False, append=False)).tolist()
    spans = [
        str(labels[first]) if end == first + 1 else f"{labels[first]} to {labels[end - 1]}"
        for first, end in zip(edges[::2], edges[1::2], strict=True)
    ]
    if len(spans) > 4:
        return f"{int(short.sum()):,} hours, the first being {spans[0]}"
    return f"{'hours' if short.sum() > 1 else 'hour'} {listing(spans)}"
