"""The unwrap operator and function: what they change, what they keep and what they refuse."""

import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api
from penner_unwrap.engine.options import OPTIONS
from scenes import assert_sound, edit, grid, leave_edit, scales, state, uvs


def assert_one_scale(*objects):
    ratios = np.concatenate(list(map(scales, objects)))
    assert ratios == pytest.approx(ratios[0], rel=1e-4)


def test_the_operator_has_the_declared_options():
    properties = bpy.ops.uv.penner_unwrap.get_rna_type().properties
    defaults = {
        **dict(objective="ISOMETRIC", boundary="FREE", seams="FREE", auto_seams="AUTO", placement="PACK"),
        **dict(balance_cones=True, polish=True, refine=True, correct_aspect=True, weld=False, mark_seams=False),
        **dict(solver="AUTO", iterations=0, threads=0, p=4, weight_group=""),
        **dict(margin=pytest.approx(0.001), max_distortion=pytest.approx(0.1)),
    }
    assert {name: properties[name].default for name in defaults} == defaults
    assert all(properties[option.name].description for option in OPTIONS)


@pytest.mark.parametrize("menu", ["VIEW3D_MT_uv_map", "IMAGE_MT_uvs", "VIEW3D_MT_edit_mesh_vertices"])
def test_a_menu_has_one_entry_after_disabling_and_enabling(menu):
    def entries():
        return sum("penner_unwrap" in draw.__module__ for draw in getattr(bpy.types, menu).draw._draw_funcs)

    bpy.ops.preferences.addon_disable(module="penner_unwrap")
    while_disabled = entries()
    bpy.ops.preferences.addon_enable(module="penner_unwrap")
    assert (while_disabled, entries()) == (0, 1)


def test_object_mode_unwraps_all_faces_of_the_selected_meshes_only():
    other, obj = grid(), grid(bulge=0.5)
    other.select_set(False)
    scenes.link(bpy.data.objects.new("Empty", None))
    obj.data.polygons[0].select = False
    assert bpy.ops.uv.penner_unwrap() == {"FINISHED"}
    assert_sound(obj)
    assert bpy.context.mode == "OBJECT" and not other.data.uv_layers


def test_edit_mode_changes_only_the_active_uvs_of_selected_faces():
    obj = grid(bulge=0.5)
    scenes.scatter_uvs(obj, "Other")
    scenes.scatter_uvs(obj, "Active")
    obj.data.uv_layers.active_index = 1
    scenes.pin(obj, 60)
    edit(obj, faces=[3])
    bpy.ops.mesh.hide()
    edit(obj, faces=range(4, 8))
    leave_edit()
    before, old = state(obj), uvs(obj)

    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.uv.penner_unwrap()
    assert bpy.context.mode == "EDIT_MESH"
    leave_edit()
    assert np.flatnonzero((uvs(obj) != old).any(1)).tolist() == list(range(16, 32))
    assert {**state(obj), "Active": None} == {**before, "Active": None}


def test_the_same_objects_are_in_edit_mode_afterwards():
    bystander, edited, active = grid(), grid(), grid()
    bystander.select_set(False)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    bystander.select_set(True)
    edited.select_set(False)
    bpy.ops.uv.penner_unwrap()
    found = [(obj.mode, obj.select_get(), len(obj.data.uv_layers)) for obj in (bystander, edited, active)]
    assert found == [("OBJECT", True, 0), ("EDIT", False, 1), ("EDIT", True, 1)]


def test_objects_share_the_square_at_one_texel_density():
    small, large = grid(2), grid(3)
    large.scale, large.location = (-3, 2, 1), (1e6, 0, 0)
    report = api.unwrap([small, large], margin=0.05)
    assert sorted((island.object, island.status, island.triangles) for island in report.islands) == [
        (small.name, "UNWRAPPED", 8),
        (large.name, "UNWRAPPED", 18),
    ]
    assert_sound(small)
    assert_sound(large)
    assert_one_scale(small, large)
    gaps = np.maximum(uvs(small).min(0) - uvs(large).max(0), uvs(large).min(0) - uvs(small).max(0))
    assert gaps.max() >= 0.049


def test_a_shared_mesh_is_unwrapped_once_at_the_active_scale():
    first = grid()
    active = scenes.link(bpy.data.objects.new("Twin", first.data))
    active.scale.x = 3
    assert [island.object for island in api.unwrap([first, active]).islands] == ["Twin"]
    assert_one_scale(active)


