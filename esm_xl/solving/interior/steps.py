"""One step of Mehrotra's predictor-corrector method, with Gondzio's further correctors."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from esm_xl.data.numpy_types import Floats
from esm_xl.solving.interior.newton import Solve

Factor = Callable[[Floats, Floats], Solve]
"""Factors the Newton system, for the weights of its columns and rows."""

_REGULARISATION = 1e-9
_SHARE_OF_LONGEST_STEP = 0.93
_CORRECTORS = 2
_LONG_ENOUGH = 0.8
_CENTRED_WITHIN = 3
_AIMED_SHARE = (1e-3, 0.4)
"""The least and the most of the present gap that a step aims to leave."""
_VERY_SHORT = 0.03


@dataclass(frozen=True)
class StandardForm:
    """Minimise cost·x for x ≥ 0. The first rows are matrix·x ≥ bound, and the others are equations."""

    matrix: sparse.csr_array
    bound: Floats
    cost: Floats
    inequalities: int


@dataclass(frozen=True)
class Point:
    """Or a direction. At an optimum, each amount or its price is 0."""

    amounts: Floats
    """The columns, and then the slack of each inequality."""
    prices: Floats
    """The reduced costs, and then the dual of each inequality."""
    equation_duals: Floats

    def moved(self, direction: "Point", primal: float = 1.0, dual: float = 1.0) -> "Point":
        return Point(
            self.amounts + primal * direction.amounts,
            self.prices + dual * direction.prices,
            self.equation_duals + dual * direction.equation_duals,
        )

    def products_after(self, direction: "Point", primal: float, dual: float) -> Floats:
        return (self.amounts + primal * direction.amounts) * (self.prices + dual * direction.prices)

    def longest_steps(self, direction: "Point") -> tuple[float, float]:
        """Primal and dual, up to 1, that keep amounts and prices from falling below 0."""
        steepest = (direction.amounts / self.amounts).min(), (direction.prices / self.prices).min()
        return -1 / min(steepest[0], -1), -1 / min(steepest[1], -1)


def first_point(form: StandardForm, factor: Factor) -> Point:
    """The least-squares solutions of the primal and dual equations, moved well inside."""
    height, width = form.matrix.shape
    solve = factor(np.ones(width), np.where(np.arange(height) < form.inequalities, 1.0, 1e-6))
    x, _ = solve(np.zeros(width), form.bound)
    _, duals = solve(-form.cost, np.zeros(height))
    amounts = np.r_[x, (form.matrix @ x - form.bound)[: form.inequalities]]
    prices = np.r_[form.cost - form.matrix.T @ duals, duals[: form.inequalities]]
    return Point(_well_inside(amounts, 2.0), _well_inside(prices, 0.3), duals[form.inequalities :])


def _well_inside(values: Floats, least: float) -> Floats:
    sizes = np.maximum(np.abs(values), least)
    return sizes + sizes.mean()


def residuals(form: StandardForm, point: Point) -> tuple[Floats, Floats]:
    """By how much the rows, and the definition of the reduced costs, are missed."""
    width = len(form.cost)
    primal = form.bound - form.matrix @ point.amounts[:width]
    primal[: form.inequalities] += point.amounts[width:]
    duals = np.r_[point.prices[width:], point.equation_duals]
    return primal, form.cost - form.matrix.T @ duals - point.prices[:width]


def next_point(form: StandardForm, factor: Factor, point: Point, missed: tuple[Floats, Floats]) -> Point:
    """`missed` is the point's residuals."""
    width, inequalities = len(form.cost), form.inequalities
    x, slack = np.split(point.amounts, [width])
    reduced, duals = np.split(point.prices, [width])
    row_weights = np.r_[slack / duals, np.zeros(len(point.equation_duals))]
    solve = factor(reduced / x + _REGULARISATION, row_weights + _REGULARISATION)

    def direction_for(change: Floats) -> Point:
        """Which removes the residuals, and changes each product of amount and price by so much."""
        for_columns, for_rows = np.split(change, [width])
        row_side = missed[0].copy()
        row_side[:inequalities] += for_rows / duals
        dx, dy = solve(for_columns / x - missed[1], row_side)
        amounts = np.r_[dx, (for_rows - slack * dy[:inequalities]) / duals]
        return Point(amounts, np.r_[(for_columns - reduced * dx) / x, dy[:inequalities]], dy[inequalities:])

    products = point.amounts * point.prices
    predictor = direction_for(-products)
    primal, dual = point.longest_steps(predictor)
    progress = point.products_after(predictor, primal, dual).sum() / products.sum()
    target = np.clip(progress**3, *_AIMED_SHARE) * products.mean()
    # After a very short step, the predictor says little about the curvature.
    trust = 1.0 if min(primal, dual) > _VERY_SHORT else primal * dual
    change = target - products - trust * predictor.amounts * predictor.prices
    direction = direction_for(change)
    steps = point.longest_steps(direction)

    for _ in range(_CORRECTORS):
        if min(steps) > _LONG_ENOUGH:
            break
        hoped_for = point.products_after(direction, *(min(1.0, 1.5 * step + 0.2) for step in steps))
        centred = np.clip(hoped_for, target / _CENTRED_WITHIN, target * _CENTRED_WITHIN)
        change = change + np.maximum(centred - hoped_for, -target * _CENTRED_WITHIN)
        corrected = direction_for(change)
        longer = point.longest_steps(corrected)
        if sum(longer) < 1.01 * sum(steps):
            break
        direction, steps = corrected, longer
    return point.moved(direction, *(_SHARE_OF_LONGEST_STEP * step for step in steps))
