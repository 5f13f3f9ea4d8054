"""The term-by-term LP, which is in tests/reference."""

from tests.reference import Reference

__all__ = ["Reference"]
