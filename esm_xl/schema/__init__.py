"""Each set, parameter, setting and result table, declared once."""

from esm_xl.schema.declarations import Parameter, Setting
from esm_xl.schema.fields import FIELDS
from esm_xl.schema.parameters import PARAMETERS
from esm_xl.schema.sets import SET_OF_INDEX, SETS
from esm_xl.schema.settings import FORMAT_VERSION, SETTINGS

BASE_SCENARIO = "Base"

__all__ = ["BASE_SCENARIO", "FIELDS", "FORMAT_VERSION", "PARAMETERS", "SETS", "SETTINGS", "SET_OF_INDEX", "declaration"]


def declaration(name: str) -> Parameter | Setting:
    return FIELDS[name] if name in FIELDS else SETTINGS[name]
