"""Tells another tool's workbook, or one of our results, from a model with mistakes in it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from esm_xl.data.names import fold
from esm_xl.data.problems import Problem, error
from esm_xl.reading.grid import Grid
from esm_xl.schema import SETS
from esm_xl.text.wording import listing

_START_AGAIN = "Use `esm-xl template` for an empty workbook, and copy the data into its sheets."
_IMPORT_IT = "Import it first: `esm-xl import SOURCE plan.xlsx` writes a workbook that can be checked and solved."
_MATHPROG_STATEMENT = re.compile(
    rb"\b(set\s+(YEAR|TECHNOLOGY|TIMESLICE|REGION)|param\s+(YearSplit|OutputActivityRatio|CapitalCost))\b"
)
_VEDA_TAGS = ("~FI_", "~TFM_", "~UC_", "~BookRegions", "~TimeSlices", "~TimePeriods", "~StartYear")
_ROWS_SEARCHED = 30


class Signature(NamedTuple):
    what: str
    sheets: str
    """Names that the tool gives its sheets or files."""
    enough: int
    fix: str = _START_AGAIN


_SIGNATURES = (
    Signature(
        "a result of esm-xl", "Run Contents ChartData NoSolution Runs AccumulatedCapacity NewCapacity AnnualCosts", 2,
        "Name the workbook that it was solved from.",
    ),
    Signature("a PyPSA network", "buses generators snapshots loads carriers storage_units stores lines network", 3),
    Signature("an urbs model", "Global Site Commodity Process Process-Commodity SupIm Buy-Sell-Price DSM", 3),
    Signature("an OSeMOSYS model in the SAND layout", "Naming SETS Parameters ToDataFile", 3, _IMPORT_IT),
    Signature(
        "an OSeMOSYS model",
        "TIMESLICE MODE_OF_OPERATION YearSplit SpecifiedAnnualDemand SpecifiedDemandProfile AccumulatedAnnualDemand "
        "InputActivityRatio OutputActivityRatio CapitalCost TotalAnnualMaxCapacity",
        3, _IMPORT_IT,
    ),
    Signature(
        "a Calliope model",
        "techs tech_groups nodes locations data_tables inputs_resource inputs_energy_cap_max inputs_flow_cap_max "
        "inputs_base_tech inputs_lifetime inputs_names results_energy_cap results_flow_cap results_carrier_prod "
        "results_flow_out results_cost",
        2,
    ),
)  # fmt: skip


def foreign_workbook(grids: Sequence[Grid]) -> Problem | None:
    """None for any that has a model's sets, whatever else it holds."""
    present = {fold(grid.name): grid.name for grid in grids}
    required = [fold(name) for name, declared in SETS.items() if declared.required]
    if sum(name in present for name in required) > len(required) / 2:
        return None
    for what, sheets, enough, fix in _SIGNATURES:
        found = [present[name] for name in map(fold, sheets.split()) if name in present]
        if len(found) >= enough:
            return _refusal(what, f"it has {listing(found, 3)}", fix)
    for grid in grids:
        cells = [cell for row in sorted(grid.rows)[:_ROWS_SEARCHED] for cell in grid.rows[row] if isinstance(cell, str)]
        if tag := next((cell for cell in cells if cell.startswith(_VEDA_TAGS)), None):
            return _refusal("a TIMES model", f"{grid.name} has the tag {tag}", _START_AGAIN)
        if {"parameter", "region", "technology", "timeslice"} <= set(map(fold, cells)):
            return _refusal("an OSeMOSYS model in the SAND layout", f"{grid.name} lists its parameters", _IMPORT_IT)
    return None


def is_mathprog(content: bytes) -> bool:
    """Whether a file is the text of an OSeMOSYS model, in any usual encoding."""
    return bool(_MATHPROG_STATEMENT.search(content.replace(b"\0", b"")))


def foreign_text(content: bytes) -> Problem | None:
    """For a file that is no workbook."""
    return _refusal("an OSeMOSYS model", "it is GNU MathProg text", _IMPORT_IT) if is_mathprog(content) else None


def _refusal(what: str, evidence: str, fix: str) -> Problem:
    return error("not-a-model", None, f"This looks like {what} ({evidence}), and is no input for esm-xl. {fix}")
