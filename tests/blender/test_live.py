"""Live, with its timer turned by hand. interface_session.py has it in a window, with undo."""

import bmesh
import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api
from penner_unwrap.operators import live

LEFT = np.arange(4 * 64) // 4 % 8 < 2


@pytest.fixture
def sheet(monkeypatch):
    """Two islands, of which the left is the narrower, in Edit Mode with Live on."""
    monkeypatch.setattr(live, "_PAUSE_SECONDS", 0)
    obj = scenes.seam(scenes.bump(8), lambda vertex: vertex % 9 == 2)
    api.unwrap(obj, margin=0.2)
    scenes.edit(obj)
    bpy.context.window_manager.penner_view.live = True
    settle()
    yield obj
    bpy.context.window_manager.penner_view.live = False


def settle():
    while live._tick() is not None:
        pass


def uvs(obj):
    bm = bmesh.from_edit_mesh(obj.data)
    return np.array([loop[bm.loops.layers.uv.active].uv for face in bm.faces for loop in face.loops])


def mark_column(obj, column, clear=False):
    scenes.edit(obj, vertices=range(column, 81, 9))
    bpy.ops.mesh.mark_seam(clear=clear)


def measured(obj):
    found = api.analyze(obj)
    assert (found.flipped_faces, found.overlapping_faces, live.warning) == (0, 0, "")
    return found


def test_a_seam_unwraps_only_its_island_at_the_density_of_the_others(sheet):
    before, density = uvs(sheet), measured(sheet).texel_density
    mark_column(sheet, 5)
    settle()
    assert ((uvs(sheet) == before).all(axis=1) == LEFT).all()
    assert (measured(sheet).islands, measured(sheet).texel_density) == (3, pytest.approx(density, rel=1e-3))
    mark_column(sheet, 5, clear=True)
    settle()
    assert (uvs(sheet) == before)[LEFT].all() and measured(sheet).islands == 2


def test_a_cone_on_a_seam_keeps_its_angle_when_only_one_side_is_touched(sheet):
    for vertex in (38, 41):
        scenes.edit(sheet, [vertex])
        bpy.ops.mesh.penner_mark_cone(angle=np.radians(320))
        settle()
    scenes.leave_edit()
    assert scenes.angle_sums(sheet)[[38, 41]] == pytest.approx(320, abs=0.1)


def test_an_island_follows_a_pin_that_moves(sheet):
    before, bm = uvs(sheet), bmesh.from_edit_mesh(sheet.data)
    first, last = (vertex.link_loops[0][bm.loops.layers.uv.active] for vertex in (list(bm.verts)[v] for v in (0, 72)))
    first.pin_uv = last.pin_uv = True
    bmesh.update_edit_mesh(sheet.data)
    settle()
    assert (uvs(sheet) == before).all()
    last.uv = (first.uv + last.uv) / 2
    bmesh.update_edit_mesh(sheet.data)
    settle()
    assert (uvs(sheet) == before)[~LEFT].all()
    assert uvs(sheet)[LEFT] == pytest.approx((before[LEFT] + before[0]) / 2, abs=1e-4)


def test_a_newer_edit_cancels_the_older_run_and_answers_both(sheet):
    before = uvs(sheet)
    mark_column(sheet, 5)
    live._tick()
    older = live._run
    mark_column(sheet, 1)
    live._tick()
    assert older and live._run is not older and (uvs(sheet) == before).all()
    settle()
    assert measured(sheet).islands == 4


def test_other_edits_and_the_seams_of_an_unwrap_start_nothing(sheet, monkeypatch):
    monkeypatch.setattr(live.live_run, "LiveRun", lambda *_: pytest.fail("A run was started"))
    scenes.edit(sheet, faces=range(64))
    for edit in (
        lambda: bpy.ops.mesh.vertices_smooth(),
        lambda: bpy.ops.mesh.subdivide(),
        lambda: bpy.ops.uv.penner_unwrap(auto_seams="ALWAYS", max_distortion=0.001, mark_seams=True),
    ):
        assert edit() == {"FINISHED"}
        settle()
    bpy.context.window_manager.penner_view.live = False
    mark_column(sheet, 5)
    settle()


def test_a_mesh_without_uvs_is_unwrapped_whole(sheet):
    sheet.data.uv_layers.remove(sheet.data.uv_layers[0])
    settle()
    mark_column(sheet, 5)
    settle()
    assert measured(sheet).islands == 3 and measured(sheet).coverage > 0.5


def test_a_refusal_shows_in_the_panel_and_changes_nothing(sheet):
    before, settings = uvs(sheet), bpy.context.scene.penner_unwrap
    settings.boundary, settings.seams = "FIXED", "MATCHED"
    try:
        mark_column(sheet, 5)
        settle()
    finally:
        settings.property_unset("boundary")
        settings.property_unset("seams")
    assert "FIXED" in live.warning and (uvs(sheet) == before).all()


def test_the_job_of_the_guide_ends_in_a_sound_layout(monkeypatch):
    monkeypatch.setattr(live, "_PAUSE_SECONDS", 0)
    obj = scenes.primitive("monkey")
    obj.modifiers.new("Subdivision", "SUBSURF")
    scenes.edit(obj, faces=range(500))
    bpy.ops.uv.penner_auto_unwrap(mark_seams=True)
    bpy.context.window_manager.penner_view.live = True
    settle()
    islands = measured(obj).islands
    scenes.edit(obj, faces=[100])
    bpy.ops.mesh.mark_seam()
    settle()
    bpy.context.window_manager.penner_view.live = False
    assert measured(obj).islands > islands
    for faces, options in ((range(500), {}), (range(200, 300), {"placement": "IN_PLACE"})):
        scenes.edit(obj, faces=faces)
        bpy.ops.uv.penner_unwrap(use_subsurf_data=True, **options)
    scenes.edit(obj, faces=range(500))
    bpy.ops.uv.penner_pack()
    scenes.leave_edit()
    scenes.assert_sound(obj)
    assert api.analyze(scenes.rendered(obj)).distortion < 0.1
