"""What a saved run is found by: a hash of everything that went into it, the code included."""

import hashlib
from functools import cache
from pathlib import Path

import numpy as np

from esm_xl.checks import Checked
from esm_xl.data.field import NO_CELL, Field
from esm_xl.version import __version__
from esm_xl.workflows.studies.runs import Options, Task

PACKAGE = Path(__file__).resolve().parents[2]
_PLACES = ("origin", "partner")


@cache
def code_fingerprint(package: Path = PACKAGE) -> str:
    """Changes with every fix, whether or not the version does. Windows' line ends make no difference."""
    digest = hashlib.sha256(__version__.encode())
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("*.py")):
        digest.update(name.encode())
        digest.update((package / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def run_key(task: Task, options: Options) -> str:
    digest = hashlib.sha256()
    parts = [code_fingerprint(), options.solver_for(task), options.gap, type(task).__name__]
    for part in (*parts, *checked_parts(task.checked), *task.key_parts()):
        digest.update(part.tobytes() if isinstance(part, np.ndarray) else repr(part).encode(errors="backslashreplace"))
        digest.update(b"|")
    return digest.hexdigest()[:32]


def checked_parts(checked: Checked) -> list[object]:
    """Cell addresses count too, since a run's messages and binding limits name them."""
    inputs = checked.inputs
    assert inputs
    words: list[object] = [checked.problems]
    words += [inputs.members, inputs.member_cells, inputs.settings, inputs.setting_cells]
    words += [inputs.plants, inputs.limits_every, inputs.limit_terms, inputs.emission_units]
    arrays: list[np.ndarray] = [inputs.weight.values, inputs.duration.values, inputs.run.values, inputs.link_ends]
    arrays += [*inputs.homes.values(), *(belongs.values for belongs in inputs.groups.values())]
    arrays += [inputs.calendar.periods, inputs.calendar.repeats]
    for field in inputs.fields.values():
        words += [field.sheet, _cells_used(field), [layer.axis for layer in field.layers]]
        arrays += [array for layer in field.layers for array in (layer.axis.keys, layer.entries)]
    return [*words, *arrays]


def _cells_used(field: Field) -> list[tuple[str, float]]:
    """A field lists the cells of other scenarios too, and a change in those must not count."""
    places = {place for layer in field.layers for part in _PLACES for place in layer.entries[part].tolist()}
    return [(field.addresses[place], field.typed[place]) for place in sorted(places - {NO_CELL})]
