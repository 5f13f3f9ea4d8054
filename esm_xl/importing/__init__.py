"""From an OSeMOSYS model to the tables of a format 2 workbook with the same optimum."""

from esm_xl.importing.sources import read_osemosys
from esm_xl.importing.translation import Translation, Units, translate

__all__ = ["Translation", "Units", "read_osemosys", "translate"]
