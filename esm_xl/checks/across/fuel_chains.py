"""Fuels that nothing can make, and fuels that are made from nothing."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.registry import cells_where, check
from esm_xl.data.inputs import Bools, Floats, Inputs
from esm_xl.data.problems import Problem, error, warning
from esm_xl.text.wording import listing

_ROUNDS = 300


def _sustainable(makes: Bools, needs: Bools) -> Bools:
    """The largest set of fuels in which each has a maker that needs only fuels of the set."""
    fuels = np.ones(makes.shape[1], dtype=bool)
    while True:
        made = np.asarray(makes[~(needs & ~fuels).any(axis=1)].any(axis=0))
        if (made == fuels).all():
            return fuels
        fuels = made


@check("OutputRatio", "InputRatio", "Demand", "UnmetDemandPenalty")
def supply(inputs: Inputs) -> Iterator[Problem]:
    makes, needs = inputs["OutputRatio"] > 0, inputs["InputRatio"] > 0
    lacking = ~np.array([_sustainable(makes, in_year) for in_year in needs])[:, None, :]
    unserved = lacking & (inputs["Demand"] > 0) & np.isnan(inputs["UnmetDemandPenalty"])
    names = np.array(inputs.members["fuel"])
    for fuel in np.flatnonzero(unserved.any(axis=(0, 1))):
        blocked = needs & lacking & makes[:, fuel, None]
        if blocked.any():
            missing = listing(list(names[blocked.any(axis=(0, 1))]), last="or")
            cause = f"whatever makes it needs {missing}, which nothing can supply. Add a source on OutputRatio"
        else:
            cause = "no technology makes it. Give one a value for it on OutputRatio"
        cells = cells_where(inputs, "Demand", unserved & (np.arange(len(names)) == fuel))
        message = f"The demand for {names[fuel]} cannot be met: {cause}, or remove the demand."
        yield error("no-supply", cells[0], message, [*cells[1:], *cells_where(inputs, "InputRatio", blocked)])
    if unserved.any():
        return
    for fuel in np.flatnonzero((needs & lacking).any(axis=(0, 1))):
        where = needs & lacking & (np.arange(len(names)) == fuel)
        users = listing(list(np.array(inputs.members["technology"])[where.any(axis=(0, 2))]))
        message = f"Nothing can supply {names[fuel]}, so {users} can never run. Add a source of it on OutputRatio."
        yield warning("never-runs", cells_where(inputs, "InputRatio", where)[0], message)


@check("OutputRatio", "InputRatio")
def loops(inputs: Inputs) -> Iterator[Problem]:
    ratios = inputs["InputRatio"]
    for year in np.sort(np.unique(ratios.reshape(len(ratios), -1), axis=0, return_index=True)[1]):
        gaining = _gaining_loop(inputs["OutputRatio"] > 0, ratios[year])
        if gaining.any():
            where = np.zeros(ratios.shape, dtype=bool)
            where[year] = gaining[:, None] & (ratios[year] > 0)
            members = listing(list(np.array(inputs.members["technology"])[gaining]))
            message = (
                f"The loop of {members} gives back more fuel than it takes, so it makes fuel from nothing. "
                "InputRatio is input per unit of output: 2, not 0.5, for an efficiency of 50%."
            )
            first, *others = cells_where(inputs, "InputRatio", where)
            yield warning("free-energy", first, message, others)
            return


def _gaining_loop(makes: Bools, ratios: Floats) -> Bools:
    """Price every fuel at 1, and then at its cheapest conversion. Only a loop that gains keeps lowering prices."""
    needs = ratios > 0
    makes = makes & needs.any(axis=1, keepdims=True)
    fuels = _sustainable(makes, needs)
    makes = makes & ~(needs & ~fuels).any(axis=1, keepdims=True)
    price, earlier = np.ones(len(fuels)), np.ones(len(fuels))
    for step in range(_ROUNDS):
        offers = np.where(makes, (ratios @ price)[:, None], np.inf)
        lowered = np.minimum(price, offers.min(axis=0))
        if (lowered == price).all():
            return np.zeros(len(makes), dtype=bool)
        if step == _ROUNDS * 2 // 3:
            earlier = price
        price = lowered
        if price.min() < 1e-100:
            break
    falling = price < earlier * (1 - 1e-3 if price.min() >= 1e-100 else 1e-50)
    looping = np.isin(np.arange(len(makes)), offers.argmin(axis=0)[falling])
    # Leave out what merely feeds on the loop.
    for _ in range(len(looping)):
        looping &= (makes & needs[looping].any(axis=0)).any(axis=1)
    return looping
