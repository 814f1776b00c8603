"""Tells the user's edits from the add-on's own reading, which in Edit Mode counts as a change of the mesh."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import bpy

_is_reading = False


def edited_names(depsgraph: bpy.types.Depsgraph) -> set[str]:
    """For a handler of depsgraph_update_post."""
    return set() if _is_reading else {update.id.name for update in depsgraph.updates if update.is_updated_geometry}


def announce() -> None:
    """Lets the handlers hear now of edits that Blender has not evaluated yet."""
    bpy.context.view_layer.update()


@contextmanager
def unnoticed() -> Iterator[None]:
    global _is_reading
    announce()
    _is_reading = True
    try:
        yield
        announce()
    finally:
        _is_reading = False
