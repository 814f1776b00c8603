"""Gives an imported mesh back what its file format could not hold: shared vertices and seams."""

from __future__ import annotations

import bmesh
import bpy
import numpy as np

from ..mesh import bulk, normals

CARRIED_NORMALS = "penner_normals"


def next_corners(mesh: bpy.types.Mesh) -> np.ndarray:
    starts = bulk.face_starts(mesh)
    following = np.arange(1, len(mesh.loops) + 1)
    following[starts[1:] - 1] = starts[:-1]
    return following


def weld(mesh: bpy.types.Mesh) -> None:
    """Joins the vertices that are exact copies. Keeps every face, and custom normals."""
    targets = _first_copies(mesh)
    copies = np.flatnonzero(targets != np.arange(len(targets)))
    if not len(copies):
        return
    custom = normals.read(mesh)
    if custom is not None:
        # Welding reorders the corners, and an attribute follows them.
        mesh.attributes.new(CARRIED_NORMALS, "FLOAT_VECTOR", "CORNER").data.foreach_set("vector", custom.ravel())
    bm = bmesh.new()
    bm.from_mesh(mesh)
    vertices = list(bm.verts)
    bmesh.ops.weld_verts(bm, targetmap={vertices[copy]: vertices[targets[copy]] for copy in copies})
    bm.to_mesh(mesh)
    bm.free()
    if custom is not None:
        custom = bulk.read(mesh.attributes[CARRIED_NORMALS].data, "vector", "f4", 3)
        mesh.attributes.remove(mesh.attributes[CARRIED_NORMALS])
        normals.write(mesh, custom)


def _first_copies(mesh: bpy.types.Mesh) -> np.ndarray:
    """Per vertex, the first with its place, shape keys and colour, unless joining them would cost a face."""
    traits = [bulk.positions(mesh)]
    traits += [bulk.read(key.data, "co", "f4", 3) for key in (mesh.shape_keys.key_blocks if mesh.shape_keys else ())]
    traits += [bulk.read(layer.data, "color", "f4", 4) for layer in mesh.color_attributes if layer.domain == "POINT"]
    targets = _first_equal_rows(np.hstack(traits))

    # Blender drops a face that collapses or that repeats another, so the vertices of those stay apart.
    vertices, starts = bulk.corner_vertices(mesh), bulk.face_starts(mesh)
    joined = targets[vertices]
    collapses = np.logical_or.reduceat(joined == joined[next_corners(mesh)], starts[:-1])
    tokens = np.random.default_rng(0).integers(2**63, size=len(targets), dtype=np.uint64)
    vertex_sets = np.add.reduceat(tokens[joined], starts[:-1])
    repeats = _first_equal_rows(vertex_sets) != np.arange(len(vertex_sets))
    apart = vertices[np.repeat(collapses | repeats, np.diff(starts))]
    targets[apart] = -1 - apart
    return _first_equal_rows(targets)


def _first_equal_rows(rows: np.ndarray) -> np.ndarray:
    _, firsts, groups = np.unique(rows, axis=0, return_index=True, return_inverse=True)
    return firsts[groups.ravel()]


def mark_uv_borders(mesh: bpy.types.Mesh) -> None:
    """Marks as a seam each edge whose faces disagree on its UVs."""
    if not mesh.uv_layers:
        return
    uvs, following = bulk.uvs(mesh.uv_layers.active), next_corners(mesh)
    vertices, edges = bulk.corner_vertices(mesh), bulk.corner_edges(mesh)
    ascends = (vertices < vertices[following])[:, None]
    sides = np.where(ascends, np.hstack([uvs, uvs[following]]), np.hstack([uvs[following], uvs]))
    one_side = np.empty((len(mesh.edges), 4), np.float32)
    one_side[edges] = sides
    seams = np.zeros(len(mesh.edges), bool)
    seams[edges[(sides != one_side[edges]).any(axis=1)]] = True
    mesh.edges.foreach_set("use_seam", seams)
