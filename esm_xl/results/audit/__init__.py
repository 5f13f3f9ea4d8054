"""Checks every rule, and recomputes the objective, from the inputs and the result tables alone."""

from collections.abc import Mapping

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, error
from esm_xl.results.audit import assets, flows, rules
from esm_xl.results.audit.evidence import AUDITS, Evidence
from esm_xl.text.wording import figure

__all__ = ["assets", "audit", "flows", "rules"]

TOLERANCE = 1e-6


def audit(inputs: Inputs, tables: Mapping[str, pd.DataFrame], objective: float) -> tuple[pd.DataFrame, list[Problem]]:
    """The Checks table, and an error for each rule that is broken."""
    evidence = Evidence(inputs, tables, objective)
    due = (check for check, parameter in AUDITS if parameter is None or inputs.given(parameter).any())
    findings = [finding for check in due for finding in check(evidence)]
    checks = pd.DataFrame(
        [
            (f.rule, f.violation, f.relative, TOLERANCE, f.where, "passed" if f.relative <= TOLERANCE else "FAILED")
            if f.relative > 1e-12
            else (f.rule, 0.0, 0.0, TOLERANCE, "", "passed")
            for f in findings
        ],
        columns=["rule", "violation", "relative", "tolerance", "where", "result"],
    )
    advice = "The plan is withheld. Try another --solver, and look for values of extreme size in the input."
    problems = [
        error(
            "audit-failed", None, f"The audit failed: '{f.rule}' is off by {figure(f.violation)} ({f.where}). {advice}"
        )
        for f in findings
        if not f.relative <= TOLERANCE
    ]
    return checks, problems