def test_seams_split_islands():
    obj = grid(bulge=0.5)
    for edge in obj.data.edges:
        edge.use_seam = all(vertex % 5 == 2 for vertex in edge.vertices)
    assert [island.triangles for island in api.unwrap(obj).islands] == [16, 16]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("rolled", [False, True])
def test_a_developable_disk_has_no_distortion_however_it_is_triangulated(seed, rolled):
    random = np.random.default_rng(seed)
    # Each column is one straight ruling, so the strips between columns are planar.
    turns = np.cumsum(random.uniform(0, 0.5, 8)) * rolled
    profile = np.cumsum(random.uniform(0.05, 1, 8) * np.exp(1j * turns))
    points = [(at.real, y, at.imag) for at in profile for y in np.cumsum(random.uniform(0.2, 2, 8))]
    faces = []
    for k in (8 * row + column for row in range(7) for column in range(7)):
        a, b, c, d = np.roll([k, k + 8, k + 9, k + 1], random.integers(2)).tolist()
        faces += [(a, b, c), (a, c, d)]
    obj = scenes.make(points, faces)
    report = api.unwrap(obj)
    assert report.added_vertices == 0 and report.islands[0].distortion < 1e-6
    assert_one_scale(obj)


@pytest.mark.parametrize("kind", ["cube", "uv_sphere", "cylinder", "cone", "torus", "monkey"])
def test_a_primitive_without_seams_unwraps(kind):
    obj = scenes.primitive(kind)
    bpy.ops.uv.penner_unwrap()
    assert_sound(obj)


def test_a_sculpted_object_stays_in_its_mode():
    obj = grid()
    bpy.ops.object.mode_set(mode="SCULPT")
    api.unwrap(obj)
    assert obj.mode == "SCULPT"
    assert_sound(obj)


def test_no_selected_face_is_an_error():
    obj = grid()
    edit(obj, vertices=[0])
    with pytest.raises(RuntimeError, match="No face is selected"):
        bpy.ops.uv.penner_unwrap()
    assert obj.mode == "EDIT" and not obj.data.uv_layers


def test_an_error_names_its_object_and_changes_no_mesh():
    good, bad = grid(name="Good"), grid(name="Bad")
    bad.data.vertices[3].co.x = np.nan
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    with pytest.raises(RuntimeError, match="Bad: "):
        bpy.ops.uv.penner_unwrap()
    assert good.mode == bad.mode == "EDIT" and not good.data.uv_layers and not bad.data.uv_layers


def test_a_linked_mesh_is_refused(tmp_path):
    path = str(tmp_path / "library.blend")
    bpy.data.libraries.write(path, {grid().data})
    with bpy.data.libraries.load(path, link=True) as (available, wanted):
        wanted.meshes = available.meshes
    with pytest.raises(api.UnwrapError, match="Linked: .*linked"):
        api.unwrap(scenes.link(bpy.data.objects.new("Linked", wanted.meshes[0])))


@pytest.mark.parametrize(
    "name, value",
    [
        *[("boundary", "free"), ("margin", -1), ("margin", "0"), ("balance_cones", 2), ("weight_group", None)],
        *[("blend", (1, 1)), ("blend", "111"), ("blend", (1, -1, 1)), ("iterations", 1.5), ("p", np.nan)],
    ],
)
def test_a_bad_option_is_named(name, value):
    with pytest.raises(api.UnwrapError, match=name):
        api.unwrap(grid(), **{name: value})


@pytest.mark.parametrize("function", [api.unwrap, api.metric, api.analyze, api.find_cones])
def test_what_is_no_mesh_with_faces_is_named(function):
    for value in (None, "Cube"):
        with pytest.raises(TypeError, match=f"Blender object, not {value!r}"):
            function(value)
    with pytest.raises(api.UnwrapError, match="Empty: it is not a mesh"):
        function(bpy.data.objects.new("Empty", None))
    with pytest.raises(api.UnwrapError, match="faces"):
        function(scenes.make([(0, 0, 0)], []))


def test_an_unknown_option_is_a_type_error():
    with pytest.raises(TypeError, match="margins"):
        api.unwrap(grid(), margins=0.1)
