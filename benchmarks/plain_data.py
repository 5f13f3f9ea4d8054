"""A model's checked values in one file, which the baselines read without esm-xl."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from esm_xl.reading import Source


def save(workbook: "Source", path: Path) -> None:
    from esm_xl.checks import Checker
    from esm_xl.reading import read_document

    checker = Checker(read_document(workbook))
    checked = checker.check_for_solving(checker.scenario(None))
    inputs = checked.inputs
    if inputs is None or not checked.usable:
        raise SystemExit(f"{workbook} has errors. Run esm-xl check.")
    about = {"settings": inputs.settings, "given": [name for name in inputs.fields if inputs.has(name)]}
    arrays: dict[str, Any] = {name: inputs[name].values for name in inputs.fields}
    arrays |= {name: getattr(inputs, name).values for name in ("weight", "duration", "run")}
    arrays["link_ends"] = inputs.link_ends
    np.savez(path, about=json.dumps(about), years=np.array(inputs.members["year"]), **arrays)


def load(path: str) -> dict[str, Any]:
    data = dict(np.load(path))
    return data | json.loads(str(data.pop("about")))
