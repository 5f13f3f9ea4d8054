"""Reads OSeMOSYS models: GNU MathProg data, and otoole's workbooks and CSV folders."""

from esm_xl.importing.sources.given import as_number
from esm_xl.importing.sources.members import unused_name
from esm_xl.importing.sources.opening import read_osemosys

__all__ = ["as_number", "read_osemosys", "unused_name"]
