"""Tells whether a mesh is still the one that a run or an analysis saw."""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from contextlib import contextmanager

import bpy
import numpy as np

from ..mesh import bulk, cones, uv_maps


@contextmanager
def readable(obj: bpy.types.Object) -> Iterator[bpy.types.Mesh]:
    """The object's mesh, or in Edit Mode a copy that has arrays. The mode is left alone, as a tool may be at work."""
    if not obj.data.is_editmode:
        yield obj.data
        return
    obj.update_from_editmode()
    try:
        yield obj.to_mesh()
    finally:
        obj.to_mesh_clear()


def fingerprint(obj: bpy.types.Object, uv_map: str = "", with_marks: bool = False) -> int:
    """Of the shape, the faces and the UV map, and of seams and cones if asked. The selection has no part."""
    with readable(obj) as mesh:
        arrays = [bulk.positions(mesh), bulk.face_starts(mesh), bulk.corner_vertices(mesh)]
        layer = uv_maps.starting_map(mesh, uv_map)
        if layer:
            arrays += [np.frombuffer(layer.name.encode(), np.uint8), bulk.uvs(layer)]
        if with_marks:
            arrays += [bulk.seams(mesh), cones.read(mesh)]
    value = 0
    for array in arrays:
        value = zlib.crc32(array.tobytes(), value)
    return value
