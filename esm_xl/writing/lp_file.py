"""The LP as an .lp or .mps file, with names that tell what each column and row is."""

from pathlib import Path

from esm_xl.model import Model
from esm_xl.solving.pulp_model import for_export


def write_lp_file(path: Path, model: Model, mps: bool) -> None:
    problem = for_export(model)
    if mps:
        problem.writeMPS(str(path))
    else:
        problem.writeLP(str(path), max_length=255)
