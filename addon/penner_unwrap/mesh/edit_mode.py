"""Writes UVs without leaving Edit Mode. That is slower than whole arrays, but safe under a tool at work."""

from __future__ import annotations

import bmesh
import bpy
import numpy as np

from ..engine.arrays import MeshArrays
from . import uv_maps


def write_uvs(obj: bpy.types.Object, uv_map: str, source: MeshArrays, uvs: np.ndarray) -> None:
    """Sets the corners that differ from `source`, which is the mesh as it is now. Adds no undo step."""
    bm, changed = bmesh.from_edit_mesh(obj.data), (uvs != source.corner_uvs).any(axis=1)
    layers = bm.loops.layers.uv
    layer = layers.get(uv_map) if uv_map else layers.active
    if layer is None:
        uv_maps.require_writable(obj, uv_map)
        layer, changed = layers.new(uv_map) if uv_map else layers.verify(), np.ones_like(changed)
    corners = np.flatnonzero(changed)
    faces = np.searchsorted(source.face_starts, corners, side="right") - 1
    bm.faces.ensure_lookup_table()
    all_faces = bm.faces
    for face, side, uv in zip(faces.tolist(), (corners - source.face_starts[faces]).tolist(), uvs[corners].tolist()):
        all_faces[face].loops[side][layer].uv = uv
    bmesh.update_edit_mesh(obj.data, loop_triangles=False, destructive=False)
