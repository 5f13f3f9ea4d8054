"""A scenario's LP with a plan's builds held fixed."""

from dataclasses import replace

import numpy as np

from esm_xl.data import plants
from esm_xl.data.builds import BUILT_KINDS, Builds, Decision
from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Bools
from esm_xl.data.program import Program
from esm_xl.model import Block, Model
from esm_xl.schema.assets import LINK, STORAGE, STORAGE_POWER, TECHNOLOGY
from esm_xl.solving.futures.decisions import Commitment, chosen_capacity, decisions_where


def with_builds_held(model: Model, builds: Builds, commitment: Commitment) -> Program:
    """It has the model's columns. The rules on sizes are left out where the size is given: the audit tells of those."""
    program, columns = model.program, {block.name: block for block in model.columns}
    is_held, x = np.zeros(len(program.cost), dtype=bool), np.zeros(len(program.cost))
    chosen = model.system.technologies.projects.chosen.block
    chosen.put(is_held, model.inputs.years <= commitment.until)
    chosen.put(x, _year_of_each_candidate(model, builds))

    covered = {kind: commitment.covers(model, kind) for kind in BUILT_KINDS}
    for kind, where in covered.items():
        if where.any():
            planned = np.zeros(where.shape)
            planned[where.values] = [
                builds.capacity.get(one, 0) for one in decisions_where(model.inputs, kind.new, where)
            ]
            projects = -chosen_capacity(model, kind).value(x)  # No new capacity is in x yet.
            columns[kind.new].put(is_held, where)
            columns[kind.new].put(x, Array(where.axes, planned) + projects)

    sizing = {
        **dict.fromkeys(("UnitsBuilt", "UnitSize", "OnlyItsProjects"), covered[TECHNOLOGY]),
        **dict.fromkeys(("LinkIsBuilt", "MinTransmissionBuild", "NothingUnlessBuilt"), covered[LINK]),
        "PowerWithinEnergy": covered[STORAGE] & covered[STORAGE_POWER],
    }
    is_held |= _marked(model.columns, sizing, len(program.cost))
    rows = np.flatnonzero(~_marked(model.rows, sizing, len(program.row_low)))
    held = replace(program, low=np.where(is_held, x, program.low), high=np.where(is_held, x, program.high))
    return held.restricted(rows, np.arange(len(x)))


def left_out(model: Model, builds: Builds) -> list[Decision]:
    """The builds that this scenario has no place for, such as a storage of a fuel that it does not hold there."""
    inputs, possible = model.inputs, set()
    for block in model.columns:
        if block.name in {kind.new for kind in BUILT_KINDS}:
            possible |= set(decisions_where(inputs, block.name, block.exists))
    return [decision for decision in builds.capacity if decision not in possible]


def _year_of_each_candidate(model: Model, builds: Builds) -> Array:
    """1 in the plan's year, or in the first after it that the scenario allows."""
    inputs = model.inputs
    years = [builds.year_of(plant.name) or np.inf for plant in inputs.plants]
    planned = Array((plants.sites(inputs),), np.array(years, dtype=float))
    is_due = model.system.technologies.projects.chosen.block.exists & (inputs.years >= planned)
    return (inputs.years == inputs.years.where(is_due, np.inf).min("year")) * 1.0


def _marked(blocks: list[Block], where: dict[str, Array], count: int) -> Bools:
    marked = np.zeros(count, dtype=bool)
    for block in blocks:
        if block.name in where:
            block.put(marked, where[block.name])
    return marked
