"""Custom normals are stored relative to the faces around them, so they are carried through a split as vectors."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import bpy
import numpy as np

from . import bulk


@contextmanager
def _in_effect(mesh: bpy.types.Mesh) -> Iterator[None]:
    """Before 4.1, custom normals count only with Auto Smooth."""
    switched_off = not getattr(mesh, "use_auto_smooth", True)
    if switched_off:
        mesh.use_auto_smooth = True
    try:
        yield
    finally:
        if switched_off:
            mesh.use_auto_smooth = False


def read(mesh: bpy.types.Mesh) -> np.ndarray | None:
    """A normal per corner, if the mesh has custom ones."""
    if not mesh.has_custom_normals:
        return None
    with _in_effect(mesh):
        return shading(mesh)


def shading(mesh: bpy.types.Mesh) -> np.ndarray:
    """The normal that each corner is shaded with."""
    if not hasattr(mesh, "calc_normals_split"):
        # Blender would keep a copy for every corner, even of normals that it has for each face.
        if mesh.normals_domain == "FACE" and not mesh.has_custom_normals:
            return np.repeat(bulk.read(mesh.polygon_normals, "vector", "f4", 3), np.diff(bulk.face_starts(mesh)), 0)
        return bulk.read(mesh.corner_normals, "vector", "f4", 3)
    mesh.calc_normals_split()
    return bulk.read(mesh.loops, "normal", "f4", 3)


def write(mesh: bpy.types.Mesh, normals: np.ndarray) -> None:
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    with _in_effect(mesh):
        mesh.normals_split_custom_set((normals / np.where(lengths > 0, lengths, 1)).tolist())
