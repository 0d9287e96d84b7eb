"""Numba with a safe cache, and exponentials that its loops can vectorise."""

import math
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np

from gprl.sources import PACKAGE, source_digest


@cache
def _cache_folder(source_folder: Path) -> str | None:
    """The first writable place for compiled code.

    Numba notices an edit only in a function's own file, not in those that it calls, so the name
    holds a digest of all of them.
    """
    name = "numba-" + source_digest("compiled.py", str(source_folder))
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    for root in filter(
        None, (numba.config.CACHE_DIR, PACKAGE / "__pycache__", f"{user_cache}/gprl")
    ):
        folder = Path(root, name)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return str(folder)
    return None


def compiled(function: Callable[..., Any], *, reorder_sums: bool = False) -> Any:
    """Compile on first call. Sums keep their written order unless `reorder_sums` is set."""
    folder = _cache_folder(Path(function.__code__.co_filename).parent)
    flags = {"contract", "reassoc", "nsz"} if reorder_sums else {"contract"}
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder or ""
    try:
        return numba.njit(function, cache=bool(folder), fastmath=flags, error_model="numpy")
    finally:
        numba.config.CACHE_DIR = previous


def compiled_sum(function: Callable[..., Any]) -> Any:
    """`compiled`, for a floating-point sum that is to run on vector instructions."""
    return compiled(function, reorder_sums=True)


def inlined(function: Callable[..., Any]) -> Any:
    """A small function that becomes part of the compiled loops that call it."""
    return numba.njit(function, fastmath={"contract"}, error_model="numpy", forceinline=True)


# The C library's exp is a call, which stops a loop from vectorising. These two write
# exp(x) = 2^k exp(r) with |r| <= ln(2)/2, and sum the Taylor series of exp(r).

f32 = np.float32
_LOG2_E = 1 / math.log(2)
_SERIES_64 = tuple(1 / math.factorial(n) for n in range(11, -1, -1))
_SERIES_32 = tuple(f32(1 / math.factorial(n)) for n in range(6, -1, -1))


@inlined
def exp64(x: float) -> float:
    """exp(x) for x <= 0 to a relative 1e-13, and zero where it would underflow."""
    k = np.rint(max(x, -708.0) * _LOG2_E)
    r = x - k * math.log(2)
    series = 0.0
    for coefficient in _SERIES_64:
        series = series * r + coefficient
    scale = np.int64((np.int64(np.int32(k)) + 1023) << 52).view(np.float64)
    return series * scale if x >= -708.0 else 0.0


@inlined
def exp32(x: Any) -> Any:
    """exp(x) in float32, with x held to [-60, 60] so that no slow subnormal number arises."""
    x = min(max(x, f32(-60)), f32(60))
    k = np.rint(x * f32(_LOG2_E))
    r = x - k * f32(math.log(2))
    series = _SERIES_32[0]
    for coefficient in _SERIES_32[1:]:
        series = series * r + coefficient
    return series * np.int32((np.int32(k) + 127) << 23).view(np.float32)
