"""What grows without limit in an unbounded model, and the cells that make it pay."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from esm_xl.data.axes import members_at
from esm_xl.data.inputs import Member, indices_of
from esm_xl.data.outcome import Conflict
from esm_xl.data.problems import Cell
from esm_xl.model import Model
from esm_xl.solving.solver import Solver
from esm_xl.text.wording import figure, listing


def unbounded_growth(model: Model, solver: Solver) -> list[Conflict]:
    """Looks for a direction that breaks no rule however far it is followed, and lowers the cost."""
    inputs, program = model.inputs, model.program
    directions = replace(
        program,
        row_low=np.zeros_like(program.row_low),
        row_high=np.where(np.isinf(program.row_high), np.inf, 0.0),
        high=np.where(np.isinf(program.high), 1.0, 0.0),
        integer=np.zeros_like(program.integer),
        investment=np.zeros_like(program.investment),
        offset=0.0,
    )
    ray = solver.solve(directions).x
    if not ray.size or program.cost @ ray >= -1e-9 * (np.abs(program.cost) @ ray):
        return []

    places: dict[Member, dict[str, dict[object, None]]] = defaultdict(lambda: defaultdict(dict))
    causes: dict[Member, dict[Cell, float]] = defaultdict(dict)
    # Salvage is negative too, but never exceeds the investment that earns it.
    for term in (term for term in model.costs if term.component != "Salvage"):
        earning = members_at(term.axes, np.flatnonzero(term.amount.change(ray) < 0))
        for number in range(len(earning["year"])):
            at = {index: int(positions[number]) for index, positions in earning.items()}
            name = inputs.members[term.kind][at[term.kind]]
            for index in ("year", "region"):
                places[name][index][inputs.members[index][at[index]]] = None
            for parameter in term.parameters:
                position = tuple(at[index] for index in indices_of(parameter))
                if cell := inputs.cell(parameter, position):
                    causes[name][cell] = float(inputs[parameter][position])
    conflicts = []
    for name, where in places.items():
        reasons = listing([f"{cell} is {figure(value)}" for cell, value in causes[name].items()], 4)
        headline = (
            f"{name} grows without limit in {listing(list(where['region']))} in {listing(list(where['year']))}: "
            f"running it earns more than it costs, because {reasons}."
        )
        advice = "Correct that if it is a slip; else give it a MaxCapacity or a MaxAnnualProduction."
        conflicts.append(Conflict(headline, (), advice, tuple(causes[name])))
    return conflicts
