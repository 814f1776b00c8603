"""Entries in Blender's UV and Vertex menus."""

from __future__ import annotations

import bpy


class VIEW3D_MT_penner_cones(bpy.types.Menu):
    bl_label = "UV Cones"

    def draw(self, _context: bpy.types.Context) -> None:
        layout = self.layout
        layout.operator_context = "INVOKE_DEFAULT"
        layout.operator("mesh.penner_mark_cone")
        layout.operator("mesh.penner_clear_cone")
        layout.separator()
        layout.operator("mesh.penner_import_cones", text="Import Cones...")
        layout.operator("mesh.penner_export_cones", text="Export Cones...")


def _unwrap_entry(menu: bpy.types.Menu, _context: bpy.types.Context) -> None:
    menu.layout.separator()
    menu.layout.operator_context = "INVOKE_DEFAULT"
    menu.layout.operator("uv.penner_unwrap")


def _cones_entry(menu: bpy.types.Menu, _context: bpy.types.Context) -> None:
    menu.layout.separator()
    menu.layout.menu(VIEW3D_MT_penner_cones.__name__)


# The UV editor's own menu and not its Unwrap submenu, which recent versions also show in the 3D view.
_ENTRIES = (
    ("VIEW3D_MT_uv_map", _unwrap_entry),
    ("IMAGE_MT_uvs", _unwrap_entry),
    ("VIEW3D_MT_edit_mesh_vertices", _cones_entry),
)


def register() -> None:
    bpy.utils.register_class(VIEW3D_MT_penner_cones)
    for menu, entry in _ENTRIES:
        getattr(bpy.types, menu).append(entry)


def unregister() -> None:
    for menu, entry in _ENTRIES:
        getattr(bpy.types, menu).remove(entry)
    bpy.utils.unregister_class(VIEW3D_MT_penner_cones)
