"""Where the add-on shows in Blender's interface."""

import bpy

from . import cone_overlay, histogram, menus, panels, settings, shading, watch

_PARTS = (settings, watch, histogram, panels, menus)
_OVERLAYS = ((shading.draw, "POST_VIEW"), (cone_overlay.draw, "POST_PIXEL"))
_handles: list[object] = []


def register() -> None:
    for part in _PARTS:
        part.register()
    _handles.extend(bpy.types.SpaceView3D.draw_handler_add(draw, (), "WINDOW", stage) for draw, stage in _OVERLAYS)


def unregister() -> None:
    while _handles:
        bpy.types.SpaceView3D.draw_handler_remove(_handles.pop(), "WINDOW")
    for part in reversed(_PARTS):
        part.unregister()
