"""Rows with *, or without a column, that reach further than was probably meant."""

from collections.abc import Iterator

from esm_xl.checks.across.locating import member_at, shared_along, warning_at
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import System
from esm_xl.checks.across.typical import stands_for_no_limit
from esm_xl.data.problems import Problem
from esm_xl.text.wording import figure, listing

_MINIMA = (
    ("MinNewCapacity", "region"),
    ("MinNewCapacity", "year"),
    ("MinCapacity", "region"),
    ("MinAnnualProduction", "region"),
)


@doubt
def minima_for_each(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    for name, index in _MINIMA:
        if not inputs.has(name):
            continue
        values, origins = inputs[name], inputs.origins(name)
        repeated = shared_along(index, origins, values > 0)
        if repeated.any():
            first = repeated.argmax()
            count = len(inputs.members_where(index, origins == origins.at(first)))
            value = float(values.at(first))
            message = (
                f"With * or no {index}, this {name} of {member_at(inputs, 'technology', first)} holds in each of "
                f"{count} {index}s: {figure(value * count)} in all, not {figure(value)}. Name the {index}; if each is "
                "meant, give each a row. For a sum over them, type Total; for one project, use Plants (both format 2)."
            )
            yield warning_at(inputs, "repeated-minimum", name, repeated, message)


@doubt
def national_ceiling_in_each_region(system: System) -> Iterator[Problem]:
    """A ceiling with * is common, and mostly meant. One whose sheet has no region column was likely meant once."""
    inputs = system.inputs
    if inputs.settings["FormatVersion"] < 2:
        return
    for name in filter(inputs.has, ("MaxNewCapacity", "MaxAnnualProduction", "MaxAnnualPurchase")):
        values = inputs[name]
        if values.compact.shape[values.axes.index(values.axis("region"))] > 1 or inputs.scopes(name) != [name]:
            continue
        can_arise = inputs.given("PurchasePrice").any("hour") if "fuel" in values.indices else system.can_run
        repeated = (values > 0) & ~stands_for_no_limit(values) & (can_arise.sum("region") > 1)
        if repeated.any():
            first = repeated.argmax()
            value, count = float(values.at(first)), int(can_arise.sum("region").at(first))
            message = (
                f"No row of {name} names a region, so this holds in each of {count}: {figure(value * count)} in all, "
                f"not {figure(value)}. For a national limit, type Total as the region; if each is meant, name them."
            )
            yield warning_at(inputs, "repeated-maximum", name, repeated, message)


@doubt
def rows_for_every_fuel(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    # A store of what is only ever bought changes nothing.
    worth_storing = system.demanded | system.made_by(~system.supplies_fuel)
    for name, axes, matters, effect in (
        ("OutputRatio", (inputs.outputs,), True, "{technology} makes"),
        ("InputRatio", (inputs.feedstocks,), True, "{technology} uses"),
        ("StorageDischargeEfficiency", (inputs.holdings,), worth_storing, "{storage} holds"),
        ("Demand", (), True, "there is this demand for"),
    ):
        origins = inputs.origins(name, *axes)
        shared = shared_along("fuel", origins, (inputs.on(name, *axes) > 0) & matters)
        if shared.any():
            first = shared.argmax()
            fuels = inputs.members_where("fuel", origins == origins.at(first))
            message = (
                f"With * or no fuel, {effect.format(**inputs.named(first))} each of {listing(fuels)}. Name the fuel; "
                "if each is meant, give each a row."
            )
            yield warning_at(inputs, "every-fuel", name, shared, message)


@doubt
def output_for_every_technology(system: System) -> Iterator[Problem]:
    """`*` for the main product also reaches those that have a product of their own, which suits only a co-product."""
    inputs = system.inputs
    makes = inputs.on("OutputRatio", inputs.outputs) > 0
    by_wildcard = shared_along("technology", inputs.origins("OutputRatio", inputs.outputs), makes)
    has_own_product = (makes & ~by_wildcard).total_by("technology") > 0
    only_supplies = ~system.converts & (inputs["InvestmentCost"].total_by("technology") == 0)
    uses_it_too = system.uses.on((inputs.outputs,), missing=False)
    odd = by_wildcard & has_own_product & (only_supplies | uses_it_too)
    if odd.any():
        first = odd.argmax()
        message = (
            f"With * or no technology, {member_at(inputs, 'technology', first)} makes "
            f"{member_at(inputs, 'fuel', first)} as well as its own product. Add a row with 0 for it; or with this "
            "value, if that is meant."
        )
        yield warning_at(inputs, "every-technology", "OutputRatio", odd, message)
