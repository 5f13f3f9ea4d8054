"""The LP as an .lp or .mps file, with names that tell what each column and row is."""

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from esm_xl.data.axes import members_at
from esm_xl.data.inputs import Inputs
from esm_xl.model import Model
from esm_xl.model.builder import Block
from esm_xl.solving.to_pulp import to_pulp

_LONGEST_MEMBER = 14
"""So that whole names stay within the 100 characters that every reader takes."""


def write_lp_file(path: Path, model: Model, mps: bool) -> None:
    program, inputs = model.program, model.inputs
    columns, rows = np.flatnonzero(program.high > 0), np.arange(len(program.row_low))
    column_names = _names(inputs, model.columns, len(program.cost))[columns].tolist()
    problem, _ = to_pulp(
        program.restricted(rows, columns), column_names, _names(inputs, model.rows, len(rows)).tolist()
    )
    # Readers disagree on the sign of a constant in the objective, so the cost of what exists is a fixed column.
    constant = problem.add_variable("Constant", 1, 1)
    problem.objective += program.offset * constant
    problem.objective.name = "DiscountedCost"
    for row in problem.constraints():
        if not len(row.expr):
            row.expr[constant] = 0
    if mps:
        problem.writeMPS(str(path))
    else:
        problem.writeLP(str(path), max_length=255)


def _names(inputs: Inputs, blocks: Sequence[Block], count: int) -> np.ndarray:
    names = np.empty(count, dtype=object)
    for block in blocks:
        flat = np.flatnonzero(block.numbers >= 0)
        members = [_spellings(inputs.labels(index))[at] for index, at in members_at(block.axes, flat).items()]
        listed = [f"{block.name}({','.join(parts)})" for parts in zip(*members, strict=True)] or [block.name] * len(
            flat
        )
        names[block.numbers.flat[flat]] = listed
    return names


def _spellings(members: Sequence[object]) -> np.ndarray:
    """In ASCII, and distinct: gas-1 and gas 1 would otherwise collide."""
    plain = (unicodedata.normalize("NFKD", str(member)).encode("ascii", "ignore").decode() for member in members)
    short = [re.sub(r"\W+", "_", name)[:_LONGEST_MEMBER] for name in plain]
    _, group, counts = np.unique(short, return_inverse=True, return_counts=True)
    distinct = [name if name and counts[group[n]] == 1 else f"{name}#{n + 1}" for n, name in enumerate(short)]
    return np.array(distinct, dtype=object)
