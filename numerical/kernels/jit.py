"""One way to compile a kernel: cached where possible, and free of the GIL."""

import hashlib
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils, event
from numba.core.caching import FunctionCache
from numba.extending import intrinsic, register_jitable

F = TypeVar("F", bound=Callable[..., Any])

# Fused multiply-add only removes roundings. Every other fast-math flag could reorder a sum or
# drop a sign, and so change a node count.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
# No kernel is passed as a C function or has an array expression, and leaving both out shortens the compiling.
_OPTIONS |= {"no_cfunc_wrapper": True, "no_rewrites": True}
_KERNELS: list[Any] = []
#: The folders that hold kernels.
_FOLDERS = [Path(__file__).parents[1] / name for name in ("kernels", "numerov")]
_SOURCES = hashlib.sha256(
    b"".join(each.read_bytes() for folder in _FOLDERS for each in sorted(folder.glob("*.py")))
).hexdigest()
#: What a full disk, a lost permission or a file cut short raises.
_CACHE_FAULTS = (OSError, EOFError, pickle.UnpicklingError)
#: For each kernel that another process is compiling, by name: a function that waits until it is in the cache.
AWAITED: dict[str, Callable[[], None]] = {}


class _Cache(FunctionCache):  # type: ignore[misc]
    """numba's cache, which here cannot end a run, and goes stale when any file of kernels changes."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._kernel = function.__name__

    def _index_key(self, *arguments: Any) -> Any:
        # numba watches the kernel's own file alone, though it compiles in the constants of others.
        return super()._index_key(*arguments), _SOURCES

    def load_overload(self, *arguments: Any) -> Any:
        if wait := AWAITED.pop(self._kernel, None):
            wait()
        with suppress(*_CACHE_FAULTS):
            return super().load_overload(*arguments)
        return None

    def save_overload(self, *arguments: Any) -> None:
        try:
            super().save_overload(*arguments)
        except _CACHE_FAULTS:
            with suppress(OSError):  # the index is written first, and must not point to an older kernel's code
                self.flush()


def kernel(function: F, **options: bool) -> F:
    """Compile `function` on first use. With nowhere to write a cache, run without one."""
    _KERNELS.append(numba.njit(**_OPTIONS, **options)(function))
    if _KERNELS[-1] is not function:  # as it is under NUMBA_DISABLE_JIT
        with suppress(RuntimeError):
            _KERNELS[-1]._cache = _Cache(function)
    return cast(F, _KERNELS[-1])


def borrowing(function: F) -> F:
    """A kernel that makes no array, and so can skip the atomic counting of references to those that it is given."""
    return kernel(function, _nrt=False)


def helper(function: F, **options: bool) -> F:
    """Compile a function that only kernels call. Like a `borrowing` kernel, it may make no array."""
    return cast(F, numba.njit(no_cpython_wrapper=True, _nrt=False, **_OPTIONS, **options)(function))


def inline(function: F) -> F:
    """A `helper` that is compiled into each caller."""
    return helper(function, forceinline=True)


def shared(function: F) -> F:
    """An `inline` function that Python can call too, uncompiled and so on whole arrays."""
    return cast(F, register_jitable(forceinline=True, _nrt=False, **_OPTIONS)(function))


def _fence(_: Any) -> Any:
    def generate(context: Any, builder: Any, *_: Any) -> None:
        slot = cgutils.alloca_once(builder, context.get_value_type(numba.int64))
        slot.align = 64
        empty = cgutils.ir.FunctionType(cgutils.ir.VoidType(), [slot.type])
        builder.asm(empty, "", "r,~{memory}", [slot], side_effect=True)

    return numba.void(), generate


#: `fence()` is for a loop that is short of registers. No array element is held in a register past it, and the stack is
#: aligned to a cache line. Otherwise spilled vectors straddle two lines in some processes, which run 40 % slower.
fence: Callable[[], None] = (lambda: None) if numba.config.DISABLE_JIT else intrinsic(_fence)


class _Listener(event.Listener):  # type: ignore[misc]
    def __init__(self, callback: Callable[[], None]) -> None:
        self._callback: Callable[[], None] | None = callback

    def on_start(self, started: Any) -> None:
        if self._callback is not None and started.data["dispatcher"] in _KERNELS:
            callback, self._callback = self._callback, None
            callback()

    def on_end(self, _: object) -> None:
        pass


def _can_cache() -> bool:
    return all(each.stats.cache_path is not None for each in _KERNELS)


@contextmanager
def on_compile(callback: Callable[[], None]) -> Iterator[Callable[[], bool]]:
    """Call `callback` once if a kernel has to be compiled, rather than loaded, in this block.

    The block is given a function that says whether compiled kernels can be kept for later runs.
    """
    with event.install_listener("numba:compile", _Listener(callback)):
        yield _can_cache
