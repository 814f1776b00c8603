"""The UV editor's own selection, which narrows that of the mesh."""

from __future__ import annotations

from dataclasses import replace

import bmesh
import bpy
import numpy as np

from ..engine.abi import CornerMarks
from ..engine.arrays import MeshArrays
from . import bulk


def counts(obj: bpy.types.Object) -> bool:
    """In the user's mode. With sync selection, only Blender 5.0 and later can tell the sides of a seam apart."""
    if not obj.data.is_editmode or not obj.data.uv_layers.active:
        return False
    is_synced = bpy.context.scene.tool_settings.use_uv_select_sync
    return not is_synced or getattr(bmesh.from_edit_mesh(obj.data), "uv_select_sync_valid", False)


def whole_faces(mesh: bpy.types.Mesh, source: MeshArrays) -> MeshArrays:
    """In Object Mode: only the faces whose UVs are all selected."""
    chosen = np.logical_and.reduceat(bulk.selected_uvs(mesh), source.face_starts[:-1])
    return replace(source, face_selected=source.face_selected & chosen)


def touched_faces(mesh: bpy.types.Mesh, source: MeshArrays) -> MeshArrays:
    """In Object Mode, as in Blender's Unwrap: each face with a selected UV, and its other UVs pinned."""
    selected = bulk.selected_uvs(mesh)
    return replace(
        source,
        face_selected=source.face_selected & np.logical_or.reduceat(selected, source.face_starts[:-1]),
        corner_marks=source.corner_marks | ~selected * np.uint8(CornerMarks.PINNED),
    )
