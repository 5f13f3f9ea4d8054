"""Hands freed memory back to the system."""

import contextlib
import ctypes
import sys


def release_freed_memory() -> None:
    """Linux's C library keeps what arrays have freed, where neither Python's objects nor CBC's process can use it."""
    if sys.platform == "linux":
        with contextlib.suppress(AttributeError):  # Only glibc has it.
            ctypes.CDLL(None).malloc_trim(0)
