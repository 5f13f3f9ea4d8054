"""For the commands that must see all years at once, whatever Foresight says. They say so."""

from dataclasses import replace

from esm_xl.checks import Checked
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, warning
from esm_xl.schema import SETTINGS


def foresight_not_used(inputs: Inputs, reason: str) -> list[Problem]:
    """A warning, if Foresight is set to fewer than all years. `reason` is a sentence."""
    if inputs.foresight is None:
        return []
    message = f"Foresight is {inputs.foresight}, but is not used here. {reason}"
    return [warning("foresight-not-used", inputs.setting_cells.get("Foresight"), message)]


def seeing_all_years(checked: Checked, reason: str) -> Checked:
    """The same model with perfect foresight, and with that warning."""
    inputs = checked.inputs
    if inputs is None or inputs.foresight is None:
        return checked
    settings = {**inputs.settings, "Foresight": SETTINGS["Foresight"].default}
    return Checked(replace(inputs, settings=settings), checked.problems + foresight_not_used(inputs, reason))
