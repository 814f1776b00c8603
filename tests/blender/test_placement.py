"""What people use in Blender's Unwrap: pins, scale, aspect, weights, placement, packing and undo."""

import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api
from scenes import assert_sound, bump, grid, pin_vertices, scales, state, told, uvs, vertex_uvs


def proportions(obj):
    """Of a flat grid: the UV length of a step along u, over that of a step along v."""
    extent = np.ptp(uvs(obj), axis=0)
    return extent[0] / extent[1]


def texture(obj, *sizes):
    """A material with an image of each size. The last is active."""
    material = bpy.data.materials.new("Material")
    if not material.node_tree:
        material.use_nodes = True
    for size in sizes:
        node = material.node_tree.nodes.new("ShaderNodeTexImage")
        node.image = bpy.data.images.new("Image", *size)
        material.node_tree.nodes.active = node
    obj.data.materials.append(material)


@pytest.mark.parametrize(
    "places",
    [
        {40: (3.1, -2.2)},
        {0: (1.1, 0.2), 80: (2.7, 1.9)},
        {0: (0.1, 0.1), 8: (0.9, 0.2), 72: (0.2, 0.7), 80: (0.8, 0.9), 40: (0.45, 0.5)},
    ],
)
def test_pinned_uvs_do_not_move(places):
    obj = bump()
    pin_vertices(obj, places)
    pins = state(obj)["pins"]
    assert not told(api.unwrap(obj), "WARNING")
    assert np.array_equal(vertex_uvs(obj)[list(places)], np.array(list(places.values()), "f4"))
    assert scenes.uv_areas(obj).min() > 0 and state(obj)["pins"] == pins


def test_only_islands_without_pins_are_packed():
    pinned, free = grid(), grid()
    pin_vertices(pinned, {0: (5, 5), 4: (7, 5)})
    api.unwrap([pinned, free])
    assert vertex_uvs(pinned)[24] == pytest.approx((7, 7), abs=1e-4)
    assert_sound(free)


def test_pins_that_allow_no_flip_free_map_are_kept_with_a_warning():
    obj, places = grid(), {0: (0, 0), 1: (0.25, 0), 6: (0, 0.25), 5: (0.25, 0.25), 24: (1, 1)}
    pin_vertices(obj, places)
    assert "pin" in told(api.unwrap(obj), "WARNING")
    assert np.array_equal(vertex_uvs(obj)[list(places)], list(places.values()))
    assert np.isfinite(uvs(obj)).all()


@pytest.mark.parametrize("scale", [(3, 1, 1), (-1, 1, 1), (-2, -1, -5)])
def test_object_scale_counts_and_never_mirrors(scale):
    obj = grid()
    obj.scale = scale
    api.unwrap(obj)
    assert_sound(obj)
    assert scales(obj) == pytest.approx(scales(obj)[0], rel=1e-4)


@pytest.mark.parametrize("unseen", ["unlinked", "disabled"])
def test_the_scale_of_an_unseen_object_and_its_parent_counts(unseen):
    obj = grid()
    obj.parent = bpy.data.objects.new("Parent", None)
    if unseen == "unlinked":
        bpy.context.collection.objects.unlink(obj)
    else:
        obj.hide_viewport = True
    obj.scale.x, obj.parent.scale.y = 3, 2
    api.unwrap(obj, placement="WORLD")
    assert sorted(np.ptp(uvs(obj), axis=0)) == pytest.approx([2, 3], rel=1e-4)


def test_edit_mode_unwraps_the_active_shape_key():
    obj = grid()
    obj.shape_key_add()
    for point in obj.shape_key_add().data:
        point.co.x *= 3
    obj.active_shape_key_index = 1
    before = state(obj)["vertices"]
    scenes.edit(obj, vertices=range(25))
    bpy.ops.uv.penner_unwrap(placement="WORLD")
    assert api.analyze(obj).distortion < 1e-6
    scenes.leave_edit()
    assert sorted(np.ptp(uvs(obj), axis=0)) == pytest.approx([1, 3], rel=1e-4)
    assert [place for place, *_ in state(obj)["vertices"]] == [place for place, *_ in before]


@pytest.mark.parametrize("size", [(64, 16), (16, 32)])
def test_aspect_is_corrected_as_blender_does(size):
    obj = grid()
    texture(obj, (8, 8), size)
    scenes.edit(obj, faces=range(16))
    bpy.ops.uv.unwrap(correct_aspect=True)
    scenes.leave_edit()
    blenders = proportions(obj)
    bpy.ops.uv.penner_unwrap()
    assert_sound(obj)
    assert [proportions(obj), blenders] == pytest.approx([size[1] / size[0]] * 2, rel=1e-3)
    assert api.analyze(obj).distortion < 1e-6 < api.analyze(obj, correct_aspect=False).distortion
    bpy.ops.uv.penner_unwrap(correct_aspect=False)
    assert proportions(obj) == pytest.approx(1, rel=1e-4)


