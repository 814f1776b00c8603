"""Writes a result into Blender's meshes: all of it, or nothing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import bpy
import numpy as np

from ..engine.arrays import MeshArrays, MeshUvs
from ..engine.errors import UnwrapError
from . import bulk
from .refine import RefinedMesh

_MAX_UV_LAYERS = 8


@dataclass(frozen=True)
class Change:
    obj: bpy.types.Object
    source: MeshArrays
    uvs: MeshUvs

    def seam_edges(self) -> np.ndarray:
        """The edges to mark as seams, as they are numbered before refinement."""
        corners = self.uvs.new_seams
        return np.zeros(0, int) if corners is None else bulk.corner_edges(self.obj.data)[corners]


def write_meshes(changes: Sequence[Change]) -> None:
    """In Object Mode. Everything that can be refused comes before the first mesh changes."""
    changes = [change for change in changes if change.uvs.face_unwrapped.any()]
    for change in changes:
        _require_unedited(change)
        _require_uv_layer(change.obj)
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
        _store(change.obj.data, unwrapped, values)


def _require_unedited(change: Change) -> None:
    mesh, source = change.obj.data, change.source
    if len(mesh.vertices) != len(source.positions) or not (
        np.array_equal(bulk.face_starts(mesh), source.face_starts)
        and np.array_equal(bulk.corner_vertices(mesh), source.corner_vertices)
    ):
        raise UnwrapError(f"{change.obj.name}: the mesh was edited during the run. Unwrap it again")


def _require_uv_layer(obj: bpy.types.Object) -> None:
    """A mesh without UV maps always has room for one."""
    layers = obj.data.uv_layers
    if layers.active is None and len(layers) >= _MAX_UV_LAYERS:
        raise UnwrapError(f"{obj.name}: no UV map is active and there is no room for another. Choose or remove one")


def _store(mesh: bpy.types.Mesh, unwrapped: np.ndarray, values: np.ndarray) -> None:
    partial = not unwrapped.all()
    layer = mesh.uv_layers.active or mesh.uv_layers.new(do_init=partial)
    bulk.set_uvs(layer, np.where(unwrapped[:, None], values, bulk.uvs(layer)) if partial else values)
    mesh.update_tag()
