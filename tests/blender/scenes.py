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


def lattice(point, columns, rows, wrap=False, seed=None):
    """Points and quads over (s, t) in the unit square, row by row. A seed jitters the inside and makes triangles."""
    width, random = columns + (not wrap), np.random.default_rng(seed)
    s, t = np.meshgrid(np.arange(width, dtype=float), np.arange(rows + 1.0))
    faces = [
        [(j + up) * width + (i + ahead) % width for ahead, up in ((0, 0), (1, 0), (1, 1), (0, 1))]
        for j in range(rows)
        for i in range(columns)
    ]
    if seed is not None:
        for axis in (s, t):
            axis[1:-1, 1:-1] += random.uniform(-0.25, 0.25, axis[1:-1, 1:-1].shape)
        quads = [np.roll(face, random.integers(2)).tolist() for face in faces]
        faces = [triangle for a, b, c, d in quads for triangle in ([a, b, c], [a, c, d])]
    return list(map(point, s.ravel() / columns, t.ravel() / rows)), faces


def bump(size=8, height=0.4, name="Bump"):
    return make(*lattice(lambda s, t: (s, t, height * np.sin(np.pi * s) * np.sin(np.pi * t)), size, size), name)


def lathe(profile, segments, rows, seed=None):
    """Points and faces of a surface of revolution, from its radius and height along t."""

    def point(s, t):
        radius, height = profile(t)
        return radius * np.cos(2 * np.pi * s), radius * np.sin(2 * np.pi * s), height

    return lattice(point, segments, rows, wrap=True, seed=seed)


def capped(profile, segments, rows):
    """A lathe whose last ring is closed by a fan."""
    points, faces = lathe(profile, segments, rows)
    ring = range(len(points) - segments, len(points))
    fan = [(ring[k - 1], ring[k], len(points)) for k in range(segments)]
    return make([*points, (0, 0, profile(1)[1])], faces + fan)


def dome(opening=np.pi / 2):
    """A cap of the unit sphere, this many radians from the pole to the rim."""
    return capped(lambda t: (np.sin(opening * (1 - 0.9 * t)), np.cos(opening * (1 - 0.9 * t))), 20, 8)


def seam(obj, holds):
    """Marks the edges for which it holds at both vertex numbers."""
    for edge in obj.data.edges:
        edge.use_seam |= all(map(holds, edge.vertices))
    return obj


def primitive(kind, **options):
    getattr(bpy.ops.mesh, f"primitive_{kind}_add")(**options)
    return bpy.context.object


def rendered(obj):
    """A new object, outside the scene, with the modifiers applied."""
    evaluated = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    return bpy.data.objects.new("Rendered", bpy.data.meshes.new_from_object(evaluated))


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


def pin_vertices(obj, places):
    """Pins every corner of these vertices at the given UVs."""
    bm = bmesh.new()
    bm.from_mesh(obj.data)
    layer = bm.loops.layers.uv.verify()
    for loop in (loop for face in bm.faces for loop in face.loops if loop.vert.index in places):
        loop[layer].uv, loop[layer].pin_uv = places[loop.vert.index], True
    bm.to_mesh(obj.data)


def set_uvs(obj, values):
    layer = obj.data.uv_layers.active or obj.data.uv_layers.new()
    layer.data.foreach_set("uv", np.asarray(values, "f4").ravel())


def vertex_uvs(obj):
    """For a map without cuts."""
    values = np.zeros((len(obj.data.vertices), 2))
    values[column(obj.data.loops, "vertex_index")] = uvs(obj)
    return values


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


def _sides(obj):
    """For each directed edge, as a pair of vertices: its true length, and its ends' UVs as complex numbers."""
    vertices, points, uv = triangles(obj)
    lengths, corners = np.linalg.norm(np.roll(points, -1, 1) - points, axis=2), uv @ [1, 1j]
    columns = (vertices, np.roll(vertices, -1, 1), lengths, corners, np.roll(corners, -1, 1))
    return {(a, b): rest for a, b, *rest in zip(*(values.ravel().tolist() for values in columns))}


def border(obj):
    """Per edge with one face: its true length, and its two UVs as complex numbers."""
    sides = _sides(obj)
    lengths, starts, ends = zip(*(side for (a, b), side in sides.items() if (b, a) not in sides))
    return np.array(lengths), np.array(starts), np.array(ends)


def cuts(obj):
    """For each edge whose sides lie apart in UV: the complex factor that turns and scales one into the other."""
    sides = _sides(obj)
    pairs = {(a, b): (side[1:], sides[b, a][:0:-1]) for (a, b), side in sides.items() if a < b and (b, a) in sides}
    return {key: (own[1] - own[0]) / (other[1] - other[0]) for key, (own, other) in pairs.items() if own != other}


def seam_mismatch(obj):
    return np.abs(np.log(np.abs(list(cuts(obj).values())))).max()


def quarter_turn_error(obj):
    """In radians: how far the worst cut's rotation is from a multiple of 90°."""
    return np.abs(np.angle(np.array(list(cuts(obj).values())) ** 4)).max() / 4


def cut_ends(obj):
    """For each edge whose sides lie apart in UV, and each side: its two UVs as complex numbers."""
    sides = _sides(obj)
    return np.array([(sides[a, b][1:], sides[b, a][:0:-1]) for a, b in cuts(obj)])


def grid_error(obj, cells):
    """In cells: how far the worst cut is from joining its sides by quarter turns and a shift of whole cells."""
    own, other = cells * cut_ends(obj).transpose(1, 0, 2)
    shifts = np.array([other - turn * own for turn in (1, 1j, -1, -1j)])
    return np.abs(shifts - shifts[..., :1].round()).max(axis=2).min(axis=0).max()


def border_length_error(obj):
    lengths, starts, ends = border(obj)
    ratios = np.abs(ends - starts) / lengths
    return np.abs(ratios / np.median(ratios) - 1).max()


def density_spread(obj):
    """The standard deviation, by area, of the logarithm of UV area over true area."""
    points = triangles(obj)[1]
    areas = np.linalg.norm(np.cross(points[:, 1] - points[:, 0], points[:, 2] - points[:, 0]), axis=1)
    return float(np.sqrt(np.cov(np.log(uv_areas(obj) / areas), aweights=areas, ddof=0)))


def seams(obj):
    return {edge.key for edge in obj.data.edges if edge.use_seam}


def told(report, severity=None):
    """The report's notices as one text."""
    return "\n".join(notice.text for notice in report.notices if severity in (None, notice.severity))


def assert_sound(obj):
    """No flipped or mirrored face, and all inside the unit square."""
    assert uv_areas(obj).min() > 0
    assert 0 <= uvs(obj).min() and uvs(obj).max() <= 1


def assert_area_evens_density(obj, unwrap):
    """AREA has under a quarter of CONFORMAL's spread, and a blend moves steadily from one to the other."""

    def spread(**options):
        unwrap(obj, **options)
        assert_sound(obj)
        return density_spread(obj)

    conformal, area = spread(objective="CONFORMAL"), spread(objective="AREA")
    blends = [spread(objective="BLEND", blend=(1 - share, 0, share)) for share in np.linspace(0, 1, 5)]
    assert area < conformal / 4, (area, conformal)
    assert np.allclose([blends[0], blends[-1]], [conformal, area], atol=0.01 * conformal), (blends, conformal, area)
    assert (np.diff(blends) < 0).all(), blends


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


def seamed_suzanne():
    obj = primitive("monkey")
    parted = cuts(obj)
    for edge in obj.data.edges:
        edge.use_seam = edge.key in parted
    return obj
