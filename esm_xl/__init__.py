"""Least-cost energy system planning, from a workbook to a workbook."""

from importlib import import_module
from typing import TYPE_CHECKING

from esm_xl.version import __version__

if TYPE_CHECKING:
    from esm_xl.api import (
        InputError,
        Outcome,
        Problem,
        PulpModel,
        alternatives,
        build,
        check,
        compare,
        hedge,
        import_osemosys,
        read,
        reduce,
        schemas,
        solve,
        stress,
        sweep,
    )

__all__ = [
    "InputError",
    "Outcome",
    "Problem",
    "PulpModel",
    "__version__",
    "alternatives",
    "build",
    "check",
    "compare",
    "hedge",
    "import_osemosys",
    "read",
    "reduce",
    "schemas",
    "solve",
    "stress",
    "sweep",
]


def __getattr__(name: str) -> object:
    """Loads the API on first use: the solver's process imports this package, and would wait a second for pandas."""
    if name not in __all__:
        raise AttributeError(f"module 'esm_xl' has no attribute '{name}'")
    return getattr(import_module("esm_xl.api"), name)


def __dir__() -> list[str]:
    return __all__
