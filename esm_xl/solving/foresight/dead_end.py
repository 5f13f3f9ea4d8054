"""Why a window has no solution, though the whole model has one."""

from dataclasses import replace

from esm_xl.data.outcome import Conflict, Outcome
from esm_xl.data.problems import error
from esm_xl.solving.foresight.window import Window
from esm_xl.solving.no_solution import explain
from esm_xl.solving.solver import Solver
from esm_xl.text.wording import counted, listing

_CAUSE = "The cause is short sight: the model has a solution when all years are seen."
_ADVICE = "Raise Foresight, or clear it. Any change that follows helps only if earlier years stay as they were planned."


def explain_dead_end(window: Window, solver: Solver) -> Outcome:
    """The first problem names Foresight. Those after it say what is in the window's way."""
    inputs = window.whole.inputs
    outcome = explain(inputs, solver, window.build)
    if outcome.status == "stopped":
        return outcome
    if outcome.status == "unbounded":
        finding = f"the cost of {window} can fall without limit. What stops that lies in later years"
    elif earlier := inputs.members_where("year", window.earlier):
        finding = f"what was built and used in {listing(earlier)} leaves no solution for {window}"
    else:
        finding = f"there is no solution for {window}"
    lines = [f"With {counted(inputs.foresight or 0, 'planning year')} seen at a time, {finding}.", _CAUSE]
    cell = inputs.setting_cells.get("Foresight")
    return replace(
        outcome,
        foresight=inputs.foresight,
        problems=[error(outcome.status, cell, "\n  ".join([*lines, _ADVICE])), *outcome.problems],
        conflicts=[Conflict("\n".join(lines), (), _ADVICE, (cell,) if cell else ()), *outcome.conflicts],
    )
