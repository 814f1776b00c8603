"""Cuts a refinement into a BMesh. Splitting, unlike rebuilding, lets Blender interpolate every layer it knows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import bmesh
import numpy as np
from bmesh.types import BMEdge, BMesh, BMFace, BMVert

from ..engine.arrays import MeshArrays, Refinement


class MisfitError(Exception):
    """The refinement does not fit the mesh."""


def split(bm: BMesh, source: MeshArrays, refinement: Refinement) -> list[BMFace]:
    """Adds the vertices in order, after the old ones. Returns the face of each refined triangle."""
    vertices, faces = list(bm.verts), list(bm.faces)
    # Blender gives a face of n corners its n - 2 triangles in a row.
    first_triangles = source.face_starts - 2 * np.arange(len(source.face_starts))
    # Two faces can have diagonals with the same ends, and splitting one must not split the other.
    private = {frozenset(ends) for ends in _look_up(vertices, refinement.ends)}

    # First into the triangles that are drawn, which keeps the shape of a bent face and makes its diagonals edges.
    parents: dict[int, BMFace] = {}
    parts: dict[int, list[BMFace]] = {}
    for face in np.unique(refinement.faces).tolist():
        rows = np.arange(first_triangles[face], first_triangles[face + 1])
        triangles = _look_up(vertices, source.corner_vertices[source.triangle_corners[rows]])
        parts[face] = _cut(faces[face], triangles, private)
        parents.update(zip(rows.tolist(), parts[face]))

    edges = [
        _edge_between(vertices[a], vertices[b], parts.get(face, [faces[face]]))
        for face, (a, b) in zip(refinement.added_faces.tolist(), refinement.ends.tolist())
    ]
    vertices += _add_vertices(edges, [vertices[a] for a in refinement.ends[:, 0].tolist()], refinement.shares.tolist())

    rows_of_parent = defaultdict(list)
    for row, parent in enumerate(refinement.parents.tolist()):
        rows_of_parent[parent].append(row)
    if rows_of_parent.keys() != parents.keys():
        raise MisfitError
    pieces: dict[int, BMFace] = {}
    for parent, own_rows in rows_of_parent.items():
        pieces.update(zip(own_rows, _cut(parents[parent], _look_up(vertices, refinement.vertices[own_rows]), set())))

    _put_in_order(bm, vertices)
    bm.faces.index_update()
    return [pieces[row] for row in range(len(pieces))]


def _look_up(vertices: Sequence[BMVert], rows: np.ndarray) -> list[list[BMVert]]:
    return [[vertices[index] for index in row] for row in rows.tolist()]


def _chords(triangles: Sequence[Sequence[BMVert]]) -> list[frozenset[BMVert]]:
    """The sides that two of the triangles share."""
    seen, shared = set(), []
    for a, b, c in triangles:
        for side in map(frozenset, ((a, b), (b, c), (c, a))):
            if side in seen:
                shared.append(side)
            seen.add(side)
    return shared


def _cut(face: BMFace, triangles: Sequence[Sequence[BMVert]], private: set[frozenset[BMVert]]) -> list[BMFace]:
    """Cuts a face into the triangles. A private chord gets an edge of its own even where its ends have one."""
    pieces = [face]
    for chord in _chords(triangles):
        piece = next((piece for piece in pieces if chord.issubset(piece.verts)), None)
        if piece is None or any(chord.issuperset(edge.verts) for edge in piece.edges):
            raise MisfitError
        a, b = (vertex for vertex in piece.verts if vertex in chord)
        old_edges = set(a.link_edges)
        other, corner = bmesh.utils.face_split(piece, a, b, use_exist=chord not in private)
        if corner.edge not in old_edges:
            corner.edge.hide = piece.hide
        if piece.select:
            other.select = corner.edge.select = True
        pieces.append(other)

    by_vertices = {frozenset(piece.verts): piece for piece in pieces}
    wanted = [frozenset(triangle) for triangle in triangles]
    if len(wanted) != len(pieces) or by_vertices.keys() != set(wanted):
        raise MisfitError
    return [by_vertices[triangle] for triangle in wanted]


def _edge_between(a: BMVert, b: BMVert, faces: Sequence[BMFace]) -> BMEdge:
    for edge in a.link_edges:
        if edge.other_vert(a) == b and any(face in faces for face in edge.link_faces):
            return edge
    raise MisfitError


def _add_vertices(edges: Sequence[BMEdge], origins: Sequence[BMVert], shares: Sequence[float]) -> list[BMVert]:
    stops = defaultdict(list)
    for row, (edge, origin, share) in enumerate(zip(edges, origins, shares)):
        stops[edge].append((share if origin == edge.verts[0] else 1 - share, row))

    added: dict[int, BMVert] = {}
    for edge, along in stops.items():
        (start, end), reached = edge.verts, 0.0
        selected, hidden = edge.select, edge.hide
        for share, row in sorted(along):
            if not reached <= share < 1:
                raise MisfitError
            other, vertex = bmesh.utils.edge_split(edge, start, (share - reached) / (1 - reached))
            vertex.hide = hidden
            if selected:
                vertex.select = other.select = True
            added[row] = vertex
            edge, start, reached = edge if end in edge.verts else other, vertex, share
    return [added[row] for row in range(len(edges))]


def _put_in_order(bm: BMesh, vertices: Sequence[BMVert]) -> None:
    for index, vertex in enumerate(vertices):
        vertex.index = index
    bm.verts.sort()
    bm.verts.index_update()