def test_the_aspect_is_that_of_the_selected_faces_material():
    obj = grid()
    texture(obj, (64, 16))
    texture(obj, (32, 16))
    obj.data.polygons[5].material_index = 1
    scenes.set_uvs(obj, np.full((64, 2), 0.1))
    scenes.edit(obj, faces=[5])
    api.unwrap(obj)
    scenes.leave_edit()
    width, height = np.ptp(uvs(obj)[20:24], axis=0)
    assert width / height == pytest.approx(0.5, rel=1e-4)


def test_a_weight_group_lowers_stretch_where_it_is():
    obj, distortions = scenes.dome(2.2), []
    obj.vertex_groups.new(name="Other").add(range(40, 161), 1, "REPLACE")
    obj.vertex_groups.new(name="Face").add(range(40), 1, "REPLACE")
    for face in obj.data.polygons:
        face.select = max(face.vertices) < 40
    for group in ("", "Face"):
        api.unwrap(obj, weight_group=group)
        assert_sound(obj)
        distortions.append(api.analyze(obj, selected_only=True).distortion)
    assert distortions[1] < 0.7 * distortions[0]


def test_a_missing_weight_group_is_named():
    weighted, plain = grid(), grid(name="Plain")
    weighted.vertex_groups.new(name="Face")
    with pytest.raises(api.UnwrapError, match='Plain: .*"Face"'):
        api.unwrap(plain, weight_group="Face")
    assert not plain.data.uv_layers
    assert 'Plain: it has no vertex group "Face"' in told(api.unwrap([weighted, plain], weight_group="Face"), "WARNING")
    assert_sound(weighted)


def test_world_placement_makes_a_uv_unit_a_scene_unit():
    small, large = grid(), grid()
    large.scale = (7, 3, 1)
    api.unwrap([small, large], placement="WORLD")
    assert np.concatenate([scales(small), scales(large)]) == pytest.approx(1, rel=1e-4)
    assert api.analyze([small, large]).overlapping_faces == 0


def test_keep_placement_fits_each_island_to_its_old_uvs():
    objects, old = [bump(), scenes.dome()], []
    api.unwrap(objects)
    for obj, factor, shift in zip(objects, (0.3 + 0.2j, -2j), (2 + 3j, -1)):
        moved = uvs(obj) @ [1, 1j] * factor + shift
        old.append(np.stack([moved.real, moved.imag], 1))
        scenes.set_uvs(obj, old[-1])
    api.unwrap(objects, placement="KEEP")
    for obj, expected in zip(objects, old):
        assert uvs(obj) == pytest.approx(expected, abs=1e-3)


def test_keep_placement_without_old_uvs_still_gives_a_map():
    obj = bump()
    api.unwrap(obj, placement="KEEP")
    assert scenes.uv_areas(obj).min() > 0


def test_packed_islands_stand_upright_and_apart():
    walls = [scenes.make(*scenes.lattice(lambda s, t: (s * width, 0, t), 3, 3)) for width in (0.5, 1, 1.3, 2)]
    for turn, wall in enumerate(walls):
        wall.rotation_euler.z = turn
    api.unwrap(walls)
    assert api.analyze(walls).overlapping_faces == 0
    for wall in walls:
        assert_sound(wall)
        points = vertex_uvs(wall)
        assert np.abs(points[12] - points[0]).min() < 1e-5


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_one_undo_step_takes_back_uvs_seams_and_vertices_and_redo_restores_them(mode):
    def now():
        bpy.ops.object.mode_set(mode="OBJECT")
        return state(bpy.context.object)

    obj = grid(bulge=0.2)
    scenes.scatter_uvs(obj)
    scenes.mark(obj, [12], 1200)
    scenes.edit(obj, vertices=range(25))
    before = now()
    bpy.ops.object.mode_set(mode=mode)
    bpy.ops.ed.undo_push()
    bpy.ops.ed.undo_push()
    bpy.ops.uv.penner_unwrap("EXEC_DEFAULT", True, mark_seams=True)
    bpy.ops.ed.undo()
    assert bpy.context.object.mode == mode and now() == before
    bpy.ops.ed.redo()
    assert len(now()["vertices"]) > 25
    assert_sound(bpy.context.object)
