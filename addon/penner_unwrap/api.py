"""The functions that scripts may rely on."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import bpy

from .engine.errors import UnwrapError
from .mesh.access import object_mode
from .report import Island, Notice, Report
from .run import Run

__all__ = ["Island", "Notice", "Report", "UnwrapError", "unwrap"]


def unwrap(objects: bpy.types.Object | Iterable[bpy.types.Object], **options: Any) -> Report:
    """Unwraps mesh objects into their active UV maps, packed together into the unit square.

    An object in Edit Mode has its selected faces unwrapped, and any other has all of them. The options are those of
    `bpy.ops.uv.penner_unwrap`. Raises UnwrapError, with every mesh as it was, when the input cannot be unwrapped.
    """
    run = Run([objects] if isinstance(objects, bpy.types.Object) else objects, options)
    with object_mode(run.objects), run.start() as job:
        return run.finish(job)
