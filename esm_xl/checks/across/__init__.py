"""Checks across sheets, on one scenario's arrays."""

from collections.abc import Collection

from esm_xl.checks.across import assets, contradictions, fuel_chains, hours, magnitudes, routes, series, years
from esm_xl.checks.across.registry import CHECKS
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem

__all__ = [
    "assets", "check_across", "contradictions", "fuel_chains", "hours", "magnitudes", "routes", "series", "years",
]  # fmt: skip


def check_across(inputs: Inputs, damaged: Collection[str] = ()) -> list[Problem]:
    return [problem for check, sheets in CHECKS if sheets.isdisjoint(damaged) for problem in check(inputs)]
