"""Cone marks as they are stored in .blend files. This format must stay readable for ever.

Two point attributes make a mark. `penner_cone` (float) is the total angle in radians, or -1 for a free cone.
`penner_cone_seal` (int) says that the angle was put there or copied there, and not interpolated by a subdivision:

    bit 30: 1    bits 29 to 18: any number    bits 17 to 1: a hash of that number    bit 0: 1

Blender interpolates integers in single precision, which cannot hold an odd number this large. So even a vertex made
between two copies of one mark has no seal. The hash tells different marks apart should that precision ever rise.
"""

from __future__ import annotations

import bmesh
import bpy
import numpy as np

from ..engine.errors import UnwrapError
from . import bulk

ANGLE = "penner_cone"
SEAL = "penner_cone_seal"
_TYPES = {ANGLE: "FLOAT", SEAL: "INT"}


def _seals(numbers: np.ndarray) -> np.ndarray:
    number = numbers.astype(np.uint32) & 0xFFF
    mixed = (number + 1) * np.uint32(0x9E3779B1)
    mixed = (mixed ^ (mixed >> 15)) * np.uint32(0x85EBCA6B)
    return (np.uint32(1 << 30) | number << 18 | (mixed >> 15) << 1 | 1).astype(np.int32)


def _has(mesh: bpy.types.Mesh, name: str) -> bool:
    attribute = mesh.attributes.get(name)
    return attribute is not None and (attribute.data_type, attribute.domain) == (_TYPES[name], "POINT")


def _require_names_free(mesh: bpy.types.Mesh) -> None:
    for name in _TYPES:
        if name in mesh.attributes and not _has(mesh, name):
            raise UnwrapError(f'{mesh.name}: cones need the attribute name "{name}". Rename the one that has it')


def read(mesh: bpy.types.Mesh) -> np.ndarray:
    """In Object Mode, per vertex: the angle in radians, 0 for no mark, or FREE_CONE."""
    angles = np.zeros(len(mesh.vertices))
    if _has(mesh, ANGLE) and _has(mesh, SEAL):
        seals = bulk.read(mesh.attributes[SEAL].data, "value", "i4")
        marked = seals == _seals(seals >> 18)
        stored = bulk.read(mesh.attributes[ANGLE].data, "value", "f4")[marked]
        # Single precision spoils 90°, and cones that added up exactly would no longer.
        round_angles = np.radians(np.degrees(stored.astype(float)).round(2))
        angles[marked] = np.where(round_angles.astype("f4") == stored, round_angles, stored)
    return angles


def write(mesh: bpy.types.Mesh, angles: np.ndarray) -> None:
    """In Object Mode, replaces all marks."""
    _require_names_free(mesh)
    seals = np.where(angles != 0, _seals(np.arange(len(angles))), 0)
    for name, values in ((ANGLE, angles.astype("f4")), (SEAL, seals.astype("i4"))):
        if name in mesh.attributes or angles.any():
            attribute = mesh.attributes.get(name) or mesh.attributes.new(name, _TYPES[name], "POINT")
            attribute.data.foreach_set("value", values)
    mesh.update()


def mark_selected(mesh: bpy.types.Mesh, angle: float) -> int:
    """In any mode, gives the selected vertices an angle, or no mark for 0. Returns how many are selected."""
    if not mesh.is_editmode:
        selected = bulk.selected_vertices(mesh)
        if selected.any():
            write(mesh, np.where(selected, angle, read(mesh)))
        return int(selected.sum())

    bm = bmesh.from_edit_mesh(mesh)
    indices = [index for index, vertex in enumerate(bm.verts) if vertex.select]
    layers = bm.verts.layers
    if indices and (angle or SEAL in layers.int):
        _require_names_free(mesh)
        for name, collection in ((ANGLE, layers.float), (SEAL, layers.int)):
            if name not in collection:
                collection.new(name)
        angle_layer, seal_layer = layers.float[ANGLE], layers.int[SEAL]
        bm.verts.ensure_lookup_table()
        for index, seal in zip(indices, _seals(np.array(indices)).tolist()):
            bm.verts[index][angle_layer] = angle
            bm.verts[index][seal_layer] = seal if angle else 0
        bmesh.update_edit_mesh(mesh, loop_triangles=False, destructive=False)
    return len(indices)


def unmark(bm: bmesh.types.BMesh, vertices: list[bmesh.types.BMVert]) -> None:
    for layer in (bm.verts.layers.float.get(ANGLE), bm.verts.layers.int.get(SEAL)):
        if layer is not None:
            for vertex in vertices:
                vertex[layer] = 0


def plain_angles(mesh: bpy.types.Mesh) -> np.ndarray:
    """In Object Mode, each vertex's angle when it is no cone: half a turn on a border and a full turn elsewhere."""
    on_border = np.bincount(bulk.corner_edges(mesh), minlength=len(mesh.edges)) == 1
    angles = np.full(len(mesh.vertices), 2 * np.pi)
    angles[bulk.edge_vertices(mesh)[on_border]] = np.pi
    return angles


def curvature_left(mesh: bpy.types.Mesh) -> float | None:
    """In Object Mode: what Gauss-Bonnet asks beyond the marks, in radians. None if a free cone takes up the rest."""
    angles, on_face = read(mesh), np.bincount(bulk.corner_vertices(mesh), minlength=len(mesh.vertices)) > 0
    if (angles[on_face] < 0).any():
        return None
    euler = on_face.sum() - np.count_nonzero(np.bincount(bulk.corner_edges(mesh))) + len(mesh.polygons)
    return float(2 * np.pi * euler - (plain_angles(mesh) - angles)[on_face & (angles > 0)].sum())
