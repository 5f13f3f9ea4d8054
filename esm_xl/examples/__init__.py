"""Example models. Every figure in them is invented: plausible, and no basis for a decision."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

NAMES = ("starter", "national", "country", "sector_coupling")


def example_tables(name: str) -> "dict[str, pd.DataFrame]":
    tables: dict[str, pd.DataFrame] = import_module(f"{__name__}.{name}").tables()
    return tables
