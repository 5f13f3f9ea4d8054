"""Least-cost energy system planning, from a workbook to a workbook."""

from esm_xl.version import __version__

TYPE_CHECKING = False  # Importing typing for this would slow `esm-xl --help`.
if TYPE_CHECKING:
    from esm_xl.api import check, read, solve
    from esm_xl.outcome import Outcome
    from esm_xl.problems import InputError, Problem
    from esm_xl.studies.api import compare

__all__ = ["InputError", "Outcome", "Problem", "__version__", "check", "compare", "read", "solve"]

_HOMES = {
    "check": "api",
    "read": "api",
    "solve": "api",
    "compare": "studies.api",
    "Outcome": "outcome",
    "InputError": "problems",
    "Problem": "problems",
}


def __getattr__(name: str) -> object:
    """Loads pandas and the rest only when they are first needed."""
    if name not in _HOMES:
        raise AttributeError(f"module 'esm_xl' has no attribute '{name}'")
    from importlib import import_module

    return getattr(import_module(f"esm_xl.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
