"""Tells whether a mesh is still the one that a run or an analysis saw."""

from __future__ import annotations

import zlib

import bpy
import numpy as np

from ..mesh import bulk, cones, uv_maps
from ..mesh.access import readable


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
