"""The one way in which this package compiles a loop, and a quick way to call one."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias, TypeVar, cast, overload

import numba
import numpy as np
from numpy.typing import NDArray

from burgers_core.numerics.kernel_cache import keep_on_disk

Floats: TypeAlias = NDArray[np.floating[Any]]
Integers: TypeAlias = NDArray[np.integer[Any]]
Function = TypeVar("Function", bound=Callable[..., Any])

# Lets sums vectorise, and still tells the truth about NaN and infinity.
VECTORISED = {"reassoc", "contract", "nsz", "arcp"}


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(**options: Any) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, *, allocates: bool = True, **options: Any) -> Any:
    """Compile on first use, release the GIL while running, and cache on disk.

    With `allocates=False` no references are counted, which makes a kernel that is handed many
    arrays quicker both to compile and to call.
    """
    if function is None:
        return partial(kernel, allocates=allocates, **options)
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": allocates}
    dispatcher = numba.njit(**options)(function)
    keep_on_disk(dispatcher)
    return cast(Any, dispatcher)


def inner_kernel(function: Function) -> Function:
    """A kernel that allocates nothing and that only other kernels call, so it needs no wrapper."""
    return kernel(allocates=False, no_cpython_wrapper=True, fastmath={"contract"})(function)


def inlined_kernel(function: Function) -> Function:
    """An inner kernel so short that passing its arrays would cost more than its work."""
    options = {"no_cpython_wrapper": True, "forceinline": True, "fastmath": {"contract"}}
    return kernel(allocates=False, **options)(function)


def allocating_kernel(function: Function) -> Function:
    """A kernel that creates arrays and that only other kernels call."""
    return kernel(no_cpython_wrapper=True, fastmath={"contract"})(function)


def loop_kernel(function: Function) -> Function:
    """A kernel that allocates nothing and that Python calls."""
    return kernel(allocates=False, fastmath={"contract"})(function)


def with_fixed(compiled: Any, *fixed: Any) -> Callable[..., Any]:
    """Fix a kernel's first arguments, as `functools.partial` does. The rest must be numbers.

    numba then need not work out the types at each call. For nested tuples of arrays, that takes
    half as long as a small time step.
    """
    target = None

    def call(*numbers: float) -> Any:
        nonlocal target
        if target:
            return target(*fixed, *numbers)
        result = compiled(*fixed, *numbers)
        # That call has shown that the kernel's only signature fits these arguments.
        signatures = getattr(compiled, "signatures", [])
        target = compiled.get_overload(signatures[0]) if len(signatures) == 1 else compiled
        return result

    return call
