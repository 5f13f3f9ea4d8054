"""How far two sides of a rule are apart, and where."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, joined

Operand = Array | float

_SMALL = 1e-2
"""A value below this share of its kind's usual size has its violation measured against that share, not itself."""
_NEGLIGIBLE = 1e-12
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


def largest_violation(inputs: Inputs, rule: str, holds: np.ufunc, *operands: Operand) -> Finding:
    """Of `holds(left, right)`. The operands are left, right, their usual size, and where the rule applies.

    NaN on either side is an infinite violation.
    """
    arrays = [Array.of(operand) for operand in operands]
    axes = joined(*(array.axes for array in arrays))
    left, right, size, applies = np.broadcast_arrays(*(array.on(axes).compact for array in arrays))
    broken = applies & ~holds(left, right)
    left, right, size = left[broken], right[broken], size[broken]
    with np.errstate(invalid="ignore", divide="ignore"):
        excess = np.abs(left - right)
        relative = excess / np.maximum(np.maximum(np.abs(left), np.abs(right)), _SMALL * size)
    excess[np.isnan(excess)] = np.inf
    relative[np.isnan(relative)] = np.inf
    if relative.max(initial=0) <= _NEGLIGIBLE:
        return Finding(rule)

    everywhere = np.zeros(broken.shape)
    everywhere[broken] = relative
    members = inputs.named(Array(axes, everywhere).argmax())
    indices = [index for index in dict.fromkeys([*_TOLD_FIRST, *members]) if index in members and inputs.lists(index)]
    where = ", ".join(str(members[index]) for index in indices)
    return Finding(rule, float(excess[relative.argmax()]), float(relative.max()), where)
