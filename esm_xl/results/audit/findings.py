"""How far two sides of a rule are apart, and where."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array

Operand = Array | float

_SMALL = 1e-2
"""A value below this share of its kind's usual size has its violation measured against that share, not itself."""
_TOLD_FIRST = ("year", "region", "hour")


@dataclass(frozen=True)
class Finding:
    """A rule's largest violation."""

    rule: str
    violation: float = 0.0
    relative: float = 0.0
    where: str = ""


def worst(findings: Iterable[Finding]) -> Finding:
    return max(findings, key=lambda finding: finding.relative)


def largest_violation(inputs: Inputs, rule: str, left: Array, right: Array, size: Operand, broken: Array) -> Finding:
    """Among the elements that are broken. NaN on either side is an infinite violation."""
    if not broken.any():
        return Finding(rule)
    with np.errstate(invalid="ignore", divide="ignore"):
        excess = abs(left - right).filled(np.inf)
        scale = np.maximum(np.maximum(abs(left), abs(right)), _SMALL * size)
        relative = (excess / scale).filled(np.inf).where(broken)
    position = relative.argmax()
    members = inputs.named(position)
    indices = [index for index in dict.fromkeys([*_TOLD_FIRST, *members]) if index in members]
    where = ", ".join(str(members[index]) for index in indices)
    violation = excess.at(position)
    return Finding(rule, float(violation), float(relative.at(position)), where)
