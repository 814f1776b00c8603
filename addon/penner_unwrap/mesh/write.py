"""Writes a result into Blender's meshes: all of it, or nothing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import bpy
import numpy as np

from ..engine.arrays import MeshArrays, MeshUvs
from ..engine.errors import UnwrapError
from . import bulk, uv_maps
from .refine import RefinedMesh


@dataclass(frozen=True)
class Change:
    obj: bpy.types.Object
    source: MeshArrays
    uvs: MeshUvs

    def seam_edges(self) -> np.ndarray:
        """The edges to mark as seams, as they are numbered before refinement."""
        corners = self.uvs.new_seams
        return np.zeros(0, int) if corners is None else bulk.corner_edges(self.obj.data)[corners]


def write_meshes(changes: Sequence[Change], uv_map: str = "") -> None:
    """In Object Mode. Everything that can be refused comes before the first mesh changes."""
    changes = [change for change in changes if change.uvs.face_unwrapped.any()]
    for change in changes:
        _require_unedited(change)
        uv_maps.require_writable(change.obj, uv_map)
    refined = [
        RefinedMesh(change.obj, change.source, change.uvs, change.seam_edges())
        if len(change.uvs.refinement.shares)
        else None
        for change in changes
    ]

    for change, refined_mesh in zip(changes, refined):
        if refined_mesh:
            unwrapped, values = refined_mesh.commit()
        else:
            unwrapped = np.repeat(change.uvs.face_unwrapped, np.diff(change.source.face_starts))
            values = change.uvs.corner_uvs
            if len(edges := change.seam_edges()):
                bulk.add_seams(change.obj.data, edges)
        _store(change.obj.data, uv_map, unwrapped, values)


def _require_unedited(change: Change) -> None:
    mesh, source = change.obj.data, change.source
    if len(mesh.vertices) != len(source.positions) or not (
        np.array_equal(bulk.face_starts(mesh), source.face_starts)
        and np.array_equal(bulk.corner_vertices(mesh), source.corner_vertices)
    ):
        raise UnwrapError(f"{change.obj.name}: the mesh was edited during the run. Unwrap it again")


def _store(mesh: bpy.types.Mesh, uv_map: str, unwrapped: np.ndarray, values: np.ndarray) -> None:
    if not unwrapped.all():
        old = uv_maps.starting_map(mesh, uv_map) or uv_maps.add(mesh, uv_map, laid_out=True)
        values = np.where(unwrapped[:, None], values, bulk.uvs(old))
    bulk.set_uvs(uv_maps.find(mesh, uv_map) or uv_maps.add(mesh, uv_map, laid_out=False), values)
    mesh.update_tag()
