"""Constraints that were added in Python, as further rows of the Checks table."""

from collections.abc import Mapping

import pandas as pd

from esm_xl.data.problems import Problem
from esm_xl.results.audit import _COLUMNS, _failure, _passes, _row
from esm_xl.results.audit.findings import Finding


def with_added_constraints(
    checks: pd.DataFrame, violations: Mapping[str, tuple[float, float]]
) -> tuple[pd.DataFrame, list[Problem]]:
    findings = [
        Finding(f"Added in Python: {name}", excess, excess / size if excess else 0.0)
        for name, (excess, size) in violations.items()
    ]
    rows = pd.DataFrame([_row(finding) for finding in findings], columns=_COLUMNS)
    return pd.concat([checks, rows], ignore_index=True), [_failure(f) for f in findings if not _passes(f)]
