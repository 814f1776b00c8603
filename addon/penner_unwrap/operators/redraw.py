"""Asks Blender to draw what it cannot know has changed."""

import bpy


def editors() -> None:
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            if area.type in {"VIEW_3D", "IMAGE_EDITOR"}:
                area.tag_redraw()


def status_bar() -> None:
    # Scripts cannot reach its area, and this tags it.
    if bpy.context.workspace:
        bpy.context.workspace.status_text_set(None)
