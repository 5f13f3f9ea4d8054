"""What a saved run is found by: a hash of everything that went into it."""

import hashlib

import numpy as np

from esm_xl.checks import Checked
from esm_xl.version import __version__
from esm_xl.workflows.studies.runs import Options


def run_key(checked: Checked, options: Options) -> str:
    """Cell addresses count too, since a run's messages and binding limits name them."""
    inputs = checked.inputs
    assert inputs
    words: list[object] = [__version__, options.solver_for(checked), options.gap, checked.problems]
    words += [inputs.members, inputs.member_cells, inputs.settings, inputs.setting_cells]
    arrays: list[np.ndarray] = [inputs.weight, inputs.duration, inputs.run, inputs.link_ends]
    for field in inputs.fields.values():
        words += [field.sheet, field.addresses, field.values.shape]
        arrays += [field.values, field.origins]
    digest = hashlib.sha256(repr(words).encode(errors="backslashreplace"))
    for array in arrays:
        digest.update(array.tobytes())
    return digest.hexdigest()[:32]
