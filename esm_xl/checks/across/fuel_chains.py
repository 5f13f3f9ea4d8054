"""Fuels that nothing can make, and fuels that are made from nothing."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.locating import places_where
from esm_xl.checks.across.registry import check
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, elementwise
from esm_xl.data.problems import Problem, error, warning
from esm_xl.text.wording import listing

_ROUNDS = 300
_VANISHING_PRICE = 1e-100


def _lacks_a_fuel(makes: Array, needs: Array, fuels: Array) -> Array:
    """For each output, whether its maker needs a fuel that is not among these. One that needs none does not."""
    return makes & (needs & ~fuels).any("fuel")


def _suppliable(makes: Array, needs: Array, bought: Array | bool = False) -> Array:
    """The largest set of fuels in which each is bought, or has a maker that needs only fuels of the set."""
    fuels = makes.any("technology", "mode") | bought
    while True:
        made = (makes & ~_lacks_a_fuel(makes, needs, fuels)).any("technology", "mode") | bought
        if "region" in made.indices:  # Trade may carry it.
            made = made.any("region")
        if made.indices == fuels.indices and (made == fuels).all():
            return made
        fuels = made


@check("OutputRatio", "InputRatio", "Demand", "AnnualDemand", "PurchasePrice", "UnmetDemandPenalty")
def supply(inputs: Inputs) -> Iterator[Problem]:
    makes = inputs.on("OutputRatio", inputs.outputs) > 0
    needs = inputs.on("InputRatio", inputs.feedstocks) > 0
    lacking = ~_suppliable(makes, needs, inputs.given("PurchasePrice").any("hour"))
    starved = needs & lacking
    by_the_hour = (inputs["Demand"] > 0) & lacking & ~inputs.given("UnmetDemandPenalty")
    at_any_time = (inputs["AnnualDemand"] > 0) & lacking
    unserved = by_the_hour | at_any_time

    for fuel in places_where("fuel", unserved):
        makers = (makes & (makes.place("fuel") == fuel)).any("fuel")
        blocked = starved & makers
        if blocked.any():
            missing = listing(inputs.members_where("fuel", blocked), last="or")
            cause = f"whatever makes it needs {missing}, which nothing can supply. Add a source on OutputRatio"
        else:
            cause = "no technology makes it. Give one a value for it on OutputRatio"
        is_this_fuel = unserved.place("fuel") == fuel
        first, *others = [
            *inputs.cells("Demand", by_the_hour & is_this_fuel),
            *inputs.cells("AnnualDemand", at_any_time & is_this_fuel),
        ]
        name = inputs.members["fuel"][fuel]
        message = f"The demand for {name} cannot be met: {cause}, or a PurchasePrice; or remove the demand."
        yield error("no-supply", first, message, [*others, *inputs.cells("InputRatio", blocked)])
    if unserved.any():
        return

    for fuel in places_where("fuel", starved):
        where = starved & (starved.place("fuel") == fuel)
        users = listing(inputs.members_where("technology", where))
        name = inputs.members["fuel"][fuel]
        message = (
            f"Nothing can supply {name}, so {users} can never operate. Add a source on OutputRatio, or a PurchasePrice."
        )
        yield warning("never-runs", inputs.cells("InputRatio", where)[0], message)


@check("OutputRatio", "InputRatio")
def loops(inputs: Inputs) -> Iterator[Problem]:
    if inputs.settings["RatioBasis"] == "activity":
        return  # Its ratios change units, and outputs come together, so a gain proves nothing.
    makes = (inputs.on("OutputRatio", inputs.outputs) > 0).any("region")
    ratios = inputs.on("InputRatio", inputs.feedstocks).max("region")
    tried = set()
    for year in range(len(inputs.members["year"])):
        in_year = ratios.at({"year": year})
        if in_year.values.tobytes() in tried:
            continue
        tried.add(in_year.values.tobytes())
        gaining = _gaining_loop(makes.at({"year": year}), in_year)
        if gaining.any():
            message = (
                f"The loop of {listing(inputs.members_where('technology', gaining))} gives back more fuel than it "
                "takes, so it makes fuel from nothing. "
                "InputRatio is input per unit of output: 2, not 0.5, for an efficiency of 50%."
            )
            first, *others = inputs.cells("InputRatio", (ratios > 0) & gaining & (ratios.place("year") == year))
            yield warning("free-energy", first, message, others)
            return


def _gaining_loop(makes: Array, ratios: Array) -> Array:
    """By technology, whether it is part of a loop that gains.

    Every fuel is priced at 1, and then at its cheapest conversion. Only a loop that gains keeps lowering prices.
    """
    needs = ratios > 0
    converts = makes & needs.any("fuel")
    self_sustaining = _suppliable(converts, needs)
    converts &= ~_lacks_a_fuel(converts, needs, self_sustaining)

    price = earlier_price = Array.of(1.0)
    for step in range(_ROUNDS):
        offers = (ratios * price).sum("fuel").where(converts, np.inf)
        cheapest = offers.min("technology", "mode")
        if (cheapest >= price).all():
            return Array.of(False)
        if step == _ROUNDS * 2 // 3:
            earlier_price = price
        price = elementwise.minimum(price, cheapest)
        if vanishes := bool(price.min() < _VANISHING_PRICE):
            break

    falling = price < earlier_price * (1e-50 if vanishes else 1 - 1e-3)
    looping = ((offers == cheapest) & falling).any("fuel")
    # Leave out what merely feeds on the loop.
    while True:
        consumed = (needs & looping).any("technology", "mode")
        feeding = looping & (converts & consumed).any("fuel")
        if (feeding == looping).all():
            return looping
        looping = feeding
