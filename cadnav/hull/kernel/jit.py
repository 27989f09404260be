"""The one way that kernels are compiled and cached."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}

# numba renews a cached function only when its own file changes, yet builds into it the functions that it
# calls from other files. A digest of them all in the cached name keeps stale machine code from being run.
_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
_DIGEST = hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:10]


class _ForgivingCache(FunctionCache):
    """numba's cache on disk, in which a fault costs a new compilation and not the run."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """The compiled function, or None if it is not kept or its files are damaged, as after a power cut."""
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling damaged bytes can raise an error of any kind
            with suppress(OSError):
                self.flush()  # numba reads the index before it saves, so that must be made sound first
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        """Keep the compiled function, unless the disk is full or a damaged index could not be replaced."""
        with suppress(Exception):
            super().save_overload(sig, data)


def helper(function: _Function) -> _Function:
    """Compile a function that only other kernels call."""
    return cast(_Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep it on disk if any cache folder can be written."""
    function.__qualname__ += f"_{_DIGEST}"
    compiled = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError):  # numba's word for finding no folder that it can write
        compiled._cache = _ForgivingCache(function)  # as cache=True does with numba's own class
    return cast(_Function, compiled)
