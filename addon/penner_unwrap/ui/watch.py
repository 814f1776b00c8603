"""Keeps what is drawn in step with the meshes. They are read in a pause between edits, and only if they are shown."""

from __future__ import annotations

from typing import Any

import bpy

from ..operators import redraw, results
from . import marks

_PAUSE_SECONDS = 0.15

# By object name, since an undo can free an object.
_marks: dict[str, marks.Marks] = {}
_fresh: set[str] = set()
_wanted: set[str] = set()
_reading = False


def marks_of(obj: bpy.types.Object) -> marks.Marks | None:
    """What was last read. If that is out of date, a redraw follows."""
    if obj.name not in _fresh:
        _wanted.add(obj.name)
        if not bpy.app.timers.is_registered(_refresh):
            _postpone()
    return _marks.get(obj.name)


def _postpone() -> None:
    _forget_timer()
    bpy.app.timers.register(_refresh, first_interval=_PAUSE_SECONDS)


def _forget_timer() -> None:
    if bpy.app.timers.is_registered(_refresh):
        bpy.app.timers.unregister(_refresh)


def _refresh() -> None:
    global _reading
    _reading = True
    try:
        while _wanted:
            name = _wanted.pop()
            _fresh.add(name)
            obj = bpy.context.view_layer.objects.get(name)
            if obj and obj.type == "MESH":
                _marks[name] = marks.read(obj)
        results.check()
        # Reading a mesh in Edit Mode counts as a change of it, which must not ask for another reading.
        bpy.context.view_layer.update()
    finally:
        _reading = False
    redraw.editors()


@bpy.app.handlers.persistent
def _edited(_scene: bpy.types.Scene, depsgraph: bpy.types.Depsgraph) -> None:
    if _reading or not (_marks or results.last):
        return
    names = {update.id.name for update in depsgraph.updates if update.is_updated_geometry}
    _fresh.difference_update(names)
    if not names.isdisjoint([*_marks, *(results.last.surfaces if results.last else ())]):
        _postpone()


@bpy.app.handlers.persistent
def _undone(*_: Any) -> None:
    _fresh.clear()
    _postpone()


@bpy.app.handlers.persistent
def _forget(*_: Any) -> None:
    _forget_timer()
    _marks.clear()
    _fresh.clear()
    _wanted.clear()
    results.last = None


_HANDLERS = (
    (bpy.app.handlers.depsgraph_update_post, _edited),
    (bpy.app.handlers.undo_post, _undone),
    (bpy.app.handlers.redo_post, _undone),
    (bpy.app.handlers.load_pre, _forget),
)


def register() -> None:
    for handlers, handler in _HANDLERS:
        handlers.append(handler)


def unregister() -> None:
    for handlers, handler in _HANDLERS:
        handlers.remove(handler)
    _forget()
