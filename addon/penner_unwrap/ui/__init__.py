"""Where the add-on shows in Blender's interface."""

import bpy

from ..operators import live
from . import cone_overlay, histogram, menus, panels, settings, shading, watch

_PARTS = (settings, live, watch, histogram, panels, menus)
_OVERLAYS = (
    (bpy.types.SpaceView3D, shading.draw, "POST_VIEW"),
    (bpy.types.SpaceView3D, cone_overlay.draw, "POST_PIXEL"),
    (bpy.types.SpaceImageEditor, cone_overlay.draw_on_uvs, "POST_PIXEL"),
)
_handles: list[tuple[bpy.types.Space, object]] = []


def register() -> None:
    for part in _PARTS:
        part.register()
    _handles.extend((space, space.draw_handler_add(draw, (), "WINDOW", stage)) for space, draw, stage in _OVERLAYS)


def unregister() -> None:
    while _handles:
        space, handle = _handles.pop()
        space.draw_handler_remove(handle, "WINDOW")
    for part in reversed(_PARTS):
        part.unregister()
