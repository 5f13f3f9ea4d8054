"""Modes and activity that are used without the setting for them, or that no technology has."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.registry import check
from esm_xl.data.field import Layer
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Cell, Problem, error, grouped, warning

_BY_MODE = ("OutputRatio", "InputRatio", "EmissionRatio", "VariableCost")


@check("Settings", "Modes", *_BY_MODE)
def modes_need_activity(inputs: Inputs) -> Iterator[Problem]:
    if inputs.settings["RatioBasis"] == "activity":
        return
    for name in _BY_MODE:
        if cells := [cell for layer in _naming_modes(inputs, name) for cell in _cells(inputs, name, layer)]:
            message = (
                "This row names a mode, and modes need RatioBasis = activity on Settings. Set it, or clear the mode."
            )
            yield grouped(error, "needs-activity", cells, message)
    if inputs.has("CapacityToActivityUnit"):
        message = "This has no effect unless RatioBasis is activity. Set that on Settings, or remove it."
        yield grouped(
            warning,
            "no-effect",
            inputs.cells("CapacityToActivityUnit", inputs.given("CapacityToActivityUnit")),
            message,
        )


@check("Settings", "Modes", *_BY_MODE)
def costs_of_modes_that_are_not_there(inputs: Inputs) -> Iterator[Problem]:
    layers = [layer for layer in _naming_modes(inputs, "VariableCost") if "technology" in layer.axis]
    absent = [
        layer.only((inputs.modes.find(layer.axis.members) < 0) & (layer.entries["value"] != 0)) for layer in layers
    ]
    if cells := [cell for layer in absent for cell in _cells(inputs, "VariableCost", layer)]:
        message = (
            "The technology has no such mode, so this cost is never paid. Its modes are those that its rows of "
            "OutputRatio, InputRatio and EmissionRatio name. Name it there, or clear the mode here."
        )
        yield grouped(warning, "no-effect", cells, message)


def _naming_modes(inputs: Inputs, name: str) -> list[Layer]:
    return [layer for layer in inputs.fields[name].layers if "mode" in layer.axis]


def _cells(inputs: Inputs, name: str, layer: Layer) -> list[Cell]:
    return [inputs.fields[name].cell(origin) for origin in np.unique(layer.entries["origin"]).tolist()]
