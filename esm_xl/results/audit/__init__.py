"""Checks every rule, the objective and the reported figures, from the inputs and the result tables alone."""

from collections.abc import Mapping

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, error
from esm_xl.results.audit import capacity, costs, figures, flows, markets, own_limits, plants, rules, stores, totals
from esm_xl.results.audit.evidence import AUDITS, Evidence
from esm_xl.results.audit.findings import Finding
from esm_xl.text.wording import figure

# Importing a module registers its audits.
__all__ = [
    "audit",
    "capacity",
    "costs",
    "figures",
    "flows",
    "markets",
    "own_limits",
    "plants",
    "rules",
    "stores",
    "totals",
]

TOLERANCE = 1e-6
_COLUMNS = ["rule", "violation", "relative", "tolerance", "where", "result"]


def audit(
    inputs: Inputs,
    tables: Mapping[str, pd.DataFrame],
    objective: float,
    added: Mapping[str, tuple[float, float]] | None = None,
) -> tuple[pd.DataFrame, list[Problem]]:
    """The Checks table, and an error for each rule that is broken.

    `added` has each constraint that was added in Python: by how much it is broken, and the size of its terms.
    """
    evidence = Evidence(inputs, tables, objective)
    due = [check for check, parameter in AUDITS if parameter is None or inputs.scopes(parameter)]
    findings = [finding for check in due for finding in check(evidence)]
    for name, (excess, size) in (added or {}).items():
        findings.append(Finding(f"Added in Python: {name}", excess, excess / size if excess else 0.0))
    checks = pd.DataFrame([_row(finding) for finding in findings], columns=_COLUMNS)
    return checks, [_failure(finding) for finding in findings if not _passes(finding)]


def _passes(finding: Finding) -> bool:
    return finding.relative <= TOLERANCE


def _row(finding: Finding) -> tuple[object, ...]:
    result = "passed" if _passes(finding) else "FAILED"
    return finding.rule, finding.violation, finding.relative, TOLERANCE, finding.where, result


def _failure(finding: Finding) -> Problem:
    place = f" ({finding.where})" if finding.where else ""
    message = (
        f"The audit failed: '{finding.rule}' is off by {figure(finding.violation)}{place}. "
        "The plan is withheld. Try another --solver, and look for values of extreme size in the input."
    )
    return error("audit-failed", None, message)
