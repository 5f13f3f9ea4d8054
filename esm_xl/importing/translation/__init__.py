"""States an OSeMOSYS model in the terms of format 2."""

from esm_xl.importing.translation.translating import Translation, translate
from esm_xl.importing.translation.units import Units

__all__ = ["Translation", "Units", "translate"]
