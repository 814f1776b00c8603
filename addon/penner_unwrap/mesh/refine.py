"""A refined copy of a mesh, made in full before the mesh itself is touched."""

from __future__ import annotations

import bmesh
import bpy
import numpy as np

from ..engine.arrays import MeshArrays, MeshUvs
from ..engine.errors import UnwrapError
from . import access, bulk, cones, normals, splitting

_NORMAL_LAYER = "penner_carried_normal"


class RefinedMesh:
    def __init__(self, obj: bpy.types.Object, source: MeshArrays, uvs: MeshUvs, seam_edges: np.ndarray) -> None:
        self._mesh, self._source, self._uvs = obj.data, source, uvs
        _refuse_multires(obj, len(uvs.refinement.shares))
        self._bm = bm = bmesh.new()
        # Blender writes the vertices back into the first shape key, so they must come from it.
        bm.from_mesh(self._mesh, use_shape_key=True, shape_key_index=0)
        self._normals = normals.read(self._mesh)
        if self._normals is not None:
            self._load_normals(self._normals)
        # Before the split, which hands the flag on to each piece of an edge.
        bm.edges.ensure_lookup_table()
        for edge in seam_edges.tolist():
            bm.edges[edge].seam = True

        try:
            self._pieces = splitting.split(bm, source, uvs.refinement)
        except splitting.MisfitError:
            raise _misfit(obj) from None
        added = [vertex for vertex in bm.verts if vertex.index >= len(source.positions)]
        self._neighbours = list({face for vertex in added for face in vertex.link_faces}.difference(self._pieces))
        if uvs.face_unwrapped[[face.index for face in self._neighbours]].any():
            raise _misfit(obj)
        cones.unmark(bm, added)
        _unpin(bm, added)

    def commit(self) -> tuple[np.ndarray, np.ndarray]:
        """Replaces the mesh. Returns the corners that were unwrapped, as a mask, and UVs for them."""
        changed = self._pieces + self._neighbours
        carried_normals = None if self._normals is None else self._unload_normals(changed)
        self._bm.to_mesh(self._mesh)

        # A face that was not split has its old index and its corners in their old order.
        starts, old_starts = bulk.face_starts(self._mesh), self._source.face_starts
        faces = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        kept = ~np.isin(faces, [face.index for face in changed])
        old_corners = np.zeros(len(faces), int)
        old_corners[kept] = np.flatnonzero(kept) - starts[faces[kept]] + old_starts[faces[kept]]

        if self._normals is not None:
            vectors = self._normals[old_corners]
            vectors[[starts[face.index] + k for face in changed for k in range(len(face.loops))]] = carried_normals
            normals.write(self._mesh, vectors)

        unwrapped, values = np.zeros(len(faces), bool), self._uvs.corner_uvs[old_corners]
        unwrapped[kept] = self._uvs.face_unwrapped[faces[kept]]
        corners = starts[[face.index for face in self._pieces]][:, None] + np.arange(3)
        refinement = self._uvs.refinement
        matches = bulk.corner_vertices(self._mesh)[corners][:, :, None] == refinement.vertices[:, None, :]
        values[corners] = np.take_along_axis(refinement.uvs, matches.argmax(2)[:, :, None], 1)
        unwrapped[corners] = True
        self._bm.free()
        return unwrapped, values

    def _load_normals(self, vectors: np.ndarray) -> None:
        """Puts the normals of the faces that may change into a layer, for Blender to interpolate."""
        bm, refinement = self._bm, self._uvs.refinement
        layer = bm.loops.layers.float_vector.new(_NORMAL_LAYER)
        bm.verts.ensure_lookup_table()
        bm.faces.ensure_lookup_table()
        near = {face.index for end in np.unique(refinement.ends).tolist() for face in bm.verts[end].link_faces}
        for face in near.union(refinement.faces.tolist()):
            for corner, loop in enumerate(bm.faces[face].loops, self._source.face_starts[face]):
                loop[layer] = vectors[corner]

    def _unload_normals(self, faces: list[bmesh.types.BMFace]) -> np.ndarray:
        layers = self._bm.loops.layers.float_vector
        layer = layers[_NORMAL_LAYER]
        vectors = np.array([loop[layer][:] for face in faces for loop in face.loops])
        layers.remove(layer)
        return vectors


def _misfit(obj: bpy.types.Object) -> UnwrapError:
    return UnwrapError(f"{obj.name}: internal error (the added vertices do not fit the faces). Nothing was changed")


def _refuse_multires(obj: bpy.types.Object, added: int) -> None:
    if access.with_multires([obj]):
        raise UnwrapError(
            f"{obj.name}: a map without flipped faces needs new vertices ({added}), and they would damage the "
            "Multires data. Add seams, remove cones, or apply the Multires modifier"
        )


def _unpin(bm: bmesh.types.BMesh, vertices: list[bmesh.types.BMVert]) -> None:
    """Blender pins a new corner when either of its neighbours is pinned."""
    for layer in bm.loops.layers.uv.values():
        for loop in (loop for vertex in vertices for loop in vertex.link_loops):
            if loop[layer].pin_uv:
                loop[layer].pin_uv = False
