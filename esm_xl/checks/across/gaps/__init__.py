"""Gaps that a default would fill unnoticed. Each warning says how much is covered, and how to say that it is meant."""

from esm_xl.checks.across.gaps import forgotten, free_capacity, hours, regions, years  # noqa: F401
