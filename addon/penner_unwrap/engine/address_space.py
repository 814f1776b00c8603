"""Fits the library under a limit on the address space, such as `ulimit -v` sets.

At its first call, a library's .NET runtime reserves half of the limit for its heap, however much is in use already.
If it cannot, it aborts the process.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import UnwrapError

_HEAP_VARIABLE = "DOTNET_GCRegionRange"
_MEGABYTE = 1 << 20
# The heap's addresses are never given back, so most of the room is left for the render that follows.
_HEAP_SHARE = 3
# A small heap, the runtime's tables, and the stacks of its first threads.
_LEAST_ROOM = 256 * _MEGABYTE
# A thread maps 8 MB of stack and a 64 MB arena of malloc. Together, the threads may take half of the room.
_ROOM_PER_THREAD = 2 * 72 * _MEGABYTE


def room() -> int | None:
    """The bytes that this process may still map, or None if there is no limit."""
    if sys.platform != "linux":
        return None
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    if limit == resource.RLIM_INFINITY:
        return None
    return limit - int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()


def fitted_threads(wanted: int) -> int:
    """The `threads` option, lowered to what there is room for. Results do not depend on it."""
    left = room()
    if left is None:
        return wanted
    affordable = max(left // _ROOM_PER_THREAD, 1)
    return wanted if (wanted or os.cpu_count() or 1) <= affordable else affordable


@contextmanager
def fitted_heap() -> Iterator[None]:
    """A runtime that starts in this block takes a heap that fits, unless the user has chosen its size."""
    left = room()
    if left is None or _HEAP_VARIABLE in os.environ:
        yield
        return
    if left < _LEAST_ROOM:
        raise UnwrapError(
            f"There is not enough memory: the limit on this process leaves {max(left, 0) // _MEGABYTE} MB, "
            f"and Penner Unwrap needs {_LEAST_ROOM // _MEGABYTE} MB to start. Raise `ulimit -v`"
        )
    os.environ[_HEAP_VARIABLE] = f"{left // _HEAP_SHARE // _MEGABYTE * _MEGABYTE:x}"
    try:
        yield
    finally:
        del os.environ[_HEAP_VARIABLE]
