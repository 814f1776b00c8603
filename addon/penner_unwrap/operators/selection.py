"""Shows the user some vertices or faces, by selecting them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

import bmesh
import bpy
import numpy as np

from ..engine.errors import UnwrapError


def select_only(chosen: Mapping[bpy.types.Object, np.ndarray], kind: Literal["VERT", "FACE"]) -> int:
    """Enters Edit Mode on these objects, and returns how many of the elements are visible and so selected."""
    if not any(obj.data.is_editmode for obj in chosen):
        _edit([obj for obj in chosen if obj.visible_get()])
    bpy.ops.mesh.select_all(action="DESELECT")
    bpy.ops.mesh.select_mode(type=kind)
    count = 0
    for obj, indices in chosen.items():
        if not obj.data.is_editmode:
            continue
        bm = bmesh.from_edit_mesh(obj.data)
        elements = bm.verts if kind == "VERT" else bm.faces
        elements.ensure_lookup_table()
        for element in (elements[index] for index in indices.tolist()):
            element.select_set(True)
            count += element.select
        bm.select_flush_mode()
        bmesh.update_edit_mesh(obj.data, loop_triangles=False, destructive=False)
    return count


def _edit(objects: list[bpy.types.Object]) -> None:
    if not objects:
        raise UnwrapError("The mesh is hidden. Show it first")
    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    for obj in objects:
        obj.select_set(True)
    if bpy.context.view_layer.objects.active not in objects:
        bpy.context.view_layer.objects.active = objects[0]
    bpy.ops.object.mode_set(mode="EDIT")
