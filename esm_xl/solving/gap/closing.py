"""Closes the gap between a lower bound, from merged hours or rounding, and an upper bound, from a feasible plan."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.data.problems import error
from esm_xl.data.program import Solution
from esm_xl.data.verdicts import gap_of
from esm_xl.model import Model, Steps, build_model, money
from esm_xl.solving.answer import Answer, Optimum, confirmed_bound
from esm_xl.solving.gap.bounds import Bounds
from esm_xl.solving.gap.merging import split
from esm_xl.solving.gap.repair import try_capacities, with_capacities
from esm_xl.solving.shadow_prices import fuel_prices
from esm_xl.solving.solver import Solver, SolverStopped
from esm_xl.text.wording import counted, figure

_MARKET_PRICES = ("PurchasePrice", "SalePrice")
_FIRST_HOURS_PER_STEP = 48
_ALWAYS_TRIED_HOURS_PER_STEP = 7
"""Running every hour costs more than all coarser solves together. Above this, it waits for the bound to settle."""
_FEWEST_HOURS_PER_STEP = 4
"""Finer models take nearly as long as the exact one."""
_MERGED_FROM_HOURS = 2000
_MERGED_FROM_ROWS = 500_000
"""Merging saves a third of the time at best, and may be in vain. From here, it pays by needing half the memory."""
_MERGED_FROM_GAP = 0.005
_MERGED_WITH_CHOICES_FROM_HOURS = 500
"""With fewer, choosing whole numbers again for each merged model takes longer than merging saves."""
_THOROUGH_FROM_ROWS = 1_000_000
"""A smaller LP fits in memory and is soon solved exactly, so it gets one try, and only a promising one."""
_PROMISING_RISE = 0.005
"""Where doubling the steps still raises the bound by more, the merged plan falls short in too many hours."""


def solve_within_gap(
    model: Model, solver: Solver, gap: float, say: Callable[[str], None], build: Callable[..., Model] = build_model
) -> Answer | None:
    """`gap` is a fraction, and `build` is what made the model. None if there is no solution."""
    bounds = Bounds(model)

    def take_note(best: Solution) -> None:
        bounds.offer_solution(best)
        say(f"Choosing what to build: {bounds}")

    try:
        is_merged = gap > 0 and not model.unmergeable and merging_pays(model, gap)
        if is_merged and not _narrow(bounds, solver, gap, say, build):
            return None
        if bounds.gap() <= gap:
            return bounds.answer("within_gap")
        if not model.program.has_choices:
            say(f"All {counted(len(model.steps), 'hour')}: the exact model")
        solution = solver.search(model.program, gap, take_note)
    except SolverStopped as stop:
        if stop.code != "time-limit" or np.isinf(bounds.lower):
            raise
        return _out_of_time(bounds, stop)
    if solution.verdict != "optimal":
        return None
    confirmed_bound(bounds.lower, model, solution.x)
    if solution.within_gap:
        bounds.offer_solution(solution)
        return bounds.answer("within_gap")
    exact = Optimum(model, solution)
    return Answer("optimal", solution.x, exact.lower_bound, exact)


def merging_pays(model: Model, gap: float) -> bool:
    """Otherwise the exact model is as quick."""
    if model.program.has_choices:
        return len(model.steps) >= _MERGED_WITH_CHOICES_FROM_HOURS
    is_large = len(model.steps) >= _MERGED_FROM_HOURS and model.size["rows"] >= _MERGED_FROM_ROWS
    return is_large and gap >= _MERGED_FROM_GAP


def _out_of_time(bounds: Bounds, stop: SolverStopped) -> Answer:
    if bounds.x is None:
        known = f"No plan was found by then, only that none costs less than {figure(bounds.lower, 4)}."
        raise SolverStopped(stop.code, f"{stop} {known}") from stop
    message = f"The time limit came at a gap of {figure(100 * bounds.gap(), 2)}%. Allow more time to close it."
    return replace(bounds.answer("stopped"), problems=(error(stop.code, None, message),))


def _narrow(
    bounds: Bounds, solver: Solver, gap: float, say: Callable[[str], None], build: Callable[..., Model]
) -> bool:
    """Doubles the steps until the gap is met, or only the exact model is left. False if that is proven infeasible."""
    model, hours = bounds.model, len(bounds.model.steps)
    kept_cuts = Steps(model.inputs, np.flatnonzero(model.steps.opens_run.values))
    step_count = max(len(kept_cuts), hours // _FIRST_HOURS_PER_STEP)
    features = _weather_and_load(model)
    is_thorough = model.program.has_choices or model.size["rows"] >= _THOROUGH_FROM_ROWS
    settled_rise = gap if is_thorough else min(gap, _PROMISING_RISE)
    while _FEWEST_HOURS_PER_STEP * step_count <= hours and bounds.gap() > gap:
        merged_model = build(model.inputs, split(kept_cuts, features, step_count), headroom=model.headroom)
        # Whole numbers may use up half of the gap. Plans of merged hours are no plans, so nothing is reported.
        merged = Optimum(merged_model, solver.search(merged_model.program, gap / 2, report=lambda best: None))
        if merged.solution.verdict != "optimal":
            return _is_feasible(merged_model, solver)  # A relaxation may be unbounded where the model is not.

        bound_has_settled = gap_of(merged.lower_bound, bounds.lower) <= settled_rise
        steps_are_fine = is_thorough and step_count * _ALWAYS_TRIED_HOURS_PER_STEP >= hours
        bounds.raise_lower(merged)
        prices = fuel_prices(merged.model, merged.solution)
        is_tried = (bound_has_settled or steps_are_fine) and bounds.gap() > gap
        if is_tried:
            good_enough = bounds.lower + gap * abs(bounds.lower)
            trial = try_capacities(model, merged, solver, good_enough, is_thorough)
            if trial.x is not None:
                bounds.offer_plan(trial.x)
            # Until now steps were drawn afresh, as the first cuts knew no capacities. From here they are only split.
            kept_cuts = merged.model.steps
            prices = prices.where(prices >= trial.prices, trial.prices)
        say(f"{counted(len(merged.model.steps), 'step')}: {bounds}")
        if is_tried and not is_thorough:
            break
        step_count *= 2
        features = _priced_surplus(model, merged, prices)
    return True


def _is_feasible(model: Model, solver: Solver) -> bool:
    costless = replace(model.program, cost=np.zeros_like(model.program.cost), tie_cost=None)
    return solver.solve(costless).verdict == "optimal"


def _weather_and_load(model: Model) -> Floats:
    load = model.system.demand.rate.constant
    peak = load.max("hour")
    shape_of_load = load / peak.where(peak > 0, 1)
    shapes = [shape_of_load, model.inputs["CapacityFactor"]]
    for name in filter(model.inputs.has, _MARKET_PRICES):
        price = model.inputs[name].filled(0)
        shapes.append(price / (float(abs(price).max()) or 1))
    return np.concatenate([_varying_series(shape) for shape in shapes])


def _priced_surplus(model: Model, merged: Optimum, prices: Array) -> Floats:
    """Must-run output less demand. Merging hides its swings, which matters most where energy is expensive."""
    surplus = model.system.balance.curtailment.value(with_capacities(model, merged))
    worth = abs(prices) * money.running_discount(model.inputs)
    mean_worth = worth.sum("hour") / len(model.steps)
    features = [surplus * np.sqrt(worth + mean_worth)]
    # A merged step can buy in its cheap hours and sell in its expensive ones, as if it had storage.
    for name, flow in zip(
        _MARKET_PRICES, (merged.model.system.markets.purchase, merged.model.system.markets.sale), strict=True
    ):
        if model.inputs.has(name):
            price = model.inputs[name].filled(0) * money.running_discount(model.inputs)
            most_traded = flow.value(merged.solution.x).max("hour")
            features.append(price * most_traded / np.sqrt(float(abs(price).max()) or 1))
    return np.concatenate([_varying_series(feature) for feature in features])


def _varying_series(hourly: Array) -> Floats:
    """One row for each series that is not flat, and one column for each hour."""
    varying = (hourly.max("hour") > hourly.min("hour")).nonzero()
    return hourly.on((varying, hourly.axis("hour"))).values
