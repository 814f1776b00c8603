"""The grid on which a UV map's seams are invisible. The mesh stores it, so that Pack can keep to it."""

from __future__ import annotations

import math
from collections.abc import Iterable

import bpy

from . import uv_maps

PROPERTY = "penner_grids"
"""A custom property, with the cells for each UV map's name. Files store it."""


def store(mesh: bpy.types.Mesh, uv_map: str, cells: int) -> None:
    """0 means that there is no grid. A mesh with none has no property."""
    name = _name(mesh, uv_map)
    if grids := {key: value for key, value in {**_stored(mesh), name: cells}.items() if value}:
        mesh[PROPERTY] = grids
    elif PROPERTY in mesh:
        del mesh[PROPERTY]


def shared(meshes: Iterable[bpy.types.Mesh], uv_map: str) -> int:
    """The grid whose cells are whole ones of every mesh's, or 0."""
    return math.gcd(*(_stored(mesh).get(_name(mesh, uv_map), 0) for mesh in meshes))


def _name(mesh: bpy.types.Mesh, uv_map: str) -> str:
    layer = uv_maps.find(mesh, uv_map)
    return layer.name if layer else ""


def _stored(mesh: bpy.types.Mesh) -> dict[str, int]:
    # FBX brings the property back as text.
    stored = mesh.get(PROPERTY)
    pairs = stored.items() if hasattr(stored, "items") else ()
    return {name: cells for name, cells in pairs if isinstance(cells, int)}
