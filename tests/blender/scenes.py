"""Makes, selects and inspects meshes in Blender, without the add-on's help."""

import bmesh
import bpy
import numpy as np


def make(points, faces, name="Mesh"):
    """A new object, selected and active."""
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata([tuple(point) for point in points], [], faces)
    mesh.update()
    return link(bpy.data.objects.new(name, mesh))


def link(obj):
    bpy.context.collection.objects.link(obj)
    bpy.context.view_layer.objects.active = obj
    obj.select_set(True)
    return obj


def grid(size=4, bulge=0.0, name="Grid"):
    """size x size quads over the unit square, with vertices and faces numbered row by row."""
    steps = np.linspace(0, 1, size + 1)
    points = [(x, y, bulge * (x * x + x * y + y * y)) for y in steps for x in steps]
    firsts = [row * (size + 1) + column for row in range(size) for column in range(size)]
    return make(points, [(k, k + 1, k + size + 2, k + size + 1) for k in firsts], name)


def primitive(kind, **options):
    getattr(bpy.ops.mesh, f"primitive_{kind}_add")(**options)
    return bpy.context.object


def edit(obj, vertices=(), faces=()):
    """Enters Edit Mode with just these selected."""
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_mode(type="FACE" if faces else "VERT")
    bpy.ops.mesh.select_all(action="DESELECT")
    bm = bmesh.from_edit_mesh(obj.data)
    for elements, indices in ((list(bm.verts), vertices), (list(bm.faces), faces)):
        for index in indices:
            elements[index].select = True
    bm.select_flush_mode()


def leave_edit():
    bpy.ops.object.mode_set(mode="OBJECT")


def mark(obj, vertices, degrees=270, **options):
    edit(obj, vertices)
    bpy.ops.mesh.penner_mark_cone(angle=np.radians(degrees), **options)
    leave_edit()


def column(collection, name):
    return np.array([getattr(element, name) for element in collection])


def uvs(obj):
    return column(obj.data.uv_layers.active.data, "uv")


def scatter_uvs(obj, name="UVMap"):
    layer = obj.data.uv_layers.new(name=name)
    layer.data.foreach_set("uv", np.random.default_rng(1).random(2 * len(layer.data), "f4"))


def pin(obj, corner):
    # Setting pin_uv on the mesh itself corrupts Blender 4.3's memory: its new layer has one value per face.
    bm = bmesh.new()
    bm.from_mesh(obj.data)
    layer = bm.loops.layers.uv.active
    [loop for face in bm.faces for loop in face.loops][corner][layer].pin_uv = True
    bm.to_mesh(obj.data)


def triangles(obj):
    """Per drawn triangle: its vertices, its corners in the world, and its UVs."""
    obj.data.calc_loop_triangles()
    vertices, loops = (column(obj.data.loop_triangles, name) for name in ("vertices", "loops"))
    points = column(obj.data.vertices, "co") @ np.array(obj.matrix_world)[:3, :3].T
    return vertices, points[vertices], uvs(obj)[loops]


def uv_areas(obj):
    corners = triangles(obj)[2] @ [1, 1j]
    return ((corners[:, 1] - corners[:, 0]).conj() * (corners[:, 2] - corners[:, 0])).imag / 2


def scales(obj):
    """UV length over true length, for each side of each triangle."""
    uv, true = (np.linalg.norm(np.roll(ends, 1, 1) - ends, axis=2) for ends in triangles(obj)[:0:-1])
    return (uv / true).ravel()


def angle_sums(obj):
    """The total UV angle around each vertex, in degrees."""
    vertices, _, uv = triangles(obj)
    corners = uv @ [1, 1j]
    angles = np.angle((np.roll(corners, 1, 1) - corners) / (np.roll(corners, -1, 1) - corners), deg=True)
    return np.bincount(vertices.ravel(), angles.ravel())


def assert_sound(obj):
    """No flipped or mirrored face, and all inside the unit square."""
    assert uv_areas(obj).min() > 0
    assert 0 <= uvs(obj).min() and uvs(obj).max() <= 1


def state(obj):
    """All that an unwrap could change, in a form that compares with ==."""
    mesh = obj.data
    return {
        "vertices": [(vertex.co[:], vertex.select, vertex.hide) for vertex in mesh.vertices],
        "edges": [(edge.key, edge.select, edge.use_seam) for edge in mesh.edges],
        "faces": [(face.vertices[:], face.select, face.hide) for face in mesh.polygons],
        "pins": [[corner.pin_uv for corner in layer.data] for layer in mesh.uv_layers],
        **{layer.name: [corner.uv[:] for corner in layer.data] for layer in mesh.uv_layers},
    }
