"""Writing a refinement keeps the shape and every layer. The refinements are made here, not by the library."""

from collections import defaultdict
from dataclasses import replace

import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap.api import UnwrapError
from penner_unwrap.engine.arrays import MeshUvs, Refinement
from penner_unwrap.mesh import cones, normals
from penner_unwrap.mesh.read import read_mesh
from penner_unwrap.mesh.write import Change, write_meshes
from scenes import column, grid

# On a 3 x 3 grid: twice on an edge of the middle face, from both ends, and once on its diagonal.
ADDED = [(5, 6, 0.75, 4), (5, 10, 0.5, 4), (6, 5, 0.75, 4)]


def planned(obj, added, unselected=()):
    """A result whose UVs are x and y, and which halves the triangles at each (from, to, share, face) in turn."""
    source = read_mesh(obj, obj.data, as_edited=False)
    points = list(source.positions)
    owners = column(obj.data.loop_triangles, "polygon_index")
    pieces = [(row, tuple(corners)) for row, corners in enumerate(source.corner_vertices[source.triangle_corners])]
    stops = defaultdict(dict)
    for a, b, share, _ in added:
        new, (low, high), at = len(points), sorted((a, b)), share if a < b else 1 - share
        points.append(points[a] + share * (points[b] - points[a]))
        line = stops[low, high]
        line.update({0: low, 1: high})
        ends = {line[max(stop for stop in line if stop < at)], line[min(stop for stop in line if stop > at)]}
        line[at] = new
        pieces = [
            (row, tuple(new if vertex == end else vertex for vertex in piece))
            for row, piece in pieces
            for end in (ends if ends <= set(piece) else [None])
        ]

    unwrapped = ~np.isin(np.arange(len(obj.data.polygons)), unselected)
    refined = {owners[row] for row, piece in pieces if max(piece) >= len(source.positions) and unwrapped[owners[row]]}
    parents, vertices = map(np.array, zip(*(entry for entry in pieces if owners[entry[0]] in refined)))
    a, b, shares, faces = map(np.array, zip(*added))
    flat = np.array(points)[:, :2]
    refinement = Refinement(np.stack([a, b], 1), shares, faces, owners[parents], parents, vertices, flat[vertices])
    return Change(obj, source, MeshUvs(flat[source.corner_vertices], unwrapped, refinement)), np.array(points)


def refine(obj, added=ADDED, unselected=()):
    write_meshes([planned(obj, added, unselected)[0]])
    assert not obj.data.validate()


def at_corners(obj):
    return column(obj.data.vertices, "co")[column(obj.data.loops, "vertex_index")]


def from_lowest(face):
    return tuple(np.roll(face, -np.argmin(face)).tolist())


@pytest.mark.parametrize("seed", range(6))
def test_refined_faces_become_the_given_triangles_and_the_rest_stay(seed):
    random = np.random.default_rng(seed)
    obj = grid(bulge=0.5) if seed % 2 else scenes.primitive("cylinder", vertices=9)
    obj.data.calc_loop_triangles()
    added = [
        (*random.permutation(triangle.vertices[:])[:2].tolist(), random.uniform(0.05, 0.95), triangle.polygon_index)
        for triangle in (obj.data.loop_triangles[row] for row in random.integers(20, 32, 12).tolist())
    ]
    old_faces = [face.vertices[:] for face in obj.data.polygons]
    change, points = planned(obj, added)
    write_meshes([change])

    assert not obj.data.validate()
    assert column(obj.data.vertices, "co") == pytest.approx(points, abs=1e-6)
    assert scenes.uvs(obj) == pytest.approx(at_corners(obj)[:, :2], abs=1e-6)
    faces, refinement = [face.vertices[:] for face in obj.data.polygons], change.uvs.refinement
    kept = set(range(len(old_faces))) - set(refinement.faces)
    assert all(faces[face] == old_faces[face] for face in kept)
    changed = [from_lowest(face) for index, face in enumerate(faces) if index not in kept]
    assert sorted(changed) == sorted(map(from_lowest, refinement.vertices))


def test_an_unselected_neighbour_gains_the_vertices_with_interpolated_uvs():
    obj = grid(3)
    obj.data.uv_layers.new().data.foreach_set("uv", (at_corners(obj)[:, :2] + 5).ravel())
    refine(obj, unselected=[1])
    neighbour = obj.data.polygons[1]
    assert from_lowest(neighbour.vertices[:]) == (1, 2, 6, 16, 18, 5)
    shifts = scenes.uvs(obj) - at_corners(obj)[:, :2]
    in_neighbour = np.isin(np.arange(len(shifts)), neighbour.loop_indices)
    assert shifts[:, 0] == pytest.approx(5 * in_neighbour, abs=1e-5)


def test_a_vertex_on_one_diagonal_leaves_another_with_the_same_ends():
    obj = scenes.make([(0, 0, 0), (1, 0, 1), (2, 0, 0), (1, 2, 0), (1, -2, 0)], [(0, 1, 2, 3), (2, 1, 0, 4)])
    change = planned(obj, [(0, 2, 0.5, 0), (0, 4, 0.5, 1)])[0]
    vertices = np.array([(0, 1, 5), (5, 1, 2), (0, 5, 3), (5, 2, 3), (2, 1, 0), (2, 0, 6), (2, 6, 4)])
    parents = np.array([0, 0, 1, 1, 2, 3, 3])
    refinement = replace(
        change.uvs.refinement, faces=parents // 2, parents=parents, vertices=vertices, uvs=np.zeros((7, 3, 2))
    )
    write_meshes([replace(change, uvs=replace(change.uvs, refinement=refinement))])
    assert not obj.data.validate()
    assert sorted(from_lowest(face.vertices[:]) for face in obj.data.polygons) == sorted(map(from_lowest, vertices))


