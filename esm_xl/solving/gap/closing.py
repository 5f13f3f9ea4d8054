"""Closes the gap between a lower bound, from merged hours, and an upper bound, from a feasible plan."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from esm_xl.data.inputs import Floats
from esm_xl.data.problems import error
from esm_xl.data.verdicts import gap_of
from esm_xl.model import Model, build_model
from esm_xl.model.steps import Steps
from esm_xl.results import Margins
from esm_xl.solving.gap.bounded import Bounded
from esm_xl.solving.gap.merging import split
from esm_xl.solving.gap.repair import try_capacities, with_capacities
from esm_xl.solving.solver import Solver, SolverStopped
from esm_xl.text.wording import counted, figure

_FIRST_HOURS_PER_STEP = 48
_ALWAYS_TRIED_HOURS_PER_STEP = 7
"""Running every hour costs more than all coarser solves together. Above this, it waits for the bound to settle."""


@dataclass
class _Bounds:
    lower: float = -np.inf
    margins: Margins | None = None
    """Of the merged model that gave `lower`."""
    upper: float = np.inf
    x: Floats | None = None

    def gap(self) -> float:
        return np.inf if self.x is None else gap_of(self.upper, self.lower)

    def __str__(self) -> str:
        plan = "" if self.x is None else f", upper bound {figure(self.upper, 4)}, gap {figure(100 * self.gap(), 2)}%"
        return f"lower bound {figure(self.lower, 4)}{plan}"


def solve_within_gap(model: Model, solver: Solver, gap: float, say: Callable[[str], None]) -> Bounded | None:
    """`gap` is a fraction. None if there is no solution."""
    bounds = _Bounds()
    try:
        if gap > 0 and not _narrow(model, solver, gap, bounds, say):
            return None
        if bounds.x is not None and bounds.margins and bounds.gap() <= gap:
            return Bounded("within_gap", bounds.x, bounds.lower, bounds.margins)
        say(f"All {counted(len(model.steps), 'hour')}: the exact model")
        solution = solver.solve(model.program)
    except SolverStopped as stop:
        if stop.code != "time-limit" or bounds.x is None or not bounds.margins:
            raise
        message = f"The time limit came at a gap of {figure(100 * bounds.gap(), 2)}%. Allow more time to close it."
        return Bounded("stopped", bounds.x, bounds.lower, bounds.margins, (error(stop.code, None, message),))
    if solution.verdict != "optimal":
        return None
    lower = model.program.objective(solution.x) if solution.bound is None else solution.bound
    return replace(Bounded.exact(model, solution), lower=lower)


def _narrow(model: Model, solver: Solver, gap: float, bounds: _Bounds, say: Callable[[str], None]) -> bool:
    """Doubles the steps until the gap is met, or only the exact model is left. False if that is proven infeasible."""
    inputs, hours = model.inputs, len(model.steps)
    kept = Steps(inputs, np.flatnonzero(model.steps.opens_run))
    count, features = max(len(kept), hours // _FIRST_HOURS_PER_STEP), _weather_and_load(model)
    while 2 * count <= hours and bounds.gap() > gap:
        merged = build_model(inputs, split(kept, features, count))
        solution = solver.solve(merged.program)
        if solution.verdict != "optimal":
            # A relaxation may be unbounded where the model is not.
            costless = replace(merged.program, cost=np.zeros_like(merged.program.cost))
            return solver.solve(costless).verdict == "optimal"
        margins = Margins(merged, solution)
        lower = merged.program.objective(solution.x) if solution.bound is None else solution.bound
        settled = gap_of(lower, bounds.lower) <= gap or count * _ALWAYS_TRIED_HOURS_PER_STEP >= hours
        if lower >= bounds.lower:
            bounds.lower, bounds.margins = lower, margins
        prices = margins.prices
        if settled and bounds.gap() > gap:
            trial = try_capacities(model, margins, solver, bounds.lower + gap * abs(bounds.lower))
            if trial.x is not None and (upper := model.program.objective(trial.x)) < bounds.upper:
                bounds.upper, bounds.x = upper, trial.x
            # Until now steps were drawn afresh, as the first cuts knew no capacities. From here they are only split.
            kept, prices = merged.steps, np.maximum(prices, trial.prices)
        say(f"{counted(len(merged.steps), 'step')}: {bounds}")
        count, features = 2 * count, _priced_surplus(model, margins, prices)
    return True


def _weather_and_load(model: Model) -> Floats:
    load = model.quantities["DemandRate"].expression.constant
    shapes = load / np.maximum(load.max(axis=-1, keepdims=True), 1e-300), model.inputs["CapacityFactor"].swapaxes(2, 3)
    return _varying(np.concatenate([shape.reshape(-1, len(model.steps)) for shape in shapes]))


def _priced_surplus(model: Model, merged: Margins, prices: Floats) -> Floats:
    """Must-run output less demand. Merging hides its swings, which matters most where energy is dear."""
    surplus = model.quantities["Curtailment"].expression.value(with_capacities(model, merged))
    worth = np.abs(prices) * merged.year_worth[:, None, None, None]
    return _varying((surplus * np.sqrt(worth + worth.mean(axis=-1, keepdims=True))).reshape(-1, len(model.steps)))


def _varying(series: Floats) -> Floats:
    return series[np.ptp(series, axis=1) > 0]
