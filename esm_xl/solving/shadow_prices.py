"""What one more unit would save: of a fuel, of emissions, and of each limit that was typed.

At a kink, such as a limit of 0 t, many duals are optimal and the solver's may overstate the saving many times over.
So the saving of a limit is settled by the solver, for a small step that loosens it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from esm_xl.data.field import NO_CELL
from esm_xl.data.inputs import indices_of
from esm_xl.data.named import Array, Position, shape_of
from esm_xl.data.numpy_types import Floats
from esm_xl.data.problems import Cell
from esm_xl.data.program import Solution
from esm_xl.model import Linear, Model, Relaxation, money
from esm_xl.schema import declaration
from esm_xl.schema.declarations import SIGNED_LIMIT

_ROUNDING = 1e-10
_NEGLIGIBLE = 1e-9
"""A limit is not listed if doing away with it would, at this rate, save less than this share of the cost."""

Settle = Callable[[sparse.csr_array], Floats]
"""For each row, a direction among the held columns: what a small step saves per unit; NaN where that is not known."""


@dataclass(frozen=True)
class LimitWorth:
    """One input cell that holds the plan back."""

    parameter: str
    cell: Cell
    limit: float
    direction: int
    """1 where raising it loosens it, -1 where lowering does."""
    position: Position
    """The members that all the values it gives have in common."""
    worth: float
    """The discounted cost saved per unit by which the cell is changed."""
    exact: bool = False
    """If not, `worth` is the most that it can be."""

    @property
    def weight(self) -> float:
        """A limit of 0 is usually a policy at its strictest."""
        return self.worth * abs(self.limit) if self.limit else np.inf


@dataclass(frozen=True)
class ShadowPrices:
    model: Model
    """It may be one with merged hours."""
    solution: Solution
    fuel: Array
    """By year, region, fuel and original hour, in the year's money."""
    emission: Array
    """By year and emission, in the year's money."""
    limits: list[LimitWorth]
    """The weightiest first."""


def fuel_prices(model: Model, solution: Solution) -> Array:
    """The balance's dual / (disc(y)·Op[y]·w[h]), by year, region, fuel and original hour."""
    saved = model.system.balance.free_supply.pick(_savings_by_duals(model, solution))
    return model.steps.spread(saved / (money.running_discount(model.inputs) * model.steps.weight))


def shadow_prices(model: Model, solution: Solution, settle: Settle) -> ShadowPrices:
    by_duals = _savings_by_duals(model, solution)
    negligible = _NEGLIGIBLE * float(np.abs(model.program.cost) @ np.abs(solution.x))
    cells = [
        pair for relaxation in model.relaxations for pair in _binding_cells(model, relaxation, solution.x, by_duals)
    ]
    cells = sorted((pair for pair in cells if pair[0].weight > negligible), key=lambda pair: -pair[0].weight)

    more_emissions = _one_more_tonne(model)
    directions = sparse.vstack([more_emissions, *(direction for _, direction in cells)], format="csr")
    at_most = np.maximum(directions @ by_duals, 0)
    settled, asked = np.zeros(len(at_most)), np.flatnonzero(at_most > 0)
    if asked.size:
        settled[asked] = settle(directions[asked])
    exact = ~np.isnan(settled)
    saved = np.where(exact, settled, at_most)
    saved[saved < _NEGLIGIBLE * at_most] = 0

    first_cell, by_year = more_emissions.shape[0], model.inputs.axes("year", "emission")
    emission = Array(by_year, saved[:first_cell].reshape(shape_of(by_year))) / money.running_discount(model.inputs)
    limits = [
        replace(limit, worth=float(saved[row]), exact=bool(exact[row]))
        for row, (limit, _) in enumerate(cells, first_cell)
    ]
    limits = [limit for limit in limits if limit.worth > 0 and limit.weight > negligible]
    limits.sort(key=lambda limit: -limit.weight)
    return ShadowPrices(model, solution, fuel_prices(model, solution), emission, limits)


def _savings_by_duals(model: Model, solution: Solution) -> Floats:
    """For each column, what one unit of it would take off the objective."""
    saved = -model.program.reduced_costs(solution.duals)
    size_of_terms = abs(model.program.matrix).T @ np.abs(solution.duals)
    return np.where(np.abs(saved) <= _ROUNDING * size_of_terms, 0.0, saved)


def _one_more_tonne(model: Model) -> sparse.csr_array:
    """For each year and emission, the direction in which one more unit may be emitted, under all national limits."""
    inputs = model.inputs
    loosened = Linear.of(0).on(inputs.axes("year", "emission"))
    for relaxation in model.relaxations:
        name, columns = relaxation.parameter, Linear.of_columns(relaxation.columns.numbers)
        if name == "ModelPeriodEmissionLimit":
            columns = columns * (Array.numbering(inputs.axes("emission")) == 0)
        elif "emission" not in columns.indices or "region" in columns.indices:
            continue
        if "region_group" in columns.indices:
            columns = columns * inputs.groups["region"].all("region")
        if "year" not in columns.indices:
            columns = columns * inputs["YearlyDifferenceMultiplier"]
        loosened = loosened + columns.total_by("year", "emission")
    return loosened.widened(len(model.program.cost))


def _binding_cells(
    model: Model, relaxation: Relaxation, x: Floats, by_duals: Floats
) -> Iterator[tuple[LimitWorth, sparse.csr_array]]:
    """Each cell that the duals say binds, and the direction in which changing it by 1 moves the held columns."""
    inputs, name, exists = model.inputs, relaxation.parameter, relaxation.columns.exists
    columns, field = relaxation.columns.listed, inputs.field_of(name)
    if not by_duals[columns].any():
        return
    value, origin, partner, share, derived = (
        inputs.on(name, *exists.axes, part=part).select(exists)
        for part in ("value", "origin", "partner", "share", "derived")
    )
    per = np.ones(len(columns)) if relaxation.per is None else relaxation.per.value(x).select(exists)
    # An interpolated value moves with both of the cells that it lies between.
    cells, moved, amounts = np.r_[origin, partner], np.r_[columns, columns], np.r_[share * per, (1 - share) * per]
    real = cells != NO_CELL
    directions = sparse.csr_array((amounts[real], (cells[real], moved[real])), (len(field.addresses), len(by_duals)))

    members, worths = exists.nonzero(), directions @ by_duals
    for cell in np.flatnonzero(worths > 0).tolist():
        as_typed = (origin == cell) & ~derived
        limit = float(value[as_typed][0] if as_typed.any() else field.typed[cell])
        if limit == 0 and not _can_be_loosened_from_zero(relaxation):
            continue
        covered = members.only(as_typed if as_typed.any() else (origin == cell) | (partner == cell))
        position = {index: int(covered[index][0]) for index in indices_of(name) if not np.ptp(covered[index])}
        if "limit" in position and inputs.limits_every[position["limit"]] == "horizon":
            position.pop("year", None)
        found = LimitWorth(name, field.cell(cell), limit, relaxation.direction, position, float(worths[cell]))
        yield found, directions[[cell]]


def _can_be_loosened_from_zero(relaxation: Relaxation) -> bool:
    """A floor of 0 is none. A ceiling of 0 is a ban, and what it bans is left out of the LP."""
    declared = declaration(relaxation.parameter)
    return declared.range == SIGNED_LIMIT or (relaxation.direction < 0 and declared.default != 0)
