"""`build` and `schemas`: the PuLP problem and the Pandera schemas behind a model, for Python users."""

import warnings

from pandera.pandas import DataFrameSchema

from esm_xl.checks import Checker, sheet_schemas
from esm_xl.data.problems import InputError
from esm_xl.model import build_model
from esm_xl.reading import Source, read_document
from esm_xl.solving.pulp_model import PulpModel, as_pulp_model
from esm_xl.workflows.foresight import foresight_not_used
from esm_xl.workflows.steps import read_whole


def schemas_of(source: Source) -> dict[str, DataFrameSchema]:
    return sheet_schemas(read_whole(source))


def build_pulp_model(source: Source, scenario: str | None) -> PulpModel:
    checker = Checker(read_document(source))
    checked = checker.check_for_solving(checker.scenario(scenario))
    if not checked.inputs or not checked.usable:
        raise InputError(checked.problems)
    for problem in foresight_not_used(checked.inputs, "The PuLP problem sees all years at once."):
        warnings.warn(str(problem), stacklevel=3)
    return as_pulp_model(build_model(checked.inputs))[0]
