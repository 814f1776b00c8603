"""Gives back the memory that Blender has freed. The library has a heap of its own, and cannot reuse it."""

import ctypes
import sys

# With fewer, what Edit Mode leaves behind is not worth the time that Blender takes to get it back.
_MANY_TRIANGLES = 200_000
_CLEAN_ALL_BUFFERS = 0


def trim_for(triangles: int) -> None:
    """Blender 5.2 allocates through oneTBB, which keeps what is freed until it is told to let go."""
    if triangles > _MANY_TRIANGLES and sys.platform == "linux":
        if command := getattr(ctypes.CDLL(None), "scalable_allocation_command", None):
            command(_CLEAN_ALL_BUFFERS, None)
