"""What an object's Subdivision Surface modifier does, as the library's arrays."""

from __future__ import annotations

from dataclasses import replace

import bpy
import numpy as np

from ..engine.abi import Subdivision
from ..engine.arrays import MeshArrays
from . import bulk

# Blender's other choices differ only in which corners of a smooth border stay.
_UV_RULES = {"NONE": Subdivision.LINEAR_UVS, "PRESERVE_BOUNDARIES": Subdivision.NONE}


def rules(obj: bpy.types.Object) -> Subdivision:
    """Those of the first modifier that smooths it, in the viewport or in a render."""
    for modifier in obj.modifiers:
        if modifier.type == "SUBSURF" and modifier.subdivision_type == "CATMULL_CLARK":
            if (modifier.show_viewport and modifier.levels) or (modifier.show_render and modifier.render_levels):
                corners = Subdivision.NONE if modifier.boundary_smooth == "ALL" else Subdivision.KEEPS_CORNERS
                return Subdivision.SMOOTH | corners | _UV_RULES.get(modifier.uv_smooth, Subdivision.SMOOTH_UV_BORDERS)
    return Subdivision.NONE


def described(obj: bpy.types.Object, mesh: bpy.types.Mesh, source: MeshArrays) -> MeshArrays:
    return replace(
        source,
        face_subdivision=np.full(len(source.face_selected), rules(obj), "u1"),
        corner_creases=np.nan_to_num(bulk.creases(mesh)).clip(0, 1)[bulk.corner_edges(mesh)],
    )
