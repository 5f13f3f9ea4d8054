"""Markets that lack a price, and prices that do not fit."""

from collections.abc import Iterator

from esm_xl.checks.across.locating import for_each, member_at, subject, unused_cells, warning_at
from esm_xl.checks.across.registry import check, doubt
from esm_xl.checks.across.system import System, highest_by
from esm_xl.checks.across.typical import typical
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, grouped, warning
from esm_xl.text.wording import figure, listing

_PRICES = {"PurchasePrice": ("MaxPurchase", "MaxAnnualPurchase"), "SalePrice": ("MaxSale",)}
_OFF = 200


@check(*_PRICES, "MaxPurchase", "MaxAnnualPurchase", "MaxSale")
def limits_without_a_market(inputs: Inputs) -> Iterator[Problem]:
    for price, limits in _PRICES.items():
        for name in filter(inputs.has, limits):
            is_open = inputs.given(price) if "hour" in inputs[name].indices else inputs.given(price).any("hour")
            if idle := unused_cells(inputs, name, inputs[name] > 0, is_open):
                message = f"There is no {price} here, so there is no market for this to limit. Give the price."
                yield grouped(warning, "no-effect", idle, message)


@doubt
def prices_with_gaps(system: System) -> Iterator[Problem]:
    """A market may well open late. One that closes again, or in some hours, more likely lacks rows."""
    inputs = system.inputs
    for name in filter(inputs.has, _PRICES):
        given = inputs.given(name)
        is_open = given.any("hour")
        for series in for_each("fuel", is_open & ~given.all("hour")):
            first = series.argmax()
            missing = inputs.members_where("hour", ~given.at(first))
            message = (
                f"{name} ({subject(inputs, name, first)}) lacks {len(missing):,} of the "
                f"{len(inputs.members['hour']):,} hours, in which the market is closed: {listing(missing, 3)}. Fill "
                f"them in; if closed is meant, give any price there and a {_PRICES[name][0]} of 0."
            )
            yield warning("missing-hours", inputs.cells(name, series)[0], message)
        opened = inputs.years.where(is_open, float("inf")).min("year")
        for series in for_each("fuel", ~is_open & (inputs.years > opened)):
            first = series.argmax()
            message = (
                f"{name} ({subject(inputs, name, first, without=['year'])}) is not carried forward, so the market is "
                f"closed in {listing(inputs.members_where('year', series))}. Add those years, or use * as the year; if "
                f"closed is meant, give any price there and a {_PRICES[name][0]} of 0."
            )
            yield warning("missing-years", inputs.cells(name, series.any("year"))[0], message)


@doubt
def buying_to_sell(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    if not (inputs.has("PurchasePrice") and inputs.has("SalePrice")):
        return
    gains = (inputs["SalePrice"] > inputs["PurchasePrice"]) & (inputs["MaxSale"] > 0) & (inputs["MaxPurchase"] > 0)
    if gains.any():
        first = gains.argmax()
        message = (
            f"{member_at(inputs, 'fuel', first)} sells for {figure(float(inputs['SalePrice'].at(first)))} where it can "
            f"be bought for {figure(float(inputs['PurchasePrice'].at(first)))} "
            f"({subject(inputs, 'SalePrice', first)}), so the plan earns by passing it on. Are the two swapped?"
        )
        yield warning_at(inputs, "odd-cost", "SalePrice", gains, message)


@doubt
def prices_beside_other_costs(system: System) -> Iterator[Problem]:
    """Against the dearest running cost, or else against what a typical plant costs for each hour of a year."""
    inputs = system.inputs
    by_the_hour = typical(system.yearly_investment()) / system.output_in_a_year
    usual = max(float(system.running_costs.max(initial=0)), by_the_hour if system.spans_a_year else 0)
    for name in filter(inputs.has, _PRICES):
        highest = highest_by("fuel", inputs[name].filled(0))
        odd = (highest > 0) & ((highest * _OFF < by_the_hour * system.spans_a_year) | (highest > _OFF * usual))
        if usual > 0 and odd.any():
            first = odd.argmax()
            message = (
                f"{name} of {member_at(inputs, 'fuel', first)} is up to {figure(float(highest.at(first)))}, while "
                f"other costs come to about {figure(usual, 2)}. Check that it is in "
                f"{inputs.unit('{currency} per {energy}')}."
            )
            yield warning_at(inputs, "odd-cost", name, odd & inputs.given(name), message)
