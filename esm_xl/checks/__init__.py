"""From tables to checked inputs: Pandera schemas made from the declarations, and rules across sheets."""

from esm_xl.checks.checker import Checked, Checker

__all__ = ["Checked", "Checker"]
