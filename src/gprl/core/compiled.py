"""Numba with a safe cache.

No `fastmath` flag is ever set. Each would let the compiler round differently on different
processors, and one seed must give one rule on all of them.
"""

import hashlib
import math
import os
import pickle
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from filelock import FileLock
from llvmlite import ir
from llvmlite.binding import get_host_cpu_name
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.cgutils import alloca_once, get_or_insert_function
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array

from gprl.core.storage import PACKAGE

_NUMBA: Any = numba.config
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER_OPTIONS: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
_ALWAYS_CALLED = (Path(__file__), PACKAGE / "core/portable_math.py")

# On Intel, LLVM uses only half of an AVX-512 register unless told otherwise. No result changes.
if _NUMBA.CPU_FEATURES is None and "+avx512f" in (_features := get_host_cpu_features()):
    _NUMBA.CPU_FEATURES = f"{_features},-prefer-256-bit"


@cache
def _cache_folder(source_folder: Path) -> str | None:
    """The first writable place for compiled code.

    Numba notices an edit only in a function's own file, not in those that it calls, so the name
    holds a digest of all of them. It names the processor too, as a cluster may mix several.
    As that is all that the code depends on, copies of the package can share the folder.
    """
    sources = b"".join(map(Path.read_bytes, sorted({*_ALWAYS_CALLED, *source_folder.glob("*.py")})))
    checksum = hashlib.sha256(sources).hexdigest()[:16]
    name = f"numba-{numba.__version__}-{get_host_cpu_name()}-{checksum}"
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    for root in filter(None, (_NUMBA.CACHE_DIR, PACKAGE / "__pycache__", f"{user_cache}/gprl")):
        folder = Path(root, name)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return str(folder)
    return None


class _CheckedFiles(IndexDataCacheFile):
    """Numba's cache files, read so that a damaged one counts as missing and is written again."""

    def _load_index(self) -> Any:
        with suppress(Exception):  # unpickling garbage can raise anything
            return dict(super()._load_index())
        return {}

    def save(self, key: Any, data: Any) -> None:
        # Damaged machine code would crash the process, so it gets a checksum. The key goes with
        # it because, after a failed write, the index can point to code for other argument types.
        content = self._dump((key, data))
        super().save(key, (hashlib.sha256(content).digest(), content))

    def load(self, key: Any) -> Any:
        with suppress(Exception):
            checksum, content = super().load(key)
            if hashlib.sha256(content).digest() == checksum:
                saved_key, data = pickle.loads(content)
                return data if saved_key == key else None
        return None


class _OptionalCache(FunctionCache):
    """A cache only saves time, so failing to read or write it never stops a run."""

    def __init__(self, function: Callable[..., Any], folder: str) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(folder, self._impl.filename_base, source_stamp=None)

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)


def compiled(function: Callable[..., Any]) -> Any:
    """Compile on first call. The function cannot allocate arrays; its caller passes scratch.

    That lets Numba drop reference counting (`_nrt`), which would cost more than short loops do.
    """
    folder = _cache_folder(Path(function.__code__.co_filename).parent)
    dispatcher: Any = numba.njit(function, **_OPTIONS)
    if folder:
        previous, _NUMBA.CACHE_DIR = _NUMBA.CACHE_DIR, folder
        try:
            with suppress(RuntimeError):  # Numba found nowhere to write
                dispatcher._cache = _OptionalCache(function, folder)
        finally:
            _NUMBA.CACHE_DIR = previous
    return dispatcher


def subroutine(function: Callable[..., Any]) -> Any:
    """A function that only compiled code calls. With no entry from Python, it compiles sooner."""
    return numba.njit(function, **_INNER_OPTIONS)


def inlined(function: Callable[..., Any]) -> Any:
    """A small subroutine that becomes part of the loops that call it."""
    return numba.njit(function, forceinline=True, **_INNER_OPTIONS)


def pasted(function: Callable[..., Any]) -> Any:
    """A function that calls large subroutines, and is compiled only as a part of its caller.

    Numba optimises a subroutine anew with every function above it, so each level saved is seconds.
    """
    return numba.njit(function, inline="always", **_INNER_OPTIONS)


def _scratch(_: Any, rows: Any, columns: Any) -> Any:
    """In compiled code: an unfilled float32 array on the stack, whose shape must be constants.

    The compiler knows that no other array overlaps it, so loops over it need no check for that.
    """
    shape, kind = (rows.literal_value, columns.literal_value), numba.float32[:, ::1]

    def allocate(context: Any, builder: Any, *_: Any) -> Any:
        def constants(*numbers: int) -> list[Any]:
            return [context.get_constant(numba.intp, number) for number in numbers]

        room = alloca_once(builder, context.get_data_type(kind.dtype), size=shape[0] * shape[1])
        room.align = 64
        array = context.make_array(kind)(context, builder)
        strides = constants(4 * shape[1], 4)
        populate_array(array, room, constants(*shape), strides, strides[1], meminfo=None)
        return array._getvalue()

    return kind(rows, columns), allocate


scratch: Any = intrinsic(prefer_literal=True)(_scratch)


def _prefetch(_: Any, values: Any) -> Any:
    """In compiled code: ask for a row of 64 float32 numbers, so that it arrives before its use."""

    def ask(context: Any, builder: Any, _: Any, arguments: Any) -> None:
        start = context.make_array(values)(context, builder, arguments[0]).data
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [start.type, word, word, word])
        function = get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for line in range(4):
            # The flags say: for reading, into the nearest cache, and as data.
            address = builder.gep(start, [word(16 * line)])
            builder.call(function, [address, word(0), word(3), word(1)])

    return numba.void(values), ask


prefetch: Any = intrinsic(_prefetch)


def aligned_zeros(*shape: int, dtype: type = np.float64) -> np.ndarray:
    """Zeros that start on a cache line of 64 bytes, so that no vector load straddles two."""
    spare: np.ndarray = np.zeros(math.prod(shape) + 16, dtype)
    return spare[-spare.ctypes.data % 64 // spare.itemsize :][: len(spare) - 16].reshape(shape)


def call_compiled(function: Any, *arguments: Any) -> None:
    """Call a `compiled` function. Of processes that start together, only one compiles it."""
    folder = _cache_folder(Path(function.py_func.__code__.co_filename).parent)
    if folder and not function.overloads:
        ready = Path(folder, f"{function.__name__}.ready")
        if not ready.exists():
            with ExitStack() as held:
                with suppress(OSError):  # on a file system without locks, each compiles its own
                    held.enter_context(FileLock(Path(folder, "lock"), fallback_to_soft=False))
                function.compile(tuple(map(numba.typeof, arguments)))
                with suppress(OSError):
                    ready.touch()
    function(*arguments)
