"""How the kernels are compiled."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numba

from .cache import kernel_folder

Function = TypeVar("Function", bound=Callable)


def formula(function: Function) -> Function:
    """A function that kernels call. Inlined, it keeps no reference counts of its arrays."""
    return numba.njit(error_model="numpy", nogil=True, no_cfunc_wrapper=True, forceinline=True)(function)


def kernel(function: Function) -> Function:
    """An entry point from Python. It is compiled on first use, and kept if there is a place to write to."""
    folder, before = kernel_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or before)
    try:
        return numba.njit(error_model="numpy", nogil=True, cache=folder is not None)(function)
    finally:
        numba.config.CACHE_DIR = before
