"""Joining meshes and sharing a result out are each other's inverse."""

import numpy as np
from penner_unwrap.engine.arrays import MeshUvs, Refinement
from penner_unwrap.engine.joined import JoinedMesh
from sheets import sheet


def test_joining_keeps_every_triangle():
    def triangles(mesh):
        return mesh.positions[mesh.corner_vertices[mesh.triangle_corners]]

    parts = [sheet(1), sheet(3, bulge=1), sheet(2)]
    whole = JoinedMesh(parts).arrays()
    assert np.array_equal(triangles(whole), np.concatenate(list(map(triangles, parts))))
    assert np.array_equal(whole.face_starts, np.arange(0, 57, 4))


def test_a_share_is_numbered_like_its_own_mesh():
    # Two quads. Vertex 8 is added to the second, and then vertex 9 to the first.
    refinement = Refinement(
        ends=np.array([[4, 5], [0, 2]]),
        shares=np.array([0.25, 0.5]),
        added_faces=np.array([1, 0]),
        faces=np.array([0, 1]),
        parents=np.array([1, 2]),
        vertices=np.array([[0, 3, 9], [4, 8, 7]]),
        uvs=np.zeros((2, 3, 2)),
    )
    joined = JoinedMesh([sheet(1), sheet(1)])
    first, second = (joined.share(MeshUvs(np.zeros((8, 2)), np.ones(2), refinement), k).refinement for k in (0, 1))
    assert (first.ends.tolist(), first.vertices.tolist(), first.parents.tolist()) == ([[0, 2]], [[0, 3, 4]], [1])
    assert (second.ends.tolist(), second.vertices.tolist(), second.parents.tolist()) == ([[0, 1]], [[0, 4, 3]], [0])
    assert second.faces.tolist() == second.added_faces.tolist() == [0]
