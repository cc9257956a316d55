"""How a function becomes machine code that is cached on disk and loads in milliseconds."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from types import ModuleType
from typing import Any

import numba
import numpy.ma  # noqa: F401 (the first call of a kernel would import it, inside the time of an analysis)
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

Compiled = Callable[..., Any]

# Without Numba's runtime a kernel cannot allocate, so Python sees all memory and can budget it.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def _cached(function: Compiled) -> Any:
    try:
        dispatcher = numba.njit(**_OPTIONS, cache=True)(function)
    except RuntimeError:  # No folder is writable.
        return numba.njit(**_OPTIONS)(function)
    with suppress(AttributeError):  # These names are private. Without them the usual cache serves.
        _hasten(dispatcher._cache)
    return dispatcher


def _hasten(cache: Any) -> None:
    """Load without first setting up the compiler, which takes half a second and imports SciPy."""
    usual_load, usual_save, flush = cache.load_overload, cache.save_overload, cache.flush

    def load(*arguments: Any) -> Any:
        with suppress(Exception):
            return cache._load_overload(*arguments)
        with suppress(Exception):
            return usual_load(*arguments)
        with suppress(OSError):  # A damaged file only costs a compilation.
            flush()
        return None

    def save(*arguments: Any) -> None:
        with suppress(OSError):
            usual_save(*arguments)

    cache.load_overload, cache.save_overload = load, save


class _Kernel:
    """Loading takes some milliseconds, and a plain analysis needs few of all the kernels."""

    def __init__(self, function: Compiled, signature: str) -> None:
        self._function, self._signature = function, signature
        self.module = function.__module__

    @cached_property
    def dispatcher(self) -> Any:
        dispatcher = _cached(self._function)
        dispatcher.compile(self._signature)
        dispatcher.disable_compile()
        return dispatcher

    def __call__(self, *arguments: Any) -> Any:
        return self.dispatcher(*arguments)

    @property
    def stats(self) -> Any:
        return self.dispatcher.stats


_KERNELS: list[_Kernel] = []


def kernel(signature: str) -> Callable[[Compiled], Compiled]:
    """Compile or load the function at its first call. It releases the GIL and cannot allocate arrays.

    The cache lies beside the source or, for a read-only install, in the user's cache folder. Only a
    change to the kernel's own file renews it, so the helpers of a kernel belong in that file.
    """

    def declare(function: Compiled) -> Compiled:
        _KERNELS.append(_Kernel(function, signature))
        return _KERNELS[-1]

    return declare


def load_kernels(*modules: ModuleType) -> None:
    """Ahead of their first call: those of these modules, or else of all that have been imported."""
    for each in _KERNELS:
        if not modules or each.module in (module.__name__ for module in modules):
            _ = each.dispatcher


def helper(function: Compiled) -> Compiled:
    """A function that only kernels call."""
    return numba.njit(**_OPTIONS, no_cpython_wrapper=True, forceinline=True)(function)


@intrinsic
def prefetch(_: Any, array: Any, row: Any) -> Any:
    """Start to load a row of an array into the processor's cache."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        index = context.cast(builder, arguments[1], row, numba.intp)
        offset = builder.mul(index, builder.extract_value(view.strides, 0))
        address = builder.gep(builder.bitcast(view.data, cgutils.voidptr_t), [offset])
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, word(0), word(3), word(1)])
        return context.get_dummy_value()

    return numba.void(array, row), emit


@intrinsic
def read_once(_: Any, array: Any, index: Any) -> Any:
    """An integer that another thread may write meanwhile. The compiler could repeat a plain read."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        return builder.load_atomic(builder.gep(data, [arguments[1]]), "monotonic", 8, typ=ir.IntType(64))

    return numba.int64(array, numba.intp), emit


@intrinsic
def fetch_add(_: Any, counter: Any, amount: Any) -> Any:
    """Add to the first integer of an array that threads share. Gives what it was before."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(counter)(context, builder, arguments[0]).data
        return builder.atomic_rmw("add", data, arguments[1], "monotonic")

    return numba.int64(counter, numba.int64), emit
