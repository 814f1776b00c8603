"""Gives an imported mesh back the seams that its file format could not hold."""

from __future__ import annotations

import bpy
import numpy as np

from ..mesh import bulk, uv_maps
from .formats.document import following_corners


def next_corners(mesh: bpy.types.Mesh) -> np.ndarray:
    return following_corners(bulk.face_starts(mesh))


def mark_uv_borders(mesh: bpy.types.Mesh, welded: bool, uv_map: str = "") -> None:
    """Marks as a seam each edge whose faces disagree on its UVs. If welded, edges in one place count as one."""
    layer = uv_maps.starting_map(mesh, uv_map)
    if not layer:
        return
    uvs, following = bulk.uvs(layer), next_corners(mesh)
    vertices = bulk.corner_vertices(mesh).astype(np.int64)
    if welded:
        vertices = _groups(bulk.positions(mesh))[vertices]
    ends = np.sort([vertices, vertices[following]], axis=0)
    edges = _groups(ends[0] * len(mesh.vertices) + ends[1])
    ascends = (vertices < vertices[following])[:, None]
    sides = np.where(ascends, np.hstack([uvs, uvs[following]]), np.hstack([uvs[following], uvs]))
    one_side = np.empty_like(sides)
    one_side[edges] = sides
    split = np.isin(edges, edges[(sides != one_side[edges]).any(axis=1)])
    seams = np.zeros(len(mesh.edges), bool)
    seams[bulk.corner_edges(mesh)[split]] = True
    mesh.edges.foreach_set("use_seam", seams)


def _groups(rows: np.ndarray) -> np.ndarray:
    """Numbers the rows, equal ones alike."""
    return np.unique(rows, axis=0, return_inverse=True)[1].ravel()
