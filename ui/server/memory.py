"""Gives freed memory back to the system."""

import ctypes
import sys

# Without this call, which only glibc has, a process stays as large as its largest job made it.
_TRIM = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None


def release_freed_memory() -> None:
    if _TRIM:
        _TRIM(0)
