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
    from esm_xl.schema import PARAMETERS

    checker = Checker(read_document(workbook))
    checked = checker.check_for_solving(checker.scenario(None))
    inputs = checked.inputs
    if inputs is None or not checked.usable:
        raise SystemExit(f"{workbook} has errors. Run esm-xl check.")
    format_1 = {name: declared for name, declared in PARAMETERS.items() if declared.since == 1}
    given = [name for name in inputs.fields if inputs.has(name)]
    if newer := [name for name in given if name not in format_1]:
        raise SystemExit(f"The baselines know only format 1, and {workbook} has {', '.join(newer)}.")
    about = {"settings": inputs.settings, "given": given}
    arrays: dict[str, Any] = {}
    for name, declared in format_1.items():
        # In format 1, every member of an index that format 2 adds has the same value.
        first_members = tuple(0 if index in declared.indices_since_2 else slice(None) for index in declared.indices)
        arrays[name] = inputs[name].values[first_members]
    arrays |= {name: getattr(inputs, name).values for name in ("weight", "duration", "run")}
    arrays["link_ends"] = inputs.link_ends
    np.savez(path, about=json.dumps(about), years=np.array(inputs.members["year"]), **arrays)


def load(path: str) -> dict[str, Any]:
    data = dict(np.load(path))
    return data | json.loads(str(data.pop("about")))
