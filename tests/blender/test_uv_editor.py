"""Working in the UV editor: its selection, its menu, relaxing in place, and straight rows."""

from types import SimpleNamespace
from unittest import mock

import bmesh
import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api

LEFT = [face for face in range(36) if face % 6 < 3]
MIDDLE = [14, 15, 20, 21]


@pytest.fixture
def editor():
    """The start-up screen has areas in the background too."""
    window, tools = bpy.context.window_manager.windows[0], bpy.context.scene.tool_settings
    area = next(area for area in window.screen.areas if area.type == "VIEW_3D")
    area.ui_type, was_synced, tools.use_uv_select_sync = "UV", tools.use_uv_select_sync, False
    with bpy.context.temp_override(window=window, area=area):
        yield area
    area.ui_type, tools.use_uv_select_sync = "VIEW_3D", was_synced


def crooked(seamed=False):
    """A bump whose UVs are poor but sound, in one island or in two."""
    obj = scenes.seam(scenes.bump(6), lambda vertex: seamed and vertex % 7 == 3)
    points = scenes.column(obj.data.vertices, "co")[:, :2] + np.random.default_rng(1).uniform(-0.03, 0.03, (49, 2))
    uvs = points[scenes.column(obj.data.loops, "vertex_index")]
    uvs[corners_of(LEFT), 0] -= 0.2 * seamed
    scenes.set_uvs(obj, uvs)
    return obj


def corners_of(faces):
    return [4 * face + corner for face in faces for corner in range(4)]


def select_uvs(obj, corners):
    scenes.edit(obj, faces=range(len(obj.data.polygons)))
    bm = bmesh.from_edit_mesh(obj.data)
    for number, loop in enumerate(loop for face in bm.faces for loop in face.loops):
        if bpy.app.version >= (5, 0):
            loop.uv_select_vert = number in corners
        else:
            loop[bm.loops.layers.uv.active].select = number in corners


def moved(obj, before):
    scenes.leave_edit()
    return np.flatnonzero((scenes.uvs(obj) != before).any(axis=1)).tolist()


@pytest.mark.parametrize("synced", [False, True])
@pytest.mark.parametrize("operator", ["penner_unwrap", "penner_pack"])
def test_only_the_selected_island_moves(editor, operator, synced):
    obj = crooked(seamed=True)
    before, bpy.context.scene.tool_settings.use_uv_select_sync = scenes.uvs(obj), synced
    if synced:
        scenes.edit(obj, faces=LEFT)
    else:
        select_uvs(obj, corners_of(LEFT))
    getattr(bpy.ops.uv, operator)()
    assert moved(obj, before) == corners_of(LEFT)


@pytest.mark.parametrize("call", ["api", "3D view"])
def test_elsewhere_the_uv_selection_does_not_count(editor, call):
    obj = crooked(seamed=True)
    before = scenes.uvs(obj)
    select_uvs(obj, corners_of(LEFT))
    if call == "api":
        api.unwrap(obj)
    else:
        editor.ui_type = "VIEW_3D"
        bpy.ops.uv.penner_unwrap()
    assert moved(obj, before) == corners_of(range(36))


def test_selected_uvs_inside_an_island_move_as_in_blenders_unwrap(editor):
    obj = crooked()
    before, vertices = scenes.uvs(obj), scenes.column(obj.data.loops, "vertex_index")
    corners = np.flatnonzero(np.isin(vertices, vertices[corners_of(MIDDLE)])).tolist()
    select_uvs(obj, corners)
    bpy.ops.uv.penner_unwrap()
    assert moved(obj, before) == corners and not scenes.cuts(obj) and scenes.uv_areas(obj).min() > 0
    assert not scenes.column(obj.data.uv_layers.active.data, "pin_uv").any()


def test_no_selected_uv_is_an_error_but_a_mesh_without_uvs_is_unwrapped(editor):
    select_uvs(crooked(), [])
    with pytest.raises(RuntimeError, match="selected in the UV editor"):
        bpy.ops.uv.penner_unwrap()
    scenes.leave_edit()
    bpy.context.object.select_set(False)
    bare = scenes.bump()
    scenes.edit(bare, faces=range(64))
    bpy.ops.uv.penner_unwrap()
    scenes.leave_edit()
    scenes.assert_sound(bare)


def test_a_part_that_is_torn_off_names_in_place_which_does_not_tear_it():
    obj = crooked()
    before, distortion = scenes.uvs(obj), api.analyze(obj).distortion
    scenes.edit(obj, faces=MIDDLE)
    assert api.unwrap(obj, placement="IN_PLACE").notices == []
    assert moved(obj, before) == [58, 63, 81, 84]
    assert not scenes.cuts(obj) and api.analyze(obj).distortion < distortion
    scenes.edit(obj, faces=MIDDLE)
    assert "In Place" in scenes.told(api.unwrap(obj), "WARNING")


@pytest.mark.parametrize("menu, area", [("IMAGE_MT_uvs_unwrap", "IMAGE_EDITOR"), ("VIEW3D_MT_uv_map", "VIEW_3D")])
def test_each_editors_u_menu_has_each_entry_once(menu, area):
    context, layout = mock.MagicMock(), mock.Mock()
    context.area.type = area
    drawn = SimpleNamespace(layout=layout, bl_owner_use_filter=False)
    layout.menu_contents = lambda name: getattr(bpy.types, name).draw(drawn, context)
    layout.menu_contents(menu)
    entries = [(call.args[0], call.kwargs.get("text")) for call in layout.operator.call_args_list]
    for text in (None, "Penner Rectangle", "Penner Quad Grid"):
        assert entries.count(("uv.penner_unwrap", text)) == 1


def test_a_can_gets_a_straight_wall_and_keeps_its_round_lids():
    obj = scenes.primitive("cylinder")
    for top in (0, 1):
        scenes.seam(obj, lambda vertex: vertex % 2 == top)
    report = api.unwrap(obj, boundary="QUAD_GRID")
    assert (len(report.islands), report.added_vertices) == (3, 0)
    assert max(island.distortion for island in report.islands) < 1e-6
    wall = np.array([scenes.uvs(obj)[face.loop_indices] for face in obj.data.polygons if face.loop_total == 4])
    assert np.abs(wall - np.roll(wall, 1, axis=1)).min(axis=2).max() < 1e-6


def test_a_hair_card_gets_the_corners_of_its_quads():
    def point(s, t):
        across = (2 * s - 1) * 0.2 * (np.sin(np.pi * (0.15 + 0.85 * t)) + 0.04)
        return across + 0.3 * t * t, np.cos(1.6 * t) + 0.2 * abs(across), np.sin(1.6 * t)

    obj = scenes.make(*scenes.lattice(point, 2, 8))
    assert api.unwrap(obj, boundary="RECTANGLE").added_vertices == 0
    assert np.flatnonzero(np.abs(scenes.angle_sums(obj) - 90) < 0.1).tolist() == [0, 2, 24, 26]
