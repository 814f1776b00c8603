"""Live: unwraps the islands that an edit touches, in a pause after it. It adds no undo step."""

from __future__ import annotations

import time
import zlib
from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np

from .. import live_run
from ..engine.arrays import MeshArrays
from ..engine.commands import UNWRAP
from ..engine.errors import UnwrapError
from ..mesh import access, edit_mode, uv_maps
from . import edits, options, redraw
from .option_properties import option_values

_PAUSE_SECONDS = 0.08
_POLL_SECONDS = 0.02


@dataclass
class _Watched:
    source: MeshArrays
    touched: np.ndarray
    """Per corner: an edit there is yet to be unwrapped."""


# By object name, since an undo can free an object.
_watched: dict[str, _Watched] = {}
# An edit's undo step is made before its unwrap. These are the UVs that followed each such state, the oldest first.
_answers: dict[tuple[str, int], np.ndarray] = {}
_run: live_run.LiveRun | None = None
_edited_at: float | None = None
_was_undone = False
warning = ""
"""The first of the last run."""


def is_on() -> bool:
    return bool(bpy.context.window_manager.penner_view.live)


def is_at_work() -> bool:
    return _run is not None or _edited_at is not None


def start_over(*_: Any) -> None:
    """Forgets the edits so far, and takes the meshes as they will be in a moment."""
    global _edited_at, _was_undone, warning
    _cancel()
    _watched.clear()
    _edited_at, _was_undone, warning = None, False, ""
    if bpy.app.timers.is_registered(_tick):
        bpy.app.timers.unregister(_tick)
    if is_on():
        _look_soon()


@bpy.app.handlers.persistent
def reset(*_: Any) -> None:
    _answers.clear()
    start_over()


def _cancel() -> None:
    global _run
    if _run:
        _run.close()
    _run = None


def _look_soon() -> None:
    global _edited_at
    _edited_at = time.monotonic()
    if not bpy.app.timers.is_registered(_tick):
        bpy.app.timers.register(_tick, first_interval=_PAUSE_SECONDS)


def _tick() -> float | None:
    global warning
    try:
        _advance()
    except UnwrapError as error:
        _cancel()
        _settle()
        warning = str(error)
        redraw.editors()
    return _POLL_SECONDS if is_at_work() else None


def _advance() -> None:
    global _edited_at, _was_undone, _run, warning
    edits.announce()
    if _edited_at is not None and time.monotonic() < _edited_at + _PAUSE_SECONDS:
        return
    settings = option_values(UNWRAP, options.settings(bpy.context, UNWRAP))
    edited = [obj for obj in bpy.context.view_layer.objects if obj.type == "MESH" and obj.mode == "EDIT"]
    objects = [obj for obj in access.one_per_mesh(edited) if obj.data.is_editmode]
    if _edited_at is not None or set(_watched) != {obj.name for obj in objects}:
        _cancel()
        was_undone, _edited_at, _was_undone = _was_undone, None, False
        with edits.unnoticed():
            _look(objects, settings["uv_map"])
            touched = [_watched[obj.name].touched for obj in objects]
            sources = [_watched[obj.name].source for obj in objects]
            _run = live_run.LiveRun(objects, sources, touched, settings) if any(map(np.any, touched)) else None
        for obj in objects if was_undone else ():
            if (uvs := _answers.get(_state(obj.name))) is not None:
                edit_mode.write_uvs(obj, settings["uv_map"], _watched[obj.name].source, uvs)
    elif _run and not _run.is_solving():
        found, warnings = _run.result()
        _cancel()
        _settle()
        for name, uvs in zip(list(_watched), found):
            _answer(bpy.context.view_layer.objects[name], settings["uv_map"], uvs)
        warning = warnings[0] if warnings else ""
        redraw.editors()


def _look(objects: list[bpy.types.Object], uv_map: str) -> None:
    before = dict(_watched)
    _watched.clear()
    for obj in objects:
        source, old = live_run.read(obj, uv_map), before.get(obj.name)
        touched = np.zeros(len(source.corner_vertices), bool)
        if old and (fresh := live_run.touched_corners(old.source, source)) is not None:
            touched = old.touched | fresh
        # A map that is yet to be made has no islands to leave alone.
        touched |= touched.any() and not uv_maps.find(obj.data, uv_map)
        _watched[obj.name] = _Watched(source, touched)


def _settle() -> None:
    for watched in _watched.values():
        watched.touched[:] = False


def _answer(obj: bpy.types.Object, uv_map: str, uvs: np.ndarray) -> None:
    source = _watched[obj.name].source
    if not np.array_equal(uvs, source.corner_uvs):
        edit_mode.write_uvs(obj, uv_map, source, uvs)
        _answers[_state(obj.name)] = uvs
        for state in list(_answers)[: -len(_watched) * max(bpy.context.preferences.edit.undo_steps, 1)]:
            del _answers[state]


def _state(name: str) -> tuple[str, int]:
    source, value = _watched[name].source, 0
    for array in (source.positions, source.corner_vertices, source.corner_marks, source.corner_uvs, source.cone_angles):
        value = zlib.crc32(array.tobytes(), value)
    return name, value


@bpy.app.handlers.persistent
def _edited(_scene: bpy.types.Scene, depsgraph: bpy.types.Depsgraph) -> None:
    if is_on() and edits.edited_names(depsgraph) and (_watched or bpy.context.mode == "EDIT_MESH"):
        _look_soon()


@bpy.app.handlers.persistent
def _undone(*_: Any) -> None:
    global _was_undone
    start_over()
    _was_undone = is_on()


_HANDLERS = (
    (bpy.app.handlers.depsgraph_update_post, _edited),
    (bpy.app.handlers.undo_post, _undone),
    (bpy.app.handlers.redo_post, _undone),
    (bpy.app.handlers.load_post, reset),
)


def register() -> None:
    for handlers, handler in _HANDLERS:
        handlers.append(handler)


def unregister() -> None:
    for handlers, handler in _HANDLERS:
        handlers.remove(handler)
    bpy.context.window_manager.penner_view.live = False