def test_values_are_interpolated():
    obj = grid(3)
    mesh = obj.data
    obj.shape_key_add(name="Basis")
    for point in obj.shape_key_add(name="Lift").data:
        point.co.z = point.co.x
    group = obj.vertex_groups.new()
    for vertex in mesh.vertices:
        group.add([vertex.index], vertex.co.x, "REPLACE")
    mesh.attributes.new("Heat", "FLOAT", "POINT").data.foreach_set("value", column(mesh.vertices, "co")[:, 0].copy())
    mesh.attributes.new("Tint", "FLOAT_COLOR", "CORNER").data.foreach_set("color", at_corners(obj)[:, 0].repeat(4))
    mesh.uv_layers.new(name="Active")
    mesh.uv_layers.new(name="Other").data.foreach_set("uv", at_corners(obj)[:, 0].repeat(2))
    mesh.uv_layers.active_index = 0
    obj.active_shape_key_index = 1

    refine(obj)
    x, corner_x = column(mesh.vertices, "co")[:, 0], at_corners(obj)[:, 0]
    assert column(mesh.shape_keys.key_blocks["Basis"].data, "co") == pytest.approx(column(mesh.vertices, "co"))
    assert column(mesh.shape_keys.key_blocks["Lift"].data, "co")[:, 2] == pytest.approx(x)
    assert [vertex.groups[0].weight if vertex.groups else 0 for vertex in mesh.vertices] == pytest.approx(x)
    assert column(mesh.attributes["Heat"].data, "value") == pytest.approx(x)
    assert column(mesh.attributes["Tint"].data, "color")[:, 0] == pytest.approx(corner_x)
    assert column(mesh.uv_layers["Other"].data, "uv")[:, 0] == pytest.approx(corner_x)
    assert mesh.uv_layers.active.name == "Active"


def test_flags_follow_their_edges_and_faces():
    obj = grid(3)
    mesh = obj.data
    scenes.mark(obj, [5, 6, 10])
    scenes.edit(obj, [5, 6])
    bpy.ops.mesh.mark_seam()
    bpy.ops.mesh.mark_sharp()
    bpy.ops.transform.edge_crease(value=0.5)
    scenes.edit(obj, faces=[4])
    scenes.leave_edit()
    mesh.materials.append(None)
    mesh.materials.append(None)
    mesh.polygons[4].material_index, mesh.polygons[4].use_smooth = 1, True
    mesh.uv_layers.new()
    scenes.pin(obj, 16)

    refine(obj)
    on_edge = [set(edge.vertices) <= {5, 6, 16, 18} for edge in mesh.edges]
    creases = (mesh.edges, "crease") if bpy.app.version < (4, 0) else (mesh.attributes["crease_edge"].data, "value")
    for flags in (column(mesh.edges, "use_seam"), column(mesh.edges, "use_edge_sharp"), 2 * column(*creases)):
        assert flags.astype(float) == pytest.approx(np.array(on_edge, float), abs=0.02)
    middle = {5, 6, 9, 10, 16, 17, 18}
    for name in ("select", "material_index", "use_smooth"):
        assert column(mesh.polygons, name).tolist() == [set(face.vertices) <= middle for face in mesh.polygons]
    assert column(mesh.edges, "select").tolist() == [set(edge.vertices) <= middle for edge in mesh.edges]
    assert set(np.flatnonzero(column(mesh.vertices, "select"))) == middle
    assert set(column(mesh.loops, "vertex_index")[column(mesh.uv_layers[0].data, "pin_uv")]) == {5}
    assert np.flatnonzero(cones.read(mesh)).tolist() == [5, 6, 10]


@pytest.mark.parametrize("smooth", [True, False])
def test_custom_normals_are_kept(smooth):
    def leaning():
        vectors = at_corners(obj) * [0.3, 0.3, 0] + [0, 0, 1]
        return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)

    obj = grid(3, bulge=0.3)
    obj.data.polygons.foreach_set("use_smooth", [smooth] * 9)
    normals.write(obj.data, leaning())
    refine(obj, unselected=[1])
    assert normals.read(obj.data) == pytest.approx(leaning(), abs=2e-3)
    assert not column(obj.data.edges, "use_edge_sharp").any()
    assert not [name for name in obj.data.attributes.keys() if "penner" in name]


@pytest.mark.parametrize("cause", ["Multires", "do not fit", "edited during the run"])
def test_a_refusal_leaves_every_mesh_as_it_was(cause):
    objects = [grid(3), grid(3)]
    first, second = (planned(obj, ADDED)[0] for obj in objects)
    if cause == "Multires":
        objects[1].modifiers.new("Multires", "MULTIRES")
    elif cause == "do not fit":
        second.uvs.refinement.vertices[0] = 0, 1, 2
    else:
        other = grid(2)
        second = replace(second, source=read_mesh(other, other.data, as_edited=False))
    before = list(map(scenes.state, objects))
    with pytest.raises(UnwrapError, match=cause):
        write_meshes([first, second])
    assert list(map(scenes.state, objects)) == before
